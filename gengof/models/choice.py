"""The model that the argument `fit` names: the fast path for normality, or else the general one."""

import sys
from functools import cache
from typing import Any

from gengof.models.base import Model
from gengof.models.truncation import Truncation


def model_of(
    fit: Any,
    known: Any,
    period: float | None,
    is_default: bool,
    truncation: Truncation | None = None,
) -> Model:
    """Both are imported late: the general one needs scipy.stats, and the other scipy.special."""
    is_normal = fit == "norm" if isinstance(fit, str) else _is_scipys_normal(fit)
    if is_normal and (known is None or known == {}) and period is None and truncation is None:
        return _module("normal").NORMAL
    return _module("fitted").general_model(fit, known, period, is_default, truncation)


def _is_scipys_normal(fit: Any) -> bool:
    """Or a pickled copy of it."""
    normal = getattr(sys.modules.get("scipy.stats"), "norm", None)
    return normal is not None and type(fit) is type(normal) and fit.name == normal.name


@cache
def _module(name: str) -> Any:
    """Once, since an import statement would show in the time of a small test."""
    if name == "normal":
        from gengof.models import normal

        return normal
    from gengof.models import fitted

    return fitted
