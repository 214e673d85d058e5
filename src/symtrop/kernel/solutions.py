"""Check the witness or the cycle of each ``exists`` and ``minimum`` in a claim, at one point.

A witness is put into the statement as it was written. A cycle names entries of the unknowns, with
``one`` for the constant. Its constraints multiply into a contradiction; for a minimum they do so
once the objective is held below that value.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from symtrop.errors import CertificateError
from symtrop.kernel.numbers import Number, Numbers, Point, is_below
from symtrop.kernel.points import is_true
from symtrop.kernel.spelling import read_constant
from symtrop.terms.goals import Goal
from symtrop.terms.interpreter import Interpreter
from symtrop.terms.systems import Edge
from symtrop.terms.unknowns import Search, parts_of

Witness = Mapping[str, list[Number]]


class Solution(NamedTuple):
    search: Search[Number]
    witness: Witness | None
    cycle: list[str] | None


def searches(goal: Goal, point: Point) -> list[Search[Number]]:
    interpreter = Interpreter(Numbers(goal.field, point), goal.sizes)
    if goal.claim:
        interpreter.statement(goal.claim)
    return interpreter.searches


def check_solutions(goal: Goal, point: Point, data: object) -> list[Solution]:
    """Raise ``CertificateError`` unless there is a witness wherever there is a solution."""
    listed, found = searches(goal, point), []
    if not isinstance(data, list) or len(data) != len(listed):
        raise CertificateError("there must be one solution for each `exists` and `minimum`")
    for search, entry in zip(listed, data, strict=True):
        if not isinstance(entry, dict) or entry.keys() - {"witness", "cycle"}:
            raise CertificateError("a solution holds a witness, a cycle, or both")
        witness = None
        if "witness" in entry or is_true(search.is_solved):
            witness = _read_witness(entry.get("witness"), search, goal)
            if not is_witness(witness, search, goal, point):
                raise CertificateError("a witness does not do what is said of it")
        if "cycle" in entry and not _is_contradiction(entry["cycle"], search):
            raise CertificateError("a cycle leads to no contradiction")
        found.append(Solution(search, witness, entry.get("cycle")))
    return found


def _read_witness(data: Any, search: Search[Number], goal: Goal) -> Witness:
    sizes = {name: len(nodes) for name, nodes in search.nodes.items()}
    is_table = isinstance(data, dict) and all(isinstance(x, list) for x in data.values())
    if not is_table or {name: len(values) for name, values in data.items()} != sizes:
        raise CertificateError("a witness must list the entries of each unknown")
    return {name: [read_constant(x, name, goal.field) for x in data[name]] for name in sizes}


def is_witness(witness: Witness, search: Search[Number], goal: Goal, point: Point) -> bool:
    interpreter = Interpreter(Numbers(goal.field, point), goal.sizes)
    interpreter.ordinary.indices = dict(search.indices)
    interpreter.unknowns = {name: [[x] for x in values] for name, values in witness.items()}
    statements = parts_of(search.term)[1]
    if search.term.operator == "minimum":
        if interpreter.value(statements[0])[0][0] != search.value:
            return False
        statements = statements[1:]
    return all(is_true(interpreter.statement(term)) for term in statements)


def node_names(search: Search[Number]) -> list[str]:
    names = ["one"]
    for name, nodes in search.nodes.items():
        names += [f"{name}[{k + 1}]" for k in range(len(nodes))] if len(nodes) > 1 else [name]
    return names


def tight_edges(search: Search[Number]) -> list[Edge]:
    """The constraints, if they have no cases, and that the objective is below its least value."""
    if len(search.systems) != 1:
        return []
    objective = search.objective_edges() if is_true(search.is_solved) else []
    return search.systems[0].edges + objective


def _is_contradiction(cycle: object, search: Search[Number]) -> bool:
    names, edges, algebra = node_names(search), tight_edges(search), search.forms.base
    if not isinstance(cycle, list) or not cycle or not all(name in names for name in cycle):
        return False
    nodes, total, is_strict = [names.index(name) for name in cycle], algebra.one, False
    for ends in zip(nodes, nodes[1:] + nodes[:1], strict=True):
        between = [edge for edge in edges if (edge.tail, edge.head) == ends]
        weight = algebra.add([edge.weight for edge in between])
        is_strict |= any(edge.strict and edge.weight == weight for edge in between)
        total = algebra.times(total, weight)
    return is_below(algebra.one, total) or (is_strict and total == algebra.one)
