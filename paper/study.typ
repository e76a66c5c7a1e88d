// The settings and results of this run, as the sections need them.

#import "helpers.typ": *

#let config = json(bytes(sys.inputs.config))
#let grids = config.alternatives

#let roster = result("families.json")
#let built-in = roster.families.filter(family => not family.plugin)
#let studied = built-in.filter(family => family.power)
#let plugins = roster.families.filter(family => family.plugin)

#let _symbols = (
  "ad": m => $A_N^([#m])$,
  "cvm": m => $omega_N^([#m])$,
  "cvm-truncated": m => $omega_N^(*[#m])$,
  "watson": m => $U_N^([#m])$,
  "watson-truncated": m => $U_N^(*[#m])$,
)
#let symbol-of(name, order: $m$) = _symbols.at(name)(order)

// What the original states of its own simulations. Its figures are drawn from these families.
#let original = (
  sample_size: 100,
  level: 0.05,
  orders: (1, 2, 3),
  replications: ("ad": 100000, "cvm-truncated": 100000, "watson-truncated": 300000),
)

// How this run falls short of that design, or differs from it.
#let departures = {
  let found = ()
  if config.sample_size != original.sample_size { found.push[the sample size] }
  if config.level != original.level { found.push[the level] }
  let own = studied.filter(family => family.name in original.replications)
  if own.len() < original.replications.len() { found.push[the families] }
  if own.any(family => family.orders != original.orders) { found.push[the orders] }
  if own.any(family => family.replications != original.replications.at(family.name)) {
    found.push[the number of replications]
  }
  found
}

#let power-rows = result-rows("power.csv")
#let claims = result("claims.json").claims
#let with-verdict(verdict) = claims.filter(claim => claim.verdict == verdict)

// An alternative, from the parameters that apply to it.
#let parameter-names = (order: $m$, model: [model], mu: $mu$, sigma: $sigma$, alpha: $alpha$, kappa: $kappa$)
#let setting(name, value) = box(if name == "model" [model #value] else [
  #parameter-names.at(name) = #plain(value)
])
#let cell-name(cell) = (
  parameter-names.keys().filter(name => name in cell).map(name => setting(name, cell.at(name))).join(", ")
)

// One row for each order, with the limit law's, the corrected and the simulated point at each level.
#let critical-values = result-rows("critical_values.csv")
#let critical-table(names, caption: none) = {
  let rows = ()
  for name in names {
    let own = critical-values.filter(row => row.family == name)
    if names.len() > 1 { rows.push(if name in _symbols [#symbol-of(name), #raw(name)] else { raw(name) }) }
    for order in own.map(row => row.order).dedup() {
      let points = own.filter(row => row.order == order)
      // A common power of ten lets the digits be compared down a row.
      let exponent = calc.floor(calc.log(calc.max(..points.map(row => float(row.limit)))))
      let scaled(value, digits) = fixed(float(value) / calc.pow(10.0, exponent), digits)
      for (index, row) in points.enumerate() {
        rows.push((
          if index == 0 { order },
          if index == 0 { if exponent == 0 { $1$ } else { $10^#exponent$ } },
          plain(row.level),
          scaled(row.limit, 5),
          ..(row.corrected, row.simulated, row.standard_error).map(value => scaled(value, 3)),
        ))
      }
    }
  }
  data-table(
    ([Order], [Unit], [Level], [Limit law], [Corrected], [Simulated], [Standard error]),
    rows,
    align: "ccrrrrr",
    caption: caption,
    script: "workflow/scripts/tabulate_study.py",
    long: names.len() > 1,
  )
}
