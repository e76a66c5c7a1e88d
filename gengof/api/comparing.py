"""Which distribution fits? Several families, ranked by AIC, and each with a test of its own."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gengof import arguments, progress, warning
from gengof.api import truncating
from gengof.api.one_sample import METHODS
from gengof.api.recorded import follow_sample, lattice_in, rounding_matters, stated_lattice
from gengof.calibration.plan import checked_plan
from gengof.families.base import Family
from gengof.families.combination import CombinedTest, combined_test
from gengof.models.candidates import (
    Candidate,
    Extent,
    as_candidates,
    default_names,
    density_error,
    extent_of,
    has_movable_pole,
)
from gengof.models.choice import model_of
from gengof.models.continuous.family import ContinuousFamily, is_circular
from gengof.models.discrete.family import DiscreteFamily
from gengof.models.truncation import Truncation
from gengof.recording.limits import with_rounded_limits
from gengof.reports.comparison import Comparison, Fit, ranked
from gengof.reports.results import TestResult
from gengof.samples.data import Data, read
from gengof.samples.observations import Observations
from gengof.samples.rounding import WHOLE_NUMBERS, Lattice, inferred_note


def compare_fits(
    x: Any,
    candidates: Any = None,
    *,
    counts: Any = None,
    resolution: float | None = None,
    rounding: str = "nearest",
    family: str | Family | None = None,
    order: int | Sequence[int] | str = 1,
    n_resamples: int = 999,
    rng: Any = None,
    nan_policy: str = "raise",
    workers: int = 1,
    truncation: tuple[float | None, float | None] | None = None,
) -> Comparison:
    r"""Fit several families to one sample, rank them by AIC, and test each.

    Parameters
    ----------
    x : array_like or scipy.stats.CensoredData
        One sample.
    candidates : list, optional
        SciPy families or their names. One for positive values then has `loc` at 0, and one for
        proportions spans [0, 1]. A pair such as ``("binom", {"n": 10})`` names the known parameters
        itself, so ``("gamma", {})`` fits `loc` too. The default is a short list for the data.
    counts : array_like, optional
        For a frequency table, how many times each value of x was seen.
    resolution : float, optional
        The step to which the data were rounded. With the default list, or order="auto", values on
        an evident grid are taken as rounded to it wherever that matters.
    rounding : {"nearest", "down", "up"}
        How they were rounded.
    family : str or Family, optional
        The family of statistics. The default is "ad", for Anderson-Darling, or "watson-truncated"
        on a circle.
    order : int, tuple of int, or "auto"
        "auto" is one test against every kind of misfit, and the best choice unless you suspect one
        kind. Order 1, the default, is the classical test, and sees location best. Order 2 sees
        spread and 3 skew; on a circle order m sees the m-th harmonic. A tuple makes one test of
        several.
    n_resamples : int
        The most resamples for each family's p-value.
    rng : int or numpy.random.Generator, optional
        The source of random numbers. Without it, method="auto" uses a fixed seed, so that the same
        data give the same answer.
    nan_policy : {"raise", "omit"}
        Whether a missing value is an error, or is left out.
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.
    truncation : (low, high), optional
        Only values above `low` and at most `high` could be seen, as with losses above a deductible.
        Either may be None. The parameters are those of the distribution before truncation.

    Returns
    -------
    Comparison
        A sequence of `Fit`, best first, which prints as a table and has a `plot`.

    See Also
    --------
    one_sample : The test that each family gets.

    Notes
    -----
    With :math:`k` fitted parameters and the largest likelihood :math:`L`, the AIC is
    :math:`2k - 2 \log L` [1]_. It says which family is the best of these, and the p-value says
    whether a family fits at all. The best family's p-value ignores that it was selected.

    A density is never ranked against a probability. Beside a discrete family, continuous ones take
    whole numbers as rounded to 1.

    References
    ----------
    Quoted from the documentation of other software.

    .. [1] Akaike, H. (1974). A new look at the statistical model identification. IEEE Trans.
           Automat. Control 19, 716-723.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> x = stats.lognorm(0.8).ppf((np.arange(200) + 0.5) / 200)
    >>> fits = gengof.compare_fits(x, ["norm", "expon", "lognorm"])
    >>> [(fit.name, fit.pvalue > 0.05) for fit in fits]
    [('lognorm', True), ('expon', False), ('norm', False)]
    """
    test = combined_test(family, order, None)
    new_plan = partial(checked_plan, "auto", METHODS, n_resamples, rng, workers)
    new_plan()  # a slip in these is an error, and no candidate's failure
    arguments.one_of(nan_policy, "nan_policy", ("raise", "omit"))
    notes: list[str] = []
    data = read(["x"], [x], None if counts is None else [counts], 0, nan_policy, notes)
    if data.shape:
        raise ValueError(f"x must be one sample, but has the shape {np.shape(x)}")
    on_reading = tuple(notes)
    window = given = truncating.checked_truncation(truncation, None)
    as_read = data
    data, lattice, chosen, extent = _setting(data, candidates, resolution, rounding, test, notes)
    is_mixed = not all(each.is_discrete for each in chosen)
    if given:
        if (
            not lattice
            and not any(each.is_discrete for each in chosen)
            and (candidates is None or test.is_auto)
        ):
            lattice = truncating.shown_lattice(data, notes)
        notes.append(f"Each distribution is {given.words}.")
        has_counts = any(each.is_discrete for each in chosen)
        window = truncating.as_seen(given, as_read, None if has_counts else lattice, notes)
        if has_counts:  # a limit c parts "up to c" from "above c"
            window = Truncation(*(float(np.floor(end)) + 0.5 for end in given))
    observations = _observations(data, lattice)
    fits = []
    with warning.collected() as messages:
        for candidate in progress.steps(chosen, "Fitting"):
            fit = Fit(candidate.distribution, candidate.known)
            try:
                _check_comparable(candidate, is_mixed, extent, lattice)
                model = model_of(
                    candidate.distribution, candidate.known, None, n_resamples >= 999, window
                )
                own = None if candidate.is_discrete else lattice
                result = follow_sample(
                    data, model, own, test, new_plan(), list(on_reading), may_infer=False
                )
                fits.append(_with_likelihood(fit, result, candidate.family(window), observations))
            except (ValueError, ArithmeticError, RuntimeError) as fault:
                fits.append(replace(fit, reason=str(fault)))
    for message in messages:  # what every candidate's test says of the data is said once
        if message not in notes:
            warning.warn(message, notes)
    if not data.present().size and all(fit.result is None for fit in fits):
        raise ValueError(fits[0].reason)
    return ranked(fits, observations, notes)


def _setting(
    data: Data,
    candidates: Any,
    resolution: float | None,
    rounding: str,
    test: CombinedTest,
    notes: list[str],
) -> tuple[Data, Lattice | None, list[Candidate], Extent]:
    """The candidates, and the one reading of the data that they all get."""
    exact = _observations(data, None)
    extent = extent_of(exact)
    if extent.points.size < 2 and not extent.is_censored:
        only = extent.points[0]
        raise ValueError(f"every value of x is {only:.10g}, so no distribution can be fitted")

    is_default = candidates is None
    may_infer = is_default or test.is_auto
    lattice = stated_lattice(data, resolution, rounding, None, may_infer, notes)
    evident = lattice_in(data) if lattice is None and may_infer else None
    if evident is not None and evident.step > 1 and extent.step == 1:
        extent = extent._replace(step=evident.step)
    if is_default:
        candidates = default_names(extent, lattice.step if lattice else None)
    chosen = as_candidates(candidates, extent)
    kinds = {each.is_discrete for each in chosen}
    if len(kinds) == 2 and _are_comparable_as_counts(extent, lattice):
        data, lattice = _as_counts(data, notes), WHOLE_NUMBERS
    elif lattice is None and False in kinds and may_infer:
        if is_default and extent.step is not None and not extent.is_censored:
            lattice = _of_whole_numbers(extent.points[0], extent.step, notes)
        elif evident and any(_matters_to(each, exact, evident, test) for each in chosen):
            lattice = evident  # for all, since their likelihoods must be of the same data
            notes.append(inferred_note(evident.step))
    return data, lattice, chosen, extent


def _observations(data: Data, lattice: Lattice | None) -> Observations:
    """The intervals whose likelihood ranks the candidates."""
    if lattice is None:
        return next(data.observations(np.array, None, 1))[1][0]
    (found,) = next(data.observations(lattice.middles, lattice.step, 1))[1]
    if found.limits is None:
        return found
    with warning.silenced():  # each candidate's test says it
        return with_rounded_limits(found, lattice, [])


def _are_comparable_as_counts(extent: Extent, lattice: Lattice | None) -> bool:
    if lattice is not None:
        return lattice.step == 1 and not lattice.offset and extent.has_whole_limits
    return extent.step is not None and extent.has_whole_limits


def _as_counts(data: Data, notes: list[str]) -> Data:
    """A discrete distribution gives probabilities, so a continuous candidate must give them too.

    For both, the limit c then parts the whole numbers up to c from those above it.
    """
    notes.append(
        "The continuous distributions take the values as rounded to 1, so that every likelihood is "
        "a probability of the same whole numbers."
    )
    if data.limits is None:
        return data
    low, high = data.limits
    return replace(data, limits=(low + 0.5 * (low < high), high + 0.5 * (low < high)))


def _of_whole_numbers(smallest: float, step: float, notes: list[str]) -> Lattice:
    notes.append(f"The values are whole numbers, and are taken as rounded to {step:g}.")
    return Lattice(float(smallest), step, is_inferred=True)


def _matters_to(
    candidate: Candidate, exact: Observations, lattice: Lattice, test: CombinedTest
) -> bool:
    if candidate.is_discrete or is_circular(candidate.distribution):
        return False
    try:
        model = model_of(candidate.distribution, candidate.known, None, True)
        return rounding_matters(exact, model, lattice, test)
    except (ValueError, ArithmeticError, RuntimeError):  # its row will give the reason
        return False


def _check_comparable(
    candidate: Candidate, is_mixed: bool, extent: Extent, lattice: Lattice | None
) -> None:
    if is_circular(candidate.distribution):
        raise ValueError("it is a distribution on a circle; test it by itself, with fit='vonmises'")
    if not candidate.is_discrete:
        return
    kind = "it is a distribution of whole numbers"
    if extent.step is None and (is_mixed or not extent.is_censored):
        raise ValueError(f"{kind}, and the data hold others")
    if lattice is not None and (lattice.step != 1 or lattice.offset):
        raise ValueError(f"{kind}, not of values {lattice.words}")
    if is_mixed and not extent.has_whole_limits:
        raise ValueError(
            f"{kind}, and some limits are not, so compare the discrete distributions by themselves"
        )


def _with_likelihood(
    fit: Fit,
    result: TestResult,
    family: ContinuousFamily | DiscreteFamily,
    observations: Observations,
) -> Fit:
    fit = replace(fit, result=result)
    columns = {name: np.array([[value]]) for name, value in result.parameters.items()}
    total = family.log_likelihood(observations, columns).item()
    if isinstance(family, ContinuousFamily):
        has_densities = np.equal(*observations.bounds()).any()
        if has_densities and has_movable_pole(family, result.parameters):
            reason = (
                "its density is infinite at an end that the fit can move onto a value, so its "
                "likelihood has no maximum. Make loc known, or give resolution="
            )
            return replace(fit, reason=reason)
        tolerance = max(1e-3, 0.5 / observations.n)
        if has_densities and not density_error(fit.law, family.truncation) < tolerance:
            return replace(fit, reason="SciPy's density has too few digits at these estimates")
        fit = replace(fit, is_approximate=any(family.moving_ends))
    if not np.isfinite(total):
        return replace(fit, reason=f"its log-likelihood at the estimates is {total}")
    return replace(fit, log_likelihood=total)
