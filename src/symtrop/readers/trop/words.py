"""The words that mean something only where the text has given them no meaning of its own."""

import re

from symtrop.terms.program import Declare, Define, Section, Size

_PROBLEM = re.compile(r"\s*(unknowns?|minimi[sz]e|subject(?=\s+to\b))\s+[\w(\[-]")
_SECTION = re.compile(r"\s*section[ \t]+(\w[\w.'\- ]*)\s*")
_WITH_ZEROS = re.compile(r"(\s*(?:matrix|vector|scalar)\s.*?[\w)])\s+with\s+zeros\s*", re.DOTALL)
_NOT = re.compile(r"\bnot(?=\s+[\w(\[¬-]|[(¬])(?![\w.'\- ]*:)")
_NOT_AS_NAME = re.compile(r"\bnot\s*[,)=≔]|^\s*(matrix|vector|scalar|size)\s")
_HEAD = re.compile(r"\s*(\w+)\([\w\s,]*\)\s*=")
_DEFINITION = re.compile(r"\s*(\w+)(?:\([\w\s,]*\))?\s*(==?)")
_STATEMENTS = ("claim", "assume")


class Words:
    """Follows which names a text has given a meaning, statement by statement.

    ``functions`` are those that it defines anywhere, since a definition may call a later one.
    """

    def __init__(self, statements: list[str]) -> None:
        self.functions = frozenset(found[1] for x in statements if (found := _HEAD.match(x)))
        self._has_claims = any(re.match(r"\s*claim\b", text) for text in statements)
        self._named: set[str] = set()
        self._before_sections: set[str] | None = None

    def note(self, statement: object) -> None:
        if isinstance(statement, Declare):
            self._named.update(statement.names)
        elif isinstance(statement, Define | Size):
            self._named.add(statement.name)
        elif isinstance(statement, Section):
            if self._before_sections is None:
                self._before_sections = self._named
            self._named = set(self._before_sections)

    def rule(self, text: str) -> str:
        """The rule of the grammar for a statement."""
        match = _PROBLEM.match(text)
        return "unreserved" if match and match[1] not in self._named else "start"

    def section(self, text: str) -> str | None:
        """The name of the section that a statement begins. Only a proof file has any."""
        match = _SECTION.fullmatch(text)
        if match and self._has_claims and "section" not in self._named:
            return match[1].strip()
        return None

    def without_zeros(self, text: str) -> str | None:
        """What precedes ``with zeros`` in a declaration that ends so."""
        match = _WITH_ZEROS.fullmatch(text) if "zeros" in text else None
        return match[1] if match and not {"with", "zeros"} <= self._named else None

    def with_signs(self, text: str) -> str:
        """``text`` with ≔ in a definition, and ¬ for each ``not`` that is no name, in place."""
        if (head := _DEFINITION.match(text)) and head[1] not in _STATEMENTS:
            text = text[: head.start(2)] + "≔".ljust(len(head[2])) + text[head.end() :]
        if "not" not in text or "not" in self._named | self.functions or _NOT_AS_NAME.search(text):
            return text
        return _NOT.sub("¬  ", text)
