#import "../helpers.typ": *
#import "checks.typ": checks, checks-script, error-of-right-form, markup, number-of

#let results = result("coverage.json").results
#let (equations, statements) = (true, false).map(wanted => results.filter(r => (r.kind == "Equation") == wanted))
#let verdict(word) = if word == "misprint" { strong(word) } else if word == "unchecked" [none] else { word }
#let numbers(entry) = if entry.checks == () [–] else { entry.checks.map(number-of).join(", ") }

= Coverage of the original <sec:coverage>

The original has #count(statements.len()) numbered statements and tables (@tab:coverage-statements), and
#count(equations.len()) numbered equations (@tab:coverage-equations). Of these,
#count(results.filter(entry => entry.verdict == "unchecked").len()) have no check, for the reasons given.
@tab:all-checks lists every check, including those of formulas that have no number.

#data-table(
  ([Result], [Verdict], [Checks], [What is not checked]),
  statements
    .sorted(key: entry => entry.section)
    .map(entry => (entry.title.replace(" ", sym.space.nobreak), verdict(entry.verdict), numbers(entry), entry.reason)),
  align: "llll",
  columns: (auto, auto, 1fr, 2.6fr),
  caption: [
    The numbered statements. A verdict is on the statement; the steps of its proof are in @tab:all-checks.
  ],
  script: checks-script,
  long: true,
) <tab:coverage-statements>

#let height = calc.ceil(equations.len() / 3)
#data-table(
  ([Equation], [Verdict], [Checks]) * 3,
  range(height).map(line => range(3)
    .map(column => equations.at(column * height + line, default: none))
    .map(entry => if entry == none { ([],) * 3 } else { (entry.title, verdict(entry.verdict), numbers(entry)) })
    .flatten()),
  align: "rll" * 3,
  columns: (auto, auto, 1fr) * 3,
  caption: [
    The numbered equations.
    #for entry in equations.filter(entry => entry.reason != none) [Equation #entry.title has no check. #entry.reason]
  ],
  script: checks-script,
) <tab:coverage-equations>

#let check-line(row) = (
  str(row.number),
  row.place,
  markup(row.claim),
  row.method,
  verdict(row.verdict),
  significant(error-of-right-form(row), digits: if row.method == "analytic" { 1 } else { 2 }),
)
#data-table(
  ([Check], [Place], [Subject], [Method], [Verdict], [Error]),
  checks
    .map(row => row.topic)
    .dedup()
    .map(topic => (topic, ..checks.filter(row => row.topic == topic).map(check-line)))
    .join(),
  align: "rllllr",
  columns: (auto, auto, 1fr, auto, auto, auto),
  caption: [
    Every check. The error is that of the right form: relative, but absolute for rounded constants and in
    standard errors for a simulation. `results/checks.json` adds the error of a misprinted form, the
    reference of each check, and its perturbations.
  ],
  script: checks-script,
  long: true,
) <tab:all-checks>
