"""Tables as surveys and calculators export them, rounded triangles, and the sign ε."""

import json
import re

import pytest
from click.testing import CliRunner

from symtrop import InputError, Matrix
from symtrop.cli.derive import derive

M = Matrix([[1, 2, 6], ["1/2", 1, 2], ["1/6", "1/2", 1]])
CONSISTENT = Matrix([[1, 3, 9], ["1/3", 1, 3], ["1/9", "1/3", 1]])
DECIMALS = "1.000000,2.000000,6.000000\n0.500000,1.000000,2.000000\n0.166667,0.500000,1.000000\n"
ANSWERS = "\n2,6,2\n1,2,4\n3,5,1"


@pytest.mark.parametrize(
    ("text", "reciprocal"),
    [
        ("1,0,0\n0.333333333,1,0\n0.111111111,0.333333333,1", True),
        ("0,0,0\n0.33,0,0\n0.11,0.33,0", True),
        ("1\n0.333,1\n0.111,0.333,1", False),
        ("1,3,\n0.33,1,3\n0.11,,1", True),
        ("P,Q,3\nR,P,0.11\nR,Q,0.33", False),
    ],
)
def test_a_rounded_entry_with_no_mirror(read, text, reciprocal):
    tables = read(text, reciprocal=reciprocal)
    assert tables.matrices == (CONSISTENT,)
    assert "is read as 1/" in " ".join(tables.notes)
    assert read(text, reciprocal=reciprocal, as_typed=True).matrices != (CONSISTENT,)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0.14", "1/7"),
        ("0.666666667", "2/3"),
        ("2.333333", "7/3"),
        *((exact, exact) for exact in ("0.3", "0.15", "0.03", "0.67", "0.123456", "1.00")),
    ],
)
def test_only_an_evident_fraction_is_restored(read, typed, value):
    for lower in ("", "0", "5"):
        (matrix,) = read(f"1,{typed}\n{lower},1", reciprocal=True).matrices
        assert matrix.rows[0] == Matrix([[1, value]]).rows[0]


@pytest.mark.parametrize(
    "text",
    [
        "P_vs_Q,P_vs_R,Q_vs_R" + ANSWERS,
        "P vs. Q,P vs. R,Q vs. R" + ANSWERS,
        "P/Q,P/R,Q/R" + ANSWERS,
        "P-Q,P-R,Q-R" + ANSWERS,
        "P_Q,P_R,Q_R" + ANSWERS,
        "id,P over Q,P over R,Q over R\n1,2,6,2\n2,1,2,4\n3,3,5,1",
        "P vs Q,2,1,3\nP vs R,6,2,5\nQ vs R,2,4,1",
    ],
)
def test_a_survey_has_a_table_for_each_respondent(read, text):
    assert "each of its 3 respondents is one criterion" in " ".join(read(text).notes)
    tables = read(text, sheets=["1", "respondent 3"])
    third = Matrix([[1, 3, 5], ["1/3", 1, 1], ["1/5", 1, 1]])
    assert (tables.matrices, tables.labels) == ((M, third), ("P", "Q", "R"))


def test_a_survey_with_no_answers(read):
    with pytest.raises(InputError, match="this survey has no answers"):
        read("P_vs_Q,P_vs_R,Q_vs_R")


def test_surveys_name_their_tables(read):
    tables = read("Name,P vs Q,R vs P,Q vs R\nFirst,2,0.17,2\nSecond,1,1,1")
    assert (tables.matrices[0], tables.criteria) == (M, ("First", "Second"))
    assert read("P vs Q wrt cost,P vs Q wrt time\n2,3").criteria == ("cost", "time")


@pytest.mark.parametrize(
    "header",
    [
        "A-B,A-C,B-C",
        "Roe v Wade,Gore v Bush,Marbury v Madison",
        "Cost vs benefit",
        "Cost over time,Risk over time,Use over time",
    ],
)
def test_alternatives_may_be_named_like_pairs(read, header):
    assert read(f"{header}\n{DECIMALS}").matrices == (M,)


@pytest.mark.parametrize("header", ['"P","Q","R"', '"Price","Quality","Range"'])
@pytest.mark.parametrize(
    "results",
    [
        "0.614411,0.268369,0.117221\n3.018295,0.019091",
        "3.018295",
        "1.666667,3.5,9",
        "3.018,0.009,0.58,0.019",
    ],
)
def test_rows_of_results_are_left_out(read, header, results):
    tables = read(f'sep=,\nSome title,"2020.01.02 03:04:05"\n3\n{header}\n{DECIMALS}{results}')
    assert (tables.matrices, tables.labels) == ((M,), tuple(header.replace('"', "").split(",")))
    assert re.search(r"line 8, column 1: the \d rows? of results", " ".join(tables.notes))


