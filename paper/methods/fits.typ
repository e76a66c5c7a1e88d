#import "../helpers.typ": *

= Fitted parameters <sec:fitted>

Fitting a distribution by maximum likelihood pulls it towards the data, so the statistic shrinks. The theory
is that of #cite(<durbin1973>, form: "prose"), and #cite(<stephens1976>, form: "prose") worked out the asymptotic distributions of the classical
statistics. We apply it at every order. Let
$Lambda$ hold the eigenvalues, $C$ the inner products of the $f_k$ with the scores, and $J$ the Fisher
information. The asymptotic distribution is still a weighted sum of squared normal variables, with the eigenvalues of
$Lambda^(1\/2) (I - C J^(-1) C^top) Lambda^(1\/2)$. For small samples the library simulates from the fitted distribution
instead, and fits each resample anew, which is the parametric bootstrap @stute1993. For a von Mises distribution with both parameters fitted it draws the resamples given their
resultant, which is sufficient, so that the test is exact whatever $kappa$ is @engen1997.

Two kinds of fit are not regular. Where an end of the support is fitted, the likelihood may put it on the data and grow without bound. We then count the extreme
value as censored, known only to lie at or beyond itself, which keeps the end off the data much as the product of spacings of
#cite(<cheng1983>, form: "prose") does. And a shape may run to a limit of its family, as the gamma distribution's does towards the normal on symmetric data.
It then takes less from the statistic, so the bootstrap seeks resamples whose fits have the same shapes at a limit. Fits without a formula
use Newton's method on all resamples at once, with location and scale replaced by the places of two data values within the distribution, so that the data
never leave the support. Under truncation each term of the likelihood is divided by the probability of the window. A fit that cannot be trusted is refused, with its cause.
