"""Write certificates, read them, and check each entry against the claim that it is for.

A certificate holds the source text and evidence, and no obligations: those are rebuilt.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from operator import length_hint
from typing import Any, NamedTuple

from symtrop import limits, work
from symtrop.errors import CertificateError, InputError, LimitError, SymtropError
from symtrop.exact.semifield import Semifield
from symtrop.kernel import FORMAT
from symtrop.provers import confirming
from symtrop.provers.results import ClaimResult, Findings, Verdict
from symtrop.terms.goals import Goal, at_sizes

KIND = "symtrop certificate"
_VERDICTS = (Verdict.PROVED, Verdict.REFUTED, Verdict.UNDECIDED)


class Contents(NamedTuple):
    source: str
    semifield: Semifield
    entries: list[Any]
    format: int


def build(findings: Findings) -> dict[str, Any]:
    return {
        "format": findings.format,
        "kind": KIND,
        "semifield": str(findings.semifield),
        "source": findings.source,
        "claims": [heading(result) | result.evidence for result in findings.claims],
    }


def heading(result: ClaimResult) -> dict[str, Any]:
    """What identifies a result, in certificates and in reports alike."""
    return {
        "name": result.name,
        "line": result.line,
        "statement": result.statement,
        "sizes": result.sizes,
        "verdict": str(result.verdict),
    }


def dumps(certificate: Mapping[str, Any]) -> bytes:
    """JSON with one line for each claim."""
    head = json.dumps({key: value for key, value in certificate.items() if key != "claims"})
    lines = (json.dumps(entry, separators=(",", ":")) for entry in certificate["claims"])
    return (head[:-1] + ', "claims": [\n' + ",\n".join(lines) + "\n]}\n").encode()


def require_size(text: bytes) -> None:
    """The count of brackets bounds the memory that parsing takes."""
    limits.require(len(text), limits.CERTIFICATE_BYTES, "the size of the certificate in bytes")
    nodes = text.count(b"{") + text.count(b"[")
    limits.require(nodes, limits.CERTIFICATE_NODES, "the number of brackets in the certificate")


def loads(text: bytes) -> object:
    require_size(text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"this is not a certificate: it is not JSON at {where}") from None
    except UnicodeError:
        raise InputError("this is not a certificate: it is not text") from None
    except RecursionError:
        raise LimitError(
            f"the depth of nested cases passes the limit of {limits.PROOF_DEPTH}"
        ) from None
    except ValueError:
        raise LimitError(
            f"the number of digits in a weight passes the limit of {limits.NUMERAL_DIGITS:,}"
        ) from None


def contents(data: object) -> Contents:
    if not isinstance(data, Mapping) or not (data.get("kind") == KIND or "source" in data):
        raise InputError("this is not a certificate; `symtrop check --certificate FILE` writes one")
    if type(data.get("format")) is not int or not 1 <= data["format"] <= FORMAT:
        raise InputError(
            f"this release of symtrop reads certificates of formats 1 to {FORMAT} only"
        )
    source, name, entries = data.get("source"), data.get("semifield"), data.get("claims")
    if data.get("kind") != KIND or name not in [str(field) for field in Semifield]:
        raise CertificateError("its kind or its semifield is missing or unknown")
    if not isinstance(source, str) or not isinstance(entries, list):
        raise CertificateError("its source or its list of claims is missing")
    return Contents(source, Semifield(name), entries, data["format"])


def confirm(
    goals: Iterable[Goal], entries: list[Any], timeout: float | None
) -> Iterator[ClaimResult]:
    """The result that each entry establishes. The entries must match the goals in their order.

    A goal with an open size has entries for single sizes, up to one that is refuted or is its own.
    """
    pending = iter(entries)
    lemmas: confirming.Lemmas = {}
    for goal in goals:
        is_settled = False
        while not is_settled:
            work.report("verifying", len(entries) - length_hint(pending), len(entries))
            try:
                with work.time_budget(timeout):
                    entry = next(pending, None)
                    instance = _instance(goal, entry)
                    result = _confirm(instance, entry, lemmas if instance is goal else dict(lemmas))
            except SymtropError as error:
                error.message = f"{goal.title}{at_sizes(goal.stated_sizes)}: {error.message}"
                raise
            is_settled = instance is goal or result.verdict is Verdict.REFUTED
            yield result
    if length_hint(pending):
        raise CertificateError("it has more entries than its source has claims")


def _instance(goal: Goal, entry: object) -> Goal:
    """``goal``, at the sizes of ``entry`` if those are single values of its open sizes."""
    sizes = entry.get("sizes") if isinstance(entry, dict) else None
    if not goal.open_sizes or not isinstance(sizes, dict) or sizes == goal.stated_sizes:
        return goal
    return goal.at({name: sizes.get(name, 0) for name in goal.open_sizes})


def _confirm(goal: Goal, entry: object, lemmas: confirming.Lemmas) -> ClaimResult:
    if not isinstance(entry, dict) or entry.get("verdict") not in _VERDICTS:
        raise CertificateError("there is no verdict")
    unsettled = confirming.undecided(goal, "the certificate holds no evidence")
    expected = heading(unsettled) | {"verdict": entry["verdict"]}
    for key, value in expected.items():
        if key not in entry or (entry[key] != value and not _is_same_list(key, entry[key], goal)):
            raise CertificateError(f"the entry is for another claim: its {key} field differs")
    evidence = {key: value for key, value in entry.items() if key not in expected}
    if entry["verdict"] == Verdict.PROVED:
        return confirming.proved(goal, evidence, lemmas)
    if entry["verdict"] == Verdict.REFUTED:
        return confirming.refuted(goal, evidence)
    if evidence:
        raise CertificateError("the evidence must be: none")
    return unsettled


def _is_same_list(key: str, text: object, goal: Goal) -> bool:
    """Format 1 wrote a list of hypotheses as ``P implies Q implies R``, with no brackets."""
    if key != "statement" or not isinstance(text, str) or goal.claim is None:
        return False
    brackets = str.maketrans("", "", "()")
    has_list = any(term.operator == "hypotheses" for term in goal.claim.subterms())
    return has_list and text.translate(brackets) == goal.text.translate(brackets)
