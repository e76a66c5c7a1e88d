"""Redraws the manual's pictures: python -m workflow.publishing.pictures

A page that shows one has an example that makes it, under the name `figure`.
"""

import doctest
import re
from pathlib import Path
from typing import Any


def redraw(page: Path) -> None:
    text = page.read_text("utf-8")
    if not (picture := re.search(r"!\[[^]]*\]\(([^)]*\.png)\)", text)):
        return
    names: dict[str, Any] = {}
    for example in doctest.DocTestParser().get_examples(text[: picture.start()]):
        exec(example.source, names)
    names["figure"].savefig(page.parent / picture[1], dpi=90)


if __name__ == "__main__":
    for each in [Path("README.md"), *Path("docs").glob("*.md")]:
        redraw(each)
