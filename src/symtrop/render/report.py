"""A report on proofs as a document, with its claims typeset, and as JSON data."""

from collections.abc import Iterator, Sequence

from symtrop.algebra.expression import Expression
from symtrop.algebra.printing import tree
from symtrop.language import syntax
from symtrop.language.parser import parse
from symtrop.language.typeset import Arranger
from symtrop.proof.claim import ClaimResult, Counterexample, Findings, Verdict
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
        "name": result.name,
        "line": result.line,
        "statement": result.statement,
        "sizes": result.sizes,
        "verdict": str(result.verdict),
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
    steps = (
        doc.Step("summary", ("Summary",), tuple(writer.summary())),
        doc.Step("claims", ("Claims",), tuple(writer.body())),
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

    def body(self) -> Iterator[Block]:
        """The statements in their order. Those that set the scene run together."""
        sentence: list[Inline] = []
        statements = self.program.statements
        for position, node in enumerate(statements):
            if isinstance(node, syntax.Size | syntax.Declare):
                sentence += self._declaration(node)
            elif isinstance(node, syntax.Claim):
                if sentence:
                    yield say(*sentence)
                    sentence = []
                yield from self._claim(node)
            elif isinstance(node, syntax.Define | syntax.Assume):
                if position and type(statements[position - 1]) is type(node):
                    continue
                yield say(*sentence, "Define" if isinstance(node, syntax.Define) else "Assume that")
                yield show(*self._run(statements, position))
                sentence = []
        if sentence:
            yield say(*sentence)

    def _run(self, statements: Sequence[syntax.Node], first: int) -> Iterator[tree.Node]:
        """The definitions, or the assumptions, that follow each other from ``first`` on."""
        for position in range(first, len(statements)):
            if type(node := statements[position]) is not type(statements[first]):
                return
            if isinstance(node, syntax.Define):
                yield self.arranger.definition(node)
            elif isinstance(node, syntax.Assume):
                yield self.arranger.arrange(node.body)

    def _declaration(self, node: syntax.Size | syntax.Declare) -> Phrase:
        number = self.arranger.ordinary
        if isinstance(node, syntax.Size):
            name = tree.Name(node.name)
            if node.stop is None:
                return "Let ", tree.chain(name, "=", number(node.start)), ". "
            return "Let ", name, " run from ", number(node.start), " to ", number(node.stop), ". "
        names: list[Inline] = []
        for count, text in enumerate(node.names, start=1):
            gap = "Let " if count == 1 else " and " if count == len(node.names) else ", "
            names += [gap, self.arranger.name(text)]
        noun = ("scalar", "vector", "matrix")[len(node.extents)]
        words = [_STRUCTURES.get(node.structure, node.structure)] if node.structure else []
        words.append(_PLURAL[noun] if len(node.names) > 1 else noun)
        article = "" if len(node.names) > 1 else "an " if words[0][0] == "u" else "a "
        shape = [self.arranger.ordinary(extent) for extent in node.extents]
        if len(shape) == 2:
            sides = (f"({x.latex})" if " " in x.text else x.latex for x in shape)
            shape = [tree.Literal(r" \times ".join(sides), " x ".join(x.text for x in shape))]
        size: Phrase = (" of size ", shape[0]) if shape else ()
        return *names, f" be {article}{' '.join(words)}", *size, ". "

    def _claim(self, node: syntax.Claim) -> Iterator[Block]:
        name: Phrase = (" ", doc.Code(node.name)) if node.name else ()
        yield say(doc.Strong("Claim"), *name, f" (line {node.line}).")
        yield show(self.arranger.arrange(node.body))
        for verdict, results in self.groups[wording.key_of(node)].items():
            first, sizes = results[0], self._sizes(results)
            lead: Phrase = (doc.Strong(verdict.title()), *((" for ", *sizes) if sizes else ()))
            if first.counterexample:
                where = self._sizes([first]) if len(results) > 1 else ()
                yield from self._refutation(lead, where, first.statement, first.counterexample)
            else:
                yield say(*lead, f": {first.reason}." if first.reason else ".")

    def _refutation(
        self, lead: Phrase, size: Phrase, statement: str, found: Counterexample
    ) -> Iterator[Block]:
        text: list[Inline] = [*lead, ". Here "]
        if found.objects:
            yield say(*lead, ". Take", *((" ", *size, " and") if size else ()))
            items = found.objects.items()
            yield show(*(tree.chain(self.arranger.name(x), "=", v.layout()) for x, v in items))
            text = ["Then "]
        clauses = list(wording.explanation(found, statement, self._relation, Expression.layout))
        for count, clause in enumerate(clauses, start=1):
            is_last_held = count == len(found.holding)
            text += [*clause, "." if count == len(clauses) else ", but " if is_last_held else "; "]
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
        values = text.partition(" = ")[2].replace(", ", r", \allowbreak ")
        return (tree.Literal(f"{head} = {values}", text),)


def _title(result: ClaimResult) -> Inline:
    return doc.Code(result.name) if result.name else result.title
