"""A term as one line of ``.trop`` text, which reads back as the same term."""

from symtrop.terms.numerals import digits
from symtrop.terms.operators import CONSTANTS, OPERATORS
from symtrop.terms.term import Term

LOGIC = ("iff", "implies", "or", "and")
"""From loosest to tightest."""
_LEVELS = {word: level for level, word in enumerate(LOGIC)} | {
    "hypotheses": 1,
    "not": 4,
    "relation": 5,
    "comparison": 5,
    "sum": 6,
    "product": 7,
    "negative": 8,
    "power": 9,
}
_SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = 6, 7, 8, 9, 10
BINDER_WORDS = {
    "big_sum": "sum",
    "big_product": "prod",
    "big_min": "min",
    "big_max": "max",
    "entries": "entries",
    "all": "all",
    "any": "any",
}
_WORDS = {operator: word for word, operator in CONSTANTS.items()}


def spell(term: Term, explicit: bool = False) -> str:
    """The text of ``term``, with the brackets that it was typed with and any more that it needs.

    With ``explicit``, brackets also show each grouping that a reader might take otherwise.

    >>> a, b = Term("name", datum="a"), Term("name", datum="b")
    >>> spell(Term("star", (Term("sum", (a, b), ("+",)),)))
    '(a + b)^*'
    """
    return _Speller(explicit).text(term)


def written_arguments(term: Term) -> tuple[Term, ...]:
    """The arguments of a call, as they stand between its brackets."""
    if term.operator == "applied":
        return tuple(argument.children[0] for argument in term.children[:-1])
    return term.children


def needs_brackets(part: Term, whole: Term) -> bool:
    """Would a reader have to know the precedence of words to place ``part`` of a statement?"""
    if part.operator not in (*LOGIC, "hypotheses"):
        return False
    return whole.operator == "or" or part.operator not in ("and", "or") or whole.operator == "and"


def nested(term: Term) -> Term:
    """Several hypotheses as ``P implies (Q implies R)``."""
    *hypotheses, result = term.children
    for hypothesis in reversed(hypotheses):
        result = Term("implies", (hypothesis, result), shape=term.shape, span=term.span)
    return result


def _shown(term: Term) -> Term:
    while term.operator == "argument":
        term = term.children[0]
    return term


def _level(term: Term) -> int:
    term = _shown(term)
    if term.operator == "numeral" and "/" in _numeral(term):
        return _PRODUCT
    if term.operator == "numeral" and _numeral(term).startswith("-"):
        return _SIGNED
    return _LEVELS.get(term.operator, _ATOM)


def _numeral(term: Term) -> str:
    return term.written or digits(term.datum)


def _is_whole_numeral(term: Term) -> bool:
    return _shown(term).operator == "numeral" and _level(term) > _PRODUCT


