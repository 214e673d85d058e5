"""Write certificates, read them, and check each entry against the claim that it is for.

A certificate holds the source text and evidence, and no obligations: those are rebuilt.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import zip_longest
from typing import Any, NamedTuple

from symtrop import limits, work
from symtrop.algebra.semifield import Semifield
from symtrop.errors import CertificateError, InputError, LimitError, SymtropError
from symtrop.proof import evaluation, obligations
from symtrop.proof.claim import Claim, ClaimResult, Findings, Verdict, at_sizes
from symtrop.proof.spelling import read_point
from symtrop.proof.verifier import check_proof

FORMAT = 1
KIND = "symtrop certificate"


class Contents(NamedTuple):
    source: str
    semifield: Semifield
    entries: list[Any]


def build(findings: Findings) -> dict[str, Any]:
    return {
        "format": FORMAT,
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
    if type(data.get("format")) is not int or data["format"] != FORMAT:
        raise InputError(f"this release of symtrop reads certificates of format {FORMAT} only")
    source, name, entries = data.get("source"), data.get("semifield"), data.get("claims")
    if data.get("kind") != KIND or name not in [str(field) for field in Semifield]:
        raise CertificateError("its kind or its semifield is missing or unknown")
    if not isinstance(source, str) or not isinstance(entries, list):
        raise CertificateError("its source or its list of claims is missing")
    return Contents(source, Semifield(name), entries)


def confirm(
    claims: Iterable[Claim], entries: list[Any], timeout: float | None
) -> Iterator[ClaimResult]:
    """The result that each entry establishes. The entries must match the claims one for one."""
    for done, (claim, entry) in enumerate(zip_longest(claims, entries)):
        if claim is None:
            raise CertificateError("it has more entries than its source has claims")
        work.report("verifying", done, max(done, len(entries)))
        try:
            with work.time_budget(timeout):
                result = _confirm(claim, entry)
        except SymtropError as error:
            error.message = f"{claim.title}{at_sizes(claim.sizes)}: {error.message}"
            raise
        yield result


def _confirm(claim: Claim, entry: object) -> ClaimResult:
    if not isinstance(entry, dict) or entry.get("verdict") not in list(Verdict):
        raise CertificateError("there is no verdict")
    verdict = Verdict(entry["verdict"])
    expected = heading(ClaimResult.of(claim, verdict))
    for key, value in expected.items():
        if key not in entry or entry[key] != value:
            raise CertificateError(f"the entry is for another claim: its {key} field differs")
    evidence = {key: value for key, value in entry.items() if key not in expected}
    needed = {
        Verdict.PROVED: ["witness", "proof"] if claim.premises else ["proof"],
        Verdict.REFUTED: ["counterexample"],
        Verdict.UNDECIDED: [],
    }[verdict]
    if evidence.keys() != set(needed):
        raise CertificateError(f"the evidence must be: {' and '.join(needed) or 'none'}")
    if verdict is Verdict.UNDECIDED:
        return ClaimResult.of(claim, verdict, reason="the certificate holds no evidence")
    if verdict is Verdict.REFUTED:
        point = read_point(evidence["counterexample"], claim.symbols, claim.semifield)
        if (found := evaluation.counterexample_at(claim, point)) is None:
            raise CertificateError("the point is not a counterexample")
        return ClaimResult.of(claim, verdict, counterexample=found, evidence=evidence)
    if claim.premises:
        point = read_point(evidence["witness"], claim.symbols, claim.semifield)
        if not evaluation.meets_assumptions(claim, point):
            raise CertificateError("the assumptions do not hold at the witness")
    check_proof(evidence["proof"], obligations.violation(claim.expanded()))
    return ClaimResult.of(claim, verdict, evidence=evidence)
