// The tests on real data. tests/workflow/analysis/test_examples.py holds the library to what the
// text says of them.

#import "../helpers.typ": *

#let examples = result("examples.json")
#let examples-script = "workflow/scripts/run_examples.py"

// A p-value, with its relation. Smaller ones than these are only a rough guide.
#let reported(value, is-fitted) = {
  if is-fitted and value <= 1e-3 { ([≤], [0.001]) } else if value <= 1e-8 { ([≤], $10^(-8)$) } else {
    ([=], significant(value, digits: 2))
  }
}
#let in-table(value, is-fitted) = {
  let (relation, shown) = reported(value, is-fitted)
  [#if relation != [=] [#relation ]#shown]
}
#let _is-fitted(name) = examples.at(name).parameters.len() > 0

#let pvalue(name, order) = {
  let test = examples.at(name).tests.find(test => test.order == order)
  box[$p$ #reported(test.pvalue, _is-fitted(name)).join[ ]]
}

#let _heading(order) = if type(order) == array [Combined] else { $m = #order$ }

#let examples-table(titles, caption: none) = data-table(
  ([Data], $N$, ..examples.turtles.tests.map(test => _heading(test.order)), [By]),
  titles
    .pairs()
    .map(((name, title)) => {
      let (n, tests) = examples.at(name)
      let methods = tests.map(test => (limit: "asymptotic", corrected: "corrected").at(test.method, default: test.method))
      (
        title,
        (n,).flatten().map(str).join(" + "),
        ..tests.map(test => in-table(test.pvalue, _is-fitted(name))),
        methods.dedup().join(", "),
      )
    }),
  align: "lrrrrrl",
  caption: caption,
  script: examples-script,
)
