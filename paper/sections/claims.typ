#import "../helpers.typ": *
#import "../study.typ": cell-name, claims, departures, symbol-of, with-verdict

= The original's claims on power <sec:claims>

#let rules = result("claims.json")
#let tally(claim, outcome) = claim.cells.filter(cell => cell.outcome == outcome).len()

The original sums up its figures in words. We put each such remark as a claim about certain cells of
the study, a cell being one alternative. Where it says “close to”, “large” or “many”, the bound is
ours, and @tab:claims states it.

A cell is _for_ or _against_ a claim if the powers that it compares differ by enough standard errors,
and is then _called_; otherwise it is _open_. The errors include those of the simulated critical
values, and are combined as if independent, which is cautious where shared draws make two powers rise
and fall together. The threshold is
Bonferroni's, so that chance calls any cell of a claim wrongly with a probability of
#plain(rules.error_rate) at most. Two powers count as equal if they cannot be told apart and are shown
to be within #plain(rules.equal_within) of each other. Open cells are mostly those in which all powers are
near the level, or near 1.

A claim is _confirmed_ if no cell is against it, or, where it is made only for a share of the cells,
if that share of the called cells is for it. Otherwise it is _true in part_ if some cell is for it,
and _refuted_ if none is. With more than half of its cells open and no counterexample, it is
_undecided_. @sec:cells names the deciding cells.

#let alternatives = (normal: [normal laws], skew: [skew-normal laws], mixture: [von Mises mixtures])
#data-table(
  ([], [Claim], [Our reading], [For], [Against], [Open], [Verdict]),
  claims
    .map(claim => (claim.family, claim.study))
    .dedup()
    .map(((family, study)) => (
      [#symbol-of(family) against #alternatives.at(study)],
      ..claims
        .filter(claim => (claim.family, claim.study) == (family, study))
        .map(claim => (
          claim.name,
          claim.text,
          claim.reading,
          ..("for", "against", "open").map(outcome => tally(claim, outcome)),
          if claim.verdict == "confirmed" { claim.verdict } else { strong(claim.verdict.replace(" ", "\u{a0}")) },
        )),
    ))
    .sum(),
  align: "lllrrrl",
  columns: (auto, 1.6fr, 1fr, auto, auto, auto, auto),
  caption: [The claims of the original's Sections 2.5, 3.4 and 4.4, in our words, with the number of
    cells on each side.],
  script: "workflow/scripts/judge_claims.py",
  long: true,
) <tab:claims>

Of the #claims.len() claims, #with-verdict("confirmed").len() are confirmed.
#let failing = with-verdict("true in part") + with-verdict("refuted")
#if failing != () [The following do not hold throughout.]

#for claim in failing {
  let against = claim.cells.filter(cell => cell.outcome == "against")
  let worst = against.sorted(key: cell => calc.abs(cell.powers.first() - cell.powers.last())).last()
  let (first, second) = worst.labels.zip(worst.powers).map(((name, power)) => [#fixed(power, 3) (#name)])
  let orders = against.map(cell => cell.cell.at("order", default: none)).dedup()
  let where = if orders.len() == 1 and orders != (none,) [, all at order #orders.first()]
  let called = against.len() + tally(claim, "for")
  if claim.share < 1 {
    where += [ (#percent(against.len() / called, digits: 1), where we allow #percent(1 - claim.share))]
  }
  list.item[
    *#claim.name.* _#(claim.text)_ It fails in #against.len() of #plural(called, "called cell")#where. The gap is
    widest at #cell-name(worst.cell), where the power is #first against #second.
  ]
}

// Why a claim can fail. These rest on the original's design, and are shown only where it did.
#let explanations = (
  A4: [
    The original joins A4 and A5 by “or”, as if either condition were enough. In fact the contest
    between orders 1 and 2 turns on the error in the mean relative to that in the spread.
  ],
  A6: [
    For A6 the original argues from the means of the components under small departures. But a pure
    shift moves the third component and, to first order, not the second, so that near $sigma = 1$ the same
    argument puts order 3 ahead of order 2.
  ],
  W4: [
    In model I+II the two opposite modes partly cancel in the first harmonic, but add up in the
    second. As they sharpen, the second harmonic overtakes the first, and order 2 overtakes order 1.
  ],
)
#if departures == () {
  failing.map(claim => explanations.at(claim.name, default: none)).join()
}
