"""Exit status 1 is a verdict: no closed stream and no crash may give it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import symtrop as st

posix = pytest.mark.skipif(os.name != "posix", reason="closes streams as a POSIX shell does")
COMMANDS = {
    "check": ["check", "true.trop"],
    "verify": ["verify", "true.json"],
    "eval": ["eval", "a + b"],
    "derive": ["derive", "--generic", "1"],
    "help": ["check", "--help"],
    "version": ["--version"],
}


@pytest.fixture(autouse=True)
def _claims(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("true.trop").write_text("scalar a, b; claim a <= a + b")
    Path("false.trop").write_text("scalar a, b; claim a + b <= a")
    st.check_file("true.trop").write_certificate("true.json")


def run(*arguments, redirect="", unread=None):
    """Run in a new process. The stream named by `unread` is a pipe whose reader has left."""
    command = ["sh", "-c", f'exec "$@" {redirect}', "sh", sys.executable, "-m", "symtrop"]
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    if unread:
        streams[unread] = writer
    try:
        return subprocess.run([*command, *arguments], **streams, text=True, timeout=60)
    finally:
        os.close(writer)


@posix
@pytest.mark.parametrize(("proof", "status"), [("true.trop", 2), ("false.trop", 1)])
def test_a_closed_pipe_costs_no_file(proof, status):
    ran = run("check", proof, "--certificate", "c.json", "--smt2", "smt", unread="stdout")
    assert ran.returncode == status
    report = st.verify("c.json")
    assert report.verdict == st.check_file(proof).verdict
    assert len(os.listdir("smt")) == 1
    assert ran.stderr.splitlines() == [
        f"note: {st.check_file(proof).summary}",
        "error: cannot write the result: standard output is closed",
    ]


@posix
@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ({"unread": "stdout"}, "standard output is closed"),
        ({"redirect": ">&-"}, "standard output is closed"),
        ({"redirect": "1<true.trop"}, "Bad file descriptor"),
    ],
)
def test_help_that_nobody_can_read(how, cause):
    ran = run("--help", **how)
    assert (ran.returncode, ran.stderr) == (2, f"error: cannot write the result: {cause}\n")


@posix
@pytest.mark.parametrize("how", [{"unread": "stderr"}, {"redirect": "<&- >&- 2>&-"}])
def test_lost_messages_do_not_change_the_status(how):
    assert run("check", "true.trop", "-o", "report.txt", **how).returncode == 0
    assert "proved" in Path("report.txt").read_text()
    assert run("check", "--no-such-flag", **how).returncode == 2


@pytest.mark.parametrize("name", COMMANDS)
def test_closed_standard_output(symtrop, monkeypatch, name):
    monkeypatch.setattr(sys, "stdout", None)
    ran = symtrop(*COMMANDS[name])
    assert ran.status == 2
    assert ran.err.endswith("error: cannot write the result: standard output is closed\n")


@pytest.mark.parametrize("command", ["check", "verify", "eval", "derive"])
def test_closed_standard_input(symtrop, monkeypatch, command):
    monkeypatch.setattr(sys, "stdin", None)
    ran = symtrop(command, "-")
    assert ran == (2, "", "error: <stdin>: cannot read the input: standard input is closed\n")


@pytest.mark.parametrize("name", COMMANDS)
def test_closed_standard_error(symtrop, monkeypatch, name):
    expected = symtrop(*COMMANDS[name]).out
    monkeypatch.setattr(sys, "stderr", None)
    assert symtrop(*COMMANDS[name]) == (0, expected, "")
    assert symtrop("--no-such-flag", *COMMANDS[name]) == (2, "", "")


def fail_with(monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr("symtrop.files.read_bytes", fail)


@pytest.mark.parametrize(
    "error",
    [
        OverflowError("too large"),
        AssertionError(),
        EOFError(),
        RecursionError(),
        ImportError("no solver"),
        st.CertificateError("the prover's own proof is wrong"),
    ],
    ids=lambda error: type(error).__name__,
)
def test_an_internal_error_has_its_own_status(symtrop, monkeypatch, error):
    fail_with(monkeypatch, error)
    ran = symtrop("check", "true.trop")
    assert (ran.status, ran.out) == (70, "")
    assert f"internal error in symtrop {st.__version__} at " in ran.err
    assert type(error).__name__ in ran.err
    assert "Please report it" in ran.err


@pytest.mark.parametrize(
    ("error", "status"), [(KeyboardInterrupt(), 130), (MemoryError(), 3), (SystemExit(1), 2)]
)
def test_nothing_that_stops_a_run_looks_like_a_verdict(symtrop, monkeypatch, error, status):
    fail_with(monkeypatch, error)
    assert symtrop("verify", "true.json").status == status


@posix
@pytest.mark.parametrize("option", ["-o", "--certificate", "--smt2"])
@pytest.mark.parametrize("name", ["loop.json", "x" * 300 + ".json"], ids=["loop", "long"])
def test_an_impossible_name_is_bad_input(symtrop, option, name):
    os.symlink("loop.json", "loop.json")
    ran = symtrop("check", "true.trop", option, name)
    assert (ran.status, ran.out) == (2, "")
    assert name in ran.err
