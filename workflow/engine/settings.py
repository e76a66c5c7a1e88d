"""Refuses a bad config, by the name of its key, before any job starts."""

import difflib
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError, validators

SCHEMA = Path(__file__).parents[1] / "config.schema.yaml"


def validate(config: Mapping[str, Any]) -> None:
    schema = yaml.safe_load(SCHEMA.read_text(encoding="utf-8"))
    faults = [
        f"{'.'.join(map(str, error.absolute_path))}: {error.message}"
        for error in _Validator(schema).iter_errors(config)
    ]
    refuse(faults or list(_inconsistencies(config)))


def refuse(faults: list[str]) -> None:
    """Stop without a traceback, if there are faults. Each starts with its key."""
    if faults:
        lines = "".join(f"\n  {fault}" for fault in sorted(set(faults)))
        raise SystemExit(f"The config is not valid (see workflow/{SCHEMA.name}):{lines}")


def _inconsistencies(config: Mapping[str, Any]) -> Iterator[str]:
    models = config["alternatives"]["von_mises"]["models"]
    for index, model in enumerate(models):
        key = f"alternatives.von_mises.models.{index}"
        if len(model["weights"]) != len(model["degrees"]):
            yield f"{key}.weights: there must be one for each entry of degrees"
        if model["name"] in [earlier["name"] for earlier in models[:index]]:
            yield f"{key}.name: {model['name']!r} is used twice"
    smallest = min(config["level"], *config["critical_levels"])
    for name, count in config["replications"].items():
        if count * (10 if name == "slow" else 1) * smallest < 1:
            yield f"replications.{name}: {count} are too few for a critical value at {smallest}"


def _exactly_these(
    validator: Any, properties: dict[str, Any], value: Any, schema: Any
) -> Iterator[ValidationError]:
    """The keyword `properties`, with every key required and no other allowed."""
    yield from Draft202012Validator.VALIDATORS["properties"](validator, properties, value, schema)
    if isinstance(value, dict):
        for key in properties.keys() - value.keys():
            yield ValidationError("this key is missing", path=[key])
        for key in value.keys() - properties.keys():
            nearest = difflib.get_close_matches(str(key), properties, n=1)
            hint = f"; did you mean {nearest[0]}?" if nearest else ""
            yield ValidationError(f"there is no such key{hint}", path=[key])


# JSON Schema would take 1000.0 as an integer, and NaN as a number within any bounds.
_TYPES = Draft202012Validator.TYPE_CHECKER.redefine_many(
    {
        "integer": lambda _, value: type(value) is int,
        "number": lambda _, value: type(value) in (int, float) and math.isfinite(value),
    }
)
_Validator = validators.extend(
    Draft202012Validator, {"properties": _exactly_these}, type_checker=_TYPES
)
