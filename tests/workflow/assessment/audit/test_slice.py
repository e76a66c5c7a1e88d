"""A seeded slice of the audit, and that the audit can fail."""

import numpy as np
import pytest

from workflow.assessment.audit.running import TOPICS, chunk, describe, rows, studies, verdict
from workflow.assessment.audit.study import Rate, Study, levels

SLICE = [(topic, study) for topic in TOPICS for study in studies(topic) if study.in_slice]


@pytest.mark.parametrize(("topic", "study"), SLICE, ids=[study.name for _, study in SLICE])
def test_the_slice_holds(topic, study):
    found = list(rows(topic, study, 1, 0.1))
    assert found and not [describe(row) for row in found if row["verdict"] != "holds"]


@pytest.mark.parametrize("topic", TOPICS)
def test_the_chunks_take_every_study_once(topic):
    names = [study.name for study in studies(topic)]
    assert len(set(names)) == len(names) and any(study.in_slice for study in studies(topic))
    assert [s.name for number in range(7) for s in chunk(studies(topic), number, 7)] == names


def test_pvalues_that_are_too_small_fail():
    uniform = np.random.default_rng(1).random(40_000)
    assert [rate.holds for rate in levels(uniform)] == [True, True]
    assert [rate.holds for rate in levels(uniform**1.2)] == [False, False]
    assert not levels(uniform * 2, lowest=0.04)[0].holds
    assert not Rate("tail", 2e-8, 1e-9, 1000, 1e-8, high=1.5e-8).holds


def test_one_failing_rate_fails_the_audit():
    uniform = np.random.default_rng(2).random(40_000)
    study = Study("too small", lambda rng, effort: levels(uniform) + levels(uniform**2)[:1], 1)
    table = list(rows("any", study, 0, 1))
    assert verdict(table[:2]) == (True, "Audit: all 2 rates keep their bounds.")
    holds, text = verdict(table)
    assert not holds and "1 of 3 rates fail" in text and "too small: level 0.05: 0.22" in text
