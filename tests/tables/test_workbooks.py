import datetime
import io
import sys
import zipfile

import pytest

from symtrop import InputError, LimitError, Matrix, limits

SHEET = "xl/worksheets/sheet1.xml"


def rows(upper, lower):
    return [[None, "North", "East"], ["North", 1, upper], ["East", lower, 1]]


def ratio(value):
    matrix = Matrix([[1, value], [0, 1]])
    return matrix + matrix.conjugate()


def archive(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        for name, content in parts.items():
            target.writestr(name, content)
    return stream.getvalue()


def patched(data, old, new):
    """The workbook with a change in the XML of its first sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    parts[SHEET] = parts[SHEET].replace(b" />", b"/>").replace(b"<v></v>", b"<v/>")
    assert old in parts[SHEET]
    return archive(parts | {SHEET: parts[SHEET].replace(old, new)})


@pytest.mark.parametrize(
    ("upper", "lower", "value"),
    [
        (3, 1 / 3, 3),
        (3, 0.333333333333333, 3),
        (3, 0.33, 3),
        (7 / 3, 3 / 7, "7/3"),
        (1 / 3, None, "1/3"),
        ("3", " 1/3", 3),
        (3, "=1/3", 3),
        ("=7/3", "=1/$C$2", "7/3"),
        (1.125, "0,89", "9/8"),
        ("a", "1/a", "a"),
    ],
)
def test_entries_as_spreadsheets_hold_them(read, book, upper, lower, value):
    tables = read(book(Price=rows(upper, lower)))
    assert tables.matrices == (ratio(value),)
    assert (tables.labels, tables.criteria) == (("North", "East"), ("Price",))


def test_as_typed_keeps_the_stored_decimal(read, book):
    (matrix,) = read(book(Price=rows(3, 0.333333333333333)), as_typed=True).matrices
    assert matrix == Matrix([[1, 3], ["0.333333333333333", 1]])


def test_other_formulas_need_their_stored_value(read, book):
    data = book(Price=rows(3, "=POWER(C2,-1)"))
    with pytest.raises(InputError, match="sheet 'Price', cell B3: the workbook stores no value"):
        read(data)
    assert read(patched(data, b"<v/>", b"<v>0.33333333333333331</v>")).matrices == (ratio(3),)


@pytest.mark.parametrize(
    ("lower", "message"),
    [
        (datetime.datetime(2024, 1, 3), "turned a fraction into a date"),
        (datetime.time(1, 3), "turned a fraction into a date"),
        ("#REF!", "left the error"),
        ("=1/D9", "#DIV/0!"),
        ("=1/B3", "stores no value"),
        (True, "not a number"),
    ],
)
def test_spoilt_cells(read, book, lower, message):
    with pytest.raises(InputError, match=f"cell B3: .*{message}"):
        read(book(Price=rows(3, lower)))


def test_an_offset_table_under_a_merged_title(read, book):
    def edit(workbook):
        sheet = workbook["Sheet1"]
        sheet.move_range("A1:C3", rows=5, cols=2)
        sheet["A1"] = "Price of the sites"
        sheet.merge_cells("A1:F1")
        sheet["A2"], sheet["B2"] = "Exported", datetime.date(2024, 5, 6)
        sheet["D7"].number_format = "# ?/?"
        sheet["C6"] = "Price"
        sheet["XFD1048576"] = "stray"

    tables = read(book(edit, Sheet1=rows(3, 1 / 3)))
    assert (tables.matrices, tables.criteria) == ((ratio(3),), ("Price",))


def test_notes_sheets_and_hidden_sheets_are_left_out(read, book):
    def hide(workbook):
        workbook["Old"].sheet_state = "hidden"

    scale = [["Value", "Meaning"], [1, "Equal"], [3, "Moderate"], [5, "Strong"]]
    data = book(
        hide, Notes=[["Read me"]], Price=rows(3, None), Empty=[], Old=rows(9, None),
        Risk=rows(2, None), Scale=scale,
    )  # fmt: skip
    tables = read(data)
    assert (tables.matrices, tables.criteria) == ((ratio(3), ratio(2)), ("Price", "Risk"))
    assert all(name in " ".join(tables.notes) for name in ("'Notes'", "'Old'", "'Scale'"))
    assert read(data, sheets=["Old"]).matrices == (ratio(9),)


def test_choosing_sheets(read, book):
    data = book(Price=rows(2, None), Risk=rows(3, None), Time=rows(4, None))
    with pytest.raises(InputError, match=r"'Price', 'Risk' and 'Time'.*--sheet NAME"):
        read(data)
    assert read(data, sheets=["time", "Price"]).matrices == (ratio(4), ratio(2))
    assert read(data, data, sheets=["2", "3"]).matrices == (ratio(3), ratio(4))
    assert read("1,5\n1/5,1", data, sheets=["Risk"]).matrices == (ratio(5), ratio(3))


def test_a_faulty_sheet_is_not_passed_over(read, book):
    data = book(Price=rows(2, None), Risk=[[1, 2, 3], [4, 5, 6]])
    with pytest.raises(InputError, match=r"sheet 'Risk', cell A1: .*2 rows and 3 columns.*--sheet"):
        read(data)
    assert read(data, sheets=["Price"]).matrices == (ratio(2),)


@pytest.mark.parametrize("declared", [b"A1", b"A1:XFD1048576"])
def test_the_declared_dimensions_do_not_matter(read, book, declared):
    assert read(patched(book(Price=rows(3, None)), b"A1:C3", declared)).matrices == (ratio(3),)


def test_files_that_are_not_sound_workbooks(read, book):
    data = book(Price=rows(3, None))
    for content, message in [
        (b"\xd0\xcf\x11\xe0" + bytes(100), r"old \.xls workbook"),
        (archive({"content.xml": ""}), "OpenDocument"),
        (archive({"word/document.xml": ""}), "not an .xlsx workbook"),
        (data[: len(data) // 2], "damaged"),
        (patched(data, b"</sheetData>", b""), "damaged"),
        (patched(data, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), "entities"),
    ]:
        with pytest.raises(InputError, match=message):
            read(content)


def test_limits(read, book, monkeypatch):
    data = book(Price=rows(3, None))
    with pytest.raises(LimitError, match="XML elements"):
        read(patched(data, b"</sheetData>", b"<row/>" * limits.WORKBOOK_ELEMENTS + b"</sheetData>"))
    monkeypatch.setattr(limits, "WORKBOOK_AREA", 10_000)
    with pytest.raises(LimitError, match="area"):
        read(patched(data, b'<row r="3"', b'<row r="999999999"'))
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 100_000)
    with pytest.raises(LimitError, match="unpacked size"):
        read(patched(data, b"</sheetData>", b" " * 100_000 + b"</sheetData>"))


def test_without_openpyxl_the_message_says_how_to_install_it(read, book, monkeypatch):
    data = book(Price=rows(3, None))
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r'pip install "\.\[xlsx\]"'):
        read(data)
