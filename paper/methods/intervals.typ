#import "../helpers.typ": *

= Observations as intervals <sec:intervals>

The null's distribution function often takes an observation to an interval $[a_i, b_i]$, and not to a point.
So it is with a count, a rounded or censored value, and a value on an atom of a mixed distribution.
#cite(<choulakian1994>, form: "prose") carry the classical statistics over to discrete distributions, and
#cite(<dunn1996>, form: "prose") pick a random point of the interval. We use no random numbers. In place of $f_k (u_i)$ in
@eq:components we put its mean over the interval, $c_(i k)$, which is what we expect of it given what was seen. If
$s_i$ is the observation's score under a maximum-likelihood fit, then in the limit
$
  op("Cov") hat(xi) = op("ave") op("Cov")(c_i) - C J^(-1) C^top, quad quad
  C = op("ave") op("Cov")(c_i, s_i), quad quad J = op("ave") op("Cov")(s_i) ,
$ <eq:intervals>
where ave is the mean over the observations. The asymptotic distribution has the eigenvalues of
$Lambda^(1\/2) (op("Cov") hat(xi)) Lambda^(1\/2)$, and @sec:fitted is the case $a_i = b_i$. Small samples are simulated.

#lead[Discrete and rounded data] Here the observations share their intervals, which we call cells. We spread the points of a cell
evenly over it, so that a cell with one point has it in the middle, and calibrate the statistic so computed.

#lead[Fitted counts] Where the sum is sufficient, as for the Poisson, binomial and geometric distributions, a small sample is
resampled given its sum, which is exact. Other resamples come from the fitted distribution, and are fitted anew, as are
those of zero-inflated families @lambert1992.

#lead[Censored data] We assume that censoring says no more of a value than that it lies in its interval.
The chance that a value is reported as a given interval is estimated by that interval's share of the data, over the probability that
the estimate of #cite(<turnbull1976>, form: "prose") gives it. For lifetimes this is the reversed Kaplan–Meier estimate.
With the null, these chances give each possible report its probability, and so give both @eq:intervals and the resamples.

#lead[Residuals] In a regression each response has its own distribution, and so its own $u_i$ or interval. The moments in
@eq:intervals come from the model, by quadrature, and a resample is a new set of responses, fitted anew. The residuals are pooled,
so the test checks the kind of distribution and can miss a wrong mean function. It would see next to nothing in binary
responses, and refuses them. For a forecast that is given as an ensemble, the interval is that of the observation's rank among the members @hamill2001.
