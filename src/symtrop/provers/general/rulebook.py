"""Add the kernel's rules and the lemmas to a case as facts. Terms are named by their text."""

import re
from contextlib import suppress

from symtrop.errors import CertificateError, InputError
from symtrop.kernel.general.formulas import Formula
from symtrop.provers.general.case import Case, Fact, Search, parts_of
from symtrop.provers.general.lemmas import Instance
from symtrop.terms.names import fresh
from symtrop.terms.symbolic import Beyond
from symtrop.terms.term import Shape, Term


class Rulebook:
    """Each formula is worked out once for a whole search."""

    def __init__(self, search: Search) -> None:
        self._search, self._root = search, search.root
        self._formulas: dict[object, Formula | None] = {}
        self._terms: dict[object, Term] = {}

    def term(self, case: Case, text: str) -> Term:
        shapes = {name: shape for name, (shape, _) in case.vectors.items()}
        key = text, tuple(shapes.items())
        if key not in self._terms:
            self._terms[key] = self._root.term(text, shapes)
        return self._terms[key]

    def add(self, case: Case, rule: str, *texts: str, is_goal: bool = False) -> Fact | None:
        """Add a rule, unless it does not apply to these terms or has been added before."""
        if (rule, texts) in case.done:
            return None
        case.done.add((rule, texts))
        words = set(re.findall(r"\w+", " ".join(texts)))
        vectors = {name: known for name, known in case.vectors.items() if name in words}
        key = rule, texts, tuple(shape for shape, _ in vectors.values())
        if key not in self._formulas:
            self._search.spend(5)
            self._formulas[key] = None
            with suppress(Beyond, InputError):
                terms = [self.term(case, text) for text in texts]
                self._formulas[key] = getattr(self._root.rules, rule)(*terms)
        if (formula := self._formulas[key]) is None:
            return None
        name = self._search.new_name()
        needs = case.step(["rule", name, rule, list(texts)], (x for _, x in vectors.values()))
        fact = Fact(name, formula, needs, is_goal=is_goal, is_background=not is_goal)
        case.add(fact)
        return fact

    def eigenvector(self, case: Case, text: str, from_above: bool) -> str | None:
        """Name an eigenvector. Only the half of its equation that can help is added."""
        scope = self._root.goal.scope
        assert scope is not None
        vector = fresh(["v", "w", "y", "z", "u"], [*scope.names, *case.vectors])
        try:
            matrix = self.term(case, text)
            shape = Shape(matrix.known_shape.kind, matrix.known_shape.rows)
            if (key := (matrix, vector)) not in self._formulas:
                named = Term("parameter", (), vector, shape)
                self._formulas[key] = self._root.rules.eigenvector(matrix, named)
        except (Beyond, InputError):
            return None
        formula = self._formulas[key]
        assert formula is not None
        name = self._search.new_name()
        needs = case.step(["eigenvector", name, text, vector])
        case.vectors[vector] = shape, case.steps[-1]
        *upper, lower = parts_of(Fact(name, formula, needs))
        for part in upper if from_above else [lower]:
            case.add(part)
        return vector

    def add_lemma(self, case: Case, instance: Instance) -> list[Fact]:
        """Add an instance, or one direction of it, and give the parts that were added."""
        key, texts = (instance.title, instance.texts), dict(instance.texts)
        if key not in self._formulas:
            self._search.spend(5)
            self._formulas[key] = None
            with suppress(Beyond, CertificateError, InputError):
                values = {name: self._root.term(x, self._root.vectors) for name, x in texts.items()}
                self._formulas[key] = self._root.lemma(instance.title, values)
        if (formula := self._formulas[key]) is None:
            return []
        name = self._search.new_name()
        needs = case.step(["lemma", name, instance.title, texts])
        parts = list(parts_of(Fact(name, formula, needs, is_background=True)))
        if instance.way is not None and len(parts) == 2:
            parts = [parts[instance.way]]
        for part in parts:
            case.add(part)
        return parts
