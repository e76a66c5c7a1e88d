#import "../helpers.typ": *

= The statistics <sec:definitions>

This section and the next restate the results of #cite(<hwang2024>, form: "prose"). The results are theirs; the
arrangement is ours. Each formula appears in the form that we believe correct, and
@sec:corrections lists the places where that differs from the printed one.

== One construction for three classes

Under a continuous null hypothesis $F_0$, the values $u_i = F_0(X_i)$ of a sample $X_1, ..., X_N$ are
uniform on $[0, 1]$. Fix an _order_ $m >= 1$. A _family_ of statistics is given by a _template_
$tau_m (t; x)$, which integrates to zero over $t$, and a _weight_ $w_m (x)$. They define a process
and its squared norm,
$
  B_N (x) = 1 / sqrt(N) sum_(i=1)^N tau_m (u_i; x), quad quad
  T_N = integral_0^1 B_N (x)^2 w_m (x) dif x .
$ <eq:statistic>
Every template below is the function $(x - t)^(m-1) \/ (m-1)!$ on $t <= x$, less a smooth
correction. So $B_N$ is the empirical measure integrated $m$ times, and then centred. The three
classes differ in the correction and the weight, and at $m = 1$ they are the classical statistics.

What makes the classes tractable is that the weighted template has a known singular value
decomposition, with orthonormal systems $f_k$ and $g_k$ and with $0 < lambda_1 <= lambda_2 <= dots$:
$ tau_m (t; x) sqrt(w_m (x)) = sum_(k >= 1) (f_k (t) g_k (x)) / sqrt(lambda_k) . $ <eq:decomposition>
As in the original, the _eigenvalues_ are the $1 \/ lambda_k$. Putting
@eq:decomposition into @eq:statistic splits the statistic, for every sample, into _components_:
$
  T_N = sum_(k >= 1) hat(xi)_k^2 / lambda_k, quad quad
  hat(xi)_k = 1 / sqrt(N) sum_(i=1)^N f_k (u_i) .
$ <eq:components>
The eigenvalues fall quickly, so a statistic responds mainly to the departure that its first
component measures. @tab:classes sums up the three classes.

#data-table(
  ([], [Anderson–Darling], [Watson], [Cramér–von Mises]),
  (
    ([Statistic], $A_N^([m])$, $U_N^([m])$, $omega_N^([m])$),
    ([Name in gengof], `ad`, `watson`, `cvm`),
    ([Data lie on], [a line], [a circle], [a line]),
    ([Weight $w_m (x)$], $(x (1 - x))^(-m)$, $1$, $1$),
    (
      [Eigenvalue $1 \/ lambda_k$],
      $display(1 / (k (k+1) dots.c (k + 2m - 1)))$,
      $display(1 / (2 pi ceil(k \/ 2))^(2m))$,
      $display(1 / (pi k)^(2m))$,
    ),
    ([Basis $f_k$], [Legendre, from degree $m$], [$sin$ and $cos$ of $2 pi j t$], [$cos$ of $pi k t$]),
    ([Eigenfunctions $g_k$], [associated Legendre], [trigonometric], [trigonometric]),
    (
      [Covariance kernel],
      [incomplete beta @eq:ad-kernel],
      [Bernoulli @eq:watson-kernel],
      [Bernoulli @eq:cvm-kernel],
    ),
    ([Generating function], [@eq:ad-mgf], [@eq:watson-mgf], [@eq:cvm-mgf]),
    ([Truncated version], [none needed], `watson-truncated`, `cvm-truncated`),
    ([Terms that it omits], [], $k <= 2 (m - 1)$, $k <= m - 1$),
  ),
  align: "lccc",
  caption: [The three classes, after Table 1.1 of the original. It holds no computed number.],
  script: "paper/sections/definitions.typ",
  placement: auto,
) <tab:classes>

#let templates(name, symbol, class, original) = plot(
  "templates-" + name,
  caption: [
    The templates #symbol of the #class class at orders 1 to 4, with $x_0 = (sqrt(5) - 1) \/ 2$ marked
    by the dotted line. It follows the caption of the original's Figure #original, whose image we never saw.
  ],
  script: "workflow/scripts/draw_theory.py",
  alt: "Four panels: the " + class + " templates of orders 1 to 4, as functions of t.",
)

== Anderson–Darling

Let $P_k$ be the Legendre polynomial of degree $k$, orthonormal on $[0, 1]$, and $P_k^((-m))$ its
$m$-fold integral from 0. The correction removes the template's projection on the polynomials of
degree below $m$:
$
  tau_m (t; x) = (x - t)^(m-1) / (m-1)! bb(1){t <= x} - sum_(k=0)^(m-1) P_k (t) P_k^((-m)) (x) .
