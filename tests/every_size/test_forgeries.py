"""Proofs for every size that are forged or malformed. Each must meet the check that is for it."""

import copy
import random
from contextlib import suppress

import pytest

import symtrop as st
from symtrop.errors import CertificateError, InputError, LimitError
from symtrop.kernel.general import branches
from symtrop.provers.confirming import read_term
from symtrop.provers.general import plans
from symtrop.provers.general.attempts import BRIEF
from symtrop.readers.trop import read_program
from symtrop.terms.goals import goals

OPENING = "size n = 1..; matrix A, B : n x n; vector x, y : n; scalar a, b\n"
DONE = ["impossible"]


def certificate(source, steps, before=None, **evidence):
    """The last claim has these steps. Those before it have the proofs that ``check`` finds."""
    before = before or source.rpartition("claim")[0]
    goal = [goal for goal in goals(read_program(source)) if goal.claim][-1]
    entries = st.check(before).certificate()["claims"] if "claim" in before else []
    entry = {"name": goal.name, "line": goal.line, "statement": goal.text, "verdict": "proved"}
    entry |= {"sizes": goal.stated_sizes, "from": goal.sizes | goal.open_sizes, "steps": steps}
    head = {"format": 2, "kind": "symtrop certificate", "semifield": "max-times"}
    return head | {"source": source, "claims": [*entries, entry | evidence]}


def weights(*names):
    return ["weights", [[name, [1]] for name in names]]


def lemma(title, **values):
    return ["lemma", "l", title, values]


NAMED = ["name", "c", "claim", ["@i"]]
FORGED = {
    "a proof is not a list": ("a <= b", []),
    "must end with its contradiction": ("a <= b", [["compare", "c", "n"]]),
    "must end with its contradiction ": ("a <= a", [weights("claim"), ["compare", "c", "n"]]),
    "is not text": ("a <= a", [["compare", None, "n"], weights("claim")]),
    "there is no step": ("a <= b", [["admit"]]),
    "no such fact": ("a <= b", [weights("nothing")]),
    "no such fact ": ("x <= y", [["at", "c", "claim", [1]], DONE]),
    "no such fact  ": ("a <= b or b < a or a = b", [["cases", "c", "claim", [[DONE]] * 3]]),
    "a case is missing": ("a = b", [["cases", "c", "claim", [[DONE]]]]),
    "a case is missing ": ("a = b", [["cases", "c", "claim", [None, None]], DONE]),
    "a coefficient is not whole": ("a <= b", [["compare", "c", [[0.5, "n"]]], DONE]),
    "a form is wrong": ("a <= b", [["compare", "c", [[1, "n", "n"]]], DONE]),
    "a form is wrong ": ("a <= b", [["compare", "c", "@unnamed"], DONE]),
    "a form is wrong  ": ("a <= b", [["compare", "c", [[1, None]]], DONE]),
    "may be out of range": ("not (x <= y)", [["at", "c", "claim", [2]], DONE]),
    "the number of indices": ("not (x <= y)", [["at", "c", "claim", [1, 1]], DONE]),
    "a name is not new": ("x <= y", [["name", "c", "claim", ["n"]], DONE]),
    "a name is not new ": ("A <= B", [["name", "c", "claim", ["@i", "@i"]], DONE]),
    "a name is not new  ": (
        "a <= b",
        [["eigenvector", "e", "A", "v"], ["eigenvector", "f", "B", "v"], DONE],
    ),
    "they may differ": ("x <= y", [NAMED, ["put", "@i", 1], DONE]),
    "cannot be put": ("x <= y", [NAMED, ["put", "@i", "@i"], DONE]),
    "cannot be put ": ("n - 2 >= 0", [["put", "n", 1], DONE]),
    "no such rule": ("a <= b", [["rule", "r", "eigenvector", ["A", "x"]], DONE]),
    "whole numbers may meet": ("x <= y", [NAMED, DONE]),
    "a weight may be negative": ("a < a", [["weights", [["claim", [-1]]]]]),
    "do not cancel": ("a <= b", [weights("claim")]),
    "do not cancel ": ("2^n <= one", [weights("claim")]),
    "no contradiction": ("a < a", [weights("claim")]),
    "no contradiction ": ("2 <= 1/2", [weights("claim")]),
    "no contradiction  ": ("a <= b", [["weights", [["claim", [0]]]]]),
    "no contradiction   ": ("a <= a", [["weights", [["claim", [[[1, "n"], [-1]]]]]]]),
    "has been proved": ("a <= b", [lemma("line 2"), DONE]),
    "an index that may be out of range": (
        "rho(A) <= a",
        [["define", "d", "rho(A)", [1, 2], []], DONE],
    ),
    "this atom": ("rho(A) <= a", [["define", "d", "rho(A)", [1, 1, 1], []], DONE]),
    "this atom ": ("tr(A) <= a", [["define", "d", "", [1, 1], [["A", 1]]], DONE]),
    "no definition": ("a <= b", [["define", "d", "a", [1, 1], []], DONE]),
    "an empty word": (
        "rho(A) <= a",
        [["define", "d", "", [1, 1], [["A", [[1, "n"], [-1]]]]], DONE],
    ),
    "may hold the zero": ("a <= b", [["eigenvector", "e", "diag(x)", "v"], DONE]),
    "this vector": ("a <= b", [["rule", "r", "radius_at_most", ["A", "zero x"]], DONE]),
    "the other side lacks": ("A B <= B A", [["rule", "r", "words", ["A B", "B A"]], DONE]),
    "not one expression": ("a <= b", [["rule", "r", "cycles", ["A; B"]], DONE]),
    "malformed": ("a <= b", [["rule", "r", "cycles", ["A", "B"]], DONE]),
}


