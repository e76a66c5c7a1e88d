#import "../helpers.typ": *

= Beyond the original: tests for real data <sec:beyond>

#notice[Nothing in this section is in the original, and its authors are not answerable for it.]

The original tests one given continuous law, and derives the null distribution in the limit. Real
data are often few, or rounded, and the law is often fitted to them. Since every family has the form
@eq:components, each of these problems can be solved once for all families and orders. We describe
what gengof does, and measure how often it then rejects a true null hypothesis. Unless we say
otherwise, the statistic is $A_N^([m])$ on the line and $U_N^(*[m])$ on the circle, and the library
chooses the method, as it does for a user.

#include "beyond/levels.typ"
#include "beyond/combined.typ"
#include "beyond/examples.typ"

#flush-figures
