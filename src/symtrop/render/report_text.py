"""A report on proofs for a terminal. Each claim is shown as it was understood."""

import textwrap
from collections.abc import Iterator

from symtrop.exact.semifield import Semifield
from symtrop.notation.tree import Node
from symtrop.notation.writer import Writer
from symtrop.provers.results import ClaimResult, Findings, Verdict
from symtrop.render import report_wording as wording
from symtrop.render.arranger import Arranger
from symtrop.render.document import Paragraph
from symtrop.render.text import printable
from symtrop.terms.program import Claim, Program
from symtrop.terms.spelling import spell
from symtrop.terms.term import Term

_MARGIN = 11
_GLUE = "\u00a0"


def to_text(findings: Findings, program: Program, width: int) -> str:
    """Each claim with its verdict, and the details of each that is not proved.

    For a certificate, every statement that the verdicts rest on is listed as well.
    """
    groups = wording.grouped(findings)
    proofs = wording.proofs(findings, Arranger(findings.semifield, ordinary=False))
    rows: list[tuple[str, str]] = []
    for statement in program.statements if findings.verified else ():
        if row := wording.setting(statement):
            rows.append(row)
        elif isinstance(statement, Claim):
            rows += _claim(groups.pop(wording.key_of(statement), {}), findings.semifield, proofs)
    for outcomes in groups.values():
        rows += _claim(outcomes, findings.semifield, proofs)
    lines = [line for label, text in rows for line in _wrapped(label, text, width)]
    closing = (wording.summary(findings), wording.coverage(program))
    return "\n".join([*lines, "", *closing]) + "\n"


def _wrapped(label: str, text: str, width: int) -> list[str]:
    lines = textwrap.wrap(
        printable(text),
        max(width, 40),
        initial_indent=label.ljust(_MARGIN),
        subsequent_indent=" " * (_MARGIN + 2),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_GLUE, " ") for line in lines]


def _claim(
    outcomes: wording.Outcomes, field: Semifield, proofs: dict[int, list[Paragraph]]
) -> Iterator[tuple[str, str]]:
    for verdict, results in outcomes.items():
        first, heading = results[0], results[0].title
        if first.name and verdict is not Verdict.PROVED:
            heading += f" (line {first.line})"
        heading += wording.reach(results)
        if verdict is Verdict.PROVED and (names := wording.with_zeros(first)):
            heading += f", with zeros in {', '.join(names)}"
        yield str(verdict), heading
        yield "", wording.understood(first)
        for reason in dict.fromkeys(result.reason for result in results if result.reason):
            yield "", reason
        yield from (("", text) for text in _counterexample(first, len(results) > 1))
        for clause in wording.solutions(first, _formula, str, lambda name, _: name, "->"):
            yield "", "".join(map(str, clause))
        if first.counterexample and field.is_min:
            yield "", f"the order of {field} is the reverse of the usual one"
        if hint := wording.hint(first):
            yield "", hint
        for number, paragraph in enumerate(wording.proof_of(results, proofs)):
            yield "" if number else "  proof", in_words(paragraph, field)


def in_words(paragraph: Paragraph, field: Semifield) -> str:
    """A paragraph of a proof, with its formulas in ``.trop`` notation."""
    writer, words = Writer(field), []
    for part in paragraph.parts:
        words.append(writer(part) if isinstance(part, Node) else getattr(part, "text", part))
    return "".join(map(str, words)).replace("\N{NO-BREAK SPACE}", " ")


def _formula(text: str, term: Term | None) -> str:
    return spell(term, explicit=True) if term else text


def _counterexample(result: ClaimResult, with_size: bool) -> Iterator[str]:
    if (found := result.counterexample) is None:
        return
    values = [f"{name} = {size}" for name, size in result.sizes.items() if with_size]
    values += [f"{name} = {value}" for name, value in found.objects.items()]
    if values:
        yield "with " + ", ".join(x.replace(" ", _GLUE) if len(x) < 60 else x for x in values)
    for clause in wording.explanation(result, _formula, str):
        yield "".join(map(str, clause))
