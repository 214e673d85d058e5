"""What is to be shown of a derivation, and the notes that go with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from symtrop import limits
from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import sides
from symtrop.optimise.analysis import AnyAnalysis
from symtrop.optimise.cases import Case
from symtrop.optimise.comparison import Comparison, Consistency
from symtrop.optimise.criteria import CriteriaWeights
from symtrop.optimise.derivation import Derivation
from symtrop.optimise.front import Front
from symtrop.optimise.optional import OptionalParts, PaperParts
from symtrop.optimise.principles import Choice
from symtrop.optimise.solutions import Place, Solutions
from symtrop.optimise.stated import StatedProblem
from symtrop.optimise.weights import Compromise

CONVENTION = "a_ij is how many times alternative i is preferred to alternative j"
_NOTE_TERMS = 6
_NOTE_CONDITIONS = 10


@dataclass(frozen=True)
class Findings:
    """A derivation with what was asked besides. ``chosen`` is a point to give the solutions at.

    ``compromise`` is the point of the weights, and ``choice`` that of a principle. With
    ``is_given`` the user named all the errors of the chosen point. ``no_comparison`` says why
    other methods, though asked for, do not apply.
    """

    result: AnyAnalysis
    optional: OptionalParts
    chosen: Place | None = None
    is_given: bool = False
    symbol: str | None = None
    cases: tuple[Case, ...] = ()
    compromise: Compromise | Choice | None = None
    choice: Choice | None = None
    criteria_weights: CriteriaWeights | None = None
    comparisons: tuple[Comparison, ...] = ()
    consistency: tuple[Consistency, ...] = ()
    no_comparison: str | None = None
    log_axes: bool = False

    @cached_property
    def _always_on_front(self) -> bool | None:
        if self.chosen is None or self.choice or self.compromise:
            return True
        errors = self.chosen.errors if self.is_given else (self.alpha,)
        return self.optional.always_holds(*errors)

    @property
    def may_miss_front(self) -> bool:
        """May the point that the user named be off the front for some values of the symbols?"""
        return not self._always_on_front

    @property
    def alpha(self) -> Expression:
        """The first error of the chosen point, as the user named it."""
        assert self.chosen is not None
        return self.chosen.errors[0] if self.chosen.alpha is None else self.chosen.alpha

    @cached_property
    def solutions(self) -> Solutions | None:
        return self.optional.at(self.chosen) if self.chosen else self.optional.solutions

    @property
    def pieces(self) -> tuple[Solutions, ...]:
        if self.chosen is None:
            return self.optional.pieces
        return (self.solutions,) if self.solutions else ()

    @property
    def marks(self) -> list[tuple[str, tuple[float, ...]]]:
        """The points to mark on a picture of the front."""
        found = [(f"{x.method} (float)", x.errors) for x in self.comparisons]
        if self.chosen and len(self.chosen.errors) > 1 and not self.result.problem.symbols:
            name = "weighted choice" if self.compromise else "chosen point"
            name = self.choice.principle if self.choice else name
            found.append((name, tuple(map(float, self.chosen.errors))))
        return found

    def notes(self) -> list[str]:
        result, problem = self.result, self.result.problem
        found = list(problem.notes)
        if self.criteria_weights:
            found += self.criteria_weights.notes
        if isinstance(result, Derivation) and result.problem.C is not None:
            found.append(
                "With ratio constraints, the closed forms are those of C^* A, C^* B, C^* g and h."
            )
        if isinstance(problem, StatedProblem):
            found += [f"{name} stands for {value!r}." for name, value in problem.divisors.items()]
        if needs := ["{} <= {}".format(*sides(x, problem.semifield)) for x in problem.conditions]:
            if isinstance(problem, StatedProblem) and len(needs) > _NOTE_CONDITIONS:
                needs[_NOTE_TERMS:] = [f"{len(needs) - _NOTE_TERMS:,} more conditions hold"]
            found.append(f"The constraints can be met only if {' and '.join(needs)}.")
        if self.chosen and self.may_miss_front:
            if not self.is_given and isinstance(result.front, Front):
                found.append(_where_on_front(self.alpha, result.front))
            elif self._always_on_front is None:
                found.append("The given point may be off the front for some values of the symbols.")
            else:
                found.append("The given point is on the front only for some values of the symbols.")
        if isinstance(self.optional, PaperParts):
            found += _left_in_matrix_form(self.optional, len(result.errors))
        found += self._on_the_front()
        found += self._on_the_solutions()
        if self.comparisons:
            found.append("The ratings and errors of the other methods are floating-point numbers.")
        if self.no_comparison:
            found.append(f"There is no comparison: {self.no_comparison}.")
        return found

    def _on_the_front(self) -> Iterator[str]:
        result, front = self.result, self.result.front
        shown = list(result.minima)
        if not isinstance(front, Front):
            shown += [side.bound for side in front.sides or ()]
        elif front.curve:
            shown.append(front.curve.formula)
        if not all(formula.is_minimal for formula in shown):
            yield (
                f"A formula with more than {limits.MINIMAL_TERMS:,} terms is exact, but it has "
                "not been put in minimal form."
            )
        if front.kind in ("open", "empty"):
            if isinstance(result, Derivation):
                yield "A matrix is nilpotent, so its least error is not attained."
            else:
                names = [
                    x
                    for x, least in zip(result.errors, result.minima, strict=True)
                    if least.is_zero
                ]
                yield f"No least value is attained for {', '.join(names)}."
        if not isinstance(front, Front) and front.sides is None:
            yield (
                f"The front passes the limit of {limits.CORNERS:,} corners, so its sides, corners "
                "and faces are left out. The minima and a chosen point do not need them."
            )

    def _on_the_solutions(self) -> Iterator[str]:
        front, graph = self.result.front, self.result.problem.graph
        if front.kind == "empty":
            return
        if self.solutions is not None:
            if self.solutions.region is None and "columns" in self.optional.unfinished:
                yield f"Dependent columns of the star are not sought: that {_past_budget()}."
        elif graph.symbols:
            is_slow = "star" in self.optional.unfinished
            cause = _past_budget() if is_slow else "would pass a limit on the size of formulas"
            yield (
                f"The star is left in matrix form: writing it out {cause}. Give the "
                "symbols values with --set to see its entries."
            )
        elif isinstance(front, Front) and graph.size > limits.SOLUTION_SIZE:
            yield (
                f"Past n = {limits.SOLUTION_SIZE} the solutions are given at one point of the "
                "front at a time: choose it with --at or --weights."
            )
        else:
            yield (
                "The star for the whole front is too long to write out: choose a point with "
                "--principle, --weights or --at."
            )


def _past_budget() -> str:
    return f"would pass the budget of {limits.OPTIONAL_STEPS:,} steps for an optional part"


def _left_in_matrix_form(optional: PaperParts, criteria: int) -> Iterator[str]:
    parts: dict[str, object] = {"gamma": optional.gamma}
    if criteria == 2:
        parts |= {"delta": optional.delta, "G and H": optional.G}
    missing = [name for name, part in parts.items() if part is None]
    if not missing:
        return
    cause = (
        f"would pass the term limit ({limits.PAPER_TERMS:,} terms, and n = {limits.PAPER_SIZE} "
        "for G and H)"
    )
    if optional.unfinished.intersection(missing):
        cause = _past_budget()
    verb, them = ("is", "it") if missing in (["gamma"], ["delta"]) else ("are", "them")
    yield (
        f"{', '.join(missing)} {verb} left in matrix form: writing {them} out {cause}. The front "
        f"does not need {them}."
    )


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
