"""The reader of ``.trop`` text.

``source`` divides the text into statements and ``parser`` makes their terms. ``ambiguity`` then
refuses what could be meant in two ways, and ``epsilon`` decides where ε is the zero.
"""

from collections.abc import Collection

from symtrop.readers.trop import ambiguity, epsilon, parser
from symtrop.readers.trop.source import read_source
from symtrop.terms.program import Program

__all__ = ["read_program", "read_source"]


def read_program(
    text: str,
    origin: str = "<text>",
    semifield: object = None,
    symbols: Collection[str] = (),
    as_format_1: bool = False,
) -> Program:
    """The statements of ``text``; ``origin`` is the name that error messages give it.

    ``symbols`` are names that the caller treats as symbols. With ``as_format_1`` the text comes
    from a stored certificate of that format, whose claims have been understood once already:
    nothing is refused as ambiguous, and a chain of ``implies`` lists hypotheses.

    >>> from symtrop.terms.spelling import spell
    >>> spell(read_program("A^⊗2 ⊗ x ⊕ b").statements[0].body)
    'A^2 * x + b'
    """
    program = parser.parse(text, origin, semifield, as_format_1)
    if not as_format_1:
        ambiguity.refuse(program)
    if "ε" in text or "epsilon" in text or not text.isascii():
        program = epsilon.resolve(program, symbols)
    return program
