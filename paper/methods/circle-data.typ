#import "../helpers.typ": *
#import "data-sets.typ": *

= Real data on a circle <sec:circle-data>

The original applies its tests to no data. We take two classic sets of circular data
(@fig:roses), and test each for uniformity with the truncated Watson statistics: the headings of
turtles from #cite(<stephens1969>, form: "prose"), and the arrival times at an intensive care unit from
#cite(<cox1966>, form: "prose"). We credit all data as the packages that we took them from do; `data/SOURCES.md` names those
packages and their licences. We print no $p$-value below $10^(-8)$, or below 0.001 after a fit. Far ones
come from @sec:tails, whichever method a table names.

#plot(
  "data-circle",
  caption: [
    The two circular data sets. The area of a sector is proportional to its count, and the dashed
    circle is what a uniform distribution would give.
  ],
  script: examples-script,
  alt: "Two rose diagrams. Most turtles head north-east, a few south-west. Arrivals peak in the afternoon.",
) <fig:roses>

#examples-table(
  (
    turtles: [Turtles],
    icu: [Arrivals],
    penguins: [Penguins, fitted normal],
    islands: [Adélie, three islands],
    gravity: [Gravity, early and late],
    air_conditioning: [Failures, fitted exponential],
  ),
  caption: [
    The $p$-values of $U_N^(*[m])$ for the two circular data sets, and of $A_N^([m])$ for those of @sec:line-data. The combined test is that of @sec:combined.
  ],
) <tab:examples>

Order 1 rejects uniformity for both (@tab:examples), and a user of Watson's test would learn no more
than that. The higher orders say more. For the turtles, order 2 rejects as well
(#pvalue("turtles", 2)), so the second harmonic is there too. One sharp mode would give that, but @fig:roses
also shows a smaller group that goes the opposite way. For the arrivals order 2 does not reject
(#pvalue("icu", 2)). That is no evidence that the second harmonic is absent, only that these data do not
establish it. Order 3 rejects for neither.
