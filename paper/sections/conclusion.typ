#import "../helpers.typ": *
#import "../checks.typ": graded
#import "../study.typ": claims, sensitivity, verdict-counts

= Conclusion <sec:conclusion>

The construction replicates. From the original's definitions alone we obtain its eigenvalues,
expansions and asymptotic distributions for all three classes. Anyone who programs its formulas should first mend the
#graded("result").len() misprints of @tab:errors-results. Each has a local correction, and with those the theorems pass our checks.

Of the #claims.len() claims on power, as we read them, #verdict-counts. #sensitivity Each order is aimed at one kind of departure, and can be
nearly blind to the others. For a user who does not know what to look for,
#companion("methods")[the methods paper] combines the orders in one test.

#lead[Limits] Without the original's images we could compare our curves only with its words, and our
ranges of $alpha$ and $kappa$ may be wider or narrower than its own. A claim that fails on our grid may
thus be a fair account of the original's figure. Our checks are computations at finitely many orders and
points: they can refute a formula, but do not prove one. The power study has one sample size and one level.
