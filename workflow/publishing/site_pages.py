"""The site's pages that are not Markdown: the reference, the papers and the notebooks.

The papers and notebooks are web pages already. Their bodies are set into pages of the site, so that
they get its side bar and are found by its search.
"""

import html
import inspect
import re
import sys
from pathlib import Path
from typing import Any

import jupytext

from workflow.publishing.notebook_page import CELL_STYLE, STYLE
from workflow.publishing.reference import public_objects

# The papers' colours follow the site's light or dark theme. Figures keep their white ground.
_ADAPTED = """
--accent: var(--color-brand-content);
--rule: var(--color-foreground-primary);
--faint: var(--color-background-secondary);
header { text-align: left; }
nav ol { list-style: none; }
h2, h3, h4 { color: inherit; }
img { max-width: 100%; }
figure:target { background: none; }
.highlight pre { margin: 0; background: none; }
"""
_SITE = """
article { overflow-wrap: break-word; }
h1 { font-size: clamp(1.7em, 6vw, 2.2em); }
h2 { font-size: clamp(1.35em, 4.5vw, 1.7em); }
h3 { font-size: clamp(1.1em, 3.5vw, 1.3em); }
.highlight-sh pre { white-space: pre-wrap; }
.formula { overflow-x: auto; margin: 1em 0; padding: 0.2em 0; }
.sig-prename { display: none; }
table.docutils { font-size: 0.9em; }
"""


def style() -> str:
    return f"{_SITE}\n.embedded {{\n{STYLE.read_text('utf-8')}{CELL_STYLE}{_ADAPTED}}}\n"


def embed(stage: Path, folder: str, page: Path, pdf: bool = False, opening: str = "") -> str:
    """Write a page that holds the body of a web page, and return its entry for the side bar."""
    head, _, body = page.read_text("utf-8").partition("<body>")
    heading = re.search(r"<h1>(.*?)</h1>", body, re.DOTALL)
    if heading is None:
        raise ValueError(f"{page} has no title")
    body = body.partition("</body>")[0].replace(heading[0], "")
    body = re.sub(r"<style>.*?</style>|</?main>", "", body, flags=re.DOTALL)
    if pdf:  # Typst's own style, for its formulas
        typst_style = "".join(re.findall(r"<style>.*?</style>", head, re.DOTALL))
        body = f'{typst_style}<p><a href="{page.stem}.pdf">Read it as a PDF</a></p>{body}'

    title = html.unescape(re.sub(r"<[^>]*>", "", heading[1].replace("<br>", " ")))
    _write(stage / folder / f"{page.stem}.body", f'<div class="embedded">{body}</div>')
    _write_page(
        stage / folder / page.stem, title, f"{opening}.. raw:: html\n   :file: {page.stem}.body"
    )
    return f"{page.stem.capitalize() if pdf else title} <{folder}/{page.stem}>"


def notebook(stage: Path, page: Path) -> str:
    """An executed notebook, with its source to download in both forms."""
    source = stage / "workflow/notebooks" / f"{page.stem}.py"
    (stage / "notebooks").mkdir(exist_ok=True)
    jupytext.write(jupytext.read(source, fmt="py:percent"), stage / f"notebooks/{page.stem}.ipynb")
    downloads = (
        f"Download it as :download:`a notebook <{page.stem}.ipynb>` or as "
        f":download:`a script <../workflow/notebooks/{page.stem}.py>`.\n\n"
    )
    return embed(stage, "notebooks", page, opening=downloads)


def reference(stage: Path) -> list[str]:
    """Write a page for each public name and each group, and return the groups' pages."""
    pages = []
    for title, entries in public_objects().items():
        for entry in entries:
            # Sphinx must find a result's class in the package, to link it with the other names.
            vars(sys.modules[entry.module])[entry.name.rpartition(".")[2]] = entry.value
            _write_page(stage / entry.page, entry.name, entry.directive)
        summaries = [
            f":doc:`/{entry.page}`\n   {inspect.cleandoc(entry.value.__doc__).splitlines()[0]}\n"
            for entry in entries
        ]
        listed = [".. toctree::", "   :hidden:", "", *(f"   /{entry.page}" for entry in entries)]
        pages.append(f"reference/{title.lower().replace(' ', '-')}")
        text = "\n".join([*summaries, *listed]).replace("|", r"\|")
        _write_page(stage / pages[-1], title, text)
    return pages


def keep_bars(*event: Any) -> None:
    """Docstrings are written for `help`, where |x| is a modulus. To Sphinx it is markup."""
    lines, in_example = event[-1], False
    for index, line in enumerate(lines):
        in_example = line.lstrip().startswith(">>>") or (in_example and bool(line.strip()))
        if not in_example and "\\" not in line:  # a line with a backslash is a formula
            lines[index] = re.sub(r"(`+[^`]*`+)|\|", lambda found: found[1] or r"\|", line)


def _write_page(stem: Path, title: str, text: str) -> None:
    _write(stem.with_name(f"{stem.name}.rst"), f"{title}\n{'=' * len(title)}\n\n{text}\n")


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
