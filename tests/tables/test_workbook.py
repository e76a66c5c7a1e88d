"""Workbooks: stored numbers and times, formulas, sheets, and files that are not what they seem."""

import datetime
import io
import struct
import zipfile

import openpyxl
import pytest

SHEET = "xl/worksheets/sheet1.xml"


def workbook(*rows, **other_sheets):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for title, more in other_sheets.items():
        sheet = book.create_sheet(title)
        for row in more:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def edited(content, part, old, new):
    source, result = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    assert old in source.read(part)
    with zipfile.ZipFile(result, "w") as archive:
        for name in source.namelist():
            data = source.read(name)
            archive.writestr(name, data.replace(old, new) if name == part else data)
    return result.getvalue()


def test_title_units_gaps_and_a_total(read):
    rows = [["Survey"], [], [None, "site", "mass"], [None, None, "kg"], [None, "a", 1.234]]
    rows += [[None, "b"], [], [None, "a", "#N/A"], [None, "b", 2], [None, "Total", 3.234]]
    sample = read(workbook(*rows), by="site")
    assert (sample.column, sample.values.tolist(), sample.n_missing) == ("mass", [1.234, 2], 2)
    assert read(workbook(*rows), column="3").column == "mass"


def test_the_decimal_mark_applies_only_to_numbers_stored_as_text(read):
    assert read(workbook(["x"], [1.234], ["2,5"])).values.tolist() == [1.234, 2.5]
    assert read(workbook(["x"], [1.234], [5]), decimal=",").values.tolist() == [1.234, 5]
    with pytest.raises(ValueError, match="line 3: '1,234' is ambiguous"):
        read(workbook(["x"], [1.5], ["1,234"]))


def test_times_and_durations_are_hours(read):
    rows = [datetime.time(6, 30)], [datetime.time(0)], [datetime.timedelta(hours=30.25)], ["23:15"]
    assert read(workbook(["t"], *rows)).values.tolist() == [6.5, 0, 30.25, 23.25]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (datetime.datetime(2020, 5, 1), "is a date"),
        (True, "is not a number"),
        ("#DIV/0!", "is not a number"),
        ("=A2*2", "is a formula with no saved value"),
    ],
)
def test_cells_that_are_no_numbers(read, value, message):
    with pytest.raises(ValueError, match=f"line 4: .* {message}"):
        read(workbook(["x"], [1], [2], [value], [3]))


def test_formulas_stand_for_their_saved_values(read):
    content = workbook(["g", "x"], ["a", 1.5], ["b", "=B2*2"], ["c", "=T(1)"], ["d", "=B2-B2"])
    content = edited(content, SHEET, b"B2*2</f><v />", b"B2*2</f><v>3</v>")
    content = edited(content, SHEET, b"B2-B2</f><v />", b"B2-B2</f><v>0</v>")
    content = edited(content, SHEET, b'<c r="B4">', b'<c r="B4" t="str">')
    with pytest.raises(ValueError, match="line 5: .* no saved value"):
        read(content)  # the zero is a placeholder, as the file asks to be recalculated
    sample = read(edited(content, "xl/workbook.xml", b'fullCalcOnLoad="1"', b""))
    assert (sample.values.tolist(), sample.n_missing) == ([1.5, 3, 0], 1)


def test_rows_beyond_the_declared_size_are_read(read):
    content = edited(workbook(["x"], [1], [2], [4]), SHEET, b'ref="A1:A4"', b'ref="A1:A2"')
    assert read(content).values.tolist() == [1, 2, 4]


def test_sheets(read):
    sample = read(workbook(["Notes only"], Data=[["x"], [1], [2]]))
    assert (sample.values.tolist(), sample.remarks.notes) == ([1, 2], ["Read sheet 'Data'."])
    content = workbook(["x"], [5], Data=[["x"], [1], [2]])
    assert read(content, sheet=" data").values.tolist() == [1, 2]
    assert read(content, sheet="1").values.tolist() == [5]
    with pytest.raises(ValueError, match="choose with --sheet among 'Sheet', 'Data'"):
        read(content)
    with pytest.raises(ValueError, match="the sheets are 'Sheet', 'Data'"):
        read(content, sheet="3")


def test_a_workbook_that_unpacks_past_the_limit_is_refused_unread(read):
    content = bytearray(workbook(["x"], [1]))
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, 2**31)  # an entry's size
    with pytest.raises(ValueError, match="unpacked, the workbook is over the limit of 1 GiB"):
        read(bytes(content))


def test_damaged_and_hostile_workbooks(read):
    content = workbook(["x"], [1], [2])
    entities = b'<!DOCTYPE w [<!ENTITY a "1"><!ENTITY b "&a;&a;">]><worksheet'
    for faulty in (
        content[:-40],
        edited(content, SHEET, b"</sheetData>", b""),
        edited(content, SHEET, b"<worksheet", entities),
    ):
        with pytest.raises(ValueError, match="damaged"):
            read(faulty)
    with zipfile.ZipFile(other := io.BytesIO(), "w") as archive:
        archive.writestr("data.csv", "x\n1\n")
    with pytest.raises(ValueError, match="zip archive but no .xlsx"):
        read(other.getvalue())
