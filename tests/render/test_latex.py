"""Documents compile with no overfull box and no undefined reference, in wide and narrow columns."""

import random
from fractions import Fraction

import pytest
from problems import example, random_problem
from tex import compile_cleanly, needs_tex

import symtrop as st
from benchmarks.derivations import comparisons
from symtrop.render import document as doc
from symtrop.render.latex import Page, to_latex

HOSTILE = ["R&D_50%", r"\input{x}", "Côte", "$x^2$ #1 ~ <a|b>", "[" + "long" * 30]


def generic(n, **options):
    return st.derive(st.Problem.generic(n, **options))


def numeric(n, noisy, labels=None):
    rng = random.Random(n)
    box = [1] + [Fraction(1, 20)] * (n - 1), [1] + [9] * (n - 1)
    matrices = (comparisons(n, noisy, rng) for _ in "AB")
    return st.derive(st.Problem(*matrices, *box, labels=labels))


def partly_numeric():
    return generic(4).subs(a_12=3, b_21="1/2", g_1=0)


DOCUMENTS = {
    "generic-2": (lambda: generic(2), {}, 3),
    "generic-3": (lambda: generic(3), {}, 6),
    "generic-4": (lambda: generic(4), {}, 12),
    "reciprocal-4": (lambda: generic(4, reciprocal=True), {}, 12),
    "ordinary": (lambda: generic(3, semifield="min-plus"), {"notation": "ordinary"}, 6),
    "brief": (lambda: generic(3, semifield="max-plus"), {"detail": "brief", "weights": (1, 2)}, 3),
    "partly-numeric": (partly_numeric, {}, 40),
    "two": (lambda: st.derive(example("two_alternatives")), {}, 3),
    "four": (lambda: st.derive(example("four_alternatives")), {}, 4),
    "cases": (lambda: st.derive(example("sensitivity")), {"cases": "theta"}, 5),
    "saaty-10": (lambda: numeric(10, False), {}, 6),
    "noisy-10": (lambda: numeric(10, True), {"compare": True, "weights": (1, 2)}, 9),
    "saaty-30": (lambda: numeric(30, False), {"compare": True}, 5),
    "labels": (lambda: numeric(5, False, HOSTILE), {"compare": True}, 6),
    "ratios": (lambda: st.derive(random_problem(3, st.Semifield.MIN_TIMES, 4, True)), {}, 6),
    "open": (lambda: st.derive(st.Problem([[0, 2], [0, 0]], [[1, 1], [3, 1]])), {}, 3),
}


def paper(documentclass, *fragments):
    head = (
        rf"\documentclass{documentclass}\usepackage{{amsmath,pgfplots}}\pgfplotsset{{compat=1.16}}"
    )
    return "\n".join([head, r"\begin{document}\section{Appendix}", *fragments, r"\end{document}"])


@needs_tex
@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_derivation_fits_its_pages_and_a_narrow_column(name, tmp_path):
    build, options, pages = DOCUMENTS[name]
    result = build()
    assert compile_cleanly(result.to_latex(**options), tmp_path).pages <= pages
    fragment = result.to_latex(fragment=True, **options)
    assert "The problem" in compile_cleanly(paper("[twocolumn]{article}", fragment), tmp_path).text


@needs_tex
@pytest.mark.parametrize("documentclass", ["{article}", "{amsart}", "[twocolumn]{article}"])
def test_several_fragments_fit_in_one_paper(documentclass, tmp_path):
    fragments = [
        DOCUMENTS[name][0]().to_latex(fragment=True, label_prefix=name, **DOCUMENTS[name][1])
        for name in ("generic-3", "two", "four", "cases", "saaty-10")
    ]
    assert r"%   \usepackage{pgfplots}" in fragments[1]
    assert "pgfplots" not in fragments[0]
    text = compile_cleanly(paper(documentclass, *fragments), tmp_path).text
    assert text.count("The problem") == len(fragments)


@needs_tex
def test_a_wide_table_is_split_into_tables_in_a_narrow_column(tmp_path):
    table = doc.table([f"Heading {i}" for i in range(7)], [["Row", *"abcdef"]])
    document = doc.Document("", st.Semifield.MAX_TIMES, (doc.Step("table", (), (table,)),))
    fragment = to_latex(document, "document.tex.j2", Page(fragment=True))
    text = compile_cleanly(paper("[twocolumn]{article}", fragment), tmp_path).text
    assert text.count("Heading 0") == text.count("Row") > 1
    assert text.count("Heading 6") == 1


@needs_tex
def test_labels_stay_text(tmp_path):
    text = compile_cleanly(numeric(5, False, HOSTILE).to_latex(), tmp_path).text
    for label in ("R&D_50%", r"\input{x}", "#1"):
        assert label in text


@needs_tex
def test_shell_escape_is_off(tmp_path):
    (tmp_path / "derivation.tex.j2").write_text(
        r"\documentclass{article}\begin{document}"
        r"\ifnum\pdfshellescape=0 off\else\undefined\fi\end{document}"
    )
    generic(1).to_pdf(tmp_path / "out.pdf", templates=tmp_path)
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


def test_a_folder_overrides_a_block_or_a_whole_template(tmp_path):
    (tmp_path / "derivation.tex.j2").write_text(
        '((* extends "default/derivation.tex.j2" *))\n'
        "((* block radii *))Mine: $((( result.lambda_ | math )))$.((* endblock *))"
    )
    (tmp_path / "macros.tex.j2").write_text("% my macros\n")
    source = generic(2).to_latex(templates=tmp_path)
    assert r"Mine: $a_{11} \oplus a_{22} \oplus (a_{12} a_{21})^{1/2}$." in source
    assert "% my macros" in source
    assert "The spectral radii" not in source
    assert "The Pareto front" in source


@pytest.mark.parametrize("line", ["((( missing )))", "((* if *))"])
def test_a_faulty_template_names_its_line(tmp_path, line):
    (tmp_path / "derivation.tex.j2").write_text(f"fine\n{line}\n")
    with pytest.raises(st.InputError, match=r"derivation\.tex\.j2, line 2: the template failed"):
        generic(1).to_latex(templates=tmp_path)