class _Speller:
    def __init__(self, explicit: bool) -> None:
        self._explicit = explicit

    def text(self, term: Term) -> str:
        term = _shown(term)
        children = term.children
        match term.operator:
            case "numeral":
                return _numeral(term)
            case "name" | "defined" | "size" | "index" | "parameter" | "unknown":
                return str(term.datum).rstrip("'")
            case "symbol":
                return str(term.datum.name)
            case "group":
                return f"({self.text(children[0])})"
            case "negative":
                return "-" + self._at_least(children[0], _POWER)
            case "sum":
                return self._joined(term, term.datum, _PRODUCT)
            case "relation" | "comparison":
                return self._joined(term, term.datum, _SUM)
            case "product":
                return self._product(term)
            case "power":
                return f"{self._at_least(children[0], _ATOM)}^{self._exponent(children[1])}"
            case "entry" | "slice":
                base = self._at_least(children[0], _POWER)
                base = f"({base})" if self._explicit and base.endswith("^-") else base
                return f"{base}[{self._listed(children[1:])}]"
            case "range":
                return "..".join(map(self.text, children)) or ":"
            case "bound":
                return " : ".join([term.datum.rstrip("'"), *map(self.text, children)])
            case "exists" | "minimum":
                return f"{term.operator}({self._listed(children)})"
            case "not":
                is_bare = _level(children[0]) == _ATOM or not self._explicit
                return "not " + self._at_least(children[0], _LEVELS["not"] if is_bare else _ATOM)
            case "matrix" | "blocks":
                width = term.datum
                rows = (children[k : k + width] for k in range(0, len(children), width))
                return f"[{'; '.join(map(self._listed, rows))}]"
            case "call" | "applied":
                return f"{term.datum}({self._listed(written_arguments(term))})"
            case "entries_across":
                return self._range(term)
            case binder if binder in BINDER_WORDS:
                return f"{BINDER_WORDS[binder]}({self._range(term)})"
            case "hypotheses":
                return self.text(nested(term))
            case word if word in LOGIC:
                return f" {word} ".join(self._part(part, term) for part in children)
            case constant if constant in _WORDS:
                return _WORDS[constant]
        mark = OPERATORS[term.operator].mark
        if mark and term.written != "call":
            return f"{self._at_least(children[0], _POWER)}^{mark}"
        return f"{term.operator}({self._listed(children)})"

    def _range(self, binder: Term) -> str:
        start, stop, body = map(self.text, binder.children)
        index = binder.datum.rstrip("'")
        return f"{index} = {start}..{stop}, {body}"

    def _at_least(self, term: Term, level: int) -> str:
        return self.text(term) if _level(term) >= level else f"({self.text(term)})"

    def _listed(self, terms: tuple[Term, ...]) -> str:
        return ", ".join(map(self.text, terms))

    def _joined(self, term: Term, signs: tuple[str, ...], level: int) -> str:
        first, *others = (self._at_least(child, level) for child in term.children)
        return first + "".join(f" {sign} {text}" for sign, text in zip(signs, others, strict=True))

    def _part(self, part: Term, whole: Term) -> str:
        if self._explicit and needs_brackets(_shown(part), whole):
            return f"({self.text(part)})"
        return self._at_least(part, _LEVELS[whole.operator] + 1)

    def _exponent(self, term: Term) -> str:
        inner = _shown(term)
        if inner.operator == "negative" and inner.children[0].operator != "numeral":
            if (text := self._exponent(inner.children[0])).startswith("-"):
                return f"({self.text(inner)})"
            return "-" + text
        if inner.operator == "power" and not self._explicit and self._is_simple(inner.children[0]):
            return self.text(inner)
        if self._is_simple(inner) or _is_whole_numeral(inner):
            return self.text(inner)
        return f"({self.text(inner)})"

    def _is_simple(self, term: Term) -> bool:
        """May it follow ``^`` as it stands? ``T`` there would be the transpose."""
        term = _shown(term)
        if term.operator in ("name", "defined", "size", "index", "parameter"):
            return bool(term.datum != "T")
        return term.operator == "group" or (term.operator == "numeral" and _level(term) == _ATOM)

    def _product(self, term: Term) -> str:
        factors = term.children
        written = term.written or (" ",) * len(term.datum)
        text = self._factor(factors[0], _PRODUCT)
        for k, (sign, typed) in enumerate(zip(term.datum, written, strict=True)):
            last, factor = _shown(factors[k]), factors[k + 1]
            follows_quotient = k > 0 and term.datum[k - 1] == "/"
            if sign == "/":
                text = self._quotient(text, last, factor, follows_quotient, typed.strip() == "/")
                continue
            if follows_quotient and self._explicit:
                text = f"({text})"
            if typed.strip():
                text += " * " + self._factor(factor, _PRODUCT)
            elif self.text(factor).startswith("-"):
                text += f" ({self.text(factor)})"
            else:
                text += " " + self._factor(factor, _PRODUCT)
        return text

    def _quotient(self, text: str, last: Term, divisor: Term, is_second: bool, typed: bool) -> str:
        """Two numerals would make a fraction, and a number after a power would join its exponent.

        ``text`` ends with the factor ``last``. A stroke that was ``typed`` has been read as meant.
        """
        if _is_whole_numeral(last) and _is_whole_numeral(divisor) and not is_second:
            return f"{text}/({self.text(divisor)})"
        if last.operator == "power" and not typed and not text.endswith(")"):
            text = f"({text})"
        return f"{text}/{self._at_least(divisor, _SIGNED)}"

    def _factor(self, term: Term, level: int) -> str:
        """A fraction of numerals is one factor, but a product within a product has brackets."""
        return self._at_least(term, level if _shown(term).operator == "numeral" else level + 1)
