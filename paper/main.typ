// The replication. Its sections are in sections/.

#import "template.typ": paper, references

#show: paper.with(
  title: [A replication of “Integrated empirical measures and generalizations of classical goodness-of-fit statistics”],
  subtitle: [The original is by Hsien-Kuei Hwang and Satoshi Kuriki.],
  abstract: include "sections/abstract.typ",
)

#include "sections/introduction.typ"
#include "sections/definitions.typ"
#include "sections/distributions.typ"
#include "sections/checks.typ"
#include "sections/corrections.typ"
#include "sections/power.typ"
#include "sections/claims.typ"
#include "sections/plugins.typ"
#include "sections/conclusion.typ"
#include "sections/colophon.typ"

#references[The other works below are quoted from its bibliography; we did not open them.]
