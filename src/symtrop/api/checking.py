"""Check the claims of a proof file, and verify certificates."""

from __future__ import annotations

import copy
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from symtrop import files, limits, work
from symtrop.algebra.notation import is_ordinary
from symtrop.algebra.semifield import Semifield
from symtrop.errors import CertificateError, InputError, LimitError, located
from symtrop.files import PathLike
from symtrop.language.claims import ProofFile
from symtrop.language.parser import depth_guard
from symtrop.language.source import read_source
from symtrop.proof import certificate as certificates
from symtrop.proof import smt
from symtrop.proof.claim import Claim, ClaimResult, Findings, Verdict, at_sizes
from symtrop.render import data, report, report_text, report_wording
from symtrop.render.markdown import to_markdown
from symtrop.render.text import WIDTH


class SmtScripts(NamedTuple):
    """SMT-LIB 2 scripts by file name, and a note on each claim that is nonlinear or left out."""

    files: dict[str, str]
    notes: tuple[str, ...]


class Report:
    """The verdicts on the claims of one text, at every size.

    It is true if every claim is proved, and false if one is refuted. Otherwise asking for its truth
    raises ``UndecidedError``; ``verdict`` never raises.
    """

    def __init__(self, findings: Findings, notes: tuple[str, ...] = ()) -> None:
        self._findings, self._notes = findings, notes

    @property
    def claims(self) -> tuple[ClaimResult, ...]:
        """One result for each claim at each choice of sizes, in the order in which they ran."""
        return self._findings.claims

    @property
    def verdict(self) -> Verdict:
        """Refuted if any claim is, or else undecided if any is, or else proved."""
        return self._findings.verdict

    @property
    def semifield(self) -> Semifield:
        return self._findings.semifield

    @property
    def source(self) -> str:
        """The text that was checked."""
        return self._findings.source

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks on how the file was read."""
        return self._notes

    @property
    def summary(self) -> str:
        """How many claims got each verdict, in one sentence."""
        return report_wording.summary(self._findings)

    def to_text(self, *, width: int = WIDTH) -> str:
        return report_text.to_text(self._findings, width)

    def to_json(self) -> str:
        return data.dumps(report.to_data(self._findings))

    def to_latex(
        self,
        *,
        fragment: bool = False,
        notation: str = "tropical",
        label_prefix: str = "symtrop",
        templates: PathLike | None = None,
    ) -> str:
        """The claims as mathematics, with verdicts and counterexamples."""
        from symtrop.render import latex

        page = latex.Page(fragment, label_prefix, templates)
        with depth_guard():
            document = report.to_document(self._findings, is_ordinary(notation))
            return latex.to_latex(document, "report.tex.j2", page, report=self)

    def certificate(self) -> dict[str, Any]:
        """The evidence as JSON data, for ``verify``."""
        return copy.deepcopy(certificates.build(self._findings))

    def certificate_json(self) -> str:
        """The evidence as the text of a file for ``symtrop verify``."""
        text = certificates.dumps(certificates.build(self._findings))
        certificates.require_size(text)
        return text.decode()

    def write_certificate(self, path: PathLike) -> None:
        files.write(path, self.certificate_json())

    def to_smt2(self, timeout: float | None = limits.CLAIM_SECONDS) -> SmtScripts:
        """Each claim for an outside solver: ``unsat`` confirms it, and ``sat`` refutes it."""
        scripts: dict[str, str] = {}
        notes, seconds = [], _seconds(timeout)
        proof_file = ProofFile.read(self.source, self._findings.origin, self.semifield)
        for reading in (reading for reading in proof_file.readings() if reading.node):
            claim = reading.claim()
            title = claim.title + at_sizes(claim.sizes)
            try:
                with work.time_budget(seconds), depth_guard():
                    text, is_linear = smt.script(claim, reading.unexpanded())
            except LimitError as error:
                notes.append(f"{title} cannot be expressed in SMT-LIB: {error.message}")
                continue
            scripts[_file_name(claim, len(scripts) + 1, proof_file.count)] = text
            notes += [] if is_linear else [f"{title}: {smt.NONLINEAR}"]
        return SmtScripts(scripts, tuple(notes))

    def __bool__(self) -> bool:
        return self.verdict is not Verdict.REFUTED and all(self.claims)

    def __repr__(self) -> str:
        return self.to_text().rstrip()

    def _repr_markdown_(self) -> str:
        return to_markdown(report.to_document(self._findings, ordinary=False))


def check(
    text: str,
    *,
    semifield: Semifield | str | None = None,
    timeout: float | None = limits.CLAIM_SECONDS,
    origin: str = "<text>",
) -> Report:
    """Prove or refute each claim of ``text``, with ``timeout`` seconds for each size of each.

    ``origin`` is the name that error messages give the text.

    >>> check("scalar a, b; claim (a b)^(1/2) <= a + b").verdict == "proved"
    True
    >>> check("scalar a, b; claim a b <= a + b").claims[0].counterexample.values
    {'a': 2, 'b': 2}
    """
    if not isinstance(text, str):
        raise InputError(f"`check` takes text, not a {type(text).__name__}; see `check_file`")
    return Report(_decide(text, semifield, timeout, origin))


def check_file(
    path: PathLike,
    *,
    semifield: Semifield | str | None = None,
    timeout: float | None = limits.CLAIM_SECONDS,
    encoding: str | None = None,
) -> Report:
    """``check`` for a ``.trop`` file; ``-`` is standard input."""
    origin = files.display_name(path)
    text, note = read_source(path, encoding)
    notes = (f"{origin}: {note}",) if note else ()
    return Report(_decide(text, semifield, timeout, origin), notes)


def verify(
    certificate: Mapping[str, Any] | PathLike, *, timeout: float | None = limits.CLAIM_SECONDS
) -> Report:
    """Check a certificate, given as data or as a file, with exact arithmetic and no solver.

    The report holds what has been verified. An invalid certificate raises ``CertificateError``.

    >>> bool(verify(check("scalar a, b; claim a b <= a^2 + b^2").certificate()))
    True
    """
    seconds = _seconds(timeout)
    content: object = certificate
    origin = "<certificate>"
    if isinstance(certificate, str | os.PathLike):
        origin = files.display_name(certificate)
        with located(origin):
            raw = files.read_bytes(certificate, limits.CERTIFICATE_BYTES)
            content = certificates.loads(raw)
    with located(origin):
        source, field, entries = certificates.contents(content)
        with _faults_of_source(), depth_guard():
            claims = ProofFile.read(source, f"the source in {origin}", field).claims()
            results = tuple(certificates.confirm(claims, entries, seconds))
    return Report(Findings(origin, source, field, results, verified=True))


@contextmanager
def _faults_of_source() -> Iterator[None]:
    """Bad input inside a certificate makes the certificate invalid."""
    try:
        yield
    except InputError as error:
        raise CertificateError(error.message, error.place) from None


def _decide(
    text: str, semifield: Semifield | str | None, timeout: float | None, origin: str
) -> Findings:
    from symtrop.proof.prover import Prover

    seconds = _seconds(timeout)
    proof_file = ProofFile.read(text, origin, semifield)
    program = proof_file.program
    prover = Prover(seconds, program.place)
    results: list[ClaimResult] = []
    for reading in proof_file.readings():
        work.report("checking", len(results), proof_file.count)
        claim = reading.claim()
        with located(program.place(claim.line)), depth_guard():
            if reading.node:
                results.append(prover.decide(claim))
            else:
                prover.admit(claim)
    return Findings(origin, text, proof_file.semifield, tuple(results))


def _seconds(timeout: float | None) -> float | None:
    if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
        raise InputError(f"the timeout must be a positive number of seconds, not {timeout!r}")
    return timeout


def _file_name(claim: Claim, number: int, count: int) -> str:
    """``07-feasible-n3.smt2``. The number keeps claims of one name apart."""
    words = [claim.title, *(f"{name}{size}" for name, size in claim.sizes.items())]
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", " ".join(words))[:100]
    return f"{number:0{len(str(count))}}-{stem}.smt2"
