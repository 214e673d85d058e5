"""A report on proofs as a document, with its claims typeset, and as JSON data."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from symtrop.algebra.expression import Expression
from symtrop.algebra.logic import Value
from symtrop.notation import tree
from symtrop.provers.certificate import heading
from symtrop.provers.results import ClaimResult, Findings, Verdict
from symtrop.render import document as doc
from symtrop.render import report_wording as wording
from symtrop.render.arranger import Arranger
from symtrop.render.data import Json
from symtrop.render.document import Block, Inline, Phrase, say, show
from symtrop.render.report_text import in_words
from symtrop.terms.goals import outline
from symtrop.terms.program import Assume, Claim, Declare, Define, Program, Section, Size, Statement
from symtrop.terms.term import Term

_TABLE_ROWS = 20
_ARROW = tree.Literal(r"\to", "->")
_PLURAL = {"scalar": "scalars", "vector": "vectors", "matrix": "matrices"}
_STRUCTURES = {"upper": "upper triangular", "lower": "lower triangular"}


def to_data(findings: Findings, program: Program, notes: Sequence[str]) -> Json:
    settings = wording.settings(program)
    proofs = wording.proofs(findings, Arranger(findings.semifield, ordinary=False))
    return {
        "semifield": str(findings.semifield),
        "verdict": str(findings.verdict),
        "claims": [
            _claim_data(result, settings.get((result.line, result.name, result.statement), []))
            | _proof_data(proofs.get(id(result), ()), findings)
            for result in findings.claims
        ],
        "notes": [wording.coverage(program), *notes],
    }


def _proof_data(paragraphs: Sequence[doc.Paragraph], findings: Findings) -> Json:
    texts = [in_words(paragraph, findings.semifield) for paragraph in paragraphs]
    return {"explanation": texts} if texts else {}


def _setting_data(statements: Sequence[Statement]) -> Json:
    """What a claim rests on. Each text reads back as a line of ``.trop``, after its key's word."""
    data: dict[str, list[str]] = {"declarations": [], "definitions": [], "assumptions": []}
    for word, text in filter(None, map(wording.setting, statements)):
        if word == "define":
            data["definitions"].append(text)
        elif word == "assume":
            data["assumptions"].append(text)
        else:
            data["declarations"].append(f"{word} {text}")
    return data


def _claim_data(result: ClaimResult, setting: Sequence[Statement]) -> Json:
    found = result.counterexample
    return {
        **heading(result),
        "understood": wording.understood(result),
        **_setting_data(setting),
        "counterexample": found and {name: str(value) for name, value in found.values.items()},
        "failures": [
            {
                "link": failure.link,
                "entry": list(failure.entry),
                "left": _text(failure.left),
                "right": _text(failure.right),
                "star": failure.star,
                **({"fault": failure.fault} if failure.fault else {}),
            }
            for failure in (found.failures if found else ())
        ],
        "with_zeros": wording.with_zeros(result),
        "solutions": [
            {
                "statement": item.statement,
                "value": _text(item.value),
                "witness": item.witness and {k: str(x) for k, x in item.witness.items()},
                "cycle": item.cycle and list(item.cycle),
            }
            for item in result.solutions
        ],
        "reason": result.reason,
        "hint": wording.hint(result),
    }


def _text(value: Expression | None) -> str | None:
    return None if value is None else str(value)


def to_document(findings: Findings, program: Program, ordinary: bool) -> doc.Document:
    writer = _Writer(findings, program, ordinary)
    first, *others = writer.passages()
    steps = (
        doc.Step("summary", ("Summary",), tuple(writer.summary())),
        doc.Step("claims", ("Claims",), first),
        *(doc.Step(f"passage{k}", (), blocks) for k, blocks in enumerate(others, start=2)),
    )
    return doc.Document("Checked claims", findings.semifield, steps, ordinary)


