"""The typed term: what every reader makes, and what everything else consumes.

``term`` holds the data. ``operators`` is the one table of what terms can say, with their rules in
``shapes`` and their literal definitions in ``meaning``. A reader makes a ``program`` of untyped
terms, ``checker`` resolves their names and gives them shapes, and ``goals`` pairs each claim with
what it may assume. ``interpreter`` walks a typed term in any arithmetic.
"""

from symtrop.terms.term import Kind, Shape, Span, Term

__all__ = ["Kind", "Shape", "Span", "Term"]
