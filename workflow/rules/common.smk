# The validated config, the families of this run, and the helpers that every stage uses.

import sys
from pathlib import Path

# `workflow.*` and `gengof` are imported from this folder, so the code that runs is the code that
# is watched for changes.
ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
sys.path.insert(0, str(ROOT))

from workflow.engine import run, settings
from workflow.engine.roster import roster
from workflow.engine.sources import code, digest

run.prepare(ROOT)


configfile: "workflow/config.yaml"


settings.validate(config)

FAMILIES, LEFT_OUT = roster(config)
PLUGINS = [name for name, family in FAMILIES.items() if family["plugin"]]

# Snakemake's linter asks for this in each rule. It is read only with `--sdm conda`.
ENVIRONMENT = "../envs/environment.yaml"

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
    VERIFIED[path] = {
        "settings": list(settings),
        "relative": relative,
        "absolute": absolute,
        "ignore": list(ignore),
    }


wildcard_constraints:
    family=r"[^/]+",
    chunk=r"\d+",


onstart:
    run.start()
