"""Theorems and ``--proof`` on the command line, and their pages."""

import json
import pickle

import pytest
from problems import EXAMPLES
from tex import compile_cleanly, needs_tex

import symtrop as st

GENERAL, TWO = EXAMPLES / "general_theorem.trop", EXAMPLES / "two_alternatives.trop"
COUPLED = """
semifield min-plus
size n = 1..; size m = 1..
matrix Lag : n x n; matrix B : m x m; matrix C : n x m with zeros; vector g : n; vector h : m
unknown x : n; unknown y : m
minimise x^- Lag x + y^- B y + (x^- C y)^2, h^- y + x^- g
subject to C^T x <= y <= h
"""


def small(proof, last=2):
    return proof.replace("= 1..\n", f"= 1..{last}\n")


def test_the_json_keeps_every_key_and_reads_back(symtrop):
    general, fixed = (
        json.loads(symtrop("derive", "--generic", n, "--format", "json").out) for n in ("n", 2)
    )
    assert fixed.keys() <= general.keys()
    assert all(fixed[key].keys() <= general[key].keys() for key in ("front", "solutions"))
    assert (general["n"], general["errors"], general["unknowns"]) == (
        None,
        ["alpha", "beta"],
        ["x"],
    )
    data = "size n = 2; matrix A, B : n x n; vector g, h : n; assume g <= h;"
    pairs = [(general[key], fixed[key]) for key in ("lambda", "delta", "alpha_min", "beta_min")]
    pairs += [(general[key]["formula"], fixed[key]["formula"]) for key in "GH"]
    pairs.append((general["front"]["alpha_max"], fixed["front"]["alpha_max"]))
    named = "".join(f"{name} = {x['text']};" for name, x in fixed["definitions"].items())
    claims = "".join(f"claim {left['text']} = {right['text']};" for left, right in pairs)
    assert st.check(f"{data} scalar s, t; {named} {claims}")


def test_sides_of_three_criteria_run_over_indices(symtrop):
    ran = symtrop("derive", "--generic", "n", "--criteria", 3, "--no-box", "--format", "json")
    *minima, traces = json.loads(ran.out)["front"]["sides"]
    assert [(x["powers"], x["bound"]["text"]) for x in minima][1] == (["0", "1", "0"], "rho(A_2)")
    assert traces["powers"] == ["k_1", "k_2", "k_3"]
    assert traces["bound"]["text"] == "tr(words(A_1, k_1, A_2, k_2, A_3, k_3))"
    assert traces["indices"][2] == {"name": "k_3", "from": "0", "to": "n - k_1 - k_2"}


def test_words_of_three_matrices_are_all_their_orders():
    orders = "A B C + A C B + B A C + B C A + C A B + C B A"
    assert st.check(f"matrix A, B, C : 2 x 2; claim words(A, 1, B, 1, C, 1) = {orders}")
    with pytest.raises(st.InputError, match="the call is"):
        st.evaluate("matrix A : 2 x 2; words(A, 1, A, 1, A)")


@pytest.mark.parametrize(
    "source",
    [
        [GENERAL],
        ["--generic", "n"],
        ["--generic", "n", "--criteria", 3, "--reciprocal", "--semifield", "min-plus"],
        ["--generic", 2, "--no-box"],
        [TWO],
        [EXAMPLES / "four_alternatives.trop"],
    ],
)
def test_the_claims_are_proved(symtrop, tmp_path, source):
    proof = tmp_path / "proof.trop"
    assert symtrop("derive", *source, "--proof", proof).status == 0
    report = st.check(small(proof.read_text()))
    assert report
    assert {"lower_bound", "sufficient", "necessary", "attained"} <= {x.name for x in report.claims}


@pytest.mark.parametrize(
    "problem",
    [
        "unknown x : 2; minimise x_1/x_2/(a + b) + x_2/x_1",
        "unknown x : 2; unknown t; alpha = 2; u = [1; 2]; minimise alpha t + u^- x/t + x^- u",
        "size n = 2; unknown x : n; matrix A : n x n; scalar r; minimise x^- A x + n + r + a_12",
        "semifield min-plus; A = [0, 1; inf, 0]; B = [0, inf; 2, 0]; h = [1; -inf]; g = [inf; 3]",
        "A = [0, 1; 0, 0]; B = [0, 0; 1, 0]",
        "A = [1, a; 1, 1]; B = [1, 1; x, 1]; C = [0, c; 1, 0]; assume a <= 2 or x < 1",
    ],
    ids=["divisor", "taken names", "a size as a value", "no bound", "open front", "assumptions"],
)
def test_the_claims_at_a_fixed_size_stand_alone(problem):
    assert st.check(st.derive(st.parse_problem(problem)).to_proof())


