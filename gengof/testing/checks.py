"""The conformance checks. Each holds one part of a family against its template and weight."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, replaces
from gengof.families.combination import Member
from gengof.laws.finite import corrected_distribution, smallest_corrected_n
from gengof.laws.limit import asymptotic_distribution
from gengof.testing.quadrature import Integrals, over_t, over_x

_POINTS = np.array([0.0113, 0.0871, 0.2137, 0.3359, 0.4673, 0.5821, 0.7193, 0.8647, 0.9781])
_FUNCTIONS, _EIGENVALUES = 6, 12
_SAMPLES, _LEVEL, _LARGEST_N = 5000, 0.05, 500


class Discrepancy(NamedTuple):
    """`advice` is for a failure. `doubt` is how much of the error may be the check's own."""

    error: float
    tolerance: float
    advice: str
    doubt: float = 0.0


class Skipped(Exception):
    """The check does not apply, for the reason given."""


def centring(family: Family, order: int) -> Discrepancy:
    """∫ τ(t; x) dt = 0."""

    def integrand(owner: Any, t: Floats) -> Floats:
        values = family.template(order, t, _POINTS[owner])
        return np.stack([values, np.abs(values)])

    weights = family.weight(order, _POINTS)
    if not np.all((weights >= 0) & (weights < np.inf)):
        raise ValueError("`weight` must be finite and at least 0 inside (0, 1)")
    (means, sizes), (errors, _) = over_t(integrand, _POINTS[:, None])
    if not np.isfinite(sizes).all():
        raise ValueError("`template` must be finite inside (0, 1)")
    size = sizes.max() or 1.0
    worst = np.argmax(np.abs(means) * (weights > 0))
    advice = (
        f"the template is not centred: at x = {_POINTS[worst]} its integral over t is "
        f"{means[worst]:.6g}, not 0. Subtract that integral, a function of x, in `template`."
    )
    return Discrepancy(abs(means[worst]) / size, 1e-8, advice, errors[worst] / size)


def orthonormality(family: Family, order: int) -> Discrepancy:
    """∫ f_j f_k = δ_jk, and the same for the g_k."""
    count = _roots(family, order).size

    def finding(method: str) -> Discrepancy:
        def integrand(_: Any, z: Floats) -> Floats:
            values = _functions(family, method, order, count, z)
            return values[:, None] * values

        gram, errors = (each[..., 0] for each in over_t(integrand, _POINTS[None]))
        misses = np.abs(gram - np.eye(count))
        j, k = np.unravel_index(np.argmax(misses), misses.shape)
        advice = (
            f"functions {j + 1} and {k + 1} of `{method}` have the inner product {gram[j, k]:.8g} "
            f"on [0, 1], not {int(j == k)}. {_mend(family, method)}"
        )
        return Discrepancy(misses[j, k], 1e-6, advice, errors.max())

    return _worst(finding("basis"), finding("eigenfunctions"))


def eigenvalues(family: Family, order: int) -> Discrepancy:
    """A family's own eigenvalues are the numerical ones, with none left out."""
    if not replaces(family, "eigenvalues"):
        raise Skipped("the family leaves `eigenvalues` to the numerical default.")
    own = _listed(family, order, _EIGENVALUES)
    try:
        found = Family.eigenvalues(family, order, own.size)
    except ValueError as fault:
        raise Skipped(f"there are no numerical eigenvalues to compare with: {fault}.") from fault
    found = np.pad(found, (0, own.size - found.size))
    misses = np.abs(own - found) / np.maximum(found, 1e-14 * found[0])
    k = np.argmax(misses > 1e-6)
    advice = (
        f"eigenvalue {k + 1} is {own[k]:.8g}, but the template gives {found[k]:.8g}. Mend "
        "`eigenvalues`: largest first, each as often as it occurs, and not their reciprocals."
    )
    return Discrepancy(misses.max(), 1e-6, advice)


