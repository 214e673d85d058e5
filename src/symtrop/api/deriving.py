"""Derive the closed forms of a problem, and show them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from symtrop import files
from symtrop.algebra.scalars import name_of
from symtrop.errors import DomainError, InputError
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.files import PathLike
from symtrop.notation.displayed import NOTEBOOK_TERMS, is_ordinary
from symtrop.optimise.comparison import Comparison
from symtrop.optimise.derivation import Derivation
from symtrop.optimise.problem import Problem

if TYPE_CHECKING:
    from symtrop.render.derivation.findings import Findings
    from symtrop.render.document import Document


class Extras(TypedDict, total=False):
    """What to show besides the derivation; the keys match the options of ``symtrop derive``."""

    at: object
    cases: object
    weights: Sequence[object] | None
    compare: bool


class Result(Derivation):
    """The results for one problem, each computed when it is asked for.

    Every method of output takes the keywords ``at``, ``cases``, ``weights`` and ``compare``.

    >>> result = derive(Problem([[1, 2], ["1/2", 1]], [[1, "1/3"], [3, 1]]))
    >>> result.front.corners
    ((1, 6), (6, 1))
    """

    def to_text(
        self,
        *,
        detail: str | None = None,
        notation: str = "tropical",
        width: int = 88,
        **extras: Unpack[Extras],
    ) -> str:
        """The derivation for a terminal. ``detail`` is full up to n = 2, and brief beyond."""
        from symtrop.render.text import to_text

        detail = detail or ("full" if self.problem.n <= 2 else "brief")
        return to_text(self._document(extras, detail, notation, most=400), width)

    def to_json(self, *, notation: str = "tropical", **extras: Unpack[Extras]) -> str:
        """Every result exactly, as the JSON document of ``symtrop derive``."""
        from symtrop.render.data import dumps
        from symtrop.render.derivation.data import derivation_data

        return dumps(derivation_data(self._findings(extras), is_ordinary(notation)))

    def to_latex(
        self,
        *,
        detail: str | None = None,
        notation: str = "tropical",
        fragment: bool = False,
        label_prefix: str = "symtrop",
        templates: PathLike | None = None,
        **extras: Unpack[Extras],
    ) -> str:
        """A whole document, or a ``fragment`` for ``\\input``. ``detail`` is full by default."""
        from symtrop.render.latex import Page, to_latex

        page = Page(fragment, label_prefix, templates)
        document = self._document(extras, detail or "full", notation, latex=True)
        return to_latex(document, "derivation.tex.j2", page, result=self)

    def to_pdf(self, path: PathLike, **options: Any) -> None:
        """Compile ``to_latex(**options)`` with pdflatex."""
        from symtrop.render.pdf import write_pdf

        write_pdf(self.to_latex(**options), path, options.get("templates"))

    def plot(self, **extras: Unpack[Extras]) -> Any:
        """A Matplotlib figure of the front and of the ratings along it."""
        from symtrop.render.plot import draw

        return draw(self, self._findings(extras).marks)

    def notes(self, **extras: Unpack[Extras]) -> list[str]:
        """Remarks on how the input was read, and on what has been left out."""
        return self._findings(extras).notes()

    def __repr__(self) -> str:
        return f"<Result for {repr(self.problem)[1:]}"

    def _repr_markdown_(self) -> str:
        from symtrop.render.markdown import to_markdown

        return to_markdown(self._document({}, "brief", "tropical", most=4 * NOTEBOOK_TERMS))

    def _document(self, extras: Extras, detail: str, notation: str, **style: Any) -> Document:
        from symtrop.render.derivation import derivation_document
        from symtrop.render.derivation.presenter import Style

        if detail not in ("brief", "full"):
            raise InputError(f"unknown detail {detail!r}; choose brief or full")
        chosen = Style(detail == "full", is_ordinary(notation), **style)
        return derivation_document(self._findings(extras), chosen)

    def _findings(self, extras: Extras) -> Findings:
        from symtrop.render.derivation.findings import Findings

        if unknown := extras.keys() - Extras.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        at, symbol, weights = extras.get("at"), extras.get("cases"), extras.get("weights")
        if at is not None and weights is not None:
            raise InputError("choose a point of the front by its alpha or by weights, not by both")
        if weights is not None:
            weights = self.in_order(weights)
        name = None if symbol is None else name_of(symbol)
        cases = () if name is None else self.cases(name)
        self.front  # noqa: B018 - If it passes a limit, say so before any other work is done.
        compromise = None if weights is None else self.weighted(weights[0], weights[-1])
        if compromise and not self.problem.symbols:
            at = compromise.alpha
        shares = (1.0, 1.0) if compromise is None else tuple(map(float, compromise.weights))
        others: tuple[Comparison, ...] = ()
        no_comparison = None
        if extras.get("compare"):
            try:
                others = self.compare(shares)
            except DomainError as error:  # The derivation stands without the other methods.
                no_comparison = error.message
        chosen = None if at is None else self.at(at)
        return Findings(self, chosen, name, cases, compromise, others, no_comparison)


def derive(problem: Problem) -> Result:
    """The closed forms, the Pareto front and the solutions of ``problem``.

    >>> derive(Problem([[1, 8], [2, 1]])).lambda_
    4
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"derive needs a Problem, not {type(problem).__name__}; see parse_problem")
    return Result(problem)


def parse_problem(text: str, *, semifield: Semifield | str | None = None) -> Problem:
    """The problem that ``.trop`` text defines.

    >>> parse_problem("A = [1, 8; 2, 1]").A
    [1, 8; 2, 1]
    """
    from symtrop.optimise.stated import problem_of
    from symtrop.readers.trop import read_program

    return problem_of(read_program(text, semifield=semifield))


def read_problem(
    path: PathLike,
    *,
    semifield: Semifield | str | None = None,
    encoding: str | None = None,
    symbols: Collection[str] = (),
) -> Problem:
    """The problem in a ``.trop`` file. An ε among ``symbols`` is not read as the zero.

    >>> read_problem("examples/four_alternatives.trop").A.shape
    (4, 4)
    """
    from symtrop.optimise.stated import problem_of
    from symtrop.readers.trop import read_program, read_source

    origin = files.display_name(path)
    text, note = read_source(path, encoding)
    problem = problem_of(read_program(text, origin, semifield, symbols))
    return problem.replace(notes=[f"{origin}: {note}", *problem.notes]) if note else problem


def read_comparisons(
    *paths: PathLike,
    lower: Any = None,
    upper: Any = None,
    semifield: Semifield | str = MAX_TIMES,
    reciprocal: bool = False,
    as_typed: bool = False,
    encoding: str | None = None,
    sheets: Sequence[str] = (),
    symbols: Collection[str] = (),
) -> Problem:
    """The problem for one or two tables of comparisons: CSV, TSV, text, xlsx or LaTeX.

    The bounds follow the order of the first table. ``notes`` says how the tables were read.

    >>> read_comparisons("examples/tables/price.csv").labels
    ('Riverside', 'Old town', 'Airport')
    """
    from symtrop.tables import read_tables

    tables = read_tables(
        paths,
        semifield=semifield,
        reciprocal=reciprocal,
        as_typed=as_typed,
        encoding=encoding,
        sheets=sheets,
        symbols=symbols,
    )
    first, *rest = tables.matrices
    about: dict[str, Any] = {key: getattr(tables, key) for key in ("labels", "criteria", "notes")}
    return Problem(first, rest[0] if rest else None, lower, upper, **about)
