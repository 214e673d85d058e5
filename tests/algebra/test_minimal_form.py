"""Minimal forms and comparisons against z3, which is given the logarithms of the terms."""

import random
from fractions import Fraction

import pytest
import z3

import symtrop as st
from symtrop.exact import monomial, polynomial
from symtrop.exact.constant import sign_of_product
from symtrop.exact.polynomial import Bound
from symtrop.solvers import envelope

NAMES = "abcde"


def random_term(rng, field, names, spread=2):
    """A term whose coefficient is a power of one base, and its logarithm to that base."""
    exponents = {x: Fraction(rng.randint(-spread, spread), rng.choice([1, 1, 2])) for x in names}
    level = Fraction(rng.randint(-2, 2), rng.choice([1, 1, 3]))
    log = z3.Sum([z3.RealVal(level), *(z3.RealVal(e) * z3.Real(x) for x, e in exponents.items())])
    return (monomial.from_exponents(exponents), field.step() ** level), log


def satisfiable(*facts):
    solver = z3.Solver()
    solver.add(*facts)
    return solver.check() == z3.sat


@pytest.mark.parametrize("count", [6, 20, 90])
@pytest.mark.parametrize("seed", range(3))
def test_exactly_the_terms_that_win_somewhere_stay(semifield, seed, count):
    rng = random.Random(f"{seed} {count}")
    names = NAMES[: rng.randint(1, 3) + (count > 60)]
    logs = dict(random_term(rng, semifield, names) for _ in range(count))
    terms = polynomial.collect(logs)
    bound, limit = random_term(rng, semifield, names)
    has_bound = seed > 0 and bound[0] != monomial.ONE
    region = st.Assumptions.of_bounds([Bound(bound)] * has_bound)
    facts = [limit <= 0] * has_bound
    expected = {
        term
        for term in terms.items()
        if satisfiable(*facts, *(logs[term] > logs[t] for t in terms.items() if t != term))
    }
    assert set(region.minimal(terms).items()) == expected


@pytest.mark.parametrize("seed", range(40))
def test_a_system_has_a_point_or_a_contradiction(semifield, seed):
    rng = random.Random(seed)
    drawn = [random_term(rng, semifield, NAMES[:3], 1) for _ in range(rng.randint(2, 8))]
    bounds = [Bound(term, rng.random() < 0.4) for term, _ in drawn]
    facts = [log < 0 if b.strict else log <= 0 for b, (_, log) in zip(bounds, drawn, strict=True)]
    weights, point = envelope.contradiction(bounds), envelope.find_point(bounds, semifield)
    assert (weights is None) == (point is not None) == satisfiable(*facts)
    if weights is not None:
        key = monomial.ONE
        for j, weight in weights.items():
            key = monomial.multiply(key, monomial.power(bounds[j].term[0], weight))
        sign = sign_of_product((bounds[j].term[1], weight) for j, weight in weights.items())
        assert key == monomial.ONE
        assert sign > 0 or (sign == 0 and any(bounds[j].strict for j in weights))


def test_a_wrong_proposal_changes_nothing(monkeypatch):
    from symtrop.solvers.highs import Proposal, Proposer

    rng = random.Random(1)
    terms = polynomial.collect(
        random_term(rng, st.Semifield.MAX_TIMES, "abc")[0] for _ in range(90)
    )
    right = st.Assumptions().minimal(terms)

    def mislead(self, target, closed):
        return Proposal(rng.sample(range(70), 5), [rng.randint(-9, 9) << 64 for _ in target])

    monkeypatch.setattr(Proposer, "propose", mislead)
    assert st.Assumptions().minimal(terms) == right


def test_a_tie_is_dropped_and_a_near_tie_is_kept():
    x, y = st.symbols("x y")
    assert (x**2 + y**2 + x * y).term_count == 2
    assert (x**2 + y**2 + "1.000000000000000000000000000001" * x * y).term_count == 3


def test_equations_among_the_assumptions_keep_the_shorter_term():
    a, b, c = st.symbols("a b c")
    same = st.Assumptions.of_inequality((a * b).num, c.num, False)
    same &= st.Assumptions.of_inequality(c.num, (a * b).num, False)
    assert str((a * b + c).simplify(same)) == "c"
