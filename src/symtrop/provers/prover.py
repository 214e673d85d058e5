"""Decide goals at fixed sizes. No verdict is given before the kernel has checked its evidence."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from symtrop import kernel, work
from symtrop.errors import CertificateError, InputError, LimitError
from symtrop.exact.semifield import Semifield
from symtrop.kernel import points as exact
from symtrop.provers import cases, confirming, points, solutions
from symtrop.provers.points import Values
from symtrop.provers.results import ClaimResult
from symtrop.terms.goals import Goal, at_sizes
from symtrop.terms.spelling import spell

_FIRST_SAMPLES = 4
_LATER_SAMPLES = 100
_SAMPLING_SECONDS = 1.0


class Prover:
    """Decides the goals of one text, in their order, with ``timeout`` seconds for each."""

    def __init__(self, semifield: Semifield, timeout: float | None) -> None:
        self._semifield, self._timeout = semifield, timeout
        self._witnesses: dict[object, Values] = {}

    def decide(self, goal: Goal) -> ClaimResult:
        """The verdict. Assumptions that contradict each other raise ``InputError``."""
        if goal.obstacle:
            return confirming.undecided(goal, goal.obstacle)
        if goal.open_sizes:
            return confirming.undecided(goal, "there is no proof for every size")
        try:
            point = self._sample(goal, _FIRST_SAMPLES)
            with work.time_budget(self._timeout):
                return self._search(goal) if point is None else self._refuted(goal, point)
        except LimitError as error:
            reason = error.message
        except CertificateError as error:
            reason = (
                f"the kernel rejected the evidence ({error.message}), which is a bug in symtrop"
            )
        with suppress(LimitError):
            if (point := self._sample(goal, _LATER_SAMPLES)) is not None:
                with work.time_budget(self._timeout):
                    return self._refuted(goal, point)
        return confirming.undecided(goal, reason)

    def admit(self, goal: Goal) -> None:
        """Raise ``InputError`` if the assumptions of ``goal`` are found to be contradictory."""
        if not goal.obstacle and not goal.open_sizes:
            with suppress(LimitError), work.time_budget(self._timeout):
                self._witness(goal)

    def _search(self, goal: Goal) -> ClaimResult:
        witness = self._witness(goal)
        proof, point = cases.solve(goal, self._semifield)
        if point is not None:
            if not points.is_small(point, self._semifield):
                point = self._sample(goal, _LATER_SAMPLES) or point
            with work.time_budget(self._timeout):
                return self._refuted(goal, point)
        has_point = goal.assumptions or goal.has_unknowns
        evidence = self._at(goal, "witness", witness) if has_point else {}
        return confirming.proved(goal, {**evidence, "proof": proof})

    def _at(self, goal: Goal, key: str, point: Values) -> dict[str, Any]:
        """A point as evidence, with the witness or the cycle of each unknown there."""
        found = solutions.evidence(goal, points.for_kernel(point, self._semifield))
        return {key: points.written(point, self._semifield), **found}

    def _breaks(self, goal: Goal) -> Callable[[Values], bool]:
        def breaks(point: Values) -> bool:
            numbers = points.for_kernel(point, self._semifield)
            with cases.at_zeros(frozenset(name for name in point if point[name] is None)):
                return exact.counterexample(goal, numbers) is not None

        return breaks

    def _sample(self, goal: Goal, count: int) -> Values | None:
        """A counterexample among a few small points, if one turns up in a moment."""
        seconds = min(_SAMPLING_SECONDS, self._timeout or _SAMPLING_SECONDS)
        breaks = self._breaks(goal)
        tried: Iterable[Values] = points.samples(goal.entries(), self._semifield, count)
        if may_be_zero := goal.entries(goal.with_zeros):
            again = points.samples(goal.entries(), self._semifield, count)
            tried = chain(tried, points.with_zeros(again, may_be_zero))
        with suppress(LimitError), work.time_budget(seconds):
            for point in tried:
                work.checkpoint()
                if breaks(point):
                    return point
        return None

    def _refuted(self, goal: Goal, point: Values) -> ClaimResult:
        """The time to make the point plainer is not taken from the time to confirm it."""
        kernel.confirm_counterexample(goal, self._at(goal, "counterexample", point))
        point = points.plainer(point, self._semifield, self._breaks(goal))
        with work.time_budget(self._timeout):
            return confirming.refuted(goal, self._at(goal, "counterexample", point))

    def _witness(self, goal: Goal) -> Values:
        """A point where the assumptions hold."""
        key, symbols = (goal.assumptions, tuple(goal.sizes.items())), goal.entries()
        if key not in self._witnesses:
            point: Values = points.completed({}, symbols, self._semifield)
            if not exact.meets_assumptions(goal, points.for_kernel(point, self._semifield)):
                point = self._solve_assumptions(replace(goal, claim=None))
            self._witnesses[key] = point
        return {name: self._witnesses[key].get(name, self._semifield.unit) for name in symbols}

    def _solve_assumptions(self, goal: Goal) -> Values:
        _, point = cases.solve(goal, self._semifield)
        if point is not None:
            return point
        for count in range(1, len(goal.assumptions) + 1):
            fewer = replace(goal, assumptions=goal.assumptions[:count])
            if cases.solve(fewer, self._semifield).point is None:
                break
        last = goal.assumptions[count - 1]
        message = f"the assumptions contradict each other{at_sizes(goal.sizes)}: "
        message += f"`{spell(last)}` cannot hold"
        if count > 1:
            message += " together with those before it"
        raise InputError(message, last.place)
