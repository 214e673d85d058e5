"""The sentences of a report on proofs, which the terminal and the typeset page share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from symtrop.algebra.expression import Expression
from symtrop.language import syntax
from symtrop.proof.claim import ClaimResult, Counterexample, Failure, Findings, Verdict
from symtrop.render.document import Inline, Phrase

Key = tuple[int, str | None, str]
"""The line, name and statement that tell one claim of a text from the others."""
Outcomes = dict[Verdict, list[ClaimResult]]


def key_of(node: syntax.Claim) -> Key:
    return node.line, node.name, syntax.unparse(node.body)


def grouped(findings: Findings) -> dict[Key, Outcomes]:
    """The results of each claim at all its sizes, by verdict."""
    groups: dict[Key, Outcomes] = {}
    for result in findings.claims:
        outcomes = groups.setdefault((result.line, result.name, result.statement), {})
        outcomes.setdefault(result.verdict, []).append(result)
    return groups


def sizes(results: Sequence[ClaimResult]) -> str:
    """``n = 1, 2, 3``, or ``(m, n) = (1, 2), (2, 2)``; empty where there is no size."""

    def row(items: Iterable[object]) -> str:
        text = ", ".join(map(str, items))
        return f"({text})" if "," in text else text

    values = dict.fromkeys(row(result.sizes.values()) for result in results)
    return f"{row(results[0].sizes)} = {', '.join(values)}" if results[0].sizes else ""


def summary(findings: Findings) -> str:
    """A claim counts once, under the worst of its verdicts."""
    order = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.PROVED)
    groups = grouped(findings).values()
    counts = Counter(next(v for v in order if v in outcomes) for outcomes in groups)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    claims = "1 claim" if len(groups) == 1 else f"{len(groups)} claims"
    lead = "The certificate is valid. " if findings.verified else ""
    return f"{lead}{claims} in {findings.semifield}: {tally}."


COVERAGE = "A verdict covers the sizes checked and nonzero values of the symbols."


def explanation(
    found: Counterexample,
    statement: str,
    relation: Callable[[str], Inline],
    value: Callable[[Expression], Inline],
) -> Iterator[Phrase]:
    """Clauses on what holds and what fails. The two functions write a relation and a number."""
    for text in found.holding:
        yield relation(text), " holds"
    for failure in found.failures:
        left, right = value(failure.left), value(failure.right)
        if failure.star is None:
            entry = _entry(failure)
            lead: Phrase = (relation(failure.link), f" fails{entry}: ")
            if failure.link == statement:
                lead = (f"{entry[1:]} ",) if entry else ()
            yield *lead, "the left side is ", left, " and the right side is ", right
        else:
            yield (
                *("the star of ", relation(failure.star), " does not exist: "),
                *(relation(failure.link), " fails, as the left side is ", left),
            )


def _entry(failure: Failure) -> str:
    listed = ", ".join(map(str, failure.entry))
    return listed and (f" in entry ({listed})" if "," in listed else f" in entry {listed}")
