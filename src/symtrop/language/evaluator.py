"""Give values to expressions, and logical form to relations."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise

from symtrop import limits, work
from symtrop.algebra import closure, coercion, packed
from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Connective, Relation, StarCondition, Statement, as_matrix
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.rows import ragged
from symtrop.errors import InputError, SymtropError, located
from symtrop.language import arithmetic, syntax, values
from symtrop.language.builtins import BUILTINS
from symtrop.language.parser import depth_guard
from symtrop.language.scope import Deferred, Meaning, Scope
from symtrop.language.syntax import Node
from symtrop.language.values import Identity, Operand


@dataclass
class _Effort:
    """What one evaluation has spent, and the conditions of the stars that it has met."""

    steps: int = 0
    depth: int = 0
    conditions: list[StarCondition] = field(default_factory=list)


@dataclass(frozen=True)
class Evaluator:
    """Evaluates in ``scope``; ``local`` holds parameters and the indices of sums."""

    scope: Scope
    local: Mapping[str, Meaning] = field(default_factory=dict)
    effort: _Effort = field(default_factory=_Effort)

    def evaluate(self, node: Node) -> tuple[Operand, tuple[StarCondition, ...]]:
        """The value of ``node``, and the conditions under which its stars exist."""
        outer, self.effort.conditions = self.effort.conditions, []
        try:
            with depth_guard():
                return self.value(node), tuple(dict.fromkeys(self.effort.conditions))
        finally:
            self.effort.conditions = outer

    def statement(self, node: Node) -> Statement:
        """The logical form of ``node``. ``a iff b iff c`` says that all three are equivalent."""
        if isinstance(node, syntax.Group):
            return self.statement(node.inner)
        if isinstance(node, syntax.Logic):
            parts = [self.statement(part) for part in node.parts]
            if node.word == "iff":
                return _all([Connective("iff", pair) for pair in pairwise(parts)])
            if node.word == "implies":
                return Connective("implies", (_all(parts[:-1]), parts[-1]))
            return Connective(node.word, tuple(parts))
        with located(self.scope.program.place(node.line)):
            if not isinstance(node, syntax.Chain):
                raise InputError(f"`{syntax.unparse(node)}` is a value, where a relation is needed")
            sides = [(item, *self.evaluate(item)) for item in node.items]
            links: list[Statement] = []
            for (left, right), sign in zip(pairwise(sides), node.signs, strict=True):
                low, high = values.comparable(left[1], sign, right[1])
                text = f"{syntax.unparse(left[0])} {sign} {syntax.unparse(right[0])}"
                links.append(
                    Relation(low, sign, high, text, tuple(dict.fromkeys(left[2] + right[2])))
                )
            return _all(links)

    def number(self, node: Node) -> Fraction:
        return arithmetic.number(node, self._ordinary)

    def integer(self, node: Node) -> int:
        found = self.number(node)
        if found.denominator != 1:
            raise InputError(f"`{syntax.unparse(node)}` is {found}, where a whole number is needed")
        return found.numerator

    def value(self, node: Node) -> Operand:
        try:
            return self._value(node)
        except SymtropError as error:
            error.place = error.place or self.scope.program.place(node.line)
            raise

    def star(self, node: Node) -> Operand:
        operand = self.value(node)
        matrix = values.loose(operand)
        matrix.order("the star")
        rows = closure.star(matrix.rows, matrix.semifield, check=not self.scope.literal)
        text = syntax.unparse(node.inner if isinstance(node, syntax.Group) else node)
        self.effort.conditions.append(StarCondition(matrix, text))
        if isinstance(operand, Identity):
            return Identity(rows[0][0])
        return values.collapse(Matrix.of_rows(rows))

    def _value(self, node: Node) -> Operand:
        match node:
            case syntax.Numeral():
                return coercion.from_number(node.value, self.scope.semifield)
            case syntax.Name():
                return self._named(node)
            case syntax.Group():
                return self.value(node.inner)
            case syntax.Negative():
                return self._negative(node.inner)
            case syntax.Sum():
                if "-" in node.signs:
                    raise InputError(
                        "there is no tropical subtraction; a negative factor is written `a (-2)`"
                    )
                return values.add([self.value(item) for item in node.items])
            case syntax.Product():
                return self._product(node)
            case syntax.Power():
                return self._power(self.value(node.base), node.exponent)
            case syntax.Marked():
                return self.star(node.base) if node.mark == "*" else self._turned(node)
            case syntax.Index():
                return values.entry(self.value(node.base), [self.integer(i) for i in node.indices])
            case syntax.Literal():
                return self._literal(node)
            case syntax.Call():
                return self._call(node)
            case syntax.BigSum():
                return self._big_sum(node)
        raise InputError(f"`{syntax.unparse(node)}` is a relation, where a value is needed")

    def _meaning(self, name: str) -> Meaning | None:
        return self.local[name] if name in self.local else self.scope.names.get(name)

    def _owner(self, deferred: Deferred) -> Evaluator:
        return deferred.caller or replace(self, local={})

    def _named(self, node: syntax.Name) -> Operand:
        field, meaning = self.scope.semifield, self._meaning(node.name)
        if isinstance(meaning, Deferred):
            if meaning.value is None:
                meaning.value = self._owner(meaning).evaluate(meaning.node)
            self.effort.conditions += meaning.value[1]
            return meaning.value[0]
        if isinstance(meaning, syntax.Define):
            raise InputError(f"`{node.name}` is a function, and a call touches its bracket")
        if isinstance(meaning, int):
            return coercion.from_number(meaning, field)
        if meaning is not None:
            return meaning
        return (
            Identity(Expression.one(field))
            if node.name == "I"
            else coercion.convert(node.name, field)
        )

    def _ordinary(self, node: syntax.Name) -> Fraction:
        meaning = self._meaning(node.name)
        if isinstance(meaning, Deferred):
            if meaning.number is None:
                meaning.number = self._owner(meaning).number(meaning.node)
            return meaning.number
        if not isinstance(meaning, int):
            raise arithmetic.not_a_number(node.name)
        return Fraction(meaning)

    def _negative(self, node: Node) -> Operand:
        if isinstance(node, syntax.Name) and node.name == "inf":
            return coercion.infinity(-1, self.scope.semifield)
        if isinstance(node, syntax.Power):
            return self._power(self._negative(node.base), node.exponent)
        inner = node.inner if isinstance(node, syntax.Group) else node
        if not isinstance(inner, syntax.Numeral):
            raise InputError("only a numeral can take a minus sign; the inverse of x is `x^-1`")
        return coercion.from_number(-inner.value, self.scope.semifield)

    def _product(self, node: syntax.Product) -> Operand:
        factors = [self.value(node.items[0])]
        for sign, item in zip(node.signs, node.items[1:], strict=True):
            factor = self.value(item)
            if sign == "/":
                if not isinstance(factor, Expression):
                    raise InputError("cannot divide by a matrix; see `residual(A, B)`")
                factor = factor**-1
            factors.append(factor)
        return self.multiplied(factors)

    def multiplied(self, factors: list[Operand]) -> Operand:
        if self.scope.literal and (whole := packed.product(factors)) is not None:
            return values.collapse(whole)
        total = factors[0]
        for factor in factors[1:]:
            total = values.multiply(total, factor)
            if not self.scope.literal and not isinstance(total, Identity):
                total = values.collapse(as_matrix(total).pruned())
        return total

    def _power(self, base: Operand, exponent: Node) -> Operand:
        try:
            power = self.number(exponent)
        except InputError as error:
            if isinstance(exponent, syntax.Negative):
                error.message += "; the conjugate `x^-` needs a space after it"
            raise
        if isinstance(base, Matrix):
            if power.denominator != 1 or power < 0:
                raise InputError(f"a matrix takes only whole powers from 0 up, not {power}")
            return base.power(power.numerator, prune=not self.scope.literal)
        return Identity(base.scale**power) if isinstance(base, Identity) else base**power

    def _turned(self, node: syntax.Marked) -> Operand:
        base = self.value(node.base)
        matrix = values.loose(base)
        turned = matrix.T if node.mark == "T" else matrix.conjugate()
        return Identity(turned[0, 0]) if isinstance(base, Identity) else values.collapse(turned)

    def _literal(self, node: syntax.Literal) -> Operand:
        width = len(node.rows[0])
        limits.require(max(width, len(node.rows)), limits.SIZE, "the size of a matrix")
        rows: list[list[Expression]] = []
        for i, row in enumerate(node.rows, start=1):
            if len(row) != width:
                raise ragged(i, len(row), width, self.scope.program.place(row[0].line))
            rows.append([self._cell(cell, i, j) for j, cell in enumerate(row, start=1)])
        return values.collapse(Matrix.of_rows(rows))

    def _cell(self, node: Node, i: int, j: int) -> Expression:
        try:
            if isinstance(found := self.value(node), Expression):
                return found
            raise InputError(
                "it must be a scalar; a matrix is written `[1, 2; 3, 4]`",
                self.scope.program.place(node.line),
            )
        except InputError as error:
            error.message = f"entry ({i}, {j}): {error.message}"
            raise

    def _step(self) -> None:
        work.checkpoint()
        self.effort.steps += 1
        _require_steps(self.effort.steps)

    def _call(self, node: syntax.Call) -> Operand:
        self._step()
        function = self._meaning(node.name)
        if isinstance(function, syntax.Define):
            if len(node.arguments) != len(function.parameters):
                raise InputError(f"the call is `{node.name}({', '.join(function.parameters)})`")
            arguments = (Deferred(argument, self) for argument in node.arguments)
            inside = replace(self, local=dict(zip(function.parameters, arguments, strict=True)))
            self.effort.depth += 1
            try:
                limits.require(self.effort.depth, limits.NESTING, "the depth of recursive calls")
                return inside.value(function.body)
            finally:
                self.effort.depth -= 1
        if builtin := BUILTINS.get(node.name):
            if not builtin.accepts(len(node.arguments)):
                raise InputError(f"the call is `{builtin.usage}`")
            return builtin.run(self, node.arguments)
        hint = self.scope.suggestion(node.name) if function is None else ""
        hint = hint or f"; for a product, leave a space: `{node.name} (...)`"
        raise InputError(f"`{node.name}` is not a function{hint}")

    def _big_sum(self, node: syntax.BigSum) -> Operand:
        start, stop = self.integer(node.start), self.integer(node.stop)
        limits.require(stop - start + 1, limits.SUM_RANGE, "the range of a sum")
        summands: list[Operand] = [Expression.zero(self.scope.semifield)]
        before, held, room = self.effort.steps, 0, 1000
        for index in range(start, stop + 1):
            self._step()
            summands.append(replace(self, local={**self.local, node.index: index}).value(node.body))
            if index == start:  # Stop early where the rest would plainly cost too much.
                _require_steps((self.effort.steps - before) * (stop - start) // 10)
            if (held := held + _terms(summands[-1])) > room:
                summands = [values.add(summands)]
                held, room = 0, 1000 + _terms(summands[0])
        return values.add(summands)


def _require_steps(steps: int) -> None:
    limits.require(steps, limits.STEPS, "the number of calls and summands")


def _terms(operand: Operand) -> int:
    return sum(1 + len(entry.num) for entry in values.loose(operand).entries)


def _all(parts: list[Statement]) -> Statement:
    return parts[0] if len(parts) == 1 else Connective("and", tuple(parts))
