import json
import shlex

import pytest
from click.testing import CliRunner
from definitions import ROOT

from gengof.cli import main


class Shell:
    """Runs `gengof ARGUMENTS`, in a folder that is empty but for `data/`."""

    def __call__(self, arguments, stdin=None):
        outcome = CliRunner().invoke(main, shlex.split(arguments), stdin, prog_name="gengof")
        assert outcome.exception is None or isinstance(outcome.exception, SystemExit)
        return outcome

    def json(self, arguments, stdin=None):
        """Parsed strictly: Python's reader would accept a bare Infinity."""
        outcome = self(f"{arguments} --json", stdin)
        assert outcome.exit_code == 0, outcome.stderr
        return json.loads(outcome.stdout, parse_constant=pytest.fail)

    def error(self, arguments, stdin=None):
        """The message, which must be short and must come with status 2 and no result."""
        outcome = self(arguments, stdin)
        assert (outcome.exit_code, outcome.stdout) == (2, "")
        assert outcome.stderr.startswith("Error: ")
        assert len(outcome.stderr.splitlines()) <= 2
        return outcome.stderr


@pytest.fixture
def shell(tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    return Shell()
