"""Exact computer algebra for tropical mathematics."""

from importlib import import_module
from typing import TYPE_CHECKING

from symtrop.algebra.abbreviated import Abbreviated
from symtrop.algebra.assumptions import Assumptions
from symtrop.algebra.expression import Expression, scalar, symbols
from symtrop.algebra.matrix import Matrix
from symtrop.algebra.pieces import Function, Piece
from symtrop.api.deriving import derive, parse_problem, read_comparisons, read_problem
from symtrop.api.expressions import assume, evaluate, from_sympy
from symtrop.api.results import Result, StatedResult
from symtrop.errors import (
    CertificateError,
    DomainError,
    IncompatibleError,
    InputError,
    LimitError,
    SymtropError,
    UndecidedError,
)
from symtrop.exact.semifield import Semifield
from symtrop.moved import forward_old_names
from symtrop.optimise.cases import Case
from symtrop.optimise.comparison import Comparison, Consistency
from symtrop.optimise.front import Front
from symtrop.optimise.principles import Choice
from symtrop.optimise.problem import Problem
from symtrop.optimise.solutions import Solutions
from symtrop.optimise.stated import StatedProblem
from symtrop.optimise.surface import Side, Surface
from symtrop.optimise.theorem.problem import OpenProblem
from symtrop.optimise.weights import Compromise

if TYPE_CHECKING:
    from symtrop.api.checking import Report, check, check_file, verify
    from symtrop.api.manuscripts import ManuscriptReport, check_manuscript
    from symtrop.api.theorems import Formula, Theorem
    from symtrop.evaluation.existence import Existence
    from symtrop.linear.builders import blocks, diag, hadamard, ones
    from symtrop.linear.critical import CriticalCase, CriticalGraph, critical, cyclicity
    from symtrop.linear.eigen import EigenCase, Eigenspace, eigenvectors
    from symtrop.linear.equations import SolvedEquation, solve
    from symtrop.linear.inequalities import (
        SolutionSet,
        SolvedInequality,
        residual,
        solve_above,
        solve_below,
        solve_between,
    )
    from symtrop.linear.permanent import charpoly, minor_sum, per
    from symtrop.linear.roots import Root, Roots, roots
    from symtrop.linear.spectrum import Spectrum, cycle_time, eigenvalues
    from symtrop.manuscripts.results import Finding
    from symtrop.provers.results import Answer, ClaimResult, Counterexample, Failure, Verdict
else:
    _LOADED_ON_USE = {
        "api.checking": "Report check check_file verify",
        "api.manuscripts": "ManuscriptReport check_manuscript",
        "api.theorems": "Formula Theorem",
        "evaluation.existence": "Existence",
        "linear.builders": "blocks diag hadamard ones",
        "linear.critical": "CriticalCase CriticalGraph critical cyclicity",
        "linear.eigen": "EigenCase Eigenspace eigenvectors",
        "linear.equations": "SolvedEquation solve",
        "linear.inequalities": "SolutionSet SolvedInequality residual "
        "solve_above solve_below solve_between",
        "linear.permanent": "charpoly minor_sum per",
        "linear.roots": "Root Roots roots",
        "linear.spectrum": "Spectrum cycle_time eigenvalues",
        "manuscripts.results": "Finding",
        "provers.results": "Answer ClaimResult Counterexample Failure Verdict",
    }

    def __getattr__(name: str) -> object:
        """What a derivation does not need is imported on first use, so that it starts quickly."""
        for module, names in _LOADED_ON_USE.items():
            if name in names.split():
                return getattr(import_module(f"symtrop.{module}"), name)
        raise AttributeError(f"module 'symtrop' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__version__ = "0.1.0"

forward_old_names()

__all__ = [
    "Abbreviated",
    "Answer",
    "Assumptions",
    "Case",
    "CertificateError",
    "Choice",
    "ClaimResult",
    "Comparison",
    "Compromise",
    "Consistency",
    "Counterexample",
    "CriticalCase",
    "CriticalGraph",
    "DomainError",
    "EigenCase",
    "Eigenspace",
    "Existence",
    "Expression",
    "Failure",
    "Finding",
    "Formula",
    "Front",
    "Function",
    "IncompatibleError",
    "InputError",
    "LimitError",
    "ManuscriptReport",
    "Matrix",
    "OpenProblem",
    "Piece",
    "Problem",
    "Report",
    "Result",
    "Root",
    "Roots",
    "Semifield",
    "Side",
    "SolutionSet",
    "Solutions",
    "SolvedEquation",
    "SolvedInequality",
    "Spectrum",
    "StatedProblem",
    "StatedResult",
    "Surface",
    "SymtropError",
    "Theorem",
    "UndecidedError",
    "Verdict",
    "assume",
    "blocks",
    "charpoly",
    "check",
    "check_file",
    "check_manuscript",
    "critical",
    "cycle_time",
    "cyclicity",
    "derive",
    "diag",
    "eigenvalues",
    "eigenvectors",
    "evaluate",
    "from_sympy",
    "hadamard",
    "minor_sum",
    "ones",
    "parse_problem",
    "per",
    "read_comparisons",
    "read_problem",
    "residual",
    "roots",
    "scalar",
    "solve",
    "solve_above",
    "solve_below",
    "solve_between",
    "symbols",
    "verify",
]
