"""Decide claims. No verdict is given before its evidence has been checked."""

from collections.abc import Callable
from contextlib import suppress

from symtrop import work
from symtrop.algebra.polynomial import Point
from symtrop.errors import InputError, LimitError, UndecidedError
from symtrop.proof import evaluation, obligations, points, search
from symtrop.proof.claim import Claim, ClaimResult, Verdict, at_sizes
from symtrop.proof.obligations import Formula
from symtrop.proof.spelling import write_point
from symtrop.proof.verifier import check_proof

_FIRST_SAMPLES = 4
_LATER_SAMPLES = 100
_SAMPLING_SECONDS = 1.0


class Prover:
    """Decides the claims of one text, in their order, with ``timeout`` seconds for each.

    ``place`` turns a line into the place that an error names.
    """

    def __init__(self, timeout: float | None, place: Callable[[int], str]) -> None:
        self._timeout, self._place = timeout, place
        self._witnesses: dict[object, Point] = {}

    def decide(self, claim: Claim) -> ClaimResult:
        """The verdict. Assumptions that contradict each other raise ``InputError``."""
        try:
            point = self._sample(claim, _FIRST_SAMPLES)
            with work.time_budget(self._timeout):
                return self._search(claim) if point is None else self._refuted(claim, point)
        except LimitError as error:
            reason = error.message
        with suppress(LimitError):
            if (point := self._sample(claim, _LATER_SAMPLES)) is not None:
                with work.time_budget(self._timeout):
                    return self._refuted(claim, point)
        return ClaimResult.of(claim, Verdict.UNDECIDED, reason=reason)

    def admit(self, claim: Claim) -> None:
        """Raise ``InputError`` if the assumptions of ``claim`` are found to be contradictory."""
        with suppress(LimitError), work.time_budget(self._timeout):
            self._witness(claim)

    def _search(self, claim: Claim) -> ClaimResult:
        witness = self._witness(claim)
        formula = obligations.violation(claim.expanded())
        proof, point = search.solve(formula, claim)
        if point is not None:
            point = _small(formula, point, claim)
            if not points.is_small(point, claim.semifield):
                point = self._sample(claim, _LATER_SAMPLES) or point
            with work.time_budget(self._timeout):
                return self._refuted(claim, point)
        check_proof(proof, formula)
        evidence = {"witness": write_point(witness, claim.semifield)} if claim.premises else {}
        return ClaimResult.of(claim, Verdict.PROVED, evidence={**evidence, "proof": proof})

    def _sample(self, claim: Claim, count: int) -> Point | None:
        """A counterexample among a few small points, if one turns up in a moment."""
        seconds = min(_SAMPLING_SECONDS, self._timeout or _SAMPLING_SECONDS)
        with suppress(LimitError), work.time_budget(seconds):
            for point in points.samples(claim.symbols, claim.semifield, count):
                work.checkpoint()
                if evaluation.counterexample_at(claim, point):
                    return point
        return None

    def _refuted(self, claim: Claim, point: Point) -> ClaimResult:
        found = evaluation.counterexample_at(claim, point)
        if found is None:
            raise UndecidedError("a counterexample failed its check, which is a bug in symtrop")

        def serves(trial: Point) -> bool:
            nonlocal found
            other = evaluation.counterexample_at(claim, trial)
            found = other or found
            return other is not None

        point = points.plainer(point, claim.semifield, serves)
        evidence = {"counterexample": write_point(point, claim.semifield)}
        return ClaimResult.of(claim, Verdict.REFUTED, counterexample=found, evidence=evidence)

    def _witness(self, claim: Claim) -> Point:
        """A point where the assumptions hold."""
        key = claim.premises, tuple(claim.sizes.items())
        if key not in self._witnesses:
            point = claim.completed({})
            if not evaluation.meets_assumptions(claim, point):
                point = self._solve_assumptions(claim)
            self._witnesses[key] = point
        return claim.completed(self._witnesses[key])

    def _solve_assumptions(self, claim: Claim) -> Point:
        formula = obligations.assumed(claim.expand(len(claim.premises)))
        if (point := search.solve(formula, claim).point) is not None:
            return _small(formula, point, claim)
        count = next(
            count
            for count in range(1, len(claim.premises) + 1)
            if search.solve(obligations.assumed(claim.expand(count)), claim).point is None
        )
        line, text = claim.premises[count - 1]
        raise InputError(
            f"the assumptions contradict each other{at_sizes(claim.sizes)}: `{text}` cannot hold"
            + (" together with those before it" if count > 1 else ""),
            self._place(line),
        )


def _small(formula: Formula, point: Point, claim: Claim) -> Point:
    if points.is_small(shown := claim.completed(point), claim.semifield):
        return shown
    return points.rounded(formula, point, claim)
