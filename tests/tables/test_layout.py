"""Separators, labels, triangles, pairs and all that stands around a table."""

import re

import pytest

from symtrop import InputError, Matrix

CLEAN = Matrix([[1, 3, 7], ["1/3", 1, 2], ["1/7", "1/2", 1]])
OTHER = Matrix([[1, 2], ["1/2", 1]])
BARE = "1,3,7\n1/3,1,2\n1/7,1/2,1\n"
SIDED = "N,1,3,7\nE,1/3,1,2\nW,1/7,1/2,1\n"
FULL = ",N,E,W\n" + SIDED
WORDS = "Price,North,East,West\nNorth,1,3,7\nEast,1/3,1,2\nWest,1/7,1/2,1\n"
PAIRS = "North,East,3\nWest,North,1/7\nEast,West,2\n"
NEW, NAMES = ("N", "E", "W"), ("North", "East", "West")


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "    ", " | ", ", ", "; ", "，"])
@pytest.mark.parametrize(
    ("text", "labels"),
    [(BARE, None), (SIDED, NEW), (WORDS, NAMES), ("N,E,W\n" + BARE, NEW), (PAIRS, NAMES)],
)
def test_any_separator(read, text, labels, separator):
    tables = read(text.replace(",", separator))
    assert (tables.matrices, tables.labels) == ((CLEAN,), labels)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (FULL, NEW),
        ("N,E,W\n" + SIDED, NEW),
        ('"","N","E","W"\n"N","1","3","7"\n"E","1/3","1","2"\n"W","1/7","0,5","1"', NEW),
        ("sep=;\n" + BARE.replace(",", ";"), None),
        ("```csv\n" + FULL + "```", NEW),
        ("# Exported: 2024-01-03\n# By: the office, in 2 parts\n" + BARE, None),
        ("# N,E,W\n" + BARE, NEW),
        ("Survey,,,\n,,,\n" + FULL + ",,,\n,,,", NEW),
        ("Year,2024\n" + BARE, None),
        ("Quality of the sites\n" + BARE.replace(",", " "), None),
        ("Quality of 3 sites in 2024\n" + BARE.replace(",", " "), None),
        ("Details,Values,,\n" + WORDS, NAMES),
        (WORDS.replace("West\n", "West\n,-,-,-\n"), NAMES),
        (WORDS.replace("West\n", "West\n,ratio,ratio,ratio\n"), NAMES),
        (BARE.replace("\n", ",\n\n"), None),
        (",,,,\n" + "".join(f",,{line}\n" for line in BARE.split()), None),
        ("3\n" + BARE, None),
        ("3 3\n" + BARE.replace(",", " "), None),
        ("W,E,N,Price\n7,3,1,N\n2,1,1/3,E\n1,1/2,1/7,W", NEW),
        (",w , n,E\nN,7,1,3\nE,2,1/3,1\nW,1,1/7,1/2", NEW),
        (",1,2,3\n1,1,3,7\n2,1/3,1,2\n3,1/7,1/2,1", ("1", "2", "3")),
        ("Year,2020,2021,2022\n2020,1,3,7\n2021,1/3,1,2\n2022,1/7,1/2,1", ("2020", "2021", "2022")),
        (",N,E,W\n0,1,3,7\n1,1/3,1,2\n2,1/7,1/2,1", NEW),
        ("Price,N,E,W\n,1,3,7\n,1/3,1,2\n,1/7,1/2,1", NEW),
        ("|  | N | E | W |\n|:-|--:|--|--|\n|**N**|1|3|7|\n|E|⅓|1|2|\n|W|1⁄7|½|1|", NEW),
        ("     A 1  A 2  B\nA 1  1  3  7\nA 2  1/3  1  2\nB  1/7  1/2  1", ("A 1", "A 2", "B")),
        ('"A 1" 1 3 7\n"A 2" 1/3 1 2\nB 1/7 1/2 1', ("A 1", "A 2", "B")),
        ("1,0 3,0 7,0\n1/3 1,0 2,0\n1/7 0,5 1,0", None),
        ("A = [1 3 7; 1/3 1 2; 1/7 1/2 1];", None),
        ("[[1, 3, 7], [1/3, 1, 2], [1/7, 0.5, 1]]", None),
        ("np.array([[1, 3, 7],\n    [1/3, 1, 2],\n    [1/7, 1/2, 1]])", None),
    ],
)
def test_layouts_that_need_no_note(read, text, labels):
    tables = read(text)
    assert (tables.matrices, tables.labels, tables.notes) == ((CLEAN,), labels, ())


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1 3 7\n1 2\n1", "filled with the reciprocal"),
        ("1\n1/3 1\n1/7 1/2 1", "filled with the reciprocal"),
        ("North,1\nEast,1/3,1\nWest,1/7,1/2,1", "filled with the reciprocal"),
        (",N,E,W\nN,-,3,7\nE,,-,2\nW,,,-", "diagonal entry is filled with 1"),
        (",N,E,W\nN,,3,7\nE,,,2\nW,,,", "diagonal entry is filled with 1"),
        ("1,3,\n,1,2\n1/7,,1", "filled with the reciprocal"),
        (BARE + "Total,,10", "the row 'Total' is left out"),
        (FULL + "Sum,1.48,4.5,10\nCR,0.02", "the row 'Sum' and the row 'CR' are left out"),
        (FULL + ",1.48,4.5,10", "the row that starts with '1.48' is left out"),
        ("N,E,W,Weight\n1,3,7,.6\n1/3,1,2,.3\n1/7,1/2,1,.1", "the column 'Weight' is left out"),
        (",N,E,W,Remarks\nN,1,3,7,good\nE,1/3,1,2,\nW,1/7,1/2,1,far", "'Remarks' is left out"),
        (",N,E,W,,Foo\nN,1,3,7,,.6\nE,1/3,1,2,,.3\nW,1/7,1/2,1,,.1", "column 6: what starts here"),
        (FULL + "\n,weights\nN,0.6\nE,0.3\nW,0.1", "line 7, column 1: what starts here"),
        (FULL + "\n,N,E,W\nN,.68,.67,.7\nE,.23,.22,.2\nW,.1,.11,.1", "normalised"),
        ("Quality of sites\n" + BARE.replace(",", " "), "read as a title"),
        ("0,1,2\n" + BARE, "only numbers the columns"),
        (",Nrth,E,W\n" + SIDED, "the row 'N' and the column 'Nrth' are one alternative"),
        ("Cost,Weight,Size\n" + BARE, "'Weight' is read as part of the matrix"),
        ("i,j,value\n2,3,2\n1,2,3\n3,1,1/7", "'2' is preferred to '3' by 2"),
        ("ratio,second,first\n3,E,N\n7,W,N\n2,W,E", "'N' is preferred to 'E' by 3"),
        ("N,3,E\nN,7,W\nE,2,W", "list of pairs"),
        ("- [North, East, 3]\n- [North, West, 7]\n- [East, West, 2]", "list of pairs"),
        (PAIRS + "\neast,NORTH,0.33\nWest,West,1\nEast,West,2", "0.33 is read as 1/3"),
    ],
)
def test_layouts_that_get_a_note(read, text, note):
    tables = read(text)
    assert tables.matrices == (CLEAN,)
    assert note in " ".join(tables.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("North,East,West", "holds no table"),
        ("1,3,7\n1/3,1,2", "2 rows and 3 columns"),
        ("A,B,C\n1,3,7\n1/3,1,2", "2 rows and 3 columns"),
        ("1,3,7\n1/3,1\n1/7,1/2,1", "line 2, column 1: ragged rows"),
        (BARE.replace("1/3", "0,33"), "a decimal comma needs quotes"),
        (",N,E,W\nN,1,0,5,7\nE,,1,2\nW,,,1", "ragged rows"),
        (BARE + BARE, "an empty line between them"),
        ("1;3\n1/3;1 2", "the cell holds several numbers"),
        ("Site A 1 3\nSite B 1/3 1", "needs quotation marks"),
        (",N,E,W\nN,1,3,7\nE,1/3,1,2", "line 1, column 4: the table has 2 rows"),
        (",N,E,Foo\nN,1,3,.7\nE,1/3,1,.3", "the column 'Foo' has no row"),
        (",N,E,Foo\nN,1,3,.75\nE,1/3,1,.25\nBar,1.33,4,1", "the row 'Bar' has no column"),
        (",X,E\nN,1,3\nE,5,1", "ambiguous: it is not reciprocal"),
        (",E,N,X\n" + SIDED, "the row 'W' has no column of that name"),
        (",N,n\nN,1,3\nn,1/3,1", "line 1, column 3: the label 'n' repeats 'N'"),
        ("N,1,3,7\n,1/3,1,2\nW,1/7,1/2,1", "line 2, column 1: a label is missing"),
        (BARE.replace("7\n", "\n"), "line 1, column 3: entry (1, 3) is empty"),
        ("1,3,\n1/3,1,2\n,1/2,1", "entries (1, 3) and (3, 1) are both empty"),
        (",3,7\n,,2\n,,", "the diagonal holds '3'"),
        ('1,3\n"1/3,1', "line 2: a quotation mark is never closed"),
        ("[1, [1, 3], [1, 5], 5]", "a row holds a list in brackets"),
        ("<html><table><tr><td>1", "HTML or XML"),
        ("N,E,3\nN,W,7", "does not compare 'E' with 'W'"),
        ("Cost,Safety,3\nStyle,Room,1/7", "does not compare 'Cost' with 'Style'"),
        (PAIRS + "North,East,4", "line 4, column 3: 'North' is compared with 'East' twice"),
        (PAIRS.replace("3", "three"), "line 1, column 3: 'three' is not a number"),
        (PAIRS.replace("1/7", ""), "line 2, column 3: the cell is empty"),
        ("1,2,3\n1,3,7\n2,3,2", "a 3x3 matrix or a list of numbered pairs"),
    ],
)
def test_refusals_name_the_place_and_the_cause(read, text, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        read(text)
    assert "a.csv" in caught.value.place


@pytest.mark.parametrize(
    ("text", "criteria"),
    [
        ("1,3\n1/3,1\n\n1,2\n1/2,1", (None, None)),
        ("2\n1 3\n1/3 1\n2\n1 2\n1/2 1", (None, None)),
        ("Matrix A\n1 3\n1/3 1\n\nMatrix B\n1 2\n1/2 1", ("Matrix A", "Matrix B")),
        ("A = [1 3; 1/3 1]\nB = [1, 2; 1/2, 1];", ("A", "B")),
        ("Price,N,E\nN,1,3\nE,1/3,1\nRisk,E,N\nE,1,1/2\nN,2,1", ("Price", "Risk")),
        ("Price,N,E,,Risk,N,E\nN,1,3,,N,1,2\nE,1/3,1,,E,1/2,1", ("Price", "Risk")),
        ("Price\nSite,N,E\nN,1,3\nE,1/3,1\nRisk\nSite,N,E\nN,1,2\nE,1/2,1", ("Price", "Risk")),
        ("first,second,price,risk\nN,E,3,2\nE,N,1/3,1/2", ("price", "risk")),
        ("criterion,first,second,ratio\nprice,N,E,3\nrisk,N,E,2", ("price", "risk")),
    ],
)
def test_two_tables_in_one_file(read, text, criteria):
    tables = read(text)
    assert tables.matrices == (Matrix([[1, 3], ["1/3", 1]]), OTHER)
    assert tables.criteria == criteria


def test_an_alternative_may_be_called_like_a_summary(read):
    tables = read(",Cost,Weight,Priority\nCost,1,2,0.67\nWeight,1/2,1,0.33\nSum,1.5,3,1")
    assert (tables.matrices, tables.labels) == ((OTHER,), ("Cost", "Weight"))


def test_the_smallest_tables(read):
    assert read("5").matrices == (Matrix([[5]]),)
    assert read("North,East,2").matrices == (OTHER,)
