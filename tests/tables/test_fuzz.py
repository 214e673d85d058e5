"""Any input gives tables or one of our errors, and a table that is read is the one written."""

import os
from fractions import Fraction

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from symtrop import Matrix, Semifield, SymtropError

SCALE = int(os.environ.get("SYMTROP_FUZZ_SCALE", "1"))


def fuzz(examples):
    return settings(
        max_examples=examples * SCALE,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


CELLS = st.sampled_from(
    "||1|1|2|3|0|1/3|0.33|0,5|1,000|-|-1|inf|-inf|N|E|W|North|East|Total|Weight|a|1/a|a_12|i|j"
    '|criterion|n/a|03-Jan|#|[|]|=B2|=1/A1|"|1 1/2|1e400|²|٣'.split("|")
)
GRIDS = st.lists(st.lists(CELLS, max_size=6), max_size=7)
PIECES = st.lists(
    st.sampled_from(
        r"1|2|0|.|,|:|'|a|b|x_1|_|^|/|*|-|+|(|)|{|}|[|]|&|\\|$|%|\frac|\sqrt|\theta|\oplus|\hline"
        r"|\text{N}|\mathbb{0}|\multicolumn{2}{c}|\end{pmatrix}|\begin{array}|inf|½|⁻| ".split("|")
    ),
    max_size=9,
).map("".join)
OPTIONS = st.fixed_dictionaries(
    {
        "semifield": st.sampled_from(Semifield),
        "reciprocal": st.booleans(),
        "as_typed": st.booleans(),
    }
)


def check(read, content, **options):
    try:
        tables = read(content, **options)
    except SymtropError as error:
        assert "a.csv" in error.place
        return
    size = tables.matrices[0].shape[0]
    assert [matrix.shape for matrix in tables.matrices] == [(size, size)] * len(tables.criteria)
    assert tables.labels is None or len(set(tables.labels)) == size
    assert not any(entry.is_top for matrix in tables.matrices for entry in matrix.entries)


@fuzz(150)
@given(st.binary(max_size=60) | st.text(max_size=60))
def test_any_bytes(read, content):
    check(read, content)


@fuzz(250)
@given(GRIDS, st.sampled_from(",;\t |&"), OPTIONS)
def test_any_grid(read, grid, separator, options):
    end = "\\\\\n" if separator == "&" else "\n"
    check(read, end.join(map(separator.join, grid)), **options)


@fuzz(250)
@given(PIECES, OPTIONS)
def test_any_latex(read, text, options):
    check(read, rf"\begin{{pmatrix}} 1 & {text} \\ 2 & 1 \end{{pmatrix}}", **options)


@fuzz(30)
@given(GRIDS, st.none() | st.tuples(st.integers(0, 4000), st.binary(max_size=3)))
def test_any_workbook(read, book, grid, damage):
    data = book(Sheet=grid)
    if damage:
        data = data[: damage[0]] + damage[1] + data[damage[0] + len(damage[1]) :]
    check(read, data)


@st.composite
def saved_tables(draw):
    """A reciprocal matrix, its labels if they are saved, and the rows that a user might save."""
    names = st.sampled_from(["N", "A1", "b", "North", "Côte", "Юг", "Site_2", "3M", "x-ray", "θ"])
    labels = draw(st.lists(names, min_size=2, max_size=5, unique=True))
    size = len(labels)
    values = [[Fraction(1)] * size for _ in labels]
    for i in range(size):
        for j in range(i):
            values[i][j] = Fraction(draw(st.integers(1, 9))) ** draw(st.sampled_from([1, -1]))
            values[j][i] = 1 / values[i][j]
    spell = draw(st.sampled_from([str, lambda value: f"{float(value):.3f}"]))
    rows = [[spell(value) for value in row] for row in values]
    has_header, has_side = draw(st.booleans()), draw(st.booleans())
    order = draw(st.permutations(range(size))) if has_header and has_side else range(size)
    rows = [[labels[i]] * has_side + [row[j] for j in order] for i, row in enumerate(rows)]
    if has_header:
        corner = draw(st.sampled_from([[""], ["Price"], []])) if has_side else []
        rows.insert(0, corner + [labels[j] for j in order])
    title = draw(st.sampled_from([[], [["Survey"]], [["Survey"], []]]))
    return Matrix(values), tuple(labels) if has_header or has_side else None, title + rows


@fuzz(120)
@given(saved_tables(), st.sampled_from(",;\t "), st.sampled_from(["utf-8", "utf-16", "utf-16-be"]))
def test_a_saved_table_reads_back(read, saved, separator, encoding):
    matrix, labels, rows = saved
    text = "\r\n".join(map(separator.join, rows))
    has_commas = separator == ";" and "0." in text
    tables = read((text.replace(".", ",") if has_commas else text).encode(encoding))
    assert (tables.matrices, tables.labels) == ((matrix,), labels)


@fuzz(120)
@given(saved_tables(), CELLS, st.integers(0, 30), st.integers(0, 30))
def test_one_wrong_cell_never_changes_the_others_silently(read, saved, wrong, i, j):
    matrix, _, rows = saved
    row = rows[-1 - i % matrix.shape[0]]
    row[j % len(row)] = wrong
    try:
        tables = read("\n".join(map(";".join, rows)))
    except SymtropError:
        return
    (found,) = tables.matrices
    assert found.shape == matrix.shape
    assert found == matrix or tables.notes or found.symbols
