#import "../helpers.typ": *
#import "../study.typ": *

= The original's claims on power <sec:claims>

#let cells-with(claim, outcome) = claim.cells.filter(cell => cell.outcome == outcome).len()
#let bounds = judged.bounds

The original sums up its figures in words. We put each such remark as a claim about certain cells of
the study, a cell being one alternative, in the reading that we find the most natural (@tab:claims).

#lead[Cells] To rank two tests that both see next to nothing is beside the point. So we compare two powers
only if one of them is at least #plain(config.level * (1 + bounds.margin.value)), and set a cell aside as _low_ if that leaves
nothing to compare. A cell is _for_ or _against_ a claim if its powers differ by enough standard errors,
and is then _called_; otherwise it is _open_. The errors include those of the simulated critical
values, and are combined as if independent, which is conservative where shared draws make two powers rise
and fall together. The number of standard errors is Bonferroni's, so that chance calls any cell of a claim
wrongly with a probability of #plain(judged.error_rate) at most.

#lead[Verdicts] A claim is _confirmed_ if no cell is against it, or, where it is made only for a share of the cells,
if that share of the called cells is for it. Otherwise it is _true in part_ if some cell is for it,
and _refuted_ if none is. With more than half of its cells open and no counterexample, it is
_undecided_.

#lead[Our thresholds] Where the original says “close to”, “large” or “almost”, the number is ours, and so is the margin
over the level. We therefore judge each claim again with each such number halved, and raised by half. The
range of $kappa$ is ours too, so we also cut it at #listing(bounds.kappa.others.map(plain), last: "and at"). If any of
this changes the verdict, we mark the verdict with a dagger, and hold nothing against the original.
#companion("supplement")[The supplement] lists the thresholds and the deciding cells.

#let alternatives = (normal: [normal distributions], skew: [skew-normal distributions], mixture: [von Mises mixtures])
#let line(claim) = (
  claim.name,
  claim.text,
  greek(claim.reading),
  ..("for", "against", "open").map(outcome => cells-with(claim, outcome)),
  claim.near_level,
  (if claim.as_read == "confirmed" { claim.as_read } else { strong(claim.as_read) }) + if claim.turns_on != () [†],
)
#data-table(
  ([], [Claim], [Our reading], [For], [Against], [Open], [Low], [Verdict]),
  claims
    .map(claim => (claim.family, claim.study, claim.place))
    .dedup()
    .map(((family, study, place)) => (
      [#symbol-of(family) against #alternatives.at(study): #place],
      ..claims.filter(claim => claim.place == place).map(line),
    ))
    .sum(),
  align: "lllrrrrl",
  columns: (auto, 1.35fr, 1fr, auto, auto, auto, auto, 1.9cm),
  caption: [The original's claims, in our words and under their places in it, with the number of cells of each kind. A dagger marks a verdict that another threshold would change.],
  script: "workflow/scripts/judge_claims.py",
  long: true,
) <tab:claims>

#let exceptions(claim) = {
  let against = claim.cells.filter(cell => cell.outcome == "against")
  let worst = against.sorted(key: cell => calc.abs(cell.powers.first() - cell.powers.last())).last()
  let (first, second) = worst.labels.zip(worst.powers).map(((name, power)) => [#fixed(power, 3) (#name)])
  let called = against.len() + cells-with(claim, "for")
  let where = if claim.share < 1 [ (#percent(against.len() / called, digits: 1))] else if claim.study == "mixture" [,
    from #setting("kappa", calc.min(..against.map(cell => cell.cell.kappa))) on]
  [
    As we read it, it fails in #against.len() of #plural(called, "called cell")#where. The gap is widest at
    #cell-name(worst.cell), where the power is #first against #second.
  ]
}

// The value of each bound that is nearest to ours, among those that change the verdict.
#let turning(claim) = for name in claim.turns_on.map(each => each.bound).dedup() {
  let (meaning, value) = bounds.at(name)
  let other = claim.turns_on.filter(each => each.bound == name).last()
  [It is #other.verdict if we take #greek(meaning) to be #plain(other.value)#if value != none [, not #plain(value)]. ]
}

// Why a claim can fail. These rest on the original's design, and are shown only where this run has it.
#let explanations = (
  A4: [The choice between orders 1 and 2 turns on the error in the mean relative to that in the spread.],
  A6: [
    A pure shift moves the third component and, to first order, not the second. So near $sigma = 1$
    order 3 is a little ahead of order 2, while both have little power.
  ],
  W4: [The two opposite modes partly cancel in the first harmonic, but add up in the second, which leads once they are sharp.],
  W5: [The three modes add up in the third harmonic, which leads once they are sharp.],
)

#let unsettled = claims.filter(claim => claim.verdict in ("true in part", "refuted", "turns on a threshold"))
Of the #claims.len() claims, as we read them, #verdict-counts. #sensitivity #if unsettled != () [Here are the details.]

#for claim in unsettled {
  list.item[
    *#claim.name.* _#(claim.text)_
    #if claim.as_read == "confirmed" [As we read it, it is confirmed#if cells-with(claim, "against") == 0 [, and no cell is against it].] else { exceptions(claim) }
    #turning(claim)
    #if departures == () { explanations.at(claim.name, default: none) }
  ]
}

#let outcome(name) = judged.claims.find(claim => claim.name == name).verdict
Three more statements are no claims on power, and are not counted. Before its simulations, the original
_expects_ order 1 to have power against a shift of the mean (A1; #outcome("A1") here). The other two are _identities_,
which test only our simulation: that every mixture is uniform at $kappa = 0$ (W7; #outcome("W7")), and that the
power stays the same when $alpha$ and $mu$ both change sign (A7; #outcome("A7")). We can simulate A7 only where our grid
has both cells#if grids.skew_normal.mu.all(mu => mu >= 0) [, which is at $mu = 0$]. For every $mu$ it follows from the
original's Lemma 2.2 and the mirror symmetry of the skew-normal distribution, both of which pass our checks.
