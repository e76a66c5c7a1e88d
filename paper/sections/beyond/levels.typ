#import "../../helpers.typ": *
#import "../../study.typ": symbol-of

#let measured = result("levels/specified.json")
#let fitted = result("levels/fitted-line.json").fitted + result("levels/fitted-circle.json").fitted
#let script = "workflow/scripts/measure_levels.py"
#let level = measured.level

#let rates(rows) = rows.map(row => row.orders.values().map(rate => rate.level)).flatten()
#let extent(values, digits) = [#fixed(calc.min(..values), digits) to #fixed(calc.max(..values), digits)]
#let error(samples, level: level) = calc.sqrt(level * (1 - level) / samples)

// How the rates stand to the level, given that they are measured with error.
#let summary(rows) = {
  let excess(row) = rates((row,)).map(rate => (calc.abs(rate - level) - measured.tolerance) / error(row.samples))
  let outside = rows.map(excess).flatten().filter(errors => errors > 1e-9)
  let clearly = outside.filter(errors => errors > 2).len()
  [The #rates(rows).len() rates run from #extent(rates(rows), 3). ]
  if outside == () [All are within the aim.] else [
    Of these, #outside.len() #if outside.len() == 1 [lies] else [lie] outside the aim,
    #if clearly == 0 [but none] else [and #clearly] by more than two standard errors.
  ]
}

#let level-table(rows, first, caption: none, extra: (:), long: false) = {
  let orders = rows.first().orders.keys()
  data-table(
    (first, $N$, [By], [Data sets], ..orders.map(order => $m = #order$), [Error], ..extra.keys()),
    rows
      .enumerate()
      .map(((index, row)) => (
        if index == 0 or rows.at(index - 1).setting != row.setting { row.setting },
        if type(row.n) == array { row.n.map(str).join(" + ") } else { count(row.n) },
        row.methods.join(", "),
        count(row.samples),
        ..rates((row,)).map(rate => fixed(rate, 3)),
        fixed(error(row.samples), 3),
        ..extra.values().map(value => value(row)),
      )),
    align: "lrlr" + "r" * (orders.len() + 1 + extra.len()),
    caption: [#caption The error is the standard error of a rate whose true value is #plain(level).],
    script: script,
    long: long,
  )
}

Our aim is a true level within #plain(measured.tolerance) of the nominal #plain(level). A measured
rate has an error of its own, so some may stray beyond that by chance.

== Small samples <sec:small-samples>

Write $exp(s T_N)$ as a Gaussian average of exponentials that are linear in the components, and
expand in cumulants. That gives $E exp(s T_N) = M(s) (1 + a(s) \/ N + O(N^(-2)))$. With
$v_k = 2 s lambda_k \/ (1 - 2 s lambda_k)$, $G(x, y) = sum_k v_k f_k (x) f_k (y)$ and $d(x) = G(x, x)$,
$
  a(s) = 1 / 8 (integral d^2 - (sum_k v_k)^2 - 2 sum_k v_k^2)
  + 1 / 8 integral.double d(x) G(x, y) d(y) + 1 / 12 integral.double G^3 .
$
We invert this term along with $M$, and call the result the _corrected_ law. Far in the tail, where
the term is no longer small, the law is continued so that it stays positive and monotone.

#let small = measured.small_samples
#let ratios(row, law) = row.at(law).zip(small.tails).map(((rate, tail)) => rate.level / tail)
#let all-ratios(law) = small.rows.map(row => ratios(row, law)).flatten()

@tab:small compares both laws with simulation at $N = #small.n$. The true tail probability is
#extent(all-ratios("limit"), 2) times the nominal one by the limit law, and
#extent(all-ratios("corrected"), 2) times by the corrected law.

#data-table(
  (
    ([], span(small.tails.len())[Limit law], span(small.tails.len())[Corrected law]),
    ([Nominal tail], ..small.tails.map(plain) * 2),
  ),
  small.rows.map(row => (
    roomy(symbol-of(row.family, order: row.order)),
    ..(ratios(row, "limit") + ratios(row, "corrected")).map(ratio => fixed(ratio, 2)),
  ))
    + (([Standard error], ..small.tails.map(p => fixed(error(small.samples, level: p) / p, 3)) * 2),),
  align: "l" + "r" * 2 * small.tails.len(),
  caption: [
    The true probability beyond each law's critical value, over the nominal one, from
    #count(small.samples) samples of size #small.n. A perfect law would give 1 throughout.
  ],
  script: script,
) <tab:small>

== Fitted parameters <sec:fitted>

Fitting a law by maximum likelihood pulls it towards the data, so the statistic shrinks. Let
$Lambda$ hold the eigenvalues, $C$ the inner products of the $f_k$ with the scores, and $J$ the Fisher
information. The limit law keeps the form @eq:limit, with the eigenvalues of
$Lambda^(1\/2) (I - C J^(-1) C^top) Lambda^(1\/2)$. For small samples the library simulates from the fitted law
instead, and fits each resample anew. For the von Mises law it draws the resamples given their
resultant, which is sufficient, so that the test is exact whatever $kappa$ is.

@tab:fitted gives the levels. #summary(fitted)

#level-table(
  fitted,
  [Fitted law],
  caption: [
    How often a true fitted law is rejected at level #plain(level). The laws on the positive
    half-line have their origin fixed at 0.
  ],
) <tab:fitted>

