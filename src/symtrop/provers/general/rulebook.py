"""Add the kernel's rules and the lemmas to a case as facts. Terms are named by their text."""

import re
from collections.abc import Mapping
from contextlib import suppress

from symtrop.errors import CertificateError, InputError
from symtrop.kernel.general.formulas import Formula
from symtrop.provers.general.case import Case, Fact, Search, parts_of
from symtrop.terms.goals import Goal
from symtrop.terms.names import fresh
from symtrop.terms.symbolic import Beyond
from symtrop.terms.term import Shape, Term

_MOST_LEMMAS = 12


class Rulebook:
    """Each formula is worked out once for a whole search."""

    def __init__(self, search: Search, lemmas: Mapping[str, Goal]) -> None:
        self._search, self._root, self._lemmas = search, search.root, lemmas
        self._formulas: dict[object, Formula | None] = {}

    def term(self, case: Case, text: str) -> Term:
        return self._root.term(text, {name: shape for name, (shape, _) in case.vectors.items()})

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
            formula = self._root.rules.eigenvector(matrix, Term("parameter", (), vector, shape))
        except (Beyond, InputError):
            return None
        name = self._search.new_name()
        needs = case.step(["eigenvector", name, text, vector])
        case.vectors[vector] = shape, case.steps[-1]
        *upper, lower = parts_of(Fact(name, formula, needs))
        for part in upper if from_above else [lower]:
            case.add(part)
        return vector

    def lemma_titles(self) -> list[str]:
        """The latest claims that apply here, and speak of no symbol that the goal lacks."""
        symbols = set(self._root.goal.symbols)
        titles: list[str] = []
        for title, proved in reversed(list(self._lemmas.items())):
            if len(titles) < _MOST_LEMMAS and proved.symbols and symbols.issuperset(proved.symbols):
                if title not in self._formulas:
                    self._formulas[title] = None
                    with suppress(Beyond, CertificateError):
                        self._formulas[title] = self._root.lemma(title)
                if self._formulas[title] is not None:
                    titles.append(title)
        return titles

    def add_lemma(self, case: Case, title: str) -> None:
        name, formula = self._search.new_name(), self._formulas[title]
        assert formula is not None
        case.add(Fact(name, formula, case.step(["lemma", name, title]), is_background=True))
