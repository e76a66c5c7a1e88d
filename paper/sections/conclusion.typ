#import "../helpers.typ": *
#import "../study.typ": claims, with-verdict

= Conclusion <sec:conclusion>

#let checks = result("checks.json").checks
#let wrong = checks.filter(check => check.verdict != "holds")
#let doubtful = claims.filter(claim => claim.verdict in ("true in part", "refuted"))

The construction replicates. From the original's definitions alone we obtain its eigenvalues,
expansions and limit laws for all three classes. The printed formulas are less safe to copy:
#wrong.len() of our #checks.len() checks find one that is wrong as it stands. Each has a local correction, and
with those the theorems pass our checks. Anyone who implements the tests
should read @sec:corrections first.

Of the #claims.len() claims on power, #with-verdict("confirmed").len() are confirmed in this run.
#if doubtful != () [
  The #if doubtful.len() == 1 [claim] else [claims] #listing(doubtful.map(claim => claim.name))
  #if doubtful.len() == 1 [does] else [do] not hold throughout our grids.
] Each order is aimed at one kind of departure, and can be nearly blind to the others. A user who does not
know what to look for is better served by the combined test of @sec:combined than by any one order.

#lead[Limits] Without the original's images we could compare our curves only with its words, and our
ranges of $alpha$ and $kappa$ may be wider or narrower than its own. A claim that fails on our grid may
thus be a fair account of the original's figure. Our checks are computations at finitely many orders and
points: they can refute a formula, but do not prove one. The power study has one sample size and one
level, and the levels of @sec:beyond are measured at one true law for each model.
