#import "../helpers.typ": *
#import "../study.typ": symbol-of

= One test against many alternatives <sec:auto>

The orders of one family still miss much: outliers, bumps and waves, and after a fit, extremes that are absent.
#cite(<rolke2025>, form: "prose") combines several classical tests by their smallest $p$-value. Our `order="auto"` combines the
members of @tab:members by $sum_j w_j p_j^(-1\/2)$, which lets several moderate $p$-values add up, and calibrates that sum on their joint null
distribution. The hypothesis picks the row, and a member that a fit or ties leave nothing to see is dropped.

$H_k$ is the squared $k$-th Hermite component of the normal scores $Phi^(-1)(u_i)$, as in the smooth test of #cite(<neyman1937>, form: "prose"), so $H_1$ to $H_4$ see their mean, variance, skewness and
kurtosis. $K^-$ and $K^+$ are the fourth component with its sign, for light and for heavy tails. $Z_A$ is the likelihood-ratio statistic of
#cite(<zhang2002>, form: "prose"). We have no asymptotic distribution for the last three, so they serve only while a fit is simulated.
On a line, the original's statistics are thus the lesser part of this test: for normality they have 2/13 of the weight.

#let member(name) = {
  let (family, order) = name.split()
  if family == "hermite" { $H_#order$ } else if family == "zhang" { $Z_A$ } else if family == "kurtosis" {
    if order == "1" { $K^-$ } else { $K^+$ }
  } else { symbol-of(family, order: order) }
}
#let hypotheses = (
  "given law": [A fully specified null on a line],
  "groups": [Groups on a line],
  "circle": [Any on a circle],
  "simulated fit of one": [A simulated fit of one parameter],
  "simulated fit of several": [A simulated fit of several],
  "any other": [Large, rounded or discrete fits; censoring],
)

#data-table(
  ([Hypothesis], [Members, each after its weight]),
  result("contest.json")
    .members
    .pairs()
    .map(((row, weights)) => (
      hypotheses.at(row, default: row),
      roomy(weights.pairs().map(((name, weight)) => [#weight~#member(name)]).join([, ])),
    )),
  caption: [The members of `order="auto"`.],
  script: "workflow/scripts/run_contest.py",
) <tab:members>
