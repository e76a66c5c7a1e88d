"""Two and k samples, against SciPy, enumeration and the definition."""

import warnings
from itertools import combinations

import definitions
import mpmath as mp
import numpy as np
import pytest
from definitions import CIRCULAR, FAMILIES, assert_level, column, seeded
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gengof

tied = st.lists(st.integers(0, 11), min_size=1, max_size=8).map(np.array)
groups = st.lists(tied, min_size=2, max_size=3)
orders = st.sampled_from([1, 2, 3, (1, 2)])


def raw_anderson(samples, **options):
    """SciPy reports A² standardized by a mean and deviation that depend only on the sizes."""
    sizes = np.array([len(sample) for sample in samples])
    total, k = sizes.sum(), len(sizes)
    big, h = np.sum(1 / sizes), np.sum(1 / np.arange(1, total))
    g = sum(np.sum(1 / np.arange(i + 1, total)) / (total - i) for i in range(1, total - 1))
    a = (4 * g - 6) * (k - 1) + (10 - 6 * g) * big
    b = (2 * g - 4) * k**2 + 8 * h * k + (2 * g - 14 * h - 4) * big - 8 * h + 4 * g - 6
    c = (6 * h + 2 * g - 2) * k**2 + (4 * h - 4 * g + 6) * k + (2 * h - 6) * big + 4 * h
    variance = np.polyval([a, b, c, (2 * h + 6) * k**2 - 4 * h * k], float(total))
    variance /= (total - 1) * (total - 2) * (total - 3)
    return k - 1 + np.sqrt(variance) * stats.anderson_ksamp(samples, **options).statistic


