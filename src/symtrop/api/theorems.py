"""The solution of a problem for every size, in matrix form."""

from __future__ import annotations

from typing import Any

from symtrop import files
from symtrop.algebra.logic import Value
from symtrop.errors import InputError
from symtrop.evaluation.values import Values, as_value
from symtrop.exact.semifield import Semifield
from symtrop.files import PathLike
from symtrop.notation.displayed import is_ordinary
from symtrop.notation.latex import LatexWriter
from symtrop.optimise.theorem.claims import theorem_claims
from symtrop.optimise.theorem.derivation import MatrixForm
from symtrop.optimise.theorem.problem import OpenProblem
from symtrop.optimise.theorem.stated import Stated
from symtrop.optimise.theorem.writing import ZERO
from symtrop.render.arranger import Arranger
from symtrop.render.document import Document
from symtrop.render.theorem import theorem_document
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.spelling import spell
from symtrop.terms.term import STATEMENT, Term


class Formula:
    """A formula of a theorem, in matrix form. It prints as ``.trop`` text.

    >>> Theorem(OpenProblem.generic()).minima[0]
    rho(A) + sum(k = 1..n - 1, (h^- A^k g)^(1/k))
    """

    def __init__(self, term: Term, stated: Stated) -> None:
        self._term, self._stated = term, stated

    def __repr__(self) -> str:
        return spell(self._term)

    def to_latex(self, notation: str = "tropical") -> str:
        r"""For math mode.

        >>> print(Theorem(OpenProblem.generic(1, box=False)).minima[0].to_latex())
        \rho(\boldsymbol{A})
        """
        field, ordinary = Semifield.of(self._stated.field.name), is_ordinary(notation)
        return LatexWriter(field, ordinary).unbroken(Arranger(field, ordinary).arrange(self._term))

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"

    def at(self, **sizes: int) -> Value:
        """The value in the entries of the data, with a number for each open size.

        >>> Theorem(OpenProblem.generic(1, box=False)).minima[0].at(n=2)
        a_11 + a_22 + (a_12 a_21)^(1/2)
        """
        if self._term.shape == STATEMENT:
            raise InputError(f"`{self}` is a relation, which has no value")
        stated, fixed = self._stated, self._stated.fixed_sizes(sizes)
        value = as_value(Interpreter(Values(stated.field), fixed).evaluate(self._term)[0])
        return value.simplify()


class Theorem:
    """The least values and all solutions of a problem, for every size.

    >>> from symtrop import derive, parse_problem
    >>> text = "size n = 1..; vector p, q : n; unknown x : n; minimise (q^- x) (x^- p)"
    >>> theorem = derive(parse_problem(text))
    >>> theorem.minima, theorem.solutions, theorem.definitions["S"]
    ((q^- p,), (x = S u,), I + theta^-1 p q^-)
    """

    def __init__(self, problem: OpenProblem) -> None:
        self._problem, self._form = problem, MatrixForm(problem.program)

    @property
    def problem(self) -> OpenProblem:
        return self._problem

    def _formula(self, term: Term) -> Formula:
        return Formula(term, self._form.stated)

    @property
    def errors(self) -> tuple[str, ...]:
        """The names of the bounds on the objectives."""
        return tuple(self._form.errors)

    @property
    def minima(self) -> tuple[Formula, ...]:
        """The least value of each objective alone; the zero if it has none."""
        stated = self._form.stated
        terms = (least.name if least else stated.value(ZERO) for least in self._form.least)
        return tuple(self._formula(stated.written_out(term)) for term in terms)

    @property
    def conditions(self) -> tuple[Formula, ...]:
        """The constraints can be met exactly when each of these is at most one."""
        return tuple(self._formula(condition.children[0]) for condition in self._form.consistency)

    @property
    def feasible(self) -> tuple[Formula, ...]:
        """The relations under which the objectives can be held within ``errors``."""
        return tuple(map(self._formula, self._form.feasible))

    @property
    def solutions(self) -> tuple[Formula, ...]:
        """The relations that give all solutions, for one unknown after another."""
        form = self._form
        return tuple(self._formula(x) for stage in form.stages for x in form.description(stage))

    @property
    def definitions(self) -> dict[str, Formula]:
        """The names that the formulas use, such as ``S`` and ``G(s)``, each after those it uses."""
        found = {}
        for name, definition in self._form.stated.definitions.items():
            head = f"{name}({', '.join(definition.parameters)})" if definition.parameters else name
            found[head] = self._formula(definition.body)
        return found

    def notes(self) -> list[str]:
        """Remarks on how the input was read.

        >>> Theorem(OpenProblem.generic(1, box=False)).notes()
        []
        """
        return list(self._problem.program.notes)

    def to_text(
        self, *, detail: str | None = None, notation: str = "tropical", width: int = 88
    ) -> str:
        """The theorem for a terminal. ``detail`` is full by default; brief omits the working.

        >>> "θ = ρ(A)" in Theorem(OpenProblem.generic(1, box=False)).to_text()
        True
        """
        from symtrop.render.text import to_text

        return to_text(self._document(detail, notation), width)

    def to_json(self, *, notation: str = "tropical") -> str:
        """The JSON document of ``symtrop derive``.

        >>> import json
        >>> json.loads(Theorem(OpenProblem.generic()).to_json())["mu"]["text"]
        'rho(B)'
        """
        from symtrop.render.data import dumps
        from symtrop.render.theorem.data import theorem_data

        return dumps(theorem_data(self._form, self.notes(), is_ordinary(notation)))

    def to_latex(
        self,
        *,
        detail: str | None = None,
        notation: str = "tropical",
        fragment: bool = False,
        label_prefix: str = "symtrop",
        templates: PathLike | None = None,
    ) -> str:
        r"""A whole document, or a ``fragment`` for ``\input``.

        >>> r"\section{The solutions}" in Theorem(OpenProblem.generic()).to_latex()
        True
        """
        from symtrop.render.latex import Page, to_latex

        page = Page(fragment, label_prefix, templates)
        return to_latex(self._document(detail, notation), "theorem.tex.j2", page, result=self)

    def to_pdf(self, path: PathLike, **options: Any) -> None:
        """Compile ``to_latex(**options)`` with pdflatex.

        >>> Theorem(OpenProblem.generic()).to_pdf("no/such/folder/a.pdf")  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        symtrop.errors.InputError: no/such/folder/a.pdf: ...
        """
        from symtrop.render.pdf import write_pdf

        files.require_folder(path)
        write_pdf(self.to_latex(**options), path, options.get("templates"))

    def to_proof(self) -> str:
        """The result and its steps as ``.trop`` claims, for ``check``.

        >>> print(Theorem(OpenProblem.generic(1, box=False)).to_proof().splitlines()[-1])
        claim attained: x = S u implies x^- A x = theta
        """
        return theorem_claims(self._form)

    def __repr__(self) -> str:
        objectives = ", ".join(map(spell, self._form.stated.objectives))
        return f"<Theorem for minimising {objectives}>"

    def _repr_markdown_(self) -> str:
        from symtrop.render.markdown import to_markdown

        return to_markdown(self._document("brief", "tropical"))

    def _document(self, detail: str | None, notation: str) -> Document:
        if detail not in (None, "brief", "full"):
            raise InputError(f"unknown detail {detail!r}; choose brief or full")
        return theorem_document(self._form, detail != "brief", is_ordinary(notation))
