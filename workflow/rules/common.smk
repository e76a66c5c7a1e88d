# The validated config, the families of this run, and the helpers that every stage uses.

import math
import sys
from pathlib import Path

# `workflow.*` and `gengof` are imported from this folder, so the code that runs is the code that
# is watched for changes.
ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
sys.path.insert(0, str(ROOT))

from workflow.engine import run, settings
from workflow.engine.roster import roster
from workflow.engine.sources import code, digest
from workflow.simulation.grids import cells, grids_for

run.prepare(ROOT, workflow.is_main_process)


configfile: "workflow/config.yaml"


settings.validate(config)

FAMILIES, LEFT_OUT = roster(config)
PLUGINS = [name for name, family in FAMILIES.items() if family["plugin"]]

# Snakemake's linter asks for this in each rule. It is read only with `--sdm conda`.
ENVIRONMENT = "../envs/environment.yaml"

MAIN_FILES = ["paper/main.typ", "paper/supplement.typ", "paper/methods.typ"]

PUBLISHED = []
VERIFIED = {}


def publish(*paths):
    """Make these files by default, and put them in the archive."""
    PUBLISHED.extend(path for path in flatten(list(paths)) if path not in PUBLISHED)


def verify(path, settings=(), relative=1e-7, absolute=0.0, ignore=()):
    """Publish a CSV or JSON file, and compare its numbers with those in data/expected/.

    `settings` are the top-level config keys that it depends on. `ignore` names the columns or keys
    that hold rounding noise, which differs from one processor to the next.
    """
    publish(path)
    VERIFIED[str(path)] = {  # a rule's own output could not be pickled for the script
        "settings": list(settings),
        "relative": relative,
        "absolute": absolute,
        "ignore": list(ignore),
    }


def family_code(script):
    """`code`, for a script that loads only the job's family."""
    return lambda wildcards: code(script, families=[wildcards.family])


def family_digest(script):
    return lambda wildcards: digest(script, families=[wildcards.family])


def family_with(*keys):
    """As much of the job's family as it needs, so that a change to the rest does not rerun it."""
    return lambda wildcards: {
        key: FAMILIES[wildcards.family][key] for key in ("name", "plugin", *keys)
    }


def grids_of(name):
    return grids_for(FAMILIES[name]["circular"], config["alternatives"])


def chunk_numbers(name):
    return range(math.ceil(FAMILIES[name]["replications"] / config["chunk_size"]))


def chunk_bounds(wildcards):
    start = int(wildcards.chunk) * config["chunk_size"]
    total = FAMILIES[wildcards.family]["replications"]
    return [start, min(start + config["chunk_size"], total)]


def samples_in_chunk(wildcards):
    return len(range(*chunk_bounds(wildcards))) * len(cells(grids_of(wildcards.family)))


def minutes(name, samples):
    """A time limit for testing that many samples: about ten times what it takes."""
    family = FAMILIES[name]
    seconds_a_point = 2e-7 if family["fast"] else 1e-5
    points = samples * config["sample_size"] * len(family["orders"])
    return 5 + math.ceil(points * seconds_a_point / 60)


def text_of(main, sections):
    """A document's main file, then its folder of sections, and the files that all three share."""
    found = [*Path(sections).rglob("[!.]*"), *Path("paper").glob("[!.]*")]
    names = [
        path.as_posix() for path in found if path.suffix in (".typ", ".css", ".yml")
    ]
    return [main, *sorted(set(names) - set(MAIN_FILES))]


def digest_of_text(_, input):
    return digest("workflow/scripts/typeset_paper.py", *input.text)


def audit_sources(wildcards):
    return (
        "workflow/scripts/run_audit.py",
        f"workflow/assessment/audit/topics/{wildcards.topic}.py",
    )


wildcard_constraints:
    family=r"[^/]+",
    chunk=r"\d+",
