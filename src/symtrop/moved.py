"""Where the modules of earlier releases have gone, so that their pickles still load."""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "algebra.constant": "exact.constant",
    "algebra.envelope": "solvers.envelope",
    "algebra.highs": "solvers.highs",
    "algebra.hull": "solvers.hull",
    "algebra.integers": "exact.integers",
    "algebra.monomial": "exact.monomial",
    "algebra.names": "terms.names",
    "algebra.network": "solvers.network",
    "algebra.notation": "notation.displayed",
    "algebra.numerals": "terms.numerals",
    "algebra.numeric": "solvers.numeric",
    "algebra.polynomial": "exact.polynomial",
    "algebra.printing": "notation",
    "algebra.semifield": "exact.semifield",
    "algebra.simplex": "solvers.simplex",
    "algebra.walks": "solvers.walks",
    "pareto": "optimise",
    "proof.claim": "provers.results",
    "proof": "provers",
}
"""The first entry that begins a module's name applies to it."""


class _Forwarder:
    """An import hook that answers an old name with the very module that has the new one."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        for old, new in MOVED.items():
            if f"{name}.".startswith(f"symtrop.{old}."):
                current = f"symtrop.{new}" + name.removeprefix(f"symtrop.{old}")
                return ModuleSpec(name, self, loader_state=current)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        sys.modules[module.__name__] = importlib.import_module(module.__spec__.loader_state)


def forward_old_names() -> None:
    sys.meta_path.insert(0, _Forwarder())
