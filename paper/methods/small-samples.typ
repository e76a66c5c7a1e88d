#import "../helpers.typ": *
#import "levels.typ": *

= Small samples <sec:small-samples>

#cite(<csorgo1996>, form: "prose") give the term in $1 \/ N$ of the distribution of the Cramér–von Mises statistic. We find the
same term for any statistic of the form @eq:components. Write $exp(s T_N)$ as a Gaussian average of exponentials that are linear in the components, and
expand in cumulants. That gives
$ E exp(s T_N) = M(s) (1 + a(s) \/ N + O(N^(-2))) . $
With
$v_k = 2 s \/ (lambda_k - 2 s)$, $G(x, y) = sum_k v_k f_k (x) f_k (y)$ and $d(x) = G(x, x)$,
$
  a(s) = 1 / 8 (integral d^2 - (sum_k v_k)^2 - 2 sum_k v_k^2)
  + 1 / 8 integral.double d(x) G(x, y) d(y) + 1 / 12 integral.double G^3 .
$
We invert this term along with $M$, and call the result the _corrected_ distribution. Far in the tail, where
the term is no longer small, the distribution is continued so that it stays positive and monotone. The default test has other means there (@sec:tails).

#let corrected = rates("corrected")
#let asymptotic = corrected.map(row => float(row.remark.split().first()) / row.nominal)
We simulated #count(corrected.first().samples) samples of $N = 10$ for each class at orders 1 to 3. Beyond the critical values for nominal tails from 0.1 to 0.001, the true
probability is #extent(asymptotic, 2) times the nominal one by the asymptotic distribution, and #extent(ratios(corrected), 2) times by the corrected one.
