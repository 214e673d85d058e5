"""A certificate verifies as it is, and in no altered form."""

import copy
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symtrop import InputError, LimitError, SymtropError
from symtrop.api.checking import check, verify
from symtrop.errors import CertificateError
from symtrop.provers import certificate as certificates

STORED = Path(__file__).parent / "data" / "format_1.json"
ORIGINAL = json.loads(STORED.read_text())
SMALL = check(
    """matrix A : 2 x 2; vector x : 2; scalar a, b; assume a < 2 b
    claim A x = a x implies rho(A) < 2 b
    claim a/(a + b) <= one iff (a b)^(1/2) <= a + b""".replace("\n    ", "\n")
).certificate()


def places(data, path=()):
    """The path to everything inside JSON data."""
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield (*path, key)
            yield from places(data[key], (*path, key))


def altered(data, path, change):
    """A copy of ``data``, after ``change(holder, key)`` at ``path``."""
    holder = data = copy.deepcopy(data)
    for key in path[:-1]:
        holder = holder[key]
    change(holder, path[-1])
    return data


def with_proof(text, proof):
    """A certificate that offers ``proof`` for the one claim of ``text``."""
    data = check(text).certificate()
    entry = data["claims"][0]
    entry.pop("counterexample", None)
    entry.update(verdict="proved", proof=proof)
    return data


def test_a_stored_certificate_still_verifies():
    report = verify(STORED)
    assert [result.verdict for result in report.claims] == (["proved"] * 6 + ["refuted"]) * 2
    assert "A x <= h iff x <= (h^- A)^-" in report.to_text()
    assert "a < 2 b" in report.to_text()


def test_the_order_of_keys_does_not_matter():
    assert verify(json.loads(json.dumps(SMALL, sort_keys=True)))


@pytest.mark.parametrize("change", [lambda w: w + 1, lambda w: -w, lambda w: 0, float, str])
def test_every_altered_weight_is_rejected(change):
    paths = [path for path in places(SMALL) if path[-3:-2] == ("weights",)]
    assert len(paths) > 10
    for path in paths:
        with pytest.raises(CertificateError):
            verify(altered(SMALL, path, lambda at, key: at.update({key: change(at[key])})))


def test_every_omission_is_rejected():
    for path in places(SMALL):
        with pytest.raises(InputError if path == ("format",) else CertificateError):
            verify(altered(SMALL, path, lambda at, key: at.pop(key)))


@pytest.mark.parametrize(
    ("old", "new"),
    [("rho(A) < 2 b", "rho(A) < b"), ("a < 2 b", "a <= 2 b"), ("2 x 2", "3 x 3"), ("a x", "b x")],
)
def test_another_statement_is_rejected(old, new):
    for text in (json.dumps(SMALL).replace(old, new, 1), json.dumps(SMALL).replace(old, new)):
        with pytest.raises(CertificateError):
            verify(json.loads(text))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data["claims"].reverse(),
        lambda data: data["claims"].append(data["claims"][0]),
        lambda data: data.update(source=data["source"] + "\nclaim a < a"),
        lambda data: data.update(source=data["source"] + "\nclaim ("),
        lambda data: data.update(source="semifield min-plus;" + data["source"]),
        lambda data: data["claims"][0].update(verdict="refuted"),
        lambda data: data["claims"][0]["witness"].update(a="5"),
        lambda data: data["claims"][0]["witness"].update(a="0"),
    ],
)
def test_other_alterations_are_rejected(change):
    change(data := copy.deepcopy(SMALL))
    with pytest.raises(CertificateError):
        verify(data)


def test_a_point_that_refutes_nothing_is_rejected():
    data = check("scalar a, b; claim a <= b").certificate()
    data["claims"][0]["counterexample"] = {"a": "1", "b": "1"}
    with pytest.raises(CertificateError, match="not a counterexample"):
        verify(data)


@pytest.mark.parametrize(
    ("claim", "proof", "cause"),
    [
        ("a <= b", {"weights": {}}, "missing"),
        ("a <= b", {"split": "false", "cases": {}}, "not known"),
        ("a <= b", {"weights": {"claim >": {"b": 1}}}, "do not cancel"),
        ("a < a", {"weights": {"claim >=": {"a": 1}}}, "not known"),
        ("a < b or b < a", {"weights": {"claim.1 >=": {"b": 1}, "claim.2 >=": {"a": 1}}}, "no con"),
        ("a = b", {"weights": {"claim >": {"b": 1}, "claim <": {"a": 1}}}, "not known"),
        ("a <= b", {"weights": {"claim >": {"b b": 1}}}, "not a term"),
    ],
)
def test_forged_proofs_of_false_claims_are_rejected(claim, proof, cause):
    with pytest.raises(CertificateError, match=cause):
        verify(with_proof(f"scalar a, b; claim {claim}", proof))


def test_endless_splitting_meets_a_limit():
    proof = {}
    for _ in range(200):
        proof = {"split": "claim >", "cases": {"a": proof}}
    with pytest.raises(LimitError, match="depth"):
        verify(with_proof("scalar a, b; claim a <= b", proof))


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_verify_needs_no_solver():
    done = python(f"""
import sys
sys.modules.update(dict.fromkeys(["highspy", "numpy", "z3", "sympy", "symtrop.provers.search"]))
from symtrop.solvers import envelope
from symtrop.solvers import simplex
simplex.Simplex.__init__ = envelope.Envelope.__init__ = None
from symtrop.cli import main
main(["verify", {str(STORED)!r}])
""")
    assert "The certificate is valid" in done.stdout, done.stderr


def test_a_certificate_does_not_depend_on_the_hash_seed():
    code = (
        "from symtrop.api.checking import check\n"
        f"print(check({ORIGINAL['source']!r}).certificate())"
    )
    first, second = (python(code, PYTHONHASHSEED=seed).stdout for seed in "12")
    assert "weights" in first
    assert first == second


WORDS = st.sampled_from(["split", "cases", "weights", "claim >", "proved", "a", "1", "(2)^(1/3)"])
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8) | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=6,
)


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(list(places(SMALL))), JSON)
def test_any_value_anywhere_gives_a_result_or_our_error(path, value):
    data = altered(SMALL, path, lambda at, key: at.__setitem__(key, value))
    try:
        report = verify(data)
    except SymtropError:
        assert json.dumps(data) != json.dumps(SMALL)
    else:
        assert data == SMALL or "witness" in path
        assert report


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.data())
def test_damaged_bytes_give_a_result_or_our_error(data):
    text = certificates.dumps(SMALL)
    at = data.draw(st.integers(0, len(text)))
    damaged = (
        text[:at] + data.draw(st.binary(max_size=3)) + text[at + data.draw(st.integers(0, 3)) :]
    )
    try:
        report = verify(certificates.loads(damaged))
    except SymtropError:
        assert damaged != text
    else:
        assert check(report.source)
