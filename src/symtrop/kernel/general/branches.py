"""Check a proof that a formula cannot hold: a list of steps, of which the last ends it.

``docs/every_n.md`` lists the steps. Most give a new fact a name, and the parts of a conjunction
called ``NAME`` are ``NAME.1``, ``NAME.2`` and so on.
"""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

from symtrop import limits, work
from symtrop.errors import CertificateError
from symtrop.kernel import constants
from symtrop.kernel.general import formulas, rules, statements
from symtrop.kernel.general.formulas import Atom, Below, Formula, Junction, Natural, Quantified
from symtrop.kernel.general.translation import Translator
from symtrop.kernel.spelling import quoted
from symtrop.terms import whole
from symtrop.terms.checker import Checker
from symtrop.terms.continuity import continuity_serves
from symtrop.terms.goals import Goal
from symtrop.terms.instances import Strengthening, lemma_instance
from symtrop.terms.symbolic import require
from symtrop.terms.term import Shape, Term, parameters_in
from symtrop.terms.whole import Facts, Form, minus


def _expect(condition: object, complaint: str) -> None:
    if not condition:
        raise CertificateError(complaint)


class Branch:
    """What is known in one case of a proof of ``goal``. At first: that it has a counterexample.

    Of each size it knows only that it is at least ``least``. ``read`` turns text into an untyped
    term, and need not be trusted, since any term will do. ``lemmas`` are goals that are proved, and
    ``witnesses`` a term for each unknown that is claimed to exist.
    """

    def __init__(
        self,
        goal: Goal,
        least: Mapping[str, int],
        read: Callable[[str], Term],
        lemmas: Mapping[str, Goal],
        witnesses: Sequence[str] = (),
    ) -> None:
        assert goal.claim is not None and goal.scope is not None
        sizes = goal.sizes | goal.open_sizes
        for name, size in least.items():
            _expect(type(size) is int and 1 <= size <= sizes[name], "a size is wrong")
        require(not goal.with_zeros or continuity_serves(goal), "zeros in this claim")
        self.goal, self._read, self._lemmas = goal, read, lemmas
        self._checker = Checker(goal.scope)
        self.numbers: Facts = frozenset(minus(name, least[name]) for name in sizes)
        self.translator = Translator(goal.field, self.numbers)
        self.rules = rules.Rules(self.translator)
        self.variables = frozenset(sizes)
        self.values: dict[str, Form] = {}
        texts = list(witnesses)
        stronger = Strengthening(goal, lambda _, __, known: self.term(texts.pop(0), known))
        self.claim, self.vectors = stronger.claim, stronger.parameters
        self.facts: dict[str, Formula] = {}
        for number, assumption in enumerate(goal.assumptions, start=1):
            self.add(f"assumption {number}", self.outcomes(assumption).true)
        claim = self.outcomes(self.claim)
        self.add("claim", formulas.any_of(claim.starless, claim.false))

    def outcomes(self, statement: Term) -> statements.Outcomes:
        return statements.outcomes(statement, self.translator, {}, self.translator.facts)

    def term(self, text: str, vectors: Mapping[str, Shape]) -> Term:
        return self._checker.value(self._read(text), vectors)

    def add(self, name: str, formula: Formula) -> None:
        _expect(isinstance(name, str), "the name of a fact is not text")
        self.facts[name] = formula
        if isinstance(formula, Natural):
            self.numbers |= {whole.substituted(formula.form, self.values)}
        elif isinstance(formula, Junction) and formula.is_all:
            for number, part in enumerate(formula.parts, start=1):
                self.add(f"{name}.{number}", part)

    def fact(self, name: str, kind: type, is_all: bool | None = None) -> Any:
        found = self.facts.get(name)
        fits = isinstance(found, kind) and getattr(found, "is_all", None) == is_all
        if found is None or not fits:
            raise CertificateError(f"the proof uses {quoted(name)}, which is no such fact")
        return formulas.substituted(found, self.values)

    def form(self, data: Any) -> Form:
        if not isinstance(data, list):
            data = [[1, data]] if isinstance(data, str) else [[data]]
        for coefficient, *names in data:
            _expect(type(coefficient) is int, "a coefficient is not whole")
            _expect(len(names) < 2 and self.variables.issuperset(names), "a form is wrong")
        form = whole.form_of((tuple(names), coefficient) for coefficient, *names in data)
        return whole.substituted(form, self.values)

    def _are_natural(self, forms: list[Form]) -> bool:
        return all(whole.follows(self.numbers, form) for form in forms)

    def fork(self) -> Branch:
        other = copy.copy(self)
        other.facts = dict(self.facts)
        return other

    def check(self, proof: Any, depth: int = 0) -> None:
        """Raise ``CertificateError`` unless ``proof`` leads from these facts to a contradiction."""
        limits.require(depth, limits.PROOF_DEPTH, "the depth of nested cases")
        _expect(isinstance(proof, list) and proof, "a proof is not a list of steps")
        for number, (kind, *arguments) in enumerate(proof, start=1):
            work.checkpoint()
            if kind == "cases":
                is_end = self.cases(lambda case, rest: case.check(rest, depth + 1), *arguments)
            else:
                is_end = kind in ("weights", "impossible")
                self.take(kind, arguments)
            _expect(is_end == (number == len(proof)), "a proof must end with its contradiction")

    def take(self, kind: str, arguments: list[Any]) -> None:
        _expect(hasattr(self, f"_step_{kind}"), f"there is no step {quoted(kind)}")
        getattr(self, f"_step_{kind}")(*arguments)

    def cases(self, check: Callable[..., None], name: str, fact: str, proofs: Any) -> bool:
        """Is every case closed? If not, the one that is left is now known."""
        parts = self.fact(fact, Junction, is_all=False).parts
        _expect(len(parts) == len(proofs) and proofs.count(None) < 2, "a case is missing")
        for part, proof in zip(parts, proofs, strict=True):
            if proof is not None:
                case = self.fork()
                case.add(name, part)
                check(case, proof)
        if None in proofs:
            self.add(name, parts[proofs.index(None)])
        return None not in proofs

    def _step_at(self, name: str, fact: str, forms: list[Any]) -> None:
        found = self.fact(fact, Quantified, is_all=True)
        guards, body = instance(found, list(map(self.form, forms)))
        _expect(self._are_natural(guards), "an index may be out of range")
        self.add(name, body)

    def _step_name(self, name: str, fact: str, variables: list[str]) -> None:
        found = self.fact(fact, Quantified, is_all=False)
        for variable in variables:
            _expect(variable[0] == "@" and variable not in self.variables, "a name is not new")
            self.variables |= {variable}
        guards, body = instance(found, list(variables))
        self.numbers = self.numbers.union(guards)
        self.add(name, body)

    def _step_compare(self, name: str, data: Any) -> None:
        form = self.form(data)
        self.add(name, Junction(False, (Natural(form), Natural(whole.opposite(form)))))

    def _step_put(self, variable: str, data: Any) -> None:
        gap = minus(self.form(variable), form := self.form(data))
        _expect(self._are_natural([gap, minus(0, gap)]), "they may differ")
        _expect(variable[0] == "@" and variable not in whole.variables(form), "this cannot be put")
        value = {variable: form}
        self.values = value | {x: whole.substituted(old, value) for x, old in self.values.items()}
        self.numbers = frozenset(whole.substituted(fact, value) for fact in self.numbers)

    def _step_define(self, name: str, head: str, forms: list[Any], counts: list[Any]) -> None:
        """A vector that another case has named is not spoken of, since it is yet to be chosen."""
        for name_of_term in filter(None, (head, *dict(counts))):
            named = parameters_in(self.translator.terms[name_of_term])
            _expect(named <= set(self.vectors.items()), "a vector has not been named")
        listed = tuple(sorted((letter, self.form(count)) for letter, count in dict(counts).items()))
        atom = Atom(head, tuple(map(self.form, forms)), listed).substituted({})
        self.add(name, self.translator.definition(atom, self.numbers))

    def _step_rule(self, name: str, rule: str, texts: list[str]) -> None:
        _expect(rule in rules.NAMES, f"there is no such rule {quoted(rule)}")
        self.add(name, getattr(self.rules, rule)(*(self.term(x, self.vectors) for x in texts)))

    def _step_eigenvector(self, name: str, text: str, vector: str) -> None:
        _expect(vector.isidentifier() and vector not in self.vectors, "a name is not new")
        matrix = self.term(text, self.vectors)
        shape = Shape(matrix.known_shape.kind, matrix.known_shape.rows)
        self.vectors = self.vectors | {vector: shape}
        self.add(name, self.rules.eigenvector(matrix, Term("parameter", (), vector, shape)))

    def _step_lemma(self, name: str, title: str, texts: dict[str, str] | None = None) -> None:
        values = {symbol: self.term(text, self.vectors) for symbol, text in (texts or {}).items()}
        self.add(name, self.lemma(title, values))

    def lemma(self, title: str, values: Mapping[str, Term]) -> Formula:
        """A claim that has been proved, at these sizes and under no other assumptions."""
        proved = self._lemmas.get(title)
        if proved is None or proved.claim is None:
            raise CertificateError(f"no claim {quoted(title)} has been proved")
        _expect(set(proved.assumptions) <= set(self.goal.assumptions), "a lemma assumes more")
        _expect(proved.covers_sizes_of(self.goal), "a lemma has other sizes")
        instance = self.outcomes(lemma_instance(proved, values))
        return self.rules.where_regular(values.values(), instance.true)

    def _step_impossible(self) -> None:
        _expect(whole.conflict(self.numbers), "whole numbers may meet these facts")

    def _step_weights(self, weights: list[Any]) -> None:
        """Every atom but a numeral must cancel, and leave a false statement about constants."""
        total: dict[Atom, Form] = defaultdict(int)
        strict = False
        for name, data in weights:
            fact, factors = self.fact(name, Below), list(map(self.form, data))
            _expect(self._are_natural(factors), "a weight may be negative")
            strict |= fact.strict and all(whole.is_positive(self.numbers, x) for x in factors)
            for atom, power in fact.exponents().items():
                total[atom] = whole.plus(total[atom], reduce(whole.times, factors, power))
        left = []
        for atom, power in total.items():
            if power != 0:
                term = self.translator.terms[atom.head].meant if atom.head else None
                if term is None or term.operator != "numeral" or not isinstance(power, int):
                    raise CertificateError(f"the weights do not cancel {quoted(atom.head)}")
                left.append((constants.constant(term.datum, self.goal.field), power))
        sign = constants.sign_of_product(left)
        _expect(sign > 0 or (sign == 0 and strict), "the weights lead to no contradiction")


def instance(fact: Quantified, forms: list[Form]) -> tuple[list[Form], Formula]:
    """The guards and the body at ``forms``."""
    _expect(len(forms) == len(fact.indices), "the number of indices is wrong")
    values = dict(zip(fact.indices, forms, strict=True))
    guards = [whole.substituted(guard, values) for guard in fact.guards]
    return guards, formulas.substituted(fact.body, values)
