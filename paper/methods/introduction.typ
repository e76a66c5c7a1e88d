#import "../helpers.typ": *

= Introduction <sec:introduction>

#cite(<hwang2024>, form: "prose"), which we call _the original_, define statistics of any order $m$:
$A_N^([m])$ after Anderson and Darling, $omega_N^([m])$ after Cramér and von Mises, and $U_N^([m])$ after Watson, for a
circle. A star marks a truncated version. #companion("paper")[Our replication] restates and checks them. All that we
need here is their common form. If $u_1, ..., u_N$ are the values of the null's distribution function at the
data, then
$
  T_N = sum_(k >= 1) hat(xi)_k^2 / lambda_k, quad quad
  hat(xi)_k = 1 / sqrt(N) sum_(i=1)^N f_k (u_i) ,
$ <eq:components>
where the $f_k$ are orthonormal on $[0, 1]$ and the $1 \/ lambda_k$ are the eigenvalues. Under the null hypothesis the
_components_ $hat(xi)_k$ @durbin1972 tend to independent standard normal variables, and $M(s)$ is the moment generating
function of the asymptotic distribution. On the line, orders 1, 2 and 3 are led by components that measure location,
spread and skewness. On the circle, $U_N^(*[m])$ is led by the $m$-th harmonic.

The original treats continuous data with no fitted parameter, and derives the null distribution in the limit. Real
data are often few, rounded, censored or dependent, and the distribution is often fitted to them. For the classical statistics
these problems are old, and each section names the work that it rests on. Our part is to solve them
once for every statistic of the form @eq:components, in the library _gengof_, and to measure how often it then
rejects a true null hypothesis. The original's authors are not answerable for any of this.

Our aim is a true level within 0.01 of the nominal 0.05, and @sec:audit has the measurements. Unless we say otherwise, the
statistic is $A_N^([m])$ on the line and $U_N^(*[m])$ on the circle, and the library chooses the method, as it does
for a user.
