#import "../helpers.typ": *
#import "../study.typ": cell-name, claims, parameter-names

= The cells that decide each claim <sec:cells>

#let margin(cell) = cell.powers.first() - cell.powers.last()
#let shown(claim, kind, cell) = (
  claim.name,
  kind,
  cell-name(cell.cell),
  ..cell.labels.zip(cell.powers).map(((label, power)) => (label, fixed(power, 3))).flatten(),
)
#let deciding(claim) = {
  let side(outcome) = claim.cells.filter(cell => cell.outcome == outcome).sorted(key: c => calc.abs(margin(c)))
  if side("for") != () { (shown(claim, [for], side("for").last()),) }
  if side("against") != () { (shown(claim, [against], side("against").last()),) }
}
#let region(run) = {
  let ends = (run.from, run.to).dedup().map(plain).join(" to ")
  [#cell-name(run.at), #box[#parameter-names.at(run.axis) = #ends]]
}
#let opposed = claims.filter(claim => claim.against != ())

@tab:deciding gives, for each claim of @sec:claims, the cell for it and the cell against it in which
the two powers are furthest apart. #if opposed != () [@tab:against lists every cell that is against a claim.]
`results/claims.json` holds what every cell says.

#data-table(
  ([Claim], [Side], [Cell], span(2)[Power of], span(2)[Compared with]),
  claims.map(deciding).sum(default: none) + (),
  align: "llllrlr",
  caption: [The widest difference on either side of each claim.],
  script: "workflow/scripts/judge_claims.py",
  long: true,
) <tab:deciding>

#if opposed != () [
  #data-table(
    ([Claim], [Cells against it]),
    opposed.map(claim => (claim.name, claim.against.map(run => box(region(run))).join([; ]))),
    columns: (auto, 1fr),
    caption: [The cells against each claim. A range means all the claim's cells between its ends.],
    script: "workflow/scripts/judge_claims.py",
    long: true,
  ) <tab:against>
]
