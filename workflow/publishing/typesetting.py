"""Compiles the paper's Typst source.

The compiler works in a folder that holds only the files it was given. So the paper cannot come to
depend on a file that the workflow does not watch, nor show where it was built.
"""

import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import typst

_HTML_IS_NEW = "html export is under active development"
# Typst writes an accent as a combining mark, which Chromium draws beside its letter, not above it.
_ACCENTS = {"\u0302": "ˆ", "\u0303": "˜", "\u0304": "¯"}


def _with_spacing_accents(html: bytes) -> bytes:
    for combining, spacing in _ACCENTS.items():
        html = html.replace(f">{combining}</mo>".encode(), f">{spacing}</mo>".encode())
    return html


def typeset(
    files: Iterable[str], config: Mapping[str, Any], main: str = "paper/main.typ"
) -> Iterator[tuple[str, bytes]]:
    """The "pdf" and the "html". A warning is an error, since it means that something was lost."""
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            Path(folder, file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, Path(folder, file))
        compiler = typst.Compiler(
            Path(folder, main),
            root=Path(folder),
            ignore_system_fonts=True,
            sys_inputs={"config": json.dumps(config, sort_keys=True)},
        )
        for name in ("pdf", "html"):
            try:
                document, warnings = compiler.compile_with_warnings(format=name)
            except typst.TypstError as fault:
                raise ValueError(fault.diagnostic) from None
            if faults := [w.diagnostic for w in warnings if _HTML_IS_NEW not in w.message]:
                raise ValueError("\n".join(faults))
            assert isinstance(document, bytes)
            yield name, _with_spacing_accents(document) if name == "html" else document
