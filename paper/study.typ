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

#let has-original-panels = (
  grids.normal_by_mu.sigma == (0.8, 0.9, 1, 1.1, 1.2)
    and grids.normal_by_sigma.mu == (0, 0.1, 0.2, 0.3)
    and (grids.skew_normal.mu, grids.skew_normal.sigma) == ((0, 0.1, 0.2), (0.8, 1, 1.2))
    and grids.von_mises.models.map(model => (model.name, model.degrees, model.weights))
      == (
        ("I", (0,), (1,)),
        ("II", (0, 180), (1, 1)),
        ("III", (0, 120, 240), (1, 1, 1)),
        ("I+II", (0, 180), (2, 1)),
        ("I+III", (0, 120, 240), (2, 1, 1)),
        ("I'+II", (0, 60, 180), (1, 2, 1)),
      )
)

// How this run falls short of that design, or differs from it.
#let departures = {
  let found = ()
  if config.sample_size != original.sample_size { found.push[the sample size] }
  if config.level != original.level { found.push[the level] }
  if not has-original-panels { found.push[the alternatives] }
  let own = studied.filter(family => family.name in original.replications)
  if own.len() < original.replications.len() { found.push[the families] }
  if own.any(family => family.orders != original.orders) { found.push[the orders] }
  if own.any(family => family.replications != original.replications.at(family.name)) {
    found.push[the number of replications]
  }
  found
}

#let power-rows = result-rows("power.csv")
#let judged = result("claims.json")
#let claims = judged.claims.filter(claim => claim.kind == "claim")

// As in "16 are confirmed and 4 are true in part".
#let verdict-counts = listing(
  ("confirmed", "true in part", "refuted", "undecided", "not tested")
    .map(verdict => (verdict, claims.filter(claim => claim.as_read == verdict).len()))
    .filter(((_, number)) => number > 0)
    .map(((verdict, number)) => [#number #if number == 1 [is] else [are] #verdict]),
)
#let sensitive = claims.filter(claim => claim.turns_on != ())
#let sensitivity = if sensitive != () {
  let confirmed = sensitive.filter(claim => claim.as_read == "confirmed").len()
  [Other thresholds for its words would change #confirmed of the confirmed verdicts, and #(sensitive.len() - confirmed) of the others.]
}

// An alternative, from the parameters that apply to it.
#let parameter-names = (order: $m$, model: [model], mu: $mu$, sigma: $sigma$, alpha: $alpha$, kappa: $kappa$)
#let setting(name, value) = box(if name == "model" [model #value] else [
  #parameter-names.at(name) = #plain(value)
])
#let cell-name(cell) = (
  parameter-names.keys().filter(name => name in cell).map(name => setting(name, cell.at(name))).join(", ")
)

#let critical-values = result-rows("critical_values.csv")

// One row for each family and order, with three levels across; further levels follow below.
#let critical-table(names, caption: none) = {
  let own = critical-values.filter(row => row.family in names)
  let groups = own.map(row => row.level).dedup().chunks(3)
  let width = groups.first().len()
  let blank(levels) = ([],) * 3 * (width - levels.len())
  let titles(levels) = ([], [], ..levels.map(level => span(3)[Level #plain(level)]), ..blank(levels))
  let line(levels, (name, order)) = {
    let points = own.filter(row => (row.family, row.order) == (name, order) and row.level in levels)
    let exponent = calc.floor(calc.log(calc.min(..points.map(row => float(row.limit)))))
    let scaled(value) = float(value) / calc.pow(10.0, exponent)
    let cells(row) = (
      fixed(scaled(row.limit), 4),
      fixed(scaled(row.corrected), 3),
      [#fixed(scaled(row.simulated), 3)\(#fixed(1000 * scaled(row.standard_error), 0))],
    )
    (
      if name in _symbols { roomy(symbol-of(name, order: order)) } else { $m = #order$ },
      if exponent == 0 { $1$ } else { $10^#exponent$ },
      ..points.map(cells).sum(),
      ..blank(levels),
    )
  }
  let lines(levels) = own.map(row => (row.family, row.order)).dedup().map(line.with(levels))
  let rows = groups.map(levels => (titles(levels), ..lines(levels))).sum()
  let columns = ([], [Unit], ..([limit], [corr.], [simulated]) * width)
  data-table(
    if groups.len() == 1 { (rows.first(), columns) } else { columns },
    if groups.len() == 1 { rows.slice(1) } else { rows },
    align: "lc" + "rrl" * width,
    caption: [#caption In brackets is the standard error, in units of the last digit.],
    script: "workflow/scripts/tabulate_study.py",
    long: own.len() > 75,
  )
}
