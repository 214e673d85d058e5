"""The parts of a result that the front does not need, each within a budget of steps.

Output takes them from here, so that none holds up the rest. The attributes of a result have no
budget, since a program that reads one has asked for it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from symtrop import limits, work
from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Function
from symtrop.errors import LimitError, UndecidedError
from symtrop.optimise.literal import Ladder, Mixed
from symtrop.optimise.solutions import Place, Solutions

if TYPE_CHECKING:
    from symtrop.optimise.analysis import AnyAnalysis
    from symtrop.optimise.derivation import Derivation

T = TypeVar("T")


class OptionalParts:
    """Each part is None past its budget or a limit. ``unfinished`` names those past the budget.

    ``result`` must have its front and nothing more. Then the steps of a part do not depend on
    what a program has computed before, and neither does the output.
    """

    def __init__(self, result: AnyAnalysis) -> None:
        self._result = result
        self._found: dict[Hashable, Any] = {}
        self.unfinished: set[str] = set()

    @cached_property
    def solutions(self) -> Solutions | None:
        """The solutions on the whole front."""
        result = self._result
        if result.front.kind == "point" and not result.problem.graph.symbols:
            return result.solutions
        return self._with_columns(self._attempt("star", lambda: result.solutions))

    @property
    def pieces(self) -> tuple[Solutions, ...]:
        if self.solutions is None:
            return ()
        pieces = self._result.solution_pieces
        return pieces if len(pieces) > 1 else (self.solutions,)

    def at(self, place: Place) -> Solutions | None:
        """The solutions at one point. In numbers they are always given."""
        result = self._result
        if not result.problem.graph.symbols:
            return result._solutions_at(place)
        key = tuple(map(repr, place))  # To compare formulas with named parts would expand them.
        if key not in self._found:
            found = self._attempt("star", lambda: result._solutions_at(place))
            self._found[key] = self._with_columns(found)
        solutions: Solutions | None = self._found[key]
        return solutions

    def always_holds(self, *errors: Expression) -> bool | None:
        """Is the point on the front for all values of the symbols? None leaves that open."""
        return self._attempt("point", lambda: self._result.always_holds(*errors))

    def _with_columns(self, found: Solutions | None) -> Solutions | None:
        """``found`` with its dependent columns known, or else with no region to seek them on."""
        if found is None or found.region is None or not self._result.problem.graph.symbols:
            return found

        def reduce() -> object:
            has_example = all(x.is_constant for x in found.errors[:1] + found.later)
            least = found.least if found.uniqueness == "unique" else None
            return found.v_lower, least, found.representative if has_example else None

        return found if self._attempt("columns", reduce) else replace(found, region=None)

    def _attempt(self, name: str, compute: Callable[[], T]) -> T | None:
        try:
            with work.step_budget(limits.OPTIONAL_STEPS):
                return compute()
        except work.OutOfSteps:
            self.unfinished.add(name)
        except UndecidedError:
            raise
        except LimitError:
            pass
        return None


class PaperParts(OptionalParts):
    """Those of the published problem, which has the paper's own quantities too."""

    _result: Derivation

    @cached_property
    def gamma(self) -> Expression | None:
        return self._attempt("gamma", lambda: self._result.gamma)

    @cached_property
    def delta(self) -> Expression | None:
        return self._attempt("delta", lambda: self._result.delta)

    @cached_property
    def mixed(self) -> tuple[Mixed, ...] | None:
        if self.gamma is None and self.delta is None:  # It takes the same walks, and many more.
            return None
        return self._attempt("G and H", lambda: self._result.mixed)

    @cached_property
    def _functions(self) -> tuple[Function | None, Function | None]:
        if self.mixed is None:
            return None, None
        return self._attempt("G and H", lambda: (self._result.G, self._result.H)) or (None, None)

    @property
    def G(self) -> Function | None:
        return self._functions[0]

    @property
    def H(self) -> Function | None:
        return self._functions[1]

    def ladder(self, name: str) -> Ladder | None:
        if name not in self._found:
            self._found[name] = self._attempt("powers", lambda: self._result.ladder(name))
        found: Ladder | None = self._found[name]
        return found
