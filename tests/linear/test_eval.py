"""The toolkit through the language: output formats, larger expressions, claims and errors."""

import json
import pickle
import subprocess
import sys

import pytest
from tex import compile_cleanly, needs_tex

import symtrop as st
from symtrop.api.checking import check
from symtrop.cli import main
from symtrop.kernel.obligations import violation
from symtrop.provers.expansion import FastExpansion
from symtrop.readers.trop import read_program
from symtrop.solvers.envelope import Envelope
from symtrop.terms.goals import goals

PLUS = "semifield max-plus; "
RESULTS = [
    "matrix A : 3 x 3; eigenvectors(A)",
    "matrix A : 2 x 2; assume a_22 + a_12 <= a_11 and a_21 <= a_11; eigenvectors(A)",
    "eigenvectors([1, 8; 2, 1])",
    "matrix A : 3 x 3; vector c, d : 3; solve_between(A, c, d)",
    "solve_above([1, 2; 2, 1], zero)",
    "solve_between([zero, a; 1/a, zero], [1; 2], [2; 1])",
    "solve_below([zero, zero], 2)",
    "roots(a t^3 + b t + c, t)",
    "roots(t^2, t)",
    "solve([1, 2; 4, 1], [2; 2])",
    "solve([1, 2, 1; 4, 1, 4], [2; 2])",
    "solve([1; 2], [2; 2])",
    "solve([a, b], c)",
    "solve([1, a; a, 1], [1; 1])",
    "matrix A : 2 x 2; vector b : 2; solve(A, b)",
    "eigenvalues([1, 8; 2, 1])",
    "eigenvalues([1, 1, zero; zero, 2, zero; zero, 1, zero])",
    "matrix A : 3 x 3 upper; eigenvalues(A)",
    "matrix A : 2 x 2; critical(A)",
    "critical([zero, 8, zero; 2, zero, zero; 1, zero, 4])",
    "critical([zero, 1; zero, zero])",
    "cyclicity([zero, a; b, zero])",
    "matrix A : 3 x 3 upper; cycle_time(A)",
]


@pytest.fixture
def run(capsys):
    def evaluate(text, *options):
        assert main(["eval", text, *options]) == 0
        return capsys.readouterr().out

    return evaluate


@pytest.fixture
def data(run):
    def texts(item):
        if isinstance(item, dict):
            return item["text"] if "latex" in item else {k: texts(v) for k, v in item.items()}
        return [texts(x) for x in item] if isinstance(item, list) else item

    return lambda text: texts(json.loads(run(text, "--format", "json")))


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (PLUS + "[1, 2; 3, 4]^0", "[0, -inf; -inf, 0]"),
        (PLUS + "A = [-inf, 2; -2, -inf]; A^T A", "[-4, -inf; -inf, 4]"),
        ("per([a, b; c, d])", "a d + b c"),
        ("semifield min-plus; roots(t^3 + 1, t)", "t = 1/3 (multiplicity 3)"),
        (PLUS + "roots(7, t)", "no finite roots"),
        ("A = [1, 8; 2, 1]; A eigenvectors(A) / rho(A)", "[1; 1/2]"),
        ("assume b < a; V = eigenvectors([a, 1; 0, b]); 2 V", "[2; 0]"),
        ("roots(t^2 + 4 t + 1, t)[2] per([1, 2; 3, 4])", "24"),
        ("f(x) = charpoly([1, 4; 4, 1], x); f(5) + f(a)", "a^2 + 25"),
        ("residual([1, 2; 3, 0], I)", "[0, 0; 1/2, 0]"),
        ("residual(2 I, [a, b])", "[(1/2) a, (1/2) b]"),
        ("A = [1, 2; 4, 1]; A solve(A, [2; 2])", "[2; 2]"),
        ("solve(2 I, [a; b])", "x = [(1/2) a; (1/2) b]"),
        ("solve([1, 0; 2, 0], zero)", "x <= [0; inf]"),
        ("solve(2, 6)", "x = [3]"),
        ("eigenvalues([1, 1; 0, 2])[2]", "1"),
        ("2 cycle_time([1, 0; 1, 2])", "[2; 4]"),
        (PLUS + "cyclicity([-inf, 1; 1, -inf])", "2"),
        ("solve(x) = 2 x; critical(x, y) = x y; solve(critical(a, 3))", "6 a"),
        ("critical(x) = 2 x; critical(a)", "2 a"),
        ("cyclicity = 3; solve + cyclicity eigenvalues", "3 eigenvalues + solve"),
        ("solve_between(I, [1; 1], [2; inf])", "[1; 1] <= x <= [2; inf]"),
        ("solve_above([1, 2; 1/2, 1], zero)", "x = [1; 1/2] v"),
        (
            "solve_above([1, 2; 2, 1], zero)",
            "no regular solution: the cycle 1 -> 2 -> 1 has weight 4",
        ),
    ],
)
def test_text(run, text, shown):
    assert run(text) == shown + "\n"


