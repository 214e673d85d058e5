import datetime
import io
import sys
import zipfile
from pathlib import Path

import pytest
import xlwt
from archives import archive

from symtrop import InputError, LimitError, Matrix, limits

DATA = Path(__file__).parent / "data"
SHEET = "xl/worksheets/sheet1.xml"


def rows(upper, lower):
    return [[None, "North", "East"], ["North", 1, upper], ["East", lower, 1]]


def ratio(value):
    matrix = Matrix([[1, value], [0, 1]])
    return matrix + matrix.conjugate()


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
    assert read(data).matrices == (ratio(2), ratio(3), ratio(4))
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
        (b"\xd0\xcf\x11\xe0" + bytes(100), "unknown Office file"),
        (archive({"content.xml": ""}), "OpenDocument"),
        (archive({"word/document.xml": ""}), "a Word document"),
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


def test_formulas_that_were_never_calculated(read, book):
    for name in ("uncalculated.xlsx", "uncalculated.xls"):
        with pytest.raises(InputError, match=r"cell C2: .*never have been calculated; open it"):
            read((DATA / name).read_bytes())
    # LibreOffice keeps the zeros, and drops the request to calculate.
    for upper, lower in [("=SQRT(9)", "=1/3"), ("=SQRT(9)", "=SQRT(1/9)")]:
        data = patched(book(keep_values, Price=rows(upper, lower)), b"<v/>", b"<v>0</v>")
        with pytest.raises(InputError, match=r"cell C2: .*calculated"):
            read(data)


def keep_values(workbook):
    workbook.calculation.fullCalcOnLoad = None


def test_a_calculated_zero_is_believed(read, book):
    data = patched(book(keep_values, Price=rows(3, "=LN(1)")), b"<v/>", b"<v>0</v>")
    assert read(data).matrices == (Matrix([[1, 3], [0, 1]]),)


def test_labels_that_were_never_calculated(read, book):
    lines = [[None, "=Names!A1", "=Names!A2"], ["=Names!A1", 1, 3], ["=Names!A2", None, 1]]
    with pytest.raises(InputError, match="stores no value"):
        read(book(Price=lines))


def test_a_sheet_of_random_indices_is_left_out(read):
    tables = read((DATA / "extra_sheet.xlsx").read_bytes())
    assert tables.criteria == ("Price", "Access")
    assert tables.matrices[0].rows[1] == Matrix([["1/3", 1, "1/2", "1/3"]]).rows[0]
    assert "sheets with no comparisons are left out: 'RI'" in tables.notes[0]


@pytest.mark.parametrize(
    "other",
    [
        [["n", "RI"], [1, 0], [2, 0], [3, 0.58], [4, 0.9], [5, 1.12]],
        [["Site", "Rent", "Area"], ["North", 900, 40], ["East", 700, 55]],
        [["Site", "Rent", "Area", "Age"], ["North", 900, 40, 3], ["East", 700, 55, 12]],
        [["Name", "Role", "Age"], ["Ann", "buyer", 41], ["Bob", "owner", 52]],
    ],
)
def test_other_data_is_left_out(read, book, other):
    for sheets in (
        {"Data": other, "Price": rows(3, None)},
        {"Price": [*rows(3, None), [], *other]},
    ):
        tables = read(book(**sheets))
        assert tables.matrices == (ratio(3),)
        assert "left out" in tables.notes[0]


@pytest.mark.parametrize("name", ["saved.ods", "saved.xls"])
def test_workbooks_as_libreoffice_saves_them(read, name, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    data = (DATA / name).read_bytes()
    tables = read(data)
    price = Matrix([[1, 2, 6], ["1/2", 1, 2], ["1/6", "1/2", 1]])
    assert tables.matrices == (price, Matrix([[1] * 3] * 3))
    assert (tables.labels, tables.criteria) == (("Old town", "Łódź", "R"), ("Price", "Equal"))
    assert "hidden sheets are left out: 'Error' and 'Date'" in tables.notes[0]
    with pytest.raises(InputError, match=r"sheet 'Error', cell A2: .*left the error"):
        read(data, sheets=["Error"])
    with pytest.raises(InputError, match=r"cell A2: '2024-01-03' is a date"):
        read(data, sheets=["Date"])
    with pytest.raises(InputError, match="damaged"):
        read(data[:-3000])


def test_runs_in_an_ods_workbook_are_counted_before_they_are_expanded(read):
    with zipfile.ZipFile(DATA / "saved.ods") as source:
        parts = {name: source.read(name) for name in source.namelist()}
    run = (
        b'<table:table-row table:number-rows-repeated="1000000">'
        b'<table:table-cell table:number-columns-repeated="16384" %s/>'
        b"</table:table-row></table:table>"
    )
    empty, full = (
        archive(parts | {"content.xml": parts["content.xml"].replace(b"</table:table>", run % v)})
        for v in (b"", b'office:value-type="float" office:value="1"')
    )
    assert read(empty).criteria == ("Price", "Equal")
    with pytest.raises(LimitError, match="number of cells"):
        read(full)


def test_the_area_of_an_xls_workbook_is_limited(read, monkeypatch):
    workbook, stream = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Price")
    for i, j, value in [(0, 0, 1), (0, 1, 3), (1, 1, 1), (65_535, 255, "stray")]:
        sheet.write(i, j, value)
    workbook.save(stream)
    assert read(stream.getvalue()).matrices == (ratio(3),)
    monkeypatch.setattr(limits, "WORKBOOK_AREA", 10_000)
    with pytest.raises(LimitError, match="area"):
        read(stream.getvalue())


def test_without_xlrd_the_message_says_how_to_install_it(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlrd", None)
    with pytest.raises(InputError, match=r'pip install "\.\[xls\]"'):
        read((DATA / "saved.xls").read_bytes())
