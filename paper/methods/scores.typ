// The power comparison's results, and the tables and sentences that follow from them. Powers are in percent.

#import "../helpers.typ": *

#let contest = result("contest.json")
#let contest-script = "workflow/scripts/run_contest.py"

#let points(share) = fixed(100 * share, 1)
#let signed(share) = if calc.round(1000 * share) > 0 { "+" } + points(share)
#let with-error(share, error) = box[#signed(share) ± #points(error)]
#let named(words) = words.replace("given law", "fully specified").replace("n = ", "N = ").replace(regex("([a-z])-([A-Z])"), m => m.captures.join("–"))
#let is-clear(difference, error) = calc.abs(difference) > 2 * error

#let suites-table(suites, caption: none) = data-table(
  (
    ([], span(3)[Mean power], span(3)[Cases lost]),
    ([Suite], [Ours], [Best competitor], [Our lead], [Number], [The worst], [By]),
  ),
  suites
    .pairs()
    .map(((name, suite)) => {
      let worst = suite.lost.at(0, default: none)
      (
        named(name),
        points(suite.means.gengof.power),
        named(suite.rival),
        with-error(suite.lead, suite.standard_error),
        [#suite.lost.len() of #suite.cases],
        ..if worst == none { ([–], [–]) } else { (worst.case, points(worst.gap)) },
      )
    }),
  align: "lrlrrlr",
  caption: caption,
  script: contest-script,
)

#let _some(items) = if items == () [none] else { str(items.len()) }

// In which suites our mean power is above every competitor's, and how many cases some competitor wins.
#let standing(suites) = {
  let all = suites.pairs()
  let trailing = all.filter(((_, suite)) => suite.lead <= 0)
  let clear = all.filter(((_, suite)) => suite.lead > 0 and is-clear(suite.lead, suite.standard_error))
  let lost = suites.values().map(suite => suite.lost).flatten()
  [Our mean power is the highest in #(all.len() - trailing.len()) of the #all.len() suites]
  if trailing.len() < all.len() [, and in #_some(clear) by more than two standard errors]
  [. ]
  if trailing != () [
    It is not the highest in #listing(trailing.map(((name, suite)) => [“#named(name)” (#named(suite.rival) leads by #points(-suite.lead))])).
  ]
  [Some competitor beats us in #lost.len() of the #suites.values().map(suite => suite.cases).sum() cases,
    and in #_some(lost.filter(each => is-clear(each.gap, each.standard_error))) by more than two standard errors.]
}
