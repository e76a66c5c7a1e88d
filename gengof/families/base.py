"""The interface between a statistic and everything that is built on it.

A family is a template τ(t; x) and a weight w(x) for each order. For a sample u_1, …, u_n,

    B(x) = n^(-1/2) Σ_i τ(u_i; x),      T = ∫ B(x)² w(x) dx = Σ_k λ_k ξ_k²,
    ξ_k = n^(-1/2) Σ_i f_k(u_i),        τ(t; x) √w(x) = Σ_k √λ_k f_k(t) g_k(x).
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial, wraps
from inspect import getattr_static, isabstract
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gengof.compiled import Floats
from gengof.families.numerical.convolution import Convolution
from gengof.families.numerical.decomposition import Decomposition
from gengof.families.numerical.intervals import interval_statistic
from gengof.families.numerical.table import Table
from gengof.families.numerical.tabulation import tabulate
from gengof.polynomials import composite_gauss

Function = TypeVar("Function", bound=Callable[..., Any])
_MEMO_SIZE = 256
_DEFINING = ("template", "weight")
_DERIVED = (
    *("eigenvalues", "trace", "basis", "eigenfunctions", "covariance", "mgf", "process"),
    *("sample_paths", "statistic", "_tail_statistic", "_precise_statistic", "_is_step"),
)


def per_family(function: Function) -> Function:
    """Remember the results of `function(family, *hashable)` for as long as the family lives.

    A combined test may stand in the family's place.
    """

    @wraps(function)
    def remembered(family: Any, *arguments: Any) -> Any:
        memo, key = vars(family).setdefault("_memo", {}), (function, *arguments)
        value = memo.pop(key, None)
        if value is None:
            value = function(family, *arguments)
            for stale in list(memo)[:-_MEMO_SIZE]:
                memo.pop(stale, None)
        memo[key] = value  # the most recently used stands last
        return value

    return cast(Function, remembered)


def _on_arrays(method: Any) -> Callable[..., Floats]:
    """A template or weight that takes any numbers, and returns floats of their broadcast shape."""

    @wraps(method)
    def broadcasting(self: "Family", order: int, *points: Any, **named: Any) -> Floats:
        arrays = [np.asarray(each, dtype=float) for each in points]
        named = {name: np.asarray(each, dtype=float) for name, each in named.items()}
        values = np.asarray(method.__get__(self, type(self))(order, *arrays, **named))
        if values.dtype.kind not in "biuf":
            found = values.dtype if values.ndim else repr(values.item())
            raise TypeError(f"{method.__name__} must return real numbers, not {found}")
        shape = np.broadcast_shapes(*(each.shape for each in (*arrays, *named.values())))
        if values.shape != shape:
            values = np.broadcast_to(values, shape).copy()
        return values.astype(float, copy=False)[()]

    vars(broadcasting)["on_arrays"] = True
    return broadcasting


def _checked_orders(orders: Any) -> Sequence[int]:
    if isinstance(orders, range) and orders and orders.start >= 1 <= orders.step:
        return orders
    listed = list(orders) if isinstance(orders, Iterable) else []
    whole = all(isinstance(m, int | np.integer) and not isinstance(m, bool) for m in listed)
    if not listed or not whole or min(listed) < 1:
        raise TypeError(
            f"orders must list whole numbers from 1 on, as in (1,) or range(1, 4), not {orders!r}"
        )
    return tuple(sorted(set(map(int, listed))))


def _drop_inherited_formulas(cls: type["Family"]) -> None:
    """A subclass that changes the template or weight is another statistic than its parent.

    The parent's formulas would give it wrong p-values, so it goes back to the numerical defaults.
    """
    for parent in cls.__bases__:
        if not issubclass(parent, Family) or isabstract(parent):
            continue
        if any(getattr_static(cls, name) is not getattr_static(parent, name) for name in _DEFINING):
            for name in _DERIVED:
                if name not in vars(cls) and getattr(cls, name) is getattr(parent, name):
                    setattr(cls, name, getattr(Family, name))


class Family(ABC):
    r"""A statistic for each order. Only `template` is required.

    Every other method has a numerical default, which a subclass may replace with a formula.

    Attributes
    ----------
    name : str
        The entry point's name, or the class's where the family is not installed.
    circular : bool
        Whether the statistic is unchanged when all u are rotated modulo 1.
    orders : sequence of int
        The orders that the family supports; others are refused.

    See Also
    --------
    get_family : An installed family.
    gengof.testing.check_family : Checks a family of your own.

    Notes
    -----
    A template :math:`\tau` and a weight :math:`w` define the statistic [1]_

    .. math:: T = \int_0^1 B(x)^2 w(x) dx, \qquad B(x) = n^{-1/2} \sum_i \tau(u_i; x).

    The eigenvalues :math:`\lambda_k` and the functions :math:`f_k` and :math:`g_k` are those of
    :math:`\tau(t; x) \sqrt{w(x)} = \sum_k \sqrt{\lambda_k} f_k(t) g_k(x)`.

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> import gengof
    >>> class UpperTail(gengof.Family):
    ...     def template(self, order, t, x):
    ...         return (t <= x) - x
    ...     def weight(self, order, x):
    ...         return 1 / (1 - x)
    >>> round(float(gengof.null_distribution(UpperTail()).mean()), 6)
    0.5
    """

    name: str
    circular: bool = False
    orders: Sequence[int] = range(1, 9)
    # Nearer to 1 than this, a singular statistic needs more of 1 − u than a double holds.
    _near_one = 1e-7
    _has_asymptotics, _has_one_component = True, False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "name" not in vars(cls):
            cls.name = cls.__name__
        if "orders" in vars(cls) and not hasattr(vars(cls)["orders"], "__get__"):
            cls.orders = _checked_orders(cls.orders)
        _drop_inherited_formulas(cls)
        for name in _DEFINING:
            method = getattr_static(cls, name)
            if method is not vars(Family)[name] and not hasattr(method, "on_arrays"):
                setattr(cls, name, _on_arrays(method))

    def __setattr__(self, name: str, value: Any) -> None:
        vars(self).pop("_memo", None)  # what was derived from the old value is now wrong
        super().__setattr__(name, _checked_orders(value) if name == "orders" else value)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_memo"}

    def __repr__(self) -> str:
        return f"<family {self.name!r}>"

    @abstractmethod
    def template(self, order: int, t: Any, x: Any) -> Floats:
        """τ(t; x). It broadcasts, integrates to zero over t, and is smooth except at t = x."""

    def weight(self, order: int, x: Any) -> Floats:
        """w(x) ≥ 0. It may be infinite at 0 and 1."""
        return np.ones(np.shape(x))

    def eigenvalues(self, order: int, count: int) -> Floats:
        """λ_1 ≥ λ_2 ≥ …: `count` of them, or as many as are known (numerically, 128 at most)."""
        return _decomposition(self, order).eigenvalues[:count].copy()

    def trace(self, order: int) -> float:
        """The sum of all the eigenvalues, which is the statistic's mean under the null."""
        return table(self, order).trace

    def basis(self, order: int, count: int, t: ArrayLike) -> Floats:
        """The orthonormal f_1(t), f_2(t), … of the eigenvalues, along a new first axis."""
        count = len(self.eigenvalues(order, count))
        return _decomposition_for(self, order, "basis").basis(count, t)

    def eigenfunctions(self, order: int, count: int, x: ArrayLike) -> Floats:
        """The covariance kernel's orthonormal g_1(x), g_2(x), …, along a new first axis."""
        count = len(self.eigenvalues(order, count))
        return _decomposition_for(self, order, "eigenfunctions").eigenfunctions(count, x)

    def covariance(self, order: int, x: ArrayLike, y: ArrayLike) -> Floats:
        """The covariance of B(x) √w(x) and B(y) √w(y) under the null."""
        x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        breaks = table(self, order).breaks
        ends = np.broadcast_to([0.0, 1.0], (*x.shape, 2))
        edges = np.sort(np.concatenate([ends, breaks(x), breaks(y)], axis=-1))
        t, weights = composite_gauss(edges, 16)
        left, right = (self.template(order, t, z[..., None, None]) for z in (x, y))
        scale = np.sqrt(self.weight(order, x) * self.weight(order, y))
        return scale * (left * right * weights).sum(axis=(-2, -1))

    def mgf(self, order: int, s: ArrayLike) -> NDArray[Any]:
        """The asymptotic distribution's E exp(sT) in closed form, for real or complex s."""
        raise NotImplementedError(
            f"family {self.name!r} has no closed-form MGF; null_distribution(...).mgf computes it"
        )

    def process(self, order: int, u: ArrayLike, x: ArrayLike) -> Floats:
        """The empirical process B(x) of the sample u."""
        u, x = np.asarray(u, dtype=float).ravel(), np.asarray(x, dtype=float)
        if u.size == 0 or not np.all((u >= 0) & (u <= 1)):
            raise ValueError("u must hold at least one number, and only numbers in [0, 1]")
        step = max(1, 2**18 // max(x.size, 1))
        total = np.zeros(x.shape)
        for start in range(0, u.size, step):
            total += self.template(order, u[start : start + step], x[..., None]).sum(axis=-1)
        return total / np.sqrt(u.size)

    def sample_paths(
        self, order: int, x: ArrayLike, size: int = 1, *, terms: int = 200, rng: Any = None
    ) -> Floats:
        """`size` paths of the limit of B(x) √w(x), by its Karhunen-Loève expansion."""
        scales = np.sqrt(self.eigenvalues(order, terms))
        functions = self.eigenfunctions(order, scales.size, x)
        scales = scales[: len(functions)]
        normals = np.random.default_rng(rng).standard_normal((size, scales.size))
        return np.tensordot(normals * scales, functions, axes=1)

    def statistic(self, order: int, u: Floats) -> Floats:
        """T for each row of u, a C-contiguous array of sorted rows, which must not be changed."""
        return table(self, order).statistic(u)

    @property
    def has_fast_statistic(self) -> bool:
        """Whether the family replaces the numerical `statistic`."""
        return replaces(self, "statistic")

    def _tail_statistic(self, order: int, log_cdf: Floats, log_sf: Floats) -> Floats:
        """T from log u and log(1 − u), for samples with points very near an end."""
        if self.has_fast_statistic:
            # It takes doubles, so both ends are cut as near as doubles come to 1.
            return self.statistic(order, np.clip(np.exp(log_cdf), 2.0**-53, 1 - 2.0**-53))
        return np.array(list(map(table(self, order).tail_statistic, log_cdf, log_sf)))

    def _statistics(self, orders: tuple[int, ...], u: Floats, precise: bool) -> list[Floats]:
        """T at several orders, which may share some of the work."""
        compute = self._precise_statistic if precise else self.statistic
        return [compute(order, u) for order in orders]

    def _is_step(self, order: int) -> bool:
        """Whether τ(t; x) = 1[t ≤ x] − x, so that B is the empirical process itself."""
        return False

    def _interval_statistic(self, order: int, low: Floats, high: Floats, counts: Floats) -> float:
        """T of one sample, each of whose counts is spread over an interval of [0, 1]."""
        return interval_statistic(table(self, order), low, high, counts)

    def _precise_statistic(self, order: int, u: Floats) -> Floats:
        """T to nine digits, at whatever cost, even where it is far below its usual size."""
        return self.statistic(order, u)


@per_family
def table(family: Family, order: int) -> Table | Convolution:
    """τ √w as piecewise polynomials."""

    def weighted_template(t: Floats, x: Floats) -> Floats:
        try:
            return family.template(order, t, x) * np.sqrt(family.weight(order, x))
        except (TypeError, ValueError, IndexError) as fault:
            raise ValueError(
                "template(order, t, x) and weight(order, x) must work on NumPy arrays that "
                f"broadcast (np.where for `if`, np.maximum for `max`), but one failed: {fault}"
            ) from fault

    try:
        with np.errstate(all="ignore"):  # what is not finite is refused with a better message
            return tabulate(weighted_template)
    except ValueError as fault:
        raise ValueError(f"family {family.name!r} at order {order}: {fault}") from fault


@per_family
def _decomposition(family: Family, order: int) -> Decomposition:
    return Decomposition(table(family, order))


@per_family
def _decomposition_for(family: Family, order: int, wanted: str) -> Decomposition:
    """The source of `basis` or `eigenfunctions`, matched to the other if the family has its own."""
    other = "eigenfunctions" if wanted == "basis" else "basis"
    if replaces(family, wanted) or not replaces(family, other):
        return _decomposition(family, order)
    given = partial(getattr(family, other), order)
    return _decomposition(family, order).aligned(given, are_basis=other == "basis")


def replaces(family: Family, method: str) -> bool:
    """Whether the family has its own version of an optional method."""
    return getattr(type(family), method) is not getattr(Family, method)
