#import "../helpers.typ": *
#import "scores.typ": *

= A comparison of power <sec:contest>

#lead[Cases] The numbered cases are those of #cite(<rolke2025>, form: "prose"), at the benchmark values of his R packages Rgof and R2sample, with 500
values in a sample. We leave out his one-sample case 20, whose estimator does not match its null. The alternatives to normality are some of those of Desgagné and
Lafaye de Micheaux and of Gel, Miao and Gastwirth, as the R package PoweR lists them. On the circle we take five distributions after Landler and others, and the
original's six mixtures.

#lead[Competing tests] We programmed the tests of Kolmogorov–Smirnov, Kuiper, Cramér–von Mises, Watson and Anderson–Darling, Pearson's on ten cells, the data-driven smooth test of #cite(<ledwina1994>, form: "prose"),
Zhang's three, and Rolke's combination. For normality we add Shapiro–Wilk, D'Agostino–Pearson and Jarque–Bera. On the circle they are the tests of Rayleigh, Watson and Kuiper,
and that of #cite(<hermans1985>, form: "prose"). All tests see the same #count(contest.replications) samples in a case, and each gets its critical value from the same null samples, so that
all have the level #plain(contest.level). Standard errors come from resampling both sets.
#let own = contest.levels.filter(design => design.adjusted).map(design => design.unadjusted_level)
Before that adjustment, our test rejected true nulls at rates of #fixed(calc.min(..own), 3) to #fixed(calc.max(..own), 3).

#let costly = result-rows("contest.csv").find(row => row.suite == "fitted" and row.case.starts-with("18 "))
Case 18 is the exception. It fits the rate of an exponential distribution truncated to $[0, 1]$, to #count(costly.n) values. SciPy cannot hold that end fixed, so we fit a truncated
Pareto distribution to $e^x$, which changes no test. The null distribution depends on the rate, and we must find it anew for each sample. So this case has only
#count(costly.replications) samples, which makes its suite's mean uncertain, and we are judged by our own $p$-value. The competitors are calibrated at the rate that has the alternative's mean.

#lead[The published suites] We chose the members and weights chiefly on these, so they flatter us. #standing(contest.published)
@tab:published names the worst loss in each suite, and @fig:contest shows them all. The best competitor in a case is chosen afterwards, as no user could.

#suites-table(
  contest.published,
  caption: [
    The published suites, in percent, with standard errors. The best competitor is the one with the highest mean. A case is lost if any competitor has more power in it.
  ],
) <tab:published>

#plot(
  "contest",
  caption: [Power in each published case. A red bar is what we lose to the best competitor. On the circle, $N$ is in brackets. The published “three even modes” is so near uniform that every test has about its level there.],
  script: "workflow/scripts/draw_contest.py",
  alt: "A line for each case, with a disc for our test, a tick for each competitor, and a bar where a competitor does better.",
) <fig:contest>

#let untouched = contest.held_out.pairs().filter(((name, _)) => name in ("fitted", "normality", "circle")).to-dict()
#lead[The held-out suites] These alternatives and sample sizes are our own, and were written down before the tuning. They are not wholly untouched. Our first run on them
lost heavily against three waves, and we then added one member, $U_N^(*[3])$, for fully specified nulls and groups on a line. So those two suites, and above all their cases of three waves,
are no longer a fair trial. The other three are untouched, and we count only those. #standing(untouched) @tab:held-out and @fig:held-out have the details.

#suites-table(contest.held_out, caption: [The held-out suites, as in @tab:published.]) <tab:held-out>

#plot(
  "contest-held-out",
  caption: [Power in each held-out case, with $N$ in brackets.],
  script: "workflow/scripts/draw_contest.py",
  alt: "The same chart for the held-out cases.",
) <fig:held-out>
