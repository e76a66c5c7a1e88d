"""A seeded slice of the audit, that the audit can fail, and what its stored result shows."""

import numpy as np
import pytest
from definitions import rows as stored_rows
from scipy import stats

from gengof.models.normal import Normal
from workflow.assessment.audit.problems import MODELS
from workflow.assessment.audit.running import TOPICS, chunk, describe, rows, studies, verdict
from workflow.assessment.audit.study import Rate, Study, level, share, uniformity
from workflow.assessment.audit.topics.routes import ROUTES, SAMPLES, SMALL, pooled

SLICE = [(topic, study) for topic in TOPICS for study in studies(topic) if study.in_slice]
STORED = stored_rows("data/expected/audit.csv")


@pytest.mark.parametrize(("topic", "study"), SLICE, ids=[study.name for _, study in SLICE])
def test_the_slice_holds(topic, study):
    found = list(rows(topic, study, 1, 0.05))
    assert found and not [describe(row) for row in found if row["verdict"] != "holds"]


def test_the_slice_catches_resamples_that_are_not_refitted(monkeypatch):
    own = [each for each in ROUTES["fitted"] if each.name == "normal"]

    def holds():
        return all(rate.holds for rate in pooled(own, SMALL, np.random.default_rng(1), 0.05))

    assert holds()
    monkeypatch.setattr(Normal, "refit", lambda self, resamples, start: start)
    assert not holds()


@pytest.mark.parametrize("topic", TOPICS)
def test_the_chunks_take_every_study_once(topic):
    names = [study.name for study in studies(topic)]
    assert len(set(names)) == len(names)
    assert [s.name for number in range(7) for s in chunk(studies(topic), number, 7)] == names


def test_every_model_has_a_route():
    assert {model.name for model in MODELS} <= {
        each.name for own in ROUTES.values() for each in own
    }


@pytest.mark.parametrize("samples", [750, SAMPLES])
def test_a_level_fails_as_often_as_it_says(samples):
    """By the binomial distribution of the count, over all the counts that fail."""
    counts = np.arange(samples // 5)
    holds = [level(np.arange(samples) >= count).holds for count in counts]
    below, above = level(np.ones(samples)).detects
    chances = [1 - stats.binom.pmf(counts, samples, true) @ holds for true in (below, 0.05, above)]
    assert chances == pytest.approx([0.9, 0, 0.9], abs=2e-4)


def test_other_rates_fail_beyond_their_bounds():
    uniform = np.random.default_rng(1).random(SAMPLES)
    assert uniformity(uniform).holds and not uniformity(uniform**1.15).holds
    assert not Rate("tail", 2e-8, 1e-9, 1000, 1e-8, high=1.5e-8).holds
    assert share("any", [True] * 5, 0.0).detects == (None, None)


def test_one_failing_rate_fails_the_audit():
    uniform = np.random.default_rng(2).random(40_000)
    study = Study("too small", lambda rng, effort: [level(uniform), level(uniform**2)], 1)
    table = list(rows("any", study, 0, 1))
    assert verdict(table[:1]) == (True, "Audit: all 1 rates keep their bounds.")
    holds, text = verdict(table)
    assert not holds and "1 of 2 rates fail" in text and "too small: level 0.05: 0.22" in text


def test_the_stored_audit_has_every_study_and_holds():
    expected = {(topic, study.name) for topic in TOPICS for study in studies(topic)}
    assert {(row["topic"], row["study"]) for row in STORED} == expected
    assert verdict(STORED)[0]


def test_each_stored_rate_could_have_failed():
    assert all(row["detects_below"] or row["detects_above"] for row in STORED)
    for row in (row for row in STORED if row["claim"].endswith("level 0.05")):
        assert float(row["detects_below"]) > 0 and float(row["detects_above"]) <= 0.1, row
        if row["study"].rpartition(", n =")[0] in ROUTES and row["claim"] == "level 0.05":
            assert float(row["detects_below"]) >= 0.035 and float(row["detects_above"]) <= 0.065
