"""`check` writes its report, certificate and scripts together or not at all."""

import itertools
import os
from pathlib import Path

import pytest

import symtrop as st

CHECK = ("check", "p.trop", "--certificate", "c.json")


@pytest.fixture(autouse=True)
def _earlier_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p.trop").write_text("scalar a, b; claim first: a <= a + b; claim second: b <= a + b")
    Path("smt").mkdir()
    for name in ("r.txt", "r.pdf", "c.json", "smt/1-first.smt2"):
        Path(name).write_text(f"the earlier {name}")


def everything():
    return {path.as_posix(): path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def test_a_run_that_succeeds_leaves_its_files_and_no_others(symtrop):
    before = everything()
    assert symtrop(*CHECK, "-o", "r.txt", "--smt2", "smt").status == 0
    changed = {name for name, content in everything().items() if content != before.get(name)}
    assert changed == {"r.txt", "c.json", "smt/1-first.smt2", "smt/2-second.smt2"}
    assert st.verify("c.json")


@pytest.mark.parametrize("folder", ["smt", "new/deep/smt"])
@pytest.mark.parametrize("step", ["write_bytes", "replace"])
@pytest.mark.parametrize("position", range(4))
@pytest.mark.parametrize(
    ("error", "status"), [(OSError(28, "No space left"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_failure_at_any_step_changes_nothing(
    symtrop, monkeypatch, folder, step, position, error, status
):
    before, calls, real = everything(), itertools.count(), getattr(Path, step)

    def fail_once(*arguments):
        if next(calls) == position:
            raise error
        return real(*arguments)

    monkeypatch.setattr(Path, step, fail_once)
    assert symtrop(*CHECK, "-o", "r.txt", "--smt2", folder).status == status
    assert everything() == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("has_links", [True, False])
def test_a_device_that_fails_last_restores_the_files(symtrop, monkeypatch, has_links):
    def refuse(*_):
        raise PermissionError

    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    before = everything()
    ran = symtrop("check", "p.trop", "-o", "r.txt", "--smt2", "smt", "--certificate", "/dev/full")
    assert (ran.status, everything()) == (2, before)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--smt2", "smt"], "a folder has its name"),
        (["--smt2", "smt", "-o", "r.txt"], "a folder has its name"),
        (["--smt2", "p.trop/smt", "-o", "r.txt"], "a file is in the way"),
        (["--smt2", "new.txt", "-o", "new.txt"], "a folder has its name"),
        (["--smt2", ".", "-o", "1-first.smt2", "--format", "text"], "two results"),
        (["--smt2", "new", "-o", "r.tex", "--templates", "absent"], "absent"),
    ],
)
def test_a_refusal_changes_nothing(symtrop, options, cause):
    Path("smt/2-second.smt2").mkdir()
    before = everything()
    ran = symtrop(*CHECK, *options)
    assert (ran.status, ran.out, everything()) == (2, "", before)
    assert cause in ran.err


def test_a_script_never_replaces_the_input(symtrop):
    Path("p.trop").replace("smt/1-first.smt2")
    before = everything()
    assert symtrop("check", "smt/1-first.smt2", "--smt2", "smt").status == 2
    assert everything() == before


def test_without_tex_only_the_source_is_kept(symtrop, monkeypatch):
    monkeypatch.setenv("PATH", "")
    before = everything()
    assert symtrop(*CHECK, "-o", "r.pdf", "--smt2", "new").status == 2
    Path("r.tex").unlink()
    assert everything() == before


def test_a_pdf_waits_for_the_other_files(symtrop, monkeypatch):
    monkeypatch.setattr("symtrop.render.pdf.compile_pdf", lambda *_: b"%PDF")
    Path("smt/2-second.smt2").mkdir()
    before = everything()
    assert symtrop(*CHECK, "-o", "r.pdf", "--smt2", "smt").status == 2
    assert everything() == before
    assert symtrop(*CHECK, "-o", "r.pdf", "--smt2", "new").status == 0
    assert Path("r.pdf").read_bytes() == b"%PDF"
