"""The versions of what shapes the results. Nothing here names the machine or the day."""

import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

import yaml

_PACKAGES = ("matplotlib", "mpmath", "numba", "numpy", "scipy", "snakemake", "sympy", "typst")


def citation() -> dict[str, Any]:
    """CITATION.cff, the one place that states the project's version."""
    return yaml.safe_load((Path(__file__).parents[2] / "CITATION.cff").read_bytes())


def versions(families: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    return {
        "gengof": citation()["version"],
        "python": platform.python_version(),
        "packages": {name: metadata.version(name) for name in _PACKAGES},
        "plugins": [
            {key: family[key] for key in ("name", "package", "version")}
            for family in families
            if family["plugin"]
        ],
    }
