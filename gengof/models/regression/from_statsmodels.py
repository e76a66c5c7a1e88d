"""Reads a fitted statsmodels result, and refuses whatever it does not understand.

statsmodels 0.14 and 0.15 are supported. It is never imported: models are known by their
classes' names, and a subclass counts as unknown. No flag is trusted alone, since the estimates
must also solve the likelihood equations.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.models.regression.counts import Binomial, NegativeBinomial, Poisson
from gengof.models.regression.fitted import Regression
from gengof.models.regression.model import RegressionModel
from gengof.models.regression.responses import (
    Gamma,
    InverseGaussian,
    NormalResponse,
    Response,
    RowParameters,
)
from gengof.warning import warn

BINARY = (
    "binary responses cannot be tested: a 0 or 1 follows a Bernoulli distribution whatever the "
    "model, so pooled residuals show next to nothing. Add up the rows that share their "
    "covariates into binomial counts, or check the calibration of the probabilities"
)
_BY_HAND = "give the distributions and the scores, as in residual_test(y, laws, scores=...)"
_DEPENDENT = "its observations are dependent, and the test needs independent ones"
_NO_DISTRIBUTION = "it gives the responses no distribution to test"
_REASONS = {
    "GLS": f"{_DEPENDENT}. If they differ only in variance, fit WLS",
    **dict.fromkeys(
        ["GLSAR", "GEE", "NominalGEE", "OrdinalGEE", "MixedLM", "AutoReg", "ARIMA", "SARIMAX"],
        _DEPENDENT,
    ),
    **dict.fromkeys(["RLM", "QuantReg"], f"it maximizes no likelihood, and {_NO_DISTRIBUTION}"),
    "GLMGam": "it is a penalized fit, which does not maximize the likelihood",
    "MNLogit": "its responses are categories, which have no order",
}
_FAMILIES = {
    "Gaussian": NormalResponse(),
    "Gamma": Gamma(),
    "InverseGaussian": InverseGaussian(),
    "Poisson": Poisson(),
    "Binomial": Binomial(),
    "NegativeBinomial": NegativeBinomial(2),
}
# Estimates that miss the maximum by more than this chi-square are not those of the likelihood.
_LARGEST_SHORTFALL = 0.05


class _Log:
    inverse = inverse_deriv = staticmethod(np.exp)


class _Parts(NamedTuple):
    """What differs between the models. `dispersion` is None if it is still to be estimated."""

    response: Response
    link: Any = None
    weights: Any = 1.0
    frequencies: Any = 1.0
    dispersion: float | None = 1.0
    fits_dispersion: bool = False
    # Whether a negative binomial's α was set by the user, who has often estimated it.
    may_be_plugged_in: bool = True
    # Least squares accepts an offset, and ignores it.
    has_offset: bool = True


def _name(thing: Any) -> str:
    """The class's name if statsmodels defines it, and else one that no table here holds."""
    kind = type(thing)
    return kind.__name__ if kind.__module__.startswith("statsmodels.") else f"{kind.__name__} "


def is_from_statsmodels(thing: Any) -> bool:
    return any(kind.__module__.startswith("statsmodels.") for kind in type(thing).__mro__)


def read_result(result: Any, notes: list[str], is_series: bool = False) -> RegressionModel:
    model = getattr(result, "model", None)
    if model is None or not hasattr(result, "params"):
        raise TypeError(f"this {type(result).__name__} is not fitted; pass the result of its fit()")
    name = _name(model)
    if name in ("Logit", "Probit"):
        raise ValueError(BINARY)
    if name not in _READERS:
        reason = _REASONS.get(name, f"its likelihood is not known here. Instead {_BY_HAND}")
        raise ValueError(f"a {name.strip()} model cannot be tested: {reason}")
    _check_estimation(result, is_series, notes)
    parts = _READERS[name](result, model, notes)
    whole = _regression(result, model, parts, notes)
    regression = _at_maximum(whole, parts, notes)
    if (is_own := regression.is_fitted_alone()).any():
        notes.append(
            f"Rows that have a coefficient to themselves are left out, since the fit leaves them "
            f"no residual: {np.count_nonzero(is_own):,} of them."
        )
        regression = _at_maximum(whole.rows(np.flatnonzero(~is_own)), parts, [])
    coefficients = np.asarray(result.params, dtype=float)[: regression.design.shape[1]]
    names = [str(each) for each in model.exog_names[: coefficients.size]]
    label = f"the fitted {parts.response.name} regression ({name})"
    return RegressionModel(regression, label, names, coefficients)


