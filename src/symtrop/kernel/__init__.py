"""The kernel: it checks evidence about a goal, and trusts nothing but the typed term.

It has exact constants and an expansion into monomials of its own, written to be read. They are a
deliberate twin of ``algebra``, so that a fault in the fast code cannot vouch for itself.

``points`` evaluates a goal with numbers, which confirms a counterexample. For a proof,
``expansion`` multiplies the goal out, ``obligations`` says what a counterexample would have to
meet, and ``refutation`` checks that nothing does. ``zeros`` has the cases for symbols that may be
the zero, and ``solutions`` checks witnesses and cycles. ``general`` checks proofs for every size.
``verdicts`` is the one way in.
"""

from symtrop.kernel.verdicts import (
    FORMAT,
    confirm_counterexample,
    confirm_for_all_sizes,
    confirm_proof,
)

__all__ = ["FORMAT", "confirm_counterexample", "confirm_for_all_sizes", "confirm_proof"]