$ <eq:ad-template>
With the weight $(x (1 - x))^(-m)$ this gives $A_N^([m])$, and $A_N^([1])$ is the statistic of
#cite(<anderson1952>, form: "prose"). The templates are drawn in @fig:ad-templates. The basis is
$f_k = P_(k+m-1)$, so the leading component is linear in the $u_i$ at order 1, quadratic at order 2
and cubic at order 3. The three orders are thus aimed at location, spread and skewness. With
$p = min(x, y) - x y$ and $q = max(x, y) - x y$, the process $B_N sqrt(w_m)$ has the covariance
$
  K(x, y) = 1 / ((m-1)!)^2 (p / q)^(m \/ 2) sum_(k=0)^(m-1) binom(m - 1, k) (p^k (q - p)^(m-1-k)) / (m + k) .
$ <eq:ad-kernel>
In terms of the sample, with $a = 1 - min(u_i, u_j)$ and $b = max(u_i, u_j)$,
$ A_N^([m]) = 1 / N sum_(i, j) (Q_m (a, b) - R_m (a, b) log(a b)), $ <eq:ad-sample>
where $Q_m$ and $R_m$ are symmetric polynomials; $Q_1 = -1$ and $R_1 = 1$. After one sort, running
sums give the double sum in $O(N)$ operations. Its terms cancel heavily when $N$ or $m$ is large, so
our library then integrates @eq:statistic between the order statistics instead, at the same order of cost.

#templates("ad", $tau_m (t; x_0)$, "Anderson–Darling", "2.1") <fig:ad-templates>

== Watson

Here $u$ is a position on a circle of length 1. Write $b_m$ for the Bernoulli polynomial of degree
$m$ divided by $m!$, and ${y}$ for the fractional part of $y$. For $t != x$ the template is
$
  macron(tau)_m (t; x) = (-1)^(m-1) b_m ({t - x})
  = 2 sum_(j >= 1) cos(2 pi j (t - x) + m pi \/ 2) / (2 pi j)^m ,
$ <eq:watson-template>
and the weight is 1. It depends on $t - x$ alone, so $U_N^([m])$ does not depend on where the circle
is cut. $U_N^([1])$ is the statistic of #cite(<watson1961>, form: "prose"). One polynomial gives both
the covariance and the sample formula:
$
  K(x, y) = (-1)^(m-1) b_(2m) (abs(x - y)), quad quad U_N^([m]) = 1 / N sum_(i, j) K(u_i, u_j) .
$ <eq:watson-kernel>
At every order the first harmonic carries the most weight. The _truncated_ template
$macron(tau)_m^*$ (@fig:watson-templates) starts the series @eq:watson-template at $j = m$. Its
statistic $U_N^(*[m])$ is led by the $m$-th harmonic. That is strong where there are $m$ evenly spaced
modes, but one sharp mode has it too.

#templates("watson-truncated", $macron(tau)_m^* (t; x_0)$, "truncated Watson", "3.1") <fig:watson-templates>

== Cramér–von Mises

The weight is again 1, and the template is a cosine series that sums to Bernoulli polynomials:
$
  tilde(tau)_m (t; x) & = 2 sum_(k >= 1) (cos(pi k x - m pi \/ 2) cos(pi k t)) / (pi k)^m \
  & = (x - t)^(m-1) / (m-1)! bb(1){t <= x} - 2^(m-1) (b_m ((t + x) / 2) + (-1)^m b_m ((t - x) / 2)) .
$ <eq:cvm-template>
$omega_N^([1])$ is the statistic that goes back to #cite(<cramer1928>, form: "prose"). The covariance is
$ K(x, y) = -2^(2m-1) (b_(2m) ((x + y) / 2) + (-1)^m b_(2m) (abs(x - y) / 2)), $ <eq:cvm-kernel>
and the sample formula is
$
  omega_N^([m]) = ((-1)^(m-1) 2^(2m-1)) / N sum_(i, j) (b_(2m) ((u_i + u_j) / 2) + b_(2m) (abs(u_i - u_j) / 2)) .
$ <eq:cvm-sample>
The truncated template $tilde(tau)_m^*$ (@fig:cvm-templates) starts the series at $k = m$, which
takes the first $m - 1$ components out of the statistic:
$
  omega_N^(*[m]) = omega_N^([m]) - 2 / N sum_(k=1)^(m-1) 1 / (pi k)^(2m) (sum_(i=1)^N cos(pi k u_i))^2 .
$

#templates("cvm-truncated", $tilde(tau)_m^* (t; x_0)$, "truncated Cramér–von Mises", "4.1") <fig:cvm-templates>

== Two samples

The original also extends the two-sample statistic of #cite(<pettitt1976>, form: "prose") to order
$m$. Pool samples of sizes $N_1$ and $N_2$, with $N = N_1 + N_2$, and let $B_l (x)$ be the mean of
$tau_m (R \/ N; x)$ over the ranks $R$ of sample $l$. The statistic is
$
  (N_1 N_2) / N^2 sum_(i=1)^(N-1) (B_1 (i \/ N) - B_2 (i \/ N))^2 w_m (i \/ N) .
$ <eq:two-sample>
The original states without proof that it has the asymptotic distribution of $A_N^([m])$. We check that by
simulation (@sec:checks).
