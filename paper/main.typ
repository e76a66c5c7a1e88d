#import "template.typ": appendices, paper

#show: paper.with(
  title: [A replication of “Integrated empirical measures and generalizations of classical goodness-of-fit statistics”],
  subtitle: [The original is by Hsien-Kuei Hwang and Satoshi Kuriki. \ They had no part in this replication.],
  author: "The gengof developers",
  abstract: include "sections/abstract.typ",
)

#include "sections/introduction.typ"
#include "sections/definitions.typ"
#include "sections/laws.typ"
#include "sections/checks.typ"
#include "sections/corrections.typ"
#include "sections/power.typ"
#include "sections/claims.typ"
#include "sections/examples.typ"
#include "sections/beyond.typ"
#include "sections/plugins.typ"
#include "sections/conclusion.typ"

#heading(numbering: none)[References]
We read #cite(<hwang2024>, form: "prose"), in its LaTeX source. The other works below are quoted from its
bibliography; we did not open them.
#bibliography("references.yml", title: none, style: "elsevier-harvard")

#show: appendices
#include "sections/coverage.typ"
#include "sections/cells.typ"
#include "sections/colophon.typ"
