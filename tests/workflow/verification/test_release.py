"""The verdicts of verification, on small made-up results."""

import copy
import json

import pytest

from workflow.verification.release import record, verify

TABLE = "family,order,mu,model,power\nad,1,0.1,,0.25\nad,2,0.1,,0.5\n"
TREE = {"checks": [{"label": "mercer", "verdict": "holds", "value": 2.0, "error": 1e-31}]}
RULES = {
    "results/power.csv": {"settings": ["seed"], "relative": 0, "absolute": 1e-4, "ignore": []},
    "results/a/b.json": {"settings": [], "relative": 1e-7, "absolute": 0, "ignore": ["error"]},
}
RUN = {
    "config": {"seed": 1, "chunk_size": 1000},
    "gengof": "1.0",
    "python": "3.11.0",
    "packages": {"numpy": "2.0"},
    "plugins": [],
}


@pytest.fixture
def rerun(tmp_path):
    def write(table, tree):
        (tmp_path / "results/a").mkdir(parents=True, exist_ok=True)
        (tmp_path / "results/power.csv").write_text(table)
        (tmp_path / "results/a/b.json").write_text(json.dumps(tree))

    def rerun(table=TABLE, check=(), **run):
        tree = copy.deepcopy(TREE)
        tree["checks"][0].update(check)
        write(table, tree)
        return verify(tmp_path, RULES, RUN | run)

    write(TABLE, TREE)
    record(tmp_path, RULES, RUN)
    return rerun


def test_the_same_results_are_identical(rerun):
    assert rerun() == (True, "Verification: identical. All 2 files have the values of release 1.0.")


def test_rounding_is_within_the_stated_tolerances(rerun):
    agrees, report = rerun(
        TABLE.replace("0.25", "0.25001"), {"error": 3e-31}, packages={"numpy": "2.1"}
    )
    assert agrees
    assert report.startswith("Verification: equal within tolerances.")
    assert "power.csv: 1 value differs, by at most 0.0001 absolute." in report
    assert "Other versions: numpy 2.1 (was 2.0)." in report


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"table": TABLE.replace("0.5", "0.5002")}, "family ad, order 2, mu 0.1: power is 0.5002"),
        ({"table": TABLE.replace("0.5", "nan")}, "power is nan, not 0.5"),
        ({"table": TABLE.replace("0.5", "")}, "power is , not 0.5"),
        ({"table": TABLE.replace("ad,2,0.1,,0.5\n", "")}, "the length of the table is 1, not 2"),
        ({"table": TABLE + "new,1,0.1,,0.3\n"}, "the length of the table is 3, not 2"),
        ({"check": {"verdict": "fails"}}, "checks[0, mercer].verdict is fails, not holds"),
        ({"check": {"value": 2.000001}}, "value is 2.000001, not 2.0"),
        ({"check": {"value": None}}, "value is None, not 2.0"),
        ({"check": {"extra": 1}}, "extra is 1, not absent"),
    ],
)
def test_a_difference_fails_and_is_located(rerun, change, place):
    agrees, report = rerun(**change)
    assert not agrees
    assert report.startswith("Verification: DIFFERENT. 1 of 2")
    assert place in report


def test_a_changed_key_excuses_only_the_files_that_depend_on_it(rerun):
    other = {"table": TABLE.replace("0.5", "0.6"), "config": {"seed": 2, "chunk_size": 1000}}
    agrees, report = rerun(**other)
    assert agrees
    assert "Changed config: seed.\n  Not compared, for that reason: power.csv." in report
    assert not rerun(**other, check={"value": 3})[0]
    assert not rerun(other["table"], config={"seed": 1, "chunk_size": 2000})[0]


def test_an_added_plugin_excuses_only_its_own_rows(rerun):
    plugins = [{"name": "new", "package": "p", "version": "1"}]
    agrees, report = rerun(TABLE + "new,1,0.1,,0.3\n", plugins=plugins)
    assert agrees
    assert "identical" in report
    assert "new (added)" in report
    assert not rerun(TABLE.replace("0.5", "0.6") + "new,1,0.1,,0.3\n", plugins=plugins)[0]


@pytest.mark.parametrize("name", ["manifest.json", "a/b.json"])
@pytest.mark.parametrize("content", [None, "{"])
def test_a_missing_or_damaged_expected_file_is_named(rerun, tmp_path, name, content):
    path = tmp_path / "data/expected" / name
    path.write_text(content) if content else path.unlink()
    agrees, report = rerun()
    assert not agrees
    assert f"data/expected/{name} cannot be read" in report


def test_recording_drops_a_file_that_is_no_longer_a_result(rerun, tmp_path):
    record(tmp_path, ["results/power.csv"], RUN)
    assert not (tmp_path / "data/expected/a/b.json").exists()


def test_recording_keeps_the_audit_and_drops_what_is_no_result(rerun, tmp_path):
    for name in "audit.csv", "stale.csv":
        (tmp_path / "data/expected" / name).write_text(TABLE)
    record(tmp_path, RULES, RUN)
    assert {path.name for path in tmp_path.glob("data/expected/*.csv")} == {
        "audit.csv",
        "power.csv",
    }