def eigenequation(family: Family, order: int) -> Discrepancy:
    """∫ τ √w f_k dt = √λ_k g_k(x), and ∫ τ √w g_k dx = √λ_k f_k(t)."""
    roots = _roots(family, order)[:, None]

    def functions(method: str, z: Floats) -> Floats:
        return _functions(family, method, order, roots.size, z)

    def weighted(t: Floats, x: Floats) -> Floats:
        return family.template(order, t, x) * np.sqrt(family.weight(order, x))

    breaks = _POINTS[:, None]
    in_x = over_t(lambda i, t: weighted(t, _POINTS[i]) * functions("basis", t), breaks)
    in_t = over_x(lambda i, x: weighted(_POINTS[i], x) * functions("eigenfunctions", x), breaks)
    images, errors = (np.hstack(pair) for pair in zip(in_x, in_t, strict=True))
    targets = np.hstack([functions("eigenfunctions", _POINTS), functions("basis", _POINTS)])
    sizes = roots * np.maximum(np.abs(targets), 1)
    misses = (np.abs(images - roots * targets) / sizes).max(axis=1)

    k = np.argmax(misses > 1e-6)
    factor = images[k] @ targets[k] / (targets[k] @ targets[k])
    if not np.all(np.abs(images[k] - factor * targets[k]) < 1e-4 * abs(factor)):
        advice = f"function {k + 1} does not solve the template's eigenequation. "
        advice += _mend(family, "basis", "eigenfunctions")
    elif factor < 0:
        advice = f"function {k + 1} has opposite signs in `basis` and `eigenfunctions`. Negate one."
    else:
        advice = f"eigenvalue {k + 1} is {roots[k, 0] ** 2:.8g}, but its function has the "
        advice += f"eigenvalue {factor**2:.8g}. {_mend(family, 'eigenvalues', 'basis')}"
    return Discrepancy(misses.max(), 1e-6, advice, (errors / sizes).max())


def trace(family: Family, order: int) -> Discrepancy:
    """The trace, and the mean of the asymptotic distribution, are the statistic's mean ∬ τ² w."""

    def variance(_: Any, x: Floats) -> Floats:
        flat = x.ravel()
        inner = over_t(lambda i, t: family.template(order, t, flat[i]) ** 2, flat[:, None])
        weights = family.weight(order, x)
        unsure.append(np.sum(inner.errors.reshape(x.shape).mean(axis=1) * np.ptp(x, axis=1)))
        return inner.values.reshape(x.shape) * weights

    unsure: list[float] = []
    mean, error = (each.item() for each in over_x(variance, np.empty((1, 0))))
    doubt, stated = (error + sum(unsure)) / mean, float(family.trace(order))
    advice = (
        f"the trace is {stated:.10g}, but the statistic's mean, ∬ τ² w, is {mean:.10g}. "
        + _mend(family, "trace")
    )
    own = Discrepancy(abs(stated / mean - 1), 1e-6, advice, doubt)
    if not own.error <= own.tolerance:
        return own
    total = asymptotic_distribution(family, order, 1).mean()
    advice = (
        f"the eigenvalues add up to {total:.10g}, but the statistic's mean is {mean:.10g}. "
        + _mend(family, "eigenvalues")
    )
    return _worst(own, Discrepancy(abs(total / mean - 1), 1e-6, advice, doubt))


def covariance(family: Family, order: int) -> Discrepancy:
    """The covariance is ∫ τ(t; x) τ(t; y) dt √(w(x) w(y))."""
    x, y = (grid.ravel() for grid in np.meshgrid(_POINTS[::2], _POINTS[::2]))
    scales = np.sqrt(family.weight(order, x) * family.weight(order, y))
    defined, errors = scales * over_t(
        lambda i, t: family.template(order, t, x[i]) * family.template(order, t, y[i]),
        np.column_stack([x, y]),
    )
    stated, size = family.covariance(order, x, y), np.abs(defined).max() or 1.0
    k = np.argmax(np.abs(stated - defined))
    advice = (
        f"the covariance at ({x[k]}, {y[k]}) is {stated[k]:.10g}, but the template and weight "
        f"give {defined[k]:.10g}. {_mend(family, 'covariance')}"
    )
    return Discrepancy(abs(stated[k] - defined[k]) / size, 1e-6, advice, errors.max() / size)


def mgf(family: Family, order: int) -> Discrepancy:
    """A closed-form MGF is Π (1 − 2sλ_k)^(−1/2)."""
    if not replaces(family, "mgf"):
        raise Skipped("the family has no closed-form `mgf`.")
    s = np.array([-3, -0.4, 0.3, 0.2 + 1j]) / _listed(family, order, 1)[0]
    product = asymptotic_distribution(family, order, 1).mgf(s)
    stated = np.append(family.mgf(order, s[:-1].real), family.mgf(order, s[-1:]))
    k = np.argmax(misses := np.abs(stated / product - 1))
    advice = (
        f"at s = {s[k]:.6g} the MGF is {stated[k]:.8g}, but the eigenvalues give {product[k]:.8g}. "
        + _mend(family, "mgf", "eigenvalues")
    )
    return Discrepancy(misses[k], 1e-6, advice)


