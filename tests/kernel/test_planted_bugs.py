"""A bug in the fast algebra makes the search prove a false claim. The kernel must stop it."""

import pytest
import z3

import symtrop as st
from benchmarks.judge import ask
from symtrop.exact import polynomial
from symtrop.kernel.obligations import violation
from symtrop.provers import prover, search
from symtrop.provers.expansion import FastExpansion
from symtrop.readers.trop import read_program
from symtrop.solvers import walks
from symtrop.terms.goals import goals


def collect_keeps_the_first_coefficient(monkeypatch):
    def collect(terms, into=None):
        total = {} if into is None else into
        for key, coefficient in terms:
            total.setdefault(key, coefficient)
        return total

    monkeypatch.setattr(polynomial, "collect", collect)


def powers_stop_one_short(monkeypatch):
    powers = st.Matrix.powers
    monkeypatch.setattr(st.Matrix, "powers", lambda self, count: powers(self, count - 1))


def walks_miss_the_longest_cycles(monkeypatch):
    cycle_sums = walks.cycle_sums
    monkeypatch.setattr(walks, "cycle_sums", lambda edges, unit: cycle_sums(edges, unit)[:-1])


BUGS = {
    collect_keeps_the_first_coefficient: "scalar a; claim a + 2 a <= a",
    powers_stop_one_short: "matrix A : 3 x 3; claim Tr(A) = tr(A) + tr(A^2)",
    walks_miss_the_longest_cycles: "matrix A : 3 x 3; claim rho(A) = tr(A) + tr(A^2)^(1/2)",
}


@pytest.fixture(params=BUGS, ids=lambda plant: plant.__name__)
def false_claim(request, monkeypatch):
    request.param(monkeypatch)
    return BUGS[request.param]


def false_proof(text):
    (goal,) = goals(read_program(text))
    field = st.Semifield.MAX_TIMES
    proof = search.solve(violation(goal, FastExpansion(field)), field, "planted").proof
    assert proof is not None, "the bug must mislead the search, or the test shows nothing"
    return proof


def test_check_does_not_report_the_false_proof(false_claim, monkeypatch):
    assert false_proof(false_claim)
    monkeypatch.setattr(prover, "_FIRST_SAMPLES", 0)
    assert st.check(false_claim).verdict == "refuted"
    monkeypatch.setattr(prover, "_LATER_SAMPLES", 0)
    (result,) = st.check(false_claim).claims
    assert result.verdict == "undecided"
    assert "the kernel rejected" in result.reason


def test_verify_rejects_the_false_proof(false_claim):
    certificate = st.check(false_claim).certificate()
    (entry,) = certificate["claims"]
    del entry["counterexample"]
    entry.update(verdict="proved", proof=false_proof(false_claim))
    with pytest.raises(st.CertificateError):
        st.verify(certificate)


def test_the_script_does_not_share_the_bug(false_claim):
    (script,) = st.check(false_claim).to_smt2().files.values()
    assert ask(*z3.parse_smt2_string(script)) == "sat"
