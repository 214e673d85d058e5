"""A report on proofs for a terminal. Statements stay as they were typed."""

import textwrap
from collections.abc import Iterator

from symtrop.algebra.semifield import Semifield
from symtrop.language import syntax
from symtrop.language.parser import parse
from symtrop.proof.claim import ClaimResult, Findings, Verdict
from symtrop.render import report_wording as wording
from symtrop.render.text import printable

_MARGIN = 11
_GLUE = "\u00a0"


def to_text(findings: Findings, width: int) -> str:
    """One line for each claim, and the details of each that is not proved.

    For a certificate, every statement that the verdicts rest on is listed as well.
    """
    groups = wording.grouped(findings)
    rows: list[tuple[str, str]] = []
    if findings.verified:
        for node in parse(findings.source).statements:
            if not isinstance(node, syntax.Claim):
                rows += _context(node)
            elif outcomes := groups.pop(wording.key_of(node), None):
                rows += _claim(outcomes, findings.semifield, stated=True)
    for outcomes in groups.values():
        rows += _claim(outcomes, findings.semifield, stated=False)
    lines = [line for label, text in rows for line in _wrapped(label, text, width)]
    closing = (wording.summary(findings), wording.COVERAGE)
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


def _context(node: syntax.Node) -> Iterator[tuple[str, str]]:
    match node:
        case syntax.Size():
            ends = (syntax.unparse(end) for end in (node.start, node.stop) if end)
            yield "size", f"{node.name} = {'..'.join(ends)}"
        case syntax.Declare():
            shape = " x ".join(map(syntax.unparse, node.extents))
            text = ", ".join(node.names) + (shape and f" : {shape} {node.structure or ''}")
            yield ("scalar", "vector", "matrix")[len(node.extents)], text
        case syntax.Define():
            head = node.name + (f"({', '.join(node.parameters)})" if node.parameters else "")
            yield "define", f"{head} = {syntax.unparse(node.body)}"
        case syntax.Assume():
            yield "assume", syntax.unparse(node.body)


def _claim(outcomes: wording.Outcomes, field: Semifield, stated: bool) -> Iterator[tuple[str, str]]:
    for verdict, results in outcomes.items():
        first, sizes = results[0], wording.sizes(results)
        is_plain = verdict is Verdict.PROVED
        line = f" (line {first.line})" if first.name and not is_plain else ""
        yield str(verdict), first.title + line + (sizes and f" at {sizes}")
        if stated or not is_plain or not first.name:
            yield "", first.statement
        for reason in dict.fromkeys(result.reason for result in results if result.reason):
            yield "", reason
        yield from (("", text) for text in _counterexample(first, len(results) > 1))
        if first.counterexample and field.is_min:
            yield "", f"the order of {field} is the reverse of the usual one"


def _counterexample(result: ClaimResult, with_size: bool) -> Iterator[str]:
    if (found := result.counterexample) is None:
        return
    values = [f"{name} = {size}" for name, size in result.sizes.items() if with_size]
    values += [f"{name} = {value}" for name, value in found.objects.items()]
    if values:
        yield "with " + ", ".join(x.replace(" ", _GLUE) if len(x) < 60 else x for x in values)
    for clause in wording.explanation(found, result.statement, str, str):
        yield "".join(map(str, clause))
