"""The fixed notation of a derivation, as formula trees."""

from collections.abc import Callable
from fractions import Fraction

from symtrop.notation import tree
from symtrop.notation.tree import Node
from symtrop.optimise.stated import AnyProblem

A, B, C, S, X, g, h, u, x = (tree.Name(name, bold=True) for name in "ABCSXghux")
ALPHA, BETA, ALPHA_MIN, BETA_MIN, ALPHA_MAX = map(
    tree.Name, ("alpha", "beta", "alpha_min", "beta_min", "alpha_max")
)
G, H, s, t = map(tree.Name, "GHst")
PAIR = tree.Row((ALPHA, BETA))
_TRACE = tree.Literal(r"\operatorname{tr}", "tr")


def literal(text: str) -> tree.Literal:
    """Indices and exponents in ordinary arithmetic, such as ``1 <= k <= n``."""
    latex = text.replace("<=", r"\leq").replace(">=", r"\geq").replace("!=", r"\neq")
    return tree.Literal(latex, text.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠"))


def call(function: Node, argument: Node) -> Node:
    return tree.Call(function, (argument,))


def trace(matrix: Node) -> Node:
    return tree.Call(_TRACE, (matrix,))


def times(*factors: Node) -> Node:
    return factors[0] if len(factors) == 1 else tree.Matrices(factors)


def plus(*summands: Node) -> Node:
    return summands[0] if len(summands) == 1 else tree.Matrices(summands, is_sum=True)


def inverse(node: Node) -> Node:
    return tree.Power(node, Fraction(-1))


def conjugate(vector: Node) -> Node:
    return tree.Script(vector, "-")


def star(matrix: Node) -> Node:
    return tree.Script(matrix, "*")


def power(matrix: Node, k: int | str) -> Node:
    return matrix if k == 1 else tree.Script(matrix, str(k))


def root(node: Node, k: int | str) -> Node:
    return (
        tree.power_of(node, Fraction(1, k))
        if isinstance(k, int)
        else tree.Power(node, literal(f"1/{k}"))
    )


def closing(matrix: Node) -> Node:
    return times(conjugate(h), matrix, g)


def error(matrix: Node) -> Node:
    return times(conjugate(x), matrix, x)


def pair_name(stem: str, k: int | str, m: int | str, bold: bool = False) -> Node:
    """``F_km``."""
    joint = "_" if len(f"{k}{m}") > 2 else ""
    return tree.Name(f"{stem}_{k}{joint}{m}", bold)


def root_series(scalar: Callable[[Node], Node], matrix: Node, last: int) -> Node:
    """The sum over k of ``scalar(matrix^k)^(1/k)``, spelled out while that is short."""
    if last <= 2:
        return tree.sum_of([root(scalar(power(matrix, k)), k) for k in range(1, last + 1)])
    return tree.BigSum(literal("k=1"), root(scalar(power(matrix, "k")), "k"), literal(str(last)))


def between(problem: AnyProblem, low: Node, middle: Node, high: Node) -> list[Node]:
    """``low <= middle <= high``, without a side that the problem does not bound."""
    if problem.has_lower and problem.has_upper:
        return [tree.chain(low, "<=", middle, "<=", high)]
    if problem.has_lower:
        return [tree.chain(middle, ">=", low)]
    return [tree.chain(middle, "<=", high)] if problem.has_upper else []
