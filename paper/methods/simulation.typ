#import "../helpers.typ": *

= Simulated and very small $p$-values <sec:tails>

#lead[Stopping early] Most true nulls need few resamples. After #cite(<besag1991>, form: "prose"), a test with resamples of its own looks at
them in growing batches, and stops once 100 are as extreme as the data. Otherwise it takes 9,999, or fewer where a count of the
work says that each is costly. No clock has a say.

#lead[Seeds] The default call must give the same answer twice. But with one seed for all, the same Monte Carlo error would
enter every test. So where many tests share a null distribution, as for a fully specified null and one $N$, it is drawn once, at greater length.
Any other test takes its seed from the leading digits of its statistic.

#lead[Far tails] A user who makes thousands of tests needs small $p$-values to be right, and there an asymptotic distribution can fail at an
$N$ at which its 5% point is good. Our aim is a $p$-value of at least two thirds of the true one, down to $10^(-8)$.
Cut $[0, 1]$ into cells with null probabilities $pi$. A sample has the shares $q$ with a probability of about
$exp(-N "KL"(q, pi))$, where KL is the Kullback–Leibler divergence. In the asymptotic distribution, the statistic $r^2 \/ lambda_1$ has the
exponent $r^2 \/ 2$. So we search for the cheapest $q$ whose statistic is $t$, among exponential tilts along the leading components, and take
$
  P(T_N >= t) approx P(T_oo >= r^2 \/ lambda_1), quad quad r^2 = 2 N "KL"(q, pi) ,
$
with a saddlepoint factor, and an allowance for single points in the outermost cells. This estimate is made to err upwards, but it
is no proven bound. Below $p = 0.003$, a limit or corrected distribution is followed only while the estimate stays near it, and resamples
only while enough of them reach. Beyond that we report the estimate itself or, where we can afford it, simulate the tail by the subset simulation of
#cite(<au2001>, form: "prose"): the most extreme tenth of a batch of null samples start random walks that stay as extreme, and so on,
one factor of ten at a time.

All this serves fully specified nulls and groups. For fits, censored data and residuals we have no such estimate. There an asymptotic distribution's $p$-value below 0.001
is marked as approximate, and a simulated one ends where the resamples do. Only the test of @sec:auto then follows the resamples' trend further, and says that this
is a rough guide.
