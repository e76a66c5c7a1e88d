"""Packs the source, the results and perhaps the wheels into one file."""

from pathlib import Path

import yaml

from workflow.archive.checksums import CONFIG, PUBLISHED
from workflow.archive.packing import pack
from workflow.engine.job import current_job, replacing
from workflow.engine.versions import citation

job = current_job()
members: dict[str, Path | bytes] = {name: Path(name) for name in job.input.source}
for result in map(Path, job.input.results):
    members[f"{PUBLISHED}/{result.relative_to('results').as_posix()}"] = result
for folder in job.input.get("wheels", []):
    members |= {f"wheels/{wheel.name}": wheel for wheel in Path(folder).glob("*.whl")}
members[CONFIG] = yaml.safe_dump(job.params.config, default_flow_style=None).encode()

with replacing(job.output[0]) as path:
    pack(path, members, citation())
