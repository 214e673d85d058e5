"""The feasible errors of a problem in numbers, for any number of objectives.

The problem is a graph. Errors are feasible exactly when no cycle weighs more than it costs, so in
logarithms they form a polyhedron with one side for each of a few cycles.
"""

from symtrop.optimise.polyhedron.graph import Edge, Side
from symtrop.optimise.polyhedron.region import Choice, Polyhedron

__all__ = ["Choice", "Edge", "Polyhedron", "Side"]
