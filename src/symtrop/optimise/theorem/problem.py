"""A problem that is stated for every size."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from symtrop import limits
from symtrop.errors import InputError
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.terms.program import Program, Size, Statement
from symtrop.terms.term import Term

if TYPE_CHECKING:
    from symtrop.optimise.stated import AnyProblem


@dataclass(frozen=True, repr=False)
class OpenProblem:
    """A problem with an open size, as ``parse_problem`` and ``read_problem`` give it.

    >>> from symtrop import read_problem
    >>> read_problem("examples/general_theorem.trop")
    <OpenProblem in max-times: every n>
    """

    program: Program

    @classmethod
    def generic(
        cls,
        criteria: int = 2,
        *,
        reciprocal: bool = False,
        box: bool = True,
        semifield: Semifield | str = MAX_TIMES,
    ) -> OpenProblem:
        """Minimise ``x^- A x`` for each of so many n x n matrices, with ``g <= x <= h``.

        >>> OpenProblem.generic(3, semifield="min-plus")
        <OpenProblem in min-plus: every n>
        """
        from symtrop.readers.trop import read_program

        if type(criteria) is not int or criteria < 1:
            raise InputError("there must be a whole number of criteria, from one up")
        limits.require(criteria, limits.CRITERIA, "the number of criteria")
        names = ["A", "B"][:criteria] if criteria < 3 else [f"A_{k + 1}" for k in range(criteria)]
        lines = ["size n = 1..", f"matrix {', '.join(names)} : n x n"]
        if reciprocal:
            lines[-1] += " reciprocal"
        if box:
            lines += ["vector g, h : n", "assume g <= h"]
        lines += ["unknown x : n", "minimise " + ", ".join(f"x^- {name} x" for name in names)]
        if box:
            lines.append("subject to g <= x <= h")
        return cls(read_program("\n".join(lines), semifield=semifield))

    def at(self, **sizes: int) -> AnyProblem:
        """The problem with a number for each open size.

        >>> OpenProblem.generic(1, reciprocal=True, box=False).at(n=2)
        <Problem in max-times: n = 2, symbols a_12>
        """
        from symtrop.optimise.reading import problem_of
        from symtrop.optimise.theorem.stated import Stated

        Stated(self.program).fixed_sizes(sizes)

        def fixed(statement: Statement) -> Statement:
            if not (isinstance(statement, Size) and statement.is_open):
                return statement
            size = Term("numeral", datum=Fraction(sizes[statement.name]))
            return replace(statement, start=size, is_open=False)

        statements = tuple(map(fixed, self.program.statements))
        return problem_of(replace(self.program, statements=statements))

    def __repr__(self) -> str:
        names = " and ".join(open_sizes(self.program))
        return f"<OpenProblem in {self.program.field}: every {names}>"


def open_sizes(program: Program) -> list[str]:
    """The names of the sizes that stand for every size from some number up."""
    return [x.name for x in program.statements if isinstance(x, Size) and x.is_open]
