"""Repeatable property tests, and one run of the small config for the workflow's tests to share."""

import fcntl
import json
import os

import pytest
from hypothesis.internal.conjecture import providers


def pytest_configure():
    # Hypothesis mixes in the constants of whichever modules are loaded, so that even a seeded test
    # would get other examples after other tests. It has no setting for this.
    providers._get_local_constants = lambda: providers._local_constants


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
