"""``--timeout`` for ``derive`` and ``eval``."""

import signal
import time

import pytest

from symtrop.cli import deadline
from symtrop.errors import UndecidedError

COMMANDS = [("derive", "--generic", 3), ("eval", "matrix A : 3 x 3; rho(A)")]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_run_out_of_time_leaves_the_old_file(symtrop, command, tmp_path):
    path = tmp_path / "result.txt"
    path.write_text("old")
    done = symtrop(*command, "--timeout", 1e-9, "-o", path)
    assert (done.status, path.read_text()) == (3, "old")
    assert "the time budget of 1e-09 s ran out" in done.err


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("seconds", [1000, "inf"])
def test_enough_time_changes_nothing(symtrop, command, seconds):
    assert symtrop(*command, "--timeout", seconds).out == symtrop(*command).out


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("seconds", [0, -1, "nan"])
def test_the_time_must_be_positive(symtrop, command, seconds):
    done = symtrop(*command, "--timeout", seconds)
    assert done.status == 2 and "--timeout: the time must be a positive" in done.err


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no interval timer")
def test_code_that_never_polls_is_stopped():
    before = signal.getsignal(signal.SIGALRM)
    with pytest.raises(UndecidedError), deadline.limited(0.001):
        try:
            time.sleep(60)
        except Exception as error:
            raise ValueError("a library's own error") from error
    assert signal.getsignal(signal.SIGALRM) == before
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
