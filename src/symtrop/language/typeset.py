"""Arrange statements as formula trees, as they were written and without evaluating them."""

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

from symtrop.algebra.names import GREEK
from symtrop.algebra.printing import tree
from symtrop.algebra.printing.latex import LatexWriter
from symtrop.algebra.semifield import Semifield
from symtrop.language import syntax
from symtrop.language.builtins import BUILTINS
from symtrop.language.syntax import Node

Shape = tuple[bool, bool]
"""Are there several rows, and several columns?"""
Local = Mapping[str, Shape]

_SCALAR: Shape = (False, False)
_SQUARE: Shape = (True, True)
_SCALAR_VALUED = ("tr", "Tr", "rho", "per", "charpoly", "minor_sum")
_SHORT_DECIMAL = 24


class Arranger:
    """Knows which names of ``program`` are matrices and vectors: those are bold.

    With ``ordinary`` the tree is meant for a writer of max, min and ordinary arithmetic.
    """

    def __init__(self, program: syntax.Program, semifield: Semifield, ordinary: bool) -> None:
        self._semifield, self._additive = semifield, ordinary and not semifield.is_times
        self._latex = LatexWriter(semifield)
        self._shapes: dict[str, Shape] = {"I": _SQUARE}
        self._functions: dict[str, syntax.Define] = {}
        self._calls: dict[tuple[str, tuple[Shape, ...]], Shape] = {}
        self._first_calls: dict[str, Local] = {}
        for node in program.statements:
            if isinstance(node, syntax.Declare):
                shape = len(node.extents) > 0, len(node.extents) > 1
                self._shapes |= dict.fromkeys(node.names, shape)
            elif isinstance(node, syntax.Define) and node.parameters:
                self._functions[node.name] = node
            else:
                self._note_calls(node, {})
                if isinstance(node, syntax.Define):
                    self._shapes[node.name] = self._shape(node.body, {})
        for name, function in self._functions.items():
            self._shapes[name] = self._shape(function.body, self._parameters(function))

    def name(self, name: str, local: Local | None = None) -> tree.Name:
        return tree.Name(name, self._is_wide(syntax.Name(0, name), local or {}))

    def definition(self, node: syntax.Define) -> tree.Node:
        local = self._parameters(node)
        head: tree.Node = self.name(node.name)
        if node.parameters:
            head = self._applied(node.name, tuple(self.name(x, local) for x in node.parameters))
        return tree.chain(head, "=", self.arrange(node.body, local))

    def arrange(self, node: Node, local: Local | None = None) -> tree.Node:
        """An expression, or a statement about expressions."""
        local = local or {}

        def each(nodes: tuple[Node, ...]) -> tuple[tree.Node, ...]:
            return tuple(self.arrange(item, local) for item in nodes)

        match node:
            case syntax.Numeral() if "." in node.text and not {"e", "E", "/", "-"} & {*node.text}:
                is_short = len(node.text) <= _SHORT_DECIMAL
                return tree.Literal(node.text, node.text) if is_short else tree.Number(node.value)
            case syntax.Numeral():
                return tree.Number(node.value)
            case syntax.Name():
                return self._constant(node.name) or self.name(node.name, local)
            case syntax.Group():
                inner = self.arrange(node.inner, local)
                return tree.Row((inner,)) if isinstance(inner, tree.Chain) else inner
            case syntax.Sum() if not _is_difference(node):
                items = tuple(tree.Row((x,)) if _is_sum(x) else x for x in each(node.items))
                return tree.Matrices(items, True) if self._is_wide(node, local) else tree.Sum(items)
            case syntax.Product():
                return self._product(node, each(node.items), local)
            case syntax.Power():
                return self._power(node, local)
            case syntax.Marked():
                return tree.Script(self.arrange(node.base, local), node.mark)
            case syntax.Index():
                indices = tuple(self.ordinary(index).latex for index in node.indices)
                return tree.Entry(self.arrange(node.base, local), indices)
            case syntax.Literal():
                return tree.Grid(tuple(map(each, node.rows)))
            case syntax.Call():
                return self._call(node, local)
            case syntax.BigSum():
                index, start = self.ordinary(syntax.Name(0, node.index)), self.ordinary(node.start)
                below = tree.Literal(f"{index.latex}={start.latex}", f"{index.text}={start.text}")
                body = self.arrange(node.body, {**local, node.index: _SCALAR})
                return tree.BigSum(below, body, self.ordinary(node.stop))
            case syntax.Chain():
                return tree.Chain(each(node.items), node.signs)
            case syntax.Logic():
                return tree.Chain(each(node.parts), (node.word,) * (len(node.parts) - 1))
        text = self.ordinary(node)
        return tree.Row((text,)) if isinstance(node, syntax.Sum) else text

    def ordinary(self, node: Node) -> tree.Literal:
        """An exponent, a size or an index, in ordinary arithmetic."""
        node = _bare(node)
        return tree.Literal(self._arithmetic(node), syntax.unparse(node))

    def _arithmetic(self, node: Node) -> str:
        match node:
            case syntax.Numeral():
                return self._latex.numeral(node.value)
            case syntax.Name():
                return r"\infty" if node.name == "inf" else self._latex(tree.Name(node.name))
            case syntax.Group():
                return f"({self._arithmetic(node.inner)})"
            case syntax.Negative():
                return "-" + self._arithmetic(node.inner)
            case syntax.Sum() | syntax.Product():
                signs = ["", *(r" \cdot " if sign in "* " else sign for sign in node.signs)]
                parts = map(self._arithmetic, node.items)
                return "".join(sign + part for sign, part in zip(signs, parts, strict=True))
            case syntax.Power():
                return f"{{{self._arithmetic(node.base)}}}^{{{self.ordinary(node.exponent).latex}}}"
            case syntax.Call():
                listed = ", ".join(map(self._arithmetic, node.arguments))
                return f"{self._latex(tree.Name(node.name))}({listed})"
        return self._latex(self.arrange(node))

    def _constant(self, name: str) -> tree.Node | None:
        return {
            "one": tree.Number(Fraction(self._semifield.is_times)),
            "zero": tree.Extreme(),
            "inf": tree.Extreme(top=not self._semifield.is_min),
        }.get(name)

    def _product(
        self, node: syntax.Product, items: tuple[tree.Node, ...], local: Local
    ) -> tree.Node:
        is_wide = any(self._is_wide(item, local) for item in node.items)

        def joined(factors: list[tree.Node]) -> tree.Node:
            if is_wide and len(factors) > 1:
                return tree.Matrices(tuple(factors))
            return tree.product_of(factors)

        factors = [items[0]]
        for sign, item in zip(node.signs, items[1:], strict=True):
            if sign == "/":
                factors = [tree.Ratio(joined(factors), item)]
            else:  # A numeral must not run into the factor before it.
                factors.append(tree.Row((item,)) if _starts_with_digit(item) else item)
        return joined(factors)

    def _power(self, node: syntax.Power, local: Local) -> tree.Node:
        base, exponent = self.arrange(node.base, local), self.ordinary(node.exponent)
        if self._is_wide(node.base, local):
            return tree.Script(base, exponent.latex)
        if isinstance(number := _bare(node.exponent), syntax.Numeral):
            return tree.Power(base, number.value)
        if self._additive:
            return tree.Call(tree.Literal(f"({exponent.latex})", f"({exponent.text})"), (base,))
        return tree.Power(base, exponent)

    def _call(self, node: syntax.Call, local: Local) -> tree.Node:
        arguments = tuple(
            self.ordinary(item) if _is_difference(item) else self.arrange(item, local)
            for item in node.arguments
        )
        if node.name not in BUILTINS or node.name == "rho":
            return self._applied(node.name, arguments)
        if node.name == "star":
            return tree.Script(arguments[0], "*")
        return tree.Call(_operator(node.name), arguments)

    def _applied(self, name: str, arguments: tuple[tree.Node, ...]) -> tree.Node:
        """A function that is called by a word is upright, but keeps its brackets unlike tr."""
        if len(name) < 2 or name in GREEK or not name.isalpha():
            return tree.Call(self.name(name), arguments)
        return tree.Call(_operator(name), tuple(tree.chain(item) for item in arguments))

    def _parameters(self, node: syntax.Define) -> Local:
        """Parameters take their shapes from the first call."""
        return self._first_calls.get(node.name, dict.fromkeys(node.parameters, _SCALAR))

    def _note_calls(self, node: Node, local: Local) -> None:
        if (
            isinstance(node, syntax.Call)
            and node.name not in self._first_calls
            and (called := self._functions.get(node.name))
        ):
            shapes = (self._shape(argument, local) for argument in node.arguments)
            self._first_calls[node.name] = dict(zip(called.parameters, shapes, strict=False))
            self._note_calls(called.body, self._first_calls[node.name])
        for child in node.children():
            self._note_calls(child, local)

    def _is_wide(self, node: Node, local: Local) -> bool:
        return any(self._shape(node, local))

    def _shape(self, node: Node, local: Local) -> Shape:
        match node:
            case syntax.Name():
                return local.get(node.name, self._shapes.get(node.name, _SCALAR))
            case syntax.Group():
                return self._shape(node.inner, local)
            case syntax.Sum():
                return max(self._shape(item, local) for item in node.items)
            case syntax.Product():
                return reduce(_times, (self._shape(item, local) for item in node.items))
            case syntax.Power():
                return self._shape(node.base, local)
            case syntax.Marked():
                rows, columns = self._shape(node.base, local)
                return columns, rows
            case syntax.Literal():
                return len(node.rows) > 1, len(node.rows[0]) > 1
            case syntax.BigSum():
                return self._shape(node.body, {**local, node.index: _SCALAR})
            case syntax.Call() if node.name not in _SCALAR_VALUED:
                shapes = tuple(self._shape(argument, local) for argument in node.arguments)
                if (function := self._functions.get(node.name)) is None:
                    return max(shapes)
                if (key := (node.name, shapes)) not in self._calls:
                    self._calls[key] = _SCALAR
                    inside = dict(zip(function.parameters, shapes, strict=False))
                    self._calls[key] = self._shape(function.body, inside)
                return self._calls[key]
        return _SCALAR


def _operator(name: str) -> tree.Literal:
    return tree.Literal(r"\operatorname{" + name.replace("_", r"\_") + "}", name)


def _is_difference(node: Node) -> bool:
    """There is no tropical subtraction, so this is ordinary arithmetic."""
    return isinstance(node, syntax.Sum) and "-" in node.signs


def _times(left: Shape, right: Shape) -> Shape:
    return (left[0], right[1]) if any(left) and any(right) else max(left, right)


def _bare(node: Node) -> Node:
    return _bare(node.inner) if isinstance(node, syntax.Group) else node


def _is_sum(node: tree.Node) -> bool:
    return isinstance(node, tree.Sum) or (isinstance(node, tree.Matrices) and node.is_sum)


def _starts_with_digit(node: tree.Node) -> bool:
    if isinstance(node, tree.Power):
        return _starts_with_digit(node.base)
    return isinstance(node, tree.Number | tree.Literal | tree.Extreme)
