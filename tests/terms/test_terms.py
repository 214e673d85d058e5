"""Terms as data, their shapes, and their spelling."""

import dataclasses
import pickle
import re

import pytest

import symtrop as st
from symtrop.provers import prover
from symtrop.readers.trop import read_program
from symtrop.terms.goals import goals
from symtrop.terms.meaning import Algebra
from symtrop.terms.operators import OPERATORS
from symtrop.terms.spelling import spell
from symtrop.terms.term import free_indices, substitute, whole

NAMES = "size m = 2; size n = 3; matrix A : n x n; matrix W : m x (n+1); vector x : n; scalar a\n"


def read(text):
    return read_program(text).statements[-1].body


def left_side(text):
    (goal,) = goals(read_program(f"{NAMES}claim {text} <= inf"))
    return goal.claim.children[0]


def test_equal_terms_are_equal_wherever_and_however_they_were_typed():
    first, second = read("a + b c^2"), read("\n\na ⊕ b ⊗ c²")
    assert first == second
    assert hash(first) == hash(second) == hash(pickle.loads(pickle.dumps(first)))
    assert (first.line, second.line) == (1, 3)
    assert first != read("b c^2 + a")


def test_a_term_cannot_be_changed():
    with pytest.raises(dataclasses.FrozenInstanceError):
        read("a + b").children = ()


def test_a_span_covers_its_text():
    factor = read("y = 1; a + (b\n  + c) d").children[1].children[0]
    assert factor.span[1:] == (1, 12, 2, 7)


def test_a_statement_is_one_term_at_every_size():
    found = goals(read_program("size n = 1..3; matrix A, B : n x n; claim tr(A B) = tr(B A)"))
    assert len(found) == 3
    assert len({goal.claim for goal in found}) == 1


@pytest.mark.parametrize(
    ("text", "rows", "columns"),
    [
        ("A x", "n", "1"),
        ("x x^- + I", "n", "n"),
        ("x^- A x", "1", "1"),
        ("W^T W", "n + 1", "n + 1"),
        ("residual(W, zero)", "n + 1", "1"),
        ("sum(k = 1..0, A^k)", "n", "n"),
    ],
)
def test_extents_are_symbolic(text, rows, columns):
    shape = left_side(text).shape
    assert (str(shape.rows), str(shape.columns)) == (rows, columns)


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        ("A W = A", "cannot multiply a 3x3 matrix by a 2x4 matrix"),
        ("A + x = A", "cannot add a 3x3 matrix and a 3x1 matrix"),
        ("tr(W) = a", "the trace needs a square matrix, not 2x4"),
        ("W <= I", "`I` needs a square matrix"),
        ("A[1] = a", "takes two indices"),
        ("Tr(2 I) = 2", "the size of `I` cannot be told"),
    ],
)
def test_a_shape_error_comes_before_any_claim_is_worked_on(claim, cause, monkeypatch):
    monkeypatch.setattr(prover.Prover, "decide", lambda *_: pytest.fail("a claim was evaluated"))
    with pytest.raises(st.InputError, match=f"line 3: .*{re.escape(cause)}"):
        st.check(f"{NAMES}claim a = a\nclaim {claim}")


def test_a_shape_error_comes_before_any_definition_is_evaluated():
    with pytest.raises(st.InputError, match="cannot add"):
        st.evaluate("S = [0, 2; 1, 0]^*; S + [1; 2]")


def test_an_argument_is_not_captured_by_an_index_of_the_same_name():
    assert st.evaluate("f(y) = sum(k = 1..2, y^k); sum(k = 3..3, f(a^k))") == st.evaluate(
        "a^3 + a^6"
    )


def test_substitution_avoids_capture():
    outer = left_side("sum(j = 1..2, sum(k = 1..j, a^(k + j)))")
    inner = outer.children[-1]
    assert (free_indices(outer), free_indices(inner)) == (set(), {"j"})
    assert spell(substitute(inner, {"j": whole(2)})) == "sum(k = 1..2, a^(k + 2))"
    index_k = inner.children[-1].children[1].bare.children[0]
    assert free_indices(substitute(inner, {"j": index_k})) == {"k"}


def test_every_operator_has_its_meaning():
    for operator in OPERATORS.values():
        assert operator.meaning is None or callable(getattr(Algebra, operator.meaning))


def test_a_cell_and_a_file_agree_on_a_minus_sign(tmp_path):
    (tmp_path / "a.csv").write_text("0,a\n-a,0\n")
    problem = st.read_comparisons(tmp_path / "a.csv", semifield="max-plus")
    assert st.evaluate("[0, a; -a, 0]", "max-plus") == problem.A
    assert problem.A[1, 0] == st.evaluate("a^-1", "max-plus")


def test_an_open_size_types_a_claim_for_every_size():
    text = "size m = 2..; size n = 1..; matrix A : m x n; vector x : n; claim A x = A x"
    (goal,) = goals(read_program(text))
    assert goal.open_sizes == {"m": 2, "n": 1}
    assert goal.at({"m": 2, "n": 1}).entries() == ["a_11", "a_21", "x_1"]
    with pytest.raises(st.InputError, match="cannot multiply a m x n matrix by a m x n matrix"):
        goals(read_program(text + "; claim A A = A"))


def test_the_words_of_a_problem_are_not_reserved():
    program = read_program("unknown x : 2; minimise x^- x, x[1]; subject to x <= x")
    assert [type(item).__name__ for item in program.statements] == [
        "Unknown",
        "Minimise",
        "SubjectTo",
    ]
    assert st.evaluate("unknown = 2; minimise = 3; unknown minimise") == 6
