"""The manual's Python examples run as printed, and its links lead somewhere."""

import doctest
import re

import matplotlib.pyplot as plt
import pytest
from definitions import ROOT

from workflow.publishing import measurements

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def examples(page):
    return "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda p: p.name)
def test_examples_print_what_the_page_shows(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    plt.switch_backend("agg")
    test = doctest.DocTestParser().get_doctest(examples(page), {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    plt.close("all")
    assert outcome.attempted and not outcome.failed


@each_page
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("page", measurements.PAGES, ids=lambda page: page.name)
def test_the_measured_figures_are_those_that_are_stored(page):
    text = page.read_text("utf-8")
    assert "<!-- measured: " in text and measurements.renewed(text) == text


def test_the_guides_keep_to_their_length():
    table = PAGES[0].read_text("utf-8").partition("| guide |")[2].partition("\n\n")[0]
    guides = [ROOT / name for name in re.findall(r"\((docs/.*?)\)", table)]
    assert len(guides) > 10
    assert sum(len(guide.read_text("utf-8").split()) for guide in guides) <= 12_000


@each_page
def test_the_manual_uses_the_fields_terms(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    assert not re.findall(r"\b(?:laws?|contest|rivals?)\b", prose, re.IGNORECASE)
