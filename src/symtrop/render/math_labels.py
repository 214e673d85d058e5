"""Set a label that was mathematics, without running any command of the user's.

The source is parsed and written afresh from a list of known signs and commands. A label that
holds anything else stays text.
"""

import re
from collections import deque
from collections.abc import Callable

from symtrop.notation.labels import MathLabel
from symtrop.render.escape import can_set
from symtrop.render.glyphs import SYMBOLS

_LONGEST = 120
"""A longer formula could not be broken to fit a column."""
_TOKEN = re.compile(r"\\(?:text(?:rm|it|bf|sf)?|mbox)\s*\{[^{}]*\}|\\[A-Za-z]+|\\.|\S")
_WORDS = re.compile(r"(?:[^\W_]|[ .,:;/()+-])*")
_NAMES = "varepsilon varphi prime dagger ldots dots cdots min max log ln exp top"
_SIGNS = {
    **{rf"\{name}": rf"\{name} " for name in (*SYMBOLS.values(), *_NAMES.split())},
    **{sign: rf"\{name} " for sign, name in SYMBOLS.items()},
    **{sign: sign for sign in (*"+-=/()[],.:;!?", r"\,", r"\;", r"\%", r"\#", r"\{", r"\}", r"\_")},
    "<": " < ",
    ">": " > ",
    "|": r"\vert ",
    "*": r"\ast ",
    "−": "-",
    "~": r"\;",
    "\\ ": r"\;",
    r"\le": r"\leq ",
    r"\ge": r"\geq ",
    r"\ne": r"\neq ",
    r"\to": r"\rightarrow ",
    r"\&": r"\&",
    r"\left": "",
    r"\right": "",
    r"\displaystyle": "",
}
_STYLES = "mathrm mathit mathbf mathsf mathtt mathcal boldsymbol operatorname"
_MARKS = "hat widehat tilde widetilde bar overline vec dot ddot check breve sqrt"
_COMMANDS = {
    **{rf"\{name}": (rf"\{name}", 1) for name in (*_STYLES.split(), *_MARKS.split())},
    r"\bm": (r"\boldsymbol", 1),
    r"\ensuremath": ("", 1),
    **dict.fromkeys([r"\frac", r"\tfrac", r"\dfrac"], (r"\frac", 2)),
}
"""What is written for each command, and the number of its arguments."""
_SWITCHES = {r"\rm": r"\mathrm", r"\it": r"\mathit", r"\bf": r"\mathbf", r"\cal": r"\mathcal"}


class _NotAllowedError(Exception):
    pass


def with_mathematics(label: str, text: Callable[[str], str]) -> str | None:
    r"""``label`` with its mathematics between dollars and its words put through ``text``.

    None if it has no mathematics, or some that is not on the list.

    >>> with_mathematics(MathLabel("Plan K_a", ["Plan ", "K_a"]), str)
    'Plan $K_{a}$'
    >>> with_mathematics(MathLabel("x", ["", r"\input{x}"]), str) is None
    True
    """
    if not isinstance(label, MathLabel) or not label.parts:
        return None
    pieces = []
    for index, part in enumerate(label.parts):
        if index % 2 == 0:
            pieces.append(text(part))
            continue
        if len(part) > _LONGEST:
            return None
        try:
            formula = _Parser(part, text).sequence(closing=None).strip()
        except _NotAllowedError:
            return None
        if not formula:
            return None
        pieces.append(f"${formula}$")
    return "".join(pieces)


class _Parser:
    def __init__(self, source: str, text: Callable[[str], str]) -> None:
        self._tokens = deque(_TOKEN.findall(source))
        self._text = text

    def sequence(self, closing: str | None) -> str:
        """Atoms and their scripts, up to the token ``closing``; None is the end of the source."""
        tex, scripts = "", set[str]()
        while (token := self._next()) != closing:
            if token in _SWITCHES:
                return tex + f"{_SWITCHES[token]}{{{self.sequence(closing)}}}"
            if token not in ("_", "^", "'"):
                tex += self._atom(token)
                scripts.clear()
                continue
            side = "_" if token == "_" else "^"
            if side in scripts or not tex:  # TeX refuses two scripts on one side of an atom.
                tex += "{}"
                scripts.clear()
            scripts.add(side)
            tex += side + (r"{\prime}" if token == "'" else self._argument())
        return tex

    def _next(self) -> str | None:
        return self._tokens.popleft() if self._tokens else None

    def _argument(self) -> str:
        token = self._next()
        return self._atom(token) if token == "{" else f"{{{self._atom(token)}}}"

    def _atom(self, token: str | None) -> str:
        if token is None:
            raise _NotAllowedError
        if token == "{":
            return f"{{{self.sequence('}')}}}"
        if token.isascii() and token.isalnum():
            return token
        if token in _SIGNS:
            return _SIGNS[token] or "{}"
        if token in _COMMANDS:
            command, count = _COMMANDS[token]
            return command + "".join(self._argument() for _ in range(count))
        words = token.partition("{")[2][:-1] if token.endswith("}") else token
        if words and _WORDS.fullmatch(words) and can_set(words):
            return rf"\text{{{self._text(words)}}}"
        raise _NotAllowedError
