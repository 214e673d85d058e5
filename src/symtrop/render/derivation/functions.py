"""The steps for the sums F_km and for the functions G and H."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, product

from symtrop.algebra.abbreviated import split
from symtrop.algebra.expression import Expression
from symtrop.algebra.pieces import Function, Piece, invert
from symtrop.notation import layout, tree
from symtrop.notation.tree import Name, Node, chain
from symtrop.optimise import literal
from symtrop.optimise.literal import Mixed
from symtrop.render import document as doc
from symtrop.render.derivation import signs as z
from symtrop.render.derivation.forms import shows_matrices, shows_working
from symtrop.render.derivation.presenter import ENTRY_DIGITS, Presenter, size
from symtrop.render.numbers import digit_count, leading_digits

MOST_SYMBOLIC_PIECES = 5
_MOST_TERMS = 220
_UNTIED = "No cycle has edges of both matrices"
_TIED = "The two objectives are tied by a decreasing function {} and its inverse {}"


def mixed_sums(at: Presenter) -> doc.Step | None:
    if at.problem.B is None or at.n == 1 or not at.full:
        return None
    return doc.Step("mixed", ("Products of both matrices",), tuple(_mixed_sums(at)))


def _f(k: int | str, m: int | str) -> Node:
    return z.pair_name("F", k, m, bold=True)


def _c(at: Presenter, k: int | str, m: int | str) -> Node:
    return z.pair_name(at.problem.fresh("c"), k, m)


def _words(k: int, m: int) -> Node:
    """Every product of k factors B and m factors A."""
    words = [w for w in product((z.A, z.B), repeat=k + m) if w.count(z.B) == k]
    runs = ([z.power(name, len(list(run))) for name, run in groupby(word)] for word in words)
    return z.plus(*(z.times(*factors) for factors in runs))


def _mixed_sums(at: Presenter) -> Iterator[doc.Block]:
    k, m, general, mixed = Name("k"), Name("m"), _f("k", "m"), at.result.mixed or ()
    text = "Let {} be the sum of all products of {} factors {} and {} factors {}"
    opening = at.say(text, general, k, z.B, m, z.A)
    if at.n == 2:
        only = doc.equation(_f(1, 1), _words(1, 1))
        yield at.say("{}. With two alternatives only {} is needed, and", opening, only)
        for trace in (item.trace.simplify(at.problem.region) for item in mixed):
            yield doc.show(at.value(z.trace(_f(1, 1)), trace, z.trace(z.times(z.A, z.B))))
        return
    if at.n <= 4:
        yield at.say("{}:", opening)
        yield doc.show(*(doc.equation(_f(x.k, x.m), _words(x.k, x.m)) for x in mixed))
    else:
        yield at.say("{}, so that", opening)
        step = z.plus(z.times(z.A, _f("k", "m-1")), z.times(z.B, _f("k-1", "m")))
        yield doc.show(doc.equation(general, step))
    if shows_matrices(at):
        yield at.say("Their values are")
        yield doc.show(*(at.matrix(_f(x.k, x.m), x.matrix) for x in mixed))
    c, values = _c(at, "k", "m"), _coefficients(at, mixed)

    def rule(value: Node, sign: str) -> doc.Paragraph:
        return at.say("{} for {}", doc.equation(c, value), z.literal(f"k+m {sign} {at.n}"))

    rules = [rule(z.trace(general), "=" if at.has_box else "<=")]
    rules[:0] = [rule(tree.Sum((z.trace(general), z.closing(general))), "<")] * at.has_box
    yield at.say("Put {}. Then" if values else "Put {}.", rules)
    if values:
        yield doc.show(*values)


def _coefficients(at: Presenter, mixed: Sequence[Mixed]) -> list[Node]:
    if (
        at.n > 6
        or not shows_working(at)
        or sum(len(x.coefficient.num) for x in mixed) > _MOST_TERMS
    ):
        return []
    found = []
    for item in mixed:
        parts = [item.trace, item.closing] if item.closing and at.has_box else []
        working = [tree.Sum(tuple(x.layout() for x in parts))] * bool(
            parts and shows_matrices(at) and not at.problem.symbols
        )
        found.append(
            at.value(_c(at, item.k, item.m), item.coefficient.simplify(at.problem.region), *working)
        )
    return found


def g_and_h(at: Presenter) -> doc.Step | None:
    if at.problem.B is None:
        return None
    return doc.Step("functions", ("The functions ", z.G, " and ", z.H), tuple(_g_and_h(at)))


def _definition(at: Presenter, argument: Node, root: str, other: str) -> Node:
    if at.n == 2:
        return tree.Product((z.inverse(argument), z.trace(z.times(z.A, z.B))))
    term = tree.Product(
        (z.root(_c(at, "k", "m"), root), tree.Power(argument, z.literal(f"-{other}/{root}")))
    )
    inner = tree.BigSum(z.literal("m=1"), term, z.literal(f"{at.n}-k"))
    return tree.BigSum(z.literal("k=1"), inner, z.literal(str(at.n - 1)))


def _g_and_h(at: Presenter) -> Iterator[doc.Block]:
    result, heads = at.result, (z.call(z.G, z.s), z.call(z.H, z.t))
    definitions = (_definition(at, z.s, "k", "m"), _definition(at, z.t, "m", "k"))
    if result.G is not None and result.G.formula.is_zero:
        yield at.say(
            f"{'These sums are empty' if at.n == 1 else _UNTIED}, so {{}} are zero.", [z.G, z.H]
        )
        return
    tied = at.say(_TIED, z.G, z.H)
    if at.full:
        yield at.say("{}:", tied)
        yield from [doc.show(*map(doc.equation, heads, definitions))] * (at.n > 2)
    if not (
        result.G and result.H and result.mixed and at.is_readable(result.G.definitions.values())
    ):
        length = f"Each has {result.G.formula.term_count:,} terms" if result.G else "They are long"
        left_out = at.say(length + ", and the front can be found without writing them out.")
        yield from doc.joined([at.say("{}.", tied)] * (not at.full) + [left_out])
        return
    pair = (result.G, result.H)
    if at.n == 2:
        wholes = zip(heads, pair, definitions, strict=True)
        yield doc.show(
            *(at.value(head, f.formula.simplify(), *[d] * at.full) for head, f, d in wholes)
        )
        return
    if at.full:
        yield from _unreduced(at, result.mixed, result.G)
    formulas = [
        doc.equation(head, function_formula(at, f)) for head, f in zip(heads, pair, strict=True)
    ]
    yield from at.with_definitions(formulas, [f.formula for f in pair])
    if at.full and 1 < len(result.G.pieces) <= (
        MOST_SYMBOLIC_PIECES if result.G.formula.symbols != {"s"} else 30
    ):
        is_numeric = result.G.formula.symbols == {"s"}
        yield at.say(
            "Piece by piece,"
            if is_numeric
            else "Each term is the largest on one interval, which may be empty:"
        )
        yield pieces(at, z.G, result.G, end=",")
        yield pieces(at, z.H, result.H)


def _unreduced(at: Presenter, mixed: Sequence[Mixed], minimal: Function) -> Iterator[doc.Block]:
    raw = literal.g_formula(mixed, at.problem)
    if at.problem.symbols and at.n <= 4:
        terms = [
            tree.Product((z.root(_c(at, x.k, x.m), x.k), tree.Power(z.s, Fraction(-x.m, x.k))))
            for x in mixed
        ]
        yield at.say(f"With {at.alternatives} this reads")
        yield doc.show(doc.equation(z.call(z.G, z.s), tree.sum_of(terms)))
    elif (
        not at.problem.symbols
        and size(minimal.formula) < len(raw.num) <= 12
        and digit_count(raw) < ENTRY_DIGITS
    ):
        both = ((z.call(z.G, z.s), raw), (z.call(z.H, z.t), invert(raw, "s", "t")))
        yield at.say("Collecting equal powers gives")
        yield doc.show(*(doc.equation(head, layout.flat(x.num, at.field)) for head, x in both))
        yield at.say("Some of these terms are nowhere above all the others. Without them,")
        return
    yield at.say(
        "Collecting equal powers, and keeping only the terms that are somewhere the largest, gives"
    )


def term_formula(at: Presenter, term: Expression, alone: bool = False) -> Node:
    """One piece of a function; a very long coefficient is cut short."""
    if digit_count(term) <= ENTRY_DIGITS or not term.is_polynomial or len(term.num) != 1:
        return term.layout(neat=alone)
    at.used_rounding = True
    ((key, value),) = term.num.items()
    power = Expression(at.field, {key: at.field.unit}).layout(neat=False)
    return tree.Product((leading_digits(Expression.of_constant(value, at.field)), power))


def function_formula(at: Presenter, function: Function) -> Node:
    if digit_count(function.formula) <= ENTRY_DIGITS:
        return split(function.formula)[0].layout()
    return tree.sum_of([term_formula(at, piece.formula) for piece in function.pieces])


def end_formula(at: Presenter, end: Expression) -> Node:
    if end.is_constant and not end.is_top and digit_count(end) > ENTRY_DIGITS:
        at.used_rounding = True
        return leading_digits(end)
    return end.layout()


def span(at: Presenter, variable: Node, piece: Piece, whole: bool = False) -> Node:
    """The range of a piece; ``whole`` also says that an open lower end is not the zero."""
    start, end = (end_formula(at, x) if x else None for x in (piece.start, piece.end))
    if start and end:
        return chain(start, "<=", variable, "<=", end)
    if end:
        is_open = whole and at.field.is_times and not at.field.is_min
        return (
            chain(tree.Extreme(), "<", variable, "<=", end)
            if is_open
            else chain(variable, "<=", end)
        )
    return chain(variable, ">=", start) if start else chain(variable, ">", tree.Extreme())


def pieces(at: Presenter, name: Node, function: Function, end: str = ".") -> doc.Cases:
    variable = Name(function.variable)
    rows = tuple(
        (term_formula(at, p.formula), span(at, variable, p, name == z.BETA))
        for p in function.pieces
    )
    return doc.Cases(name if name == z.BETA else z.call(name, variable), rows, end)
