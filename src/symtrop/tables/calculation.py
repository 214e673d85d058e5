"""The values of a worksheet's formulas: work out the simple ones, and doubt the stored zeros."""

import re
from collections.abc import Iterable
from fractions import Fraction

from symtrop import limits
from symtrop.errors import SymtropError
from symtrop.tables.cells import UNCOMPUTED
from symtrop.tables.stored import Position, Stored
from symtrop.terms.numerals import UNSIGNED, read_number

_OPERAND = rf"(\$?[A-Z]{{1,3}}\$?[0-9]{{1,7}}|{UNSIGNED})"
_QUOTIENT = re.compile(rf"=\+?(-)?\(?{_OPERAND}(?:/{_OPERAND})?\)?")
_FORMULA_LENGTH = 60


def calculated(cells: Iterable[Stored], asks_for_calculation: bool) -> dict[Position, str]:
    """The text of each cell. A formula whose value is not known gives ``UNCOMPUTED``.

    Libraries that write workbooks store 0 for every formula, and LibreOffice may keep it. So a
    stored 0 is not believed if the workbook asks to be calculated when it is opened, if several
    formulas all store 0, or if one that stores 0 is seen to have another value.
    """
    texts, formulas = {}, {}
    for position, text, formula in cells:
        texts[position] = UNCOMPUTED if text is None else text
        if formula is not None:
            formulas[position] = formula
    zeros = [position for position in formulas if texts[position] == "0"]
    values = _worked_out(formulas, texts)
    is_belied = any(values[position] not in ("0", "") for position in zeros)
    if zeros and (asks_for_calculation or is_belied or len(zeros) == len(formulas) > 1):
        return _worked_out(formulas, texts | dict.fromkeys(zeros, UNCOMPUTED))
    return values


def _worked_out(formulas: dict[Position, str], texts: dict[Position, str]) -> dict[Position, str]:
    pending, values = dict(formulas), dict(texts)
    for position in formulas:
        _evaluate(position, pending, values, 0)
    return values


def _evaluate(
    position: Position, formulas: dict[Position, str], texts: dict[Position, str], depth: int
) -> str:
    """Work out ``=1/3``, ``=1/C2`` or ``=A2`` exactly. Other formulas keep their stored value."""

    def operand(text: str) -> str:
        if text[0] in "0123456789.":
            return text
        return _evaluate(_position(text), formulas, texts, depth + 1)

    formula = formulas.pop(position, "").replace(" ", "") if depth < limits.NESTING else ""
    if len(formula) <= _FORMULA_LENGTH and (match := _QUOTIENT.fullmatch(formula)):
        top, bottom = operand(match[2]), operand(match[3] or "1")
        if not match[1] and not match[3]:
            texts[position] = top
        elif (a := _number(top)) is not None and (b := _number(bottom)) is not None:
            texts[position] = str((-a if match[1] else a) / b) if b else "#DIV/0!"
    return texts.get(position, "")


def _position(reference: str) -> Position:
    """The line and column of ``$C$2``."""
    column = 0
    for letter in filter(str.isalpha, reference):
        column = 26 * column + ord(letter) - ord("A") + 1
    return int("".join(filter(str.isdigit, reference))), column


def _number(text: str) -> Fraction | None:
    try:
        return read_number(text or "0") if len(text) <= _FORMULA_LENGTH else None
    except SymtropError:
        return None
