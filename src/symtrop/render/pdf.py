"""Compile a LaTeX document with the engine that its first line names, with shell escape off."""

import os
import re
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from symtrop import files, work
from symtrop.errors import InputError, LimitError
from symtrop.files import PathLike

_SECONDS = 300
_PACKAGES = "texlive-latex-base, texlive-latex-recommended and texlive-pictures"
_ENGINE = re.compile(r"% !TeX program = (lualatex|xelatex)$", re.MULTILINE)


def write_pdf(source: str, path: PathLike, templates: PathLike | None = None) -> None:
    """Write the PDF that ``compile_pdf`` makes of ``source``."""
    files.write(path, compile_pdf(source, path, templates))


def compile_pdf(source: str, path: PathLike, templates: PathLike | None = None) -> bytes:
    """The PDF of ``source``, which is meant for ``path`` but is not written there.

    If TeX fails, the source is kept beside ``path``, and the error says where and why.
    TeX also looks for files in the folder ``templates``.
    """
    engine = named[1] if (named := _ENGINE.match(source)) else "pdflatex"
    if engine != "pdflatex" and templates is not None:
        with suppress(InputError):
            return _run_tex(engine, source, templates)
        engine = "pdflatex"  # The user's templates may suit no other. The page marks what it lacks.
    try:
        return _run_tex(engine, source, templates)
    except InputError as error:
        kept = _free_name(Path(path).with_suffix(".tex"), source)
        files.write(kept, source)
        raise InputError(
            f"{error.message}. The LaTeX source is in {kept}", os.fspath(path)
        ) from None


def _run_tex(engine: str, source: str, inputs: PathLike | None) -> bytes:
    program = shutil.which(engine)
    if program is None:
        raise InputError(f"{engine} was not found: install TeX Live (on Debian, {_PACKAGES})")
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "page"]
    environment = dict(os.environ)
    if inputs is not None:
        search = environment.get("TEXINPUTS", "")
        environment["TEXINPUTS"] = os.pathsep.join([".", os.path.abspath(inputs), search])
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "page.tex").write_text(source, encoding="utf-8")
        for _ in work.track(range(2), f"running {engine}"):  # The second run fills in references.
            try:
                done = subprocess.run(
                    command,
                    cwd=folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=_SECONDS,
                )
            except subprocess.TimeoutExpired:
                raise LimitError(f"{engine} passes the limit of {_SECONDS} s") from None
            if done.returncode or not Path(folder, "page.pdf").exists():
                raise InputError(_failure(engine, done.stdout.decode(errors="replace")))
        return Path(folder, "page.pdf").read_bytes()


def _failure(engine: str, log: str) -> str:
    cause = next((line[2:] for line in log.splitlines() if line.startswith("! ")), "no output")
    hint = f" (on Debian, install {_PACKAGES})" if "not found" in cause else ""
    return f"{engine} failed: {cause.rstrip('.')}{hint}"


def _free_name(path: Path, source: str) -> Path:
    """``path``, or a numbered twin when it already holds something else."""
    candidate, number = path, 0
    while candidate.exists() and not (
        candidate.is_file() and candidate.read_bytes() == source.encode()
    ):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate
