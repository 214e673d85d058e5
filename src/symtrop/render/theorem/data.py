"""A theorem as JSON data. ``docs/json.md`` describes the keys."""

from collections.abc import Sequence

from symtrop.exact.semifield import Semifield
from symtrop.notation.latex import LatexWriter
from symtrop.optimise.theorem.derivation import Least, MatrixForm, Side
from symtrop.optimise.theorem.writing import IDENTITY, ZERO, call, name, number, total
from symtrop.render.arranger import Arranger
from symtrop.render.data import Json
from symtrop.terms.spelling import spell
from symtrop.terms.term import Term


class _Encoder:
    """Writes formulas in the problem's own names. Only a single least value keeps its name."""

    def __init__(self, form: MatrixForm, ordinary: bool) -> None:
        field = Semifield.of(form.stated.field.name)
        self._form, self._arranger = form, Arranger(field, ordinary)
        self._latex = LatexWriter(field, ordinary)

    def formula(self, term: Term | None, keep: Sequence[str] = ()) -> Json | None:
        if term is None:
            return None
        term = self._form.stated.written_out(term, keep)
        latex = self._latex.unbroken(self._arranger.arrange(term))
        return {"text": spell(term), "latex": latex, "sympy": None, "terms": None, "minimal": None}

    def function(self, position: int, argument: str | None = None) -> Json | None:
        if not self._form.functions:
            return None
        stated, label = self._form.stated, self._form.functions[position]
        body = stated.definitions[label].body
        if argument:
            body = stated.value(call(label, name(argument)))
        return {"formula": self.formula(body), "pieces": None}


def theorem_data(form: MatrixForm, notes: Sequence[str], ordinary: bool = False) -> Json:
    stated, encoder = form.stated, _Encoder(form, ordinary)
    formula = encoder.formula
    minima = [formula(least.name if least else ZERO) for least in form.least]
    has_letters = len(form.errors) <= 2
    first, second, *_ = (*form.least, None) if has_letters else (None, None)
    alpha_min, beta_min, *_ = (*minima, None) if has_letters else (None, None)
    named = [level for level in form.levels if level not in form.errors]
    definitions = {x.name: formula(x.body) for x in stated.given() if not x.parameters}
    return {
        "semifield": str(stated.field),
        "n": None,
        "sizes": {x: f"{least}.." for x, least in stated.scope.open_sizes.items()}
        | stated.scope.sizes,
        "labels": None,
        "criteria": None,
        "convention": None,
        "notes": list(notes),
        "definitions": definitions | dict(zip(named, minima, strict=False)),
        "lambda": formula(first.radius if first else None),
        "mu": formula(second.radius if second else None),
        "gamma": formula(first.rest if first else None),
        "delta": formula(second.rest if second else None),
        "alpha_min": alpha_min,
        "beta_min": beta_min,
        "G": encoder.function(0),
        "H": encoder.function(1),
        "errors": form.errors,
        "minima": minima,
        "conditions": [formula(condition.children[0]) for condition in form.consistency],
        "front": {
            "kind": _kind(form),
            "alpha_min": alpha_min,
            "alpha_max": formula(_alpha_max(form, first, second)),
            "beta_min": beta_min,
            "curve": encoder.function(0, form.errors[0]),
            "corners": [minima] if _kind(form) == "point" else None,
            "sides": [_side(side, encoder) for side in (*_minimal_sides(form), *form.sides)],
            "faces": None,
        },
        "assumptions": None,
        "choice": None,
        "unknowns": [stage.unknown for stage in form.stages],
        "solutions": _solutions(form, encoder, named),
    }


def _kind(form: MatrixForm) -> str:
    if all(form.least):
        return "conditional" if form.sides else "point"
    return "open" if form.sides else "empty"


def _alpha_max(form: MatrixForm, first: Least | None, second: Least | None) -> Term | None:
    ends = [first.name] if first and (second or len(form.errors) == 1) else []
    if form.functions and second:
        ends.append(call(form.functions[1], second.name))
    return form.stated.value(total(ends)) if ends else None


def _minimal_sides(form: MatrixForm) -> list[Side]:
    return [
        Side(name(error), tuple(number(int(x == error)) for x in form.errors), least.name, ())
        for error, least in zip(form.errors, form.least, strict=True)
        if least
    ]


def _side(side: Side, encoder: _Encoder) -> Json:
    return {
        "powers": [spell(power) for power in side.powers],
        "bound": encoder.formula(side.bound),
        "indices": [{"name": k, "from": spell(a), "to": spell(b)} for k, a, b in side.ranges],
    }


def _solutions(form: MatrixForm, encoder: _Encoder, named: list[str]) -> Json:
    """One block row for each unknown."""

    def formula(term: Term | None) -> Json | None:
        return encoder.formula(term, keep=named)

    stages = form.stages
    star = [[(x.star or IDENTITY) if x is y else ZERO for y in stages] for x in stages]
    levels = [form.stated.value(name(level)) for level in form.levels]
    alpha, beta, *_ = (*levels, None) if len(levels) <= 2 else (None, None)
    return {
        "star": [list(map(formula, row)) for row in star],
        "lower": [formula(stage.lower) for stage in stages],
        "upper": [formula(stage.upper) for stage in stages],
        "rows": [formula(stage.row) for stage in stages],
        "alpha": encoder.formula(alpha),
        "beta": encoder.formula(beta),
        "errors": list(map(encoder.formula, levels)),
        "pieces": [],
    }
