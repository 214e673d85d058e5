"""The names that hold inside a term: indices, unknowns, and the parameters of a function."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from symtrop.terms.term import Kind, Term


@dataclass(eq=False)
class Argument:
    """An argument, with the names of its caller. It is typed for each way in which it is used.

    ``is_compared`` says that a relation between numbers alone has read it as a value, and
    ``is_index`` that such a relation is to read it as a whole number.
    """

    term: Term
    local: Local
    uses: dict[Kind, Term] = field(default_factory=dict)
    is_compared: bool = False
    is_index: bool = False


Local = Mapping[str, Term | Argument]
