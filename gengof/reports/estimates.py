"""The estimate of a sample's true cdf, beside the null's."""

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.models.transform import Transformed
from gengof.reports.censored_cdf import CdfEstimate, censored_cdf
from gengof.reports.findings import masses
from gengof.reports.findings.masses import Masses
from gengof.thresholds import SIGNIFICANCE


def margin(n: Floats | float, alpha: float = SIGNIFICANCE) -> Floats:
    """The Dvoretzky-Kiefer-Wolfowitz bound on the error of an empirical cdf, ties or none."""
    return np.sqrt(np.log(2 / alpha) / (2 * n))


def own_estimate(diagnostics: SampleDiagnostics) -> CdfEstimate | None:
    """None where the empirical cdf serves."""
    if diagnostics.is_censored:
        return censored_cdf(diagnostics)
    if not diagnostics.overlaps:
        return None
    distribution, n = (
        masses.of_null(diagnostics.transformed),
        diagnostics.transformed.observations.n,
    )
    inner = spread_counts(diagnostics.transformed, np.cumsum(distribution.shares)[:-1])[0] / n
    cdf = np.concatenate([[0], np.maximum.accumulate(inner).clip(0, 1), [1]])
    return CdfEstimate(
        distribution.values, cdf, (cdf - margin(n)).clip(0), (cdf + margin(n)).clip(0, 1), n
    )


def masses_of(diagnostics: SampleDiagnostics) -> Masses:
    """Those of data that are not censored."""
    estimate = own_estimate(diagnostics)
    if estimate is None:
        return masses.of_counts(*diagnostics.transformed.observations.table())
    jumps = np.diff(np.concatenate([[0], estimate.cdf[1:-1], [1]]))
    return masses.of_counts(estimate.values, jumps)._replace(n=estimate.n, is_sample=False)


def spread_counts(transformed: Transformed, levels: Floats) -> Floats:
    """For each row, how many points lie up to each level, if each is spread over its interval."""
    counts, rows = transformed.observations.counts, len(transformed.low)
    weights = np.broadcast_to(1.0 if counts is None else counts, transformed.low.shape)
    offsets = (levels.size + 1) * np.arange(rows)[:, None]

    def running(index: np.ndarray, terms: Floats) -> Floats:
        sums = np.bincount((index + offsets).ravel(), terms.ravel(), rows * (levels.size + 1))
        return sums.reshape(rows, -1).cumsum(axis=1)[:, :-1]

    last = levels.searchsorted(transformed.high)
    if transformed.low is transformed.high:
        return running(last, weights)
    # From the first level inside an interval to the last, its share grows along a line.
    first = np.minimum(levels.searchsorted(transformed.low, "right"), last)
    widths = transformed.high - transformed.low
    slopes = np.where((first < last) & (widths > 1e-9), weights / np.maximum(widths, 1e-9), 0)
    starts = slopes * transformed.low
    inside = levels * (running(first, slopes) - running(last, slopes))
    return running(last, weights) + inside - running(first, starts) + running(last, starts)
