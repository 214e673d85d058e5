"""The published closed forms, and what is refused."""

from pathlib import Path

import pytest

import symtrop as st

EXAMPLE = Path(__file__).parents[2] / "examples/general_theorem.trop"
DATA = """
size n = 1..
size d = 1..
matrix A, B : n x n
matrix C : n x d
matrix L : n x n upper
vector p, q, g, h : n
vector z : n with zeros
unknown x : n
"""


def theorem_of(text):
    return st.derive(st.parse_problem(text))


def solved(problem):
    theorem = theorem_of(DATA + problem)
    star = theorem.definitions.get("S")
    return [*map(str, (*theorem.minima, *theorem.solutions)), *([f"S = {star}"] if star else [])]


def test_the_example():
    theorem = st.derive(st.read_problem(EXAMPLE))
    assert str(theorem.minima[0]) == "rho(A) + r + sum(k = 0..n - 1, (q^- A^k p)^(1/(k + 2)))"
    assert list(map(str, theorem.solutions)) == ["x = S u", "theta^-1 p <= u <= theta (q^- S)^-"]
    assert str(theorem.definitions["S"]) == "(theta^-1 A)^*"
    assert theorem.minima[0].at(n=1) == st.evaluate("a_11 + r + (p_1/q_1)^(1/2)")


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (
            "minimise x^- p + q^- x; subject to g <= x <= h",
            ["(q^- p)^(1/2) + q^- g + h^- p", "theta^-1 p + g <= x <= (theta^-1 q^- + h^-)^-"],
        ),
        ("minimise (q^- x) (x^- p)", ["q^- p", "x = S u", "S = I + theta^-1 p q^-"]),
        (
            "unknown y : d; minimise x^- C y + y^- C^- x",
            [
                "rho(C C^-)^(1/2)",
                "x = S u",
                "theta^-1 C^- x <= y <= theta (x^- C)^-",
                "S = (theta^-2 C C^-)^*",
            ],
        ),
        (
            "minimise x^- A x; subject to B x + g <= x",
            ["rho(B^* A)", "x = S u", "u >= g", "S = (theta^-1 A + B)^*"],
        ),
        (
            "minimise (q^- x) (x^- p); subject to B x <= x",
            ["q^- B^* p", "x = S u", "S = B^* + theta^-1 B^* p q^- B^*"],
        ),
        ("minimise x^- p + p^- x", ["one", "theta^-1 p <= x <= theta p"]),
        ("minimise x^- p + q^- x + x^- p", ["(q^- p)^(1/2)", "theta^-1 p <= x <= theta q"]),
        (
            "minimise x^- A x + (x^- A x)^2",
            ["rho(A) + rho(A)^2", "x = S u", "S = (theta^-1 A + theta^(-1/2) A)^*"],
        ),
        (
            "minimise q^- p + x^- A x + (q^- x) (x^- p)",
            [
                "rho(A) + sum(k = 0..n - 1, (q^- A^k p)^(1/(k + 1)))",
                "x = S u",
                "S = (theta^-1 (A + p q^-))^*",
            ],
        ),
        ("minimise x^- p", ["zero", "x >= alpha^-1 p"]),
        ("minimise x^- p; subject to z^T x <= one", ["z^T p", "x >= theta^-1 p", "z^T x <= one"]),
    ],
)
def test_closed_forms(problem, expected):
    assert solved(problem) == expected


def test_the_theorem_of_the_paper():
    theorem = st.derive(st.OpenProblem.generic())
    assert {name: str(body) for name, body in theorem.definitions.items()} == {
        "F(k, m)": "words(A, m, B, k)",
        "lambda": "rho(A)",
        "gamma": "sum(k = 1..n - 1, (h^- A^k g)^(1/k))",
        "alpha_min": "lambda + gamma",
        "mu": "rho(B)",
        "delta": "sum(k = 1..n - 1, (h^- B^k g)^(1/k))",
        "beta_min": "mu + delta",
        "G(s)": "sum(k = 1..n - 1, sum(m = 1..n - k, s^(-m/k) tr(F(k, m))^(1/k)))"
        " + sum(k = 1..n - 2, sum(m = 1..n - k - 1, s^(-m/k) (h^- F(k, m) g)^(1/k)))",
        "H(t)": "sum(k = 1..n - 1, sum(m = 1..n - k, t^(-k/m) tr(F(k, m))^(1/m)))"
        " + sum(k = 1..n - 2, sum(m = 1..n - k - 1, t^(-k/m) (h^- F(k, m) g)^(1/m)))",
        "S": "(alpha^-1 A + beta^-1 B)^*",
    }
    assert theorem.conditions == ()
    for n in (1, 2, 3):
        fixed = st.derive(st.Problem.generic(n))
        below = st.assume(" and ".join(f"g_{i} <= h_{i}" for i in range(1, n + 1)))
        assert theorem.minima[0].at(n=n).simplify(below) == fixed.alpha_min


def test_conditions_for_consistency():
    problem = "minimise x^- A x; subject to B x + g <= x; subject to A x <= h"
    assert list(map(str, theorem_of(DATA + problem).conditions)) == ["Tr(B)", "h^- A B^* g"]
    assumed = theorem_of(DATA + "assume Tr(B) <= one;" + problem)
    assert list(map(str, assumed.conditions)) == ["h^- A B^* g"]


def test_the_letters_of_the_data_are_left_alone():
    theorem = theorem_of(
        "size k = 1..; matrix S : k x k; vector u : k; scalar alpha, theta; unknown v : k\n"
        "minimise alpha v^- S v + theta v^- u + u^- v"
    )
    assert theorem.errors == ("eta",)
    assert list(theorem.definitions) == ["omega", "R"]
    assert st.check(theorem.to_proof().replace("1..\n", "1..2\n"))


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        ("minimise (A x)^- p", r"`\(A x\)\^-` is outside the class"),
        ("minimise x^- p; subject to x <= A x", "in `x <= A x`, `A x` is outside the class"),
        ("minimise (q^- x) (p^- x)", r"`\(q\^- x\) \(p\^- x\)` is outside the class"),
        ("minimise (q^- x)^2 (x^- p)", "to the same power"),
        ("minimise x^T A x", r"`x\^T A x` is outside the class"),
        ("minimise (q^- x)^-1", "not convex"),
        ("minimise min(q^- x, x^- p)", "not convex"),
        ("minimise x^- p; subject to x < h", "`x < h` is outside the class"),
        ("minimise x^- p; subject to x <= z", "`z` may hold a zero"),
        ("minimise x^- p; subject to x x^- <= L", "`L` may hold a zero"),
        ("unknown t; minimise x^- p; subject to x x^- <= t I", "may hold a zero"),
        ("minimise x[1]", r"`x\[1\]` has no matrix form"),
        ("unknown t; minimise t; subject to 2 <= t <= 1", "contradict each other"),
        ("minimise A x", "is not a scalar"),
        ("assume x <= h; minimise x^- p", "belongs after `subject to`"),
    ],
)
def test_refusals_name_the_term_and_its_line(problem, message):
    with pytest.raises(st.InputError, match=message) as caught:
        theorem_of(DATA + problem)
    assert caught.value.place.endswith("line 10")
