"""Proofs in words and formulas. Each is replayed from the evidence that the kernel accepted."""

from collections.abc import Iterator, Sequence

from symtrop.provers.results import ClaimResult, Verdict
from symtrop.render.arranger import Arranger
from symtrop.render.document import Paragraph
from symtrop.render.proofs import expanded, general
from symtrop.terms.goals import Goal


def explanations(results: Sequence[ClaimResult], arranger: Arranger) -> Iterator[list[Paragraph]]:
    """The proof of each result in turn, which is empty for one that is not proved."""
    lemmas: dict[str, Goal] = {}
    for result in results:
        goal = result.goal
        if result.verdict is not Verdict.PROVED or goal is None:
            yield []
            continue
        if "steps" in result.evidence:
            yield general.explain(goal, result.evidence, lemmas, arranger)
        else:
            yield expanded.explain(goal, result.evidence["proof"])
        lemmas[goal.title] = goal
