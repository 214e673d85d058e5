"""Seeded claims about every size: laws, near misses of laws, and relations made by chance."""

import random
import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from symtrop.errors import SymtropError
from symtrop.readers.trop import read_program
from symtrop.terms.field import NAMES
from symtrop.terms.goals import Goal, goals
from symtrop.terms.spelling import spell
from symtrop.terms.term import BINDERS, Term

LAWS = """
(M N) K = M (N K)
M (N + K) = M N + M K
M <= N implies M K <= N K and K M <= K N
M < N implies M v < N v
tr(M N) = tr(N M)
tr(M N K) = tr(K M N)
(M N)^T = N^T M^T
(M + N)^2 = M^2 + words(M, 1, N, 1) + N^2
words(M, 2, N, 1) = M M N + M N M + N M M
v^- v = one and I <= v v^-
v^- w <= (v^- x) (x^- w)
M v <= w iff v <= (w^- M)^-
M ((M v)^- M)^- = M v
M N <= K iff N <= residual(M, K)
M residual(M, v) <= v
v^- M v <= s iff M v <= s v
v^- M v < s iff M v < s v
M + N <= K iff M <= K and N <= K
v < w implies not (w <= v)
v != w iff not (v <= w) or not (w <= v)
s < t or t <= s
(s t)^(1/2) <= s + t
(s + t)^2 = s^2 + t^2
(s + t)^-1 <= s^-1
s^(1/n) <= s + one
(s^n)^(1/n) = s
s^(n + 1) / s = s^n
s <= t implies sum(k = 1..n, s^(1/k)) <= sum(k = 1..n, t^(1/k))
sum(k = 1..n, s^k) = s + s^n
sum(k = 0..n - 1, s^(-k)) >= one
min(2 s, 3 s) = min(2, 3) s
(s + 2)^2 >= 2 s
min(s, t) max(s, t) = s t
min(M, N) v <= min(M v, N v) or max(M, N) v <= max(M v, N v)
min(v, w) + max(v, w) = v + w
min(i = 1..n, v[i]) max(i = 1..n, v[i]^-1) = one
min(i = 1..n, v[i] w[i]) <= v^T w
tr(M) = sum(i = 1..n, M[i, i])
M[1, n] <= ones(n)^T M ones(n)
v[1] + sum(i = 2..n, v[i]) = ones(1, n) v
sum(i = 1..n, j = 1..i, M[i, j]) = sum(j = 1..n, i = j..n, M[i, j])
all(i = 1..n, v[i] <= w[i]) iff v <= w
any(i = 1..n, v[i] = ones(n)^T v)
all(i = 1..n, any(j = 1..n, (M v)[i] = M[i, j] v[j]))
all(i = 1..n, i < n implies v[i] v[i + 1] <= (v^T v))
all(i = 1..n, j = 1..n, i > j implies U[i, j] = zero)
n - 2 >= 0 implies v[2] <= v^T ones(n)
(M N)[:, 1] = M N[:, 1]
M[n, :] v = (M v)[n]
[v; w][n + 1..2 n] = w
entries(i = 1..n, j = 1..n, M[j, i]) = M^T
entries(i = 1..n, v[n + 1 - i])[1] = v[n]
diag(v) w = hadamard(v, w)
diag(v) M diag(w) = hadamard(M, v w^T)
tr(hadamard(M, I)) = tr(M)
[M, v; w^T, s] [x; t] = [M x + t v; w^T x + s t]
tr([M, N; K, M]) = tr(M)
[I, M; zero, I] [v; w] = [v + M w; w]
tr(U U) = tr(U)^2
U^T U^T = (U U)^T
D D^T = D^T D and D^- D = I
S^T = S and tr(S M) = tr(S M^T)
R^- = R and tr(R) = one
one <= v^- R v
tr(P^T Q) = tr(Q P^T)
P v <= u iff v <= (u^- P)^-
(P M)^T = M^T P^T
P residual(P, Q) <= Q
rho(P^T Q) = rho(Q P^T)
[P; M] v = [P v; M v]
Tr(M) <= one implies M^* = I + M M^*
Tr(M) <= one implies M^* M^* = M^*
Tr(M) <= one implies M^+ = M^* M
Tr(M) <= one implies M^3 + I <= M^*
Tr(M) <= one implies M^* = (I + M) (M^2)^*
Tr(M N) <= one implies M (N M)^* = (M N)^* M
Tr(M + N) <= one implies (M + N)^* = (M^* N)^* M^*
Tr(N) <= one and M <= N implies M^* <= N^*
Tr(M) <= one implies M^* = sum(k = 0..n - 1, M^k)
M v + w <= v implies M^* w <= v
v^T M <= v^T implies v^T M^* = v^T
s <= one implies s^* = one
rho(M) <= v^- M v
M v = s v implies rho(M) = s
M v <= s v implies M^n v <= s^n v
M <= N implies rho(M) <= rho(N)
rho(s M) = s rho(M)
rho(M^T) = rho(M)
rho(M N) = rho(N M)
rho(M^2) = rho(M)^2
rho(v w^-) = w^- v
tr(M^2)^(1/2) <= rho(M)
tr(M^n) <= rho(M)^n
Tr(M) <= one iff rho(M) <= one
Tr(M) = sum(k = 1..n, tr(M^k))
rho(M) = sum(k = 1..n, tr(M^k)^(1/k))
M^(n + 1) = M M^n
(s M)^n = s^n M^n
(M + N)^n = sum(k = 0..n, words(M, k, N, n - k))
words(M, n, N, 0) = M^n
words(M, n, N, 1) <= (M + N)^(n + 1)
exists(z : n, M z <= v)
exists(z : n, M z <= z) implies Tr(M) <= one
minimum(z : n, (v^- z) (z^- w)) = v^- w
""".strip().splitlines()

