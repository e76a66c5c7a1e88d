"""Fetches the wheel of every pinned package, or builds it where the package has none."""

import os
import subprocess
import sys
from pathlib import Path

from workflow.engine.job import current_job

job = current_job()
command = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-cache-dir"]
command += ["--requirement", job.input.pins, "--wheel-dir", job.output[0]]
if Path("wheels").is_dir():  # this folder was itself unpacked from an archive with wheels
    command += ["--no-index", "--find-links", "wheels"]

# A wheel that is built here would otherwise carry the time, the umask and the newest build tools.
fixed = {"SOURCE_DATE_EPOCH": "315532800", "PIP_BUILD_CONSTRAINT": os.path.abspath(job.input.pins)}
subprocess.run(command, check=True, env=os.environ | fixed, umask=0o022)
