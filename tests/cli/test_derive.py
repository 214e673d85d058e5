"""symtrop derive and symtrop eval, as a user drives them."""

import io
import json
import os
import signal
import subprocess
import sys

import pytest
import sympy
from problems import EXAMPLES

import symtrop as st

TWO, FOUR = EXAMPLES / "two_alternatives.trop", EXAMPLES / "four_alternatives.trop"
SENSITIVITY, TABLES = EXAMPLES / "sensitivity.trop", EXAMPLES / "tables"


@pytest.fixture
def data(symtrop):
    def run(*arguments):
        ran = symtrop(*arguments, "--format", "json")
        assert ran.status == 0, ran.err
        document = json.loads(ran.out)
        assert document["format"] == 1
        return document

    return run


def texts(data):
    if isinstance(data, list):
        return [texts(item) for item in data]
    return data and data["text"]


def formulas(data):
    if isinstance(data, dict) and "sympy" in data:
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from formulas(item)


def test_the_generic_text_has_every_formula_of_the_papers_first_example(symtrop):
    out = " ".join(symtrop("derive", "--generic", 2).out.split())
    for formula in [
        "a_11^2 ⊕ a_12 a_21 a_12 (a_11 ⊕ a_22)",
        "λ = tr(A) ⊕ tr(A^2)^(1/2) = a_11 ⊕ a_22 ⊕ (a_12 a_21)^(1/2)",
        "δ = h^- B g = h_1^-1 b_11 g_1 ⊕ h_1^-1 b_12 g_2 ⊕ h_2^-1 b_21 g_1 ⊕ h_2^-1 b_22 g_2",
        "F_11 = A B ⊕ B A",
        "tr(A B) = a_11 b_11 ⊕ a_12 b_21 ⊕ a_21 b_12 ⊕ a_22 b_22",
        "H(t) = t^-1 tr(A B)",
        "if tr(A B) ≤ α_min β_min",
        "α_min ≤ α ≤ β_min^-1 tr(A B)",
        "α^-1 a_21 ⊕ β^-1 b_21",
        "g_1 ≤ u_1 ≤ (h_1^-1 ⊕ α^-1 h_2^-1 a_21 ⊕ β^-1 h_2^-1 b_21)^-1",
    ]:
        assert formula in out


def test_the_json_of_a_segment(data):
    found = data("derive", TWO)
    assert texts([found[key] for key in ("lambda", "mu", "gamma", "delta")]) == [
        "1",
        "1",
        "4/3",
        "2",
    ]
    assert texts(found["front"]["corners"]) == [["4/3", "9/2"], ["3", "2"]]
    (piece,) = found["front"]["curve"]["pieces"]
    assert texts(list(piece.values())) == ["6 alpha^-1", "4/3", "3"]
    (family,) = found["solutions"]["pieces"]
    assert texts(family["generators"]) == [["1"], ["(1/2) alpha"]]
    assert family["uniqueness"] == "scale"
    assert found["G"]["pieces"][0]["from"] is None


@pytest.mark.parametrize("source", [("--generic", 3), ("--generic", 2, "--reciprocal", "--no-box")])
def test_text_and_sympy_read_back_and_agree(data, semifield, source):
    found = data("derive", *source, "--semifield", semifield)
    names = sorted(st.Problem.generic(3).symbols | {"s", "t", "alpha", "beta"})
    numbers = {name: sympy.Rational(2 + i * 5 % 7, 3) for i, name in enumerate(names)}
    values = {name: st.scalar(value, semifield) for name, value in numbers.items()}
    for name, formula in found["definitions"].items():
        numbers[name] = sympy.sympify(formula["sympy"], numbers).evalf(30)
        values[name] = st.evaluate(formula["text"], semifield).subs(values)
    for formula in formulas(found):
        value = float(st.evaluate(formula["text"], semifield).subs(values))
        assert float(sympy.sympify(formula["sympy"], numbers)) == pytest.approx(value)
        assert formula["minimal"]


def test_terms_counts_the_named_parts_written_out(data):
    found = data("derive", "--generic", 3)
    assert (
        found["G"]["formula"]["terms"]
        == sum(p["formula"]["terms"] for p in found["G"]["pieces"])
        == 96
    )
    assert found["front"]["alpha_max"]["terms"] is None
    assert found["front"]["corners"] is None


