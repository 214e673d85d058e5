"""Random claims, with z3 as the judge of the original expressions."""

from collections import Counter

import pytest
import z3

from benchmarks.judge import ask
from benchmarks.random_claims import decided, sample
from symtrop.api.checking import check
from symtrop.provers import prover


def answer(script):
    return ask(*z3.parse_smt2_string(script))


@pytest.mark.parametrize("first", [0, 100, 200])
def test_verdicts_agree(first, monkeypatch):
    if first:  # The search must find the counterexamples with no help from sampling.
        monkeypatch.setattr(prover, "_FIRST_SAMPLES", 0)
        monkeypatch.setattr(prover, "_LATER_SAMPLES", 0)
    tally = Counter()
    for item in map(sample, range(first, first + 100)):
        tally[verdict := decided(item.text)] += 1
        assert verdict == item.expected(), item.text
    assert min(tally["proved"], tally["refuted"]) > 25


def test_exported_scripts_agree():
    for item in map(sample, range(300, 340)):
        if (expected := item.expected()) != "contradictory":
            (script,) = check(item.text).to_smt2().files.values()
            assert "QF_LRA" in script
            assert answer(script) == {"proved": "unsat", "refuted": "sat"}[expected], item.text


@pytest.mark.parametrize("semifield", ["max-times", "min-times"])
@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("6^(1/2) (a b)^(1/2) <= 2 a + 3 b", "unsat"),
        ("6^(1/2) (a b)^(1/2) < 2 a + 3 b", "sat"),
        ("5/(2 a + 3 b) <= 2.5/a", "unsat"),
    ],
)
def test_unrelated_constants_give_a_nonlinear_script_and_a_note(claim, expected, semifield):
    files, notes = check(f"scalar a, b; claim {claim}", semifield=semifield).to_smt2()
    (script,) = files.values()
    assert "QF_NRA" in script
    assert "cannot be expressed in linear arithmetic" in notes[0]
    assert answer(script) == expected


def test_a_claim_with_no_script_gets_a_note():
    files, notes = check("scalar a; claim high: 2 a^1000 <= 3 a; claim a <= a").to_smt2()
    assert len(files) == 1
    assert notes[0].startswith("high cannot be expressed")


def test_a_script_leaves_the_work_to_the_solver():
    (script,) = check("matrix A, B : 2 x 2; claim tr(A B A) = tr(B A A)").to_smt2().files.values()
    assert "Bool false" not in script
    assert answer(script) == "unsat"
