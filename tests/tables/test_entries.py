"""Numerals, rounded reciprocals, symbols and LaTeX."""

import re

import pytest

from symtrop import InputError, Matrix, scalar, symbols

a, b, a_12, theta = symbols("a b a_12 theta")


def pmatrix(entry):
    return rf"\begin{{pmatrix}} 1 & {entry} \\ 2 & 1 \end{{pmatrix}}"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,25", "1/4"),
        ("2.5E-01", "1/4"),
        (" 1 / 4 ", "1/4"),
        ("=1/4", "1/4"),
        ("'1/4", "1/4"),
        ("1:4", "1/4"),
        ("1/2,5", "2/5"),
        ("1 1/2", "3/2"),
        ("1½", "3/2"),
        ("１２", 12),
        ("2²", 4),
        ("+3.", 3),
        ("1.250", "5/4"),
        ("1\u00a0250", 1250),
        ("1'250.5", "2501/2"),
        ("1.250,5", "2501/2"),
        ("1,250,000", 1250000),
    ],
)
def test_numerals(read, text, value):
    assert read(f"1;{text}\n7;1").matrices == (Matrix([[1, value], [7, 1]]),)


@pytest.mark.parametrize(
    ("upper", "lower", "value"),
    [("1,250", "0,8", "5/4"), ("1,250", "0.0008", 1250), ("1.250", "0,0008", 1250)],
)
def test_the_other_cells_tell_thousands_from_decimals(read, upper, lower, value):
    assert read(f"1;{upper}\n{lower};1").matrices[0].rows[0][1] == scalar(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,250", "it may be 1.250 or 1250"),
        ("1/0", "divides by zero"),
        ("-3", "no negative values"),
        ("inf", "not a value of max-times"),
        ("n/a", "missing value"),
        ("NaN", "missing value"),
        ("#DIV/0!", "left the error"),
        ("about 3", "not a number or a symbol"),
        ("30%", "not a number or a symbol"),
        ("1.250.00", "into thousands"),
        *[
            (date, "turned a fraction into a date")
            for date in "Jan-03 3.янв 01.Mrz 1/3/2024 2024-01-03 01/03 1月3日 45660".split()
        ],
    ],
)
def test_cells_that_are_refused(read, text, message):
    with pytest.raises(InputError, match=rf"a\.csv, line 2, column 1: .*{re.escape(message)}"):
        read(f"1;3\n{text};1")


@pytest.mark.parametrize(
    ("mirror", "text", "value"),
    [
        ("3", "0.33", "1/3"),
        ("6", "0.17", "1/6"),
        ("6", "0.16", "1/6"),
        ("8", "0.13", "1/8"),
        ("8", "0.12", "1/8"),
        ("3/2", "0.667", "2/3"),
        ("7", "1.43E-01", "1/7"),
        ("3", "3.333333333333333148e-01", "1/3"),
        ("3", "0.3", "3/10"),
        ("3", "0.34", "17/50"),
        ("3", "0.330", "33/100"),
        ("4", "0.24", "6/25"),
        ("3", "33/100", "33/100"),
    ],
)
def test_rounded_reciprocals(read, mirror, text, value):
    tables = read(f"1,{mirror}\n{text},1")
    assert tables.matrices == (Matrix([[1, mirror], [value, 1]]),)
    is_restored = scalar(value) != scalar(text)
    assert ("--as-typed" if is_restored else "not reciprocal") in tables.notes[0]


@pytest.mark.parametrize("options", [{"as_typed": True}, {"semifield": "min-times"}])
def test_decimals_that_stay_as_typed(read, options):
    assert (
        read("1,3\n0.33,1", **options).matrices[0].rows[1][0]
        == read("33/100", **options).matrices[0].rows[0][0]
    )


@pytest.mark.parametrize("text", ["1,3\n0,0", "1,0\n1/3,1", "1,3\n5,1", "1,3\n,1"])
def test_the_reciprocal_flag_completes_a_table(read, text):
    tables = read(text, reciprocal=True)
    assert tables.matrices == (Matrix([[1, 3], ["1/3", 1]]),)
    assert tables.notes


def test_a_triangle_is_completed_in_the_semifield(read, semifield):
    three = scalar(3, semifield)
    one = three / three
    expected = Matrix([[one, three], [three.inv(), one]])
    assert read(",N,E\nN,,3\nE,,", semifield=semifield).matrices == (expected,)


def test_additive_tables(read):
    tables = read("0,−2\n-∞,0", semifield="max-plus")
    assert tables.matrices == (Matrix([[0, -2], ["-inf", 0]], "max-plus"),)
    assert not read("0,a\n-a,0", semifield="max-plus").notes[1:]
    assert "a product is a sum" in read(pmatrix("2a"), semifield="max-plus").notes[0]


