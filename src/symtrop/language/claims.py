"""From a proof file to the claims in it, one for each choice of sizes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from symtrop import limits
from symtrop.algebra.logic import Statement, Value
from symtrop.algebra.names import natural
from symtrop.algebra.polynomial import Point
from symtrop.algebra.semifield import Semifield
from symtrop.errors import InputError, located
from symtrop.language import runner, syntax
from symtrop.language.evaluator import Evaluator
from symtrop.language.naming import NamingDivisors, NamingSums
from symtrop.language.parser import depth_guard, parse
from symtrop.language.scope import Deferred, Scope
from symtrop.proof.claim import Claim, Expansion, Premise
from symtrop.proof.evaluation import substituted


@dataclass(frozen=True)
class ProofFile:
    """A program whose names have been checked. Nothing is evaluated before a claim is read."""

    program: syntax.Program
    semifield: Semifield
    count: int

    @classmethod
    def read(cls, text: str, origin: str, semifield: Semifield | str | None) -> ProofFile:
        with located(origin):
            limits.require(len(text), limits.PROOF_CHARACTERS, "the length of a proof file")
        program, count, names = parse(text, origin), 0, 0
        for item, scope in runner.run(program, semifield, literal=True):
            if isinstance(item, syntax.Show):
                raise InputError(
                    f"`{syntax.unparse(item.body)}` is only a value; a proof file needs `claim` "
                    "and a relation",
                    program.place(item.line),
                )
            count, semifield = count + (item is not None), scope.semifield
            names += 0 if item else len(scope.names)
            with located(origin):
                limits.require(names, limits.PROOF_NAMES, "the number of symbols at all sizes")
        if not count or not isinstance(semifield, Semifield):
            raise InputError("there is no claim; write one as `claim name: a <= b`", program.origin)
        return cls(program, semifield, count)

    def readings(self) -> Iterator[Reading]:
        """Each claim in turn, and at the end of each run its assumptions with no claim."""
        declarations = [
            node for node in self.program.statements if isinstance(node, syntax.Declare)
        ]
        names = [name for node in declarations for name in node.names]
        for item, scope in runner.run(self.program, self.semifield, literal=True):
            assert not isinstance(item, syntax.Show)
            if item or scope.assumptions:
                yield Reading(item, scope, names)

    def claims(self) -> Iterator[Claim]:
        return (reading.claim() for reading in self.readings() if reading.node)


class Reading:
    """The assumptions in force and one claim, which may be evaluated in several ways.

    Like its scope, it is valid until the next one is asked for.
    """

    def __init__(self, node: syntax.Claim | None, scope: Scope, declared: Sequence[str]) -> None:
        self.node, self._scope = node, scope
        self._bodies = [item.body for item in (*scope.assumptions, node) if item]
        self._used = _used(self._bodies, scope)
        self._declared = {
            name: value for name in declared if isinstance(value := scope.names.get(name), Value)
        }

    def claim(self) -> Claim:
        scope, node = self._scope, self.node
        meanings = (scope.names[name] for name in self._used)
        live = {x for meaning in meanings if isinstance(meaning, Value) for x in meaning.symbols}
        declared: dict[str, Value] = {}
        symbols: list[str] = []
        unused: list[str] = []
        for name, value in self._declared.items():
            entries = sorted(value.symbols, key=natural)
            if live.isdisjoint(entries):
                unused += entries
            else:
                declared[name] = value
                symbols += entries
        return Claim(
            node.name if node else None,
            (node or scope.assumptions[-1]).line,
            syntax.unparse(node.body) if node else "",
            dict(scope.sizes),
            scope.semifield,
            tuple(Premise(item.line, syntax.unparse(item.body)) for item in scope.assumptions),
            declared,
            tuple(symbols),
            tuple(unused),
            self._expand,
            self._at,
        )

    def unexpanded(self) -> Expansion:
        """The statements with a symbol for every sum in them."""
        return self._expand(len(self._bodies), NamingSums)

    def _expand(self, count: int, kind: type[NamingDivisors] = NamingDivisors) -> Expansion:
        evaluator = kind(self._afresh(None))
        return Expansion(evaluator.sums, list(islice(self._statements(evaluator), count)))

    def _at(self, point: Point) -> Iterator[Statement]:
        return self._statements(Evaluator(self._afresh(point)))

    def _statements(self, evaluator: Evaluator) -> Iterator[Statement]:
        for body in self._bodies:
            with located(self._scope.program.place(body.line)), depth_guard():
                statement = evaluator.statement(body)
            yield statement

    def _afresh(self, point: Point | None) -> Scope:
        """The scope with no definition evaluated yet, and with ``point`` for its symbols."""
        scope = replace(self._scope, names={})
        for name in self._used:
            meaning = self._scope.names[name]
            if isinstance(meaning, Deferred):
                meaning = Deferred(meaning.node)
            elif isinstance(meaning, Value) and point is not None:
                meaning = substituted(meaning, point)
            scope.names[name] = meaning
        return scope


def _used(bodies: Sequence[syntax.Node], scope: Scope) -> set[str]:
    """The names of ``scope`` that ``bodies`` use, directly or through definitions."""
    found: set[str] = set()
    pending: list[tuple[syntax.Node, tuple[str, ...]]] = [(body, ()) for body in bodies]
    while pending:
        node, local = pending.pop()
        name = node.name if isinstance(node, syntax.Name | syntax.Call) else ""
        if name in scope.names and name not in found and name not in local:
            found.add(name)
            if isinstance(meaning := scope.names[name], Deferred):
                pending.append((meaning.node, ()))
            elif isinstance(meaning, syntax.Define):
                pending.append((meaning.body, meaning.parameters))
        if isinstance(node, syntax.BigSum):
            pending += [(node.start, local), (node.stop, local), (node.body, (*local, node.index))]
        else:
            pending += [(child, local) for child in node.children()]
    return found
