"""Indices, NumPy, pandas, booleans and sets: the right value or an error."""

import array
import itertools
import operator
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

import symtrop as st

GRID = np.arange(1, 13).reshape(3, 4)
A = st.Matrix(GRID)
INDICES = [0, -1, np.int8(1), slice(None), slice(1, None), slice(None, None, -2), [2, 0, 2]]
FLOATS = [np.float16, np.float32, np.float64, np.longdouble]
NAMES = ["tea", "milk", "wine"]
RATIOS = [[1, 2, 6], [1 / 2, 1, 2], [1 / 6, 1 / 2, 1]]
FRAME = pd.DataFrame(RATIOS, NAMES, NAMES)


def test_every_index_picks_what_numpy_picks():
    for down, across in itertools.product(INDICES, repeat=2):
        if isinstance(down, list) and isinstance(across, list):
            continue
        rows, columns = np.atleast_1d(np.arange(3)[down]), np.atleast_1d(np.arange(4)[across])
        if np.ndim(GRID[down, across]):
            assert A[down, across].rows == st.Matrix(GRID[np.ix_(rows, columns)]).rows
        else:
            assert A[down, across].to_fraction() == GRID[down, across]
    assert repr(st.Matrix([[1, 2], [3, 4]])[:, 0]) == "[1; 3]"


def test_a_row_or_a_column_is_a_sequence():
    x = st.Matrix([1, 2, 3])
    assert (repr(x[1:]), repr(x.T[[2, 0]]), x[-1], len(x)) == ("[2; 3]", "[3, 1]", 3, 3)
    assert list(x) == list(x.T) == list(reversed(x))[::-1] == [1, 2, 3]
    assert A[0, :] == (1, 2, 3, 4)
    assert A[:, 0] == [1, 5, 9]
    assert GRID.tolist() == A != GRID.T.tolist()
    assert st.Matrix([A[2, :], A[0, :]]) == A[[2, 0], :]


@pytest.mark.parametrize(
    "index",
    [
        *(0, slice(1), (0,), (0, 1, 2), ([0, 1], [0, 1])),
        *((x, 0) for x in (True, [True, False, True], np.ones(3, bool), 0.0, ..., None, "a")),
    ],
    ids=repr,
)
def test_an_index_with_no_single_meaning_is_refused(index):
    with pytest.raises(TypeError):
        A[index]


def test_what_a_matrix_does_not_have_is_refused():
    for index in [(3, 0), (0, -5), (slice(5, None), 0), ([], 0), (0, [4])]:
        with pytest.raises(IndexError):
            A[index]
    for action in (list, len):
        with pytest.raises(TypeError, match="a 3x4 matrix"):
            action(A)
    for row in (A, A[:, 0], GRID, sympy.Matrix([1, 2])):
        with pytest.raises(st.InputError, match="cannot be a row"):
            st.Matrix([row, row])


@pytest.mark.parametrize("width", FLOATS)
def test_a_float_of_any_width_is_the_number_that_was_meant(width):
    meant = [Fraction(x) for x in "1/3 1/7 1/9 5/3 0.1 0.37 12.5 4096 0".split()]
    floats = [width(x.numerator) / width(x.denominator) for x in meant]
    assert [st.scalar(x).to_fraction() for x in floats] == meant
    assert st.scalar(width(1 / 3)) == Fraction(1, 3)
    flat = np.array(floats)
    record = np.rec.fromarrays([flat])
    for holder in (flat, flat[:, None], [flat], pd.Series(flat), pd.DataFrame(flat), record):
        assert list(st.Matrix(holder)) == meant
    assert st.scalar(8) ** floats[0] == 2
    assert floats[0] * st.scalar(6) == st.scalar(6) * floats[0] == 2
    assert st.scalar(width("-inf"), "max-plus").is_zero
    assert (st.scalar("1/2") == width(0.5), st.scalar("1/10") == width("0.1")) == (True, False)
    with pytest.raises(st.InputError, match="NaN"):
        st.scalar(width("nan"))


