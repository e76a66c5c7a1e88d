#import "../helpers.typ": *
#import "levels.typ": *

= The audit <sec:audit>

The audit draws data whose truth is known, and counts what the library's public functions do with them. It takes too long for each
build of this paper, so we quote its stored result, `data/expected/audit.csv`, which `snakemake audit` makes anew. Of its #count(audit.len()) rates,
#count(audit.filter(row => row.verdict == "holds").len()) keep their bounds.

#let levels = rates("routes", claim: "level 0.05")
#let of-routes = levels.filter(row => not row.study.contains("auto"))
#let planted = rates("planted")

#lead[Levels] The settings are generated from every model, way of recording and order that the library's tests know, and are pooled by the route to
their $p$-value (@tab:routes). Each sample gets 19 resamples of its own, the fewest with which an exact test has the level #plain(level). The levels of the routes run from
#extent(of-routes.map(row => row.rate), 3). A level fails if it is measured outside 0.04 to 0.06, and differs from #plain(level) by more than a chance of $10^(-4)$ explains.
Nine times in ten, that would detect a true level of #fixed(calc.min(..of-routes.map(row => float(row.detects_below))), 3) or
#fixed(calc.max(..of-routes.map(row => float(row.detects_above))), 3). To show that it can fail, the audit plants #planted.len() faults, such as a fit whose
estimation is ignored, and catches #planted.filter(row => row.rate == 1).len().

#let gap(row) = rates("routes", claim: "gap .*").find(each => each.study == row.study).rate
#data-table(
  (([], span(2)[$N = 50$], span(3)[Large samples]), ([Route], [Level], [Gap], $N$, [Level], [Gap])),
  levels
    .chunks(2)
    .map(((small, large)) => {
      let (name, n) = large.study.split(", n = ")
      (name, measured((small,)), fixed(gap(small), 3), count(n), measured((large,)), fixed(gap(large), 3))
    }),
  align: "lrrrrr",
  caption: [
    How often a true null hypothesis is rejected at the level #plain(level), with standard errors. The gap is the largest between the distribution of the $p$-values
    and the uniform one. A large sample is about the smallest that takes an asymptotic distribution.
  ],
  script: script,
  placement: auto,
) <tab:routes>

#let fits = rates("fits", claim: ".*below the truth") + rates("fits_of_the_rest", claim: ".*below the truth")
#lead[Hard cases] SciPy's continuous families are fitted at ordinary, J-shaped, U-shaped and boundary shapes. Of #count(samples(fits)) fits,
#count(calc.round(pooled(fits) * samples(fits))) fell short of the likelihood at the true parameters. Twenty common families are rejected at a rate of
#measured(rates("fits", claim: "all settings alike: level 0.05")), and the ninety others at #measured(rates("fits_of_the_rest", claim: "all: level 0.05")).
A Weibull fit to 30 values, of which 60% or more are censored, has the level #measured(rates("censoring", study: ".*fitted.*", claim: ".*level 0.05")).
Two settings with a steep fitted end reject too often: a U-shaped beta at $N = 5000$, with #measured(rates("fits", study: "beta.*", claim: ".*level 0.05")), and finely
rounded values whose step is not given, with #measured(rates("rounding", study: ".*steep ends")).

#let far(level) = ratios(rates("tails", claim: "level " + level))
#let median(values) = values.sorted().at(calc.quo(values.len(), 2))
#lead[Far tails] These are measured by importance sampling, which the library does not use, in #far("1e-06").len() settings of fully specified nulls and groups, from $N = 10$.
The true probability of $p <= alpha$ is at most #fixed(calc.max(..far("0.001")), 2) $alpha$ at $alpha = 10^(-3)$, #fixed(calc.max(..far("1e-06")), 2) $alpha$ at $10^(-6)$,
and #fixed(calc.max(..far("1e-08")), 2) $alpha$ at $10^(-8)$. Those are the largest of noisy estimates; the medians are
#listing(("0.001", "1e-06", "1e-08").map(level => fixed(median(far(level)), 2))). With few distinct values we list every outcome, and the largest ratio is
#fixed(calc.max(..ratios(rates("cells").filter(row => row.nominal > 0))), 2).

#let parts(size) = rates("series", study: ".*size of " + size, claim: ".*rejected at 0.05").map(row => row.rate)
#let whole(size) = measured(rates("series", study: ".*size of " + size, claim: "all: level 0.05"))
#lead[Series] Twelve processes, among them autoregressions, GARCH, stochastic volatility and Metropolis chains, are put to twelve kinds of test. At an effective
sample size of 50 the pooled level is #whole("50"), and those of single processes or kinds of test run from #extent(parts("50"), 3). At 200 they are #whole("200"), and #extent(parts("200"), 3).
At the nominal 0.001 the rate is #fixed(pooled(rates("series", claim: "all: level 0.001")), 4), so we trust a $p$-value only down to 0.01. On 500 independent values,
allowing for dependence costs at most #fixed(100 * calc.max(..rates("series", claim: ".*power lost").map(row => row.rate)), 1) points of power in seven cases.

#lead[Findings] They are tried on alternatives whose features are known: where the power has just reached 0.99, on a tenth of that sample, and on up to twenty times as much.
A false finding came with #percent(pooled(rates("findings", claim: "a false.*")), digits: 1) of the rejections. Where the power was high, the main departure was named in
#percent(pooled(rates("findings", claim: "the main.*"))).
