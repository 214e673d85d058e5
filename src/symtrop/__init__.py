"""Exact computer algebra for tropical mathematics."""

from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression, scalar, symbols
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.pieces import Function, Piece
from symtrop.algebra.semifield import Semifield
from symtrop.api.expressions import assume, evaluate, from_sympy
from symtrop.errors import (
    DomainError,
    IncompatibleError,
    InputError,
    LimitError,
    SymtropError,
    UndecidedError,
)

__version__ = "0.1.0"

__all__ = [
    "Abbreviated",
    "Assumptions",
    "DomainError",
    "Expression",
    "Function",
    "IncompatibleError",
    "InputError",
    "LimitError",
    "Matrix",
    "Piece",
    "Semifield",
    "SymtropError",
    "UndecidedError",
    "assume",
    "evaluate",
    "from_sympy",
    "scalar",
    "symbols",
]
