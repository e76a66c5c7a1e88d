import re

import pytest
import yaml
from projects import CHECKOUT

from workflow.engine.roster import roster
from workflow.engine.settings import validate


def config_with(key, value):
    config = yaml.safe_load((CHECKOUT / "workflow/config.yaml").read_text())
    *path, last = (int(part) if part.isdigit() else part for part in key.split("."))
    inner = config
    for part in path:
        inner = inner[part]
    if value is ...:
        del inner[last]
    else:
        inner[last] = value
    return config


@pytest.mark.parametrize(
    ("key", "value", "hint"),
    [
        ("sead", 1, "did you mean seed"),
        ("seed", ..., "missing"),
        ("seed", True, "integer"),
        ("format_version", 2, "1 was expected"),
        ("level", float("nan"), "number"),
        ("replications.line", 1e5, "integer"),
        ("replications.lines", 1000, "did you mean line"),
        ("replications", None, "object"),
        ("chunk_size", 1500, "multiple of 1000"),
        ("orders", [], "non-empty"),
        ("orders", [1, 1], "non-unique"),
        ("orders", [1, 99], "99"),
        ("families", ["watsn"], "Did you mean watson"),
        ("plugins", ["absent"], "not installed"),
        ("plugins", "none", "'all' was expected"),
        ("thorough_checks", "yes", "boolean"),
        ("alternatives.skew_normal.sigma.0", 0, "minimum"),
        ("alternatives.von_mises.models.1.weights", [1], "one for each"),
        ("alternatives.von_mises.models.1.name", "I", "used twice"),
    ],
)
def test_a_bad_config_names_its_key(key, value, hint):
    config = config_with(key, value)
    with pytest.raises(SystemExit, match=f"\n  {re.escape(key)}: .*{hint}"):
        validate(config)
        roster(config)


def test_a_level_too_small_for_the_replications_is_refused():
    with pytest.raises(SystemExit, match="replications.line: 100000 are too few"):
        validate(config_with("critical_levels", [1e-6]))


def test_every_built_in_family_is_calibrated_and_the_named_ones_are_studied():
    families, _ = roster(config_with("plugins", []))
    assert {name: (f["power"], f["replications"]) for name, f in families.items()} == {
        "ad": (True, 100_000),
        "cvm": (False, 100_000),
        "cvm-truncated": (True, 100_000),
        "watson": (False, 300_000),
        "watson-truncated": (True, 300_000),
    }
