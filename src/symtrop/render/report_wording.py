"""The sentences of a report on proofs, which the terminal and the typeset page share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value
from symtrop.provers.results import ClaimResult, Failure, Findings, Verdict
from symtrop.render.arranger import Arranger
from symtrop.render.document import Inline, Paragraph, Phrase, listed
from symtrop.terms.program import Assume, Claim, Declare, Define, Program, Section, Size, Statement
from symtrop.terms.spelling import spell
from symtrop.terms.term import Term

Key = tuple[int, str | None, str]
"""The line, name and statement that tell one claim of a text from the others."""
Outcomes = dict[Verdict, list[ClaimResult]]
_MOST_SOLUTIONS = 6


def key_of(claim: Claim) -> Key:
    return claim.line, claim.name, spell(claim.body)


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


def open_sizes(result: ClaimResult) -> list[str]:
    """Each open size with its least value, as ``n >= 2``, or by its name alone from 1 up."""
    least = result.goal.open_sizes if result.goal else {}
    return [name if start == 1 else f"{name} >= {start}" for name, start in least.items()]


def reach(results: Sequence[ClaimResult]) -> str:
    """`` at n = 1, 2``, or `` for every n``, to follow the name of a claim."""
    if not (names := open_sizes(results[0])):
        return f" at {sizes(results)}" if results[0].sizes else ""
    fixed = [replace(x, sizes=dict(x.goal.sizes)) for x in results if x.goal and x.goal.sizes]
    every = f" for every {''.join(listed(names))}"
    return f"{every}, at {sizes(fixed)}" if fixed else every


def summary(findings: Findings) -> str:
    """A claim counts once, under the worst of its verdicts."""
    order = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.PROVED)
    groups = grouped(findings).values()
    counts = Counter(next(v for v in order if v in outcomes) for outcomes in groups)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    claims = "1 claim" if len(groups) == 1 else f"{len(groups)} claims"
    lead = "The certificate is valid. " if findings.verified else ""
    return f"{lead}{claims} in {findings.semifield}: {tally}."


def coverage(program: Program) -> str:
    is_open = any(isinstance(item, Size) and item.is_open for item in program.statements)
    covered = "the sizes stated" if is_open else "the sizes checked"
    text = f"A verdict covers {covered} and nonzero values of the symbols"
    if any(isinstance(item, Declare) and item.with_zeros for item in program.statements):
        return f"{text}, and the zero too for those declared with zeros."
    return f"{text}."


def with_zeros(result: ClaimResult) -> list[str]:
    """The declared names whose zeros the verdict covers."""
    return [symbol.datum.name for symbol in result.goal.with_zeros] if result.goal else []


def proofs(findings: Findings, arranger: Arranger) -> dict[int, list[Paragraph]]:
    """By the ``id`` of each result, its proof in words, if those were asked for."""
    if not findings.explain:
        return {}
    from symtrop.render.proofs import explanations

    return dict(zip(map(id, findings.claims), explanations(findings.claims, arranger), strict=True))


def proof_of(results: Sequence[ClaimResult], known: dict[int, list[Paragraph]]) -> list[Paragraph]:
    """Of a claim that was proved at several sizes, the proof at the last one."""
    return known.get(id(results[-1]), [])


def understood(result: ClaimResult) -> str:
    """The claim as text, with brackets wherever its grouping might be mistaken."""
    claim = result.goal.claim if result.goal else None
    return spell(claim, explicit=True) if claim else result.statement


def setting(statement: Statement) -> tuple[str, str] | None:
    """The word and the text of a statement that claims rest on."""
    if isinstance(statement, Section):
        return "section", statement.name
    if isinstance(statement, Size):
        bounds = "..".join(map(spell, statement.terms))
        return "size", f"{statement.name} = {bounds}{'..' if statement.is_open else ''}"
    if isinstance(statement, Declare):
        words = [", ".join(statement.names)]
        if statement.extents:
            words += [":", " x ".join(map(spell, statement.extents))]
        if statement.structure:
            words.append(statement.structure)
        if statement.with_zeros:
            words.append("with zeros")
        return ("scalar", "vector", "matrix")[len(statement.extents)], " ".join(words)
    if isinstance(statement, Define):
        parameters = f"({', '.join(statement.parameters)})" if statement.parameters else ""
        return "define", f"{statement.name}{parameters} = {spell(statement.body, explicit=True)}"
    if isinstance(statement, Assume):
        return "assume", spell(statement.body, explicit=True)
    return None


def settings(program: Program) -> dict[Key, list[Statement]]:
    """For each claim, the statements before it that are in force."""
    found: dict[Key, list[Statement]] = {}
    before: list[Statement] = []
    opening = None
    for statement in program.statements:
        if isinstance(statement, Section):
            before = opening = before if opening is None else opening
        elif isinstance(statement, Claim):
            found.setdefault(key_of(statement), before)
        else:
            before = [*before, statement]
    return found


def explanation(
    result: ClaimResult,
    formula: Callable[[str, Term | None], Inline],
    value: Callable[[Expression], Inline],
) -> Iterator[Phrase]:
    """Clauses on what holds and what fails. The two functions write a formula and a number."""
    found = result.counterexample
    assert found is not None
    for text, term in zip_longest(found.holding, found.holding_terms):
        yield formula(text, term), " holds"
    for failure in found.failures:
        link = formula(failure.link, failure.term)
        if failure.left is None or failure.right is None:
            yield link, f" {failure.fault}"
            continue
        left, right = value(failure.left), value(failure.right)
        if failure.star is None:
            entry = _entry(failure)
            lead: Phrase = (link, f" fails{entry}: ")
            if failure.link == result.statement:
                lead = (f"{entry[1:]} ",) if entry else ()
            yield *lead, "the left side is ", left, " and the right side is ", right
        else:
            matrix = failure.term.children[0].children[0] if failure.term else None
            yield (
                *("the star of ", formula(failure.star, matrix), " does not exist: "),
                *(link, " fails, as the left side is ", left),
            )


def solutions(
    result: ClaimResult,
    formula: Callable[[str, Term | None], Inline],
    value: Callable[[Value], Inline],
    name: Callable[[str, bool], Inline],
    arrow: Inline,
) -> Iterator[Phrase]:
    """A clause for each witness and cycle. ``name`` writes an unknown, which may be a vector."""
    for found in result.solutions[:_MOST_SOLUTIONS]:
        clause: list[Inline] = [formula(found.statement, found.term)]
        if found.witness:
            clause += [" holds"] if found.value is None else [" is ", value(found.value)]
            for count, (unknown, entries) in enumerate(found.witness.items()):
                is_vector = not isinstance(entries, Expression)
                clause += [", " if count else " with ", name(unknown, is_vector), " = "]
                clause.append(value(entries))
        if found.cycle:
            clause.append(", and no less, by" if found.witness else " has no solution, by")
            clause += _route(found.cycle, name, arrow)
        yield tuple(clause)


def _route(cycle: tuple[str, ...], name: Callable[[str, bool], Inline], arrow: Inline) -> Phrase:
    if cycle == ("one",):
        return (" a term in which the unknowns cancel",)
    steps = (
        part for node in (*cycle[1:], cycle[0]) for part in (" ", arrow, " ", name(node, False))
    )
    return " the constraints along the cycle ", name(cycle[0], False), *steps


def hint(result: ClaimResult) -> str | None:
    """Advice on a refuted claim whose author may have meant something else."""
    claim = result.goal.claim if result.goal and result.counterexample else None
    parts = claim.subterms() if claim else ()
    if any(term.operator == "implies" and len(term.children) > 2 for term in parts):
        return (
            "a chain of `implies` asserts each of its steps; to add a second hypothesis, "
            "write `and`"
        )
    return None


def _entry(failure: Failure) -> str:
    listed = ", ".join(map(str, failure.entry))
    return listed and (f" in entry ({listed})" if "," in listed else f" in entry {listed}")
