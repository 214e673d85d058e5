"""``symtrop check`` and ``symtrop verify``."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, cast

import click

from symtrop import files, limits
from symtrop.cli import common, progress
from symtrop.cli.streams import OutputError
from symtrop.errors import CertificateError, InputError
from symtrop.readers.latex import is_manuscript

if TYPE_CHECKING:
    from symtrop.api.checking import Report
    from symtrop.api.manuscripts import ManuscriptReport

_FALSE = _INVALID = 1
_UNDECIDED = 3

_timeout_option = click.option(
    "--timeout",
    type=float,
    default=limits.CLAIM_SECONDS,
    metavar="SECONDS",
    help=f"The time for each claim at each size.  [default: {limits.CLAIM_SECONDS:g}]",
)
_explain_option = click.option(
    "--explain", is_flag=True, help="Give each proof in words and formulas."
)


@click.command()
@click.argument("proof", metavar="PROOF.trop | MANUSCRIPT.tex | MANUSCRIPT.md")
@common.semifield_option
@common.encoding_option
@_timeout_option
@_explain_option
@click.option("--certificate", metavar="FILE", help="Write the evidence, for `symtrop verify`.")
@click.option("--smt2", metavar="DIR", help="Write each claim into DIR, for an SMT solver.")
@click.option("--strict", is_flag=True, help="Let a doubtful line of a manuscript fail the check.")
@click.option("--emit", metavar="FILE.trop", help="Write what was understood of a manuscript.")
@common.output_options()
def check(
    proof: str,
    semifield: str | None,
    encoding: str | None,
    timeout: float,
    explain: bool,
    certificate: str | None,
    smt2: str | None,
    strict: bool,
    emit: str | None,
    output: common.Output,
) -> int:
    """Prove or refute the claims of a proof file or a manuscript.

    Exit status: 0 all proved, 1 a claim refuted, 2 bad input, 3 a claim undecided.
    """
    from symtrop.api.checking import check_file

    output.protect(proof)
    if emit is not None and not is_manuscript(proof):
        raise InputError("--emit is for a manuscript, in a .tex or .md file", proof)
    if emit is not None and is_manuscript(emit):
        raise InputError("--emit writes a proof file, so end its name with .trop", emit)
    if certificate is not None:
        replace(output, path=certificate).protect(proof)
        _admit("--certificate", certificate, {"the certificate and the report": output.path})
    if emit is not None:
        rivals = {"--emit and the report": output.path, "--emit and the certificate": certificate}
        _admit("--emit", emit, rivals)
    if smt2 is not None and Path(smt2).exists() and not Path(smt2).is_dir():
        raise InputError("--smt2 needs a folder, and this is a file", smt2)
    report = check_file(
        proof, semifield=semifield, timeout=timeout, encoding=encoding, explain=explain
    )
    scripts, notes = ({}, ()) if smt2 is None else report.to_smt2(timeout)
    others = [(str(Path(smt2 or "", name)), text) for name, text in scripts.items()]
    if certificate is not None:
        others.append((certificate, report.certificate_json()))
    inputs = [proof]
    if is_manuscript(proof):
        manuscript = cast("ManuscriptReport", report)
        inputs += map(str, manuscript.paths)
        if emit is not None:
            others.append((emit, manuscript.to_trop()))
    for path in (output.path, *(path for path, _ in others)):
        replace(output, path=path).protect(*inputs)
    common.tell([*report.notes, *notes])
    return _deliver(report, output, others, smt2, strict)


@click.command()
@click.argument("certificate", metavar="CERTIFICATE.json")
@_timeout_option
@_explain_option
@common.output_options()
def verify(certificate: str, timeout: float, explain: bool, output: common.Output) -> int:
    """Check a certificate with exact arithmetic and no solver.

    It prints the statements that it has verified. Exit status: 0 valid with all claims proved,
    1 invalid or a claim refuted, 2 not a certificate, 3 a claim undecided or past a limit.
    """
    from symtrop.api import checking
    from symtrop.render.text import printable

    output.protect(certificate)
    try:
        report = checking.verify(certificate, timeout=timeout, explain=explain)
    except CertificateError as error:
        progress.clear()
        click.echo(printable(f"invalid certificate: {error}"), err=True)
        return _INVALID
    return _deliver(report, output)


def _deliver(
    report: "Report",
    output: common.Output,
    others: Sequence[tuple[str, str]] = (),
    folder: str | None = None,
    strict: bool = False,
) -> int:
    """Write the report together with the files in ``others``, and give the exit status."""
    verdicts = {claim.verdict for claim in report.claims}
    is_false = "refuted" in verdicts or (strict and "doubtful" in verdicts)
    if output.kind == "text":
        content = report.to_text(width=output.width)
    elif output.kind == "json":
        content = report.to_json()
    else:
        content = report.to_latex(**output.latex_options)
    try:
        output.write(content, others, folder)
    except OutputError as error:
        common.tell([report.summary])
        if not is_false:
            raise
        click.echo(f"error: {error}", err=True)  # A refutation keeps its status, even unread.
    if output.path is not None:
        common.tell([report.summary])
    if is_false:
        return _FALSE
    return _UNDECIDED if "undecided" in verdicts else 0


def _admit(option: str, path: str, rivals: Mapping[str, str | None]) -> None:
    """Refuse before the work what would fail after it. ``rivals`` are the other outputs."""
    target = files.real_path(path)
    if path == "-" or target.is_dir():
        raise InputError(f"{option} needs the name of a file", path)
    files.require_folder(path)
    for pair, other in rivals.items():
        if other is not None and target == files.real_path(other):
            raise InputError(f"{pair} need different files", path)