def test_set_at_weights_and_cases(data):
    assert data("derive", SENSITIVITY, "--set", "θ=1/6") == data("derive", FOUR)
    for alpha in ("24^(1/4)", "576^(1/8)"):
        solutions = data("derive", FOUR, "--no-box", "--at", alpha)["solutions"]
        assert texts([solutions["alpha"], solutions["beta"]]) == ["24^(1/4)"] * 2
    assert texts(data("derive", TWO, "--at", "max")["solutions"]["upper"]) == ["1/3", "1/2"]
    weighted = data("derive", TWO, "--weights", "3,2")["weighted"]
    assert texts([weighted[key] for key in ("value", "alpha", "beta")]) == ["6", "2", "3"]
    cases = data("derive", SENSITIVITY, "--cases", "theta")["cases"]
    assert [texts(case["to"]) for case in cases] == ["1/6", "384^(-1/4)", "1/4", None]


def test_past_the_term_limit_the_front_is_still_there(data, tmp_path):
    path = tmp_path / "large.trop"
    rows = (", ".join(f"{i}/{j}" for j in range(1, 22)) for i in range(1, 22))
    path.write_text(f"A = [{'; '.join(rows)}]\nB = A^T")
    found = data("derive", path)
    assert (found["G"], found["H"], found["solutions"]["star"]) == (None, None, None)
    assert found["front"]["kind"] == "segment"
    assert any("term limit" in note for note in found["notes"])
    assert len(data("derive", path, "--at", "min")["solutions"]["star"]) == 21


def test_tables_with_bounds_labels_and_other_methods(data, symtrop):
    arguments = ("derive", TABLES / "price.csv", TABLES / "access.csv", "--lower", "1,0,0")
    arguments += ("--upper", "1,1/6,inf", "--compare")
    found = data(*arguments)
    assert found["labels"] == ["Riverside", "Old town", "Airport"]
    assert [(x["exact"], x["fits_box"]) for x in found["compare"]] == [(False, False)] * 2
    ran = symtrop(*arguments)
    assert "(2) Old town" in ran.out
    assert "a_ij is how many times alternative i is preferred to" in " ".join(ran.out.split())
    assert "note: " in ran.err


def test_one_table_is_the_problem_with_one_criterion(data):
    found = data("derive", TABLES / "clean.csv")
    assert texts(found["front"]["corners"]) == [["(7/6)^(1/3)", None]]
    assert (found["mu"], found["solutions"]["pieces"][0]["uniqueness"]) == (None, "scale")


@pytest.mark.parametrize("path", [TWO, TABLES / "clean.csv", TABLES / "pasted.tex"])
def test_standard_input_may_hold_a_problem_or_a_table(data, monkeypatch, path):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    assert data("derive", "-")["front"] == data("derive", path)["front"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_a_problem_file_survives_encodings_and_line_ends(data, tmp_path, encoding, end):
    text = "# Qualité des sites\n" + TWO.read_text().replace("[1, 2", "[1,\u00a01 × 2")
    (tmp_path / "p.trop").write_bytes(text.replace("\n", end).encode(encoding))
    assert data("derive", tmp_path / "p.trop")["front"] == data("derive", TWO)["front"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "give one problem file"),
        (("missing.trop",), "missing.trop: cannot read the file"),
        (("--generic", 0), "--generic: a size must be"),
        ((TWO, "--generic", 2), "give one problem file"),
        ((TWO, TWO), "stands alone"),
        ((TWO, "--reciprocal"), "do not apply"),
        ((TWO, "--at", 5), "alpha = 5 is not on the front, where 4/3 <= alpha <= 3; its ends"),
        ((TWO, "--at", "2", "--weights", "1,1"), "not by both"),
        ((TWO, "--weights", "1"), "two weights"),
        ((TWO, "--weights", "1,0"), "a weight must be a nonzero"),
        ((TWO, "--lower", "1,1"), "--lower: g > h at index 1"),
        ((TWO, "--upper", "1,0"), "--upper: h_2 is 0"),
        ((TWO, "--upper", "1,1,1"), "--upper: sizes differ"),
        ((TWO, "--upper", "1,-1"), "--upper, entry 2: -1 is negative"),
        ((TWO, "--upper", "1 2"), "one comma between them"),
        ((TWO, "--set", "x=1"), "--set: x is not a symbol"),
        ((TWO, "--set", "x"), "the form is NAME=VALUE"),
        ((TWO, "--cases", "x"), "x is not a symbol"),
        (("--generic", 2, "--cases", "a_11"), "cases need a single symbol"),
        ((TWO, "-o", "out.doc"), "ending must be one of"),
        ((TWO, "-o", "out.json", "--format", "text"), "does not agree"),
        ((TWO, "-o", "no/such/folder/out.tex"), "its folder does not exist"),
        ((TWO, "--fragment", "--format", "json"), "--fragment is for LaTeX"),
        ((TWO, "--fragment", "--label-prefix", "a}b"), "label prefix"),
    ],
)
def test_bad_input_exits_2_with_the_cause(symtrop, arguments, message):
    ran = symtrop("derive", *arguments)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


