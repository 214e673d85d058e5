"""Compile LaTeX for the tests. Without TeX they skip, except under CI, where they must run."""

import os
import re
import shutil
import subprocess
from typing import NamedTuple

import pytest

from symtrop.render.scripts import font_for, unicode_engine

needs_tex = pytest.mark.skipif(
    not os.environ.get("CI") and not (shutil.which("pdflatex") and shutil.which("pdftotext")),
    reason="pdflatex or pdftotext is not installed",
)

needs_lualatex = pytest.mark.skipif(
    not os.environ.get("CI") and not (unicode_engine() == "lualatex" and font_for("Ж")),
    reason="LuaLaTeX or a Cyrillic font is not installed",
)


class Compiled(NamedTuple):
    pages: int
    text: str


def compile_cleanly(source, folder, engine="pdflatex"):
    """Fail on any error, overfull box, missing character or undefined or repeated label."""
    (folder / "page.tex").write_text(source, encoding="utf-8")
    command = [engine, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "page"]
    for _ in range(2):
        done = subprocess.run(command, cwd=folder, capture_output=True)
        log = (folder / "page.log").read_text(errors="replace")
        assert done.returncode == 0, log[-2000:]
        if "Rerun" not in log:
            break
    assert not re.findall(r".*(?:Overfull|undefined|multiply.defined|Missing character).*", log)
    text = subprocess.run(["pdftotext", "page.pdf", "-"], cwd=folder, capture_output=True).stdout
    return Compiled(text.count(b"\f"), text.decode())
