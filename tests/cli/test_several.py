"""Several columns: one table, Holm's adjustment, and a row for a column that cannot be tested."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gengof
from gengof.reports.several import holm

RNG = np.random.default_rng(3)
COLUMNS = {"a": RNG.normal(size=40), "b": RNG.normal(0.4, size=40), "c": RNG.normal(2, size=40)}
ROWS = [
    ["uv"[i % 2], *(str(values[i]) for values in COLUMNS.values()), "lost" if i == 7 else "1", "NA"]
    for i in range(40)
]
ROWS[3][1] = "NA"
TABLE = "\n".join(map(",".join, [["g", *COLUMNS, "bad", "empty"], *ROWS]))
GIVEN = "--null 'norm(0, 1)' --family cvm"


@settings(max_examples=50, deadline=None, derandomize=True, database=None)
@given(st.lists(st.floats(0, 1), min_size=1, max_size=6))
def test_holm_is_the_closure_of_bonferroni(pvalues):
    """By definition, the largest Bonferroni p-value of any set that holds the hypothesis."""
    m = len(pvalues)
    sets = [[i for i in range(m) if mask >> i & 1] for mask in range(1, 2**m)]
    expected = [
        max(min(1, len(each) * min(pvalues[j] for j in each)) for each in sets if i in each)
        for i in range(m)
    ]
    assert holm(pvalues) == pytest.approx(expected, rel=1e-12)


def test_all_numeric_columns_of_a_pipe_against_scipy_and_statsmodels(shell):
    multitest = pytest.importorskip("statsmodels.stats.multitest")
    *tested, bad, empty = shell.json(f"test --all-numeric {GIVEN}", TABLE)["results"]
    samples = [np.delete(COLUMNS["a"], 3), COLUMNS["b"], COLUMNS["c"]]
    expected = [stats.cramervonmises(x, "norm").statistic for x in samples]
    assert [row["statistic"] for row in tested] == pytest.approx(expected, rel=1e-10)
    adjusted = multitest.multipletests([row["pvalue"] for row in tested], method="holm")[1]
    assert [row["pvalue_holm"] for row in tested] == pytest.approx(adjusted, rel=1e-12)
    assert [(row["n_missing"], row["error"]) for row in tested] == [(1, None), (0, None), (0, None)]
    assert "line 9: 'lost' in 'bad'" in bad["error"] and "--missing lost" in bad["error"]
    assert (empty["column"], empty["pvalue"], empty["pvalue_holm"]) == ("empty", None, None)


@pytest.mark.parametrize("flags", ["--by g", "--fit norm"])
def test_each_row_is_the_test_of_its_column_alone(shell, flags):
    rows = shell.json(f"test --column c --column 2 {flags}", TABLE)["results"]
    for row, column in zip(rows, "ca", strict=True):
        alone = shell.json(f"test --column {column} {flags}", TABLE)
        assert alone.keys() - row.keys() == {"format_version", "gengof_version", "warnings"}
        assert {key: row[key] for key in alone if key in row}.items() <= alone.items()
        assert "pvalue_holm" not in alone


def test_the_table_names_what_was_not_tested_and_what_was_found(shell):
    report = shell("test --all-numeric --missing lost --null 'norm(0, 1)'", TABLE).stdout
    assert "4 of 5 columns tested" in report
    assert "empty   not tested: every value of 'empty' is missing" in report
    assert "allowing for 4 tests, for: " in report and "c, bad." in report


def test_a_column_that_the_library_refuses_is_a_row_too(shell):
    command = "test --column a --column bad --missing lost --fit norm"
    fine, constant = shell.json(command, TABLE)["results"]
    assert fine["pvalue_holm"] == fine["pvalue"] and constant["error"]


def test_it_is_an_error_if_no_column_can_be_tested(shell):
    message = shell.error("test --all-numeric --fit norm", "a,b\n5,5\n5,5\n5,5\n5,5\n")
    assert "no column could be tested" in message


def test_a_warning_names_its_column(shell):
    outcome = shell(f"test --all-numeric {GIVEN}", "x,y\n1.5,2.5\n-999,3.5\n0.5,1.25\n")
    assert "Warning: 'x': -999 occurs once" in outcome.stderr and "'y'" not in outcome.stderr


def test_too_few_resamples_for_so_many_tests_raise_a_warning(shell):
    command = f"test --column a --column c {GIVEN} --method simulation --resamples 29"
    assert "pass --resamples=80 or more" in shell(command, TABLE).stderr


def test_by_with_a_fit_tests_each_group(shell):
    rng = np.random.default_rng(1)
    groups = {"a": rng.normal(size=40), "b": rng.exponential(size=60), "c": [1.0, 2.0]}
    text = "g,x\n" + "".join(f"{name},{x}\n" for name, values in groups.items() for x in values)
    expected = gengof.one_sample(groups, fit="norm")
    found = shell.json("test - --by g --fit norm --plot each.png", text)["results"]
    assert [row["group"] for row in found] == list(groups) and "nothing to test" in found[2][
        "error"
    ]
    assert [row["pvalue_holm"] for row in found[:2]] == pytest.approx(expected.pvalue_holm[:2])
    assert Path("each.png").stat().st_size
    assert "in b: skew" in shell("test - --by g --fit norm", text).stdout
    assert "add --fit or --null" in shell.error("test - --by g --resolution 1", text)


def test_each_group_may_be_censored_and_truncated(shell):
    text = "g,x\n" + "".join(f"a,{x}\n" for x in (3, 4.5, 2.2, 7, ">8", 5.1, ">6"))
    command = "test - --by g --column x --censored --fit expon --known loc=0 --truncation 2:"
    (row,) = shell.json(command, text)["results"]
    assert row["parameters"]["scale"] == pytest.approx((35.8 - 14) / 5, rel=1e-3)
