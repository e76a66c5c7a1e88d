"""Laws and numbers are parsed, and never run."""

import math
import warnings
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gengof.cli.expressions import parse_distribution, parse_number


@pytest.mark.parametrize(
    ("text", "mean", "variance"),
    [
        ("gamma(a=2, scale=3)", 6, 18),
        ("gamma(2, 0, 3)", 6, 18),
        (" scipy.stats.Norm(−1, 1/2) ", -1, 0.25),
        ("norm()", 0, 1),
        ("uniform(0, 2π)", math.pi, math.pi**2 / 3),
        ("binom(10, p=.5)", 5, 2.5),
    ],
)
def test_laws(text, mean, variance):
    with warnings.catch_warnings(action="error"):
        law = parse_distribution(text)
    assert (law.mean(), law.var()) == pytest.approx((mean, variance))


@pytest.mark.parametrize(
    ("text", "reading"),
    [("uniform(2, 5)", "from 2 to 7"), ("gamma(2, 3)", "shifted by 3"), ("expon(4)", "by 4")],
)
def test_a_textbook_spelling_that_scipy_reads_otherwise_raises_a_warning(text, reading):
    with pytest.warns(UserWarning, match=reading):
        parse_distribution(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gamma()", "it needs a"),
        ("norm(mean=0)", "are loc, scale"),
        ("norm(0, loc=1)", "are loc, scale"),
        ("norm(0,5, 1,5)", "are loc, scale"),
        ("norm(**1)", "are loc, scale"),
        ("nrom(0, 1)", "try norm"),
        ("norm(0, 1", "is not a distribution"),
        ("norm(1/0)", "divides by zero"),
        ("norm(1e999)", "finite"),
        ("norm(9**9**9)", "is not a number"),
        ("norm('1')", "is not a number"),
        ("describe(1)", "not a SciPy distribution"),
        ("(" * 400, "characters long"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_no_law_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        parse_distribution(text)


@pytest.mark.parametrize("form", ["{}", "norm({})", "norm(scale={})", "norm(0, 1) if {} else 0"])
def test_code_is_not_run(shell, form):
    shell.error(f'''test --null "{form.format("open('made', 'w')")}"''', "1\n2\n")
    assert not Path("made").exists()


@settings(max_examples=50, deadline=None, derandomize=True, database=None)
@given(st.floats(-1e100, 1e100), st.floats(1e-100, 1e100))
def test_numbers_are_read_exactly(loc, scale):
    assert parse_distribution(f"norm({loc}, scale={scale})").kwds == {"loc": loc, "scale": scale}
    assert parse_number(f"{loc} / {scale}") == loc / scale
