"""An executed notebook as a page."""

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from workflow.publishing.notebook_page import page


def page_of(*outputs):
    text = new_markdown_cell("# A <title>\n\nWith $x^2$ and\n\n$$\n\\frac{a}{b}\n$$")
    return page(new_notebook(cells=[text, new_code_cell("1 < 2", outputs=list(outputs))]))


def printed(text, name="stdout"):
    return new_output("stream", name=name, text=text)


def test_formulas_are_mathml_and_nothing_is_loaded():
    html = page_of()
    assert "<title>A &lt;title&gt;</title>" in html
    assert "<msup>" in html and "<mfrac>" in html
    assert "<script" not in html and "<link" not in html


def test_the_page_does_not_depend_on_how_the_output_arrived():
    whole = page_of(printed("a < b\n"))
    assert "a &lt; b" in whole
    assert page_of(printed("a <"), printed("/a/path: warning", "stderr"), printed(" b\n")) == whole
