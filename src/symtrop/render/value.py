"""The result of ``eval`` as text, JSON data and a document."""

from collections.abc import Iterator, Sequence

from symtrop import limits
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.evaluation.existence import Existence
from symtrop.evaluation.expressions import Evaluation
from symtrop.linear.conditions import relation
from symtrop.linear.critical import CriticalGraph, Cyclicity
from symtrop.linear.eigen import Eigenspace
from symtrop.linear.equations import SolvedEquation
from symtrop.linear.inequalities import SolvedInequality
from symtrop.linear.roots import Roots
from symtrop.linear.spectrum import Spectrum
from symtrop.notation import tree
from symtrop.notation.writer import Writer
from symtrop.render import document as doc
from symtrop.render import spectra
from symtrop.render.data import Encoder, Json


def notes(evaluation: Evaluation) -> list[str]:
    found = list(evaluation.notes)
    found += [
        f"The {evaluation.subject} exists where {bound} <= one." for bound in evaluation.conditions
    ]
    match value := evaluation.value:
        case Roots() if not value.can_be_listed:
            found.append(
                f"The multiplicities are not whole or add up to more than {limits.ROOTS:,}, so "
                "the roots are not listed by repetition."
            )
        case Eigenspace() if len(value.cases) > 1:
            found.append(spectra.VECTOR_CASES + ".")
        case Spectrum() if not value.is_settled:
            found.append(spectra.VALUE_CASES + ".")
        case CriticalGraph() if len(value.cases) > 1:
            found.append(spectra.GRAPH_CASES + ".")
        case Cyclicity() if not value.is_irreducible:
            found.append(
                "This is the cyclicity of the critical graph. The matrix is reducible, so its "
                "powers may have a longer period, or none."
            )
        case SolvedInequality() if _has_forced_zero(value):
            found.append("No solution is regular, because d holds a zero.")
        case Expression() | Matrix():
            entries = value.entries if isinstance(value, Matrix) else [value]
            if not all(x.is_minimal for x in entries):
                found.append("The result has too many terms to be put in minimal form.")
    return found


def value_text(evaluation: Evaluation, ordinary: bool) -> str:
    """In tropical notation, each formula is text that ``eval`` reads back."""
    value = evaluation.value
    if isinstance(value, Eigenspace) and len(value.cases) == 1:
        value = value.generators
    return Writer(value.semifield, ordinary)(value.layout(neat=False)) + "\n"


def value_data(evaluation: Evaluation, ordinary: bool) -> Json:
    value, bounds = evaluation.value, evaluation.conditions
    encoder = Encoder(value.semifield, ordinary)
    match value:
        case Roots():
            data = _roots_data(value, encoder)
        case Eigenspace():
            data = spectra.eigenspace_data(value, encoder)
        case Spectrum():
            data = spectra.spectrum_data(value, encoder)
        case CriticalGraph():
            data = spectra.critical_data(value, encoder)
        case Cyclicity():
            data = {"value": value.count}
        case SolvedEquation():
            data, bounds = _equation_data(value, encoder), bounds + value.conditions
        case SolvedInequality():
            data, bounds = _inequality_data(value, encoder), bounds + value.conditions
        case Existence():
            data, bounds = _existence_data(value, encoder), bounds + value.conditions
        case Matrix():
            data = {"value": encoder.rows(value)}
        case _:
            data = {"value": encoder.formula(value)}
    return {
        "semifield": str(value.semifield),
        "definitions": encoder.definitions(),
        **data,
        "conditions": [encoder.formula(bound) for bound in bounds],
        "notes": notes(evaluation),
    }


def value_document(evaluation: Evaluation, ordinary: bool) -> doc.Document:
    match value := evaluation.value:
        case Roots():
            blocks = list(_roots_blocks(value))
        case Eigenspace():
            blocks = list(spectra.eigenspace_blocks(value))
        case Spectrum():
            blocks = list(spectra.spectrum_blocks(value))
        case CriticalGraph():
            blocks = list(spectra.critical_blocks(value))
        case Cyclicity():
            blocks = list(spectra.cyclicity_blocks(value))
        case SolvedEquation():
            blocks = list(_equation_blocks(value))
        case SolvedInequality():
            blocks = list(_inequality_blocks(value))
        case _:
            blocks = [doc.show(value.layout(), end="")]
    if evaluation.conditions:
        bounds = map(relation, evaluation.conditions)
        blocks += [
            doc.say(f"This holds where the {evaluation.subject} exists, that is, where"),
            doc.show(*bounds),
        ]
    return doc.Document("", value.semifield, (doc.Step("value", (), tuple(blocks)),), ordinary)


def _has_forced_zero(solved: SolvedInequality) -> bool:
    return solved.solutions is not None and any(x.is_zero for x in solved.solutions.upper.entries)


