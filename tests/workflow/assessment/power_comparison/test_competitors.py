"""The rivals against SciPy, against their definitions, and against published powers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from workflow.assessment.power_comparison import competitors, models, published, scoring
from workflow.assessment.power_comparison.rank_competitors import of_two_groups

quick = settings(max_examples=10, deadline=None, derandomize=True, database=None)
seeds, sizes = st.integers(0, 2**32), st.integers(12, 70)


def first(statistics):
    return {test: values[0] for test, values in statistics.items()}


def smooth(components, n):
    sums = np.cumsum(np.square(components))
    return max(enumerate(sums, start=1), key=lambda pair: pair[1] - pair[0] * np.log(n))[1]


def polynomials(u):
    return np.array([np.sqrt(2 * k + 1) * special.eval_sh_legendre(k, u) for k in range(1, 11)])


@quick
@given(seeds, sizes)
def test_one_sample(seed, n):
    u = np.sort(np.random.default_rng(seed).beta(0.6, 0.8, n))
    i = np.arange(1, n + 1)
    m, squares = (i - 0.5) / n, stats.cramervonmises(u, "uniform").statistic
    sides = [stats.ks_1samp(u, lambda x: x, alternative=s).statistic for s in ("less", "greater")]
    expected = {
        "Kolmogorov-Smirnov": max(sides),
        "Kuiper": sum(sides),
        "Cramér-von Mises": squares,
        "Watson": squares - n * (u.mean() - 0.5) ** 2,
        "Anderson-Darling": -n - np.mean((2 * i - 1) * np.log(u * (1 - u[::-1]))),
        "Pearson": stats.chisquare(np.histogram(u, 10, (0, 1))[0]).statistic,
        "Ledwina": smooth(polynomials(u).sum(axis=1) / np.sqrt(n), n),
        "Zhang ZA": -np.sum(np.log(u) / (n - i + 0.5) + np.log(1 - u) / (i - 0.5)),
        "Zhang ZC": np.sum(np.log((1 / u - 1) / ((n - 0.5) / (i - 0.75) - 1)) ** 2),
        "Zhang ZK": n * np.max(special.rel_entr(m, u) + special.rel_entr(1 - m, 1 - u)),
    }
    assert first(competitors.on_the_line(np.stack([u, u**2]))) == pytest.approx(expected)


@quick
@given(seeds, sizes, sizes)
def test_two_samples(seed, m, n):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(size=m), rng.normal(0.3, 2, size=n)
    pooled, size = np.concatenate([x, y]), m + n
    ranks = np.split(stats.rankdata(pooled), [m])
    k, scale = np.arange(1, size + 1), np.sqrt(m * n / size)
    gaps = np.mean(ranks[0] <= k[:, None], axis=1) - np.mean(ranks[1] <= k[:, None], axis=1)
    cells = [np.histogram(each, np.arange(11) * size // 10 + 0.5)[0] for each in ranks]
    means = [polynomials((each - 0.5) / size).mean(axis=1) for each in ranks]
    middle, za, zc, zk = (k - 0.5) / size, 0, 0, 0
    for each in map(np.sort, ranks):
        count, j = each.size, np.arange(1, each.size + 1)
        cdf = np.mean((each < k[:, None]) + 0.5 * (each == k[:, None]), axis=1)
        entropy = special.entr(cdf) + special.entr(1 - cdf)
        za -= count * np.sum(entropy / ((k - 0.5) * (size - k + 0.5)))
        zc -= np.sum(np.log(count / (j - 0.5) - 1) * np.log(size / (each - 0.5) - 1))
        zk += count * (special.rel_entr(cdf, middle) + special.rel_entr(1 - cdf, 1 - middle))
    expected = {
        "Kolmogorov-Smirnov": scale * stats.ks_2samp(x, y, method="asymp").statistic,
        "Kuiper": scale * np.ptp(gaps),
        "Cramér-von Mises": stats.cramervonmises_2samp(x, y, method="asymptotic").statistic,
        "Watson": scale**2 * gaps.var(),
        "Anderson-Darling": scale**2 * size * np.sum(gaps[:-1] ** 2 / (k * (size - k))[:-1]),
        "Pearson": stats.chi2_contingency(cells).statistic,
        "Ledwina": smooth(scale * (means[0] - means[1]), size),
        "Zhang ZA": za,
        "Zhang ZC": zc,
        "Zhang ZK": zk.max(),
    }
    assert first(of_two_groups(np.stack([pooled, pooled**2]), m)) == pytest.approx(expected)


@pytest.mark.parametrize("n", [20, 35, 500])
def test_normality(n):
    x = np.sort(np.random.default_rng(n).gumbel(size=(3, n)))
    found = competitors.of_normality(x)
    assert 1 - found["Shapiro-Wilk"] == pytest.approx(stats.shapiro(x, axis=1).statistic)
    assert found["Jarque-Bera"] == pytest.approx(stats.jarque_bera(x, axis=1).statistic)


@quick
@given(seeds, sizes)
def test_the_circle(seed, n):
    turns = np.sort(np.random.default_rng(seed).beta(2, 1.5, n))
    d = 2 * np.pi * (turns - turns[:, None])
    pairs = abs(abs(d) - np.pi) - np.pi / 2 - 2.895 * (abs(np.sin(d)) - 2 / np.pi)
    found = competitors.on_the_circle(np.sort([turns, (turns + 0.37) % 1]))
    assert found["Hermans-Rasson"][0] == pytest.approx(pairs.sum() / n)
    assert found["Rayleigh"][0] == pytest.approx(np.cos(d).sum() / n)
    for unturned, turned in found.values():
        assert turned == pytest.approx(unturned)


@pytest.mark.parametrize("model", [models.EXPONENTIAL, models.WEIBULL])
def test_the_estimates_are_scipys(model):
    x, family = np.random.default_rng(1).lognormal(size=80), getattr(stats, model.family)
    expected = family.cdf(x, *family.fit(x, floc=0))
    assert model.fitted_cdf(x[np.newaxis])[0] == pytest.approx(expected, abs=1e-4)


def test_the_truncated_exponential_is_a_truncated_pareto():
    x = published.fitted()[2].draw(np.random.default_rng(1), (50, 1000))
    model = models.TRUNCATED_EXPONENTIAL
    rate = stats.truncpareto.fit(x[0], fc=np.e, floc=0, fscale=1)[0]
    expected = stats.truncexpon.cdf(np.log(x[0]), rate, scale=1 / rate)
    assert model.fitted_cdf(x)[0] == pytest.approx(expected, abs=1e-4)
    assert model.member().expect(np.log) == pytest.approx(0.5 - 0.771 / 6, abs=1e-3)


@pytest.mark.parametrize("model", [models.NORMAL, models.WEIBULL, models.TRUNCATED_EXPONENTIAL])
def test_the_components_after_a_fit_have_the_covariance_that_ledwinas_test_assumes(model):
    x = model.member().rvs(size=(1500, 100), random_state=np.random.default_rng(2))
    components = polynomials(model.fitted_cdf(x)).sum(axis=2) / 10
    assert np.cov(components) == pytest.approx(model.covariance(), abs=0.15)  # 4 standard errors


def powers(cases, tests, replications):
    """In percent, for cases of one design."""
    rng, design = np.random.default_rng(3), cases[0].design

    def scores(draw, samples):
        return scoring.scores(design, draw, samples, rng, with_ours=False)

    null = scores(design.null, 4 * replications)
    found = [scores(case.draw, replications) for case in cases]
    points = {test: scoring.critical(null[test][np.newaxis]) for test in tests}
    return {
        test: [100 * scoring.rejected(each[test][np.newaxis], *points[test])[0] for each in found]
        for test in tests
    }


def test_rolkes_stored_powers():
    stored = {
        "Anderson-Darling": [80, 54, 70, 41],
        "Watson": [52, 79, 76, 14],
        "Zhang ZC": [66, 85, 87, 82],
    }
    cases = published.fully_specified()
    found = powers([cases[number - 1] for number in (1, 5, 8, 10)], stored, 1500)
    for test, his in stored.items():
        assert found[test] == pytest.approx(his, abs=8)  # ours and his each err by about 2


@pytest.mark.parametrize(
    ("index", "rayleigh", "hermans_rasson"), [(0, 62.3, 48.8), (1, 5.1, 34.1), (2, 50.8, 42.0)]
)
def test_landlers_powers(index, rayleigh, hermans_rasson):
    found = powers([published.circle()[index]], ["Rayleigh", "Hermans-Rasson"], 2000)
    assert found["Rayleigh"] + found["Hermans-Rasson"] == pytest.approx(
        [rayleigh, hermans_rasson], abs=5
    )
