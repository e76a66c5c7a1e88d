#import "../helpers.typ": *
#import "../data-sets.typ": *

= Two real data sets <sec:examples>

The original applies its tests to no data. We take two classic sets of circular data
(@fig:roses), and test each for uniformity with the truncated Watson statistics: the headings of
turtles from Stephens (1969), and the arrival times at an intensive care unit from Cox and Lewis
(1966). We credit all data as the packages that we took them from do; `data/SOURCES.md` names those
packages and their licences.

#plot(
  "data-circle",
  caption: [
    The two circular data sets. The area of a sector is proportional to its count, and the dashed
    circle is what a uniform law would give.
  ],
  script: examples-script,
  alt: "Two rose diagrams. Most turtles head north-east, a few south-west. Arrivals peak in the afternoon.",
) <fig:roses>

#examples-table(
  (
    turtles: [Headings of #examples.turtles.n turtles],
    icu: [Times of #examples.icu.n arrivals at an intensive care unit],
  ),
  caption: [Tests of uniformity by $U_N^(*[m])$. The combined test is that of @sec:combined.],
) <tab:circle>

Order 1 rejects uniformity for both (@tab:circle), and a user of Watson's test would learn no more
than that. The higher orders tell the two apart. For the turtles, order 2 rejects as well
(#pvalue("turtles", 2)): besides the main heading there is a smaller group that goes the opposite
way. For the arrivals it does not (#pvalue("icu", 2)), so one daily rise and fall describes them.
Order 3 finds nothing in either. This is the reading that the original intends, in which order $m$
answers to harmonic $m$.

#flush-figures
