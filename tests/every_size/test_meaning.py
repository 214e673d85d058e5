"""What the kernel says for every size is true at n = 1 to 4, by the kernel for fixed sizes."""

import random
import re
from collections import Counter
from contextlib import suppress

import pytest
from models import Model, depth, number

from benchmarks.every_size_claims import declarations, sample
from benchmarks.random_every_size import instances, random_point
from symtrop.kernel import points
from symtrop.kernel.general import matrices, rules
from symtrop.kernel.general.branches import Branch
from symtrop.kernel.general.formulas import Atom
from symtrop.kernel.general.translation import Translator
from symtrop.provers.confirming import read_term
from symtrop.readers.trop import read_program
from symtrop.terms.field import NAMES
from symtrop.terms.goals import goals
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.symbolic import Beyond, extent
from symtrop.terms.term import Shape, Term, free_indices

TERMS = """
2 a + 1/2 + one + zero | A + a I | U + L | D S R | (A + B) x / (a + b) | x y^- x | P^T u
(a + b)^(1/n) | (a + b)^(1 - n) | a^((n + 1)/(2 n) - 1/n) | A^0 + A^2 | A^9 | A^(n - 1) | (a I)^-2
(a A + B / b)^n | (A + a A)^n | words(A, 2, B, 1) | words(a A, n - 1, B^T, 1) | words(A, 0, I, 0)
U^- | (A x)^- | (I + A)^- | (U x)^- | A[n, 1] + x^T[n] | tr(A B) + tr(I) | Tr(A) | rho(A B) | rho(a)
sum(k = 2..n, x[k]^(1/(k - 1))) | sum(k = 1..n - 1, A^k) | sum(k = 1..n, (x[k] + a)^-1)
max(A, B) min(A, B) | min(i = 1..n, A[:, i]) + max(i = 1..n, a^i x)
sum(i = 1..n, min(j = 1..i, x[j]) max(j = i..n, y[j]))
(I + A)^n | (A + I + B)^(n - 1) | (x^- y)^n
residual(A, B) | residual(U, x) | residual(P, u) | A^* | (A + B)^+ | a^* + a^+ | ones(n, 2)
diag(x) + diag(y^T) | hadamard(A, I + U) | entries(i = 0..n - 1, j = 1..n, A[j, n - i])
A[:, n] + A[1, :]^T | [x; y][2..n + 1] | [A, x; zero, a] | [I, P; P^T, zero]
"""
STATEMENTS = """
x <= y | x < y | x = y | x != y | x >= y > d | U < A | zero < U | zero >= sum(k = 2..n, x[k])
not a^* <= b | a <= b and a^* = b^* | a <= b or A^+ <= B | a <= b implies A^* <= B
a <= one implies a^* <= b^* implies b < a | x <= y iff a < b iff a^+ < b | (a^* b)^* <= b
sum(k = 2..n, a^*) <= b | all(i = 2..n, x[i] <= a and b^* <= y[i]) | any(i = 2..n, x[i] < a^*)
all(i = 1..n, i < n implies x[i] <= x[i + 1]) | any(i = 1..n, j = 1..n, i != j and x[i] = x[j])
a^* = b iff a < b | all(i = 1..n, i = 1 or i >= 3) | any(i = 1..n, i > 2 and i <= 3)
"""
RULES = """
radius_at_most: A, x | A + U, B x | a, b | x y^-, A^* ones(n)
radius_at_least: A, x | R, x + y | P^T P, x
cycles: A | a A + B | a + b | a I
traces: A | A / rho(A) | a
closure: A | A / rho(A) | S | a
powers: A | a A + B | a
induction_left: A, y, x, one | A, I, B, a | A, A^*, A^*, one | A, B, B, C | A, x, x, x^- A x
induction_right: A, y^T, x^T, one | A, zero, B, a | A, P, P, one | A, B, B, C | A, I, I, A
induction_left: a, x^T, y^T, A | a + b, a, b, b
words: A^* A, A^+ | (A + B)^*, (A^* B)^* A^* | x (y^- x)^*, x (y^- x)^* + y | I + A^2, (A^*)^*
words: A (B A)^*, (A B)^* A | (x y^-)^2, (x y^-)^* | I, a^* | (a I)^2, (a I)^* | U U, U^2
"""


def listed(text):
    return [item for line in text.strip().splitlines() for item in line.split(" | ")]


def branch_for(text, semifield):
    """A branch in whose claim the terms of ``text`` stand, so that a point has their symbols."""
    source = f"semifield {semifield}\n{declarations(text)}\nclaim "
    names = sorted(set(re.findall(r"\b[ABCULDSRPxydbu]\b", text)))
    goal = goals(read_program(source + " and ".join(f"{x} = {x}" for x in ["a", *names])))[0]
    return Branch(goal, goal.open_sizes, read_term, {})


def models(branch, seed):
    chance = random.Random(seed)
    for instance in instances(branch.goal):
        yield Model(branch.translator.terms, instance, random_point(instance, chance))


def definitions(translator, atom, rows, columns):
    """``atom`` under no facts but its range, and then with facts that bound its other variables."""
    place = (*matrices.within("@i", 1, rows), *matrices.within("@j", 1, columns))
    for guards in (place, (*place, *matrices.within("@k", 1, "n"))):
        with suppress(Beyond):
            yield guards, translator.definition(atom, translator.facts.union(guards))
            return


