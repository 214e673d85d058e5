"""The result of ``eval`` as text, JSON data and a document."""

from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.printing import tree
from symtrop.algebra.printing.writer import Writer
from symtrop.language.expressions import Evaluation
from symtrop.render import document as doc
from symtrop.render.data import Encoder, Json


def notes(evaluation: Evaluation) -> list[str]:
    found = [f"The star exists where {bound} <= one." for bound in evaluation.conditions]
    value = evaluation.value
    if not all(x.is_minimal for x in (value.entries if isinstance(value, Matrix) else [value])):
        found.append("The result has too many terms to be put in minimal form.")
    return found


def value_text(evaluation: Evaluation, ordinary: bool) -> str:
    """In tropical notation, text that ``eval`` reads back."""
    value = evaluation.value
    return Writer(value.semifield, ordinary)(value.layout(neat=False)) + "\n"


def value_data(evaluation: Evaluation, ordinary: bool) -> Json:
    value = evaluation.value
    encoder = Encoder(value.semifield, ordinary)
    data = encoder.rows(value) if isinstance(value, Matrix) else encoder.formula(value)
    return {
        "semifield": str(value.semifield),
        "definitions": encoder.definitions(),
        "value": data,
        "conditions": [encoder.formula(bound) for bound in evaluation.conditions],
        "notes": notes(evaluation),
    }


def value_document(evaluation: Evaluation, ordinary: bool) -> doc.Document:
    value = evaluation.value
    one = Expression.one(value.semifield).layout()
    blocks: list[doc.Block] = [doc.show(value.layout(), end="")]
    if evaluation.conditions:
        bounds = (tree.chain(bound.layout(), "<=", one) for bound in evaluation.conditions)
        blocks += [doc.say("This holds where the star exists, that is, where"), doc.show(*bounds)]
    return doc.Document("", value.semifield, (doc.Step("value", (), tuple(blocks)),), ordinary)