@pytest.mark.parametrize("complaint", FORGED)
def test_a_forged_step_is_refused(complaint):
    claim, steps = FORGED[complaint]
    with pytest.raises(CertificateError, match=complaint.strip()):
        st.verify(certificate(f"{OPENING}claim {claim}", steps))


@pytest.mark.parametrize("least", [2, 0, True, 1.0, "1"])
def test_a_proof_starts_at_a_size_that_the_claim_has_or_below(least):
    source = f"{OPENING}claim n - 2 >= 0"
    with pytest.raises(CertificateError, match="a size is wrong"):
        st.verify(certificate(source, [DONE], **{"from": {"n": least}}))


def test_a_proof_for_nonzero_symbols_does_not_serve_for_zeros():
    honest = "size n = 1..; vector x : n; claim x^- x = one"
    forged = st.check(honest).certificate() | {"source": honest.replace(": n", ": n with zeros")}
    with pytest.raises(CertificateError, match="zeros in this claim"):
        st.verify(forged)


LEMMAS = {
    "a lemma assumes more": "scalar a, b; section one\nassume a <= b; claim it: a <= b\n"
    "section two\nclaim a <= b",
    "a lemma has other sizes": "section one\nsize n = 2..; claim it: n - 2 >= 0\n"
    "section two\nsize n = 1..; claim n - 2 >= 0",
    "a lemma has other sizes ": "section one\nsize n = 2; claim it: n - 2 >= 0\n"
    "section two\nsize n = 1..; claim n - 2 >= 0",
    "has been proved": "size n = 1..; claim it: n - 2 >= 0\nclaim n - 2 >= 0",
}


@pytest.mark.parametrize("complaint", LEMMAS)
def test_a_lemma_serves_only_where_it_was_proved(complaint):
    with pytest.raises(CertificateError, match=complaint.strip()):
        st.verify(certificate(LEMMAS[complaint], [lemma("it"), DONE]))


def test_a_lemma_about_another_symbol_of_the_same_name_says_nothing():
    source = (
        "size n = 1..; section one\nmatrix A : n x n reciprocal; claim it: A[1, 1] <= one\n"
        "section two\nmatrix A : n x n; claim A[1, 1] <= one"
    )
    with pytest.raises(CertificateError, match="do not cancel"):
        st.verify(certificate(source, [lemma("it"), weights("l", "claim")]))


