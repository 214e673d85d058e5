"""The result of deciding a claim at one choice of sizes.

The fields that hold terms are for the package's own reports. They are empty in a result that an
earlier release pickled.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value
from symtrop.errors import UndecidedError
from symtrop.exact.semifield import Semifield
from symtrop.terms.goals import Goal, at_sizes
from symtrop.terms.program import Program
from symtrop.terms.term import Term


class Verdict(StrEnum):
    """The outcome for one claim at one choice of sizes. It equals its name in lower case.

    The last four are for the relations of a manuscript.
    """

    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    DOUBTFUL = "doubtful"
    DEFINITION = "definition"
    CONDITION = "condition"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Failure:
    """A relation that is false at a counterexample, where its sides are ``left`` and ``right``.

    ``entry`` counts from 1, and is empty for scalars. If a star does not exist, ``star`` is the
    text of its matrix and ``link`` the condition on it. What has no two sides, such as ``exists``
    or a divisor that is the zero, has a ``fault`` in their place, which completes a sentence.
    """

    link: str
    sign: str
    entry: tuple[int, ...]
    left: Expression | None
    right: Expression | None
    star: str | None = None
    term: Term | None = field(default=None, repr=False, compare=False)
    fault: str | None = None


@dataclass(frozen=True)
class Answer:
    """What an ``exists`` or a ``minimum`` comes to with numbers for the symbols.

    ``witness`` has values of the unknowns that do it, or that attain ``value``. The constraints
    along ``cycle`` leave no solution, or none with a smaller value. ``one`` there is the constant.

    >>> import symtrop as st
    >>> (answer,) = st.check("claim exists(x : 2, [0, 4; 1, 0] x <= x)").claims[0].solutions
    >>> answer.witness, answer.cycle
    (None, ('x[1]', 'x[2]'))
    """

    statement: str
    value: Expression | None
    witness: dict[str, Value] | None
    cycle: tuple[str, ...] | None
    term: Term | None = field(default=None, repr=False, compare=False)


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
    holding_terms: tuple[Term, ...] = field(default=(), repr=False, compare=False)


@dataclass(frozen=True)
class ClaimResult:
    """The verdict on one claim at one choice of sizes.

    It is true if proved and false if refuted. If it is undecided, ``reason`` says why, and asking
    for its truth raises ``UndecidedError``. ``solutions`` are those at the counterexample, or of a
    proved claim that has no symbols. An open size is a range such as ``"1.."``, and where such a
    claim is undecided, ``proved_sizes`` has the results at the sizes that were proved.
    """

    name: str | None
    line: int
    statement: str
    sizes: dict[str, int | str]
    verdict: Verdict
    counterexample: Counterexample | None = None
    reason: str | None = None
    evidence: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    goal: Goal | None = field(default=None, repr=False, compare=False)
    solutions: tuple[Answer, ...] = ()
    proved_sizes: tuple[ClaimResult, ...] = field(default=(), repr=False, compare=False)

    @property
    def title(self) -> str:
        """The name, or the line of a claim that has none."""
        return self.name or f"line {self.line}"

    def __bool__(self) -> bool:
        if self.verdict is Verdict.UNDECIDED:
            raise UndecidedError(f"{self.title}{at_sizes(self.sizes)} is undecided: {self.reason}")
        return self.verdict is Verdict.PROVED


@dataclass(frozen=True)
class Findings:
    """The results for one text. With ``verified`` they were read from a certificate and checked.

    ``format`` is that of their evidence. With ``explain``, reports give the proofs in words.
    """

    origin: str
    source: str = field(repr=False)
    semifield: Semifield
    claims: tuple[ClaimResult, ...]
    verified: bool = False
    format: int = 1
    program: Program | None = field(default=None, repr=False, compare=False)
    explain: bool = False

    @property
    def verdict(self) -> Verdict:
        """Refuted if any claim is, or else undecided if any is, or else proved."""
        found = {claim.verdict for claim in self.claims}
        return next((v for v in (Verdict.REFUTED, Verdict.UNDECIDED) if v in found), Verdict.PROVED)
