"""What all commands share: help, the version, and how errors leave a real process."""

import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from gengof.cli import main
from gengof.cli.errors import as_flags


@pytest.mark.parametrize("command", ["", *main.commands])
def test_help_shows_examples(shell, command):
    outcome = shell(f"{command} --help")
    assert outcome.exit_code == 0
    assert f"gengof {command}" in outcome.stdout.partition("Example")[2]


def test_version(shell):
    assert shell("--version").stdout == f"gengof {version('gengof')}\n"


def test_help_and_version_load_no_numerical_library():
    """That is what keeps them quick."""
    script = """
import sys
from gengof.cli import main
for arguments in [["--version"], ["--help"], *([name, "--help"] for name in main.commands)]:
    main(arguments, standalone_mode=False)
sys.exit(" ".join({"numpy", "scipy", "numba", "matplotlib", "openpyxl"} & {*sys.modules}) or 0)
"""
    outcome = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (outcome.returncode, outcome.stderr) == (0, "")


def test_a_real_process_under_an_ascii_locale_names_the_faulty_cell():
    outcome = subprocess.run(
        [sys.executable, "-m", "gengof", "test", "--column", "größe"],
        input="id,Größe\n1,2.5\n2,groß\n3,1.5\n".encode(),
        env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
        capture_output=True,
    )
    assert (outcome.returncode, outcome.stdout, outcome.stderr.count(b"\n")) == (2, b"", 1)
    assert outcome.stderr.startswith(b"Error: standard input: line 3: 'gro")


def test_an_unknown_command(shell):
    assert "No such command" in shell.error("tset")


@pytest.mark.parametrize(
    ("message", "respelled"),
    [
        ("pass period=6.283185307179586.", "pass --period 2pi."),
        ("give resolution=, or raise n_resamples", "give --resolution, or raise --resamples"),
        ("x holds 2.5", "the column holds 2.5"),
        ("gamma(a=2, scale=3)", "gamma(a=2, scale=3)"),
    ],
)
def test_messages_name_flags_and_not_python_arguments(message, respelled):
    assert as_flags(message) == respelled