def test_a_lemma_cannot_empty_the_assumptions_beyond_the_witness():
    before = "size n = 4; vector x : n; claim it: n - 4 >= 0 and x <= x\n"
    source = before + "assume n - 3 <= 0; claim x < x"
    point = {"from": {"n": 1}, "at": {"n": 1}, "witness": {"x_1": "1"}}
    with pytest.raises(CertificateError, match="has been proved"):
        st.verify(certificate(source, [lemma("it"), DONE], before, **point))
    with pytest.raises(InputError, match="contradict each other at n = 4"):
        st.check(source)


@pytest.mark.parametrize(
    ("point", "complaint"),
    [
        ({}, "the evidence must be"),
        ({"at": {"n": 1}, "witness": {"a": "1"}}, "do not hold at the witness"),
        ({"at": {"n": 0}, "witness": {"a": "1"}}, "runs from 1 up"),
    ],
)
def test_assumptions_need_a_witness(point, complaint):
    source = f"{OPENING}assume a < a; claim a < a"
    with pytest.raises(CertificateError, match=complaint):
        st.verify(certificate(source, [weights("assumption 1")], **point))


def test_an_eigenvector_cannot_be_chosen_after_its_entries_are_compared(monkeypatch):
    """A closed case leaves an atom in v behind. Its two cases then choose v as they need it."""

    def against(vector, small, large, hypothesis, entry):
        return [
            ["eigenvector", "e", f"{vector} ones(1, 2)", "v"],
            ["at", "f", "e.2", [small]],
            ["name", "g", "f", ["@k"]],
            ["at", "h", "e.1", [large, "@k"]],
            weights("g", "h", "c", hypothesis, entry),
        ]

    aside = [
        ["eigenvector", "e", "x ones(1, 2)", "v"],
        ["rule", "r", "cycles", ["(v[1] + v[2])^-1"]],
    ]
    cases = [against("x", 1, 2, "claim.1", "d.3"), against("y", 2, 1, "claim.2", "d.2")]
    steps = [
        ["compare", "p", -1],
        ["cases", "q", "p", [[*aside, DONE], None]],
        ["define", "d", "v[1] + v[2]", [1, 1], []],
        ["cases", "c", "d.1", cases],
    ]
    forged = certificate("vector x, y : 2; claim x[2] <= x[1] or y[1] <= y[2]", steps)
    with pytest.raises(CertificateError, match="a vector has not been named"):
        st.verify(forged)
    monkeypatch.setattr(branches, "parameters_in", lambda term: set())
    assert st.verify(forged), "nothing else is wrong with the forgery"


@pytest.mark.parametrize(
    "claim",
    [
        "x[1..n + 1][1] = x[1]",
        "entries(i = 0..n, x[i])[2..n + 1] = x",
        "(A / zero)^0 = I",
        "words(x[n + 1] A, 0, B, 1) = B",
        "all(i = 1..n, (x[i] <= a and i < n) implies x[i + 1] <= x[i + 1])",
        "(zero < a and n - 2 >= 0) implies x[2] <= x[2]",
        "all(i = 1..n, (zero <= x and i < n) implies x[i + 1] <= x[i + 1])",
    ],
)
def test_a_claim_that_has_no_meaning_at_some_size_is_not_proved(claim):
    with pytest.raises(InputError, match=r"lies outside|division by"):
        st.check(f"{OPENING}claim {claim}")


def test_a_trace_needs_the_entries_off_the_diagonal_too():
    with pytest.raises(InputError, match="lies outside a 2x1"):
        st.check(f"{OPENING}claim tr(entries(i = 1..n, j = 1..n, x[1 + i - j])) = x[1]")


def test_cases_may_not_be_nested_without_end():
    steps = [DONE]
    for _ in range(200):
        steps = [["compare", "c", 0], ["cases", "d", "c", [steps, [DONE]]]]
    with pytest.raises(LimitError, match="depth of nested cases"):
        st.verify(certificate(f"{OPENING}claim a <= b", steps))


