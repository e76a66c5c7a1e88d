"""The study of levels must see a wrong level, and its short cut must not change the count."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import gengof
from workflow.analysis import levels


def test_rate_is_binomial():
    found = levels.rate(np.arange(400) < 40)
    assert found == {"level": 0.1, "standard_error": pytest.approx(0.015)}


@pytest.mark.parametrize("critical", [1.0, 1.645, 2.5])
def test_screening_finds_the_rejections_even_of_a_test_with_the_wrong_level(critical):
    rng = np.random.default_rng(0)
    statistics = rng.standard_normal(4000)
    truth = statistics > critical * rng.uniform(0.98, 1.02, statistics.size)
    asked = []
    found = levels.monotone_rejections(statistics, lambda i: asked.append(i) or truth[i], run=23)
    assert np.array_equal(found, truth)
    assert len(asked) < 700


def test_screening_agrees_with_testing_every_gamma_sample():
    rng, options = np.random.default_rng(1), {"fit": "gamma", "known": {"loc": 0}}
    x = stats.gamma(2).rvs((120, 100), random_state=rng)
    every = gengof.one_sample(x, axis=1, **options).pvalue <= levels.LEVEL
    assert every.any()
    assert np.array_equal(levels._screened(x, options, rng), every)


def test_halved_pvalues_show_as_a_doubled_level(monkeypatch):
    right = gengof.one_sample

    def wrong(*args, **options):
        result = right(*args, **options)
        return replace(result, pvalue=result.pvalue / 2)

    monkeypatch.setattr(gengof, "one_sample", wrong)
    rows = levels.fitted(levels.ON_THE_LINE[:1], 400, seed=0)
    rates = [rate["level"] for row in rows for rate in row["orders"].values()]
    assert rates == pytest.approx([0.1] * 9, abs=0.02)
    assert levels.data_sets({"level": 0.05, "fitted": rows}) == 3 * 4000
