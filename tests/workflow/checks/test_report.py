"""The checks of the original, as the small config ran them, and what is made of their results."""

import json
import re
from collections import Counter
from dataclasses import replace

import pytest
from definitions import ROOT

from workflow.checks.catalogue import CHECKS
from workflow.checks.check import Run
from workflow.checks.original import LIMITS, RESULTS, TITLES, UNCHECKED
from workflow.checks.report import coverage_report, row, surprises
from workflow.checks.topics.ad_mgf import FAR

RUN = Run(seed=7, thorough=False)
BY_NAME = {check.name: check for check in CHECKS}


@pytest.fixture(scope="module")
def report(small_run):
    return json.loads((small_run / "results/checks.json").read_bytes())


@pytest.fixture(scope="module")
def coverage(report):
    return coverage_report(report["checks"])


def test_every_verdict_is_expected_and_every_result_accounted_for(report, coverage):
    assert surprises(report["checks"], coverage["results"]) == []
    unchecked = {r["label"] for r in coverage["results"] if r["verdict"] == "unchecked"}
    assert unchecked == set(UNCHECKED)


def test_errors_bear_out_the_verdicts(report):
    for each in report["checks"]:
        assert any(p["rejected"] and p["error"] > each["tolerance"] for p in each["perturbations"])
        if each["verdict"] == "misprint":
            assert each["correction"]["error"] <= each["tolerance"] < 1e-3 < each["error"]
        else:
            assert each["error"] <= each["tolerance"]


def test_names_are_unique_and_labels_exist():
    assert len(BY_NAME) == len(CHECKS)
    labels = [result.label for result in RESULTS]
    assert len(set(labels)) == len(labels)
    used = {label for check in CHECKS for label in check.covers}
    used |= {label for result in RESULTS for label in result.equations}
    assert used | set(LIMITS) | set(UNCHECKED) <= set(labels)


def test_numbers_are_the_originals():
    expected = {"Rm": "(18)", "SSF": "(45)", "zw": "(76)", "sumPlfl": "(102)", "int01": "Lemma A.4"}
    assert {label: TITLES[label] for label in expected} == expected


def test_a_thorough_run_reaches_order_four():
    for check in CHECKS:
        orders = {case["m"] for case in check.cases(thorough=True) if "m" in case}
        assert not orders or max(orders) >= 4, check.name


def test_a_wrong_formula_and_a_forgotten_result_are_surprises(report):
    wrong = row(replace(BY_NAME["r-sum"], formula=lambda m: m), RUN)
    rows = [each for each in report["checks"] if each["name"] != "inner-sum"] + [wrong]
    results = coverage_report(rows)["results"]
    first, second = surprises(rows, results)
    assert first.startswith("r-sum, (18): expected 'holds', found 'fails'")
    assert second.startswith("(30) has no check")
    assert next(r["verdict"] for r in results if r["label"] == "Rm") == "fails"


def test_every_failing_or_mended_check_belongs_to_one_error(report):
    for key, rows in (
        ("found_by", [r for r in report["checks"] if r["verdict"] == "misprint"]),
        ("mended_in", [r for r in report["checks"] if r["mended"]]),
    ):
        named = [name for error in report["errata"] for name in error[key]]
        assert sorted(named) == sorted(each["name"] for each in rows)


def test_an_error_that_is_repeated_counts_once(report):
    error = next(each for each in report["errata"] if each["name"] == "watson-process")
    assert error["grade"] == "result"
    assert error["places"] == ["(59)", "after (62)", "Lemma 4.1", "Section 4.1"]


def test_what_is_true_as_printed_is_not_called_a_misprint(coverage):
    verdicts = {result["title"]: result["verdict"] for result in coverage["results"]}
    assert {verdicts[title] for title in ("(19)", "(46)", "(79)", "Theorem 3.2")} == {"holds"}


@pytest.mark.parametrize("name", ["ad-mgf", "ad-mgf-gamma", "cvm-mgf"])
def test_a_principal_root_has_the_wrong_sign_far_from_the_real_axis(name):
    check = BY_NAME[name]
    assert complex(check.formula(2, FAR) / check.reference(2, FAR)) == pytest.approx(-1)


def test_the_manual_and_the_readme_have_each_error_and_the_counts(report):
    page, readme = ((ROOT / n).read_text("utf-8") for n in ("docs/corrections.md", "README.md"))
    listed = re.findall(r"^\| ([RP]\d+) \| ([^|]+) \|.*\| `([\w-]+)` \|$", page, flags=re.MULTILINE)
    assert listed == [
        (error["number"], "; ".join(error["places"]), error["name"])
        for error in report["errata"]
        if error["grade"] != "notation"
    ]
    counts = Counter(error["grade"] for error in report["errata"])
    stated = re.findall(r"^\| [RPN], (\w+) \|.*\| (\d+) \|$", page, flags=re.MULTILINE)
    assert {grade: int(number) for grade, number in stated} == counts
    assert f"{counts['result']} misprinted formulas" in readme


def test_the_documents_hold_the_results(small_run):
    paper, supplement = (
        (small_run / f"results/{name}.html").read_text("utf-8").replace("\N{NO-BREAK SPACE}", " ")
        for name in ("paper", "supplement")
    )
    assert f"That makes {len(CHECKS)} checks" in paper
    assert all(f">{result.title}<" in supplement for result in RESULTS)
