"""A claim that is printed in any notation that we read, and read back, means the same.

The claims are built here as trees, printed by this file's own printers, and given their value at
random points by this file's own arithmetic in max-plus.
"""

import json
import random
from fractions import Fraction

import pytest

import symtrop as st

RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
KEYBOARD = {
    "+": "{} + {}",
    "*": "{} {}",
    "/": "{}/{}",
    "^": "{}^{}",
    "star": "{}^*",
    "-": "{}^-",
    "T": "{}^T",
    "<=": "{} <= {}",
    "=": "{} = {}",
    "and": "{} and {}",
    "or": "{} or {}",
    "implies": "{} implies {}",
    "iff": "{} iff {}",
    "alpha": "alpha",
    "one": "one",
}
SIGNS = KEYBOARD | {
    "+": "{} ⊕ {}",
    "*": "{} ⊗ {}",
    "/": "{} ⊘ {}",
    "^": "{}^⊗{}",
    "star": "{}^∗",
    "T": "{}^⊤",
    "<=": "{} ≤ {}",
    "and": "{} ∧ {}",
    "or": "{} ∨ {}",
    "implies": "{} ⇒ {}",
    "iff": "{} ⇔ {}",
    "alpha": "α",
    "one": "𝟙",
}
NOTATIONS = {
    "keyboard": KEYBOARD,
    "spelled out": KEYBOARD | {"*": "{} * {}", "star": "star({})", "=": "{} == {}", "^": "{}^({})"},
    "signs": SIGNS,
    "braces": SIGNS | {"*": "{} ⊙ {}", "^": "{}^{{⊙{}}}", "star": "{}^{{⋆}}", "-": "{}^{{-}}"},
    "pasted": SIGNS | {"*": "{} · {}", "^": None, "star": "{}∗", "-": "{}⁻", "T": "{}ᵀ"},
}
LEVELS = {"iff": 0, "implies": 1, "or": 2, "and": 3, "<=": 4, "=": 4, "+": 5, "*": 6, "/": 6}


def scalar(chance, depth):
    kind = chance.choice(["+", "*", "/", "^", "tr", "form"]) if depth else None
    if kind in ("+", "*", "/"):
        return kind, scalar(chance, depth - 1), scalar(chance, depth - 1)
    if kind == "^":
        return kind, scalar(chance, depth - 1), chance.choice([2, 3, -1, -2])
    if kind == "tr":
        return kind, matrix(chance, depth - 1)
    if kind == "form":
        return "*", ("*", (chance.choice("-T"), "x"), matrix(chance, depth - 1)), "x"
    return chance.choice(["alpha", "b", "one", 2, 6])


def matrix(chance, depth):
    kind = chance.choice(["+", "*", "scaled", "^", "star", "T", "-"]) if depth else None
    if kind in ("+", "*"):
        return kind, matrix(chance, depth - 1), matrix(chance, depth - 1)
    if kind == "scaled":
        return "*", scalar(chance, 0), matrix(chance, depth - 1)
    if kind == "^":
        return kind, matrix(chance, depth - 1), chance.choice([2, 3])
    if kind == "star":
        return kind, "N"
    return (kind, matrix(chance, depth - 1)) if kind else chance.choice("AN")


def claim(chance, depth):
    if depth:
        word = chance.choice(["and", "or", "implies", "iff"])
        return word, claim(chance, depth - 1), claim(chance, chance.randrange(depth))
    make = chance.choice([scalar, scalar, matrix])
    return chance.choice(["<=", "<=", "="]), make(chance, 3), make(chance, 2)


def printed(tree, forms, least=0):
    """``tree`` with only the brackets that precedence asks for."""
    if not isinstance(tree, tuple):
        return forms.get(tree, str(tree))
    kind, first, *rest = tree
    level = LEVELS.get(kind, 7)
    if kind == "tr":
        return f"tr({printed(first, forms)})"
    if kind == "^":
        base = printed(first, forms, 8)
        text = (
            forms["^"].format(base, rest[0])
            if forms["^"]
            else base + str(rest[0]).translate(RAISED)
        )
    elif kind == "/":  # A stroke between numerals is a fraction, so the divisor has brackets.
        divisor = printed(rest[0], forms, 7)
        top = printed(first, forms, 6)
        text = forms["/"].format(top, divisor) if forms is SIGNS else f"({top})/({divisor})"
    else:
        inner = level if kind in ("+", "*") else level + 1
        text = forms[kind].format(
            printed(first, forms, inner), *(printed(x, forms, level + 1) for x in rest)
        )
    return text if level >= least else f"({text})"


def product(left, right):
    if (len(left), len(left[0])) == (1, 1):
        return [[left[0][0] + x for x in row] for row in right]
    return [
        [max(map(sum, zip(row, column, strict=True))) for column in zip(*right, strict=True)]
        for row in left
    ]


def meaning(tree, point):
    if not isinstance(tree, tuple):
        return point.get(tree) or [[Fraction(tree)]]
    kind, first, *rest = tree
    a = meaning(first, point)
    if kind == "^" and len(a) == 1:
        return [[a[0][0] * rest[0]]]
    if kind == "^":
        return product(a, a) if rest[0] == 2 else product(a, product(a, a))
    if kind == "tr":
        return [[max(a[0][0], a[1][1])]]
    if kind == "star":
        return [[0, a[0][1]], [a[1][0], 0]]
    if kind in ("T", "-"):
        return [[x if kind == "T" else -x for x in column] for column in zip(*a, strict=True)]
    b = meaning(rest[0], point)
    if kind in ("and", "or", "implies", "iff"):
        return {"and": a and b, "or": a or b, "implies": b or not a, "iff": a == b}[kind]
    if kind in ("*", "/"):
        return product(a, b if kind == "*" else [[-b[0][0]]])
    larger = [list(map(max, *rows)) for rows in zip(a, b, strict=True)]
    return {"+": larger, "<=": larger == b, "=": a == b}[kind]


def literal(rows):
    return "[" + "; ".join(", ".join(map(str, row)) for row in rows) + "]"


@pytest.mark.parametrize("seed", range(60))
def test_every_notation_means_the_same(seed):
    chance = random.Random(seed)

    def grid(rows, columns, top=9):
        return [[chance.randint(-9, top) for _ in range(columns)] for _ in range(rows)]

    point = {
        "alpha": grid(1, 1),
        "b": grid(1, 1),
        "x": grid(2, 1),
        "A": grid(2, 2),
        "N": grid(2, 2, 0),
    }
    setting = "semifield max-plus\n" + "".join(
        f"{name} = {literal(x)}\n" for name, x in point.items()
    )
    point["one"] = [[0]]
    statement, side = claim(chance, seed % 3), chance.choice([scalar, matrix])(chance, 3)
    for name, forms in NOTATIONS.items():
        text = printed(statement, forms)
        equation = f"{printed(side, forms)} = {literal(meaning(side, point))}"
        report = st.check(f"{setting}claim {text}\nclaim {equation}")
        expected = [meaning(statement, point), True]
        assert list(map(bool, report.claims)) == expected, (name, text, equation)
        for key in ("statement", "understood"):
            shown = (f"claim {entry[key]}\n" for entry in json.loads(report.to_json())["claims"])
            assert list(map(bool, st.check(setting + "".join(shown)).claims)) == expected, (
                name,
                key,
            )
