"""From the tokens of a manuscript to its review, in the semifield that suits it."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from symtrop.errors import located
from symtrop.exact.semifield import Semifield
from symtrop.manuscripts import semifields
from symtrop.manuscripts.draft import Choice, Reading
from symtrop.manuscripts.results import Review
from symtrop.manuscripts.reviewing import Reviewer
from symtrop.manuscripts.sentences import Sentence, sentences
from symtrop.provers.results import Verdict
from symtrop.readers.latex.document import Part, parts_of
from symtrop.readers.latex.tokens import Token
from symtrop.terms.field import Field

_TRIAL_RELATIONS = 20
_TRIAL_SECONDS = 2.0
_COMMONEST = ("max-plus", "max-times", "min-plus", "min-times")
Items = Sequence[Sentence | Part]


def review(
    tokens: Sequence[Token],
    titles: Mapping[str, str],
    origin: str,
    asked: object,
    timeout: float | None,
) -> Review:
    """``asked`` is a semifield that overrules the text, or None."""
    items = list(sentences(parts_of(tokens, titles)))
    prose = [item for item in items if isinstance(item, Sentence)]
    choices, hints = semifields.choices(prose), semifields.hints(prose)
    stated, is_sure = _stated(items), True
    if asked is not None:
        field, why = Field.named(asked), "it was asked for"
    elif stated:
        field, why = stated, "a comment names it"
    else:
        field, why, is_sure = _inferred(items, hints, choices)
    doubt = None if is_sure else "nothing shows that the text is about a tropical semifield"
    reviewer = Reviewer(Reading(field, choices), timeout, doubt=doubt)
    findings = tuple(reviewer.findings(items))
    read = len(reviewer.displays - reviewer.unread)
    return Review(origin, Semifield.of(field.name), why, findings, len(reviewer.displays), read)


def _stated(items: Items) -> Field | None:
    for comment in (x for x in items if isinstance(x, Part) and x.kind == "directive"):
        if match := re.match(r"semifield\s+([^\s;]+)", comment.text):
            with located(comment.span.place):
                return Field.named(match[1])
    return None


def _inferred(
    items: Items, hints: semifields.Hints, choices: frozenset[Choice]
) -> tuple[Field, str, bool]:
    """The one semifield that the text names, or else the one in which its numbers come out best."""
    named = [field for field, _ in hints.named.most_common()]
    if len(named) == 1 and (not hints.vague or named[0] in hints.vague):
        return named[0], "the text names it", True
    candidates = list(dict.fromkeys([*named, *hints.vague])) or list(map(Field.named, _COMMONEST))
    scores = {field: _score(items, Reading(field, choices)) for field in candidates}
    best = max(candidates, key=lambda field: scores[field][0] - scores[field][1])
    true, false = scores[best]
    is_sure = hints.is_tropical or true > false
    if len(set(scores.values())) > 1:
        why = (
            f"{true} of the first {true + false} computed values hold in it, and no more in another"
        )
        return best, why, is_sure
    if named or hints.vague:
        return best, "the text suggests it, and no numeric relation tells otherwise", is_sure
    return best, "nothing tells, and it is the commonest", hints.is_tropical


def _score(items: Items, reading: Reading) -> tuple[int, int]:
    """How many of the first numeric relations are true, and how many false."""
    reviewer = Reviewer(reading, _TRIAL_SECONDS, only_numbers=True)
    decided = (x for x in reviewer.findings(items) if x.goal and x.verdict is not Verdict.UNDECIDED)
    verdicts = [x.verdict for x in islice(decided, _TRIAL_RELATIONS)]
    true = verdicts.count(Verdict.PROVED)
    return true, len(verdicts) - true
