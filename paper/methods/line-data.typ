#import "../helpers.typ": *
#import "data-sets.typ": *

= Real data on a line <sec:line-data>

#let (penguins, islands, gravity, air_conditioning: failures) = examples
#let (early, late) = gravity.groups

@fig:data-line shows the data, and @tab:examples the tests. The penguins are from #cite(<gorman2014>, form: "prose"), and the
gravity measurements from #cite(<cressie1982>, form: "prose"). The failure times come to us from SciPy's tests. We take them to be
a version of those of #cite(<proschan1963>, form: "prose"), but they are not the same set: we have #failures.n intervals, where the
documentation of R packages gives his as 213.

#lead[Penguins] The flipper lengths of #penguins.n penguins are given to the millimetre, so we test
a fitted normal distribution on rounded data. Every order rejects it (combined, #pvalue("penguins", (1, 2, 3))),
as it should: the birds are of three species, and the lengths have two modes. Within the Adélie
species, the birds of three islands show no significant difference (#pvalue("islands", (1, 2, 3))), by a test of three
samples with many ties.

#lead[Gravity] The early and the late series of these pendulum measurements have medians of
#plain(early.median) and #plain(late.median), but standard deviations of #fixed(early.deviation, 1) and
#fixed(late.deviation, 1). Order 1 gives #pvalue("gravity", 1). Order 2, which is aimed at spread, gives
#pvalue("gravity", 2), from its far tail. The split into early and late was
chosen after seeing the data, so these values show how the orders differ, and are not evidence about
the experiment.

#lead[Air conditioning] We pool #failures.n intervals between failures of aircraft air conditioning,
and fit an exponential distribution, whose mean is #fixed(failures.parameters.scale, 1) hours. Orders 1 and 3 reject
it (#pvalue("air_conditioning", 1) and #pvalue("air_conditioning", 3)) and order 2 does not
(#pvalue("air_conditioning", 2)). To quote the smallest would overstate the evidence; the combined
test gives #pvalue("air_conditioning", (1, 2, 3)). The longest intervals are too long for the fit, as they
would be if the aircraft failed at different rates.

#plot(
  "data-line",
  caption: [The three data sets on the line. The dashed curves are the fitted distributions.],
  script: examples-script,
  alt: "A histogram with two modes, two distribution functions of unequal spread, and a survival curve.",
) <fig:data-line>
