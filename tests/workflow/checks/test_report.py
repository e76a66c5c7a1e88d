"""The checks of the original, in a quick run, and what is made of their results."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from definitions import ROOT

from workflow.checks.catalogue import CHECKS
from workflow.checks.check import Run
from workflow.checks.original import LIMITS, RESULTS, TITLES, UNCHECKED
from workflow.checks.report import checks_report, coverage_report, row, surprises
from workflow.checks.topics.alternatives import mode_thresholds
from workflow.publishing.typesetting import typeset

RUN = Run(seed=7, thorough=False)
BY_NAME = {check.name: check for check in CHECKS}


@pytest.fixture(scope="module")
def report():
    return checks_report(CHECKS, RUN)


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


def test_the_manual_lists_each_misprint_at_its_place(report):
    page = (ROOT / "docs/corrections.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| ([^|]+) \|.*\| `([\w-]+)` \|$", page, flags=re.MULTILINE)
    misprints = [(r["place"], r["name"]) for r in report["checks"] if r["verdict"] == "misprint"]
    assert sorted(listed) == sorted(misprints)


def test_the_sections_typeset_with_the_results(report, coverage, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sections = [f"sections/{name}.typ" for name in ("checks", "corrections", "coverage")]
    shared = ["helpers.typ", "references.yml"]
    files = {
        f"paper/{name}": (ROOT / "paper" / name).read_text("utf-8") for name in sections + shared
    }
    files["results/checks.json"] = json.dumps({**report, "mode_thresholds": mode_thresholds()})
    files["results/coverage.json"] = json.dumps(coverage)
    includes = [f'#include "{name}"' for name in sections]
    files["paper/main.typ"] = "\n".join(
        ['#set heading(numbering: "1")', *includes, '#bibliography("references.yml")']
    )
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")
    documents = dict(typeset(files, {}))
    assert documents["pdf"].startswith(b"%PDF")
    page = documents["html"].decode().replace("\N{NO-BREAK SPACE}", " ")
    assert f"That makes {len(CHECKS)} checks" in page
    assert all(f">{result.title}<" in page for result in RESULTS)
