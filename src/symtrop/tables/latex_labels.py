"""The words and the mathematics of a label in a LaTeX table."""

import re
import unicodedata

_MATHEMATICS = re.compile(r"\$((?:[^$\\]|\\.)++)\$|\\\((.+?)\\\)|\\.")
_IN_WORDS = re.compile(r"\\(?:text[a-z]*+|mbox)\s*+\{[^{}]*+\}|\\[&%#_$]")
_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdck",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
        strict=True,
    )
)
_ACCENTED = re.compile(r"""\\([`'^~=."]|[urHvdck](?![A-Za-z])) ?(?:\{([A-Za-zı])\}|([A-Za-zı]))""")
_LETTERS = dict(
    zip(
        "ss ae AE o O l L oe OE aa AA i euro texteuro pounds textdegree".split(),
        "ßæÆøØłŁœŒåÅı€€£°",
        strict=True,
    )
)
_LETTER = re.compile(rf"\\({'|'.join(_LETTERS)})(?![A-Za-z])(?:\{{\}}| )?")
_BRACED = re.compile(r"(?<![_^])\{([^\x00-\x7f])\}")


def with_letters(text: str) -> str:
    r"""``text`` with the letters that LaTeX's commands for accents stand for.

    >>> with_letters(r"Wa{\l}\k{e}sa, C\^ote")
    'Wałęsa, Côte'
    """
    if "\\" not in text:
        return text
    text = _LETTER.sub(lambda match: _LETTERS[match[1]], text)
    text = _ACCENTED.sub(lambda m: (m[2] or m[3]).replace("ı", "i") + _ACCENTS[m[1]], text)
    return _BRACED.sub(r"\1", unicodedata.normalize("NFC", text))


def split_mathematics(source: str, is_math_mode: bool) -> list[str]:
    """Words and mathematics by turns, words first. A cell with no mathematics is one part.

    In math mode, plain letters are still taken for words: ``Paris`` is no product.

    >>> split_mathematics("Area in $m^2$", is_math_mode=False)
    ['Area in ', 'm^2', '']
    """
    parts, done = [], 0
    for match in _MATHEMATICS.finditer(source):
        if formula := match[1] or match[2]:
            parts += [source[done : match.start()], formula]
            done = match.end()
    if not parts and is_math_mode and re.search(r"[_^\\]", _IN_WORDS.sub("", source)):
        return ["", source, ""]
    return [*parts, source[done:]]
