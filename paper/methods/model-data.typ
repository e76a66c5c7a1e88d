// tests/workflow/analysis/test_model_examples.py holds the library to what the text says.

#import "../helpers.typ": *
#import "data-sets.typ": in-table, pvalue

= Real data against models <sec:model-data>

#let found = result("model_examples.json")
#let (visits, senators, air_conditioning: failures, food, el_nino: el-nino) = found
#let fit(data, name) = data.fits.find(fit => fit.name == name)
#let gap(fit) = [#fixed(fit.distance.low, 2) to #fixed(fit.distance.high, 2)]
#let shown(fit) = in-table(fit.pvalue, true)

@tab:models applies the test of @sec:auto to fitted models. Candidate families are ranked by AIC, with `compare_fits`. Each $p$-value is for its own family
alone, and the winner's ignores that it was selected.

#lead[Visits to a doctor] These #count(visits.n) counts are from the RAND Health Insurance Experiment, as statsmodels carries them from #cite(<cameron2005>, form: "prose"). Their mean is
#fixed(visits.mean, 1) and their variance #fixed(visits.variance, 1). All the families are rejected, as almost any would be at this size, so the distance says more
than the $p$-value: #gap(fit(visits, "poisson")) for the Poisson distribution, and #gap(fit(visits, "nbinom")) for the negative binomial. The findings are overdispersion and too many zeros
for the first, and too few zeros for the second.

#lead[Senators] The lifelines package has the time in office of #count(senators.n) Canadian senators, of whom #senators.censored were still serving, and so are censored.
The Weibull distribution is well ahead by AIC, and yet is rejected. A ranking alone would not have shown that.

#lead[Air conditioning] On the failure times of @sec:line-data, AIC cannot tell the exponential, Weibull and gamma distributions apart. This test takes the times as rounded to whole
hours. It falls just short of rejecting the exponential distribution ($p$ = #shown(fit(failures, "expon"))), which the three orders combined did reject (#pvalue("air_conditioning", (1, 2, 3))). No test is the best on all data, and one must be chosen
before looking.

#lead[Spending on food] Engel's #food.n households, which statsmodels has from #cite(<koenker1982>, form: "prose"), give food against income. Normal errors about a straight line are
rejected, with heavy tails as the finding. The scatter grows with income, and pooled residuals show that as tails. Logarithms of both lessen the
misfit, and a gamma regression on log income is not rejected.

#lead[El Niño] NOAA's sea surface temperatures off Peru, from statsmodels, cover #el-nino.n months from 1950. We subtract each calendar month's mean, and
allow for the dependence as in @sec:series. The effective sample size is #fixed(fit(el-nino, "normality").effective_n, 0). Normality is still rejected, with a skew to the right.
Taken as independent, the months before 1980 and those since differ beyond any doubt ($p$ #in-table(fit(el-nino, "periods").if_independent, false)). As series they only just
do ($p$ = #shown(fit(el-nino, "periods"))), and no feature can be named.

#let names = (
  poisson: "Poisson",
  geom: "geometric",
  nbinom: "negative binomial",
  expon: "exponential",
  weibull_min: "Weibull",
  lognorm: "lognormal",
  linear: "normal, straight line",
  logarithms: "normal, both in logarithms",
  gamma_glm: "gamma, log link",
)
#data-table(
  ([Distribution], [ΔAIC], [$p$-value], [By], [Distance], [95% interval]),
  (
    ([Visits to a doctor], visits),
    ([Senators' time in office, censored], senators),
    ([Air conditioning], failures),
    ([Spending on food, given income], food),
  )
    .map(((title, data)) => (
      title,
      ..data.fits.map(fit => (
        names.at(fit.name, default: fit.name),
        if "delta_aic" not in fit [–] else if fit.delta_aic < 100 { fixed(fit.delta_aic, 1) } else { count(calc.round(fit.delta_aic)) },
        shown(fit),
        (limit: [asymptotic]).at(fit.method, default: fit.method),
        fixed(fit.distance.value, 3),
        gap(fit),
      )),
    ))
    .sum(),
  align: "lrrlrr",
  caption: [Fitted models, tested by `order="auto"`. The distributions of times have their origin fixed at 0.],
  script: "workflow/scripts/run_model_examples.py",
) <tab:models>
