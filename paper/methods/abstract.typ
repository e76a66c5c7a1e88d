#import "../helpers.typ": fixed
#import "levels.typ": extent, rates
#import "scores.typ": contest
#let lead(name) = {
  let points = 100 * contest.held_out.at(name).lead
  [#fixed(calc.abs(points), 1) points #if points > 0 [above] else [below]]
}
Hwang and Kuriki give the Anderson–Darling, Watson and Cramér–von Mises tests an order, which aims each
at another kind of departure. They treat a fully specified continuous null, and two samples, in the limit of many observations.
We carry known methods for the classical tests over to every family and order: a correction for small
samples, and null distributions for fitted parameters, several groups and stationary series. Taking each observation as an interval serves counts, rounded and censored
data, and residuals. For independent data, an audit finds levels of
#extent(rates("routes", study: "[^o].*", claim: "level 0.05").map(row => row.rate), 3) at a nominal 0.05, pooled by the kind of model.
We also combine these statistics with others in one test. On the three suites of alternatives that played no part in its design, its mean power is
#lead("normality") that of the best competing test for normality, #lead("fitted") for other fits, and #lead("circle") on a circle. We end with real data.
