"""Section 2.6: the two-sample statistic. Its asymptotic distribution is in convergence.py."""

from itertools import combinations

from workflow.checks.algebra import Polynomial, fact, ratio
from workflow.checks.check import Axis, Topic
from workflow.checks.definitions import AD, Sample, integrated, legendre, statistic
from workflow.checks.numerics import Number, factorial, mp, sqrt, unit_quad, value

Samples = tuple[tuple[int, ...], tuple[int, ...]]

_SPLITS = [(first, tuple(sorted({*range(6)} - {*first}))) for first in combinations(range(6), 2)]
topic = Topic(
    "Two samples",
    samples=Axis([((31, -4, 12), (7, 50, 15, 9))], _SPLITS[::3]),
)


def _rank_formula(m: int, samples: Samples) -> Polynomial:
    pooled = samples[0] + samples[1]
    n = len(pooled)

    def path(sample: tuple[int, ...], i: int) -> Polynomial:
        ranks = [sum(other <= point for other in pooled) for point in sample]
        steps = sum(ratio(i - r, n) ** (m - 1) / fact(m - 1) for r in ranks if r <= i)
        smooth = sum(
            integrated(k, m, ratio(i, n)) * sum(legendre(k, ratio(r, n)) for r in ranks)
            for k in range(m)
        )
        return (steps - smooth) / len(sample)

    return ratio(len(samples[0]) * len(samples[1]), n**2) * sum(
        (path(samples[0], i) - path(samples[1], i)) ** 2 / (ratio(i, n) * (1 - ratio(i, n))) ** m
        for i in range(1, n)
    )


def _cdf(sample: tuple[int, ...], at: int) -> Polynomial:
    return ratio(sum(point <= at for point in sample), len(sample))


def _integral_against_pooled(m: int, samples: Samples) -> Polynomial:
    """The definition. At the largest point the integrand is 0/0, and counts as 0."""
    pooled = samples[0] + samples[1]
    total = 0
    for at in sorted(pooled)[:-1]:
        height = _cdf(pooled, at)
        first, second = (
            sum(AD.template(m, int(z <= at), t=_cdf(pooled, z), x=height) for z in sample)
            / len(sample)
            for sample in samples
        )
        total += (first - second) ** 2 / (height * (1 - height)) ** m / len(pooled)
    return total * ratio(len(samples[0]) * len(samples[1]), len(pooled))


def _classical(samples: Samples) -> Polynomial:
    first, second = samples
    pooled = first + second
    return ratio(len(first) * len(second), len(pooled) ** 2) * sum(
        (_cdf(first, at) - _cdf(second, at)) ** 2 / (_cdf(pooled, at) * (1 - _cdf(pooled, at)))
        for at in sorted(pooled)[:-1]
    )


def _general_null(m: int, sample: Sample) -> Number:
    """The statistic for F_0(x) = x², on data whose values of F_0 are the sample."""
    data = [sqrt(point) for point in sample]
    means = [sum(value(legendre(k), x=z**2) for z in data) / len(data) for k in range(m)]

    def integrand(at: Number) -> Number:
        steps = mp.fsum((at**2 - z**2) ** (m - 1) for z in data if z <= at)
        smooth = sum(value(integrated(k, m), x=at**2) * means[k] for k in range(m))
        path = steps / factorial(m - 1) / len(data) - smooth
        return path**2 / (at**2 * (1 - at**2)) ** m * 2 * at

    return len(data) * unit_quad(integrand, *data)


topic.exact(
    "two-sample-ranks",
    "two-sample",
    "The statistic in terms of ranks",
    _rank_formula,
    _integral_against_pooled,
    "the integral of the templates against the pooled empirical distribution",
)
topic.exact(
    "two-sample-classical",
    "subsec:two-sample",
    "Order 1 is the classical two-sample statistic",
    _classical,
    lambda samples: _integral_against_pooled(1, samples),
    "the integral of the templates against the pooled empirical distribution",
)
topic.analytic(
    "general-null",
    "subsec:two-sample",
    "The one-sample statistic for a null distribution that is not uniform",
    _general_null,
    lambda m, sample: statistic(AD, m, sample),
    "the defining integral, for the transformed sample",
)
topic.exact(
    "pooled-cdf",
    "subsec:two-sample",
    "The pooled empirical distribution function",
    lambda samples: [
        sum(len(sample) * _cdf(sample, at) for sample in samples) / sum(map(len, samples))
        for at in samples[0]
    ],
    lambda samples: [_cdf(samples[0] + samples[1], at) for at in samples[0]],
    "counting",
)