def test_json_of_roots(data):
    found = data("semifield min-plus; roots(t^4 + 1 t, t)")
    assert found["value"] == ["1/3"] * 3
    assert found["roots"] == [{"root": "1/3", "multiplicity": "3"}]
    assert found["zero_multiplicity"] == "1"
    assert data("roots(t^2, t)")["value"] == []
    assert data("roots(t^(1/2) + 2, t)")["value"] is None


def test_json_of_eigenvectors(data):
    assert data("eigenvectors([2, 0; 0, 2])")["value"] == [["1", "0"], ["0", "1"]]
    assert data("eigenvectors(3)")["value"] == [["1"]]
    found = data("eigenvectors([a, 0; 0, 2])")
    assert (found["value"], found["eigenvalue"]) == (None, "a + 2")
    assert found["cases"][1] == {
        "eigenvalue": "a",
        "conditions": ["2 a^-1"],
        "generators": [["1"], ["0"]],
        "classes": [[1]],
    }


def test_json_of_a_solver(data):
    found = data("solve_between([0, a; 0, 0], [1; 1], [2; inf])")
    assert (found["value"], found["exists"], found["conditions"]) == (None, None, ["(1/2) a"])
    assert found["solutions"]["upper"] == ["2", "2 a^-1"]
    none = data("solve_between(0, 3, 2)")
    assert (none["exists"], none["solutions"], none["conditions"]) == (False, None, ["3/2"])


def test_json_of_an_equation(data):
    found = data("solve([1, 2, 1; 4, 1, 4], [2; 2])")
    assert found["value"] == [["1/2"], ["1"], ["1/2"]]
    assert (found["exists"], found["unique"], found["covers"]) == (True, False, [[2], [1, 3]])
    assert data("solve([1, 1; 0, 1], [a; b])")["conditions"] == ["a^-1 b"]
    assert data("solve([1; 2], [2; 2])")["value"] is None


def test_json_of_a_spectrum_and_a_critical_graph(data):
    assert data("eigenvalues([1, 1; 0, 2])")["value"] == ["2", "1"]
    found = data("eigenvalues([a, 1; 0, b])")
    assert found["value"] is None
    assert [case["conditions"] for case in found["cases"]] == [[], ["a b^-1"]]
    graph = {"nodes": [1, 2], "edges": [[1, 2], [2, 1]], "classes": [[1, 2]]}
    assert data("critical([1, 8; 2, 1])")["value"] == graph
    assert data("cyclicity([1, 8; 2, 1])")["value"] == 2


@pytest.mark.parametrize(
    "call", ["solve(A, A)", "eigenvalues(A)", "cycle_time(A)", "critical(A)", "cyclicity(A)"]
)
def test_a_claim_refuses_what_only_eval_can_find(call):
    with pytest.raises(st.InputError, match=f"`{call.partition('(')[0]}`"):
        check(f"matrix A : 2 x 2; claim {call} = {call}")


def test_a_star_among_the_arguments_keeps_its_condition(data):
    assert data("roots(t + [0, a; b, 0]^*[1, 2], t)")["conditions"] == ["a b"]