@pytest.mark.parametrize(
    ("right", "wrong", "refuted"),
    [("rho(A) + r +", "rho(A) +", "attained"), ("rho(A) + r +", "rho(A) + 2 r +", "lower_bound")],
)
def test_the_claims_expose_a_wrong_least_value(right, wrong, refuted):
    proof = small(st.derive(st.read_problem(GENERAL)).to_proof(), last=1)
    report = st.check(proof.replace(right, wrong))
    assert refuted in {x.name for x in report.claims if x.verdict is st.Verdict.REFUTED}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([GENERAL, "--at", "2"], "--at needs a fixed size"),
        (["--generic", "n", "--set", "a=1"], "--set needs a fixed size"),
        ([GENERAL, "--set", "n=2.5"], "a size is set once, to a whole number"),
        ([GENERAL, "--set", "n=2", "--set", "n=3"], "a size is set once"),
        ([GENERAL, "--set", "n=0"], "runs from 1 up"),
        ([GENERAL, "--no-box"], "subject to"),
        ([GENERAL, "-o", "front.png"], "a plot needs a fixed size"),
        (["--generic", "m"], "neither a whole number nor n"),
        (["--generic", "n", "--criteria", 0], "from one up"),
        (["--proof", "first.csv", "second.csv"], "must end in .trop"),
        ([GENERAL, "-o", "kept.txt", "--proof", "missing/proof.trop"], "folder does not exist"),
        ([GENERAL, "-o", "kept.txt", "--proof", "folder.trop"], "cannot write"),
        (["own.trop", "--proof", "own.trop"], "would replace an input"),
        ([TWO, "--at", "100", "--proof", "own.trop"], "not on the front"),
    ],
)
def test_a_refusal_changes_no_file(symtrop, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    contents = {"kept.txt": "earlier", "own.trop": GENERAL.read_text()}
    for name, text in contents.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "folder.trop").mkdir()
    ran = symtrop("derive", *arguments)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err
    assert {x.name: x.read_text() for x in tmp_path.iterdir() if x.is_file()} == contents


def test_ordinary_notation_turns_a_min_semifield_round():
    theorem = st.derive(st.OpenProblem.generic(1, semifield="min-plus"))
    text = " ".join(theorem.to_text(notation="ordinary").split())
    assert "maximise" in text and "The greatest value" in text and "least" not in text
    assert "n ≥ 1" in text and "h ≤ x ≤ g" in text


def test_a_theorem_pickles_and_shows_in_a_notebook():
    theorem = pickle.loads(pickle.dumps(st.derive(st.OpenProblem.generic())))
    assert r"\lambda = \rho(\boldsymbol{A})" in theorem._repr_markdown_()
    assert theorem.minima[1].at(n=1) == st.evaluate("b_11")


@needs_tex
@pytest.mark.parametrize(
    ("problem", "notation", "phrase"),
    [
        (GENERAL.read_text(), "tropical", "The least value is attained exactly when"),
        (COUPLED, "ordinary", "are stacked"),
    ],
    ids=["example", "coupled"],
)
def test_the_pages_compile(tmp_path, problem, notation, phrase):
    source = st.derive(st.parse_problem(problem)).to_latex(notation=notation)
    assert phrase in " ".join(compile_cleanly(source, tmp_path).text.split())


def test_set_fixes_an_open_size(symtrop, tmp_path):
    fixed = tmp_path / "fixed.trop"
    fixed.write_text(GENERAL.read_text().replace("n = 1..", "n = 2"))
    expected = symtrop("derive", fixed, "--set", "r=5").out
    assert "a_12" in expected
    assert symtrop("derive", GENERAL, "--set", "r=5", "--set", "n=2").out == expected


def test_a_generic_problem_with_its_size_set_is_that_of_the_size(symtrop):
    options = ["--criteria", 3, "--reciprocal", "--no-box"]
    expected = symtrop("derive", "--generic", 2, *options).out
    assert symtrop("derive", "--generic", "n", "--set", "n=2", *options).out == expected != ""
