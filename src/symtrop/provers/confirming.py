"""Take evidence to the kernel. Every result that says proved or refuted is made here."""

from typing import Any

from symtrop import kernel
from symtrop.provers.describing import Describer
from symtrop.provers.results import ClaimResult, Verdict
from symtrop.terms.goals import Goal


def proved(goal: Goal, evidence: dict[str, Any]) -> ClaimResult:
    """Raises ``CertificateError`` unless the kernel accepts ``evidence``."""
    solutions = kernel.confirm_proof(goal, evidence)
    shown = () if goal.symbols else Describer(goal).solutions(solutions)
    return _result(goal, Verdict.PROVED, evidence=evidence, solutions=shown)


def refuted(goal: Goal, evidence: dict[str, Any]) -> ClaimResult:
    """Raises ``CertificateError`` unless the kernel finds the claim false at the point."""
    evaluation, solutions = kernel.confirm_counterexample(goal, evidence)
    describer = Describer(goal)
    found, shown = describer.counterexample(evaluation), describer.solutions(solutions)
    return _result(goal, Verdict.REFUTED, counterexample=found, evidence=evidence, solutions=shown)


def undecided(goal: Goal, reason: str) -> ClaimResult:
    return _result(goal, Verdict.UNDECIDED, reason=reason)


def _result(goal: Goal, verdict: Verdict, **details: Any) -> ClaimResult:
    return ClaimResult(goal.name, goal.line, goal.text, goal.sizes, verdict, goal=goal, **details)
