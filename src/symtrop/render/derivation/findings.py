"""What is to be shown of a derivation, and the notes that go with it."""

from dataclasses import dataclass
from functools import cached_property

from symtrop import limits
from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import sides
from symtrop.optimise.cases import Case
from symtrop.optimise.comparison import Comparison
from symtrop.optimise.derivation import Derivation
from symtrop.optimise.front import Front
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.weights import Compromise
from symtrop.render.chart import XY

CONVENTION = "a_ij is how many times alternative i is preferred to alternative j"
_NOTE_TERMS = 6


@dataclass(frozen=True)
class Findings:
    """A derivation with what was asked besides. ``chosen`` are the solutions at one point.

    ``no_comparison`` says why other methods, though asked for, do not apply.
    """

    result: Derivation
    chosen: Solutions | None = None
    symbol: str | None = None
    cases: tuple[Case, ...] = ()
    compromise: Compromise | None = None
    comparisons: tuple[Comparison, ...] = ()
    no_comparison: str | None = None

    @cached_property
    def may_miss_front(self) -> bool:
        """Is the chosen point off the front for some values of the symbols?"""
        return self.chosen is not None and not self.result.always_holds(self.chosen.start)

    @property
    def solutions(self) -> Solutions | None:
        return self.chosen or self.result.solutions

    @property
    def pieces(self) -> tuple[Solutions, ...]:
        return (self.chosen,) if self.chosen else self.result.solution_pieces

    @property
    def marks(self) -> list[tuple[str, XY]]:
        """The points to mark on a picture of the front."""
        found = [(f"{x.method} (float)", (x.alpha, x.beta or 0.0)) for x in self.comparisons]
        if self.chosen and self.chosen.beta and not self.result.problem.symbols:
            name = "weighted choice" if self.compromise else "chosen point"
            found.append((name, (float(self.chosen.alpha), float(self.chosen.beta))))
        return found

    def notes(self) -> list[str]:
        result, problem = self.result, self.result.problem
        front, found = result.front, list(problem.notes)
        if problem.C is not None:
            found.append(
                "With ratio constraints, the closed forms are those of C^* A, C^* B, C^* g and h."
            )
        if needs := ["{} <= {}".format(*sides(x, problem.semifield)) for x in problem.conditions]:
            found.append(f"The constraints can be met only if {' and '.join(needs)}.")
        if self.chosen and self.may_miss_front:
            found.append(_where_on_front(self.chosen.start, front))
        parts = {"gamma": result.gamma}
        if problem.B is not None:
            parts |= {"delta": result.delta, "G and H": result.G.formula if result.G else None}
        if missing := [name for name, part in parts.items() if part is None]:
            found.append(
                f"{', '.join(missing)} {'is' if missing == ['gamma'] else 'are'} left in matrix "
                f"form: writing them out would pass the term limit ({limits.PAPER_TERMS:,} terms, "
                f"and n = {limits.PAPER_SIZE} for G and H). The front does not need them."
            )
        shown = (front.alpha_min, front.beta_min, front.curve.formula if front.curve else None)
        if not all(x.is_minimal for x in shown if x is not None):
            found.append(
                f"A formula with more than {limits.MINIMAL_TERMS:,} terms is exact, but it has "
                "not been put in minimal form."
            )
        if front.kind in ("open", "empty"):
            found.append("A matrix is nilpotent, so its least error is not attained.")
        if self.solutions is None and front.kind != "empty":
            found.append(
                f"Past n = {limits.SOLUTION_SIZE} the solutions are given at one point of the "
                "front at a time: choose it with --at or --weights."
            )
        if self.comparisons:
            found.append("The ratings and errors of the other methods are floating-point numbers.")
        if self.no_comparison:
            found.append(f"There is no comparison: {self.no_comparison}.")
        return found


def _where_on_front(alpha: Expression, front: Front) -> str:
    low = _written(front.alpha_min, "alpha_min")
    if front.kind == "point":
        condition = f"{low} = {alpha!r}"
    elif front.alpha_max.is_top:
        condition = f"{low} <= {alpha!r}"
    else:
        condition = f"{low} <= {alpha!r} <= {_written(front.alpha_max, 'alpha_max')}"
    return f"The front has a point with alpha = {alpha!r} only if {condition}."


def _written(value: Expression, name: str) -> str:
    """A short formula that needs no definitions, or else its ``name``."""
    is_short = not isinstance(value, Abbreviated) and len(value.num) <= _NOTE_TERMS
    return repr(value) if is_short else name