@pytest.mark.filterwarnings("ignore::UserWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize("variant", ["symmetric", "published"])
@pytest.mark.parametrize("sizes", [(7, 9), (60, 75, 50), (900, 700)])
def test_order_one_agrees_with_scipy(sizes, variant):
    rng = np.random.default_rng(26)
    samples = [rng.normal(0.1 * index, 1, size) for index, size in enumerate(sizes)]
    found = gengof.k_sample(samples, variant=variant).statistic
    assert found == pytest.approx(raw_anderson(samples, midrank=False), rel=1e-8)
    peer = stats.cramervonmises_2samp(*samples[:2])
    result = gengof.two_sample(*samples[:2], family="cvm", variant=variant)
    assert result.statistic == pytest.approx(peer.statistic, rel=1e-8)
    assert result.pvalue == pytest.approx(peer.pvalue, rel=1e-12 if sizes[0] < 10 else 0.02)


@pytest.mark.parametrize(("n", "count", "total"), [(5, 8, 252), (8, 554, 12870)])
def test_enumerated_tails_that_ksamples_gives(n, count, total):
    """P(A² ≥ 2.492) is the p-value of the arrangement with the least such A²."""
    chosen = np.array(list(combinations(range(2 * n), n)))
    ranks = np.arange(1, 2 * n)
    below = (chosen[:, :, None] < ranks).sum(axis=1)
    values = ((2 * below - ranks) ** 2 / (ranks * (2 * n - ranks))).sum(axis=1)
    x = chosen[np.argmin(np.where(values >= 2.492, values, np.inf))]
    result = gengof.two_sample(x, np.setdiff1d(range(2 * n), x))
    assert result.pvalue == pytest.approx(count / total) and result.standard_error is None


def test_values_given_in_the_data_sources():
    x, y = (column("zar_two_sample", "direction_deg", sample=name) for name in "12")
    for variant in ("symmetric", "published"):
        assert (
            round(gengof.two_sample(x, y, period=360, variant=variant).statistic, 8) == 0.14574315
        )
    laboratories = [column("paper_smoothness", "smoothness", laboratory=name) for name in "1234"]
    result = gengof.k_sample(laboratories, variant="published")
    assert round(result.statistic, 4) == 8.3559
    assert abs(result.pvalue - 0.002) < 0.0005 + 3 * result.standard_error


@pytest.mark.parametrize(("variant", "shift"), [("published", 0), ("symmetric", 0.5)])
@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_higher_orders_follow_the_definition(family, order, variant, shift):
    ranks, total = [[1, 4, 5], [2, 8], [3, 6, 7, 9]], 0.0
    for i in range(0 if shift else 1, 10):
        if family == "ad" and i in (0, 9):
            continue
        with mp.workdps(40):
            x = mp.mpf(i) / 9
            values = [
                np.array(
                    [definitions.template(family, order, (r - shift) / 9, x) for r in g], float
                )
                for g in ranks
            ]
        pooled = np.concatenate(values).mean()
        mass = (0.5 if shift and i in (0, 9) else 1) / 9 * definitions.weight(family, order, i / 9)
        total += mass * sum(each.size * (each.mean() - pooled) ** 2 for each in values)
    found = gengof.k_sample(ranks, family=family, order=order, variant=variant)
    assert found.statistic == pytest.approx(total, rel=1e-9, abs=0)


@pytest.mark.parametrize("order", [1, 3])
def test_the_exact_pvalue_with_ties_is_scipys_enumeration(order):
    def statistic(*samples):
        return gengof.k_sample(samples, order=order, method="limit").statistic * 1e6

    samples = [[1, 2, 2], [2, 3], [4, 1]]
    draws = stats.permutation_test(samples, statistic, vectorized=False, alternative="greater")
    expected = np.mean(draws.null_distribution >= draws.statistic * (1 - 1e-9))
    assert gengof.k_sample(samples, order=order).pvalue == pytest.approx(expected)


def test_sampled_permutations_approach_the_exact_pvalue():
    rng = np.random.default_rng(27)
    x, y = rng.normal(size=16), rng.normal(0.6, 1, 17)
    result = gengof.two_sample(x, y, family="cvm", rng=1, n_resamples=50_000)
    exact = stats.cramervonmises_2samp(x, y, method="exact").pvalue
    assert result.method == "permutation" and abs(result.pvalue - exact) < 4 * result.standard_error
    assert result == gengof.two_sample(x, y, family="cvm", rng=1, n_resamples=50_000, workers=2)


@pytest.mark.parametrize(("values", "size"), [(10**9, 60), (4, 1500), (10**9, 600)])
@pytest.mark.parametrize(("family", "order"), [("ad", 2), ("watson-truncated", 3)])
def test_the_limit_law_agrees_with_permutations(family, order, values, size):
    samples = np.random.default_rng(28).integers(values, size=(3, size))
    result = gengof.k_sample(samples, family=family, order=order)
    drawn = gengof.k_sample(
        samples, family=family, order=order, method="permutation", n_resamples=1999, rng=1
    )
    assert result.method == "limit"
    assert abs(result.pvalue - drawn.pvalue) < 4 * drawn.standard_error


@pytest.mark.parametrize("sizes", [(12, 15), (50, 50, 80)])
def test_auto_holds_the_level(sizes):
    rng = np.random.default_rng(29)
    assert_level([gengof.k_sample(map(rng.random, sizes), order=3).pvalue for _ in range(2000)])


def test_many_small_groups_against_shuffles_done_by_hand():
    rng = np.random.default_rng(40)
    samples = rng.integers(400, size=(60, 4)) + 20 * np.arange(60)[:, None] // 30
    result = gengof.k_sample(samples, order=2)
    shuffled = (rng.permutation(samples.ravel()).reshape(60, 4) for _ in range(1000))
    draws = [gengof.k_sample(each, order=2, method="limit").statistic for each in shuffled]
    expected = np.mean(np.array(draws) >= result.statistic)
    assert abs(result.pvalue - expected) < 4 * np.sqrt(expected * (1 - expected) / 900)


def test_groups_of_one_only_are_alike_in_every_arrangement():
    assert gengof.k_sample(np.arange(100.0)[:, None], order=2).pvalue == 1


@pytest.mark.parametrize(("family", "order"), [("ad", 1), ("watson-truncated", 3)])
def test_a_few_points_against_very_many_are_a_test_against_their_law(family, order):
    few, many = np.random.default_rng(41).random(12), (np.arange(50_000) + 0.5) / 50_000
    result = gengof.two_sample(few, many, family=family, order=order)
    expected = gengof.one_sample(few, family=family, order=order)
    assert result.statistic == pytest.approx(expected.statistic, rel=0.01) and "merged" in str(
        result
    )
    assert abs(result.pvalue - expected.pvalue) < 4 * result.standard_error


def assert_same(first, second):
    assert first.statistic == pytest.approx(second.statistic, rel=1e-8, abs=1e-20)
    assert first.pvalue == pytest.approx(second.pvalue)


@seeded
@given(groups, st.sampled_from(FAMILIES), orders)
def test_sign_monotone_maps_and_the_order_of_groups_change_nothing(samples, family, order):
    options = {"family": family, "order": order, "n_resamples": 499}
    changed = [-np.exp(sample) for sample in reversed(samples)]
    assert_same(gengof.k_sample(changed, **options), gengof.k_sample(samples, **options))


@seeded
@given(groups, st.sampled_from(CIRCULAR), orders, st.floats(-50, 50))
def test_rotation_changes_nothing_with_ties(samples, family, order, turn):
    options = {"family": family, "order": order, "period": 12, "n_resamples": 499}
    turned = [turn - sample + 12 * np.arange(sample.size) for sample in samples]
    assert_same(gengof.k_sample(turned, **options), gengof.k_sample(samples, **options))


@pytest.mark.parametrize("n", [1, 6, 40, 3000])
def test_identical_samples_and_constant_data_give_one(n):
    x = np.arange(n)
    for result in (gengof.two_sample(x, x, order=2), gengof.two_sample([5] * n, [5] * n)):
        assert result.pvalue == 1 and result.statistic == pytest.approx(0, abs=1e-20)


def test_groups_of_one():
    assert gengof.two_sample([1], [2]).pvalue == gengof.k_sample([[1], [2], [3]]).pvalue == 1
    assert gengof.two_sample([100], range(39)).pvalue == pytest.approx(2 / 40)


def test_p_has_no_floor():
    x = stats.norm.ppf((np.arange(5000) + 0.5) / 5000)
    pvalues = [gengof.two_sample(x, x + shift).pvalue for shift in (0.01, 0.05, 0.1, 0.3, 0.6)]
    assert np.all(np.diff(pvalues) < 0) and 0 < pvalues[-1] < 1e-100 and pvalues[0] > 0.9


@pytest.mark.parametrize(
    ("samples", "options", "message"),
    [
        ([[1, 2]], {}, "at least two"),
        ([1, 2, 3], {}, "sequence of observations"),
        ("ab", {}, "sequence of samples"),
        ({"a": [1], "b": []}, {}, "b is empty"),
        ([[1], [[2, 3]]], {}, "one-dimensional"),
        ([[1], [np.inf]], {}, "infinite"),
        ([[1], [2]], {"variant": "mid"}, "variant"),
        ([[1], [2]], {"method": "simulation"}, "'permutation'"),
    ],
)
def test_bad_input_names_its_cause(samples, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gengof.k_sample(samples, **options)


def test_ties_that_floating_point_has_split_get_a_warning():
    rng = np.random.default_rng(1)
    x = rng.normal(7, 0.2, 500).round(1)
    changes = [
        np.diff((start + rng.normal(0, 0.015, 1000).cumsum()).round(2)) for start in (100, 20)
    ]
    for pair in (x, x.astype(np.float32)), changes:
        with pytest.warns(gengof.DataWarning, match="count as different"):
            gengof.two_sample(*pair)
        assert not gengof.two_sample(*(each.astype(float).round(2) for each in pair)).notes
    seconds = 1.7e9 + np.append(rng.integers(50, size=999), 1e6)
    assert not any("count as" in note for note in gengof.two_sample(*seconds.reshape(2, -1)).notes)


@pytest.mark.parametrize("fill", [9.97e36, -3.4e38, 1e15])
@pytest.mark.parametrize("values", [np.arange(300) % 3, np.arange(300) / 7])
def test_a_fill_value_does_not_make_the_others_look_like_split_ties(values, fill):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gengof.DataWarning)
        found = gengof.two_sample(np.append(values[::2], fill), np.append(values[1::2], fill))
    assert not any("count as different" in note for note in found.notes)
