"""Write a goal in SMT-LIB 2, for a solver to look for a counterexample.

The script comes straight from the term, by the literal definition of each operator. Nothing is
multiplied out or cancelled, so it shares no expansion with the search or with the kernel. In
logarithms a claim is linear, as long as its numerals are rational powers of one number. Otherwise
it is written as it stands, in nonlinear arithmetic.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from symtrop import limits, work
from symtrop.errors import LimitError
from symtrop.provers.smt_zeros import WithZeros
from symtrop.terms.field import Field
from symtrop.terms.goals import Goal, at_sizes
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.logic import Logic, Relation
from symtrop.terms.meaning import Algebra, Grid
from symtrop.terms.numerals import digits
from symtrop.terms.ordinary import exact_root
from symtrop.terms.spelling import spell

NONLINEAR = (
    "its constants cannot be expressed in linear arithmetic, as they are not powers of one number; "
    "the script is nonlinear, and a solver may not finish"
)
_ZERO, _TOP = "zero", "top"


class Script(NamedTuple):
    text: str
    is_linear: bool


class _Unrelated(Exception):
    """Two numerals are not powers of one number."""


def script(goal: Goal) -> Script:
    if goal.obstacle:
        raise LimitError(goal.obstacle)
    try:
        return Script(_text(goal, _Linear(goal.field)), is_linear=True)
    except _Unrelated:
        return Script(_text(goal, _Nonlinear(goal.field)), is_linear=False)


def _text(goal: Goal, writer: "_Writer") -> str:
    assert goal.claim is not None
    for name in goal.entries():
        writer.declare(f"x.{name}")
    algebra: Algebra[Any] = writer
    compared: Callable[[Any, str, Any], str] = writer.compared
    legend = []
    if goal.with_zeros:
        algebra = flagged = WithZeros(writer, goal.entries(goal.with_zeros))
        compared, legend = flagged.compared, ["Where z.a is true, a is the zero instead."]
    interpreter, logic = Interpreter(algebra, goal.sizes), _Logic(writer, algebra, compared)
    assumed = [logic.is_sound(interpreter.statement(term)) for term in goal.assumptions]
    claim = logic.is_sound(interpreter.statement(goal.claim))
    comments = [
        f"{goal.title}{at_sizes(goal.sizes)}, in {goal.field}",
        *(f"assume {spell(term)}" for term in goal.assumptions),
        f"claim {goal.text}",
        "unsat: the claim is true. sat: the model is a counterexample.",
        *writer.legend(),
        *legend,
    ]
    lines = [
        *(f"; {comment}" for comment in comments),
        f"(set-logic {writer.LOGIC})",
        "(define-fun larger ((a Real) (b Real)) Real (ite (<= a b) b a))",
        "(define-fun smaller ((a Real) (b Real)) Real (ite (<= a b) a b))",
        *writer.lines,
        *(f"(assert {assumption})" for assumption in assumed),
        f"(assert (not {claim}))",
        "(check-sat)",
    ]
    return "\n".join(lines) + "\n"


class _Writer(Algebra[str]):
    """A scalar is the zero, the top, or the name of a real that rises in the semifield's order."""

    LOGIC: str

    def __init__(self, field: Field, one: str) -> None:
        self.field, self.zero, self.one, self.top = field, _ZERO, one, _TOP
        self.lines: list[str] = []
        self._names: dict[str, str] = {}

    def legend(self) -> list[str]:
        raise NotImplementedError

    def declare(self, name: str) -> None:
        self.lines.append(f"(declare-const {name} Real)")

    def defined(self, body: str, sort: str = "Real") -> str:
        """A name for ``body``, so that what is used often is written once."""
        if body not in self._names:
            work.checkpoint()
            limits.require(len(self._names), limits.TERMS, "the number of terms in a script")
            self._names[body] = name = f"{'t' if sort == 'Real' else 'p'}.{len(self._names) + 1}"
            self.lines.append(f"(define-fun {name} () {sort} {body})")
        return self._names[body]

    def symbol(self, name: str) -> str:
        return f"x.{name}"

    def is_zero(self, value: str) -> bool:
        return value == _ZERO

    def is_top(self, value: str) -> bool:
        return value == _TOP

    def add(self, summands: Sequence[str]) -> str:
        return self._extremum("larger", summands, neutral=_ZERO, absorbing=_TOP)

    def least(self, values: Sequence[str]) -> str:
        return self._extremum("smaller", values, neutral=_TOP, absorbing=_ZERO)

    def _extremum(self, function: str, values: Sequence[str], neutral: str, absorbing: str) -> str:
        if absorbing in values:
            return absorbing
        items = [value for value in values if value != neutral] or [neutral]
        while len(items) > 1:
            items = [_applied(function, items[k : k + 2]) for k in range(0, len(items), 2)]
        return self.defined(items[0]) if " " in items[0] else items[0]

    def times(self, left: str, right: str) -> str:
        for absorbing in (_ZERO, _TOP):
            if absorbing in (left, right):
                return absorbing
        if self.one in (left, right):
            return right if left == self.one else left
        return self._product(left, right)

    def inverse(self, value: str) -> str:
        return {_ZERO: _TOP, _TOP: _ZERO}.get(value) or self._power(value, Fraction(-1))

    def raised(self, value: str, exponent: Fraction) -> str:
        is_same = exponent == 1 or value in (_ZERO, _TOP, self.one)
        return value if is_same else self._power(value, exponent)

    def _product(self, left: str, right: str) -> str:
        raise NotImplementedError

    def _power(self, value: str, exponent: Fraction) -> str:
        raise NotImplementedError

    def eigenvectors(self, matrix: Grid[str]) -> Grid[str]:
        raise LimitError("`eigenvectors` has no formula")

    def compared(self, left: str, sign: str, right: str) -> str:
        """The zero and the top compare as -1 and 1 do with 0, which stands for any real."""
        ranks = {_ZERO: "(- 1)", _TOP: "1"}
        if left in ranks or right in ranks:
            left, right = ranks.get(left, "0"), ranks.get(right, "0")
        return f"({sign} {left} {right})"


