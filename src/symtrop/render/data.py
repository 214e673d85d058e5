"""Formulas and functions as JSON data. ``docs/json.md`` describes the format."""

import json
from typing import Any

from symtrop.algebra.abbreviated import Abbreviated, definitions_of
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.pieces import Function
from symtrop.exact.semifield import Semifield
from symtrop.notation.latex import LatexWriter
from symtrop.notation.plain import SympyWriter
from symtrop.notation.writer import Writer

FORMAT = 1
Json = dict[str, Any]

_NEAT_TERMS = 500
"""Longer sums keep their terms apart in LaTeX: nobody reads them, and factoring takes time."""


def dumps(data: Json) -> str:
    """A whole JSON document, which begins with its format."""
    return json.dumps({"format": FORMAT, **data}, indent=1, ensure_ascii=False) + "\n"


class Encoder:
    """Writes formulas, and gathers the named parts that they use."""

    def __init__(self, semifield: Semifield, ordinary: bool = False) -> None:
        self._text, self._sympy = Writer(semifield), SympyWriter(semifield)
        self._latex = LatexWriter(semifield, ordinary)
        self._named: dict[str, Expression] = {}
        self._written: dict[object, tuple[Expression, Json]] = {}

    def formula(self, value: Expression | None) -> Json | None:
        if value is None:
            return None
        self._named |= definitions_of([value])
        is_number = value.is_constant and not value.is_top and not isinstance(value, Abbreviated)
        key = value.constant if is_number else id(value)
        if key not in self._written:  # It keeps the value, so that no other takes its id.
            self._written[key] = value, self._write(value)
        return dict(self._written[key][1])

    def _write(self, value: Expression) -> Json:
        flat = value.layout(neat=False)
        text = self._text(flat)
        neat = flat if value.is_constant or text.count("+") > _NEAT_TERMS else value.layout()
        return {
            "text": text,
            "latex": self._latex.unbroken(neat),
            "sympy": self._sympy(flat),
            "terms": value.term_count,
            "minimal": value.is_minimal,
        }

    def column(self, vector: Matrix | None) -> list[Json | None] | None:
        return None if vector is None else [self.formula(entry) for entry in vector.entries]

    def rows(self, matrix: Matrix | None) -> list[list[Json | None]] | None:
        return None if matrix is None else [list(map(self.formula, row)) for row in matrix.rows]

    def function(self, function: Function | None) -> Json | None:
        if function is None:
            return None
        pieces = [
            {
                "formula": self.formula(p.formula),
                "from": self.formula(p.start),
                "to": self.formula(p.end),
            }
            for p in function.pieces
        ]
        return {"formula": self.formula(function.formula), "pieces": pieces}

    def definitions(self) -> Json:
        """The named parts of every formula so far, each after those that it uses."""
        return {name: self.formula(value) for name, value in list(self._named.items())}
