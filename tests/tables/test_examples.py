"""One matrix in the ways that people save it."""

from fractions import Fraction
from pathlib import Path

import pytest

from symtrop import InputError, Matrix, scalar
from symtrop.tables import read_tables

FOLDER = Path(__file__).parents[2] / "examples" / "tables"
CLEAN = Matrix([[1, 3, 7], ["1/3", 1, 2], ["1/7", "1/2", 1]])


@pytest.mark.parametrize(
    ("name", "labels", "criterion", "notes"),
    [
        ("clean.csv", None, None, 0),
        ("decimal_comma_cp1252.csv", ("Nord", "Côte", "Ouest"), "Qualité des sites", 2),
        ("header_only_bom.csv", ("Север", "Восток", "Запад"), None, 0),
        ("labelled_bare_cr.csv", ("North", "East", "West"), "Price", 1),
        ("pairs.csv", ("N", "E", "W"), None, 1),
        ("pasted.tex", None, "A", 0),
        ("truncated.txt", None, None, 1),
        ("upper_only.csv", ("N", "E", "W"), None, 1),
    ],
)
def test_each_spelling_gives_the_clean_matrix(name, labels, criterion, notes):
    tables = read_tables([FOLDER / name] * 2)
    assert tables.matrices == (CLEAN, CLEAN)
    assert tables.matrices[0].spectral_radius() == scalar("7/6") ** Fraction(1, 3)
    assert (tables.labels, tables.criteria) == (labels, (criterion, criterion))
    assert len(tables.notes) == notes
    assert all(name in note and note.endswith(".") for note in tables.notes)


def test_zeros_below_stay_unless_asked():
    typed = read_tables([FOLDER / "zeros_below.csv"])
    assert typed.matrices == (Matrix([[1, 3, 7], [0, 1, 2], [0, 0, 1]]),)
    assert "--reciprocal fills the lower triangle" in typed.notes[0]
    assert read_tables([FOLDER / "zeros_below.csv"], reciprocal=True).matrices == (CLEAN,)


def test_a_date_is_refused_at_its_cell():
    with pytest.raises(InputError, match=r"line 2, column 1: '03-Jan'.*fraction into a date"):
        read_tables([FOLDER / "turned_into_dates.csv"])


def test_a_typo_is_read_as_typed_with_a_note():
    tables = read_tables([FOLDER / "typo.csv"])
    assert tables.matrices == (Matrix([[1, 3, 7], ["1/3", 1, 2], ["1/7", "1/5", 1]]),)
    assert "entries (2, 3) and (3, 2) are not reciprocal" in tables.notes[0]


def test_the_second_criterion_is_put_in_the_order_of_the_first():
    tables = read_tables([FOLDER / "price.csv", FOLDER / "access.csv"])
    assert tables.labels == ("Riverside", "Old town", "Airport")
    assert tables.criteria == ("Price", "Access")
    assert tables.matrices[1] == Matrix([[1, "1/3", 2], [3, 1, 5], ["1/2", "1/5", 1]])
