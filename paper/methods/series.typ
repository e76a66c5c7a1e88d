#import "../helpers.typ": *

= Stationary series <sec:series>

If the observations are a stationary series, the statistic is the same sum over the $hat(xi)_k$, and only their covariance changes. Each $hat(xi)$ is
a scaled sum of the rows $r_i = c_i - C J^(-1) s_i$, whose covariance is @eq:intervals. For a series we need their long-run covariance, which adds the
covariances at every lag.

We estimate it along the twelve leading principal axes of the statistic, with each $u_i$ replaced by its mid-rank. Ranks have the null's marginal
distribution whether or not the null holds, so a misfit is not taken for dependence. The estimator is the mean square of the rows' cosine coefficients at low
frequencies @muller2015, up to 0.7 of the frequency below which half their variance lies. That assumes a flat spectrum, and persistent volatility puts
a narrow peak at frequency zero. So we average over a flat spectrum and over peaks of several widths and heights, weighted by Whittle's likelihood and
a prior that we tuned by simulation. The posterior gives each variance its degrees of freedom.

The weighted sum of chi-squares is then divided by an independent chi-square, for the error of the estimate, with degrees of freedom by Satterthwaite's rule.
For one component and a flat spectrum this is Student's test. Each of several groups has a long-run covariance of its own. Zhang's statistic has no
asymptotic distribution, so the test of @sec:auto does without it here.