def test_a_column_of_weights_is_left_out(read):
    assert read("1,2,6,0.61\n1/2,1,2,0.27\n1/6,1/2,1,0.12").matrices == (M,)


@pytest.mark.parametrize(
    "text", [DECIMALS + "0.2,0.5,3", "1,3\n0.33,1\n0.14,0.5,1.0", "1,2\n7,1\n0.6,0.4"]
)
def test_other_rows_are_not_taken_for_results(read, text):
    with pytest.raises(InputError):
        read(text)


@pytest.mark.parametrize("header", ["Cost,Weight,Range", "Cost,Range,Weight", "Score,Cost,Range"])
def test_a_criterion_may_be_called_weight(read, header):
    text = f"{header}\n0,0,0\n2,0,0\n6,2,0"
    notes = " ".join(read(text).notes)
    assert "--reciprocal fills" in notes and "remove" not in notes
    assert read(text, reciprocal=True).matrices == (M.T,)


def test_weight_among_the_labels_and_priority_after_them(read):
    tables = read("Cost,Weight,Range,Priority\n1,2,6,.6\n1/2,1,2,.3\n1/6,1/2,1,.1")
    assert (tables.matrices, tables.labels) == ((M,), ("Cost", "Weight", "Range"))
    assert "not reciprocal" in read("Cost,Weight,Range\n1,2,6\n1/2,1,2\n1/5,1/2,1").notes[-1]


@pytest.mark.parametrize("semifield", ["max-plus", "min-plus"])
@pytest.mark.parametrize("sign", ["ε", "ϵ", "𝜀", r"\varepsilon", r"$\epsilon$"])
@pytest.mark.parametrize(
    "form", ["1,E\n2,3", "E,E\n2,3", "E,1\nE,3", "E,E,1\nE,E,2\nE,E,3", r"E & 1 \\ E & E"]
)
def test_epsilon_is_the_zero_of_a_plus_semifield(read, form, sign, semifield):
    tables = read(form.replace("E", sign), semifield=semifield)
    rows = [re.split("[,&]", row) for row in re.split(r"\n|\\\\", form.replace("E", "zero"))]
    assert tables.matrices == (Matrix(rows, semifield),)
    assert "ε is read as the zero" in tables.notes[0]


def test_epsilon_as_a_symbol_or_a_label(read):
    for text, options in [
        ("1,ε\n2,3", {}),
        ("1,epsilon\n2,3", {"semifield": "max-plus"}),
        ("1,ε\n2,3", {"semifield": "max-plus", "symbols": ["epsilon"]}),
    ]:
        assert set(read(text, **options).matrices[0].symbols) == {"epsilon"}
    assert read("δ,ε\n0,1\n-1,0", semifield="max-plus").labels == ("δ", "ε")


def run(text, *options):
    result = CliRunner().invoke(derive, ["-", "--format", "json", *options], input=text)
    if result.exception:
        raise result.exception
    return json.loads(result.stdout)


@pytest.mark.parametrize("name", ["ε", "epsilon"])
def test_an_option_that_names_epsilon_keeps_it_a_symbol(name):
    plus = ("--semifield", "max-plus")
    given, typed = run("1,ε\n2,3", *plus, "--set", f"{name}=8"), run("1,8\n2,3", *plus)
    assert given | {"notes": []} == typed | {"notes": []}
    assert "the zero" not in str(run("1,ε\n2,3", *plus, "--cases", name)["notes"])


def test_epsilon_in_a_bound():
    given, typed = (
        run("0,1\n-1,0", "--semifield", "max-plus", "--lower", f"{zero},0")
        for zero in ("ε", "-inf")
    )
    assert given | {"notes": []} == typed | {"notes": []}
    assert "--lower: ε is read as the zero" in str(given["notes"])


def test_standard_input_may_be_a_problem_or_a_script():
    problem = run("A = [1, 2; 1/2, 1]  # 5% off")
    for script in ["% ratings\nA = [1, 2; 1/2, 1];", "A = [1 2; 1/2 1]", "A = [[1, 2], [0.5, 1]]"]:
        assert run(script)["lambda"] == problem["lambda"]
    assert run("A = [1, 2; 1/2, 1]^2")["lambda"] == problem["lambda"]
    with pytest.raises(InputError, match="put a comma between entries"):
        run("A = [1 2; 1/2 1]\ng = [1; 1]")
