"""A derivation as JSON data. ``docs/json.md`` describes the keys."""

from dataclasses import asdict

from symtrop.exact.semifield import MAX_TIMES
from symtrop.optimise.front import Front
from symtrop.optimise.solutions import Solutions
from symtrop.render.data import Encoder, Json
from symtrop.render.derivation.findings import CONVENTION, Findings


def derivation_data(findings: Findings, ordinary: bool = False) -> Json:
    result, problem = findings.result, findings.result.problem
    encoder = Encoder(problem.semifield, ordinary)
    formula = encoder.formula
    pieces = findings.pieces
    data: Json = {
        "lambda": formula(result.lambda_),
        "mu": formula(result.mu),
        "gamma": formula(result.gamma),
        "delta": formula(result.delta),
        "alpha_min": formula(result.alpha_min),
        "beta_min": formula(result.beta_min),
        "G": encoder.function(result.G),
        "H": encoder.function(result.H),
        "front": _front(result.front, encoder),
        "solutions": _solutions(findings.solutions, encoder),
    }
    data["solutions"]["pieces"] = [_piece(x, encoder) for x in pieces if x.region is not None]
    if findings.symbol is not None:
        data["cases"] = [
            {
                "from": formula(case.start),
                "to": formula(case.end),
                "includes_from": case.includes_start,
                "includes_to": case.includes_end,
                "front": _front(case.front, encoder),
            }
            for case in findings.cases
        ]
    if found := findings.compromise:
        values = {"value": found.value, "alpha": found.alpha, "beta": found.beta}
        data["weighted"] = {"weights": list(map(formula, found.weights))}
        data["weighted"] |= {name: formula(value) for name, value in values.items()}
    if findings.comparisons or findings.no_comparison:
        data["compare"] = [asdict(x) | {"exact": False} for x in findings.comparisons]
    return {
        "semifield": str(problem.semifield),
        "n": problem.n,
        "labels": problem.labels,
        "criteria": problem.criteria,
        "convention": CONVENTION if problem.semifield is MAX_TIMES else None,
        "notes": findings.notes(),
        "definitions": encoder.definitions(),
        **data,
    }


def _front(front: Front, encoder: Encoder) -> Json:
    corners = front.corners and [list(map(encoder.formula, corner)) for corner in front.corners]
    return {
        "kind": front.kind,
        "alpha_min": encoder.formula(front.alpha_min),
        "alpha_max": encoder.formula(front.alpha_max),
        "beta_min": encoder.formula(front.beta_min),
        "curve": encoder.function(front.curve),
        "corners": corners,
    }


def _solutions(found: Solutions | None, encoder: Encoder) -> Json:
    if found is None:
        return dict.fromkeys(("star", "lower", "upper", "alpha", "beta"))
    return {
        "star": encoder.rows(found.star),
        "lower": encoder.column(found.lower),
        "upper": encoder.column(found.upper),
        "alpha": encoder.formula(found.alpha),
        "beta": encoder.formula(found.beta),
    }


def _piece(found: Solutions, encoder: Encoder) -> Json:
    return {
        "from": encoder.formula(found.start),
        "to": encoder.formula(found.end),
        "beta": encoder.formula(found.beta),
        "generators": encoder.rows(found.generators),
        "lower": encoder.column(found.v_lower),
        "upper": encoder.column(found.v_upper),
        "uniqueness": found.uniqueness,
        "example": encoder.column(found.representative) if found.alpha.is_constant else None,
    }
