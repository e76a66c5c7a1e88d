"""Writes the archive: a zip file whose bytes depend only on the names and contents that go in."""

import hashlib
import zipfile
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from workflow.archive.checksums import CRATE, SUMS
from workflow.archive.crate import describe


def pack(path: Path, members: Mapping[str, Path | bytes], citation: Mapping[str, Any]) -> None:
    """Pack the members under their names, and add the metadata and the checksums."""
    released = date.fromisoformat(citation["date-released"]).timetuple()[:6]
    packed: dict[str, tuple[int, str]] = {}
    with zipfile.ZipFile(path, "w") as archive:

        def add(name: str, content: bytes) -> None:
            entry = zipfile.ZipInfo(name, released)
            entry.create_system = 3  # Unix, so that the mode is kept
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            method = zipfile.ZIP_STORED if name.endswith(".whl") else zipfile.ZIP_DEFLATED
            archive.writestr(entry, content, method)
            packed[name] = len(content), hashlib.sha256(content).hexdigest()

        for name, member in sorted(members.items()):
            add(name, member if isinstance(member, bytes) else member.read_bytes())
        add(CRATE, describe(packed, citation))
        add(SUMS, "".join(f"{digest}  {name}\n" for name, (_, digest) in packed.items()).encode())
