"""`gengof check` and `gengof new-family`. The registry's tests cover `gengof families`."""

import ast
import tomllib
from pathlib import Path

import pytest


def test_check_reports_each_verdict(shell):
    assert shell("check cvm --order 2").stdout.endswith("cvm: 9 passed, 0 failed, 1 skipped\n")
    report = shell.json("check watson --order 1,2")
    assert (report["passed"], report["failed"], report["skipped"]) == (20, 0, 0)
    assert all(row["error"] <= row["tolerance"] for row in report["rows"])


def test_check_refuses_an_unknown_family_or_order(shell):
    assert "Did you mean 'cvm'?" in shell.error("check cmv")
    assert "order 9 is not supported" in shell.error("check cvm --order 9")


@pytest.mark.parametrize("name", ["upper-tail", "snake_case", "none", "class", "family", "x2"])
def test_the_entry_point_names_the_class_that_is_written(shell, name):
    assert shell(f"new-family {name}").exit_code == 0
    (folder,) = Path().glob("gengof-*")
    project = tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
    module, cls = project["entry-points"]["gengof.families"][name].split(":")
    assert ast.parse((folder / module / "__init__.py").read_bytes()).body[-1].name == cls
    assert project["name"] == folder.name


@pytest.mark.parametrize("name", ["../up", "Upper", "two words", "2nd", "a--b", "é", "", "a" * 65])
def test_a_bad_name_writes_nothing(shell, name):
    assert "cannot name a family" in shell.error(f"new-family '{name}'")
    assert [path.name for path in Path().iterdir()] == ["data"]


def test_nothing_is_overwritten(shell):
    shell("new-family mine")
    Path("gengof-mine/README.md").write_text("my work")
    assert "exists already" in shell.error("new-family mine")
    assert Path("gengof-mine/README.md").read_text() == "my work"
    assert "installed already" in shell.error("new-family watson")


def test_a_full_disk_leaves_no_half_package(shell, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_text", full)
    assert "No space left" in shell.error("new-family mine")
    assert not Path("gengof-mine").exists()
