"""Find weights that multiply some inequalities into a false one.

With numbers for exponents that is a linear program. Where exponents are forms such as ``m + 2``,
each inequality is also offered raised to those forms, and the product of an atom with a product of
variables counts as one more unknown of the program.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations_with_replacement
from math import gcd, lcm

from symtrop.exact import monomial
from symtrop.exact.constant import Constant
from symtrop.exact.polynomial import Bound
from symtrop.kernel.general.formulas import Atom
from symtrop.solvers.envelope import contradiction
from symtrop.terms import whole
from symtrop.terms.whole import Facts, Form

Exponents = dict[Atom, Form]
Weight = tuple[int, int, tuple[Form, ...]]
"""The position of an inequality, a whole number, and the forms that it is multiplied by."""

_MOST_COLUMNS = 600


def signs(power: Form, facts: Facts) -> tuple[int, ...]:
    """The signs that an exponent may have."""
    if isinstance(power, int | Fraction):
        return (1,) if power > 0 else (-1,)
    coefficients = whole.parts(power).values()
    if not whole.is_linear(power):
        is_natural = all(whole.follows(facts, name) for name in whole.variables(power))
        found = {1 if coefficient > 0 else -1 for coefficient in coefficients}
        return tuple(found) if is_natural and len(found) == 1 else (1, -1)
    scale = lcm(*(c.denominator for c in coefficients))
    for sign in (1, -1):
        if whole.follows(facts, whole.times(sign * scale, power)):
            return (sign,)
    return 1, -1


def find(
    inequalities: Sequence[tuple[Exponents, bool]],
    facts: Facts,
    value_of: Callable[[Atom], Constant | None],
    unit: Constant,
    spend: Callable[[int], None],
) -> list[Weight] | None:
    """Each inequality is its exponents and whether it is strict. ``value_of`` knows numerals."""
    factors = _factors([exponents for exponents, _ in inequalities], facts)
    unknowns: dict[object, str] = {}
    offers, bounds = [], []
    for position, (exponents, strict) in enumerate(inequalities):
        is_numeric = all(isinstance(power, int | Fraction) for power in exponents.values())
        for forms in _multipliers(factors, 2 if is_numeric else 1, len(inequalities)):
            powers, coefficient = {}, unit
            for atom, power in exponents.items():
                value = value_of(atom)
                for names, number in sorted(whole.parts(reduce(whole.times, forms, power)).items()):
                    if value is not None and not names:
                        coefficient *= value**number
                    else:
                        powers[unknowns.setdefault((atom, names), str(len(unknowns)))] = number
            is_strict = strict and all(whole.is_positive(facts, form) for form in forms)
            offers.append((position, forms))
            bounds.append(Bound((monomial.from_exponents(powers), coefficient), is_strict))
    spend(1 + len(bounds) // 4 + len(bounds) ** 2 // 400)
    found = contradiction(bounds)
    if found is None:
        return None
    # The kernel wants whole powers of the numerals, so clear every denominator.
    used = (inequalities[offers[j][0]][0] for j in found)
    roots = (
        c.denominator
        for x in used
        for a, e in x.items()
        if value_of(a)
        for c in whole.parts(e).values()
    )
    scale = lcm(*(weight.denominator for weight in found.values()))
    common = gcd(*(int(weight * scale) for weight in found.values()))
    factor = Fraction(scale * lcm(*roots), common)
    return [
        (offers[j][0], int(weight * factor), offers[j][1]) for j, weight in sorted(found.items())
    ]


def _factors(rows: Sequence[Exponents], facts: Facts) -> list[Form]:
    """The linear exponents, each scaled to whole numbers and to be at least 0."""
    found: dict[Form, None] = {}
    for power in (power for row in rows for power in row.values()):
        if whole.variables(power) and whole.is_linear(power):
            numbers = whole.parts(power).values()
            scale = Fraction(
                lcm(*(c.denominator for c in numbers)), gcd(*(c.numerator for c in numbers))
            )
            if len(sign := signs(power, facts)) == 1:
                found[whole.times(sign[0] * scale, power)] = None
    return list(found)


def _multipliers(factors: list[Form], degree: int, rows: int) -> list[tuple[Form, ...]]:
    found: list[tuple[Form, ...]] = [()]
    for length in range(1, degree + 1):
        longer = list(combinations_with_replacement(factors, length))
        if length == 1 or (len(factors) > 1 and rows * len(longer) < _MOST_COLUMNS):
            found += longer
    return found
