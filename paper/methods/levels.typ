// The audit's stored rates, and how the sections sum them up.

#import "../helpers.typ": *

#let audit = csv("/data/expected/audit.csv", row-type: dictionary).map(row => (
  ..row,
  rate: float(row.rate),
  nominal: float(row.nominal),
  samples: int(row.samples),
))
#let script = "workflow/scripts/run_audit.py"
#let level = 0.05

// The rows of a topic whose study and claim match these patterns in full.
#let rates(topic, study: ".*", claim: ".*") = {
  let (study, claim) = (study, claim).map(pattern => regex("^(?:" + pattern + ")$"))
  audit.filter(row => row.topic == topic and row.study.contains(study) and row.claim.contains(claim))
}
#let samples(rows) = rows.map(row => row.samples).sum()
#let pooled(rows) = rows.map(row => row.rate * row.samples).sum() / samples(rows)
#let error(samples, level: level) = calc.sqrt(level * (1 - level) / samples)
#let measured(rows) = box[#fixed(pooled(rows), 3) ± #fixed(error(samples(rows), level: pooled(rows)), 3)]
#let extent(values, digits) = [#fixed(calc.min(..values), digits) to #fixed(calc.max(..values), digits)]
#let ratios(rows) = rows.map(row => row.rate / row.nominal)
