"""Try for a proof at every size, and remember the outcome for the same claim at its next size."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from symtrop.errors import CertificateError, InputError
from symtrop.kernel.general.branches import Branch
from symtrop.provers import confirming
from symtrop.provers.general import plans, witnesses
from symtrop.provers.general.case import Spent
from symtrop.provers.results import ClaimResult
from symtrop.terms.goals import Goal
from symtrop.terms.symbolic import Beyond

BRIEF, USUAL, THOROUGH = 400, 8_000, 40_000
"""How many facts a search may derive."""
_WITNESS_SIZE = 3


class Attempts:
    """``witness`` gives a point that meets the assumptions of a goal at fixed sizes."""

    def __init__(self, witness: Callable[[Goal], dict[str, Any]]) -> None:
        self._witness = witness
        self._found: dict[object, dict[str, Any]] = {}
        self._spent: dict[object, int] = {}
        self._obstacles: dict[object, str] = {}
        self._met: set[object] = set()

    def obstacle(self, goal: Goal) -> str | None:
        """What kept the claim from being translated, if anything did."""
        return self._obstacles.get(_key(goal))

    def has_witness(self, goal: Goal) -> bool:
        return goal.assumptions in self._met

    def prove(self, goal: Goal, lemmas: confirming.Lemmas, budget: int) -> ClaimResult | None:
        key = _key(goal)
        if key in self._found:
            with suppress(CertificateError):
                return self._confirmed(goal, self._found[key], lemmas)
        if self._spent.get(key, 0) >= budget or (root := self._root(goal, lemmas)) is None:
            return None
        start, branch = root
        self._spent[key] = budget
        try:
            steps = plans.find_proof(branch, lemmas, budget)
        except Spent:
            return None
        if steps is None:  # Every plan was tried, so a larger budget would not help.
            self._spent[key] = THOROUGH
            return None
        try:
            result = self._confirmed(goal, start | {"steps": steps}, lemmas)
        except CertificateError as error:
            self._obstacles[key] = f"the kernel rejected a proof ({error.message})"
            return None
        self._found[key] = start | {"steps": steps}
        del self._spent[key]
        return result

    def _root(self, goal: Goal, lemmas: confirming.Lemmas) -> tuple[dict[str, Any], Branch] | None:
        """A fixed size is first let run from 1, so that the proof serves at the other sizes too."""
        for least in (dict.fromkeys(goal.sizes, 1) | goal.open_sizes, goal.sizes | goal.open_sizes):
            try:
                texts = witnesses.propose(goal)
                start: dict[str, Any] = {"from": least} | ({"witnesses": texts} if texts else {})
                return start, Branch(goal, least, confirming.read_term, lemmas, texts)
            except Beyond as error:
                self._obstacles[_key(goal)] = error.message
            except InputError:
                self._obstacles[_key(goal)] = "no witness was found for an unknown"
        return None

    def _confirmed(
        self, goal: Goal, proof: dict[str, Any], lemmas: confirming.Lemmas
    ) -> ClaimResult:
        """A small size shows that the assumptions can be met, unless a lemma is not known there."""
        if not goal.assumptions:
            return confirming.proved(goal, dict(proof), lemmas)
        own, least = goal.sizes | goal.open_sizes, proof["from"]
        small = {name: max(least[name], min(size, _WITNESS_SIZE)) for name, size in own.items()}
        try:
            point = {"at": small, "witness": self._witness(goal.opened(least).at(small))}
            result = confirming.proved(goal, proof | point, lemmas)
        except (CertificateError, InputError):
            point = {"at": own, "witness": self._witness(goal.at(goal.open_sizes))}
            result = confirming.proved(goal, proof | point, lemmas)
        self._met.add(goal.assumptions)
        return result


def _key(goal: Goal) -> object:
    return goal.line, goal.assumptions, goal.claim
