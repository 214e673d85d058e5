"""`symtrop derive` for stated problems, and for any number of criteria."""

import json

import pytest
from problems import EXAMPLES

import symtrop as st

THREE, TWO = EXAMPLES / "three_criteria.trop", EXAMPLES / "two_alternatives.trop"
TABLES = {
    "cost": ",P,Q,R\nP,1,2,6\nQ,1/2,1,2\nR,1/6,1/2,1",
    "comfort": ",R,Q,P\nR,1,1/4,1/2\nQ,4,1,1\nP,2,1,1",
    "safety": "1,1/2,1\n2,1,3\n1,1/3,1",
}


@pytest.fixture
def tables(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return [tmp_path / f"{name}.csv" for name in TABLES]


@pytest.fixture
def data(symtrop):
    def run(*arguments):
        ran = symtrop("derive", *arguments, "--format", "json")
        assert ran.status == 0, ran.err
        return json.loads(ran.out, parse_constant=pytest.fail)

    return run


def texts(formulas):
    return [formula["text"] for formula in formulas]


def test_tables_give_the_front_of_the_file(data, tables):
    found, stated = data(*tables), data(THREE)
    assert (found["front"], found["minima"]) == (stated["front"], stated["minima"])
    assert (found["labels"], found["criteria"]) == (["P", "Q", "R"], list(TABLES))
    assert found["errors"] == ["alpha_1", "alpha_2", "alpha_3"]
    assert found["front"]["faces"] == [[0, 1], [1, 2, 3], [3, 4], [4, 5]]
    sides = {tuple(side["powers"]): side["bound"]["text"] for side in found["front"]["sides"]}
    assert sides["1", "2", "0"] == "4"


@pytest.mark.parametrize("problem", [THREE, EXAMPLES / "schedule.trop"])
def test_every_key_is_kept(data, problem):
    paper, found = data(TWO), data(problem)
    assert found.keys() == paper.keys()
    assert all(found[key].keys() == paper[key].keys() for key in ("front", "solutions"))
    assert [found[key] for key in ("lambda", "G", "choice")] == [None] * 3


def test_the_papers_problem_has_the_new_keys(data):
    found = data(TWO, "--principle", "lexicographic")
    assert (found["errors"], found["unknowns"]) == (["alpha", "beta"], ["x_1", "x_2"])
    assert (texts(found["minima"]), found["front"]["faces"]) == (["4/3", "2"], [[0, 1]])
    assert found["front"]["sides"][-1]["powers"] == ["1", "1"]
    assert (texts(found["choice"]["errors"]), found["choice"]["value"]) == (["4/3", "9/2"], None)
    assert found["solutions"]["beta"]["text"] == "9/2"


def test_the_assumptions_are_in_the_json(data, tmp_path):
    (path := tmp_path / "p.trop").write_text("A = [1, a; b, 1]\nassume a < 2 b")
    ((bound,),) = data(path)["assumptions"]
    assert (bound["left"]["text"], bound["sign"], bound["right"]["text"]) == ("a", "<", "2 b")


@pytest.mark.parametrize("source", ["file", "tables"])
def test_a_box_from_the_options(data, tables, source):
    paths = [THREE] if source == "file" else tables
    found = data(*paths, "--lower", "1,1/2,1/2", "--upper", "1,1,1")
    assert list(map(texts, found["front"]["corners"])) == [["3", "2", "2"]]


def test_a_point_by_its_errors(data):
    found = data(THREE, "--at", "9/4,4/3,8/3")["solutions"]
    assert texts(found["pieces"][0]["example"]) == ["8/9", "1", "1/3"]
    assert data(TWO, "--at", "2,3")["solutions"] == data(TWO, "--at", "2")["solutions"]


def test_weights_from_a_table_are_matched_by_name(data, tables, tmp_path):
    path = tmp_path / "criteria.csv"
    path.write_text(",Safety,Cost,Comfort\nSafety,1,2,4\nCost,1/2,1,2\nComfort,1/4,1/2,1")
    expected = data(THREE, "--weights", "1/2,1/4,1")["weighted"]
    assert data(THREE, "--weights-from", path)["weighted"] == expected
    assert data(*tables, "--weights-from", path)["weighted"] == expected
    path.write_text(",comfort,cost\ncomfort,1,3\ncost,1/3,1")
    assert texts(data(*tables[:2], "--weights-from", path)["weighted"]["weights"]) == ["1/3", "1"]


@pytest.mark.parametrize("power", [308, 400, -400])
def test_only_the_ratios_of_the_weights_matter_to_a_comparison(data, power):
    expected = data(TWO, "--weights", "3,1", "--compare")["compare"]
    assert (
        data(TWO, "--weights", f"3*10^({power}),10^({power})", "--compare")["compare"] == expected
    )
    result = st.derive(st.read_problem(TWO))
    assert result.compare([3 * 10 ** abs(power), 10 ** abs(power)]) == result.compare([3, 1])


def test_a_comparison_covers_every_criterion(data):
    found = data(THREE, "--compare")
    assert [len(method["errors"]) for method in found["compare"]] == [3, 3]
    assert [round(x["ratio"], 3) for x in found["consistency"]] == [0.016, 0.046, 0.016]


def test_generic_criteria(data):
    found = data("--generic", 2, "--criteria", 3, "--no-box")
    sides = {"".join(side["powers"]): side["bound"]["text"] for side in found["front"]["sides"]}
    assert sides.keys() == {"100", "010", "001", "110", "101", "011"}
    assert sides["101"] == "a_12 c_21 + a_21 c_12"
    assert data("--generic", 2, "--criteria", 1)["errors"] == ["alpha"]


def test_a_plot_keeps_the_notes(symtrop, tmp_path):
    ran = symtrop("derive", THREE, "--compare", "--log-axes", "-o", tmp_path / "front.png")
    assert (ran.status, "floating-point" in ran.err) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ((THREE, "--weights", "1,2"), 2, "three weights"),
        ((THREE, "--at", "min"), 2, "three values"),
        ((THREE, "--at", "2,2,2"), 2, "not on the front"),
        ((THREE, "--at", "2,2,2", "--principle", "max-ordering"), 2, "not by both"),
        ((THREE, "--weights", "1,2,3", "--principle", "lexicographic"), 2, "not weights"),
        ((THREE, "--weights-from", EXAMPLES / "tables/pairs.csv", "--weights", "1,1,1"), 2, "both"),
        ((TWO, "--weights-from", EXAMPLES / "tables/clean.csv"), 2, "compares 3 criteria"),
        ((EXAMPLES / "schedule.trop", "--upper", "1,1,1"), 2, "subject to"),
        ((TWO, "--criteria", 3), 2, "--generic"),
        (("--generic", 2, "--criteria", 0), 2, "at least one"),
        (("--generic", 2, "--criteria", 17), 3, "limit of 16"),
        (("--generic", 7), 3, "--generic n"),
        (("--generic", 6, "--timeout", 0.01), 3, "time"),
    ],
)
def test_faults(symtrop, arguments, status, message):
    ran = symtrop("derive", *arguments)
    assert (ran.status, message in ran.err) == (status, True), ran.err
