"""Does a sample follow a given law, or some member of a given family?"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.inference import arguments
from gengof.inference.batches import in_batches
from gengof.inference.components import Components
from gengof.inference.estimators import rows_of
from gengof.inference.evidence import BatchEvidence, SampleEvidence
from gengof.inference.placing import Lattice
from gengof.inference.references import Plan, Verdict
from gengof.inference.results import TestResult, order_shares
from gengof.inference.sorting import tie_weight
from gengof.inference.specified import Specified

if TYPE_CHECKING:
    from gengof.inference.fitted import Fitted

METHODS = ("auto", "limit", "corrected", "simulation")
# Up to this size a statistic gets its nine digits even if it is far too small to matter.
_PRECISE_UP_TO = 2000


def one_sample(
    x: ArrayLike,
    null: Any = None,
    *,
    fit: Any = None,
    known: Mapping[str, float] | None = None,
    family: str | Family | None = None,
    order: int | Sequence[int] = 1,
    period: float | None = None,
    resolution: float | None = None,
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Any = None,
    axis: int | None = 0,
    nan_policy: str = "raise",
    workers: int = 1,
) -> TestResult:
    """Test whether the sample x comes from the law `null`, or from the family `fit`.

    Parameters
    ----------
    x : array_like
        The data. Masked values are left out.
    null : SciPy distribution or callable, optional
        A fully specified law, continuous or discrete, or a cdf. Its parameters must not come from
        the data; `fit` is for that. The default is uniform on [0, 1], or on the circle.
    fit : str or SciPy family, optional
        A continuous family, whose parameters are estimated by maximum likelihood.
    known : dict, optional
        The parameters of `fit` that are not estimated, as in ``{"loc": 0}``.
    family : str or Family, optional
        The default is "ad", or "watson-truncated" on a circle.
    order : int or tuple of int
        Order 1 sees location best, 2 spread and 3 skew; on a circle order m sees m modes. A tuple
        makes one test of several orders.
    period : float, optional
        The length of the circle for angles or times of day, such as 360 or 24.
    resolution : float, optional
        The step to which the data were rounded.
    method : {"auto", "limit", "corrected", "simulation"}
        "auto" uses a law where that is accurate and simulates elsewhere, with a fixed seed unless
        `rng` is given.
    n_resamples : int
        The number of simulated samples. The p-value is (1 + count) / (1 + n_resamples).
    rng : int or numpy.random.Generator, optional
    axis : int or None
        The axis along which the samples lie; None takes all values as one sample.
    nan_policy : {"raise", "omit", "propagate"}
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.

    Returns
    -------
    TestResult

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> x = stats.norm(0, 1.5).ppf((np.arange(60) + 0.5) / 60)
    >>> result = gengof.one_sample(x, stats.norm(0, 1), order=2)
    >>> result.pvalue < 0.001, result.components[0].feature
    (True, 'spread')
    >>> gengof.one_sample(x, fit="norm", order=2).pvalue > 0.5
    True
    """
    arguments.one_of(nan_policy, "nan_policy", arguments.NAN_POLICIES)
    data = arguments.numbers(x, "x")
    rows, shape = arguments.as_rows(data, axis, "x")
    missing = arguments.has_missing(x, data, "x", nan_policy)
    present = data[~np.isnan(data)] if missing else data
    if not present.size and (nan_policy != "propagate" or np.ma.is_masked(x)):
        raise ValueError("x is empty once its missing values are left out")

    notes: list[str] = []
    hypothesis = _hypothesis(present, null, fit, known, period, resolution, notes)
    plan = Plan(
        *arguments.family_and_orders(family, order, hypothesis.period, origin_is_fitted=bool(fit)),
        arguments.one_of(method, "method", METHODS),
        arguments.resamples(n_resamples),
        None if rng is None else arguments.generator(rng),
        arguments.threads(workers),
    )
    ordered = _sorted(hypothesis, rows, plan.workers)
    title = f"null: {hypothesis.label}" + (f", rounded to {resolution:g}" if resolution else "")

    if not shape and not missing:
        parts = list(_test(hypothesis, plan, ordered, np.zeros(1, dtype=int), notes))
        return _single(parts[0], plan, hypothesis, ordered, title, notes)
    sizes = np.full(len(rows), rows.shape[1])
    if missing:
        sizes -= np.isnan(rows).sum(axis=1)
        if nan_policy == "propagate":
            sizes[arguments.as_rows(arguments.unmasked_nan(x, data), axis, "x")[0].any(axis=1)] = 0
    parts = []
    for size in np.unique(sizes[sizes > 0]):
        indices = np.flatnonzero(sizes == size)
        same_size = np.ascontiguousarray(ordered[indices, :size]) if missing else ordered
        parts += _test(hypothesis, plan, same_size, indices, notes)
    if not shape and parts:
        return _single(parts[0], plan, hypothesis, ordered[:, : sizes[0]], title, notes)
    return _batch(parts, plan, hypothesis, ordered, sizes.reshape(shape), title, notes)


def _hypothesis(
    present: Floats, null: Any, fit: Any, known: Any, period: Any, resolution: Any, notes: list[str]
) -> "Specified | Fitted":
    period = arguments.optional_length(period, "period")
    resolution = arguments.optional_length(resolution, "resolution")
    if fit is not None:
        from gengof.inference import fitted, model  # these import scipy.stats, which is slow

        if null is not None:
            raise ValueError("give either null=, a law with given parameters, or fit=; not both")
        distribution = model.as_distribution(fit)
        if period is None and model.is_circular(distribution):
            period = 2 * math.pi
    elif known is not None:
        raise ValueError("known= names parameters of fit=, which is not given")
    if period is not None and present.size:
        arguments.check_angle_units(present, period, notes)
    lattice = None
    if resolution is not None:
        if period is not None:
            cells = round(period / resolution)
            if cells < 2 or abs(period / resolution - cells) > 2e-3 * cells:
                raise ValueError(f"resolution={resolution:g} does not divide period={period:g}")
            resolution = period / cells
        anchor = float(present.flat[0]) if present.size else 0.0
        lattice = Lattice(math.remainder(anchor, resolution) if period else anchor, resolution)
    if fit is None:
        return Specified(null, period, lattice)
    return fitted.Fitted(model.Model(distribution, known, period), lattice)


def _sorted(hypothesis: "Specified | Fitted", rows: Floats, workers: int) -> Floats:
    """A private copy of the rows, each sorted with NaN last."""
    if len(rows) == 1:
        ordered = hypothesis.prepare(rows)
        ordered.sort()
        return ordered
    ordered = np.empty(rows.shape)

    def work(batch: slice) -> Floats:
        ordered[batch] = hypothesis.prepare(rows[batch])
        ordered[batch].sort()
        return np.empty(0)

    in_batches(work, len(rows), rows.shape[1], workers)
    return ordered


class _Part(NamedTuple):
    """The outcome for some of the samples."""

    indices: np.ndarray
    verdict: Verdict
    method: str
    parameters: dict[str, Floats]


def _test(
    hypothesis: "Specified | Fitted", plan: Plan, x: Floats, indices: np.ndarray, notes: list[str]
) -> Iterator[_Part]:
    """Test sorted rows of one length."""
    n, precise = x.shape[1], len(x) == 1 and x.shape[1] <= _PRECISE_UP_TO
    if isinstance(hypothesis, Specified):
        impossible = hypothesis.impossible(x, notes)
        statistics = in_batches(
            lambda rows: hypothesis.place(x[rows]).statistics(plan.family, plan.orders, precise),
            len(x),
            n,
            plan.workers,
        )
        _check_ties(hypothesis, x, notes)
        reference = hypothesis.reference(plan, n)
        verdict = reference.judge(statistics)
        if impossible is not None:
            verdict.pvalue[impossible] = 0.0
            if verdict.standard_error is not None:
                verdict.standard_error[impossible] = 0.0
        elif statistics.item(statistics.argmax()) == math.inf:
            _note_end_point(hypothesis, x, notes)
        least = verdict.pvalue.item(verdict.pvalue.argmin())
        if reference.method == "corrected" and n < 1000 and 0 < least < 0.001:
            notes.append("Below 0.001 the correction for n is an approximation.")
        elif reference.method == "corrected" and n < 10:
            notes.append("Below n = 10 the correction for n is a rough approximation.")
        yield _Part(indices, verdict, reference.method, {})
        return

    parameters = hypothesis.fit(x)
    _check_ties(hypothesis, x, notes)
    if any(hypothesis.model.moving_ends) and not hypothesis.in_cells:
        notes.append(
            "A fitted end of the support is kept off the data by censoring the extreme point."
        )

    of = partial(rows_of, parameters)
    statistics = in_batches(
        lambda rows: hypothesis.place(x[rows], of(rows)).statistics(plan.family, plan.orders),
        len(x),
        n,
        plan.workers,
    )
    step = hypothesis.rows_per_reference(plan, x)
    for start in range(0, len(x), step):
        rows = slice(start, start + step)
        reference = hypothesis.reference(plan, x[rows], of(rows))
        yield _Part(indices[rows], reference.judge(statistics[:, rows]), reference.method, of(rows))


def _check_ties(hypothesis: "Specified | Fitted", x: Floats, notes: list[str]) -> None:
    if hypothesis.in_cells:
        return
    weights = tie_weight(x)
    if weights[worst := weights.argmax()] <= hypothesis.tolerated_ties:
        return
    steps = np.diff(np.unique(x[worst]))
    guess = f", which may be {steps.min():.6g}" if steps.size else ""
    arguments.warn(
        "The data have enough ties to make the p-value too small. If they are rounded, give the "
        f"step as resolution={guess}.",
        notes,
    )


def _note_end_point(hypothesis: Specified, x: Floats, notes: list[str]) -> None:
    low, high = hypothesis.null.support
    notes.append(
        f"The value {low if x[:, 0].min() <= low else x[:, -1].max():.10g} lies on an end of the "
        f"null's support [{low:g}, {high:g}], where this statistic is infinite. If the data are "
        "rounded, give the step as resolution=."
    )


def _single(
    part: _Part,
    plan: Plan,
    hypothesis: "Specified | Fitted",
    x: Floats,
    title: str,
    notes: list[str],
) -> TestResult:
    verdict, orders = part.verdict, plan.orders
    shares = order_shares(verdict.log_pvalues)[:, 0].tolist() if len(orders) > 1 else []
    return TestResult(
        verdict.statistic.item(),
        verdict.pvalue.item(),
        x.shape[1],
        plan.family.name,
        orders if shares else orders[0],
        part.method,
        {name: value.item() for name, value in part.parameters.items()},
        Components(SampleEvidence(title, plan.family, orders[0], hypothesis, x, part.parameters)),
        None if verdict.standard_error is None else verdict.standard_error.item(),
        dict(zip(orders, shares, strict=False)),
        tuple(notes),
    )


def _batch(
    parts: list[_Part],
    plan: Plan,
    hypothesis: "Specified | Fitted",
    x: Floats,
    sizes: np.ndarray,
    title: str,
    notes: list[str],
) -> TestResult:
    def gathered(values: Iterator[Any], blank: Any = np.nan) -> Any:
        """One value for each sample, from one array for each part."""
        whole = np.full(sizes.size, blank, dtype=type(blank) if blank else object)
        for part, value in zip(parts, values, strict=True):
            whole[part.indices] = blank if value is None else value
        return whole.reshape(sizes.shape)[()]

    orders, methods = plan.orders, {part.method for part in parts} or {plan.method}
    names = [] if isinstance(hypothesis, Specified) else hypothesis.model.free
    parameters = {name: gathered(part.parameters[name][:, 0] for part in parts) for name in names}
    return TestResult(
        gathered(part.verdict.statistic for part in parts),
        gathered(part.verdict.pvalue for part in parts),
        int(sizes.flat[0]) if sizes.min() == sizes.max() else sizes,
        plan.family.name,
        orders if len(orders) > 1 else orders[0],
        min(methods) if len(methods) == 1 else gathered((part.method for part in parts), None),
        parameters,
        Components(BatchEvidence(title, plan.family, orders[0], hypothesis, x, parameters, sizes)),
        gathered(p.verdict.standard_error for p in parts) if "simulation" in methods else None,
        {
            order: gathered(order_shares(part.verdict.log_pvalues)[index] for part in parts)
            for index, order in enumerate(orders if len(orders) > 1 else ())
        },
        tuple(dict.fromkeys(notes)),
    )