def test_a_narrow_float_is_not_taken_for_a_fraction_that_happens_to_be_near():
    rng = random.Random(0)
    for text in ["3.14159", "1e11", *(f"{rng.uniform(0, 100):.3f}" for _ in range(300))]:
        assert st.scalar(np.float32(text)) == Fraction(text)
    assert st.scalar(np.float32(2**30)) == 2**30


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int32, np.int64, np.uint64])
def test_numpy_integers_do_not_overflow(kind):
    most = np.iinfo(kind).max
    assert kind(most) * st.scalar(kind(most)) == most**2
    assert st.Matrix(np.array([[most]], kind)) ** kind(3) == st.Matrix([[most**3]])
    assert st.Matrix.generic("a", kind(2)) == st.Matrix.generic("a", 2)


@pytest.mark.parametrize(
    "bad",
    [
        np.array([1j]),
        np.array([5], "timedelta64[ns]"),
        np.array([5], "datetime64[ns]"),
        np.ma.array([1.0, 2.0], mask=[0, 1]),
        np.ma.array([1.0, 2.0], mask=[0, 1], dtype="float32"),
        np.ones((2, 2, 2)),
        np.array(3),
        pd.Series([1, None], dtype="Int64"),
        pd.DataFrame([[1, None], [2, 3]]),
        pd.DataFrame(),
        bytearray(b"12"),
        {0: [1], 1: [2]},
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_holds_no_real_numbers_is_refused(bad):
    with pytest.raises(st.InputError):
        st.Matrix(bad)


@pytest.mark.parametrize("kind", [np.array, pd.DataFrame])
def test_arrays_do_not_take_over_an_operator(kind):
    theirs, ours = kind([[1, 5], [2, 3]]), st.Matrix([[4, 1], [7, 2]])
    for sign in (operator.add, operator.mul, operator.sub, operator.truediv):
        for pair in [(theirs, ours), (ours, theirs)]:
            with pytest.raises((TypeError, st.InputError)):
                sign(*pair)
    with pytest.raises(TypeError, match=r"a symtrop\.Matrix first"):
        ours @ theirs
    read = st.Matrix(theirs)
    assert st.Matrix(pd.DataFrame(theirs) @ ours) == read @ ours
    assert np.array(ours, dtype=float).tolist() == [[4, 1], [7, 2]]
    assert (read == theirs, theirs == read, theirs == ours) == (True, True, False)
    assert (theirs <= read + ours, theirs <= ours) == (True, False)


def test_an_array_is_never_just_unequal_to_a_scalar():
    with pytest.raises(TypeError, match="each entry"):
        np.array([3, 3]) == st.scalar(3)  # noqa: B015


def test_other_ordered_containers_are_read():
    assert list(st.Matrix(array.array("f", [1 / 3]))) == [Fraction(1, 3)]
    assert st.Matrix(sympy.Range(1, 3)) == st.Matrix({1: 0, 2: 0}.keys()) == st.Matrix([1, 2])
    assert st.Problem(RATIOS, labels="xyz").labels == ("x", "y", "z")
    assert st.evaluate("a b").subs(pd.Series({"a": 2, "b": 3})) == 6


def test_a_boolean_is_read_only_where_both_readings_agree(semifield):
    for value in (True, np.True_, np.eye(2, dtype=bool)):
        read = st.Matrix if np.ndim(value) else st.scalar
        if semifield is st.Semifield.MAX_TIMES:
            assert read(value) == (st.Matrix.identity(2) if np.ndim(value) else 1)
        else:
            with pytest.raises(st.InputError, match=r"True is ambiguous.*write 1 or 'one'"):
                read(value, semifield)


def test_a_set_is_refused_wherever_order_matters():
    result = st.derive(st.Problem(RATIOS, RATIOS))
    for action in (
        lambda: st.Matrix({1, 2}),
        lambda: st.Matrix([frozenset({1, 2}), [3, 4]]),
        lambda: st.Matrix(sympy.FiniteSet(1, 2)),
        lambda: A[{0, 1}, 0],
        lambda: st.solve_below(RATIOS, {1, 2, 3}),
        lambda: st.Problem(RATIOS, h={1, 2, 3}),
        lambda: st.Problem(RATIOS, labels=set(NAMES)),
        lambda: st.Problem(RATIOS, RATIOS, criteria={"cost", "taste"}),
        lambda: result.to_json(weights={1, 2}),
        lambda: result.compare({1, 2}),
    ):
        with pytest.raises(st.InputError, match="a set has no order"):
            action()
    for weights in ("12", {1: 3, 2: 4}):
        with pytest.raises(st.InputError, match="must be a list"):
            result.to_json(weights=weights)


def test_a_frame_gives_its_values_with_the_type_of_each_column():
    assert st.Matrix(FRAME) == st.Matrix(RATIOS)
    mixed = pd.DataFrame({"x": [2**60 + 1], "y": np.float32([1 / 3]), "z": ["a"]})
    assert st.Matrix(mixed) == st.Matrix([[2**60 + 1, "1/3", "a"]])
    assert st.per(pd.DataFrame([[st.scalar(2, "max-plus")]])).semifield is st.Semifield.MAX_PLUS


def test_a_problem_takes_labels_from_pandas_and_matches_by_them():
    other = ["wine", "tea", "milk"]
    h = pd.Series([7, 8, 9], NAMES)
    expected = st.Problem(RATIOS, RATIOS, h=[7, 8, 9], labels=NAMES)
    assert st.Problem(FRAME[other], FRAME.loc[other], h=h[other]) == expected
    assert st.Problem(FRAME.reset_index(drop=True), RATIOS, h=h[other].to_frame().T) == expected
    assert st.Problem(FRAME.loc[other], RATIOS, h=h.to_numpy(), labels=NAMES) == expected
    assert st.Problem(RATIOS, FRAME, h=h) == expected.replace(h=h[other]) == expected
    assert st.Problem(FRAME, pd.DataFrame(RATIOS), h=pd.Series([7, 8, 9])) == expected
    numbered = st.Problem(pd.DataFrame(RATIOS), h=pd.Series([7, 8, 9])[::-1])
    assert numbered == st.Problem(RATIOS, h=[7, 8, 9])


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"A": FRAME.rename(columns={"tea": "chai"})}, "A: the columns do not match the rows"),
        ({"B": FRAME.rename(index=str.upper, columns=str.upper)}, "B: its labels do not match"),
        ({"h": pd.Series(1, ["tea", "milk", "beer"])}, "h: .*'beer' against 'wine'"),
        ({"h": pd.Series([1, 2, 3])[::-1]}, "h: its labels do not match those of A"),
        ({"labels": ["x", "y", "z"]}, "A: its labels do not match those of the problem"),
        ({"A": pd.DataFrame(RATIOS, list("xxy"), list("xyx"))}, "'x' occurs twice"),
        ({"A": RATIOS, "B": FRAME, "h": FRAME["tea"][::-1]}, "B and h have the same labels in"),
    ],
)
def test_labels_that_cannot_be_matched_are_refused(parts, message):
    with pytest.raises(st.IncompatibleError, match=message):
        st.Problem(**{"A": FRAME} | parts)


def test_the_toolkit_refuses_labels_that_disagree():
    assert st.residual(FRAME, FRAME["tea"]) == st.residual(RATIOS, [1, "1/2", "1/6"])
    for action in (
        lambda: st.eigenvectors(FRAME[NAMES[::-1]]),
        lambda: st.residual(FRAME, FRAME["tea"][::-1]),
        lambda: st.solve_below(FRAME, FRAME["tea"][::-1]),
        lambda: st.solve_between(FRAME / 9, None, FRAME["tea"][::-1]),
    ):
        with pytest.raises(st.IncompatibleError, match="different orders"):
            action()


def test_weights_in_a_series_are_matched_to_the_criteria():
    result = st.derive(st.Problem(FRAME, FRAME.T, criteria=["cost", "taste"]))
    weights = pd.Series({"taste": 1, "cost": 3})
    assert result.to_json(weights=weights) == result.to_json(weights=[3, 1])
    assert result.compare(weights) == result.compare((3, 1))
