"""Choosing and aligning tables, and the limits."""

import io
import re
import sys

import pytest

from symtrop import IncompatibleError, InputError, LimitError, Matrix, files, limits
from symtrop.tables import read_tables

LABELLED = ",Côte,Old town\nCôte,1,3\nOld town,1/3,1"
THREE = "\n\n".join(
    f"{name}\n1,{k}\n1/{k},1" for k, name in enumerate(["Price", "Risk", "Time"], 2)
)


def ratio(k):
    return Matrix([[1, k], [f"1/{k}", 1]])


def test_labels_match_whatever_their_case_spacing_and_unicode_form(read):
    tables = read(LABELLED, "OLD\u00a0 TOWN,co\u0302te\n1,1/2\n2,1")
    assert tables.matrices == (ratio(3), ratio(2))
    assert tables.labels == ("Côte", "Old town")
    assert "put in the order of the first table" in tables.notes[0]


def test_a_table_without_labels_takes_those_of_the_other(read):
    tables = read("1,2\n1/2,1", LABELLED)
    assert (tables.matrices, tables.labels) == ((ratio(2), ratio(3)), ("Côte", "Old town"))
    assert "a.csv, line 1, column 1: this table has no labels" in tables.notes[0]


def test_different_alternatives_are_refused(read):
    with pytest.raises(IncompatibleError, match=r"only this one has 'Port'.*other has 'Old town'"):
        read(LABELLED, LABELLED.replace("Old town", "Port"))
    with pytest.raises(IncompatibleError, match=r"compares 3 alternatives.*compares 2"):
        read(LABELLED, "1,1,1\n1,1,1\n1,1,1")


def test_every_table_is_a_criterion_unless_some_are_chosen(read):
    assert read(THREE).criteria == ("Price", "Risk", "Time")
    tables = read(THREE, sheets=["time", "1"])
    assert (tables.matrices, tables.criteria) == ((ratio(4), ratio(2)), ("Time", "Price"))
    with pytest.raises(InputError, match="no sheet or table 'Cost'; the file has 'Price'"):
        read(THREE, sheets=["Cost"])


def test_matrices_of_one_name_in_a_paper_are_chosen_by_number(read):
    text = "\n".join(rf"A = \pmatrix{{1 & {k} \cr 1/{k} & 1}}" for k in (2, 3, 4))
    assert read(text).matrices == (ratio(2), ratio(3), ratio(4))
    assert read(text, sheets=["3", "1"]).matrices == (ratio(4), ratio(2))


def test_standard_input_may_be_given_twice(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1,3\n0.33,1")))
    tables = read_tables(["-", "-"])
    assert tables.matrices == (ratio(3), ratio(3))
    assert [note[:7] for note in tables.notes] == ["<stdin>"]


def test_a_file_that_is_held_is_not_opened_again():
    assert read_tables([files.Held("<stdin>", b"1,3\n1/3,1")]).matrices == (ratio(3),)


def test_the_named_encoding_is_used(read):
    assert read("Ά,Ω\n1,3\n1/3,1".encode("cp1253"), encoding="cp1253").labels == ("Ά", "Ω")


@pytest.mark.parametrize("paths", [[], ["a", "b", "c"], ["no such file"]])
def test_wrong_paths(paths):
    with pytest.raises(InputError, match=r"at least one file|cannot read the file"):
        read_tables(paths)


def test_a_large_table_of_floats_is_exactly_reciprocal(read):
    weights = [1.07**k for k in range(60)]
    (matrix,) = read("\n".join(",".join(repr(x / y) for y in weights) for x in weights)).matrices
    assert matrix == matrix.conjugate()
    assert matrix.rows[59][0] == Matrix([[repr(weights[59])]]).rows[0][0]


@pytest.mark.parametrize(
    ("text", "what"),
    [
        (("1," * limits.SIZE + "1\n") * (limits.SIZE + 1), "the size 301"),
        ("".join(f"North,site{k},2\n" for k in range(limits.SIZE)), "the size 301"),
        ("1,2\n" * 10_000, "number of rows"),
        ("1," * limits.TABLE_CELLS, "number of cells"),
        ("\n" * limits.TABLE_CELLS + "1\n", "number of cells"),
        ("1,1\n1," + "x" * (limits.CELL_CHARACTERS + 1), "length of"),
        ("1,1\n1," + "x" * 200_000, "length of"),
        ("1,1\n1,1e99999", "digits in a numeral"),
        ("1,1\n1,9^999999999", "passes the limit"),
        ("1,1\n1," + "(" * 1000 + "a" + ")" * 1000, "brackets"),
        ("1,1\n1,1\n\n" * (limits.TABLES + 1), "number of tables"),
        (r"\begin{matrix}1\end{matrix}" * (limits.TABLES + 1), "number of tables"),
    ],
    ids=lambda value: value[:16],
)
def test_limits(read, text, what):
    with pytest.raises(LimitError, match=re.escape(what)) as caught:
        read(text)
    assert "a.csv" in caught.value.place