class _Writer:
    def __init__(self, findings: Findings, program: Program, ordinary: bool) -> None:
        self.findings, self.statements = findings, outline(program)
        self.arranger = Arranger(findings.semifield, ordinary)
        self.coverage = wording.coverage(program)
        self.groups = wording.grouped(findings)
        self.proofs = wording.proofs(findings, self.arranger)

    def summary(self) -> Iterator[Block]:
        yield say(
            f"{wording.summary(self.findings)} {self.coverage} Every proof and every "
            "counterexample has been checked in exact arithmetic."
        )
        listed = [results for outcomes in self.groups.values() for results in outcomes.values()]
        if len(listed) > _TABLE_ROWS:
            listed = [results for results in listed if results[0].verdict is not Verdict.PROVED]
        has_sizes = any(results[0].sizes for results in listed)
        rows: list[tuple[Phrase, ...]] = [
            ((_title(results[0]),), self._sizes(results) or ("–",), (str(results[0].verdict),))
            for results in listed
        ]
        header: tuple[Phrase, ...] = (("Claim",), ("Sizes",), ("Verdict",))
        if not has_sizes:
            header, rows = header[::2], [row[::2] for row in rows]
        if rows and len(self.groups) > 1:
            yield doc.Table(header, tuple(rows))

    def passages(self) -> Iterator[tuple[Block, ...]]:
        """Each claim with its verdict, and between claims the statements that set the scene."""
        for is_claim, nodes in groupby(self.statements, lambda x: type(x) is Claim):
            if is_claim:
                yield from (tuple(self._claim(x)) for x in nodes if isinstance(x, Claim))
            elif blocks := tuple(self._setting(nodes)):
                yield blocks

    def _setting(self, statements: Iterable[Statement]) -> Iterator[Block]:
        sentence: list[Inline] = []
        for kind, nodes in groupby(statements, type):
            formulas = []
            for node in nodes:
                if isinstance(node, Section):
                    if sentence:
                        yield say(*sentence)
                    sentence = [doc.Strong("Section"), " ", doc.Label(node.name), ". "]
                elif isinstance(node, Size | Declare):
                    sentence += self._declaration(node)
                elif isinstance(node, Define):
                    formulas.append(self.arranger.definition(node))
                elif isinstance(node, Assume):
                    formulas.append(self.arranger.arrange(node.body))
            if formulas:
                yield say(*sentence, "Define" if kind is Define else "Assume that")
                yield show(*formulas)
                sentence = []
        if sentence:
            yield say(*sentence)

    def _declaration(self, node: Size | Declare) -> Phrase:
        number = self.arranger.ordinary
        if isinstance(node, Size):
            name = tree.Name(node.name)
            if node.is_open:
                return "Let ", name, " be any whole number from ", number(node.start), " up. "
            if node.stop is None:
                return "Let ", tree.chain(name, "=", number(node.start)), ". "
            return "Let ", name, " run from ", number(node.start), " to ", number(node.stop), ". "
        names = doc.listed([tree.Name(text, bool(node.extents)) for text in node.names])
        noun = ("scalar", "vector", "matrix")[len(node.extents)]
        words = [_STRUCTURES.get(node.structure, node.structure)] if node.structure else []
        words.append(_PLURAL[noun] if len(node.names) > 1 else noun)
        article = "" if len(node.names) > 1 else "an " if words[0][0] == "u" else "a "
        shape = [self.arranger.ordinary(extent) for extent in node.extents]
        if len(shape) == 2:
            sides = (f"({x.latex})" if " " in x.text else x.latex for x in shape)
            shape = [tree.Literal(r" \times ".join(sides), " x ".join(x.text for x in shape))]
        size: Phrase = (" of size ", shape[0]) if shape else ()
        if node.with_zeros:
            size += (", with zeros allowed" if shape else ", which may be zero",)
        return "Let ", *names, f" be {article}{' '.join(words)}", *size, ". "

    def _claim(self, node: Claim) -> Iterator[Block]:
        outcomes = self.groups.get(wording.key_of(node), {})
        heading: list[Inline] = [doc.Strong("Claim")]
        heading += [" ", _name(node.name)] if node.name else []
        for count, (verdict, results) in enumerate(outcomes.items()):
            sizes = self._sizes(results)
            heading += [", and " if count else f" (line {node.line}) is ", doc.Strong(verdict)]
            heading += [" for ", *sizes] if sizes else []
            if verdict is Verdict.PROVED and wording.with_zeros(results[0]):
                heading.append(", zeros included")
        yield say(*heading, ":")
        yield show(self.arranger.arrange(node.body))
        if refuted := outcomes.get(Verdict.REFUTED):
            yield from self._refutation(refuted[0], with_size=len(refuted) + len(outcomes) > 2)
        for results in outcomes.values():
            for clause in wording.solutions(results[0], self._formula, _laid_out, _unknown, _ARROW):
                yield say("Here ", *clause, ".")
        for reason in dict.fromkeys(item.reason for item in outcomes.get(Verdict.UNDECIDED, ())):
            yield say("The search stopped because ", *doc.with_code(reason or ""), ".")
        if len(outcomes) == 1 and (proved := outcomes.get(Verdict.PROVED)):
            for number, paragraph in enumerate(wording.proof_of(proved, self.proofs)):
                yield paragraph if number else say(doc.Strong("Proof."), " ", *paragraph.parts)

    def _refutation(self, result: ClaimResult, with_size: bool) -> Iterator[Block]:
        found, size = result.counterexample, self._sizes([result]) if with_size else ()
        assert found is not None
        text: list[Inline] = ["For ", *size, ", "] if size else ["Indeed, "]
        if found.objects:
            yield say("For a counterexample", *((" with ", *size) if size else ()), ", take")
            items = found.objects.items()
            wide = self._wide_names(result)
            yield show(*(tree.chain(tree.Name(x, x in wide), "=", v.layout()) for x, v in items))
            text = ["Then "]
        clauses = list(wording.explanation(result, self._formula, Expression.layout))
        for count, clause in enumerate(clauses, start=1):
            gap = " and " if count < len(found.holding) else "; "
            gap = ", but " if count == len(found.holding) else gap
            text += [*clause, "." if count == len(clauses) else gap]
        if hint := wording.hint(result):
            text += [" Note that ", *doc.with_code(hint), "."]
        yield say(*text)

    def _wide_names(self, result: ClaimResult) -> set[str]:
        """The vectors and matrices. A result that an earlier release pickled has no goal."""
        if result.goal:
            return {symbol.datum.name for symbol in result.goal.symbols if symbol.datum.rank}
        declared = (node for node in self.statements if isinstance(node, Declare))
        return {name for node in declared if node.extents for name in node.names}

    def _formula(self, text: str, term: Term | None) -> Inline:
        return self.arranger.arrange(term) if term else doc.Code(text)

    def _range(self, name: str, least: int) -> tree.Literal:
        size = self.arranger.ordinary(Term("size", datum=name))
        if least == 1:
            return size
        return tree.Literal(rf"{size.latex} \geq {least}", f"{size.text} >= {least}")

    def _sizes(self, results: Sequence[ClaimResult]) -> Phrase:
        if goal := results[0].goal if wording.open_sizes(results[0]) else None:
            ranges = [self._range(name, least) for name, least in goal.open_sizes.items()]
            fixed = [replace(x, sizes=dict(x.goal.sizes), goal=None) for x in results if x.goal]
            return (
                "every ",
                *doc.listed(ranges),
                *((", at ", *self._sizes(fixed)) if goal.sizes else ()),
            )
        if not (text := wording.sizes(results)):
            return ()
        names = [
            self.arranger.ordinary(Term("size", datum=name)).latex for name in results[0].sizes
        ]
        head = names[0] if len(names) == 1 else f"({', '.join(names)})"
        values = re.sub(r", (?![^(]*\))", r", \\allowbreak ", text.partition(" = ")[2])
        return (tree.Literal(f"{head} = {values}", text),)


def _laid_out(value: Value) -> Inline:
    return value.layout()


def _unknown(name: str, is_vector: bool) -> Inline:
    """An unknown, one of its entries such as ``x[2]``, or the constant."""
    return (
        "(constant)" if name == "one" else tree.Name(name.replace("[", "_").rstrip("]"), is_vector)
    )


def _title(result: ClaimResult) -> Inline:
    return _name(result.name) if result.name else result.title


def _name(name: str) -> Inline:
    """Typewriter type has no letters beyond ASCII."""
    return doc.Code(name) if name.isascii() else doc.Label(name)