def _check_estimation(result: Any, is_series: bool, notes: list[str]) -> None:
    kind = type(getattr(result, "_results", result)).__name__
    if kind.startswith(("L1", "Regularized")) or getattr(result, "regularized", False):
        raise ValueError(
            "a penalized fit cannot be tested: the test allows for maximum-likelihood estimates "
            "only. Fit the model with fit()"
        )
    if getattr(result, "constraints", None) is not None:
        raise ValueError(
            "a constrained fit cannot be tested as it stands. Write the constraints into the "
            "design and the offset, and fit that model with fit()"
        )
    if getattr(result.model, "endog", None) is None:
        raise ValueError("this result has lost its data to remove_data(); fit the model again")
    reported = getattr(result, "mle_retvals", None) or {}
    if not reported.get("converged", getattr(result, "converged", True)):
        raise ValueError(
            "the fit did not converge, so its estimates are not those of maximum likelihood. Fit "
            "again with a larger maxiter, another method, or covariates on like scales"
        )
    covariance = str(getattr(result, "cov_type", "")).lower()
    if covariance.startswith(("cluster", "hac", "nw")) and not is_series:
        warn(
            f"The fit's cov_type={result.cov_type!r} suggests dependent observations. The test "
            "takes them as independent; if they are not, its p-value may be far too small. For a "
            "series in the order of time, give dependent=True.",
            notes,
        )
    elif covariance.startswith("hc"):
        notes.append(
            f"cov_type={result.cov_type!r} plays no part: the model's own variances are tested."
        )


def _fixed_scale(result: Any) -> float | None:
    """That of cov_type="fixed scale". Only from version 0.15 on is it in `result.scale` too."""
    is_set = str(result.cov_type).replace("_", " ") == "fixed scale"
    return float(result.cov_kwds["scale"]) if is_set else None


def _linear(result: Any, model: Any, notes: list[str]) -> _Parts:
    scale = _fixed_scale(result)
    weights = model.weights
    if _name(model) == "OLS" and np.any(weights != 1):
        weights = 1.0
        notes.append("OLS ignores weights, so the unweighted fit is tested. To use them, fit WLS.")
    return _Parts(
        NormalResponse(),
        weights=weights,
        dispersion=scale,
        fits_dispersion=scale is None,
        has_offset=False,
    )


def _generalized(result: Any, model: Any, notes: list[str]) -> _Parts:
    family = model.family
    if (response := _FAMILIES.get(_name(family))) is None:
        raise ValueError(
            f"a GLM of the family {type(family).__name__} cannot be tested: it is not known "
            f"here. The families are {', '.join(_FAMILIES)}; for another, {_BY_HAND}"
        )
    alpha = float(getattr(family, "alpha", 1.0))
    probe = np.array([0.2, 0.7])
    variances = response.variance(RowParameters(probe, np.ones(2), np.array([alpha])))
    if not np.allclose(family.variance(probe), variances) or (
        response.is_discrete and float(result.scale) != 1
    ):
        raise ValueError(
            f"a quasi-likelihood fit cannot be tested: with a scale or a variance function of its "
            f"own, {_NO_DISTRIBUTION}. Fit without scale=, or for overdispersed counts fit "
            "NegativeBinomial"
        )
    link = None if _name(family.link).lower() == "identity" else family.link
    weights = model.var_weights * model.n_trials
    parts = _Parts(response, link, weights, model.freq_weights, alpha)
    if response.is_discrete:
        return parts
    if (scale := _fixed_scale(result)) is not None:
        return parts._replace(dispersion=scale)
    # The model keeps only its latest fit's setting, so that must agree with this result.
    if isinstance(model.scaletype, float) and model.scaletype == float(result.scale):
        return parts._replace(dispersion=model.scaletype)
    return parts._replace(dispersion=None, fits_dispersion=True)


