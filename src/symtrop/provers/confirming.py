"""Take evidence to the kernel. Every result that says proved or refuted is made here."""

from functools import lru_cache
from typing import Any

from symtrop import kernel, work
from symtrop.errors import InputError
from symtrop.provers.describing import Describer
from symtrop.provers.results import Answer, ClaimResult, Verdict
from symtrop.readers.trop import read_program
from symtrop.terms.goals import Goal
from symtrop.terms.program import Show
from symtrop.terms.term import Term

Lemmas = dict[str, Goal]
"""By title, the claims of a text that have been proved so far."""


@work.rare_collections()
def proved(goal: Goal, evidence: dict[str, Any], lemmas: Lemmas | None = None) -> ClaimResult:
    """Raises ``CertificateError`` unless the kernel accepts ``evidence``.

    The proof may use ``lemmas``, and the goal then joins them.
    """
    shown: tuple[Answer, ...] = ()
    if "steps" in evidence:
        kernel.confirm_for_all_sizes(goal, evidence, read_term, lemmas or {})
    else:
        solutions = kernel.confirm_proof(goal, evidence)
        if not goal.symbols:
            shown = Describer(goal).solutions(solutions)
    if lemmas is not None:
        lemmas.pop(goal.title, None)
        lemmas[goal.title] = goal
    return _result(goal, Verdict.PROVED, evidence=evidence, solutions=shown)


@lru_cache(maxsize=1024)
def read_term(text: str) -> Term:
    """An expression that a proof mentions."""
    statements = read_program(text, "the proof").statements
    if len(statements) != 1 or not isinstance(statements[0], Show):
        raise InputError("a term of the proof is not one expression")
    return statements[0].body


def refuted(goal: Goal, evidence: dict[str, Any]) -> ClaimResult:
    """Raises ``CertificateError`` unless the kernel finds the claim false at the point."""
    evaluation, solutions = kernel.confirm_counterexample(goal, evidence)
    describer = Describer(goal)
    found, shown = describer.counterexample(evaluation), describer.solutions(solutions)
    return _result(goal, Verdict.REFUTED, counterexample=found, evidence=evidence, solutions=shown)


def undecided(goal: Goal, reason: str) -> ClaimResult:
    return _result(goal, Verdict.UNDECIDED, reason=reason)


def _result(goal: Goal, verdict: Verdict, **details: Any) -> ClaimResult:
    return ClaimResult(
        goal.name, goal.line, goal.text, goal.stated_sizes, verdict, goal=goal, **details
    )
