"""order="auto". Its level and far tails are in the audit, and its power in the contest."""

import json
import pickle
import re

import numpy as np
import pytest
from definitions import ROOT, assert_level, seeded
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gengof
from gengof.calibration.members import MEMBERS
from gengof.families.extremes import Hermite, Zhang

NORMAL = stats.norm()
X = NORMAL.ppf((np.arange(100) + 0.5) / 100)


def test_the_members_are_the_moments_and_zhangs_sum():
    z = np.sort(np.random.default_rng(2).gamma(3, size=50))
    z = (z - z.mean()) / z.std()
    u, i = NORMAL.cdf(z), np.arange(1, 51)
    found = [gengof.statistic(u, Hermite(), order) for order in (3, 4)]
    assert sum(found) == pytest.approx(stats.jarque_bera(z).statistic)
    expected = -np.sum(np.log(u) / (50 - i + 0.5) + np.log(1 - u) / (i - 0.5))
    assert gengof.statistic(u, Zhang()) == pytest.approx(expected)


def test_the_manual_has_the_same_table():
    rows = re.findall(
        r"^\| [^|]+ \| (`.*) \|$", (ROOT / "docs/methods.md").read_text("utf-8"), re.M
    )
    listed = [{m: int(w) for m, w in re.findall(r"`([\w-]+ \d)` (\d)", row)} for row in rows]
    assert all(members in listed for members in MEMBERS.values())


@pytest.mark.parametrize(
    ("x", "member"),
    [(X + 0.5, "hermite 1"), (X * 1.4, "hermite 2"), (X + np.sin(6 * X) / 6, None)],
)
def test_the_shares_name_the_member_that_carried_it(x, member):
    result = gengof.one_sample(x, NORMAL, order="auto")
    assert (result.order, sum(result.shares.values())) == ("auto", pytest.approx(1))
    if member:
        assert result.pvalue < 1e-4 and max(result.shares, key=result.shares.get) == member
    assert json.loads(json.dumps(result.to_dict()))["shares"] == result.shares
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    "test",
    [
        lambda **auto: gengof.one_sample(X * 0.3 + 3, NORMAL, **auto),
        lambda **auto: gengof.one_sample(np.append(X[1:], 40), NORMAL, **auto),
        lambda **auto: gengof.one_sample(np.exp(X), fit="norm", **auto),
        lambda **auto: gengof.one_sample(
            np.exp(np.abs(X) * 2), fit="gamma", known={"loc": 0}, **auto
        ),
        lambda **auto: gengof.one_sample(np.round(X + 7), stats.poisson(3), **auto),
        lambda **auto: gengof.one_sample(X, period=24, **auto),
        lambda **auto: gengof.two_sample(X[:20], X[50:70], **auto),
        lambda **auto: gengof.two_sample(X.round(), X.round() + 3, rng=1, **auto),
    ],
)
def test_gross_misfit_is_not_held_at_a_floor(test):
    assert test(order="auto").pvalue < 1e-8


@pytest.mark.parametrize("n", [20, 100])
def test_a_normal_fit_holds_the_level_wherever_the_data_lie(n):
    x = np.random.default_rng(n).normal(1e6, 1, (n, 10_000))
    assert_level(gengof.one_sample(x, fit="norm", order="auto").pvalue, allowed=0.002)


def test_a_member_that_the_fit_absorbs_is_dropped():
    x = np.random.default_rng(3).normal(1e6, 1, (2500, 400))
    result = gengof.one_sample(x, fit="norm", order="auto")
    assert "hermite 2" not in result.shares and "hermite 3" in result.shares
    assert_level(result.pvalue)


def test_a_named_family_stands_alone():
    class Mine(gengof.Family):
        orders = (1,)

        def template(self, order, t, x):
            return (t <= x) - x

    x = X * 1.3 + 0.1
    result = gengof.one_sample(x, NORMAL, family="cvm-truncated", order="auto")
    single = [
        gengof.one_sample(x, NORMAL, family="cvm-truncated", order=m).pvalue for m in (1, 2, 3)
    ]
    terms = np.array([3, 2, 1]) / np.sqrt(single)
    assert result.family == "cvm-truncated"
    assert result.shares == pytest.approx(dict(zip((1, 2, 3), terms / terms.sum(), strict=True)))
    found = gengof.one_sample(x, NORMAL, family=Mine(), order="auto").pvalue
    assert found == pytest.approx(stats.cramervonmises(x, "norm").pvalue, rel=1e-3)


@settings(seeded, max_examples=10)
@given(st.floats(-400, 400), st.sampled_from([1, -1]))
def test_on_a_circle_the_origin_changes_nothing(turn, sign):
    x = np.random.default_rng(4).vonmises(0, 0.4, 60) * 180 / np.pi
    found, expected = (gengof.one_sample(a, period=360, order="auto") for a in (sign * x + turn, x))
    assert tuple(found) == pytest.approx(tuple(expected), rel=1e-6)


def test_columns_are_as_they_would_be_alone():
    x, y = np.random.default_rng(5).normal(size=(2, 20, 3))
    for test, samples in ((gengof.two_sample, (x, y)), (gengof.one_sample, (NORMAL.cdf(x),))):
        alone = [test(*(each[:, j] for each in samples), order="auto").pvalue for j in range(3)]
        assert test(*samples, order="auto").pvalue.tolist() == pytest.approx(alone)


def test_planning_takes_it():
    wider = stats.norm(0, 1.1)
    drawn = gengof.power(wider, 500, null=NORMAL, order="auto", n_resamples=2000, rng=1)
    limit = gengof.power(wider, 500, null=NORMAL, order="auto", method="asymptotic")
    assert (
        drawn.order == "auto" and abs(drawn.power - limit.power) < 0.01 + 4 * drawn.standard_error
    )
    n = gengof.sample_size(stats.norm(0, 1.08), null=NORMAL, order="auto")
    # The two-sided test of a variance, which no omnibus test beats, needs about 645 values.
    assert 645 < n < 950