_FORMS = {
    "M": "A, B, C, A, B, U, L, D, S, R, {M} + {M}, {M} {M}, {s} {M}, {M} / {s}, {M}^T, {M}^-, "
    "{M}^2, {M}^n, {M}^*, {M}^+, {v} {v}^-, I + {M}, diag({v}), hadamard({M}; {M}), min({M}; {M}), "
    "max({M}; {M}), residual({M}; {M}), words({M}; 1; {M}; 1), sum(k = 1..n - 1; {M}^k), P^T Q",
    "v": "x, y, d, x, y, ones(n), {v} + {v}, {M} {v}, {s} {v}, ({v}^- {M})^-, min({v}; {v}), "
    "{M}[:; 1], entries(i = 1..n; {M}[i; i]), residual({M}; {v}), P^T u",
    "s": "a, b, a, b, one, 2, 1/2, {s} + {s}, {s} {s}, {s}^-1, {s}^(1/2), {s}^n, {s}^(1/n), "
    "{v}^- {v}, {v}[1], {M}[n; 1], tr({M}), Tr({M}), rho({M}), max({s}; {s}), min({s}; {s}), "
    "sum(i = 2..n; {v}[i]), min(i = 1..n; {v}[i]), max(i = 1..n; {v}[i])",
}
"""How to make a matrix, a vector and a scalar. Within a form, ``;`` stands for a comma."""
_PLAIN = {"M": "A", "N": "B", "K": "C", "v": "y", "w": "d", "s": "a", "t": "b"}
_KINDS = {"M": "M", "N": "M", "K": "M", "v": "v", "w": "v", "s": "s", "t": "s"}
_SIGNS = ("<=", "<", "=", ">=", ">", "!=")
_TWINS = (("tr", "Tr", "rho"), ("min", "max"), "MNK", "vwx", "st", "PQ", "ULDSR", ("one", "zero"))
_OPERATOR_TWINS = (
    ("transpose", "conjugate"),
    ("star", "plus"),
    ("all", "any"),
    ("big_min", "big_max"),
    ("and", "or", "implies", "iff"),
)
_STRUCTURES = {"U": "upper", "L": "lower", "D": "diagonal", "S": "symmetric", "R": "reciprocal"}


def declarations(text: str, with_zeros: bool = False, least: int = 1) -> str:
    """The sizes and the symbols that ``text`` may use. The size m is there only if it is needed."""
    zeros = " with zeros" if with_zeros else ""
    lines = [f"size n = {least}..", f"matrix A : n x n{zeros}; matrix B, C : n x n"]
    lines.append(f"vector x, d : n; vector y : n{zeros}; scalar a, b")
    lines += [f"matrix {name} : n x n {kind}" for name, kind in _STRUCTURES.items() if name in text]
    if re.search(r"\b[PQu]\b", text):
        lines.append("size m = 1..; matrix P, Q : m x n; vector u : m")
    return "\n".join(lines)


