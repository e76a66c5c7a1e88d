"""Installed by pip outside the checkout, the library and the command work.

No network is used. The new environment holds links to the packages that gengof's own metadata
requires, and to no others, so an import that is not declared fails here.
"""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib import metadata
from pathlib import Path

import openpyxl
import pytest
from definitions import ROOT
from packaging.requirements import Requirement

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
USE_THE_LIBRARY = """
import importlib, importlib.util, pkgutil, sys
import gengof
assert gengof.__file__.startswith(sys.prefix), gengof.__file__
for name in ("snakemake", "typst", "jupyter_core", "ipykernel", "mpmath", "pandas", "workflow"):
    assert importlib.util.find_spec(name) is None, name
for module in pkgutil.walk_packages(gengof.__path__, "gengof."):
    importlib.import_module(module.name)
print(gengof.statistic([0.25, 0.5], "cvm"))
"""


def run(*command, cwd, **variables):
    kept = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    environment = kept | {"PYTHONPATH": ""} | variables
    outcome = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    return outcome.stdout


def link_packages(requirements, folder):
    """Link the installed packages that `requirements` name, and those that they need in turn."""
    for requirement in map(Requirement, requirements):
        if requirement.marker and not requirement.marker.evaluate({"extra": ""}):
            continue
        package = metadata.distribution(requirement.name)
        names = {file.parts[0] for file in package.files} - {"..", "__pycache__"}
        if new := [name for name in names if not (folder / name).exists()]:
            for name in new:
                (folder / name).symlink_to(package.locate_file(name))
            link_packages(package.requires or [], folder)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """What git would track of the library, committed afresh: the checkout may have no history."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("pyproject.toml", "README.md", "LICENSE", "CITATION.cff", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    shutil.copytree(ROOT / "gengof", folder / "gengof", ignore=shutil.ignore_patterns("__pyc*"))
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Library"]):
        run("git", *identity, *step, cwd=folder)
    return folder


def wheel(repository, folder):
    """Built from the source archive, as for a release."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, cwd=repository)
    return next(folder.glob("*.whl"))


def git_url(repository, folder):
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_installed_library_and_command_work(repository, tmp_path, source):
    prefix, backend = tmp_path / "environment", tmp_path / "backend"
    venv.create(prefix, symlinks=True)
    backend.mkdir()
    link_packages(PROJECT["build-system"]["requires"], backend)
    library = Path(sysconfig.get_path("purelib", "venv", {"base": prefix}))
    link_packages(PROJECT["project"]["dependencies"], library)
    python, command = prefix / "bin" / "python", prefix / "bin" / "gengof"
    pip = (sys.executable, "-m", "pip", "--isolated", "--python", python, "install", "--no-index")
    options = ("--no-build-isolation", "--no-compile", "--no-cache-dir")
    run(*pip, *options, source(repository, tmp_path), cwd=tmp_path, PYTHONPATH=str(backend))

    # W² = 1/(12n) + Σ (u_i - (2i - 1)/(2n))², here with n = 2.
    expected = pytest.approx(1 / 24 + 0.25**2)
    assert float(run(python, "-c", USE_THE_LIBRARY, cwd=tmp_path)) == expected
    book = openpyxl.Workbook()
    for row in (["u"], [0.25], ["NA"], [0.5]):
        book.active.append(row)
    book.save(tmp_path / "u.xlsx")
    flags = ("--family", "cvm", "--method", "limit", "--plot", "u.png", "--json")
    result = json.loads(run(command, "test", "u.xlsx", *flags, cwd=tmp_path))
    assert (result["statistic"], result["n_missing"]) == (expected, 1)
    assert (tmp_path / "u.png").stat().st_size > 0
