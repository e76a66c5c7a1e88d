#import "../helpers.typ": *

= What differs, and by how much <sec:findings>

#lead[Findings] The components of @eq:components mislead as a diagnosis, since a shift inflates all of them. After a rejection we
therefore measure location, spread, skew and tails on the data themselves, so that a shift does not move the last three, nor a change of scale the last
two. Each is measured by moments, by the L-moments of #cite(<hosking1990>, form: "prose"), and by trimmed L-moments. A feature is named if one measure is about
three standard errors from the null's and the others bear it out, unless a fit has absorbed it. Modes
are counted on a kernel density estimate, because on a circle one sharp mode has every harmonic. Fitted counts are judged by their variance and their zeros, and
censored data by their shares below a few places.

#lead[Distance] A large sample rejects any model, so each result also gives the largest gap between the true distribution
function and the null's, with a 95% confidence interval. The gap differs from its estimate by no more than the empirical function does from the true one, however
the null was fitted, and the inequality of #cite(<dvoretzky1956>, form: "prose") bounds that. On a circle we take the largest gap over an arc, and Kuiper's distribution. Data
that are censored on one side get the band of #cite(<hall1980>, form: "prose"), over the range that they reach.

#lead[Bands] A band in a result's figure has the shape of the curve's own error. It is widened until it holds the whole curve in 95% of resamples from the
null, with any fit allowed for.
