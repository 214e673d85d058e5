"""A document as Markdown with mathematics, for a notebook."""

import re

from symtrop.notation import tree
from symtrop.notation.latex import LatexWriter, Spelling
from symtrop.render import document as doc
from symtrop.render.math_labels import with_mathematics
from symtrop.render.text import printable


def to_markdown(document: doc.Document) -> str:
    spelling = Spelling()
    text = _markdown(document, spelling)
    return _markdown(document, spelling) if spelling.twins else text


def _escape(text: str) -> str:
    text = re.sub(r"[\\`*_{}\[\]<>#|&~!]", lambda match: f"&#{ord(match[0])};", printable(text))
    return text.replace("$", "<span>&#36;</span>")


def _markdown(document: doc.Document, spelling: Spelling) -> str:
    math = LatexWriter(document.semifield, document.ordinary, spelling).unbroken

    def word(part: doc.Inline) -> str:
        if isinstance(part, tree.Node):
            return f"${math(part)}$"
        if isinstance(part, doc.Label) and (label := with_mathematics(part.text, _escape)):
            return label
        text = _escape(part if isinstance(part, str) else part.text)
        tag = {doc.Code: "code", doc.Strong: "b"}.get(type(part))
        return f"<{tag}>{text}</{tag}>" if tag else text

    def phrase(parts: doc.Phrase) -> str:
        return "".join(map(word, parts))

    def block(item: doc.Block) -> str:
        if isinstance(item, doc.Paragraph):
            return phrase(item.parts)
        if isinstance(item, doc.Display):
            formulas = [math(node) for node in item.items]
            if sum(map(len, formulas)) < 300:
                formulas = [r",\qquad ".join(formulas)]
            return "\n\n".join(f"$${formula}$$" for formula in formulas)
        if isinstance(item, doc.Cases):
            rows = r" \\ ".join(f"{math(value)}, & {math(when)}" for value, when in item.rows)
            return rf"$${math(item.head)} = \begin{{cases}} {rows} \end{{cases}}$$"
        if isinstance(item, doc.Table):
            lines = [" | ".join(map(phrase, row)) for row in (item.header, *item.rows)]
            lines.insert(1, " | ".join(["---"] * len(item.header)))
            return "\n".join(f"| {line} |" for line in lines)
        return ""

    parts = []
    for step in document.steps:
        if step.title:
            parts.append(f"#### {phrase(step.title)}")
        parts += map(block, step.blocks)
    return "\n\n".join(filter(None, parts))
