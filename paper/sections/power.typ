#import "../helpers.typ": *
#import "../checks.typ": report
#import "../study.typ": *

= The power study <sec:power>

#let span-of(values) = if values.len() == 1 { plain(values.first()) } else {
  [#values.len() values from #plain(calc.min(..values)) to #plain(calc.max(..values))]
}
#let own = power-rows.filter(row => studied.any(family => family.name == row.family))

== Design

Samples have size $N = #config.sample_size$, and each test has level #plain(config.level). As in the
original, the critical values are simulated, here from null samples that are independent of all the
others. #if studied != () [
  The number of replications, for the critical values and for each alternative, is
  #listing(studied.map(family => [#count(family.replications) for #symbol-of(family.name)])).
  No power has a binomial standard error above
  #significant(calc.max(..own.map(row => float(row.standard_error))), digits: 2).
] There are three kinds of alternative.

- _Normal_ distributions of mean $mu$ and standard deviation $sigma$, against the standard normal null. Where
  $mu$ is on the horizontal axis it takes #span-of(grids.normal_by_mu.mu), and where $sigma$ is,
  #span-of(grids.normal_by_sigma.sigma).
- _Skew-normal_ distributions @azzalini1985, against the same null. They have a density proportional to
  $phi.alt(z) Phi(alpha z)$, moved and scaled to have mean $mu$ and standard deviation $sigma$. The shape
  $alpha$ takes #span-of(grids.skew_normal.alpha).
- _Mixtures of von Mises distributions_ (@tab:models), against the uniform distribution on the circle. Their parts have
  densities proportional to $exp(kappa cos(x - theta))$, and share a concentration $kappa$, which takes
  #span-of(grids.von_mises.kappa).

*The grids are ours.* The original's captions give the ranges of $mu$ and $sigma$, but no steps. Its
text gives no range for $alpha$ or $kappa$, and our copy has no images to read one from. Three of the original's mixtures have the
number of modes that it gives them only when $kappa$ is large enough:
#listing(("I+II", "I+III", "I'+II").map(model => [model #model.replace("'", "′") from about #plain(report.mode_thresholds.at(model))])).
#if calc.max(..grids.von_mises.kappa) > calc.max(..report.mode_thresholds.values()) [Our grid runs past all three.]

#let share(weight, weights) = {
  let total = weights.sum()
  if weight == total { return $1$ }
  if weights.any(each => type(each) != int) { return significant(weight / total) }
  let common = calc.gcd(weight, total)
  [#calc.quo(weight, common)/#calc.quo(total, common)]
}
#data-table(
  ([Model], [Directions $theta$], [Weights]),
  grids.von_mises.models.map(model => (
    model.name,
    model.degrees.map(angle => plain(angle) + "°").join(", "),
    model.weights.map(weight => share(weight, model.weights)).join(", "),
  )),
  caption: [The mixtures of von Mises distributions, as the study's configuration gives them.],
  script: "paper/sections/power.typ",
) <tab:models>

Every random stream is derived from one seed and from what the stream is for. Alternatives of one
shape share their draws, as do all orders and families. That makes each curve smooth and each
comparison sharper, but it also means that the errors along a curve are not independent.

== Results

#let numbers = (
  "ad": (mu: "2.2", sigma: "2.3", alpha: "2.4"),
  "watson-truncated": (kappa: "3.2"),
  "cvm-truncated": (mu: "4.2", sigma: "4.3", alpha: "4.4"),
)
#let subjects = (
  mu: "against normal alternatives, as the mean moves",
  sigma: "against normal alternatives, as the standard deviation changes",
  alpha: "against skew-normal alternatives",
  kappa: "against mixtures of von Mises distributions",
)
#let drawn = (
  studied
    .sorted(key: family => numbers.at(family.name, default: (last: "9")).values().first())
    .map(f => (if f.circular { ("kappa",) } else { ("mu", "sigma", "alpha") }).map(k => (f.name, k)))
    .sum(default: ())
)
#let figure-label((name, kind)) = label("fig:power-" + name + "-" + kind)

#if drawn == () [This run has none of the built-in families in its power study.] else [
  The curves are in #ref(figure-label(drawn.first()))#if drawn.len() > 1 [ to #ref(figure-label(drawn.last()))],
  with the original's #if has-original-panels [panels and] markers: a blue circle for order 1, a red square for order 2 and a
  green triangle for order 3. A grey line marks the level. @tab:power gives a few of the values, and
  `results/power.csv` has them all. On the circle, order $m$ answers to the $m$-th harmonic, and does not count modes: a
  single sharp mode holds every harmonic, and every order then rejects.

  #let nearest(values, target) = float(values.sorted(key: x => calc.abs(x - target)).first())
  #let (by-mu, by-sigma, skew) = (grids.normal_by_mu, grids.normal_by_sigma, grids.skew_normal)
  #let on-the-line = (
    (mu: calc.max(..by-mu.mu), sigma: nearest(by-mu.sigma, 1)),
    (mu: nearest(by-sigma.mu, 0), sigma: calc.min(..by-sigma.sigma)),
    (mu: nearest(by-sigma.mu, 0), sigma: calc.max(..by-sigma.sigma)),
    (mu: nearest(skew.mu, 0), sigma: nearest(skew.sigma, 1), alpha: calc.max(..skew.alpha)),
  ).dedup()
  #let on-the-circle = grids.von_mises.models.map(model => (
    model: model.name,
    kappa: nearest(grids.von_mises.kappa, if model.name == "III" { 3 } else { 1.5 }),
  ))
  #let is-at(row, cell) = ("mu", "sigma", "alpha", "model", "kappa").all(name => {
    let given = row.at(name)
    if name not in cell or given == "" { return name not in cell and given == "" }
    if name == "model" { given == cell.model } else { calc.abs(float(given) - cell.at(name)) < 1e-9 }
  })
  #let orders = studied.map(family => family.orders).flatten().dedup().sorted()
  #let line(family, cell) = {
    let found = own.filter(row => row.family == family.name and is-at(row, cell))
    let powers = found.map(row => (row.order, float(row.power))).to-dict()
    let shown(order) = if str(order) not in powers [–] else {
      let power = powers.at(str(order))
      if power == calc.max(..powers.values()) { strong(fixed(power, 3)) } else { fixed(power, 3) }
    }
    (cell-name(cell), ..orders.map(shown))
  }
  #data-table(
    ([Alternative], ..orders.map(order => $m = #order$)),
    studied
      .map(family => (
        [#symbol-of(family.name), #raw(family.name)],
        ..(if family.circular { on-the-circle } else { on-the-line }).map(cell => line(family, cell)),
      ))
      .sum(),
    align: "l" + "r" * orders.len(),
    caption: [Power at the far ends of the grids on the line, and at a moderate $kappa$ on the circle. Three even modes need a larger one to show.
      The greatest in each row is bold.],
    script: "workflow/scripts/simulate_power.py",
  ) <tab:power>

  #new-page
  #for (name, kind) in drawn [
    #plot(
      "power-" + name + "-" + kind,
      caption: [
        Power of #symbol-of(name) #subjects.at(kind).
        #if name in numbers [It follows the caption of the original's Figure #numbers.at(name).at(kind), whose image we never saw.]
      ],
      script: "workflow/scripts/draw_power.py",
      alt: "Power curves of each order of " + name + " " + subjects.at(kind) + ".",
      placement: none,
    ) #figure-label((name, kind))
  ]
]