def test_a_request_past_the_limit_says_what_can_be_had(symtrop):
    ran = symtrop("derive", "--generic", 12)
    assert (ran.status, ran.out) == (3, "")
    assert "the front can be had up to n = 6" in ran.err


@pytest.mark.parametrize("name", ["out.tex", "out.json", "out.pdf", "out.png"])
def test_a_failed_run_leaves_the_output_as_it_was(symtrop, tmp_path, name):
    (tmp_path / name).write_text("kept")
    assert symtrop("derive", "--generic", 2, "--at", "x", "-o", tmp_path / name).status == 2
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "kept"}


def test_an_input_is_never_overwritten(symtrop, tmp_path):
    (path := tmp_path / "table.txt").write_text("1 2\n1/2 1\n")
    assert symtrop("derive", path, "-o", path).status == 2
    assert path.read_text() == "1 2\n1/2 1\n"


def test_without_tex_the_source_is_kept_beside_any_older_one(symtrop, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "out.tex").write_text("mine")
    ran = symtrop("derive", TWO, "-o", tmp_path / "out.pdf")
    assert ran.status == 2
    assert "texlive-latex-base" in ran.err
    assert (tmp_path / "out.tex").read_text() == "mine"
    assert r"\begin{document}" in (tmp_path / "out-1.tex").read_text()


def test_eval_in_each_format(symtrop, data):
    assert symtrop("eval", "(a + b)^2").out == "a^2 + b^2\n"
    assert symtrop("eval", "-1 + -2", "--semifield", "min-plus").out == "-2\n"
    assert data("eval", "matrix A : 2 x 2; rho(A)")["value"] == {
        "text": "a_11 + a_22 + (a_12 a_21)^(1/2)",
        "latex": r"a_{11} \oplus a_{22} \oplus (a_{12} a_{21})^{1/2}",
        "sympy": "Max(a_11, a_22, (a_12*a_21)**(1/2))",
        "terms": 3,
        "minimal": True,
    }
    assert r"\max\{a, b\}" in symtrop("eval", "a + b", "--fragment", "--notation", "ordinary").out
    assert "The star exists where a b <= one" in symtrop("eval", "[0, a; b, 0]^*").err
    assert symtrop("eval", "semifield max-plus; 1", "--semifield", "min-plus").status == 2


def test_the_generic_run_loads_no_heavy_library():
    code = "import sys, symtrop.cli as c; c.main(['derive', '--generic', '2']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True
    ).stdout.split()
    assert "symtrop.optimise" in loaded
    assert not {"sympy", "numpy", "highspy", "lark", "jinja2", "rich"}.intersection(loaded)


def test_a_terminal_shows_progress_and_ctrl_c_ends_cleanly(tmp_path):
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "symtrop",
        "derive",
        "--generic",
        "6",
        "-o",
        tmp_path / "x.json",
    ]
    child = subprocess.Popen(
        command,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "TTY_INTERACTIVE": "1"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    while b"0:00:0" not in shown:
        shown += os.read(screen, 4096)
    child.send_signal(signal.SIGINT)
    while b"interrupted" not in shown:
        shown += os.read(screen, 4096)
    assert child.wait() == 130
    assert b"Traceback" not in shown
    assert not list(tmp_path.iterdir())
    os.close(screen)