def _existence_data(answer: Existence, encoder: Encoder) -> Json:
    witness = {
        name: encoder.column(value) if isinstance(value, Matrix) else encoder.formula(value)
        for name, value in (answer.witness or {}).items()
    }
    return {"value": answer.holds, "witness": witness or None}


def _roots_data(roots: Roots, encoder: Encoder) -> Json:
    pairs = [(encoder.formula(value), count) for value, count in roots.finite]
    repeated = (formula for formula, count in pairs for _ in range(int(count)))
    return {
        "value": list(repeated) if roots.can_be_listed else None,
        "roots": [{"root": formula, "multiplicity": str(count)} for formula, count in pairs],
        "zero_multiplicity": str(roots.zero_multiplicity),
        "leading": encoder.formula(roots.leading),
    }


def _equation_data(solved: SolvedEquation, encoder: Encoder) -> Json:
    greatest = encoder.rows(solved.greatest)
    covers = solved.covers
    return {
        "value": None if solved.exists is False else greatest,
        "exists": solved.exists,
        "reason": solved.reason,
        "unique": solved.is_unique,
        "greatest": greatest,
        "alternatives": [list(map(encoder.formula, bounds)) for bounds in solved.alternatives],
        "covers": None if covers is None else [[j + 1 for j in columns] for columns in covers],
    }


def _inequality_data(solved: SolvedInequality, encoder: Encoder) -> Json:
    data: Json = {
        "value": None,
        "exists": solved.exists,
        "reason": solved.reason,
        "solutions": None,
    }
    if found := solved.solutions:
        data["solutions"] = {
            "star": encoder.rows(found.star),
            "lower": encoder.column(found.lower),
            "upper": encoder.column(found.upper),
            "generators": encoder.rows(found.generators),
            "v_lower": encoder.column(found.v_lower),
            "v_upper": encoder.column(found.v_upper),
            "uniqueness": found.uniqueness,
        }
    return data


def _roots_blocks(roots: Roots) -> Iterator[doc.Block]:
    if not roots.finite:
        yield doc.say("The polynomial has no finite roots.")
        return
    if len(roots.finite) == 1:
        names = [tree.Name(roots.variable)]
        lead = f"The one finite root, of multiplicity {roots.finite[0].multiplicity}, is"
    else:
        names = [tree.Name(f"{roots.variable}_{k + 1}") for k in range(len(roots.finite))]
        *counts, last = (str(count) for _, count in roots.finite)
        lead = f"The finite roots, of multiplicities {', '.join(counts)} and {last}, are"
    pairs = zip(names, roots.finite, strict=True)
    yield doc.say(lead)
    yield doc.show(*(doc.equation(name, root.value.layout()) for name, root in pairs))


def _equation_blocks(solved: SolvedEquation) -> Iterator[doc.Block]:
    x, greatest = tree.Name("x", bold=True), solved.greatest.layout()
    if solved.exists is False:
        yield doc.say("There is no solution: ", *solved.obstacle, ". The greatest subsolution is")
    elif solved.is_unique:
        yield doc.say("The only solution is")
    elif solved.covers is not None:
        yield doc.say("The solutions are the vectors with")
        yield doc.show(tree.chain(x, "<=", greatest), end="" if solved.covers else ".")
        if solved.covers:
            yield doc.say("that also have ", *_all_of_some(solved.choices()), ".")
        return
    elif solved.alternatives:
        for number, bounds in enumerate(solved.alternatives, start=1):
            lead = "Solutions exist if and only if" if number == 1 else "and"
            yield doc.say(lead if len(bounds) == 1 else f"{lead} at least one of these holds:")
            is_last = number == len(solved.alternatives)
            yield doc.show(*map(relation, bounds), end="." if is_last else ",")
        yield doc.say("The greatest is then")
    else:
        yield doc.say("Solutions exist at all values of the symbols, and the greatest is")
    yield doc.show(tree.chain(x, "=", greatest))


def _all_of_some(groups: Sequence[Sequence[tree.Node]]) -> list[doc.Inline]:
    """``p; and q or r``."""
    joint = " and " if all(len(group) == 1 for group in groups) else "; and "
    parts: list[doc.Inline] = []
    for group in groups:
        parts += [joint, *doc.listed(group, "or")]
    return parts[1:]


def _inequality_blocks(solved: SolvedInequality) -> Iterator[doc.Block]:
    if solved.solutions is None:
        yield doc.say("There is no regular solution: ", *solved.obstacle, ".")
        return
    if solved.conditions:
        yield doc.say("Regular solutions exist if and only if")
        yield doc.show(*map(relation, solved.conditions))
    kind = "regular " if solved.solutions.regular else ""
    if formulas := solved.solutions.formulas():
        yield doc.say("They are given by" if solved.conditions else f"The {kind}solutions are")
        yield doc.show(*formulas)
    elif solved.conditions:
        yield doc.say(f"Every {kind}vector is then a solution.")
    else:
        yield doc.say(f"Every {kind}vector is a solution.")
