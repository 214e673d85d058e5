"""Values and assumptions from ``.trop`` text and from SymPy."""

import re
from typing import Any

from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression, scalar
from symtrop.algebra.matrix import Matrix
from symtrop.exact.semifield import MAX_TIMES, Semifield


def evaluate(text: str, semifield: Semifield | str | None = None) -> Any:
    """The value of ``STATEMENTS; EXPRESSION`` in minimal form, as ``symtrop eval`` finds it.

    >>> evaluate("matrix A : 2 x 2; rho(A)")
    a_11 + a_22 + (a_12 a_21)^(1/2)
    """
    from symtrop.evaluation.expressions import evaluation
    from symtrop.readers.trop import read_program

    return evaluation(read_program(text, semifield=semifield)).value


def assume(statement: str, semifield: Semifield | str | None = None) -> Assumptions:
    """Assumptions about symbols, for ``simplify``, ``at_most`` and ``Problem``.

    Declarations may come first, each ended by ``;``, and then each statement needs its ``assume``.

    >>> evaluate("a + b + c").simplify(assume("a <= b and c^2 <= a b"))
    b
    """
    from symtrop.evaluation.session import Session
    from symtrop.readers.trop import read_program

    text = statement if re.search(r"\bassume\b", statement) else f"assume {statement}"
    return Session(read_program(text, semifield=semifield), "an assumption").start()


def from_sympy(value: Any, semifield: Semifield | str = MAX_TIMES) -> Expression | Matrix:
    """Read ordinary arithmetic with ``Max``, ``Min`` and ``Abs``: the way back from ``to_sympy``.

    Symbols are positive in max-times and min-times. There one that is declared negative is
    refused, and one that is declared only real draws a warning.

    >>> import sympy
    >>> u = sympy.Symbol("u", real=True)
    >>> from_sympy(abs(u), "max-plus").to_sympy().subs({u: -2})
    2
    """
    if getattr(value, "is_Matrix", False):
        return Matrix(value, semifield)
    return scalar(value, semifield)
