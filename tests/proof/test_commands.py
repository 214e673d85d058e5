"""``symtrop check`` and ``symtrop verify``, and the reports that they write."""

import json
import re
from pathlib import Path

import pytest
from tex import compile_cleanly, needs_tex

from symtrop import limits
from symtrop.api.checking import check
from symtrop.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"
TRUE = "scalar a, b\nclaim mean: (a b)^(1/2) ≤ a + b\n"
AWKWARD = """semifield min-plus
size m = 1..2; size n = 2..3
matrix U : n x n upper; matrix W : m x (n+1); vector v : n; scalar a, theta_max, b__c
f(k) = (a + b__c)^(k - 1) 2 3
claim Север x_1: f(n) <= f(n) + (-2) a/theta_max or -inf < a
claim mixed: U[1, n] v[1] <= U[1, 2] v[1]
claim U^T U = U U^T
claim big: sum(k = 1..10^9, a^(2^k^2)) = a
claim star(U)[1, 1] >= 0.5 zero and (W W^-)^2 >= I
"""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, proof=None):
        if proof is not None:
            Path("p.trop").write_bytes(proof.encode() if isinstance(proof, str) else proof)
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("claims", "status"),
    [("a = a", 0), ("a < a", 1), ("9^9^9 > a", 3), ("9^9^9 > a; claim a < a", 1)],
)
def test_both_commands_exit_by_the_verdicts(run, claims, status):
    code, out, _ = run(
        "check", "p.trop", "--certificate", "c.json", proof=f"scalar a; claim {claims}"
    )
    assert code == status
    assert "covers the sizes checked and nonzero values" in out
    assert run("verify", "c.json")[0] == status


def test_json(run):
    code, out, _ = run("check", EXAMPLES / "mistakes.trop", "--format", "json")
    data = json.loads(out)
    first = data["claims"][0]
    assert (code, data["format"]) == (1, 1)
    assert (first["name"], first["line"], first["sizes"]) == ("sum_bound", 6, {"n": 2})
    assert {"a_11", "b_22", "x", "y", "z"} <= first["counterexample"].keys()
    assert data["claims"][2]["failures"] == [
        {
            "link": "[1, 1/3; 3, 1] [1/3; 1/3] = [1; 3/2]",
            "entry": [1],
            "left": "1/3",
            "right": "1",
            "star": None,
        }
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings_and_line_ends(run, encoding):
    assert run("check", "p.trop", proof=TRUE.replace("\n", "\r\n").encode(encoding))[0] == 0


def test_smt_files(run):
    proof = "size n = 1..2; scalar a; claim same: 2 a <= 3 a^2 + 3; claim same: a = a"
    code, _, err = run("check", "p.trop", "--smt2", "out/smt", proof=proof)
    names = sorted(path.name for path in Path("out/smt").iterdir())
    assert code == 0
    assert names == ["1-same-n1.smt2", "2-same-n1.smt2", "3-same-n2.smt2", "4-same-n2.smt2"]
    assert "cannot be expressed" in err


@pytest.mark.parametrize(
    "options",
    [
        ["--certificate", "p.trop"],
        ["--certificate", "missing/c.json"],
        ["--certificate", "c.json", "-o", "c.json"],
        ["--smt2", "p.trop"],
        ["--timeout", "0"],
    ],
)
def test_bad_options_change_nothing(run, options):
    assert run("check", "p.trop", *options, proof=TRUE)[0] == 2
    assert [path.name for path in Path().iterdir()] == ["p.trop"]
    assert Path("p.trop").read_text(encoding="utf-8") == TRUE


def test_bad_input_keeps_old_output(run):
    for name in ("c.json", "r.txt"):
        Path(name).write_text("old")
    proof = "scalar a\nclaim a = a\nassume a < a\nclaim a < a"
    code, _, err = run("check", "p.trop", "--certificate", "c.json", "-o", "r.txt", proof=proof)
    assert code == 2
    assert "p.trop, line 3: the assumptions contradict" in err
    assert Path("c.json").read_text() == Path("r.txt").read_text() == "old"


@pytest.mark.parametrize(
    ("content", "status"),
    [
        (b"", 2),
        (b"\xff\x00\xfe\x80 no text", 2),
        (TRUE.encode(), 2),
        (b"[1, 2]", 2),
        (check(TRUE).to_json().encode(), 2),
        (b'{"format": 3, "kind": "symtrop certificate"}', 2),
        (b'{"format": 1, "kind": "symtrop certificate"}', 1),
        (json.dumps(check(TRUE).certificate() | {"claims": []}).encode(), 1),
        (json.dumps(check(TRUE).certificate() | {"source": "#" * 2_000_000}).encode(), 3),
        (b"[" * 100_000, 3),
        (b"[" + b"[]," * limits.CERTIFICATE_NODES, 3),
        (b"9" * 100_000, 3),
    ],
    ids=lambda value: str(value)[:24],
)
def test_files_that_do_not_verify(run, content, status):
    Path("c.json").write_bytes(content)
    code, out, err = run("verify", "c.json")
    assert (code, out) == (status, "")
    assert "c.json" in err


def test_claims_are_typeset():
    report = check("matrix A : 2 x 2; vector x : 2; claim a_b: rho(A) <= x^- A x iff A^T = A")
    for text in (report.to_latex(), report._repr_markdown_()):
        flat = " ".join(text.split())
        assert r"\rho(\boldsymbol{A}) \leq \boldsymbol{x}^{-} \boldsymbol{A} \boldsymbol{x}" in flat
        assert r"\begin{pmatrix}" in text
    assert r"\documentclass" not in report.to_latex(fragment=True)


def test_ordinary_notation_follows_the_semifield():
    report = check("scalar a, b; claim a b <= a^2 + b^2", semifield="min-plus")
    assert r"a + b \geq \min\{2 a, 2 b\}" in report.to_latex(notation="ordinary")


@needs_tex
@pytest.mark.parametrize("source", ["mistakes.trop", "paper.trop", AWKWARD], ids=lambda x: x[:8])
def test_reports_compile_within_the_margins(run, source):
    if source.endswith(".trop"):
        source = (EXAMPLES / source).read_text(encoding="utf-8")
        source = re.sub(r"(?m)^size n = .*", "size n = 1", source)
    run("check", "p.trop", "-o", "r.tex", proof=source)
    page = compile_cleanly(Path("r.tex").read_text(encoding="utf-8"), Path())
    assert page.text.count("(line ") >= source.count("\nclaim ")


def test_a_report_that_goes_to_a_file_leaves_its_summary_on_the_terminal(symtrop, tmp_path):
    ran = symtrop("check", EXAMPLES / "mistakes.trop", "-o", tmp_path / "report.txt")
    assert (ran.status, ran.out) == (1, "")
    assert "6 refuted" in ran.err
