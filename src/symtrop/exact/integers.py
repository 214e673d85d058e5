"""Integer arithmetic under the constants: roots, logarithms with a proven error, long numerals."""

from fractions import Fraction
from functools import cache
from math import isqrt

from symtrop.terms.numerals import digits

LOG_BITS = 64
"""A *fixed logarithm* is an integer within ``LOG_ERROR`` of ``2**LOG_BITS`` times the true one."""
LOG_ERROR = 2

_WORK = 112
_ONE = 1 << _WORK
_THIRD, _FIFTH = _ONE // 3, _ONE // 5


def exact_root(n: int, k: int) -> int | None:
    """The integer whose ``k``-th power is the positive ``n``, if there is one."""
    if n == 1:
        return 1
    if k >= n.bit_length():
        return None
    root = isqrt(n) if k == 2 else _floor_root(n, k)
    return root if root**k == n else None


def _floor_root(n: int, k: int) -> int:
    """The ``k``-th root rounded down: bit by bit, or by Newton's method from its upper half."""
    bits = -(-n.bit_length() // k)
    if bits <= 16:
        root = 0
        for bit in reversed(range(bits)):
            if (root | 1 << bit) ** k <= n:
                root |= 1 << bit
        return root
    half = bits // 2
    root = (_floor_root(n >> half * k, k) + 1) << half
    while (better := ((k - 1) * root + n // root ** (k - 1)) // k) < root:
        root = better
    return root


def prime_factors(n: int, below: int) -> list[int]:
    """The distinct primes under ``below`` that divide ``n``."""
    found, prime = [], 2
    while prime < below and prime * prime <= n:
        if n % prime == 0:
            found.append(prime)
            while n % prime == 0:
                n //= prime
        prime += 1
    return [*found, n] if 1 < n < below else found


def _log_ratio(a: int, b: int) -> int:
    """``ln(a / b)`` for ``b <= a <= 2 b``, as twice the series of ``atanh((a - b) / (a + b))``.

    Each of at most 36 steps is cut by under two units, and the tail left off is under one.
    """
    power = ((a - b) << _WORK) // (a + b)
    square, total, odd = power * power >> _WORK, 0, 1
    while power:
        total += power // odd
        power = power * square >> _WORK
        odd += 2
    return 2 * total


@cache
def _table(step: int) -> int:
    return _log_ratio(step, 256)


_LOG_2 = _table(512)


def fixed_log(p: int, q: int, k: int) -> int:
    """The fixed logarithm of ``(p / q) ** (1 / k)``.

    The quotient is a power of two, times one of 256 steps from a table, times a rest so near 1
    that four terms of the series leave under ``2**-80``. The work carries 48 spare bits, and the
    error in ``ln 2`` is under ``2**8`` of its units, so for operands below ``2**32`` bits only the
    last rounding matters.
    """
    up = _WORK + 1 - p.bit_length() + q.bit_length()
    mantissa = (p << up) // q if up >= 0 else p // (q << -up)
    length = mantissa.bit_length()
    step = mantissa >> length - 9
    near = step << length - 9
    ratio = (mantissa - near << _WORK) // (mantissa + near)
    square = ratio * ratio >> _WORK
    series = _THIRD + (square * (_FIFTH + square // 7) >> _WORK)  # That of atanh, by Horner's rule.
    rest = ratio * (_ONE + (square * series >> _WORK))
    total = (rest >> _WORK - 1) + _table(step) + (length - 1 - up) * _LOG_2
    return total // k >> _WORK - LOG_BITS


def shortest_digits(value: Fraction) -> str:
    """As ``digits``, but ``1.234`` or ``1/1.234`` where such a decimal is exact and shorter."""
    forms = [digits(value)]
    if value.denominator > 20 and (decimal := _terminating(value)):
        forms.append(decimal)
    if value.numerator > 1000 and value.denominator > 1 and (decimal := _terminating(1 / value)):
        forms.append(f"1/{decimal}")
    return min(forms, key=len)


def _terminating(value: Fraction) -> str | None:
    places = value.denominator.bit_length()
    if pow(10, places, value.denominator):
        return None
    scaled = digits(abs(value) * 10**places).zfill(places + 1)
    sign = "-" if value < 0 else ""
    return f"{sign}{scaled[:-places]}.{scaled[-places:].rstrip('0')}"
