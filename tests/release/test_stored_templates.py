"""Templates that were written for release 0.1.0 still take effect."""

import re
import shutil
from pathlib import Path

import pytest

DATA = Path(__file__).parent / "data" / "templates"
COMMANDS = (
    ("derive", "inputs/segment.trop", "--weights", "3,2", "--compare"),
    ("derive", "inputs/capped.trop", "--cases", "theta", "--fragment"),
    ("check", "inputs/claims.trop"),
    ("eval", "[0, a; b, 0]^*"),
)


def documents(symtrop, folder):
    runs = [symtrop(*command, "--format", "latex", "--templates", folder) for command in COMMANDS]
    assert [ran.status for ran in runs] == [0, 0, 1, 0], [ran.err for ran in runs]
    return "\n".join(ran.out for ran in runs)


def test_every_block_can_be_overridden(symtrop):
    written = documents(symtrop, DATA / "blocks")
    overrides = "".join(path.read_text() for path in (DATA / "blocks").iterdir())
    assert set(re.findall(r"% mine: \w+", written)) == set(re.findall(r"% mine: \w+", overrides))
    assert "Clearly $\\lambda = 1$, 100\\% True False." in written
    assert "% verdict: refuted" in written


@pytest.mark.parametrize("path", sorted((DATA / "copies").iterdir()), ids=lambda path: path.name)
def test_an_edited_copy_replaces_its_namesake(symtrop, tmp_path, path):
    shutil.copy(path, tmp_path)
    assert f"% copied: {path.name}" in documents(symtrop, tmp_path)


def test_a_copy_of_the_whole_folder_works(symtrop):
    written = documents(symtrop, DATA / "copies")
    for path in (DATA / "copies").iterdir():
        assert f"% copied: {path.name}" in written
