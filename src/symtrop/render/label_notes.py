"""Notes on the names that a page or a plot does not show as they were given."""

from collections.abc import Iterable, Iterator

from symtrop.notation.labels import MathLabel
from symtrop.optimise.analysis import AnyAnalysis
from symtrop.render.escape import can_set
from symtrop.render.math_labels import with_mathematics
from symtrop.render.scripts import is_settable, unicode_engine

_LISTED = 6


def label_notes(result: AnyAnalysis, kind: str) -> list[str]:
    """The notes for output of this ``kind``: text, json, latex, pdf, png or svg."""
    if kind in ("latex", "pdf"):
        return list(_on_a_page(result, kind))
    if kind in ("png", "svg") and result.problem.labels:
        return list(_in_a_plot(result))
    return []


def _listing(names: Iterable[str]) -> str:
    quoted = [f"'{name}'" for name in dict.fromkeys(names)]
    more = f" and {len(quoted) - _LISTED} more" if len(quoted) > _LISTED else ""
    return ", ".join(quoted[:_LISTED]) + more


def _on_a_page(result: AnyAnalysis, kind: str) -> Iterator[str]:
    labels = result.problem.labels or ()
    criteria = [name for name in result.problem.criteria if name]
    engine = unicode_engine() if not all(map(can_set, [*labels, *criteria])) else None
    if engine:
        cause = "no installed font has the script, or its directions of writing are mixed"
    else:
        cause = "the script needs LuaLaTeX or XeLaTeX (on Debian, texlive-luatex) and a font"
    if numbered := _listing(x for x in labels if not is_settable(x)):
        yield f"Where names cannot be set, the alternatives are numbered: {numbered}; {cause}."
    if unnamed := _listing(x for x in criteria if not is_settable(x)):
        yield f"The name of a criterion cannot be set, and is left out: {unnamed}; {cause}."
    foreign = _listing(x for x in (*labels, *criteria) if not can_set(x) and is_settable(x))
    if foreign and kind == "latex":
        yield (
            f"Compile with {engine} to set {foreign}. pdflatex leaves such names out, and numbers "
            "their alternatives."
        )
    formulas = (x for x in (*labels, *criteria) if isinstance(x, MathLabel))
    if literal := _listing(x for x in formulas if with_mathematics(x, str) is None):
        yield f"Only simple mathematics is set in a label, so this is printed as text: {literal}."


def _in_a_plot(result: AnyAnalysis) -> Iterator[str]:
    from symtrop.render import plot_labels

    problem = result.problem
    has_lines = len(result.errors) == 2 and result.front.kind != "point"
    most = plot_labels.MOST_LINES if has_lines else plot_labels.MOST_BARS
    if problem.n > most:
        yield f"The plot has no room to name more than {most} alternatives, so it names none."
        return
    pairs = list(zip(problem.labels or (), plot_labels.plot_labels(problem), strict=True))
    if numbered := _listing(name for name, label in pairs if label.is_numbered):
        yield f"No installed font can draw these names, so they are numbered: {numbered}."
    if cut := _listing(name for name, label in pairs if label.is_cut):
        yield f"The plot cuts names short after {plot_labels.LONGEST} characters: {cut}."