#note[
  The gamma and von Mises laws have a null distribution that depends on the fitted shape, so each
  data set needs its own, and we save time in two ways. A simulated one has #measured.resamples
  resamples, far fewer than a user gets, but a number with which an exact test keeps its level. For the limit law, whose critical value hardly varies with the
  shape, data sets are ranked by their statistic and tested outwards from the nominal critical rank,
  until a long run of them agrees on each side; the rest are counted with their side.
]

== Two or more samples <sec:several-samples>

#let variants = measured.two_sample_variants
#let of(variant) = variants.rows.filter(row => row.variant == variant)
#let higher = of("published").filter(row => row.order > 1)

The published statistic @eq:two-sample scores a rank $R$ as $R \/ N$, which is half a step off centre.
From order 2 on, it therefore changes when the data change sign, though the hypothesis does not. For
samples of #variants.n.map(str).join(" + ") the median change is
#listing(higher.map(row => [#percent(row.change) at order #row.order])). Scoring $(R - 1\/2) \/ N$ removes
this, and leaves order 1 as it is. We call that variant _symmetric_, and make it the default. At these
sizes the limit law rejects a true hypothesis at the rates
#listing(of("published").map(row => fixed(row.level, 3))) with the published statistic of orders
#listing(of("published").map(row => str(row.order))), and
#listing(of("symmetric").map(row => fixed(row.level, 3))) with the symmetric one (standard error
#fixed(error(variants.samples), 3)).

For $k$ samples we sum, over the samples, each one's size times its squared distance from the pooled
process. Each term of the limit law then has $k - 1$ degrees of freedom. Small or tied samples are
tested by permutation, with all the arrangements where they are few. @tab:several gives the levels.
#summary(measured.several_samples) An exact test on few arrangements cannot reach the level exactly,
and stays below it.

#level-table(
  measured.several_samples,
  [Data],
  caption: [
    How often samples from one law are found to differ at level #plain(level). Each tied data set has
    #measured.resamples permutations of its own.
  ],
) <tab:several>

== Ties and discrete laws <sec:ties>

A discrete or rounded value stands for a whole cell of $[0, 1]$. We spread the points of each cell
evenly over it, which needs no random numbers, and take the null distribution of that statistic: by
simulation, or for large samples from the limit law of the counts in the cells. @tab:ties gives the
levels. #summary(measured.ties) The usual test, which takes the same data as continuous, rejects at
rates of #extent(measured.ties.map(row => row.naive.level), 2).

#level-table(
  measured.ties,
  [True law],
  extra: ("Usual": row => fixed(row.naive.level, 3)),
  caption: [
    How often a true discrete or rounded law is rejected at level #plain(level). The last column is
    for order 1 with the ties ignored.
  ],
) <tab:ties>
