"""The cases of symbols that may be the zero, for a claim that continuity does not settle."""

from collections.abc import Iterable
from typing import NamedTuple

from symtrop.errors import CertificateError
from symtrop.kernel.polynomials import Monomial
from symtrop.terms.continuity import continuity_serves
from symtrop.terms.goals import Goal


class Case(NamedTuple):
    """The symbols that are the zero, and those that are ``open``: the zero or not.

    ``by_orbits`` says that the indices have been renamed to bring a failing entry to the front.
    """

    zero: frozenset[str] = frozenset()
    open: frozenset[str] = frozenset()
    by_orbits: bool = False

    def split(self, symbol: str) -> tuple["Case", "Case"]:
        """The cases where ``symbol`` is the zero, and where it is not."""
        nonzero = self._replace(open=self.open - {symbol})
        return nonzero._replace(zero=self.zero | {symbol}), nonzero

    def open_in(self, key: Monomial) -> set[str]:
        return {name for name, _ in key[1] if name in self.open}

    def doubt(self, terms: Iterable[Monomial]) -> str | None:
        """An open symbol on which it hangs whether a sum is the zero, if there is one."""
        if not self.open:
            return None
        fewest = min((sorted(self.open_in(key)) for key in terms), key=_by_length, default=[])
        return fewest[0] if fewest else None


def _by_length(names: list[str]) -> tuple[int, list[str]]:
    return len(names), names


class Undetermined(CertificateError):
    """A step holds only where ``symbol`` is not the zero."""

    def __init__(self, symbol: str) -> None:
        super().__init__(f"the proof leaves out the case where {symbol} is the zero")
        self.symbol = symbol


def first_case(goal: Goal) -> Case:
    """The case that a proof must cover."""
    if not goal.with_zeros or continuity_serves(goal):
        return Case()
    return Case(open=frozenset(goal.entries(goal.with_zeros)))