def _poisson(result: Any, model: Any, notes: list[str]) -> _Parts:
    return _Parts(Poisson(), _Log())


def _negative_binomial(result: Any, model: Any, notes: list[str]) -> _Parts:
    method = getattr(model, "loglike_method", None) or f"nb{model.parameterization:g}"
    if method == "geometric":
        notes.append("alpha is 1, as in every geometric distribution.")
        return _Parts(NegativeBinomial(2), _Log(), may_be_plugged_in=False)
    if method not in ("nb1", "nb2"):
        raise ValueError(f"NegativeBinomialP can be tested for p = 1 or 2; otherwise {_BY_HAND}")
    alpha = float(np.asarray(result.params)[-1])
    response = NegativeBinomial(int(method[-1]))
    return _Parts(response, _Log(), dispersion=alpha, fits_dispersion=True)


_READERS = {
    "OLS": _linear,
    "WLS": _linear,
    "GLM": _generalized,
    "Poisson": _poisson,
    "NegativeBinomial": _negative_binomial,
    "NegativeBinomialP": _negative_binomial,
}


def _regression(result: Any, model: Any, parts: _Parts, notes: list[str]) -> Regression:
    y = np.array(model.endog, dtype=float)
    response = parts.response
    if y.ndim != 1:
        raise ValueError("a model of several responses cannot be tested; fit one at a time")
    design = np.asarray(model.exog, dtype=float)
    predictor = design @ np.asarray(result.params, dtype=float)[: design.shape[1]]
    for name in ("offset", "exposure"):  # the model holds the exposure's logarithm
        if parts.has_offset and (shift := getattr(model, name, None)) is not None:
            predictor += np.asarray(shift, dtype=float)
    weights, counts = (
        np.broadcast_to(np.asarray(each, dtype=float), y.shape)
        for each in (parts.weights, parts.frequencies)
    )
    if not (weights.min() >= 0 and weights.max() < np.inf):
        raise ValueError("the model's weights must be finite, and not negative")
    if np.any(counts < 0) or not _are_whole(counts).all():
        raise ValueError(
            "freq_weights must be whole numbers from 0 on; survey weights cannot be tested"
        )
    if not (kept := (weights > 0) & (counts > 0)).all():
        notes.append(f"Rows of weight 0 are left out: {np.count_nonzero(~kept):,} of them.")
        y, design, predictor, weights, counts = (
            each[kept] for each in (y, design, predictor, weights, counts)
        )
    if not (np.isfinite(y).all() and np.isfinite(predictor).all()):
        raise ValueError(
            "the model's data or estimates are not all finite; if values are missing, build it "
            "with missing='drop'"
        )
    has_trials = np.any(getattr(model, "n_trials", 1) > 1)
    if np.ptp(y) == 0 and not has_trials:
        raise ValueError(f"every response is {y[0]:.10g}, which leaves nothing to test")
    low, high = (0, 1) if response.is_discrete else (y.min(), y.max())
    if not has_trials and np.all((y == low) | (y == high)):
        raise ValueError(BINARY)
    factor = np.ones(y.size)
    if response.is_discrete:
        y, weights = _as_counts(y, weights, response, bool(has_trials), notes)
        factor = weights
    elif not isinstance(response, NormalResponse) and y.min() <= 0:
        raise ValueError(
            f"the responses hold {y.min():.10g}, but a {response.name} response is positive"
        )
    return Regression(
        response, parts.link, y, design, predictor, factor, weights,
        None if np.all(counts == 1) else counts.round(),
        np.array([1.0 if parts.dispersion is None else parts.dispersion]), parts.fits_dispersion,
    )  # fmt: skip


