"""A report on proofs as a document, with its claims typeset, and as JSON data."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from symtrop.algebra.expression import Expression
from symtrop.algebra.printing import tree
from symtrop.language import syntax
from symtrop.language.parser import parse
from symtrop.language.typeset import Arranger
from symtrop.proof.certificate import heading
from symtrop.proof.claim import ClaimResult, Findings, Verdict
from symtrop.render import document as doc
from symtrop.render import report_wording as wording
from symtrop.render.data import Json
from symtrop.render.document import Block, Inline, Phrase, say, show

_TABLE_ROWS = 20
_PLURAL = {"scalar": "scalars", "vector": "vectors", "matrix": "matrices"}
_STRUCTURES = {"upper": "upper triangular", "lower": "lower triangular"}


def to_data(findings: Findings) -> Json:
    return {
        "semifield": str(findings.semifield),
        "verdict": str(findings.verdict),
        "claims": [_claim_data(result) for result in findings.claims],
        "notes": [wording.COVERAGE],
    }


def _claim_data(result: ClaimResult) -> Json:
    found = result.counterexample
    return {
        **heading(result),
        "counterexample": found and {name: str(value) for name, value in found.values.items()},
        "failures": [
            {
                "link": failure.link,
                "entry": list(failure.entry),
                "left": str(failure.left),
                "right": str(failure.right),
                "star": failure.star,
            }
            for failure in (found.failures if found else ())
        ],
        "reason": result.reason,
    }


def to_document(findings: Findings, ordinary: bool) -> doc.Document:
    writer = _Writer(findings, ordinary)
    first, *others = writer.passages()
    steps = (
        doc.Step("summary", ("Summary",), tuple(writer.summary())),
        doc.Step("claims", ("Claims",), first),
        *(doc.Step(f"passage{k}", (), blocks) for k, blocks in enumerate(others, start=2)),
    )
    return doc.Document("Checked claims", findings.semifield, steps, ordinary)


class _Writer:
    def __init__(self, findings: Findings, ordinary: bool) -> None:
        self.findings, self.program = findings, parse(findings.source)
        self.arranger = Arranger(self.program, findings.semifield, ordinary)
        self.groups = wording.grouped(findings)

    def summary(self) -> Iterator[Block]:
        yield say(
            f"{wording.summary(self.findings)} {wording.COVERAGE} Every proof and every "
            "counterexample has been checked in exact arithmetic."
        )
        listed = [results for outcomes in self.groups.values() for results in outcomes.values()]
        if len(listed) > _TABLE_ROWS:
            listed = [results for results in listed if results[0].verdict is not Verdict.PROVED]
        has_sizes = any(results[0].sizes for results in listed)
        rows: list[tuple[Phrase, ...]] = [
            (
                (_title(results[0]),),
                *[self._sizes(results) or ("–",)] * has_sizes,
                (str(results[0].verdict),),
            )
            for results in listed
        ]
        if rows and len(self.groups) > 1:
            yield doc.Table((("Claim",), *[("Sizes",)] * has_sizes, ("Verdict",)), tuple(rows))

    def passages(self) -> Iterator[tuple[Block, ...]]:
        """Each claim with its verdict, and between claims the statements that set the scene."""
        for is_claim, nodes in groupby(self.program.statements, lambda x: type(x) is syntax.Claim):
            if is_claim:
                yield from (tuple(self._claim(x)) for x in nodes if isinstance(x, syntax.Claim))
            elif blocks := tuple(self._setting(nodes)):
                yield blocks

    def _setting(self, statements: Iterable[syntax.Node]) -> Iterator[Block]:
        sentence: list[Inline] = []
        for kind, nodes in groupby(statements, type):
            formulas = []
            for node in nodes:
                if isinstance(node, syntax.Size | syntax.Declare):
                    sentence += self._declaration(node)
                elif isinstance(node, syntax.Define):
                    formulas.append(self.arranger.definition(node))
                elif isinstance(node, syntax.Assume):
                    formulas.append(self.arranger.arrange(node.body))
            if formulas:
                yield say(*sentence, "Define" if kind is syntax.Define else "Assume that")
                yield show(*formulas)
                sentence = []
        if sentence:
            yield say(*sentence)

    def _declaration(self, node: syntax.Size | syntax.Declare) -> Phrase:
        number = self.arranger.ordinary
        if isinstance(node, syntax.Size):
            name = tree.Name(node.name)
            if node.stop is None:
                return "Let ", tree.chain(name, "=", number(node.start)), ". "
            return "Let ", name, " run from ", number(node.start), " to ", number(node.stop), ". "
        names = doc.listed([self.arranger.name(text) for text in node.names])
        noun = ("scalar", "vector", "matrix")[len(node.extents)]
        words = [_STRUCTURES.get(node.structure, node.structure)] if node.structure else []
        words.append(_PLURAL[noun] if len(node.names) > 1 else noun)
        article = "" if len(node.names) > 1 else "an " if words[0][0] == "u" else "a "
        shape = [self.arranger.ordinary(extent) for extent in node.extents]
        if len(shape) == 2:
            sides = (f"({x.latex})" if " " in x.text else x.latex for x in shape)
            shape = [tree.Literal(r" \times ".join(sides), " x ".join(x.text for x in shape))]
        size: Phrase = (" of size ", shape[0]) if shape else ()
        return "Let ", *names, f" be {article}{' '.join(words)}", *size, ". "

    def _claim(self, node: syntax.Claim) -> Iterator[Block]:
        outcomes = self.groups[wording.key_of(node)]
        heading: list[Inline] = [doc.Strong("Claim")]
        heading += [" ", doc.Code(node.name)] if node.name else []
        for count, (verdict, results) in enumerate(outcomes.items()):
            sizes = self._sizes(results)
            heading += [", and " if count else f" (line {node.line}) is ", doc.Strong(verdict)]
            heading += [" for ", *sizes] if sizes else []
        yield say(*heading, ":")
        yield show(self.arranger.arrange(node.body))
        if refuted := outcomes.get(Verdict.REFUTED):
            yield from self._refutation(refuted[0], with_size=len(refuted) + len(outcomes) > 2)
        for reason in dict.fromkeys(item.reason for item in outcomes.get(Verdict.UNDECIDED, ())):
            yield say(f"The search stopped because {reason}.")

    def _refutation(self, result: ClaimResult, with_size: bool) -> Iterator[Block]:
        found, size = result.counterexample, self._sizes([result]) if with_size else ()
        assert found is not None
        text: list[Inline] = ["For ", *size, ", "] if size else ["Indeed, "]
        if found.objects:
            yield say("For a counterexample", *((" with ", *size) if size else ()), ", take")
            items = found.objects.items()
            yield show(*(tree.chain(self.arranger.name(x), "=", v.layout()) for x, v in items))
            text = ["Then "]
        clauses = list(
            wording.explanation(found, result.statement, self._relation, Expression.layout)
        )
        for count, clause in enumerate(clauses, start=1):
            gap = " and " if count < len(found.holding) else "; "
            gap = ", but " if count == len(found.holding) else gap
            text += [*clause, "." if count == len(clauses) else gap]
        yield say(*text)

    def _relation(self, text: str) -> tree.Node:
        (claim,) = parse(f"claim {text}").statements
        assert isinstance(claim, syntax.Claim)
        return self.arranger.arrange(claim.body)

    def _sizes(self, results: Sequence[ClaimResult]) -> Phrase:
        if not (text := wording.sizes(results)):
            return ()
        names = [self.arranger.ordinary(syntax.Name(0, name)).latex for name in results[0].sizes]
        head = names[0] if len(names) == 1 else f"({', '.join(names)})"
        values = re.sub(r", (?![^(]*\))", r", \\allowbreak ", text.partition(" = ")[2])
        return (tree.Literal(f"{head} = {values}", text),)


def _title(result: ClaimResult) -> Inline:
    return doc.Code(result.name) if result.name else result.title
