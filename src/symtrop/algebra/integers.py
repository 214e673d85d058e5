"""Integer arithmetic under the constants: roots, logarithms with a proven error, long numerals."""

from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import isqrt

LOG_BITS = 64
"""A *fixed logarithm* is an integer within ``LOG_ERROR`` of ``2**LOG_BITS`` times the true one."""
LOG_ERROR = 2

_WORK = 112
_ONE = 1 << _WORK


def exact_root(n: int, k: int) -> int | None:
    """The integer whose ``k``-th power is the positive ``n``, if there is one."""
    if n == 1:
        return 1
    if k >= n.bit_length():
        return None
    root = isqrt(n) if k == 2 else _floor_root(n, k)
    return root if root**k == n else None


def _floor_root(n: int, k: int) -> int:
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


@lru_cache(maxsize=4096)
def _log_mantissa(mantissa: int) -> int:
    step = mantissa >> _WORK - 8
    return _table(step) + _log_ratio(mantissa, step << _WORK - 8)


def fixed_log(p: int, q: int, k: int) -> int:
    """The fixed logarithm of ``(p / q) ** (1 / k)``.

    The work carries 48 spare bits. The error in ``ln 2`` is under ``2**8`` of its units, so for
    operands below ``2**32`` bits only the last rounding matters.
    """
    shift = p.bit_length() - q.bit_length()
    up = _WORK + 1 - shift
    mantissa = (p << up) // q if up >= 0 else p // (q << -up)
    extra = mantissa.bit_length() - _WORK - 1
    total = _log_mantissa(mantissa >> extra) + (shift - 1 + extra) * _table(512)
    return total // k >> _WORK - LOG_BITS


def digits(value: int | Fraction) -> str:
    """``str(value)`` without Python's cap on the length of an integer."""
    if value.denominator != 1:
        return f"{digits(value.numerator)}/{digits(value.denominator)}"
    return str(Decimal(value.numerator))


def shortest_digits(value: Fraction) -> str:
    """As ``digits``, but ``1.234`` for ``617/500``: a decimal, where it is exact and shorter."""
    text, places = digits(value), value.denominator.bit_length()
    if value.denominator <= 20 or pow(10, places, value.denominator):
        return text
    scaled = digits(abs(value) * 10**places).zfill(places + 1)
    decimal = "-" * (value < 0) + f"{scaled[:-places]}.{scaled[-places:].rstrip('0')}"
    return decimal if len(decimal) < len(text) else text