def test_notes_stay_few(read):
    rows = [",".join("1" if i == j else "2" for j in range(30)) for i in range(30)]
    (note,) = read("\n".join(rows)).notes
    assert "likewise 434 other pairs" in note


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("a_{12}", a_12),
        ("a_{1,2}", a_12),
        ("a₁₂", a_12),
        ("1/a_{12}", 1 / a_12),
        ("a_{12}^{-1}", 1 / a_12),
        (r"\frac1{a_{12}}", 1 / a_12),
        (r"\dfrac{a_{12}}2", a_12 / 2),
        (r"\theta", theta),
        (r"2\,\vartheta^2", 2 * theta**2),
        ("θ⁻¹", 1 / theta),
        ("2ab", 2 * a * b),
        (r"a \cdot 3", 3 * a),
        (r"\frac{1}{2}a", a / 2),
        ("1/(2a)", 1 / (2 * a)),
        (r"\sqrt{2}", scalar(2) ** "1/2"),
        (r"\sqrt[3]{a b}", (a * b) ** "1/3"),
        (r"a^{-\frac{1}{2}}", a ** "-1/2"),
        (r"\left(a \oplus b\right)^{1/2}", (a + b) ** "1/2"),
        (r"\mathbb{0}", scalar(0)),
        (r"\mathbf{0{,}5}", scalar("1/2")),
        (r"1\tfrac12", scalar("3/2")),
    ],
)
def test_formulas(read, text, value):
    assert read(pmatrix(text)).matrices == (Matrix([[1, value], [2, 1]]),)


@pytest.mark.parametrize(
    "text", ["1/2a", "a^1/2", "a+b", "-a", "a 2", r"\cdots", "high", "(a", "a/0", r"\sqrt[0]{2}"]
)
def test_formulas_with_two_meanings_or_none_are_refused(read, text):
    with pytest.raises(InputError, match="line 1, column 2"):
        read(pmatrix(text))


@pytest.mark.parametrize(
    ("text", "rows", "labels"),
    [
        ("a,b\nc,d", [["a", "b"], ["c", "d"]], None),
        ("a,b,c\nb,d,e\nc,e,f", [list("abc"), list("bde"), list("cef")], None),
        ("1,a_12\n1/a_12,1", [[1, a_12], [1 / a_12, 1]], None),
        ("A,B\n1,a\n1/a,1", [[1, a], [1 / a, 1]], ("A", "B")),
        ("N,1,a\nE,1/a,1", [[1, a], [1 / a, 1]], ("N", "E")),
        ("C1,A1,A2\nA1,1,a\nA2,1/a,1", [[1, a], [1 / a, 1]], ("A1", "A2")),
        (",N,E\nN,a,b\nE,c,d", [["a", "b"], ["c", "d"]], ("N", "E")),
    ],
)
def test_symbols_are_told_from_labels(read, text, rows, labels):
    tables = read(text)
    assert (tables.matrices, tables.labels) == ((Matrix(rows),), labels)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (r"$$\left(\begin{array}{@{}cc@{}} 1 & 3 \\[2pt] 1/3 & 1 \\ \end{array}\right)$$", None),
        ("\\begin{bmatrix*}[r] % 5 & 5 \\\\\n1 & 3 \\\\\n0.33 & 1\\end{bmatrix*}", None),
        (r"\pmatrix{1 & 3 \cr \frac13 & 1}", None),
        ("1 & 3 \\\\\n1/3 & 1", None),
        (r"\bordermatrix{ & N & E \cr N & 1 & 3 \cr E & 1/3 & 1}", ("N", "E")),
        (
            r"\begin{array}{c|cc} & A_1 & A_2 \\ A_1 & 1 & 3 \\ A_2 & 1/3 & 1\end{array}",
            ("A_1", "A_2"),
        ),
        (
            r"\begin{tabular}{lcc}\toprule \multicolumn{3}{c}{Price} \\ & R\&D & \textbf{Sales} \\"
            r"\midrule R\&D & 1 & $3$ \\ Sales & $\frac{1}{3}$ & 1 \\ \bottomrule\end{tabular}",
            ("R&D", "Sales"),
        ),
    ],
)
def test_latex_environments(read, text, labels):
    tables = read(text)
    assert (tables.matrices, tables.labels) == ((Matrix([[1, 3], ["1/3", 1]]),), labels)


def test_a_paste_with_two_matrices_and_a_vector(read):
    vector = r"\begin{pmatrix} 1 \\ 0 \end{pmatrix}"
    tables = read(rf"\bm{{A}} = {pmatrix('a')}, \quad B &= {pmatrix('b')}" + f"\n g = {vector}")
    assert tables.matrices == (Matrix([[1, a], [2, 1]]), Matrix([[1, b], [2, 1]]))
    assert tables.criteria == ("A", "B")
    assert "line 2, column 1: what starts here is not a matrix" in tables.notes[0]


def test_latex_errors_give_the_line(read):
    with pytest.raises(InputError, match="line 4, column 2"):
        read("Text\n\\begin{pmatrix}\n1 & 3 \\\\\n1/3 & 1/0\n\\end{pmatrix}")
    with pytest.raises(InputError, match=r"line 2: \\begin\{pmatrix\} has no"):
        read("\n\\begin{pmatrix} 1 & 3")
