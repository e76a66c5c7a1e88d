"""Checks an unpacked archive against its SHA-256 sums. It needs nothing but Python.

Run it as `python3 workflow/archive/checksums.py`. The list is also one for `sha256sum --check`.
"""

import hashlib
import sys
from pathlib import Path

SUMS = "SHA256SUMS"
CRATE = "ro-crate-metadata.json"
# The archive's results stand apart from results/, so that a rerun neither skips nor replaces them.
PUBLISHED = "published"
CONFIG = f"{PUBLISHED}/config.yaml"


def sha256(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def is_archive(folder: Path) -> bool:
    return (folder / SUMS).exists() or (folder / CRATE).exists()


def report(folder: Path) -> tuple[bool, str]:
    """Whether every listed file is as it was packed, and the lines that say so or name the rest."""
    try:
        sums = _read(folder)
    except ValueError as fault:
        return False, f"Archive: {fault}."
    faults = [
        f"  {'changed' if (folder / name).is_file() else 'missing'}: {name}"
        for name, packed in sums.items()
        if not _matches(folder / name, packed)
    ]
    if faults:
        return False, "\n".join(["Archive: these files are not as they were packed.", *faults])
    return True, f"Archive: all {len(sums)} files match their checksums."


def compare_rebuilt(folder: Path) -> str:
    """How the files in results/ compare with the published ones."""
    try:
        sums = _read(folder)
    except ValueError:
        return "Archive: without checksums, the rebuilt files are not compared."
    packed = {
        name.removeprefix(f"{PUBLISHED}/"): value
        for name, value in sums.items()
        if name.startswith(f"{PUBLISHED}/") and name != CONFIG
    }
    others = [name for name in packed if not _matches(folder / "results" / name, packed[name])]
    if not others:
        return f"Archive: all {len(packed)} published files were rebuilt byte for byte."
    shown = ", ".join(others[:5]) + (", …" if others[5:] else "")
    return f"Archive: {len(others)} of {len(packed)} published files have other bytes: {shown}"


def _matches(path: Path, packed: str) -> bool:
    return path.is_file() and sha256(path) == packed


def _read(folder: Path) -> dict[str, str]:
    if not (folder / SUMS).is_file():
        raise ValueError(f"{SUMS} is missing")
    lines = (folder / SUMS).read_text(encoding="utf-8", errors="replace").splitlines()
    sums = {line[66:]: line[:64] for line in lines if line[64:66] == "  "}
    if len(sums) < len(lines) or CRATE not in sums:  # its line is the last
        raise ValueError(f"{SUMS} is damaged")
    return sums


if __name__ == "__main__":
    intact, message = report(Path(__file__).resolve().parents[2])
    print(message)
    sys.exit(0 if intact else 1)
