"""The steps for the sums F_km and for the functions G and H."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, product

from symtrop.algebra.pieces import Function, invert
from symtrop.notation import layout, tree
from symtrop.notation.tree import Name, Node
from symtrop.optimise import literal
from symtrop.optimise.literal import Mixed
from symtrop.render import document as doc
from symtrop.render.derivation import signs
from symtrop.render.derivation.curves import function_formula, pieces
from symtrop.render.derivation.forms import shows_matrices, shows_working
from symtrop.render.derivation.presenter import ENTRY_DIGITS, PaperPresenter, size
from symtrop.render.numbers import digit_count

MOST_SYMBOLIC_PIECES = 5
_MOST_TERMS = 220
_UNTIED = "No cycle has edges of both matrices"
_TIED = "The two objectives are tied by a decreasing function {} and its inverse {}"


def mixed_sums(presenter: PaperPresenter) -> doc.Step | None:
    if presenter.problem.B is None or presenter.n == 1 or not presenter.full:
        return None
    return doc.Step("mixed", ("Products of both matrices",), tuple(_mixed_sums(presenter)))


def _f(k: int | str, m: int | str) -> Node:
    return signs.pair_name("F", k, m, bold=True)


def _c(presenter: PaperPresenter, k: int | str, m: int | str) -> Node:
    return signs.pair_name(presenter.problem.fresh("c"), k, m)


def _words(k: int, m: int) -> Node:
    """Every product of k factors B and m factors A."""
    words = [w for w in product((signs.A, signs.B), repeat=k + m) if w.count(signs.B) == k]
    runs = ([signs.power(name, len(list(run))) for name, run in groupby(word)] for word in words)
    return signs.plus(*(signs.times(*factors) for factors in runs))


def _mixed_sums(presenter: PaperPresenter) -> Iterator[doc.Block]:
    k, m, general, mixed = Name("k"), Name("m"), _f("k", "m"), presenter.optional.mixed or ()
    text = "Let {} be the sum of all products of {} factors {} and {} factors {}"
    opening = presenter.say(text, general, k, signs.B, m, signs.A)
    if mixed and presenter.n == 2:
        only = doc.equation(_f(1, 1), _words(1, 1))
        yield presenter.say("{}. With two alternatives only {} is needed, and", opening, only)
        for trace in (item.trace.simplify(presenter.problem.region) for item in mixed):
            yield doc.show(
                presenter.value(
                    signs.trace(_f(1, 1)), trace, signs.trace(signs.times(signs.A, signs.B))
                )
            )
        return
    if mixed and presenter.n <= 4:
        yield presenter.say("{}:", opening)
        yield doc.show(*(doc.equation(_f(x.k, x.m), _words(x.k, x.m)) for x in mixed))
    else:
        yield presenter.say("{}, so that", opening)
        step = signs.plus(
            signs.times(signs.A, _f("k", "m-1")), signs.times(signs.B, _f("k-1", "m"))
        )
        yield doc.show(doc.equation(general, step))
    if mixed and shows_matrices(presenter):
        yield presenter.say("Their values are")
        yield doc.show(*(presenter.matrix(_f(x.k, x.m), x.matrix) for x in mixed))
    c, values = _c(presenter, "k", "m"), _coefficients(presenter, mixed)

    def rule(value: Node, sign: str) -> doc.Paragraph:
        return presenter.say(
            "{} for {}", doc.equation(c, value), signs.literal(f"k+m {sign} {presenter.n}")
        )

    rules = [rule(signs.trace(general), "=" if presenter.has_box else "<=")]
    if presenter.has_box:
        rules.insert(0, rule(tree.Sum((signs.trace(general), signs.closing(general))), "<"))
    yield presenter.say("Put {}. Then" if values else "Put {}.", rules)
    if values:
        yield doc.show(*values)


def _coefficients(presenter: PaperPresenter, mixed: Sequence[Mixed]) -> list[Node]:
    if (
        presenter.n > 6
        or not shows_working(presenter)
        or sum(len(x.coefficient.num) for x in mixed) > _MOST_TERMS
    ):
        return []
    found = []
    for item in mixed:
        parts = [item.trace, item.closing] if item.closing and presenter.has_box else []
        working = []
        if parts and shows_matrices(presenter) and not presenter.problem.symbols:
            working.append(tree.Sum(tuple(x.layout() for x in parts)))
        found.append(
            presenter.value(
                _c(presenter, item.k, item.m),
                item.coefficient.simplify(presenter.problem.region),
                *working,
            )
        )
    return found


def g_and_h(presenter: PaperPresenter) -> doc.Step | None:
    if presenter.problem.B is None:
        return None
    return doc.Step(
        "functions", ("The functions ", signs.G, " and ", signs.H), tuple(_g_and_h(presenter))
    )


def _definition(presenter: PaperPresenter, argument: Node, root: str, other: str) -> Node:
    if presenter.n == 2:
        return tree.Product((signs.inverse(argument), signs.trace(signs.times(signs.A, signs.B))))
    term = tree.Product(
        (
            signs.root(_c(presenter, "k", "m"), root),
            tree.Power(argument, signs.literal(f"-{other}/{root}")),
        )
    )
    inner = tree.BigSum(signs.literal("m=1"), term, signs.literal(f"{presenter.n}-k"))
    return tree.BigSum(signs.literal("k=1"), inner, signs.literal(str(presenter.n - 1)))


def _g_and_h(presenter: PaperPresenter) -> Iterator[doc.Block]:
    result, heads = presenter.optional, (signs.call(signs.G, signs.s), signs.call(signs.H, signs.t))
    definitions = (
        _definition(presenter, signs.s, "k", "m"),
        _definition(presenter, signs.t, "m", "k"),
    )
    if result.G is not None and result.G.formula.is_zero:
        yield presenter.say(
            f"{'These sums are empty' if presenter.n == 1 else _UNTIED}, so {{}} are zero.",
            [signs.G, signs.H],
        )
        return
    tied = presenter.say(_TIED, signs.G, signs.H)
    if presenter.full:
        yield presenter.say("{}:", tied)
        if presenter.n > 2:
            yield doc.show(*map(doc.equation, heads, definitions))
    if not (
        result.G
        and result.H
        and result.mixed
        and presenter.is_readable(result.G.definitions.values())
    ):
        length = f"Each has {result.G.formula.term_count:,} terms" if result.G else "They are long"
        left_out = presenter.say(length + ", and the front can be found without writing them out.")
        yield left_out if presenter.full else presenter.say("{}. {}", tied, left_out)
        return
    pair = (result.G, result.H)
    if presenter.n == 2:
        wholes = zip(heads, pair, definitions, strict=True)
        yield doc.show(
            *(
                presenter.value(head, f.formula.simplify(), *presenter.working(d))
                for head, f, d in wholes
            )
        )
        return
    if presenter.full:
        yield from _unreduced(presenter, result.mixed, result.G)
    formulas = [
        doc.equation(head, function_formula(presenter, f))
        for head, f in zip(heads, pair, strict=True)
    ]
    yield from presenter.with_definitions(formulas, [f.formula for f in pair])
    if presenter.full and 1 < len(result.G.pieces) <= (
        MOST_SYMBOLIC_PIECES if result.G.formula.symbols != {"s"} else 30
    ):
        is_numeric = result.G.formula.symbols == {"s"}
        yield presenter.say(
            "Piece by piece,"
            if is_numeric
            else presenter.either(
                "Each term is the largest on one interval, which may be empty:",
                "Each term is the smallest on one interval, which may be empty:",
            )
        )
        yield pieces(presenter, signs.G, result.G, end=",")
        yield pieces(presenter, signs.H, result.H)


def _unreduced(
    presenter: PaperPresenter, mixed: Sequence[Mixed], minimal: Function
) -> Iterator[doc.Block]:
    raw = literal.g_formula(mixed, presenter.problem)
    if presenter.problem.symbols and presenter.n <= 4:
        terms = [
            tree.Product(
                (signs.root(_c(presenter, x.k, x.m), x.k), tree.Power(signs.s, Fraction(-x.m, x.k)))
            )
            for x in mixed
        ]
        yield presenter.say(f"With {presenter.alternatives} this reads")
        yield doc.show(doc.equation(signs.call(signs.G, signs.s), tree.sum_of(terms)))
    elif (
        not presenter.problem.symbols
        and size(minimal.formula) < len(raw.num) <= 12
        and digit_count(raw) < ENTRY_DIGITS
    ):
        both = (
            (signs.call(signs.G, signs.s), raw),
            (signs.call(signs.H, signs.t), invert(raw, "s", "t")),
        )
        yield presenter.say("Collecting equal powers gives")
        yield doc.show(
            *(doc.equation(head, layout.flat(x.num, presenter.field)) for head, x in both)
        )
        yield presenter.say(
            presenter.either(
                "Some of these terms are nowhere above all the others. Without them,",
                "Some of these terms are nowhere below all the others. Without them,",
            )
        )
        return
    yield presenter.say(
        "Collecting equal powers, and keeping only {}, gives",
        presenter.either(
            "the terms that are somewhere the largest", "the terms that are somewhere the smallest"
        ),
    )
