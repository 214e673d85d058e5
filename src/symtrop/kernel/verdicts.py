"""The two questions that the kernel answers. Evidence is JSON data from anywhere."""

from collections.abc import Mapping

from symtrop.errors import CertificateError, LimitError
from symtrop.kernel import obligations, points
from symtrop.kernel.expansion import Expansion
from symtrop.kernel.polynomials import Polynomials
from symtrop.kernel.refutation import check_refutation
from symtrop.kernel.spelling import read_point
from symtrop.terms.goals import Goal

FORMAT = 2
"""The format of the certificates that are written now."""


def confirm_proof(goal: Goal, evidence: Mapping[str, object]) -> None:
    """Raise ``CertificateError`` unless ``evidence`` proves the goal.

    Under assumptions it holds a point that meets them, so that the proof is not an empty one.
    """
    _require_keys(goal, evidence, ["witness", "proof"] if goal.assumptions else ["proof"])
    if goal.assumptions:
        witness = read_point(evidence["witness"], goal.entries(), goal.field)
        if not points.meets_assumptions(goal, witness):
            raise CertificateError("the assumptions do not hold at the witness")
    formula = obligations.violation(goal, Expansion(Polynomials(goal.field)))
    check_refutation(evidence["proof"], formula)


def confirm_counterexample(goal: Goal, evidence: Mapping[str, object]) -> points.Evaluation:
    """The claim at the point in ``evidence``. Raise ``CertificateError`` unless it fails there."""
    _require_keys(goal, evidence, ["counterexample"])
    point = read_point(evidence["counterexample"], goal.entries(), goal.field)
    found = points.counterexample(goal, point)
    if found is None:
        raise CertificateError("the point is not a counterexample")
    return found


def _require_keys(goal: Goal, evidence: Mapping[str, object], needed: list[str]) -> None:
    if goal.obstacle:
        raise LimitError(goal.obstacle)
    if goal.open_sizes:
        raise CertificateError("this evidence is for one size, and the claim is for every size")
    if goal.with_zeros:
        raise LimitError("there is no proof for entries that are the zero")
    if evidence.keys() != set(needed):
        raise CertificateError(f"the evidence must be: {' and '.join(needed)}")