class _Logic:
    """Writes statements about the values of ``algebra``, which ``compared`` relates."""

    def __init__(
        self, writer: _Writer, algebra: Algebra[Any], compared: Callable[[Any, str, Any], str]
    ) -> None:
        self._writer, self._algebra, self._compared = writer, algebra, compared

    def is_sound(self, statement: Logic[Any]) -> str:
        """The stars that are needed exist, and the statement is true."""
        return _all([self._has_stars(statement), self._is_true(statement)])

    def _is_true(self, statement: Logic[Any]) -> str:
        if isinstance(statement, Relation):
            entries = [self._compared(a, statement.sign, b) for _, _, a, b in statement.entries()]
            return self._writer.defined(_all(entries), "Bool")
        if not statement.parts:
            return "true" if statement.word == "and" else "false"
        if statement.word == "not":
            return f"(not {self._is_true(statement.parts[0])})"
        word = {"implies": "=>", "iff": "="}.get(statement.word, statement.word)
        return self._writer.defined(
            _applied(word, list(map(self._is_true, statement.parts))), "Bool"
        )

    def _has_stars(self, statement: Logic[Any]) -> str:
        """To the right of ``and`` or ``implies``, a star is needed only where the left holds."""
        if isinstance(statement, Relation):
            return _all([self._is_true(need.condition(self._algebra)) for need in statement.needs])
        needs: list[str] = []
        before: list[str] = []
        for part in statement.parts:
            need = self._has_stars(part)
            needs.append(f"(=> {_all(before)} {need})" if before and need != "true" else need)
            if statement.word in ("and", "implies"):
                before.append(self._is_true(part))
        return _all(needs)


class _Linear(_Writer):
    """Each real is a logarithm. ``_base`` is the number of which every numeral is a power."""

    LOGIC = "QF_LRA"

    def __init__(self, field: Field) -> None:
        super().__init__(field, one="0")
        self._base: Fraction | None = None

    def legend(self) -> list[str]:
        if not self.field.is_times:
            return [f"For each symbol a, x.a is {'-a' if self.field.is_min else 'a'}."]
        base = self._base or Fraction(2)
        base = 1 / base if self.field.is_min else base
        return [f"For each symbol a, x.a is the logarithm of a to the base {digits(base)}."]

    def number(self, value: Fraction) -> str:
        logarithm = self._logarithm(value) if self.field.is_times else value
        text = _numeral(-logarithm if self.field.is_min else logarithm)
        return self.defined(text) if " " in text else text

    def _logarithm(self, value: Fraction) -> Fraction:
        if value == 1:
            return Fraction(0)
        base, power = max(value, 1 / value), 1
        for degree in range(2, base.numerator.bit_length()):
            work.checkpoint()
            while degree < base.numerator.bit_length() and (root := exact_root(base, degree)):
                base, power = root, power * degree
        if self._base not in (None, base):
            raise _Unrelated
        self._base = base
        return Fraction(power if value > 1 else -power)

    def _product(self, left: str, right: str) -> str:
        return self.defined(f"(+ {left} {right})")

    def _power(self, value: str, exponent: Fraction) -> str:
        return self.defined(f"(* {_numeral(exponent)} {value})")


class _Nonlinear(_Writer):
    """Each real is a positive value of a times semifield, inverted in min-times."""

    LOGIC = "QF_NRA"

    def __init__(self, field: Field) -> None:
        super().__init__(field, one="1")

    def legend(self) -> list[str]:
        meaning = "1/a" if self.field.is_min else "a"
        return [f"For each symbol a, x.a is {meaning}.", f"Note: {NONLINEAR}."]

    def declare(self, name: str) -> None:
        super().declare(name)
        self.lines.append(f"(assert (> {name} 0))")

    def number(self, value: Fraction) -> str:
        text = _numeral(1 / value if self.field.is_min else value)
        return self.defined(text) if " " in text else text

    def _product(self, left: str, right: str) -> str:
        return self.defined(f"(* {left} {right})")

    def _power(self, value: str, exponent: Fraction) -> str:
        """A root is a new real whose power is known."""
        top, root = exponent.as_integer_ratio()
        degree = max(abs(top), root)
        limits.require(degree, limits.SMT_DEGREE, "the degree of a term in a nonlinear script")
        power = _applied("*", [value] * abs(top))
        power = self.defined(power if top > 0 else f"(/ 1 {power})")
        if root == 1:
            return power
        self.declare(name := f"r.{len(self.lines)}")
        self.lines.append(f"(assert (= {_applied('*', [name] * root)} {power}))")
        return name


def _applied(operator: str, items: Sequence[str]) -> str:
    return f"({operator} {' '.join(items)})" if len(items) > 1 else items[0]


def _all(conditions: Sequence[str]) -> str:
    return _applied("and", [item for item in conditions if item != "true"] or ["true"])


def _numeral(value: Fraction) -> str:
    if value < 0:
        return f"(- {_numeral(-value)})"
    top = digits(value.numerator)
    return top if value.denominator == 1 else f"(/ {top} {digits(value.denominator)})"
