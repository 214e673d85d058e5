from typing import NamedTuple

import pytest

from symtrop import Semifield
from symtrop.cli import main


@pytest.fixture(params=list(Semifield), ids=str)
def semifield(request):
    return request.param


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def symtrop(capsys):
    """Run the command line in this process."""
    return lambda *arguments: Ran(main(list(map(str, arguments))), *capsys.readouterr())