def _are_whole(values: Floats) -> np.ndarray:
    return np.abs(values - values.round()) <= 1e-6 * np.clip(np.abs(values), 1, 1e4)


def _as_counts(
    y: Floats, weights: Floats, response: Response, has_trials: bool, notes: list[str]
) -> tuple[Floats, Floats]:
    """A response with a weight w is the mean of w counts, so w times it is their total."""
    is_weighted = np.any(weights != 1)
    is_binomial = isinstance(response, Binomial)
    totals = y * weights
    if is_binomial and not _are_whole(weights).all():
        raise ValueError("a binomial's numbers of trials, and its var_weights, must be whole")
    wrong = ~_are_whole(totals) | (y < 0) | (is_binomial & (y > 1))
    if wrong.any():
        subject = "the responses times their weights" if is_weighted else "the responses"
        hint = "; give proportions their numbers of trials as var_weights" * is_binomial
        raise ValueError(
            f"{subject} hold {totals[wrong][0]:.10g}, which a {response.name} distribution never "
            f"takes{hint}"
        )
    if is_weighted and not is_binomial:
        notes.append(
            "With var_weights a response is a rate: its product with the weight is tested as the "
            "count. Rows that were seen several times need freq_weights."
        )
    return totals.round(), weights.round() if is_binomial else weights


@np.errstate(all="ignore")
def _at_maximum(regression: Regression, parts: _Parts, notes: list[str]) -> Regression:
    """The regression with the dispersion of maximum likelihood, and its coefficients checked."""
    response, y = regression.response, regression.y
    if not response.allows(regression.raw_theta(regression.predictor, regression.dispersion)).all():
        raise ValueError(
            f"the fit has means that no {response.name} response has; choose another link"
        )
    if parts.dispersion is None:
        if np.abs(y - regression.theta.mean).max() <= 1e-13 * np.abs(y).max():
            raise ValueError("the model fits every response exactly, which leaves nothing to test")
        estimate = response.dispersion(y, regression.theta, regression.counts)
        regression = replace(regression, dispersion=estimate)
        notes.append("The dispersion is estimated anew, by maximum likelihood.")
    elif isinstance(response, NegativeBinomial) and parts.may_be_plugged_in:
        regression = _with_alpha(regression, response, notes)
    elif not response.is_discrete:
        notes.append(f"The scale is taken as known to be {parts.dispersion:g}, as in the fit.")
    if regression.n < (needed := regression.basis.shape[1] + regression.fits_dispersion + 1):
        raise ValueError(
            f"fitting {needed - 1} parameters leaves nothing to test in {regression.n} rows"
        )
    if not (shortfall := regression.shortfall()) < _LARGEST_SHORTFALL:
        raise ValueError(
            "the model's estimates do not maximize its likelihood, so the test cannot allow for "
            "them. The fit may be penalized, constrained or unconverged, its covariates too nearly "
            "collinear, or its data changed since"
        )
    is_settled = shortfall < 1e-4 and not (response.is_coupled and regression.fits_dispersion)
    return regression if is_settled else regression.polished()


def _with_alpha(regression: Regression, response: NegativeBinomial, notes: list[str]) -> Regression:
    """A GLM's α is set by its user, who has often estimated it. Its score tells."""
    least = response.least_dispersion(regression.theta)
    regression = replace(regression, dispersion=np.maximum(regression.dispersion, least))
    if regression.fits_dispersion:
        return regression
    scores = response.dispersion_score(regression.y, regression.theta)
    counts = 1.0 if regression.counts is None else regression.counts
    alpha = f"alpha = {regression.dispersion.item():.4g}"
    if np.sum(counts * scores) ** 2 < 1e-3 * np.sum(counts * scores**2):
        notes.append(f"{alpha} maximizes the likelihood, and so counts as estimated.")
        return replace(regression, fits_dispersion=True)
    notes.append(
        f"{alpha} is taken as known. To have it estimated, fit statsmodels' NegativeBinomial model."
    )
    return regression