def random_term(chance: random.Random, kind: str, depth: int) -> str:
    """A matrix (``M``), a vector (``v``) or a scalar (``s``)."""
    forms = [form for form in _FORMS[kind].split(", ") if depth or "{" not in form]
    form = chance.choice(forms).replace(";", ",")
    return re.sub(r"\{(.)\}", lambda gap: f"({random_term(chance, gap[1], depth - 1)})", form)


def random_relation(chance: random.Random, depth: int) -> str:
    kind = chance.choice("Mvss")
    left, right = (random_term(chance, kind, chance.randint(0, depth)) for _ in range(2))
    if chance.random() < 0.5:  # Two unrelated terms are seldom ordered.
        right = f"{right} + {left}"
    return f"{left} {chance.choice(('<=', '<=', *_SIGNS))} {right}"


def _slips(term: Term, chance: random.Random) -> Iterator[Term]:
    """``term`` with another sign, factor, order, bound, exponent or hypothesis at its top."""
    children = term.children
    for twins in _TWINS:
        if term.operator in ("name", "call") and term.datum in tuple(twins):
            yield replace(term, datum=chance.choice([x for x in twins if x != term.datum]))
    for twins in _OPERATOR_TWINS:
        if term.operator in twins:
            yield replace(term, operator=chance.choice([x for x in twins if x != term.operator]))
    if term.operator == "relation":
        yield from (replace(term, datum=(sign,)) for sign in chance.sample(_SIGNS, 3))
    if term.operator in ("product", "implies"):
        yield replace(term, children=(*children[:-2], children[-1], children[-2]))
    if term.operator in ("sum", "product", "and", "or", "implies", "not", "transpose", "star"):
        yield chance.choice(children)
    if term.operator == "numeral":
        yield replace(term, datum=term.datum + chance.choice((-1, 1)))
    if term.operator == "name" and term.datum in ("n", "i", "j", "k"):
        shifted = Term("sum", (term, Term("numeral", datum=Fraction(1))), (chance.choice("+-"),))
        yield chance.choice((Term("group", (shifted,)), Term("numeral", datum=Fraction(2))))
    if term.operator in BINDERS:
        yield replace(term, children=(Term("numeral", datum=Fraction(2)), *children[1:]))


def _mutants(term: Term, chance: random.Random) -> Iterator[Term]:
    yield from _slips(term, chance)
    for k, child in enumerate(term.children):
        for mutant in _mutants(child, chance):
            yield replace(term, children=(*term.children[:k], mutant, *term.children[k + 1 :]))


def near_miss(law: str, chance: random.Random) -> str:
    claim = read_program(f"claim {law}").statements[0].body
    return spell(chance.choice([x for x in _mutants(claim, chance) if x != claim]))


def _text(chance: random.Random, semifield: str) -> str:
    law, kind = chance.choice(LAWS), chance.random()
    if kind < 0.2:
        lines = [f"claim {law}"]
    elif kind < 0.7:
        lines = [f"claim {near_miss(law, chance)}"]
    elif kind < 0.77:
        lines = [f"claim lemma: {law}", f"claim {near_miss(law, chance)}"]
    elif kind < 0.92:
        lines = [f"claim {random_relation(chance, 2)}"]
    else:
        word = chance.choice(("or", "implies", "iff"))
        lines = [f"claim {random_relation(chance, 1)} {word} {random_relation(chance, 1)}"]
    if chance.random() < 0.08:
        lines.insert(0, f"assume {random_relation(chance, 0)}")
    for name in sorted(set(re.findall(r"\b[MNKvwst]\b", " ".join(lines)))):
        is_plain = chance.random() < 0.7
        value = _PLAIN[name] if is_plain else random_term(chance, _KINDS[name], 1)
        lines.insert(0, f"{name} = {value}")
    body = "\n".join(lines)
    declared = declarations(body, chance.random() < 0.1, 2 if chance.random() < 0.1 else 1)
    return f"semifield {semifield}\n{declared}\n{body}"


def sample(seed: int) -> tuple[str, list[Goal]]:
    """A text and its claims, of which the last is the sample and any other a lemma for it."""
    chance = random.Random(seed)
    while True:
        text = _text(chance, NAMES[seed % 4])
        try:
            return text, [goal for goal in goals(read_program(text)) if goal.claim]
        except SymtropError:
            continue  # A slip may spoil the shapes.
