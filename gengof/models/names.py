"""Finds the distribution family that a user means by `fit=`.

Only SciPy's own names are accepted. For any other, the error suggests the nearest name or alias.
"""

import difflib
import re
from typing import Any

from scipy import stats

from gengof.models.distributions import SPELLINGS

# What else each family is called, without case, blanks or punctuation.
_ALIASES = {
    "norm": "gauss",
    "lognorm": "lnorm ln2 ln3 galton",
    "expon": "exp",
    "genextreme": "gev generalizedextremevalue generalisedextremevalue extremevalue",
    "genpareto": "gpd gp gpa generalizedpareto generalisedpareto",
    "t": "student students studentt studentst",
    "pearson3": "pe3 p3 pearsoniii pearsontypeiii pearsontype3",
    "fisk": "loglogistic llogis",
    "logistic": "logis",
    "invgauss": "inversegaussian inversenormal ig",
    "invweibull": "frechet inverseweibull",
    "invgamma": "inversegamma",
    "skewnorm": "skewnormal sn",
    "vonmises": "vm circularnormal",
    "chi2": "chisq chisquare chisquared",
    "cauchy": "lorentz lorentzian",
    "laplace": "doubleexponential",
    "uniform": "unif",
    "triang": "triangular",
    "exponnorm": "exgaussian",
    "fatiguelife": "birnbaumsaunders",
    "gumbel_r": "ev1",
    "zipoisson": "zip zipois zeroinflatedpoisson zipoisson",
    "zinbinom": "zinb zinegbin zeroinflatednegativebinomial zinbinom",
}
_BY_ALIAS = {alias: name for name, aliases in _ALIASES.items() for alias in aliases.split()}
# difflib's measure, from 0 to 1. This allows one wrong letter in four, but not one in three.
_LEAST_SIMILARITY = 0.7


def as_family(fit: Any) -> Any:
    """The continuous SciPy family that `fit` is or names."""
    if isinstance(fit, str):
        found = getattr(stats, fit, None)
        if not isinstance(found, stats.rv_continuous | stats.rv_discrete):
            raise ValueError(f"fit={fit!r} is not a SciPy distribution; {_suggestion(fit)}")
        fit = found
    if not isinstance(fit, stats.rv_continuous):
        raise TypeError(
            "fit must be a SciPy family or its name, such as fit=stats.norm or fit='norm'; "
            "a fully specified distribution goes in null="
        )
    return original(fit)


def original(distribution: Any) -> Any:
    """SciPy's own object for a copy of it, such as pickling makes; any other stays as it is."""
    own: Any = getattr(stats, str(distribution.name), None)
    if type(own) is not type(distribution):
        return distribution
    has_same_support = (own.a, own.b) == (distribution.a, distribution.b)
    return own if has_same_support else distribution


def _suggestion(given: str) -> str:
    spelling = re.sub(r"[^a-z0-9]", "", given.lower().replace("é", "e"))
    kinds = stats.rv_continuous | stats.rv_discrete
    scipy_names = [name for name, member in vars(stats).items() if isinstance(member, kinds)]
    by_spelling = {name.replace("_", ""): name for name in scipy_names} | SPELLINGS | _BY_ALIAS
    if spelling not in by_spelling:
        nearest = difflib.get_close_matches(spelling, by_spelling, n=1, cutoff=_LEAST_SIMILARITY)
        if not nearest:
            return "give a name from scipy.stats, such as 'norm', 'gamma' or 'weibull_min'"
        spelling = nearest[0]
    name = by_spelling[spelling]
    if name.startswith("gumbel"):
        return "did you mean fit='gumbel_r', for maxima, or fit='gumbel_l', for minima?"
    return f"did you mean fit={name!r}?"
