"""Which fits cannot be made or trusted. Each refusal gives its cause, and a remedy."""

from functools import partial

import numpy as np

from gengof.families.kernels.ends import span
from gengof.models.base import Estimates, listed
from gengof.models.continuous.family import ContinuousFamily
from gengof.samples.observations import Observations, UnfitSample

# SciPy integrates their densities numerically too. Each is near a family that can be fitted.
_HOPELESS = {"levy_stable_gen": "t", "studentized_range_gen": "chi", "kstwo_gen": "kstwobign"}
# Beyond this, the tails of most families are near an exponential's or a power's, whatever is
# fitted.
_FAR_TAIL = 0.001


def check_family(family: ContinuousFamily) -> None:
    name = family.distribution.name
    if like := _HOPELESS.get(type(family.distribution).__name__):
        raise ValueError(
            f"{name} cannot be fitted: SciPy's density is so slow that it would take hours. Give "
            f"the whole distribution as null=, or fit a family like it, such as fit={like!r}"
        )
    if whole := [shape for shape in family.standard.whole_shapes if shape in family.free]:
        hint = ", or use fit='gamma'" if name == "erlang" else ""
        raise ValueError(
            f"the shape {whole[0]} of {name} is a whole number, and only continuous parameters "
            f"can be fitted. Give it, as in known={{{whole[0]!r}: 3}}{hint}"
        )


def check_speed(family: ContinuousFamily) -> None:
    if family.standard.is_slow:
        hint = "" if family.is_scipys else ", or give the class a vectorized _cdf"
        raise ValueError(
            f"the cdf of {family.distribution.name} is computed numerically, one value at a time, "
            "which is too slow for a bootstrap. Use method='limit', which needs a large sample and "
            f"up to minutes{hint}"
        )


def check_sample(family: ContinuousFamily, observations: Observations) -> None:
    """What censored values must tell is checked by their scheme."""
    name, size = family.distribution.name, len(family.free)
    x = observations.uncensored()
    if observations.limits is None:
        if observations.n <= size:
            raise UnfitSample(
                f"fitting {size} parameters of {name} leaves nothing to test in "
                f"{observations.n} value{'s' * (observations.n != 1)}; more than {size} are needed"
            )
        if (is_constant := x[:, 0] == x[:, -1]).any():
            row = is_constant.argmax()
            only = observations.named(x[row, 0])
            raise UnfitSample(f"{name} cannot be fitted: every value is {only}", row)
    low, high = family.fixed_support
    for value in span(x) if x.size else ():
        if not low - observations.leeway < value < high + observations.leeway:
            is_on_end = value in (low, high) and observations.resolution is None
            hint = "; if it is rounded, give resolution=" if is_on_end else ""
            subject = f"{'a value ' * bool(observations.resolution)}{observations.named(value)}"
            raise UnfitSample(
                f"{family.label} cannot be fitted: {subject} is not inside its support "
                f"({low:g}, {high:g}){hint}",
                (x == value).any(axis=1).argmax(),
            )


@np.errstate(all="ignore")
def faults(
    family: ContinuousFamily, observations: Observations, found: Estimates
) -> dict[str, np.ndarray]:
    """For each way in which a fit can be unsound, the rows in which it is."""
    no_maximum = {
        "no maximum of the likelihood was found. Fix some parameters with known=, or choose "
        "another family": found.failed
    }
    if family.standard.is_regular:
        return no_maximum
    extremes = observations.values[:, [0, -1]]
    fitted = found.parameters
    causes = {}
    if "loc" in family.free and observations.resolution is None:
        shapes = family.split(fitted)[0]
        start, stop = family.standard.ends(*shapes)
        has_pole = family.standard.logpdf(np.zeros((len(extremes), 1)), *shapes) == np.inf
        causes[
            "its density is infinite at loc for shapes like these, so the likelihood has no "
            "maximum. Give the centre, as in known={'loc': 0}"
        ] = np.ravel(has_pole & (start < 0) & (stop > 0))
    causes |= no_maximum
    if not family.is_scipys and observations.resolution is None:
        low, high = family.support(fitted)
        beyond = extremes + np.array([-1e-5, 1e-5]) * np.diff(extremes) / observations.n
        vanishes = np.isneginf(family.call("logpdf", beyond, fitted))
        causes[
            "its density ends at an extreme value, though support() knows of no end there. "
            "Give the class a _get_support method"
        ] = np.any(vanishes & (low < beyond) & (beyond < high), axis=1)
    is_a_cdf = np.abs(family.call("cdf", extremes, fitted) - 0.5) < 0.5 + 1e-12
    causes[
        "SciPy's cdf fails at the estimates. Fix a shape with known=, or choose another family"
    ] = ~is_a_cdf.all(axis=1)
    return causes


def check_fit(family: ContinuousFamily, observations: Observations, found: Estimates) -> None:
    for cause, rows in faults(family, observations, found).items():
        if rows.any():
            raise UnfitSample(f"the fit of {family.label} failed: {cause}", rows.argmax())


@np.errstate(all="ignore")
def is_far_out(family: ContinuousFamily, found: Estimates) -> bool:
    """Whether a truncated fit uses only a far tail, where the likelihood may have no maximum."""
    if not family.truncation:
        return False
    window = family.truncation.probability(partial(family.untruncated, found.parameters))
    return bool(np.any(window < _FAR_TAIL))


def qualifications(family: ContinuousFamily, found: Estimates) -> list[str]:
    """What a reader must know of estimates that are not a plain maximum of the likelihood."""
    notes = []
    some = "The" if len(found.at_boundary) == 1 else "In some samples the"
    censored = found.censored_extremes
    if censored is not None and censored.any():
        has_end = np.isfinite(family.extent(found.parameters))
        for pattern in np.unique(censored[censored.any(axis=1)], axis=0):
            rows = (censored == pattern).all(axis=1)
            values = listed(np.array(["the smallest", "the largest"])[pattern].tolist())
            note = (
                f"{'The' if rows.all() else some} estimates maximize the likelihood with {values} "
                "value counted as censored"
            )
            if has_end[rows][:, pattern].all():
                ends = "ends" if pattern.all() else "end"
                note += f", which keeps the fitted {ends} of the support off the data"
            notes.append(f"{note}.")
    if found.at_boundary.any():
        names = np.array(list(family.ranges))[found.at_boundary.any(axis=0)].tolist()
        notes.append(
            f"{some} data fit as well with {listed(names)} at a limit of the family, or far "
            "towards one, so the single estimates mean little. The test allows for that."
        )
    elif is_far_out(family, found):
        notes.append(
            f"{some} fit puts under {_FAR_TAIL:.1%} of its probability where values could be seen, "
            "so the single estimates mean little. The test allows for that."
        )
    return notes