def statistic(family: Family, order: int) -> Discrepancy:
    """The statistic is ∫ B² w, also with ties and with points near the ends."""
    rng, findings = np.random.default_rng(1), []
    for n in (1, 2, 7, 20):
        u = np.sort(rng.uniform(0.001, 0.999, (3, n)))
        u[1, n // 2] = u[1, n // 2 - 1]
        u[2, -1], u[2, 0] = 1 - 3e-4, 2e-4
        stated = _statistics(family, order, u)
        defined, errors = _definition(family, order, u, 16)
        if not np.allclose(stated, defined, 1e-8, 0):  # two close jumps of B can hide between nodes
            defined, errors = _definition(family, order, u, 1024)
        sizes = np.maximum(defined, 1e-3 * defined.max()) + np.finfo(float).tiny
        k = np.argmax(misses := np.abs(stated - defined) / sizes)
        sample = f"the sample {u[k].round(4).tolist()}" if n < 10 else f"a sample of {n} points"
        advice = (
            f"for {sample} the statistic is {stated[k]:.10g}, but its definition, ∫ B² w, gives "
            f"{defined[k]:.10g}. {_mend(family, 'statistic')}"
        )
        findings.append(Discrepancy(misses[k], 1e-8, advice, (errors / sizes).max()))
    return _worst(*findings)


def level(family: Family, order: int) -> Discrepancy:
    """Uniform samples exceed the 5% point in 5% of cases, give or take four standard errors."""
    n = max(100, smallest_corrected_n(family, order))
    if n > _LARGEST_N:
        raise Skipped(
            "the statistic nears its asymptotic distribution too slowly to be compared with it; "
            "method='auto' simulates its p-values instead."
        )
    u = np.sort(np.random.default_rng(2).random((_SAMPLES, n)))
    share = np.mean(
        _statistics(family, order, u) > corrected_distribution(family, order, n).isf(_LEVEL)
    )
    advice = (
        f"the 5% test rejects {share:.1%} of {_SAMPLES} uniform samples of {n} points. "
        + _mend(family, "eigenvalues", "statistic", "trace", "basis")
    )
    return Discrepancy(abs(share - _LEVEL), 4 * np.sqrt(_LEVEL * (1 - _LEVEL) / _SAMPLES), advice)


def rotation(family: Family, order: int) -> Discrepancy:
    """A circular family's statistic does not depend on where the circle is cut."""
    if not family.circular:
        raise Skipped("the family is not circular.")
    turns = np.append(0, _POINTS)
    u = np.sort((np.random.default_rng(3).random(7) + turns[:, None]) % 1)
    values = _statistics(family, order, u)
    k = np.argmax(misses := np.abs(values - values[0]) / (values.max() or 1.0))
    advice = (
        f"rotating a sample by {turns[k]} changes its statistic from {values[0]:.10g} to "
        f"{values[k]:.10g}. Make the template a function of (x - t) % 1 with a constant weight, "
        "or set `circular = False`."
    )
    return Discrepancy(misses[k], 1e-8, advice)


CHECKS: tuple[Callable[[Family, int], Discrepancy], ...] = (
    centring,
    orthonormality,
    eigenvalues,
    eigenequation,
    trace,
    covariance,
    mgf,
    statistic,
    level,
    rotation,
)


def _worst(*findings: Discrepancy) -> Discrepancy:
    """The first that fails for certain, since it is the simplest; or else the largest error."""
    failed = (each for each in findings if not each.error <= each.tolerance + each.doubt)
    return next(failed, max(findings, key=lambda each: each.error))


def _mend(family: Family, *methods: str) -> str:
    own = " or ".join(f"`{method}`" for method in methods if replaces(family, method))
    if own:
        return f"Mend {own}, or delete it to use the numerical default."
    return (
        "The numerical default is not accurate enough for this template: smooth the template or "
        f"the weight, or give `{methods[0]}` by a formula."
    )


def _listed(family: Family, order: int, count: int) -> Floats:
    values = np.asarray(family.eigenvalues(order, count), dtype=float)
    if values.ndim != 1 or not 0 < values.size <= count or not (values[0] > 0 <= values.min()):
        raise ValueError("`eigenvalues` must return a flat array of up to `count` positive numbers")
    return values


def _roots(family: Family, order: int) -> Floats:
    """The leading √λ_k, as far as they stand clear of rounding."""
    values = _listed(family, order, _FUNCTIONS)
    return np.sqrt(values[values > 1e-14 * values[0]])


def _functions(family: Family, method: str, order: int, count: int, z: Floats) -> Floats:
    values = np.asarray(getattr(family, method)(order, count, z), dtype=float)
    if values.shape != (count, *z.shape):
        raise ValueError(
            f"`{method}` must return an array of the shape (count, *points.shape), for points of "
            "any shape; np.multiply.outer does that"
        )
    return values


def _statistics(family: Family, order: int, u: Floats) -> Floats:
    given = u.copy()
    values = Member(family, order).statistic(given)
    if not np.array_equal(given, u):
        raise ValueError("`statistic` must not change u; work on a copy")
    return values


def _definition(family: Family, order: int, u: Floats, panels: int) -> Integrals:
    def integrand(owner: Any, x: Floats) -> Floats:
        sums = family.template(order, u[owner], x[..., None]).sum(axis=-1)
        return sums**2 * family.weight(order, x) / u.shape[1]

    return over_x(integrand, u, panels)
