#import "../helpers.typ": *
#import "../study.typ": built-in, config, critical-table, critical-values

= The asymptotic distributions <sec:laws>

Under the null hypothesis the components in @eq:components tend to independent standard normal
variables $xi_k$. The weighted process and the statistic then tend to
$
  Z(x) = sum_(k >= 1) (xi_k g_k (x)) / sqrt(lambda_k), quad quad T = sum_(k >= 1) xi_k^2 / lambda_k .
$ <eq:limit>
The first series is the Karhunen–Loève expansion, from which @fig:paths draws paths. Each order
adds one derivative to them. @fig:densities shows the densities of $T$.

#plot(
  "paths",
  caption: [
    Three paths of each limit process $Z$ in @eq:limit, divided by the root of the mean of $T$. Each
    row is a class and each column an order.
  ],
  script: "workflow/scripts/draw_theory.py",
  alt: "Nine panels of three random paths each, which get smoother as the order rises.",
  placement: none,
) <fig:paths>

#plot(
  "densities",
  caption: [The densities of the asymptotic distributions, each scaled to have mean 1.],
  script: "workflow/scripts/draw_theory.py",
  alt: "Three panels with the right-skewed limit densities of orders 1 to 3.",
  placement: none,
) <fig:densities>

== Generating functions

The moment generating function of $T$ is $M(s) = product_k (1 - 2 s \/ lambda_k)^(-1\/2)$. For each class the
original reduces this to a product of $m$ factors. For Anderson–Darling, let $eta_0, ..., eta_(m-1)$
be the roots of $product_(j=0)^(m-1) (eta - (j + 1\/2)^2) = 2 s$. Then
$
  M(s)^2 = (-2 pi s)^m / (1! thin 2! dots.c (2m - 1)!) product_(j=0)^(m-1) 1 / cos(pi sqrt(eta_j)) .
$ <eq:ad-mgf>
For the other two, put $z_j = (2 s)^(1\/(2m)) e^(i pi j \/ m)$. Euler's product for the sine gives, for Watson,
$ M(s) = product_(j=0)^(m-1) (z_j \/ 2) / sin(z_j \/ 2), $ <eq:watson-mgf>
and for Cramér–von Mises
$ M(s)^2 = product_(j=0)^(m-1) z_j / sin(z_j) . $ <eq:cvm-mgf>
Truncation divides out the factors of the eigenvalues that it omits. Where $s$ is complex, the root
of $M(s)^2$ is the one reached continuously from $M(0) = 1$.

== Tail probabilities

The original inverts $M$ in two ways. If no eigenvalue is repeated, the formula of
#cite(<smirnov1937>, form: "prose") and #cite(<slepian1958>, form: "prose") integrates between the
singularities $s_k = lambda_k \/ 2$:
$
  Pr(T > x) = 1 / pi sum_(k >= 1) (-1)^(k-1) integral_(s_(2k-1))^(s_(2k)) abs(M(s)) e^(-s x) / s dif s .
$
Watson's eigenvalues come in pairs, so his $M$ has simple poles, and their residues give a series:
$
  Pr(U^([m]) > x) = 2 sum_(k >= 1) (-1)^(k-1) m e^(-(2 pi k)^(2m) x \/ 2)
  product_(j=1)^(m-1) (pi k e^(i pi j \/ m)) / sin(pi k e^(i pi j \/ m)) .
$
We implement both, and use them as checks on a third route, which needs only the eigenvalues and
so serves every family. It integrates $M(s) e^(-s x) \/ s$ by the trapezoid rule, along a hyperbola
through the saddle point. No digits cancel there, so a tiny tail keeps its relative accuracy.

== Critical values

#let own = critical-values.filter(row => row.family in built-in.map(family => family.name))
#let gap(row, column) = calc.abs(float(row.at(column)) - float(row.simulated))
#let worst(column) = calc.max(..own.map(row => gap(row, column) / float(row.simulated)))
#let within(column) = own.filter(row => gap(row, column) <= 2 * float(row.standard_error)).len()

The original prints no critical values. @tab:critical gives those of the asymptotic distribution, beside those at
$N = #config.sample_size$ by simulation and by a correction for $N$, which #companion("methods")[the methods paper] derives. The asymptotic distribution's
points differ from the simulated ones by at most #percent(worst("limit"), digits: 1). Of the
#own.len() points, #within("limit") by the asymptotic distribution and #within("corrected") by the corrected distribution
lie within two standard errors of the simulation.

#critical-table(
  built-in.map(family => family.name),
  caption: [
    Upper critical values, in multiples of the unit. The corrected and the simulated ones are for
    $N = #config.sample_size$, the latter from
    #listing(built-in.map(family => family.null_replications).dedup().map(count), last: "or") samples.
  ],
) <tab:critical>

#flush-figures
