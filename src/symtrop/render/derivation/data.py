"""A derivation as JSON data. ``docs/json.md`` describes the keys."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import sides
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.optimise.analysis import AnyAnalysis, faces_of
from symtrop.optimise.comparison import Comparison
from symtrop.optimise.derivation import Derivation
from symtrop.optimise.front import Front, sides_of
from symtrop.optimise.optional import PaperParts
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.stated import StatedProblem
from symtrop.optimise.surface import Side, Surface
from symtrop.render.data import Encoder, Json
from symtrop.render.derivation.findings import CONVENTION, Findings

_REPEATED_TERMS = 500


def derivation_data(findings: Findings, ordinary: bool = False) -> Json:
    result, problem = findings.result, findings.result.problem
    encoder = Encoder(problem.semifield, ordinary)
    data: Json = {
        **_closed_forms(findings, encoder),
        "front": _front(result.front, _sides(result), encoder),
        "solutions": _solutions(findings.solutions, encoder),
        "errors": result.errors,
        "unknowns": problem.unknowns,
        "minima": _formulas(result.minima, encoder),
        "conditions": _formulas(result.conditions, encoder),
        "assumptions": _assumptions(problem.assume, problem.semifield, encoder),
        "choice": None,
    }
    pieces = (piece for piece in findings.pieces if piece.region is not None)
    data["solutions"]["pieces"] = [_piece(piece, encoder) for piece in pieces]
    data |= _extras(findings, encoder)
    divisors = problem.divisors if isinstance(problem, StatedProblem) else {}
    definitions = {name: encoder.formula(value) for name, value in divisors.items()}
    is_comparison = problem.semifield is MAX_TIMES and bool(problem.matrices)
    return {
        "semifield": str(problem.semifield),
        "n": problem.n,
        "labels": problem.labels,
        "criteria": problem.criteria,
        "convention": CONVENTION if is_comparison else None,
        "notes": findings.notes(),
        "definitions": definitions | encoder.definitions(),
        **data,
    }


def _formulas(values: Iterable[Expression | None], encoder: Encoder) -> list[Json | None]:
    return list(map(encoder.formula, values))


def _first_two(errors: Sequence[Expression]) -> list[Expression | None]:
    """Alpha and beta. From three objectives on, no error has those names."""
    return [*errors, None][:2] if len(errors) <= 2 else [None, None]


def _sides(result: AnyAnalysis) -> Sequence[Side] | None:
    """None where they would only repeat a long curve."""
    front = result.front
    if isinstance(front, Front) and front.curve and len(front.curve.formula.num) > _REPEATED_TERMS:
        return None if result.problem.graph.symbols else result.sides
    return result.sides


def _closed_forms(findings: Findings, encoder: Encoder) -> Json:
    data: Json = dict.fromkeys(("lambda", "mu", "gamma", "delta"))
    result = findings.result
    paper = findings.optional if isinstance(findings.optional, PaperParts) else None
    if paper and isinstance(result, Derivation):
        values = result.lambda_, result.mu, paper.gamma, paper.delta
        data = dict(zip(data, _formulas(values, encoder), strict=True))
    data["alpha_min"], data["beta_min"] = _formulas(_first_two(result.minima), encoder)
    data["G"] = encoder.function(paper.G) if paper else None
    data["H"] = encoder.function(paper.H) if paper else None
    return data


def _assumptions(assume: Assumptions, field: Semifield, encoder: Encoder) -> list[list[Json]]:
    found = []
    for case in () if assume.is_trivial else assume.cases:
        inequalities = []
        for bound in case:
            low, high = _formulas(sides(bound, field), encoder)
            inequalities.append({"left": low, "sign": "<" if bound.strict else "<=", "right": high})
        found.append(inequalities)
    return found


def _extras(findings: Findings, encoder: Encoder) -> Json:
    data: Json = {}
    if findings.symbol is not None:
        data["cases"] = [
            {
                "from": encoder.formula(case.start),
                "to": encoder.formula(case.end),
                "includes_from": case.includes_start,
                "includes_to": case.includes_end,
                "front": _front(case.front, _own_sides(case.front), encoder),
            }
            for case in findings.cases
        ]
    if found := findings.compromise:
        alpha, beta = _formulas(_first_two(found.errors), encoder)
        data["weighted"] = {
            "weights": _formulas(found.weights, encoder),
            "value": encoder.formula(found.value),
            "alpha": alpha,
            "beta": beta,
            "errors": _formulas(found.errors, encoder),
        }
    if choice := findings.choice:
        data["choice"] = {
            "principle": choice.principle,
            "errors": _formulas(choice.errors, encoder),
            "value": encoder.formula(choice.value),
        }
    if findings.comparisons or findings.no_comparison:
        data["compare"] = list(map(_comparison, findings.comparisons))
    if findings.consistency:
        data["consistency"] = [asdict(x) | {"exact": False} for x in findings.consistency]
    return data


def _comparison(found: Comparison) -> Json:
    data = asdict(found)
    if data.pop("later"):
        data |= {"alpha": None, "beta": None}
    return data | {"errors": found.errors, "exact": False}


def _own_sides(front: Front | Surface) -> Sequence[Side] | None:
    return front.sides if isinstance(front, Surface) else sides_of(front)


def _front(front: Front | Surface, listed: Sequence[Side] | None, encoder: Encoder) -> Json:
    data: Json = {"kind": front.kind}
    data |= dict.fromkeys(("alpha_min", "alpha_max", "beta_min", "curve", "corners", "sides"))
    if isinstance(front, Front):
        data["alpha_min"] = encoder.formula(front.alpha_min)
        data["alpha_max"] = encoder.formula(front.alpha_max)
        data["beta_min"] = encoder.formula(front.beta_min)
        data["curve"] = encoder.function(front.curve)
    if front.corners is not None:
        data["corners"] = [_formulas(corner, encoder) for corner in front.corners]
    if listed is not None:
        data["sides"] = [
            {"powers": list(map(str, side.powers)), "bound": encoder.formula(side.bound)}
            for side in listed
        ]
    data["faces"] = faces_of(front) if isinstance(front, Front) else front.faces
    return data


def _solutions(found: Solutions | None, encoder: Encoder) -> Json:
    if found is None:
        return dict.fromkeys(("star", "lower", "upper", "alpha", "beta", "errors"))
    data: Json = {
        "star": encoder.rows(found.star),
        "lower": encoder.column(found.lower),
        "upper": encoder.column(found.upper),
    }
    data["alpha"], data["beta"] = _formulas(_first_two(found.errors), encoder)
    return data | {"errors": _formulas(found.errors, encoder)}


def _piece(found: Solutions, encoder: Encoder) -> Json:
    ends = (None, None, None) if found.later else (found.start, found.end, found.beta)
    is_in_numbers = all(error.is_constant for error in found.errors[:1] + found.later)
    return {
        **dict(zip(("from", "to", "beta"), _formulas(ends, encoder), strict=True)),
        "generators": encoder.rows(found.generators),
        "lower": encoder.column(found.v_lower),
        "upper": encoder.column(found.v_upper),
        "uniqueness": found.uniqueness,
        "example": encoder.column(found.representative) if is_in_numbers else None,
    }
