"""Records a release's numeric results in data/expected/, and holds later runs against them.

A run is described by its config and its versions. Only what both runs computed from the same
settings is compared, so a changed config or an added plugin is no failure.
"""

import csv
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from workflow.engine.job import read_json, write, write_json
from workflow.verification.comparison import differences, load

EXPECTED = Path("data/expected")
MANIFEST = EXPECTED / "manifest.json"
# These take too long for the default run, and are stored as docs/validation.md says.
_STORED_APART = ("audit.csv", "benchmarks.json")
_UNREADABLE = (OSError, ValueError, csv.Error)

Run = Mapping[str, Any]


def record(root: Path, results: Iterable[str], run: Run) -> None:
    copies = {root / _expected(name): root / name for name in results}
    for copy, result in copies.items():
        write(copy, result.read_bytes())
    write_json(root / MANIFEST, {"format_version": 1, **run})
    kept = {*copies, root / MANIFEST, *(root / EXPECTED / name for name in _STORED_APART)}
    for path in (root / EXPECTED).rglob("*"):
        if path.suffix in (".csv", ".json") and path not in kept:
            path.unlink()


def verify(root: Path, files: Mapping[str, Mapping[str, Any]], run: Run) -> tuple[bool, str]:
    """Whether nothing is different, and a few lines to say how the results compare."""
    if not (root / EXPECTED).exists():
        return (
            True,
            f"Verification: not done. There is no {EXPECTED}; `snakemake expected` makes it.",
        )
    try:
        release = read_json(root / MANIFEST)
        if release["format_version"] != 1:
            raise ValueError(f"its format_version is {release['format_version']}, not 1")
        changed = [
            key for key, value in run["config"].items() if release["config"].get(key) != value
        ]
        plugins = dict(_other_plugins(run, release))
        versions = list(_other_versions(run, release))
    except (*_UNREADABLE, LookupError, TypeError) as fault:
        return False, f"Verification: failed. {MANIFEST} cannot be read: {_reason(fault)}"

    skipped = [name for name, rule in files.items() if set(rule["settings"]) & set(changed)]
    outcomes = [_compare(root, name, files[name], plugins) for name in files if name not in skipped]
    wrong = [line for agrees, line in outcomes if not agrees]
    close = [line for agrees, line in outcomes if agrees and line]
    count = f"All {len(files)}" if not skipped else f"The {len(outcomes)} compared"
    if wrong:
        verdict = f"DIFFERENT. {len(wrong)} of {len(outcomes)} compared files do not match"
    elif close:
        verdict = f"equal within tolerances. {count} files agree with"
    elif outcomes:
        verdict = f"identical. {count} files have the values of"
    else:
        verdict = "not done. No file has the settings of"
    lines = [f"Verification: {verdict} release {release['gengof']}.", *(wrong or close)]
    if changed:
        lines.append(f"Changed config: {', '.join(changed)}.")
    if skipped:
        lines.append(f"Not compared, for that reason: {', '.join(map(_short, skipped))}.")
    if plugins:
        lines.append(
            f"Plugins, not compared: {', '.join(f'{n} ({w})' for n, w in plugins.items())}."
        )
    if versions:
        lines.append(f"Other versions: {', '.join(versions)}.")
    return not wrong, "\n  ".join(lines)


def _compare(
    root: Path, name: str, rule: Mapping[str, Any], plugins: Mapping[str, str]
) -> tuple[bool, str]:
    """Whether the file agrees, and a line about it unless it is identical."""
    try:
        expected = load(root / _expected(name), plugins)
    except _UNREADABLE as fault:
        return False, f"{_short(name)}: {_expected(name)} cannot be read: {_reason(fault)}"
    found = list(differences(load(root / name, plugins), expected, rule))
    if wrong := [difference for difference in found if not difference.tolerated]:
        worst = max(wrong, key=lambda difference: difference.size)
        return False, f"{_short(name)}: {_values(len(wrong))}. The worst: {worst}."
    bounds = [f"{rule[kind]:g} {kind}" for kind in ("relative", "absolute") if rule[kind]]
    noise = f", or in {' or '.join(rule['ignore'])}" if rule["ignore"] else ""
    line = f"{_short(name)}: {_values(len(found))}, by at most {' or '.join(bounds)}{noise}."
    return True, line if found else ""


def _other_plugins(run: Run, release: Run) -> Iterator[tuple[str, str]]:
    now, then = ({plugin["name"]: plugin for plugin in each["plugins"]} for each in (run, release))
    for name in sorted(now.keys() | then.keys()):
        if now.get(name) != then.get(name):
            yield (
                name,
                "added" if name not in then else "another version" if name in now else "absent",
            )


def _other_versions(run: Run, release: Run) -> Iterator[str]:
    now, then = (
        {"gengof": each["gengof"], "Python": each["python"], **each["packages"]}
        for each in (run, release)
    )
    for name, version in now.items():
        if then.get(name, version) != version:
            yield f"{name} {version} (was {then[name]})"


def _values(count: int) -> str:
    return "1 value differs" if count == 1 else f"{count} values differ"


def _reason(fault: Exception) -> str:
    return "it is missing" if isinstance(fault, FileNotFoundError) else repr(fault)


def _short(name: str) -> str:
    return name.removeprefix("results/")


def _expected(name: str) -> Path:
    return EXPECTED / _short(name)
