"""Tables with known values, saved with every mix of the habits that the reader allows for."""

from dataclasses import dataclass

from hypothesis import given, settings
from hypothesis import strategies as st

ABOVE = [
    [],
    ["Field survey, north shore", ""],
    ["Survey 12", ""],
    ["Table 3"],
    ["Weighed on 3 May 2021, by hand; 2 scales were used.", "See page 52", ""],
    ["# n = 30", "# 1, 2, 3"],
    ["Station: 12", "Date: 2021-03-04", ""],
]
NAMES = {"x": "mass", "y": "wing", "g": "site", "i": "id", "d": "date"}
repeatable = settings(max_examples=150, deadline=None, derandomize=True, database=None)


@dataclass
class Table:
    lines: list[str]
    column: str | None
    values: list[float | None]
    value_lines: list[int]


@st.composite
def tables(draw, faulty_cell=None):
    """Column x holds the values. A `faulty_cell` takes the place of the one before the last."""

    def pick(*choices):
        return draw(st.sampled_from(choices))

    delimiter, kinds = pick(",", ";", "\t", " ", "  "), pick("x", "gx", "xg", "ix", "gxy", "dx")
    mark, quote = "." if delimiter == "," else pick(".", ","), pick("", '"')
    missing = pick("NA", "NaN", ".", "n/a", *[""] * (delimiter in ",;\t" and len(kinds) > 1))
    # Quarters are exact in binary, and odd ones are never a total, a row number or a code.
    quarters = st.integers(-20, 1200).map(lambda k: k / 2 + 0.25)
    values = draw(st.lists(quarters, min_size=4, max_size=9, unique=True))
    for index in draw(st.sets(st.integers(0, len(values) - 3), max_size=len(values) - 3)):
        values[index] = None

    def row(cells):
        return delimiter.join(quote + cells[kind] + quote for kind in kinds)

    lines, value_lines = [*pick(*ABOVE), row(NAMES)], []
    units = row({"x": "kg", "y": "mm", "g": "-", "i": "-", "d": "-"})
    lines += pick([], ["-" * 12], [units], [units, "=" * 9])
    for number, value in enumerate(values, 1):
        cells = {"g": pick("north", "south", f"S{number}"), "i": str(number), "y": f"7{mark}5"}
        cells["x"] = missing if value is None else str(value).replace(".", mark)
        cells["d"] = f"2021-03-{number:02}"
        if faulty_cell and number == len(values) - 1:
            cells["x"] = faulty_cell
        lines.append(row(cells))
        value_lines.append(len(lines))
        lines += [""] * (number > 1 and pick(0, 0, 0, 1))
    column = pick("MASS", str(kinds.index("x") + 1), *[None] * (set(kinds) <= set("xgd")))
    return Table(lines, column, values, value_lines)


def saved(table, line_end="\n", encoding="utf-8"):
    return line_end.join(table.lines).encode(encoding)


@repeatable
@given(tables(), st.sampled_from(["\n", "\r\n", "\r"]), st.sampled_from(["utf-8-sig", "utf-16"]))
def test_a_table_with_a_header_reads_as_its_values(read, table, line_end, encoding):
    sample = read(saved(table, line_end, encoding), column=table.column)
    assert sample.values.tolist() == [value for value in table.values if value is not None]
    assert (sample.column, sample.n_missing) == ("mass", table.values.count(None))


@repeatable
@given(st.sampled_from(["lost", "<0.5", "1O.5", "#REF!"]).flatmap(tables))
def test_a_faulty_cell_is_never_passed_over(read, table):
    try:
        outcome = read(saved(table), column=table.column)
    except ValueError as fault:
        outcome = str(fault)
    assert isinstance(outcome, str)
    assert outcome.startswith(f"line {table.value_lines[-2]}")


def test_a_gap_after_missing_values_does_not_part_the_header_from_them(read):
    assert read("mass\nNA\nNA\n\n-0,75\n2,25\n-1,25").values.tolist() == [-0.75, 2.25, -1.25]
    assert read("site mass\nnorth NA\n\nsouth 5,75\nnorth 2,25").values.tolist() == [5.75, 2.25]
    assert read("id,mass\n1,NA\n\n2,389.75\n3,366.75", column="2").values.size == 2


def test_missing_values_show_the_delimiter_as_numbers_do(read):
    text = 'Survey of 2021, part 2\n\n"site"|"mass"\n"Site 7"|"NA"\n"Site 7"|"4.55"'
    assert read(text, column="mass").values.tolist() == [4.55]
    text = 'Survey of 2021, part 2\n\n"site"|"mass"\n"Site 7"|""\n"a"|"4.55"\n"b"|""'
    assert read(text).values.tolist() == [4.55]


@settings(repeatable, max_examples=50)
@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=5))
def test_every_double_is_read_back_exactly(read, values):
    assert read("\n".join(["x", *map(repr, values)])).values.tolist() == values


@settings(repeatable, max_examples=50)
@given(st.lists(st.times().map(lambda time: time.replace(microsecond=0)), min_size=1, max_size=5))
def test_clock_times_are_hours(read, times):
    hours = read("\n".join(["t", *map(str, times)])).values
    seconds = [3600 * time.hour + 60 * time.minute + time.second for time in times]
    assert (3600 * hours).round(6).tolist() == seconds
