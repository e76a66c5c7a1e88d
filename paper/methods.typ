// What is ours, and not the original's. Its sections are in methods/, and the result files that they
// may read are listed in the rule `methods` of workflow/rules/paper.smk.

#import "template.typ": paper, references

#show: paper.with(
  title: [Goodness-of-fit tests of any order for real data],
  subtitle: [The methods of gengof, their level and their power],
  abstract: include "methods/abstract.typ",
)

#include "methods/introduction.typ"
#include "methods/small-samples.typ"
#include "methods/fits.typ"
#include "methods/groups.typ"
#include "methods/intervals.typ"
#include "methods/series.typ"
#include "methods/simulation.typ"
#include "methods/findings.typ"
#include "methods/combined.typ"
#include "methods/auto.typ"
#include "methods/audit.typ"
#include "methods/comparison.typ"
#include "methods/circle-data.typ"
#include "methods/line-data.typ"
#include "methods/model-data.typ"
#include "methods/limits.typ"

#references[
  Of #cite(<rolke2025>, form: "prose") we read the opening, and his packages' cases. We did not open the other works below. We quote them from
  the original's bibliography, and from the documentation of SciPy and of other software that implements them or carries their data. Methods that we
  credit by name alone we know at second hand too.
]
