"""A claim at one choice of sizes, and the result of deciding it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Statement, Value
from symtrop.algebra.polynomial import Point, Polynomial
from symtrop.algebra.semifield import Semifield
from symtrop.errors import UndecidedError

Proof = dict[str, Any]
"""A proof as plain JSON data; ``verifier`` describes it."""


class Premise(NamedTuple):
    """An ``assume`` statement."""

    line: int
    text: str


class Expansion(NamedTuple):
    """Statements about polynomials, in which each symbol of ``sums`` stands for its sum."""

    sums: Mapping[str, Polynomial]
    statements: Sequence[Statement]


@dataclass(frozen=True, eq=False)
class Claim:
    """What is to be decided, apart from the language in which it was written.

    ``declared`` holds the scalars, vectors and matrices that the claim and its assumptions use, and
    ``symbols`` their entries; ``unused`` lists the other symbols. Its statements are the
    assumptions and then the claim. ``expand(k)`` evaluates the first k of them with symbols, and
    ``at(point)`` evaluates each in turn with numbers.
    """

    name: str | None
    line: int
    text: str
    sizes: dict[str, int]
    semifield: Semifield
    premises: tuple[Premise, ...]
    declared: Mapping[str, Value]
    symbols: tuple[str, ...]
    unused: tuple[str, ...]
    expand: Callable[[int], Expansion]
    at: Callable[[Point], Iterator[Statement]]

    @property
    def title(self) -> str:
        return _title(self.name, self.line)

    def expanded(self) -> Expansion:
        return self.expand(len(self.premises) + 1)

    def completed(self, point: Point) -> Point:
        """``point`` on the symbols of this claim, with the unit for each that it leaves out."""
        return {name: point.get(name, self.semifield.unit) for name in self.symbols}


class Verdict(StrEnum):
    """The outcome for one claim at one choice of sizes. It equals its name in lower case."""

    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Failure:
    """A relation that is false at a counterexample, where its sides are ``left`` and ``right``.

    ``entry`` counts from 1, and is empty for scalars. If a star does not exist, ``star`` is the
    text of its matrix and ``link`` the condition on it.
    """

    link: str
    sign: str
    entry: tuple[int, ...]
    left: Expression
    right: Expression
    star: str | None = None


@dataclass(frozen=True)
class Counterexample:
    """Exact values that meet the assumptions and break the claim.

    ``values`` has every declared symbol. ``objects`` has the scalars, vectors and matrices that
    matter. The relations in ``holding`` are true there, and yet those in ``failures`` are false.
    """

    values: dict[str, Expression]
    objects: dict[str, Value]
    holding: tuple[str, ...]
    failures: tuple[Failure, ...]


@dataclass(frozen=True)
class ClaimResult:
    """The verdict on one claim at one choice of sizes.

    It is true if proved and false if refuted. If it is undecided, ``reason`` says why, and asking
    for its truth raises ``UndecidedError``.
    """

    name: str | None
    line: int
    statement: str
    sizes: dict[str, int]
    verdict: Verdict
    counterexample: Counterexample | None = None
    reason: str | None = None
    evidence: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def of(cls, claim: Claim, verdict: Verdict, **details: Any) -> ClaimResult:
        return cls(claim.name, claim.line, claim.text, claim.sizes, verdict, **details)

    @property
    def title(self) -> str:
        """The name, or the line of a claim that has none."""
        return _title(self.name, self.line)

    def __bool__(self) -> bool:
        if self.verdict is Verdict.UNDECIDED:
            raise UndecidedError(f"{self.title}{at_sizes(self.sizes)} is undecided: {self.reason}")
        return self.verdict is Verdict.PROVED


@dataclass(frozen=True)
class Findings:
    """The results for one text. With ``verified`` they were read from a certificate and checked."""

    origin: str
    source: str = field(repr=False)
    semifield: Semifield
    claims: tuple[ClaimResult, ...]
    verified: bool = False

    @property
    def verdict(self) -> Verdict:
        """Refuted if any claim is, or else undecided if any is, or else proved."""
        found = {claim.verdict for claim in self.claims}
        return next((v for v in (Verdict.REFUTED, Verdict.UNDECIDED) if v in found), Verdict.PROVED)


def _title(name: str | None, line: int) -> str:
    return name or f"line {line}"


def at_sizes(sizes: Mapping[str, int]) -> str:
    """`` at n = 2``, to follow the name of a claim in a message."""
    return " at " + ", ".join(f"{name} = {size}" for name, size in sizes.items()) if sizes else ""
