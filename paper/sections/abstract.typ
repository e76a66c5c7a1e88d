#import "../helpers.typ": *
#import "../study.typ": claims, departures, with-verdict
#let checks = result("checks.json").checks
#let failing = checks.filter(check => check.verdict != "holds")
#let outcomes = (
  ("confirmed", "true in part", "refuted", "undecided", "not tested")
    .filter(verdict => with-verdict(verdict) != ())
    .map(verdict => [#with-verdict(verdict).len() #verdict])
)
Hwang and Kuriki extend the Anderson–Darling, Watson and Cramér–von Mises statistics to any order
by integrating the empirical measure repeatedly, and solve for their limit laws. We implemented
the three classes from their definitions, checked the printed formulas against independent
computations, and repeated the power study#if departures == () [ at its full size] else [, here with
  settings other than the original's]. Of #checks.len() checks, #(checks.len() - failing.len()) hold as
printed; for the other #failing.len() we give a correction, and check that instead. We put the
original's remarks on power as #claims.len() testable claims, and find #listing(outcomes). Going
beyond the original, we extend the tests to small samples, fitted parameters, ties, several samples
and several orders at once, and measure their levels. One command rebuilds this paper, with every
number and figure in it.