@needs_tex
def test_latex_compiles(run, tmp_path):
    settings = [], ["--semifield", "min-plus", "--notation", "ordinary"]
    parts = [run(text, "--fragment", *options) for options in settings for text in RESULTS]
    shown = [st.evaluate(text)._repr_latex_() for text in RESULTS]
    parts += [f"\n\n\\makebox[0pt][l]{{{tex}}}" for tex in shown]  # A notebook has no margin.
    page = r"\documentclass{article}\usepackage{amsmath}\begin{document}%s\end{document}"
    text = compile_cleanly(page % "\n".join(parts), tmp_path).text
    assert all(words in text for words in ("Case 8", "no regular solution", "no finite roots"))


@pytest.mark.parametrize("text", RESULTS)
def test_results_pickle(text):
    found = st.evaluate(text, "min-times")
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLUS + "[1, 2; -2, -3]^*", "the star does not exist"),
        ("per([1, 2])", "the permanent needs a square matrix, not 1x2"),
        ("per(I)", "the size of `I`"),
        ("charpoly([1, 2; 3, 4], [1; 2])", "where a scalar is needed"),
        ("minor_sum([1, 2; 3, 4], 3)", "minors of sizes 0 to 2"),
        ("eigenvectors([1, inf; 1, 1])", "entry (1, 2) of A is inf"),
        ("2 eigenvectors([a, 1; 1, b])", "fall into 3 cases"),
        ("residual([1, 2; 3, 4], [1, 2])", "the same number of rows"),
        ("roots(zero, t)", "every value is a root"),
        ("roots(t + 1, t^2)", "roots are taken in a symbol"),
        ("roots(1 / (t + 1), t)", "not a polynomial in t"),
        ("assume t <= 1; roots(t + 2, t)", "assume nothing of it"),
        ("2 roots(t, t)", "has no finite roots"),
        ("roots(t + 1)", "the call is `roots(p, t)`"),
        ("solve_above([1, 2; 3, 4], [1, 2])", "c must be a 2x1 column, not 1x2"),
        ("2 solve([1; 2], [2; 2])", "has no solution: row 1 cannot reach 2"),
        ("2 solve([1; 2], [2; a])", "only at some values"),
        ("2 eigenvalues([a, 1; 0, b])", "fall into 2 cases"),
        ("cyclicity([a, 1; 1, 0])", "falls into 2 cases"),
        ("2 cyclicity([1, 1; 1, 0])", "the whole last expression"),
        ("critical([1, 2])", "needs a square matrix, not 1x2"),
        ("cycle_time(I)", "the size of `I`"),
        ("S = solve_below(1, 1); S", "the whole last expression"),
    ],
)
def test_bad_input(capsys, text, cause):
    assert main(["eval", text]) == 2
    message = capsys.readouterr().err
    assert "line 1" in message
    assert cause in message


PROOF = """
matrix A, B, X : 2 x 2
scalar t
N = [1, 8, 2; 2, 1, 3; 0, 1, 1]
claim per(A) per(B) <= per(A B)
claim charpoly(A, t) = t^2 + tr(A) t + minor_sum(A, 2)
claim A X <= B iff X <= residual(A, B)
claim N eigenvectors(N) = rho(N) eigenvectors(N)
claim charpoly(N, t) = per(N + t I)
"""


def test_claims():
    report = check(PROOF + "claim per(A B) = per(A) per(B)")
    assert [claim.verdict for claim in report.claims] == ["proved"] * 5 + ["refuted"]


def statements(text):
    return [
        violation(goal, FastExpansion(st.Semifield.MAX_TIMES)) for goal in goals(read_program(text))
    ]


def test_a_proof_is_read_without_a_linear_program(monkeypatch):
    monkeypatch.setattr(Envelope, "__init__", lambda *_, **__: pytest.fail("a linear program"))
    assert len(statements(PROOF + "claim per(A + B) <= charpoly(A + B^-, t + a_11)")) == 6


@pytest.mark.parametrize("call", ["eigenvectors(A)", "roots(a_11 + a_12, a_11)"])
def test_what_a_proof_cannot_use(call):
    with pytest.raises(st.InputError, match="in a proof"):
        statements(f"matrix A : 2 x 2; claim {call} <= inf")


def test_numbers_load_no_heavy_library():
    code = (
        "import sys, symtrop as st; A = [[1, 2], [3, 4]]; "
        "st.roots(st.charpoly(A)); st.eigenvectors(A); "
        "print(sorted({'lark', 'numpy', 'sympy', 'jinja2'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
