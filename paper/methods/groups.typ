#import "../helpers.typ": *

= Two or more samples <sec:several-samples>

The original extends the two-sample statistic of #cite(<pettitt1976>, form: "prose") to order $m$, and
#cite(<henze2003>, form: "prose") had built two-sample tests on the once integrated process. The original's statistic, which we call
_published_, scores a rank $R$ as $R \/ N$, which is half a step off centre.
From order 2 on, it therefore changes when the data change sign, though the hypothesis does not. Scoring $(R - 1\/2) \/ N$ removes
this, and leaves order 1 as it is. We call that variant _symmetric_, and make it the default.

For $k$ samples we follow #cite(<scholz1987>, form: "prose"), who treat order 1. We sum, over the samples, each one's size times its squared distance from the pooled
process. Each term of the asymptotic distribution then has $k - 1$ degrees of freedom. Small or tied samples are
tested by permutation, with all the arrangements where they are few.
