"""Markdown as the tokens of the LaTeX document that it stands for."""

import re
from collections.abc import Iterator

from symtrop.readers.latex.tokens import PARAGRAPH, Token, tokens_of

_WITHIN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t]*\n))"
_PARTS = re.compile(
    rf"""
      ^[ \t>]*(?P<fence>```+|~~~+)[ \t]*(?P<language>[^\n`]*)\n
        (?P<code>.*?)(?:^[ \t>]*(?P=fence)|\Z)
    | <!--(?P<comment>.*?)(?:-->|\Z)
    | \$`(?P<quoted>[^`]{{1,5000}})`\$
    | ``[^\n]{{1,500}}?`` | `[^`\n]{{0,500}}` | \\\$
    | \$\$(?P<display>(?:[^$]|\$(?!\$)){{1,20000}}+)\$\$
    | (?P<latex>\\\[{_WITHIN_PARAGRAPH}{{1,5000}}?\\\] | \\\({_WITHIN_PARAGRAPH}{{1,2000}}?\\\)
        | \\begin\{{(?P<name>(?:equation|align|gather|multline|eqnarray)\*?)\}}
          .{{0,20000}}?\\end\{{(?P=name)\}})
    | \$(?P<inline>(?:[^$\n]|\n(?![ \t]*\n)){{1,5000}}+)\$(?![0-9])
    | ^(?P<heading>\#{{1,6}})[ \t]
    | ^[ \t]*(?P<box>!!!|\?\?\?\+?|:::+)[ \t{{.]*(?P<title>\w*)
    | ^[ \t]*(?P<item>[-*+]|[0-9]{{1,3}}[.)])[ \t]
    | (?P<blank>\n[ \t>]*(?=\n))
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)


def markdown_tokens(text: str, origin: str) -> Iterator[Token]:
    r"""Code is left out. Only mathematics is read as LaTeX, so a ``%`` in prose hides nothing.

    >>> from symtrop.readers.latex.tokens import spelled
    >>> spelled(markdown_tokens("50% of `$code$` is $a_1$", "<text>"))
    '50 of is \\(a_1\\)'
    """
    text = re.sub(r"\r\n?", "\n", text)
    position, line, is_heading = 0, 1, False
    for match in [*_PARTS.finditer(text), None]:
        for character in text[position : match.start() if match else len(text)]:
            if character == "\n" and is_heading:
                is_heading = False
                yield Token(PARAGRAPH, origin, line, 1)
            is_plain = not character.isspace() and character not in "\\%${}*_#>"
            yield Token(character if is_plain else " ", origin, line, 1)
            line += character == "\n"
        if match:
            is_heading = is_heading or bool(match["heading"])
            yield from _part(match, Token("", origin, line, 1))
            position, line = match.end(), line + match[0].count("\n")


def _part(match: re.Match[str], here: Token) -> Iterator[Token]:
    if match["fence"] and match["language"].strip("{} ") == "math":
        yield from _mathematics(match["code"], "[]", here._replace(line=here.line + 1))
    elif match["display"]:
        yield from _mathematics(match["display"], "[]", here)
    elif inline := match["inline"] or match["quoted"]:
        yield from _mathematics(inline, "()", here)
    elif match["latex"]:
        yield from tokens_of(match["latex"], here.origin, here.line)
    elif directive := re.match(r"\s*symtrop\s*:(.*)", match["comment"] or "", re.DOTALL):
        yield here.turned(" ".join(directive[1].split()), "directive")
    elif match["heading"]:
        yield from map(here.turned, ("\\section", "{", "}"))
    elif match["box"]:
        yield from map(here.turned, (PARAGRAPH, *match["title"], ".", " "))
    elif match["item"]:
        yield here.turned("\\item")
    elif match["blank"]:
        yield here.turned(PARAGRAPH)


def _mathematics(text: str, brackets: str, here: Token) -> Iterator[Token]:
    """The marks of a quotation are dropped, and a line end that Markdown needs doubled is one."""
    text = re.sub(r"(?m)(?<=\n)[ \t]*> ", " ", text).replace("\\\\\\\\", "\\\\")
    yield here.turned("\\" + brackets[0])
    yield from (x for x in tokens_of(text, here.origin, here.line) if x.sign != PARAGRAPH)
    yield here._replace(line=here.line + text.count("\n")).turned("\\" + brackets[1])
