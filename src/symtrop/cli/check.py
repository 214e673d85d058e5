"""``symtrop check`` and ``symtrop verify``."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from symtrop import files, limits
from symtrop.cli import common, progress
from symtrop.cli.streams import OutputError
from symtrop.errors import CertificateError, InputError

if TYPE_CHECKING:
    from symtrop.api.checking import Report

_STATUS = {"proved": 0, "refuted": 1, "undecided": 3}
_INVALID = 1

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
@click.argument("proof", metavar="PROOF.trop")
@common.semifield_option
@common.encoding_option
@_timeout_option
@_explain_option
@click.option("--certificate", metavar="FILE", help="Write the evidence, for `symtrop verify`.")
@click.option("--smt2", metavar="DIR", help="Write each claim into DIR, for an SMT solver.")
@common.output_options()
def check(
    proof: str,
    semifield: str | None,
    encoding: str | None,
    timeout: float,
    explain: bool,
    certificate: str | None,
    smt2: str | None,
    output: common.Output,
) -> int:
    """Prove or refute each claim of a proof file.

    Exit status: 0 all proved, 1 a claim refuted, 2 bad input, 3 a claim undecided.
    """
    from symtrop.api.checking import check_file

    output.protect(proof)
    if certificate is not None:
        replace(output, path=certificate).protect(proof)
        _admit_certificate(certificate, output.path)
    if smt2 is not None and Path(smt2).exists() and not Path(smt2).is_dir():
        raise InputError("--smt2 needs a folder, and this is a file", smt2)
    report = check_file(
        proof, semifield=semifield, timeout=timeout, encoding=encoding, explain=explain
    )
    scripts, notes = ({}, ()) if smt2 is None else report.to_smt2(timeout)
    others = [(str(Path(smt2 or "", name)), text) for name, text in scripts.items()]
    for path, _ in others:
        replace(output, path=path).protect(proof)
    if certificate is not None:
        others.append((certificate, report.certificate_json()))
    common.tell([*report.notes, *notes])
    return _deliver(report, output, others, smt2)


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
) -> int:
    """Write the report together with the files in ``others``, and give the exit status."""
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
        if report.verdict != "refuted":
            raise
        click.echo(f"error: {error}", err=True)  # A refutation keeps its status, even unread.
    if output.path is not None:
        common.tell([report.summary])
    return _STATUS[report.verdict]


def _admit_certificate(path: str, report_path: str | None) -> None:
    """Refuse before the work what would fail after it."""
    target = files.real_path(path)
    if path == "-" or target.is_dir():
        raise InputError("--certificate needs the name of a file", path)
    files.require_folder(path)
    if report_path is not None and target == files.real_path(report_path):
        raise InputError("the certificate and the report need different files", path)
