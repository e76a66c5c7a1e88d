"""Decimal marks, thousands, clock times, missing values and codes for them."""

import pytest

from gengof.tables.grid import CHUNK_ROWS


@pytest.mark.parametrize(
    ("content", "flags", "values"),
    [
        ("g;x\na;1,5\nb;2\nc;-0,25\n", {}, [1.5, 2, -0.25]),
        ("1,5;2,5\n3,5;4,5\n", {"column": "2"}, [2.5, 4.5]),
        ("g\tx\na\t1,5\nb\t2,25\n", {}, [1.5, 2.25]),
        ("x y\n1,5 2,5\n3,5 4\n", {"column": "y"}, [2.5, 4]),
        ('g,x\na,"1,5"\nb,"2,25"\n', {}, [1.5, 2.25]),
        ("x\n1,5\n7,25\n3,5\n", {}, [1.5, 7.25, 3.5]),
        ("x\n1,5\n2\n3\n4\n5\n", {}, [1.5, 2, 3, 4, 5]),
        ("x\ncm\n1,5\n7,25\n", {}, [1.5, 7.25]),
        ("1,5\n7,25\n", {"decimal": ","}, [1.5, 7.25]),
        ("1,5\n7,25\n", {"column": "2"}, [5, 25]),
        ("1,5\n7,25\n", {"column": "1", "delimiter": ","}, [1, 7]),
        ("a,b\n1,5\n7,25\n", {"column": "1"}, [1, 7]),
        ("g;x\na;1,234\nb;0,567\n", {}, [1.234, 0.567]),
        ("y;x\n1,5;1,234\n2;2,567\n", {"column": "x"}, [1.234, 2.567]),
        ('x\n"1,234"\n"950"\n', {"decimal": "."}, [1234, 950]),
        ("x\n1,234\n5,950\n", {"decimal": "."}, [1234, 5950]),
        ('x\n"1,234"\n"950"\n', {"decimal": ","}, [1.234, 950]),
        ('g,x\na,"2,000"\nb,"1,234.5"\n', {}, [2000, 1234.5]),
        ('g,x\na,"2,000"\nb,"1,234,567"\n', {}, [2000, 1234567]),
        ("g;x\na;2.000\nb;1.234,5\n", {}, [2000, 1234.5]),
        ("g;x\na;1\u00a0234,5\nb;2 000\nc;3'000\n", {}, [1234.5, 2000, 3000]),
        ("x\n1.234\n2.345\n", {}, [1.234, 2.345]),
        ("x\n+1e3\n−2.5\n.5\n5.\n1.5D+02\n１２\n", {}, [1000, -2.5, 0.5, 5, 150, 12]),
        ("t\n06:30\n23:15:36\n0:00\n24:00\n", {}, [6.5, 23.26, 0, 24]),
        ("t\n12:30 AM\n12:30 pm\n1:15 PM\n", {}, [0.5, 12.5, 13.25]),
    ],
)
def test_values(read, content, flags, values):
    assert read(content, **flags).values.tolist() == pytest.approx(values, rel=1e-15)


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ('x\n"1,234"\n"950"\n', {}, "line 2: '1,234' is ambiguous.*--decimal , for 1.234 or --dec"),
        ("x\n1,234\n5,678\n", {}, "ambiguous.*--decimal"),
        ("g\tx\na\t1,234\nb\t12\n", {}, "ambiguous"),
        ('g,x\na,2.5\nb,"1,234"\n', {}, "line 3: '1,234' is ambiguous"),
        ("y;x\n1,5;3.750\n2,5;950\n", {"column": "x"}, "line 2: '3.750' is ambiguous"),
        ("g;x\na;1,5\nb;2.5\n", {}, "line 3: '2.5' is no number with a decimal comma"),
        ("1,5\n7,25\n", {}, "'1,5' may be one number or two cells; pass --decimal"),
        ("1,5\n7,25\n", {"column": "1"}, "one number or two cells"),
        ("Mass, kg\n1,5\n7,25\n", {"column": "1"}, "one number or two cells"),
        ("x\n1,35\n2,40\n3,12\n", {}, "one number or two cells"),
        ("id,x\n1,3,5\n2,4,1\n3,7,2\n", {"column": "x"}, "line 2 has 3 cells"),
        ("x\n1\n2\n1_000\n", {}, "line 4: '1_000'"),
        ("x\n1\n2\n10²\n", {}, "line 4: '10²'"),
        ("x\n1\n2\n12%\n", {}, "line 4: '12%'"),
        ("x\n1\n2\n1.2.3\n", {}, "line 4: '1.2.3'"),
        ("x\n1\n2\n-inf\n", {}, "line 4: '-inf' in 'x' is not finite"),
        ("x\n1\n2\n1e999\n", {}, "not finite"),
        ("d,x\n2020-01-31,1\n2020-02-01,2\n", {"column": "d"}, "line 2: .* is a date"),
        ("t\n11:30\n11.30\n", {}, "line 3: .* mix clock times with plain numbers"),
        ("t\n11:30\n45:30\n", {}, "line 3: '45:30'"),
        ("t\n11:30\n11:75\n", {}, "line 3: '11:75'"),
        ("1 11:30 PM\n2 10:30 AM\n", {"column": "2"}, "a blank parts '11:30' from its PM"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(read, content, flags, message):
    with pytest.raises(ValueError, match=message):
        read(content, **flags)


def test_a_guess_from_the_semicolons_is_a_warning(read):
    sample = read("g;x\na;1,234\nb;2,500\n")
    assert sample.values.tolist() == [1.234, 2.5]
    assert "--decimal ." in sample.remarks.warnings[0]


def test_thousands_far_down_are_read_and_checked(read):
    start, many = "g;x\n" + "a;1.234,5\n" * 2 * CHUNK_ROWS, 2 * CHUNK_ROWS
    sample = read(start + "a;n.a.\na;12 345\na;-2.000.000,25\na;0,5\n")
    assert (sample.values[many:].tolist(), sample.n_missing) == ([12345, -2000000.25, 0.5], 1)
    with pytest.raises(ValueError, match=f"line {many + 2}: '12.34'"):
        read(start + "a;12.34\n")


def test_a_change_of_spelling_far_down_is_noticed(read):
    many = 3 * CHUNK_ROWS
    assert read("g;x\n" + "a;2\n" * many + "a;1,5\n").values[-1] == 1.5
    with pytest.raises(ValueError, match=f"line {many + 2}: '2.5'"):
        read("g;x\n" + "a;1,5\n" * many + "a;2.5\n" * many)
    with pytest.raises(ValueError, match="mix clock times"):
        read("t\n" + "11:30\n" * CHUNK_ROWS + "12\n" * many)


@pytest.mark.parametrize(
    "spelling", ["", "NA", " na ", "N/A", "NaN", "#N/A", "NULL", "None", ".", "?", "-", "—", "<NA>"]
)
def test_missing_values_are_counted(read, spelling):
    for content in (f"g,x\na,1.5\nb,{spelling}\nc,3\n", f'x\n1.5\n"{spelling.strip()}"\n3\n'):
        sample = read(content)
        assert (sample.values.tolist(), sample.n_missing) == ([1.5, 3], 1)


def test_codes_match_as_text_and_as_numbers(read):
    sample = read("x\n1\n-999\n-999.0\nLost\n2\n", missing=("-999", "lost"))
    assert (sample.values.tolist(), sample.n_missing) == ([1, 2], 3)
    assert not sample.remarks.warnings
    assert read("t\n1:30\n-999.0\n2:00\n", missing=("-999",)).n_missing == 1


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ([3, 5, -999, 4, -999], "-999"),
        ([3, 5, -9999, 4], "-9999"),
        ([10, 350, 999, 999, 20], "999"),
        ([1.5, 2, 99.9, 3], "99.9"),
        ([97, 98, 99, 99, 95], None),
        ([-1, -1, 0, 2, 1], None),
        ([-9, -8, -7, 3, -9], None),
        ([500, 999, 999, 1500], None),
    ],
)
def test_likely_codes_raise_a_warning(read, values, code):
    sample = read("\n".join(map(str, ["x", *values])))
    assert sample.values.tolist() == values
    assert [warning.split()[-1] for warning in sample.remarks.warnings] == (
        [f"--missing={code}"] if code else []
    )
