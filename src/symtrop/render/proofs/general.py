"""A proof for every size in words. A long one is summarised by its cases and what it uses."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from symtrop.kernel.general.branches import Branch
from symtrop.kernel.general.formulas import Below, Formula, Junction, Quantified, substituted
from symtrop.notation import tree
from symtrop.provers.confirming import read_term
from symtrop.render.arranger import Arranger
from symtrop.render.document import Inline, Paragraph, Phrase, Strong, listed
from symtrop.render.proofs.formulas import Letters, Scribe
from symtrop.render.proofs.rules import Citations
from symtrop.terms import whole
from symtrop.terms.goals import Goal
from symtrop.terms.term import Term

_MOST_STEPS, _MOST_CASES = 48, 6
_COUNTS = "no one two three four five six".split()
_ENDS = ("weights", "impossible")
_OWN = "this choice"
"""The source of a fact that the proof has itself supposed."""


def explain(
    goal: Goal, evidence: Mapping[str, Any], lemmas: Mapping[str, Goal], arranger: Arranger
) -> list[Paragraph]:
    root = Branch(goal, evidence["from"], read_term, lemmas, evidence.get("witnesses", ()))
    narrator = _Narrator(root, arranger)
    opening: Phrase = ()
    if goal.has_unknowns:
        opening = ("It is enough to show that ", arranger.arrange(root.claim), ". ")
    narrator.say(*opening, "Suppose that the claim fails." if not opening else "Suppose not.")
    narrator.tell(_Scene(root), evidence["steps"], "")
    steps = list(_all_steps(evidence["steps"]))
    citations = [*opening, *(x for phrase in narrator.cited.values() for x in (*phrase, " "))]
    rules = {step[2] for step in steps if step[0] in ("rule", "eigenvector", "lemma")}
    if rules - {"traces"} == {"words"} and len(narrator.paragraphs) > 2:
        return [Paragraph((*citations, "The claim follows entry by entry."))]
    if len(steps) <= _MOST_STEPS and len(narrator.paragraphs) <= _MOST_CASES + 1:
        return [Paragraph(tuple(parts)) for parts in narrator.paragraphs]
    cases = sum(1 for step in steps if step[0] in _ENDS)
    rest = "The rest" if citations else "The proof"
    summary = (
        f"{rest} is by contradiction, in {cases} cases and {len(steps)} steps, which the "
        "certificate holds. Each case names the indices at which some sums are attained, and "
        "multiplies inequalities between entries into a false one."
    )
    return [Paragraph((*citations, summary))]


def _all_steps(steps: list[Any]) -> Iterator[Any]:
    for step in steps:
        yield step
        for proof in step[3] if step[0] == "cases" else ():
            yield from _all_steps(proof or [])


@dataclass
class _Scene:
    """One case: what is known, the letters in use, and how each fact is referred to."""

    branch: Branch
    letters: Letters = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, int] = field(default_factory=dict)

    def inside(self, branch: Branch) -> "_Scene":
        return replace(self, branch=branch, sources=dict(self.sources), numbers=dict(self.numbers))

    def formula(self, name: str) -> Formula:
        return substituted(self.branch.facts[name], self.branch.values)

    def source(self, name: str) -> str:
        """Where a fact comes from, in words that can follow ``By``."""
        stem = name.partition(".")[0]
        if stem.startswith("assumption"):
            return "assumption"
        return self.sources.get(name) or self.sources.get(stem, "hypothesis")


class _Narrator:
    def __init__(self, root: Branch, arranger: Arranger) -> None:
        self._scribe, self._citations = Scribe(root, arranger), Citations(arranger)
        self._attained = "minimum" if root.goal.field.is_min else "maximum"
        one = arranger.arrange(Term("one"))
        self._absurdity = tree.chain(one, "<", one)
        self.paragraphs: list[list[Inline]] = [[]]
        self.cited: dict[object, Phrase] = {}
        self._count = 0
        self._just_cited = ""

    def say(self, *parts: Inline) -> None:
        paragraph = self.paragraphs[-1]
        paragraph += [" ", *parts] if paragraph else parts
        self._just_cited = ""

    def tell(self, scene: _Scene, steps: list[Any], label: str) -> None:
        for position, (kind, *arguments) in enumerate(steps):
            later = list(_all_steps(steps[position + 1 :]))
            if kind == "cases":
                self._cases(scene, label, later, *arguments)
            elif kind == "name":
                self._name(scene, later, *arguments)
            elif kind == "weights":
                self._weights(scene, arguments[0])
            else:
                scene.branch.take(kind, arguments)
                self._plain(scene, kind, arguments, later)

    def _state(self, lead: str, scene: _Scene, name: str, later: list[Any]) -> None:
        """Say the parts of a fact that are used later. One that will be multiplied gets a number.

        A part that is about to be given names or cases is told by way of those.
        """
        applied = {step[2] for step in later if step[0] == "at"}
        products = [step[1] for step in later if step[0] == "weights"]
        weighed = {fact for product in products for fact, _ in product}
        multiplied = {fact for product in products if len(product) > 1 for fact, _ in product}
        words: list[Inline] = []
        for part in scene.branch.facts:
            is_own = part == name or part.startswith(f"{name}.")
            is_given = scene.source(part) == "hypothesis" and lead.startswith("Suppose")
            if is_own and part in applied | weighed and not is_given:
                words.append(", and ")
                if part in multiplied:
                    words.append(self._numbered(scene, part))
                elif part in weighed:
                    scene.numbers[part] = 0
                words += self._scribe.phrase(scene.formula(part), scene.letters)
        if words:
            self.say(lead, *words[1:], ".")

    def _numbered(self, scene: _Scene, name: str) -> str:
        self._count += 1
        scene.numbers[name] = self._count
        return f"({self._count})\N{NO-BREAK SPACE}"

    def _plain(self, scene: _Scene, kind: str, arguments: list[Any], later: list[Any]) -> None:
        name, *rest = arguments or [""]
        if kind == "impossible":
            self.say("No whole numbers meet these conditions.")
        elif kind == "put":
            value = self._scribe.number(scene.branch.form(rest[0]), scene.letters)
            self.say("So ", tree.chain(tree.Name(scene.letters[name]), "=", value), ".")
        elif kind == "at":
            source = scene.source(rest[0])
            scene.sources[name] = source
            self._state(
                "In particular, " if source == _OWN else f"By {source}, ", scene, name, later
            )
        elif kind == "define":
            scene.sources[name] = "definition"
        elif kind == "compare":
            scene.sources[name] = _OWN
        else:
            scene.sources[name], sentence = self._citations.of(scene.branch, kind, rest)
            if kind == "lemma":
                sentence = self._citations.lemma(scene.branch, *rest)
            self.cited.setdefault(repr(rest), sentence)
            self.say(*sentence)
            self._just_cited = name

    def _name(
        self, scene: _Scene, later: list[Any], name: str, fact: str, variables: list[str]
    ) -> None:
        formula, source = scene.formula(fact), scene.source(fact)
        assert isinstance(formula, Quantified)
        is_fresh = fact == self._just_cited
        scene.letters = self._scribe.lettered(scene.letters, variables, formula)
        letters = {x: scene.letters[y] for x, y in zip(formula.indices, variables, strict=True)}
        conditions = self._scribe.conditions(
            formula.guards, formula.indices, scene.letters | letters
        )
        scene.branch.take("name", [name, fact, variables])
        scene.sources[name] = _OWN
        place = [tree.Name(letters[x]) for x in letters if x.endswith((":row", ":column"))]
        inner = sorted(letters[x] for x in letters if not x.endswith((":row", ":column")))
        if place:
            entry = place[0] if len(place) == 1 else tree.Row(tuple(place))
            self.say(
                "Let ", entry, " be such an entry." if is_fresh else " be an entry that shows it."
            )
        if inner:
            where = (", with ", *conditions, ",") if conditions else ()
            self.say(
                "Let ",
                *listed(list(map(tree.Name, inner))),
                *where,
                f" attain the {self._attained}.",
            )
        elif conditions:
            self.say("Here ", *conditions, ".")
        is_plain = is_fresh or source in ("hypothesis", _OWN)
        self._state("Then " if is_plain else f"Then, by {source}, ", scene, name, later)

    def _cases(
        self, scene: _Scene, label: str, later: list[Any], name: str, fact: str, proofs: list[Any]
    ) -> None:
        """A case that fails at once is passed over, as a hypothesis that plainly holds would be."""
        source, is_condition = scene.source(fact), None in proofs
        told = [proof for proof in proofs if proof is not None]
        if is_condition:
            told = [proof for proof in told if any(step[0] not in _ENDS for step in proof)]
        elif len(told) > 1:
            count = _COUNTS[len(told)] if len(told) < len(_COUNTS) else len(told)
            self.say(f"There are {count} cases.")
        elif not told:
            self.say("But the sum that would have to be large is empty.")

        def tell_case(branch: Branch, proof: list[Any]) -> None:
            position = next((k for k, other in enumerate(told, start=1) if other is proof), None)
            if position is None:
                return
            inner, steps = scene.inside(branch), list(_all_steps(proof))
            if is_condition:
                inner.sources[name] = _OWN
                which = "its condition" if len(told) == 1 else f"its condition {position}"
                self.say(f"Suppose that {which} fails.")
                self._state("Then ", inner, name, steps)
                self.tell(inner, proof, label)
                return
            self.paragraphs.append([Strong(f"Case {label}{position}.")])
            inner.sources[name] = source
            _mark_supposed(inner, name, scene.formula(fact))
            self._state("Suppose that ", inner, name, steps)
            self.tell(inner, proof, f"{label}{position}.")

        if not scene.branch.cases(tell_case, name, fact, proofs):
            scene.sources[name] = source
            if told:
                self.say("So its condition holds." if len(told) == 1 else "So its conditions hold.")
            if isinstance(scene.formula(name), Below):
                self._state(
                    "Hence " if told or self._just_cited else f"By {source}, ", scene, name, later
                )

    def _weights(self, scene: _Scene, weights: list[Any]) -> None:
        powers: dict[str, whole.Form] = {}
        for name, forms in weights:
            power = whole.product(map(scene.branch.form, forms))
            powers[name] = whole.plus(powers.get(name, 0), power)
        for name in powers:
            if name not in scene.numbers or (len(powers) > 1 and not scene.numbers[name]):
                number = self._numbered(scene, name) if len(powers) > 1 else ""
                formula = self._scribe.phrase(scene.formula(name), scene.letters)
                self.say(f"By {scene.source(name)}, ", number, *formula, ".")
        if len(powers) == 1:
            self.say("That is absurd.")
            return
        factors: list[Inline] = []
        for count, name in enumerate(sorted(powers, key=scene.numbers.__getitem__), start=1):
            if count > 1:
                factors.append(" and " if count == len(powers) else ", ")
            factors.append(self._scribe.cited(scene.numbers[name], powers[name], scene.letters))
        used = [x for x in map(scene.formula, powers) if isinstance(x, Below)]
        has_roots = any(x.low.root or x.high.root for x in used)
        lead = "Clear the roots, multiply " if has_roots else "Multiply "
        if self._scribe.has_numerals(used):
            self.say(lead, *factors, ", and cancel: what is left is a false inequality of numbers.")
        else:
            self.say(lead, *factors, ", and cancel: ", self._absurdity, ", which is absurd.")


def _mark_supposed(scene: _Scene, name: str, alternatives: Formula) -> None:
    """What a case supposes is its own, apart from what every one of the cases holds."""
    assert isinstance(alternatives, Junction)
    source = scene.source(name)
    for part in scene.branch.facts:
        if part == name or part.startswith(f"{name}."):
            formula = scene.formula(part)
            is_shared = all(formula in _conjuncts(other) for other in alternatives.parts)
            scene.sources[part] = source if is_shared else _OWN


def _conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, Junction) and formula.is_all else (formula,)
