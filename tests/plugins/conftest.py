import os
import site
import subprocess
import sys
import sysconfig
import venv

import pytest
from projects import SMALL

# No network is used, so the build tools are the ones already installed.
COMMANDS = {
    "gengof": 'gengof "$@"',
    "pytest": 'pytest -p no:cacheprovider "$@"',
    "pip": 'pip --isolated "$@" --no-index --no-build-isolation --no-cache-dir',
    "snakemake": f'snakemake "$@" --configfile {SMALL}',
}


@pytest.fixture
def author(tmp_path):
    """Runs a script in a new environment, which also sees the packages of this one."""
    prefix = tmp_path / "environment"
    venv.create(prefix, symlinks=True)
    folders = [folder for folder in sys.path if folder in site.getsitepackages()]
    with open(sysconfig.get_path("purelib", "venv", {"base": prefix}) + "/outer.pth", "w") as file:
        file.writelines(f"import site; site.addsitedir({folder!r})\n" for folder in folders)
    for name, command in COMMANDS.items():
        script = prefix / "bin" / name
        script.write_text(f'#!/bin/sh\nexec "{prefix}/bin/python" -P -m {command}\n')
        script.chmod(0o755)
    variables = os.environ | {"PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ['PATH']}"}

    def run(script):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        outcome = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=variables, **options)
        assert outcome.returncode == 0, outcome.stdout
        return outcome.stdout

    return run
