"""Write a claim in SMT-LIB 2, for a solver to look for a counterexample.

In logarithms a claim is linear, as long as its constants have rational logarithms to one base.
Otherwise it is written as it stands, in nonlinear arithmetic.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from symtrop import limits, work
from symtrop.algebra.constant import Constant, Offset, Radical, Rational, sign_of_product
from symtrop.algebra.expression import Expression
from symtrop.algebra.integers import digits
from symtrop.algebra.polynomial import Polynomial, Term
from symtrop.proof import obligations
from symtrop.proof.claim import Claim, Expansion, at_sizes
from symtrop.proof.obligations import Below, Every, Formula

NONLINEAR = (
    "its constants cannot be expressed in linear arithmetic, as they are not powers of one number; "
    "the script is nonlinear, and a solver may not finish"
)


def script(claim: Claim, expansion: Expansion) -> tuple[str, bool]:
    """The script, and whether it is linear. Each named sum becomes a definition."""
    formulas: dict[Formula, None] = {}
    _gather(obligations.violation(Expansion({}, expansion.statements)), formulas)
    sums = list(expansion.sums.values())
    sums += [side for f in formulas if isinstance(f, Below) for side in (f.low, f.high)]
    constants = dict.fromkeys(value for terms in sums for value in terms.values())
    base, logs = _logarithms(constants, claim.semifield.step())
    writer = _Writer(logs)
    for name in claim.symbols:
        writer.declare(f"x.{name}")
    for name, terms in expansion.sums.items():
        body = writer.sum(terms)
        writer.lines.append(f"(define-fun {_variable(name)} () Real {body})")
    names = {formula: f"p.{number}" for number, formula in enumerate(formulas, start=1)}
    for formula, name in names.items():
        if isinstance(formula, Below):
            sign = "<" if formula.strict else "<="
            body = f"({sign} {writer.sum(formula.low)} {writer.sum(formula.high)})"
        else:
            word = "and" if isinstance(formula, Every) else "or"
            body = _applied(word, [names[part] for part in formula.parts], formula.name)
        writer.lines.append(f"(define-fun {name} () Bool {body}) ; {formula.name}")
    lines = [
        *(f"; {line}" for line in _comments(claim, base if logs else None)),
        f"(set-logic {'QF_LRA' if logs else 'QF_NRA'})",
        "(define-fun larger ((a Real) (b Real)) Real (ite (<= a b) b a))",
        *writer.lines,
        f"(assert p.{len(names)})",
        "(check-sat)",
    ]
    return "\n".join(lines) + "\n", bool(logs)


def _comments(claim: Claim, base: Constant | None) -> list[str]:
    field = claim.semifield
    if base is None:
        meaning = "1/a" if field.is_min else "a"
    elif field.is_times:
        meaning = f"the logarithm of a to the base {Expression.of_constant(base, field)}"
    else:
        meaning = "-a" if field.is_min else "a"
    return [
        f"{claim.title}{at_sizes(claim.sizes)}, in {field}",
        *(f"assume {premise.text}" for premise in claim.premises),
        f"claim {claim.text}",
        "unsat: the claim is true. sat: the model is a counterexample.",
        f"For each symbol a, x.a is {meaning}.",
        *([f"Note: {NONLINEAR}."] if base is None else []),
    ]


def _gather(formula: Formula, found: dict[Formula, None]) -> None:
    """List each part once, after its own parts."""
    if formula not in found:
        for part in () if isinstance(formula, Below) else formula.parts:
            _gather(part, found)
        found[formula] = None


def _logarithms(
    constants: Iterable[Constant], default: Constant
) -> tuple[Constant, dict[Constant, Rational]]:
    """A base above the unit, and the exact logarithms to it: all of them, or else none."""
    logs: dict[Constant, Rational] = {default**0: 0}
    others = [constant for constant in constants if not constant.is_one]
    if isinstance(default, Offset):
        return default, logs | {c: c.value for c in others if isinstance(c, Offset)}
    base = max(others[0], others[0] ** -1) if others else default
    for constant in others:
        work.checkpoint()
        guess = Fraction(constant.log, base.log).limit_denominator(1000) if base.log > 9 else 0
        for log in (guess, 1, -1):
            if not sign_of_product([(constant, 1), (base, -log)]):
                logs[constant] = log
                break
        else:
            return base, {}
    return base, logs


class _Writer:
    """Terms as sums of logarithms or, when ``logs`` is empty, as products."""

    def __init__(self, logs: Mapping[Constant, Rational]) -> None:
        self.logs = logs
        self.lines: list[str] = []

    def declare(self, name: str) -> None:
        self.lines.append(f"(declare-const {name} Real)")
        if not self.logs:
            self.lines.append(f"(assert (> {name} 0))")

    def sum(self, terms: Polynomial) -> str:
        work.checkpoint()
        items = [self._linear(t) if self.logs else self._product(t) for t in terms.items()]
        while len(items) > 1:
            items = [_applied("larger", items[k : k + 2], "") for k in range(0, len(items), 2)]
        return items[0]

    def _linear(self, term: Term) -> str:
        (root, powers), coefficient = term
        items = [] if coefficient.is_one else [_number(self.logs[coefficient])]
        for name, power in powers:
            factor = [] if power == root else [_number(Fraction(power, root))]
            items.append(_applied("*", [*factor, _variable(name)], ""))
        return _applied("+", items, "0")

    def _product(self, term: Term) -> str:
        (root, powers), value = term
        assert isinstance(value, Radical)
        degree = max(root, value.k, sum(abs(power) for _, power in powers))
        limits.require(degree, limits.SMT_DEGREE, "the degree of a term in a nonlinear script")
        above = _applied("*", [_variable(name) for name, k in powers for _ in range(k)], "1")
        below = [_variable(name) for name, k in powers for _ in range(-k)]
        items = [] if value.is_one else [self._root(_number(Fraction(value.p, value.q)), value.k)]
        items += [self._root(_applied("/", [above, *below], ""), root)] if powers else []
        return _applied("*", items, "1")

    def _root(self, body: str, root: int) -> str:
        if root == 1:
            return body
        self.declare(name := f"r.{len(self.lines)}")
        self.lines.append(f"(assert (= {_applied('*', [name] * root, '')} {body}))")
        return name


def _variable(name: str) -> str:
    return f"t.{name[1:]}" if name[0] == "_" else f"x.{name}"


def _applied(operator: str, items: Sequence[str], empty: str) -> str:
    return f"({operator} {' '.join(items)})" if len(items) > 1 else items[0] if items else empty


def _number(value: Rational) -> str:
    if value < 0:
        return f"(- {_number(-value)})"
    top = digits(value.numerator)
    return top if value.denominator == 1 else f"(/ {top} {digits(value.denominator)})"
