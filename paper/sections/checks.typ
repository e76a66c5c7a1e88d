#import "../helpers.typ": *
#import "../checks.typ": checks, checks-script, error-of-right-form, number-of, report

#let by(method, rows: checks) = rows.filter(row => row.method == method)
#let worst(rows) = if rows == () { none } else { calc.max(..rows.map(error-of-right-form)) }
#let misprinted(rows) = rows.filter(row => row.verdict == "misprint")
#let mended = checks.filter(row => row.mended != none)
#let highest = checks.filter(row => 1 in row.orders and 2 in row.orders).map(row => row.orders.last())
#let edits = checks.map(row => row.perturbations).flatten()
#let rejected = edits.filter(edit => edit.rejected)

= Checking the derivations <sec:checks>

We typed the original's formulas, and compared each with a computation that starts from the definitions.
That makes #count(checks.len()) checks, of the stated results and of the steps of their proofs. In
#count(checks.len() - misprinted(checks).len() - mended.len()) the formula holds as it is printed. In #count(mended.len()) it holds once we mend a slip of notation,
or choose a square root that the original leaves open. In the other #count(misprinted(checks).len()) it fails as printed, and a
correction holds. Some of these find the same error; @sec:corrections lists the distinct ones.
@tab:checks sums up the checks, and #companion("supplement")[the supplement] gives each one, with what was mended.

#lead[The other side of a check] It never uses the formula under test. Legendre polynomials come from
Gram–Schmidt, and Bernoulli polynomials from their difference equation. A template is obtained by
integrating $bb(1){t <= x} - x$ and centring or projecting it; a covariance or a statistic, by
integrating products of templates. Where one result rests on another, as the generating functions rest
on the eigenvalues, each link has its own check. A formula that is stated for every order is checked
from order 1 up to order #calc.max(..highest), or in the costliest cases up to order #calc.min(..highest).

#lead[Three methods] A polynomial identity is checked _exactly_, with rational coefficients and
symbolic variables, which proves it at those orders. An _analytic_ identity is evaluated at a few points in
#(report.working_digits)-digit arithmetic, and its two sides must agree to a relative error of
#significant(report.methods.analytic.tolerance, digits: 1). The three constants that the original gives to three decimals must round to
them. Weak convergence is checked by _simulation_: tail probabilities of the statistics, and of the largest
square of their processes on a grid, must lie within #plain(report.methods.simulation.tolerance) standard errors of the limit's. No
standard error is above #significant(calc.max(..by("simulation").map(row => row.standard_error)), digits: 2). The simulations include the asymptotic distribution of the
two-sample statistic, which the original states without proof (check #number-of("two-sample-limit-law") in the supplement).

#data-table(
  (
    ([], span(3, [Checks]), [], span(2, [Largest error])),
    ([Topic], [exact], [analytic], [other], [Failing], [analytic], [simulated]),
  ),
  (..checks.map(row => row.topic).dedup(), none).map(topic => {
    let rows = checks.filter(row => topic in (none, row.topic))
    let (exact, analytic) = ("exact", "analytic").map(method => by(method, rows: rows))
    let counts = (exact.len(), analytic.len(), rows.len() - exact.len() - analytic.len(), misprinted(rows).len())
    (
      if topic == none [*All*] else { topic },
      ..counts.map(number => if number == 0 [–] else { count(number) }),
      significant(worst(analytic), digits: 1),
      significant(worst(by("simulation", rows: rows)), digits: 2),
    )
  }),
  align: "lrrrrrr",
  caption: [
    The checks by topic, and the number that fail as printed. Errors are those of the right form of each formula: relative for analytic
    checks, and in standard errors for simulations. Exact checks have none.
  ],
  script: checks-script,
) <tab:checks>

#lead[Perturbations] To see that a check could have failed, the harness puts misprints of its own into each formula,
one at a time: it adds 1 to a number, flips a sign, or turns a product into a quotient. It goes from
the outside of the formula inwards, and stops once the check has rejected #plural(report.rejections_wanted, "edit"), or when none is left. It
skips an edit that raises an error or gives no finite number, and skipped #count(checks.map(row => row.perturbations_skipped).sum()) in all.
Every check must reject at least one edit; together they rejected #count(rejected.len()) of the #count(edits.len()) that were
evaluated. Because of the early stop, that is not the share of all misprints that the checks would catch. An edit
can leave the value as it was, as when $(-1)^(m-1)$ becomes $(-1)^(m+1)$; `results/checks.json` records each one. For a
misprint the harness also requires that the printed form fails, and that no part of the correction
can be spared. Any other outcome stops the workflow, so that this paper is not built.

#lead[What is not checked] The checks cover finitely many orders, so they support the theorems and do not prove
them. Nor can they show that a series converges uniformly or almost surely. We did not check
what the original quotes from other papers, apart from MacNeill's formula and the classical statistics.