NAMES = [f"@{k}" for k in range(12)]
COSTLY = [
    [
        *(["name", "c", "claim", [name]] for name in NAMES),
        ["weights", [["c", [[[1, name] for name in NAMES]] * 100]]],
    ],
    [["rule", "r", "cycles", ["(" * 12 + "A" + ")^8" * 12]], DONE],
    [["rule", "r", "cycles", [f"residual(A, {'f(' * 40}B{')' * 40})"]], DONE],
    [["rule", "r", "words", [f"{'f(' * 40}B{')' * 40}"] * 2], DONE],
]


@pytest.mark.parametrize("steps", COSTLY)
def test_a_costly_step_ends_with_the_time_budget(steps):
    forged = certificate(f"{OPENING}f(M) = M M; claim x <= y", steps)
    with pytest.raises(LimitError):
        st.verify(forged, timeout=0.1)


def _places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from _places(value)


def test_a_damaged_proof_of_a_false_claim_is_refused_with_a_message():
    true = "assume a <= b; claim rho(A B) <= rho(B A) and (Tr(A) <= one implies a A^2 <= b A^*)"
    honest = st.check(OPENING + true).certificate()
    (entry,) = honest["claims"]
    false = {"source": honest["source"].replace("A^2", "B^2")}
    entry["statement"] = entry["statement"].replace("A^2", "B^2")
    junk = [None, True, -1, 0, 2, 0.5, 10**50, "", "@", "n", "A", "claim", [], {}, [[]], [None]]
    chance = random.Random(0)
    for _ in range(100):
        damaged = copy.deepcopy(entry)
        places = list(_places(damaged))
        (holder, key), (other, its_key) = chance.choices(places, k=2)
        holder[key] = chance.choice([*junk, *[copy.deepcopy(other[its_key])] * 4])
        with pytest.raises((CertificateError, InputError, LimitError)):
            st.verify(honest | false | {"claims": [damaged]})


REPLACED = {
    "another value for this symbol": ("assume a <= b; claim it: a <= b", {"a": "2 b"}),
    "another value for this symbol ": (
        "matrix S : n x n symmetric; claim it: S <= S^T",
        {"S": "A"},
    ),
    "may hold the zero": ("claim it: zero < x", {"x": "zero x"}),
    "may hold the zero ": ("claim it: zero < a", {"a": "sum(k = 2..n, b)"}),
    "in this place": ("claim it: a b = b a", {"a": "A"}),
}


@pytest.mark.parametrize("complaint", REPLACED)
def test_a_lemma_takes_only_values_that_its_symbols_could_have(complaint):
    before, values = REPLACED[complaint]
    point = {"at": {"n": 1}, "witness": {"a": "1", "b": "1"}} if "assume" in before else {}
    source = f"{OPENING}{before}\nclaim b < a"
    with pytest.raises(CertificateError, match=complaint.strip()):
        st.verify(certificate(source, [lemma("it", **values), DONE], **point))


@pytest.mark.parametrize(
    ("claim", "witness"),
    [
        ("exists(z : n, A z <= z)", "zero x"),
        ("exists(z : n, A z <= z)", "A^* x"),
        ("exists(t, t <= a and t <= zero)", "sum(k = 2..1, a) one"),
        ("exists(t, t = 2 t)", "inf one"),
        ("minimum(t : 1, t, a < t) = a", "a"),
        ("minimum(t : 1, t, a <= t) = 2 a", "2 a"),
        ("not exists(t, t <= a)", "2 a"),
        ("exists(t, t <= a) implies b <= a", "b"),
        ("all(i = 1..n, exists(t, t = x[i] and t = x[1]))", "x[1]"),
    ],
)
def test_no_witness_leads_to_a_proof_of_a_false_claim(claim, witness):
    """The honest search is given the forged witness, and must find no steps."""
    (goal,) = goals(read_program(f"{OPENING}claim {claim}"))
    steps = None
    with suppress(LimitError):  # The witness is refused, or the search gives up.
        root = branches.Branch(goal, {"n": 1}, read_term, {}, [witness])
        steps = plans.find_proof(root, {}, BRIEF)
    assert steps is None
