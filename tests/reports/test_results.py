"""Findings and the distance wherever a result goes: along an axis, into copies, JSON and HTML."""

import dataclasses
import json
import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

import gengof
from gengof.reports import explanation

X = stats.norm.ppf((np.arange(80) + 0.5) / 80)


def test_they_are_worked_out_only_when_asked_for(monkeypatch):
    monkeypatch.setattr(explanation, "findings_of", None)
    monkeypatch.setattr(explanation, "distance_of", None)
    result = gengof.one_sample(X + 1, stats.norm())
    assert result.pvalue < 1e-6 and result.components
    with pytest.raises(TypeError):
        str(result)


def test_along_an_axis_they_are_arrays():
    columns = np.c_[X + 1, X, X * np.nan, 3 * X].reshape(80, 2, 2)
    result = gengof.one_sample(columns, stats.norm(), nan_policy="propagate")
    features = [[each.feature for each in found] for found in result.findings.ravel()]
    assert features == [["location"], [], [], ["spread"]]
    expected = [stats.kstest(x, "norm").statistic for x in columns.reshape(80, 4).T]
    np.testing.assert_allclose(result.distance.value.ravel(), expected)
    stored = json.loads(json.dumps(result.to_dict()))
    assert stored["findings"][1][1][0]["feature"] == "spread"
    assert np.shape(stored["distance"]["at"]) == (2, 2) and "4 samples" in result._repr_html_()


def test_dates_and_arcs_along_an_axis():
    days = np.datetime64("2020-01-01") + np.arange(40).reshape(2, 20).T
    result = gengof.two_sample(days[:10], days[10:])
    assert result.to_dict()["distance"]["at"] == ["2020-01-10", "2020-01-30"]
    arcs = gengof.one_sample([[1, 5], [2, 6]], period=24).to_dict()["distance"]["arc"]
    assert arcs == [[1, 2], [5, 6]]


def test_a_result_that_was_not_tested_has_none():
    result = gengof.one_sample([0.1, np.nan], nan_policy="propagate")
    assert result.findings == () and np.isnan(result.distance.value) and "differ" not in str(result)
    assert result.to_dict()["findings"] == []


def test_a_pickle_keeps_them_without_its_lambda():
    result = gengof.one_sample(X + 1, lambda x: stats.norm.cdf(x))
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert copy.findings[0].feature == "location" and copy.to_dict() == result.to_dict()
    assert str(copy) == str(result)


def test_an_adjusted_copy_speaks_for_its_own_pvalue():
    result = gengof.one_sample(X + 1, stats.norm())
    assert dataclasses.replace(result, pvalue=0.01).findings == result.findings != ()
    adjusted = dataclasses.replace(result, pvalue=0.2)
    assert adjusted.findings == () and adjusted.distance == result.distance
    assert "not rejected at the 5% level: p = 0.20 " in str(adjusted)


def test_in_a_notebook_users_text_stays_text():
    name = r"<script>$\alpha$ & co"
    page = gengof.k_sample({name: X + 1, "b": X})._repr_html_()
    table = ElementTree.fromstring(page)
    rows = ["".join(row.itertext()) for row in table.iter("tr")]
    assert rows[1].startswith("n = 80 + 80") and f"{name} is higher than b" in rows[4]
    assert table.find(".//script") is None and r"$\alpha$" not in page
