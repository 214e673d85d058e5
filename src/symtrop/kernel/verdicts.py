"""The questions that the kernel answers. Evidence is JSON data from anywhere."""

from collections.abc import Callable, Mapping
from typing import Any

from symtrop.errors import CertificateError, InputError, LimitError
from symtrop.kernel import obligations, points, zeros
from symtrop.kernel.expansion import Expansion
from symtrop.kernel.general.branches import Branch
from symtrop.kernel.polynomials import Polynomials
from symtrop.kernel.refutation import check_refutation
from symtrop.kernel.solutions import Solution, check_solutions
from symtrop.kernel.spelling import quoted, read_point
from symtrop.terms.goals import Goal
from symtrop.terms.symbolic import Beyond
from symtrop.terms.symmetry import is_symmetric
from symtrop.terms.term import Term

FORMAT = 2
"""The format of the certificates that are written now."""


def confirm_proof(goal: Goal, evidence: Mapping[str, object]) -> list[Solution]:
    """Raise ``CertificateError`` unless ``evidence`` proves the goal.

    Under assumptions it holds a point that meets them, so that the proof is not an empty one. For
    ``exists`` and ``minimum`` it holds their solutions at that point, which are returned.
    """
    has_point = bool(goal.assumptions) or goal.has_unknowns
    _require_keys(goal, evidence, ["witness", "proof"] if has_point else ["proof"])
    witness = read_point(evidence["witness"], goal) if has_point else {}
    if goal.assumptions and not points.meets_assumptions(goal, witness):
        raise CertificateError("the assumptions do not hold at the witness")
    proof, case = evidence["proof"], zeros.first_case(goal)
    if isinstance(proof, dict) and proof.keys() == {"by_orbits"} and is_symmetric(goal):
        proof, case = proof["by_orbits"], case._replace(by_orbits=True)
    check_case(goal, proof, case)
    return check_solutions(goal, witness, evidence["solutions"]) if goal.has_unknowns else []


def confirm_for_all_sizes(
    goal: Goal, evidence: Mapping[str, Any], read: Callable[[str], Term], lemmas: Mapping[str, Goal]
) -> None:
    """Raise ``CertificateError`` unless ``evidence`` proves the goal at all sizes ``from`` some up.

    Under assumptions it holds a point that meets them, at some sizes ``at``. A lemma must hold at
    those too, or it could show that the assumptions contradict each other at the goal's own sizes.
    """
    needed = {"from", "steps", "at", "witness"} if goal.assumptions else {"from", "steps"}
    if goal.obstacle or evidence.keys() - {"witnesses"} != needed:
        raise CertificateError(f"the evidence must be: {', '.join(sorted(needed))}")
    try:
        if goal.assumptions:
            small = goal.opened(evidence["from"]).at(evidence["at"])
            if not points.meets_assumptions(small, read_point(evidence["witness"], small)):
                raise CertificateError("the assumptions do not hold at the witness")
            lemmas = {title: x for title, x in lemmas.items() if x.covers_sizes_of(small)}
        root = Branch(goal, evidence["from"], read, lemmas, evidence.get("witnesses", ()))
        root.check(evidence["steps"])
    except (Beyond, InputError) as error:
        raise CertificateError(error.message) from None
    except (AttributeError, LookupError, TypeError, ValueError):
        raise CertificateError("a step of the proof is malformed") from None


def check_case(goal: Goal, proof: object, case: zeros.Case) -> None:
    """``{"symbol": NAME, "zero": PROOF, "nonzero": PROOF}`` has the cases of an open symbol."""
    if isinstance(proof, dict) and proof.keys() == {"symbol", "zero", "nonzero"}:
        if not isinstance(proof["symbol"], str) or proof["symbol"] not in case.open:
            raise CertificateError(f"{quoted(proof['symbol'])} has no two cases here")
        zero, nonzero = case.split(proof["symbol"])
        check_case(goal, proof["zero"], zero)
        check_case(goal, proof["nonzero"], nonzero)
        return
    expansion = Expansion(Polynomials(goal.field), case, goal.as_format_1)
    check_refutation(proof, obligations.violation(goal, expansion), case)


def confirm_counterexample(
    goal: Goal, evidence: Mapping[str, object]
) -> tuple[points.Evaluation, list[Solution]]:
    """The claim at the point in ``evidence``. Raise ``CertificateError`` unless it fails there."""
    _require_keys(goal, evidence, ["counterexample"])
    point = read_point(evidence["counterexample"], goal)
    found = points.counterexample(goal, point)
    if found is None:
        raise CertificateError("the point is not a counterexample")
    return found, check_solutions(goal, point, evidence["solutions"]) if goal.has_unknowns else []


def _require_keys(goal: Goal, evidence: Mapping[str, object], needed: list[str]) -> None:
    if goal.obstacle:
        raise LimitError(goal.obstacle)
    if goal.open_sizes:
        raise CertificateError("this evidence is for one size, and the claim is for every size")
    if goal.has_unknowns:
        needed = [*needed, "solutions"]
    if evidence.keys() != set(needed):
        raise CertificateError(f"the evidence must be: {' and '.join(needed)}")
