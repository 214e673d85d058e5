"""Read the numerals of a table: decimal commas, thousands separators, mixed numbers and ratios."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from symtrop.errors import InputError
from symtrop.terms.numerals import read_number

_PLAIN = re.compile(r"(\d{1,20})(?:\.(\d{1,2}|\d{4,40}))?")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*+)(?:(?!\2)[.,](\d++))?")
_FRACTIONAL = re.compile(r"\d*+([.,])\d++(?:[eE][-+]?\d++)?")
_MIXED = re.compile(r"(\d++) (\d++/\d++)")
_FLOAT_SCALE = 10**14  # A float shows 15 digits or more, and is right to one part in this many.
_SMALL = 1_000
_MANY_PLACES, _USUAL_DENOMINATOR = 6, 30


class Numeral(NamedTuple):
    """A value, with the number of decimal places shown; a fraction or a whole number has none."""

    value: Fraction
    places: int = 0
    is_grouped: bool = False

    @property
    def is_float(self) -> bool:
        """Does it show all the digits of a binary floating-point number?"""
        top, bottom = self.value.as_integer_ratio()
        return self.places > 0 and bool(abs(top) * 10**self.places >= _FLOAT_SCALE * bottom)

    def abbreviates(self, exact: Fraction) -> bool:
        """Is this ``exact``, rounded or cut to the digits shown, or to those that a float holds?"""
        excess, scale = self._excess(exact)
        is_shown = -scale <= 2 * excess * 10**self.places < 2 * scale
        return is_shown or (self.is_float and self._is_near(exact))

    def small_fraction(self) -> Fraction | None:
        """The fraction, such as 7/3, that a spreadsheet stores as this float."""
        if not self.is_float:
            return None
        near = self.value.limit_denominator(_SMALL)
        return near if self._is_near(near) and near != self.value and abs(near) < _SMALL else None

    def evident_fraction(self) -> Fraction | None:
        """The fraction that a positive decimal rounds, judged by its own digits alone.

        Its places must tell 1/k from its neighbours, so two serve up to k = 10 and three up to 31.
        With six places or more, any fraction with a denominator up to 30 is evident.

        >>> print(Numeral(Fraction("0.14"), 2).evident_fraction())
        1/7
        >>> print(Numeral(Fraction("0.15"), 2).evident_fraction())
        None
        """
        if self.places < 2 or self.value <= 0:
            return None
        candidates = []
        if (k := round(1 / self.value)) > 1 and k * k <= 10**self.places:
            candidates.append(Fraction(1, k))
        if self.places >= _MANY_PLACES:
            candidates.append(self.value.limit_denominator(_USUAL_DENOMINATOR))
        return next((c for c in candidates if c != self.value and self.abbreviates(c)), None)

    def _excess(self, exact: Fraction) -> tuple[int, int]:
        """``exact`` less the value, as a numerator and a denominator that are left unreduced."""
        (p, q), (r, s) = exact.as_integer_ratio(), self.value.as_integer_ratio()
        return p * s - r * q, q * s

    def _is_near(self, exact: Fraction) -> bool:
        excess = abs(self._excess(exact)[0])
        return excess * _FLOAT_SCALE <= abs(exact.numerator) * self.value.denominator


def decimal_marks(forms: Iterable[str]) -> set[str]:
    """The marks that some numeral, such as ``0,5``, can only be using as its decimal point."""
    parts = (part for form in forms for part in _parts(form))
    matches = (_FRACTIONAL.fullmatch(part) for part in parts if not _TWO_READINGS.fullmatch(part))
    return {match[1] for match in matches if match}


def read_numeral(form: str, marks: set[str]) -> Numeral:
    """The value of a numeral in a table whose other numerals use the decimal ``marks``.

    >>> read_numeral("1,250", {","}).value, read_numeral("1,250", {"."}).value
    (Fraction(5, 4), Fraction(1250, 1))
    """
    if usual := _PLAIN.fullmatch(form):
        decimals = usual[2] or ""
        return Numeral(Fraction(int(usual[1] + decimals), 10 ** len(decimals)), len(decimals))
    sign = -1 if form.startswith("-") else 1
    if mixed := _MIXED.fullmatch(form.lstrip("+- ")):
        return Numeral(sign * (_exact(mixed[1]) + _exact(mixed[2])))
    parts = _parts(form)
    plain = [_with_point(part, marks) for part in parts]
    value = sign * _exact("/".join(plain))
    places = 0 if len(parts) > 1 else max(0, -int(Decimal(plain[0]).as_tuple().exponent))
    pairs = zip(parts, plain, strict=True)
    return Numeral(value, places, any(len(new) < len(old) for old, new in pairs))


def _parts(form: str) -> list[str]:
    return [part.strip() for part in re.split("[/:]", form.lstrip("+- "))]


def _with_point(part: str, marks: set[str]) -> str:
    if twofold := _TWO_READINGS.fullmatch(part):
        mark = twofold[1]
        if mark == "," and len(marks) != 1:
            raise InputError(
                f"{part!r} is ambiguous: it may be {part.replace(',', '.')} or "
                f"{part.replace(',', '')}; write it as one of these"
            )
        return part.replace(mark, "." if mark in marks or not marks else "")
    if grouped := _GROUPED.fullmatch(part):
        return grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else "")
    return part.replace(",", ".")


def _exact(text: str) -> Fraction:
    is_plain = text.count(".") <= text.count("/") + 1 and not re.search("[' ]", text)
    value = read_number(text) if is_plain else None
    if value is None:
        raise InputError("the separators in this number do not divide it into thousands")
    return value
