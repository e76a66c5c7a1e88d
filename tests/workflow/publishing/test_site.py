"""`snakemake site`, after a page and a public name have been added to the project."""

import json
import re

import pytest
from projects import jobs

import gengof
from workflow.publishing.links import broken_links

NEW_PAGE = """\
# Zebrafish

See [the limits](../README.md#limits), [settings](reproducing.md#settings) and the
[config](../workflow/config.yaml).
"""
NEW_NAME = '''

def newcomer():
    """Counts aardvarks, as |x| does."""


__all__.append("newcomer")
'''


@pytest.fixture(scope="module")
def site(small_run, tmp_path_factory):
    project = small_run.copy(tmp_path_factory.mktemp("site") / "project")
    (project / "docs/zebrafish.md").write_text(NEW_PAGE)
    with open(project / "gengof/__init__.py", "a") as library:
        library.write(NEW_NAME)
    assert jobs(project.snakemake("site", "--allowed-rules", "site")) == {"site"}
    return project / "results/site"


def test_no_link_is_broken_and_nothing_is_loaded_from_a_network(site):
    assert broken_links(site) == []
    styles = "".join(path.read_text("utf-8") for path in site.rglob("*.css"))
    assert not re.search(r"""(url\(|@import )['"]?(https?:)?//""", styles)


def test_the_front_page_leads_to_every_page(site, small_run):
    linked = set(re.findall(r'href="([^"#]+)\.html', (site / "index.html").read_text("utf-8")))
    manual = {f"docs/{page.stem}" for page in (small_run / "docs").glob("*.md")}
    papers = {f"papers/{name}" for name in ("paper", "supplement", "methods")}
    assert {*manual, *papers, "docs/zebrafish", "notebooks/watson", "data/SOURCES"} <= linked
    assert all((site / f"{name}.pdf").read_bytes().startswith(b"%PDF") for name in papers)


def test_formulas_are_set_sources_are_linked_and_notebooks_can_be_downloaded(site):
    for name in "docs/methods", "reference/gengof.one_sample":
        page = (site / f"{name}.html").read_text("utf-8")
        assert "<math" in page and "lambda_k" not in page
    assert "_modules/gengof/api/one_sample.html" in page
    assert list(site.glob("_downloads/*/tutorial.ipynb"))


def test_the_reference_has_the_docstring_of_every_public_name(site):
    for name in [*gengof.__all__, "Distance", "Finding", "Comparison"]:
        (page,) = (site / "reference").glob(f"gengof.{name}[.-]*html")
        text = page.read_text("utf-8")
        assert re.search(rf'id="gengof[\w.]*\.{name}"', text)
        assert re.search(r"<dd>\s*<p>\w", text), name
    added = (site / "reference/gengof.newcomer.html").read_text("utf-8")
    assert "Counts aardvarks, as |x| does." in added


@pytest.mark.parametrize(
    ("stem", "page"),
    [
        ("aardvark", "reference/gengof.newcomer"),
        ("bonferroni", "papers/paper"),
        ("bernoulli", "notebooks/watson"),
        ("slurm", "docs/reproducing"),
    ],
)
def test_the_search_knows_each_kind_of_page(site, stem, page):
    script = (site / "searchindex.js").read_text("utf-8")
    index = json.loads(script.removeprefix("Search.setIndex(").removesuffix(")"))
    found = index["terms"][stem]
    assert index["docnames"].index(page) in (found if isinstance(found, list) else [found])
