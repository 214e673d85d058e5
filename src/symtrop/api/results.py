"""The results of ``derive``, which can also show themselves."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from symtrop import files
from symtrop.algebra import containers
from symtrop.algebra.scalars import name_of
from symtrop.errors import DomainError, InputError, located
from symtrop.files import PathLike
from symtrop.notation.displayed import NOTEBOOK_TERMS, is_ordinary
from symtrop.optimise.analysis import Analysis, P
from symtrop.optimise.criteria import CriteriaWeights, criteria_weights
from symtrop.optimise.derivation import Derivation
from symtrop.optimise.problem import Problem
from symtrop.optimise.stated import StatedProblem

if TYPE_CHECKING:
    from symtrop.render.derivation.findings import Findings
    from symtrop.render.document import Document


class Extras(TypedDict, total=False):
    """What to show besides the derivation; the keys match the options of ``symtrop derive``."""

    at: object
    cases: object
    weights: Sequence[object] | None
    weights_from: object
    principle: str | None
    compare: bool
    log_axes: bool


class Shown(Analysis[P]):
    """The ways to show a derivation. Each takes the keywords of ``Extras``."""

    _template: str

    def to_text(
        self,
        *,
        detail: str | None = None,
        notation: str = "tropical",
        width: int = 88,
        **extras: Unpack[Extras],
    ) -> str:
        """The derivation for a terminal. ``detail`` is full up to n = 2, and brief beyond.

        >>> "α = α_min = 4" in Result(Problem([[1, 8], [2, 1]])).to_text()
        True
        """
        from symtrop.render.text import to_text

        detail = detail or ("full" if self.problem.n <= 2 else "brief")
        return to_text(self._document(extras, detail, notation, most=400), width)

    def to_json(self, *, notation: str = "tropical", **extras: Unpack[Extras]) -> str:
        """Every result exactly, as the JSON document of ``symtrop derive``.

        >>> import json
        >>> json.loads(Result(Problem([[1, 8], [2, 1]])).to_json())["minima"][0]["text"]
        '4'
        """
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
        r"""A whole document, or a ``fragment`` for ``\input``. ``detail`` is full by default.

        >>> r"\subsection{The problem}" in Result(Problem.generic(2)).to_latex(fragment=True)
        True
        """
        from symtrop.render.latex import Page, to_latex

        page = Page(fragment, label_prefix, templates)
        document = self._document(extras, detail or "full", notation, latex=True)
        return to_latex(document, self._template, page, result=self)

    def to_pdf(self, path: PathLike, **options: Any) -> None:
        """Compile ``to_latex(**options)`` with pdflatex.

        >>> Result(Problem.generic(2)).to_pdf("no/such/folder/appendix.pdf")  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        symtrop.errors.InputError: no/such/folder/appendix.pdf: ...
        """
        from symtrop.render.pdf import write_pdf

        files.require_folder(path)
        write_pdf(self.to_latex(**options), path, options.get("templates"))

    def to_proof(self) -> str:
        """The result as ``.trop`` claims, for ``check``.

        >>> Result(Problem([[1, 8], [2, 1]])).to_proof().splitlines()[-1]
        'claim attained: x = S u implies x^- A x = alpha'
        """
        from symtrop.optimise.theorem.fixed_claims import result_claims

        return result_claims(self)

    def plot(self, **extras: Unpack[Extras]) -> Any:
        """A Matplotlib figure of the front and of the solutions on it.

        >>> result = Result(Problem([[1, 2], ["1/2", 1]], [[1, "1/3"], [3, 1]]))
        >>> result.plot(log_axes=True).axes[0].get_title()
        'Errors, on logarithmic axes'
        """
        from symtrop.render.derivation.figures import plot

        return plot(self._findings(extras))

    def notes(self, **extras: Unpack[Extras]) -> list[str]:
        """Remarks on how the input was read, and on what has been left out.

        >>> Result(Problem([[0, 1], [0, 0]])).notes()
        ['A matrix is nilpotent, so its least error is not attained.']
        """
        return self._findings(extras).notes()

    def weights_from(self, table: object) -> CriteriaWeights:
        """The optimal ratings of a ``table`` that compares the criteria, as their weights.

        It may be a path, a matrix or a ``Problem``. Its labels are matched to the criteria's names.

        >>> Result(Problem.generic(2)).weights_from([[1, "1/4"], [4, 1]]).weights
        (1/4, 1)
        """
        from symtrop.api.deriving import read_comparisons

        field, place = self.problem.semifield, None
        if isinstance(table, str | os.PathLike):
            place, table = files.display_name(table), read_comparisons(table, semifield=field)
        with located(place):
            if isinstance(table, StatedProblem):
                raise InputError("the weights need a single table of numbers")
            matrix = table if isinstance(table, Problem) else Problem(table, semifield=field)
            return criteria_weights(matrix, self.problem)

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

        _require_one_point(extras)
        found: dict[str, Any] = {"log_axes": bool(extras.get("log_axes"))}
        weights = extras.get("weights")
        if (table := extras.get("weights_from")) is not None:
            is_ready = isinstance(table, CriteriaWeights)
            found["criteria_weights"] = table if is_ready else self.weights_from(table)
            weights = found["criteria_weights"].weights
        if weights is not None:
            weights = self.in_order(weights)
        if (symbol := extras.get("cases")) is not None:
            found |= {"symbol": name_of(symbol), "cases": self.cases(symbol)}
        self.front  # noqa: B018 - If it passes a limit, say so before any other work is done.
        found |= self._chosen(extras.get("at"), extras.get("principle"), weights)
        if extras.get("compare"):
            try:
                found |= {"comparisons": self.compare(weights), "consistency": self.consistency()}
            except DomainError as error:  # The derivation stands without the other methods.
                found["no_comparison"] = error.message
        return Findings(self, self._optional, **found)

    def _chosen(
        self, point: object, principle: str | None, weights: Sequence[object] | None
    ) -> dict[str, Any]:
        """The fields of ``Findings`` for the point that was asked for, if any."""
        found: dict[str, Any] = {}
        if principle is not None:
            choice = self.choose(principle, weights)
            found = {"choice": choice, "chosen": self._place(choice)}
        if weights is not None:
            second, *others = weights[1:] or weights
            found["compromise"] = self.weighted(weights[0], second, *others)
            if principle is None and not self.problem.symbols:
                found["chosen"] = self._place(found["compromise"])
        if point is not None:
            is_given = containers.is_list(point) and len(containers.listed(point, "a point")) > 1
            found = {"chosen": self._place(point), "is_given": is_given}
        return found


class Result(Derivation, Shown[Problem]):
    """The results for the published problem, each computed when it is asked for.

    Every method of output takes the keywords ``at``, ``cases``, ``weights``, ``weights_from``,
    ``principle``, ``compare`` and ``log_axes``.

    >>> Result(Problem([[1, 2], ["1/2", 1]], [[1, "1/3"], [3, 1]])).front.corners
    ((1, 6), (6, 1))
    """

    _template = "derivation.tex.j2"


class StatedResult(Shown[StatedProblem]):
    """The results for a stated problem: those of ``Result``, without the paper's own quantities.

    >>> from symtrop import derive, parse_problem
    >>> derive(parse_problem("unknown x; minimise a / x + x / b")).minima
    ((a b^-1)^(1/2),)
    """

    _template = "stated.tex.j2"


def _require_one_point(extras: Extras) -> None:
    if unknown := extras.keys() - Extras.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given = {name for name, value in extras.items() if value is not None}
    if {"weights", "weights_from"} <= given:
        raise InputError("give the weights, or a table to take them from, but not both")
    if "at" in given and given & {"weights", "weights_from"}:
        raise InputError("choose a point of the front by its alpha or by weights, not by both")
    if {"at", "principle"} <= given:
        raise InputError("choose a point of the front by its errors or by a principle, not by both")
