"""The compiler's guarantees, and how the paper's helpers print numbers."""

import re
import shutil
from pathlib import Path

import pytest
from definitions import ROOT

from workflow.publishing.typesetting import typeset

HELPERS = ROOT / "paper" / "helpers.typ"


@pytest.fixture
def compile_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(HELPERS, tmp_path)

    def run(text):
        Path("main.typ").write_text(f'#import "helpers.typ": *\n{text}', encoding="utf-8")
        return dict(typeset(["main.typ", "helpers.typ"], {}, "main.typ"))

    return run


def test_numbers(compile_text):
    expected = {
        "fixed(0.0496, 3)": "0.050",
        "fixed(-0.0004, 3)": "0.000",
        'fixed("-12.345", 1)': "−12.3",
        "significant(0.0099996)": "0.0100",
        "significant(9.996e-12)": "1.00×10−11",
        "significant(3e-310, digits: 1)": "3×10−310",
        "count(1000000)": "1,000,000",
        "plain(0.1 + 0.2)": "0.3",
        "percent(0.2839)": "28%",
    }
    html = compile_text("|".join(f"#{call};" for call in expected))["html"].decode()
    text = re.sub(r"<[^>]*>|\s", "", html.partition("<body>")[2])
    assert text.split("|") == list(expected.values())


def test_accents_are_not_left_as_combining_marks(compile_text):
    html = compile_text("$hat(x) tilde(x) macron(x)$")["html"].decode()
    assert re.findall(r"<mo>(.)</mo></mover>", html) == ["ˆ", "˜", "¯"]


def test_a_file_that_is_not_an_input_cannot_be_read(compile_text):
    Path("other.txt").write_text("unwatched")
    with pytest.raises(ValueError, match="file not found"):
        compile_text('#read("other.txt")')


def test_what_the_html_would_drop_is_an_error(compile_text):
    with pytest.raises(ValueError, match="ignored during HTML export"):
        compile_text("#place(top)[lost]")


def test_a_table_must_name_its_script(compile_text):
    with pytest.raises(ValueError, match="names the script"):
        compile_text("#data-table(([a],), (([1],),))")