def atoms_of(translator):
    for head, term in list(translator.terms.items()):
        further = ("@k",) * len(free_indices(term))
        rows, columns = (extent(x, {}) for x in term.known_shape[1:])
        yield Atom(head, ("@i", "@j", *further)), rows, columns


@pytest.mark.parametrize("text", listed(TERMS))
def test_each_entry_and_each_definition(text):
    for name in NAMES:
        branch = branch_for(text, name)
        translator, term = branch.translator, branch.term(text, {})
        matrix = translator.matrix(term, {})
        i, j, indices, guards = matrix.any_entry()
        family = matrix.entry(i, j, translator.facts.union(guards))
        defined = [x for atom in atoms_of(translator) for x in definitions(translator, *atom)]
        for model in models(branch, text + name):
            grid, sizes = model.grid(term), model.goal.sizes
            found = {
                (number(i, at), number(j, at)): model.total(family, at)
                for at in model.choices(indices, guards, sizes)
            }
            rows = enumerate(grid, start=1)
            assert found == {(r, c): x for r, row in rows for c, x in enumerate(row, start=1)}
            for known, formula in defined:
                names = ("@i", "@j", "@k")[: len(known) // 2]
                assert all(model.holds(formula, at) for at in model.choices(names, known, sizes))


def test_the_terms_hold_every_operator():
    met = {"negative", "infinity", "parameter"}  # These have tests of their own.
    for text in listed(TERMS):
        met |= {x.operator for x in branch_for(text, "max-plus").term(text, {}).subterms()}
    assert {name[4:] for name in dir(Translator) if name.startswith("_of_")} <= met


@pytest.mark.parametrize(("name", "zero"), [("max-plus", "-inf"), ("min-plus", "inf")])
def test_minus_signs_and_infinity(name, zero):
    branch = branch_for("a b", name)
    term = branch.term(f"(-a) (-2) + ({zero}) b + -b^2", {})
    family = branch.translator.matrix(term, {}).entry(1, 1, branch.numbers)
    for model in models(branch, name):
        assert [[model.total(family, model.goal.sizes)]] == model.grid(term)


@pytest.mark.parametrize("counts", [{"A": "@k"}, {"A": "n", "B": 1}, {"A": 2, "B": "@k"}])
def test_the_recurrence_of_words(counts, semifield):
    branch = branch_for("A B", semifield)
    branch.translator.matrix(branch.term("(A + B)^n", {}), {}).entry(1, 1, branch.numbers)
    atom = Atom("", ("@i", "@j"), tuple(counts.items()))
    ((known, formula),) = definitions(branch.translator, atom, "n", "n")
    for model in models(branch, str(counts)):
        choices = model.choices(("@i", "@j", "@k")[: len(known) // 2], known, model.goal.sizes)
        assert all(model.holds(formula, at) for at in choices)


def rule_instances():
    lines = (line.split(": ") for line in RULES.strip().splitlines())
    return [(rule, arguments) for rule, line in lines for arguments in line.split(" | ")]


@pytest.mark.parametrize(("rule", "arguments"), rule_instances())
def test_each_rule(rule, arguments):
    for name in NAMES:
        branch = branch_for(arguments, name)
        branch.take("rule", ["new", rule, arguments.split(", ")])
        for model in models(branch, arguments + name):
            assert model.holds(branch.facts["new"], model.goal.sizes)


def test_every_rule_has_instances():
    assert {rule for rule, _ in rule_instances()} == set(rules.NAMES)


@pytest.mark.parametrize("text", ["A", "A B + U", "R", "a + b"])
def test_some_regular_vector_meets_the_rule_for_eigenvectors(text, semifield):
    branch = branch_for(text, semifield)
    branch.take("eigenvector", ["new", text, "v"])
    assert isinstance(branch.vectors["v"], Shape)
    for model in models(branch, text):
        columns = model.algebra.eigenvectors(model.grid(branch.term(text, {})))
        model.vectors["v"] = [row[:1] for row in columns]
        assert model.holds(branch.facts["new"], model.goal.sizes)


def outcome(model, statement: Term):
    logic = Interpreter(model.algebra, model.goal.sizes).statement(statement)
    if points.unmet_need(logic, model.algebra):
        return "starless"
    return "true" if points.is_true(logic) else "false"


def checked_outcomes(goal, seed):
    """Each outcome implies its formula. Where no star may lack, the other formula is false."""
    branch = Branch(goal, goal.open_sizes, read_term, {})
    formulas = branch.outcomes(goal.claim)._asdict()
    if max(map(depth, formulas.values())) > 4:
        return
    for model in models(branch, seed):
        found, sizes = outcome(model, goal.claim), model.goal.sizes
        assert model.holds(formulas[found], sizes), goal.text
        if not model.holds(formulas["starless"], sizes):
            other = "false" if found == "true" else "true"
            assert not model.holds(formulas[other], sizes), goal.text
        yield found


def test_the_outcomes_of_each_relation_and_connective(semifield):
    seen = Counter()
    for text in listed(STATEMENTS):
        source = f"semifield {semifield}\n{declarations(text)}\nclaim {text}"
        seen.update(checked_outcomes(goals(read_program(source))[0], source))
    assert min(seen[found] for found in ("true", "false", "starless")) >= 5


def test_the_outcomes_of_random_claims():
    seen = Counter()
    for seed in range(60):
        _, (*_, goal) = sample(seed)
        if not goal.has_unknowns and not goal.with_zeros:
            with suppress(Beyond):
                seen.update(checked_outcomes(goal, seed))
    assert min(seen["true"], seen["false"]) >= 30
