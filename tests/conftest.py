"""One run of the small config, which all tests of the workflow share."""

import fcntl
import json
import os

import pytest


@pytest.fixture(scope="session")
def small_run(tmp_path_factory):
    """A project in which the small config has run. Tests only read it."""
    from projects import Project

    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    root, outcome = shared / "small run", shared / "small-run.json"
    with open(shared / "small-run.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not outcome.exists():
            process = Project.of_source(root).start()
            outcome.write_text(json.dumps([process.communicate()[0], process.returncode]))
    printed, status = json.loads(outcome.read_text())
    assert status == 0, printed
    return Project(root)


@pytest.fixture
def project(small_run, tmp_path):
    """A copy of that project, up to date, for a test to change."""
    return small_run.copy(tmp_path / "project")
