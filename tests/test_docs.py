"""The examples in the README and the manual are run, and their links are followed."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import symtrop as st
from symtrop import limits

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """A folder that looks like the checkout, so that examples may write files."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pages_with("console")
def test_commands_print_what_the_page_shows(page, scratch):
    prelude = 'symtrop() { "$PYTHON" -m symtrop "$@"; }\n'
    for block in blocks(page, "console"):
        for command, shown in re.findall(
            r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE
        ):
            environment = os.environ | {"PYTHON": sys.executable}
            ran = subprocess.run(
                ["bash", "-c", prelude + command], capture_output=True, env=environment
            )
            out, err = ran.stdout.decode(), ran.stderr.decode()
            assert ran.returncode < 2 or "error: " in shown, (command, err)
            agrees = doctest.OutputChecker().check_output
            assert agrees(shown, out, FLAGS) or agrees(shown, out + err, FLAGS), (
                command,
                out + err,
            )


@pages_with("pycon")
def test_python_examples_give_what_the_page_shows(page, scratch):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_a_section_name_its_heading(page):
    links = re.findall(r"\]\(([\w/]+\.md)?#([^)]+)\)", page.read_text("utf-8"))
    lost = [x for x in links if x[1] not in anchors(page.parent / (x[0] or page.name))]
    assert lost == []


def test_every_public_name_and_every_limit_is_documented():
    reference = (ROOT / "docs/python.md").read_text("utf-8")
    assert [name for name in st.__all__ if not re.search(rf"`{name}\b", reference)] == []
    stated = (ROOT / "docs/limits.md").read_text("utf-8")
    for name, value in vars(limits).items():
        if name.isupper():
            assert re.search(rf"\| {value:,.0f}\b.*`{name}`", stated), name
