"""A name is set as it was given, or else a note says that it is not."""

import json
import pickle
import random
import subprocess
import unicodedata
from pathlib import Path

import pytest
from tex import compile_cleanly, needs_lualatex, needs_tex

import symtrop as st
from symtrop.notation.labels import MathLabel
from symtrop.render import label_notes, scripts
from symtrop.render.escape import can_set, escape
from symtrop.render.math_labels import with_mathematics
from symtrop.render.plot import save

DATA = Path(__file__).parent / "data"
NO_FONT = "\U0010fffd"
"""A character for private use."""


def named(*labels, criterion=None):
    ones = [[1] * len(labels)] * len(labels)
    return st.derive(st.Problem(ones, labels=labels, criteria=[criterion]))


def paper(body):
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    return "\n".join([head, body, r"\end{document}"])


def text_of(path):
    return subprocess.run(["pdftotext", path, "-"], capture_output=True).stdout.decode()


def table(folder, first, second="B", kind="tabular"):
    path = folder / "t.tex"
    rows = rf"& {first} & {second} \\ \hline {first} & 1 & 2 \\ {second} & 1/2 & 1"
    path.write_text(rf"\begin{{{kind}}}{{c|cc}} {rows} \end{{{kind}}}", encoding="utf-8")
    return path


@pytest.fixture
def only_pdflatex(monkeypatch):
    for module in (scripts, label_notes):
        monkeypatch.setattr(module, "unicode_engine", lambda: None)


@pytest.mark.parametrize(
    "label",
    [
        *"Wałęsa Þórður Đorđe Șțefan Ħamrun Nguyễn Phở Šiaulių Αθήνα ΩΜΕΓΑ".split(),
        *"€ £ ¥ m² H₂O 5°C ±1 ½ µg ‰ № © § «a» „a“ a→b ≈ ™".split(),
    ],
)
def test_latin_and_greek_letters_and_common_signs_need_only_pdflatex(label):
    assert can_set(label)
    assert can_set(unicodedata.normalize("NFD", label))
    assert escape(label).isascii()


@needs_tex
@pytest.mark.parametrize("engine", ["pdflatex", pytest.param("lualatex", marks=needs_lualatex)])
def test_every_character_that_is_said_to_be_settable_compiles(tmp_path, engine):
    characters = filter(can_set, map(chr, range(0x21, 0x10000)))
    body = "\\raggedright\n" + "\n".join(map(escape, characters))
    assert "TEL" in compile_cleanly(paper(body), tmp_path, engine).text


@needs_lualatex
def test_arabic_is_set_in_its_script_and_from_the_right():
    source = named("خطة 2").to_latex()
    assert r"{arab}{2~\symtropleftward{خطة}}" in source


@needs_tex
def test_an_accent_stands_on_its_dotless_letter(tmp_path):
    text = compile_cleanly(paper(escape("María")), tmp_path).text
    assert "María" in unicodedata.normalize("NFC", text.replace("ı", "i"))
    assert escape("í") == r"\'{\i}"


@needs_tex
def test_a_euro_label_is_set_without_a_note(symtrop, tmp_path):
    ran = symtrop("derive", DATA / "euro_label.csv", "--format", "latex")
    assert r"(1) Plan \texteuro{}, (2) B" in ran.out
    assert not ran.err
    assert compile_cleanly(ran.out, tmp_path).text.count("Plan") == 2


@needs_lualatex
def test_another_script_is_set_in_a_pdf(symtrop, tmp_path):
    ran = symtrop("derive", DATA / "one_cyrillic_label.csv", "-o", tmp_path / "out.pdf")
    assert (ran.status, ran.err) == (0, "")
    assert "(1) Paris, (2) London, (3) Москва" in text_of(tmp_path / "out.pdf")


@needs_lualatex
def test_a_fragment_in_another_script_compiles_with_either_engine(tmp_path):
    result = named("Wałęsa €", "План & Co--op", "תל אביב 2", criterion="Цена")
    fragment = result.to_latex(fragment=True, detail="brief")
    assert "lualatex" in fragment.splitlines()[0]
    text = compile_cleanly(paper(fragment), tmp_path, "lualatex").text
    assert text.count("План & Co--op") == 2
    assert "Цена" in text
    assert "not set" not in text
    without_font = paper(fragment.replace(r"\symtropscript{", r"\symtropscript{No Such "))
    for source, engine in ((paper(fragment), "pdflatex"), (without_font, "lualatex")):
        text = " ".join(compile_cleanly(source, tmp_path, engine).text.split())
        assert text.count("[name not set]") == 3


@needs_lualatex
def test_a_note_names_the_engine_of_a_source(symtrop):
    ran = symtrop("derive", DATA / "one_cyrillic_label.csv", "--format", "latex")
    assert ran.out.startswith("% !TeX program = lualatex\n")
    assert "Compile with lualatex to set 'Москва'" in ran.err


@needs_lualatex
def test_shell_escape_is_off_in_lualatex(tmp_path):
    (tmp_path / "derivation.tex.j2").write_text(
        r"\documentclass{article}\begin{document}((( result.problem.labels[0] | text ))) "
        r"escape \directlua{tex.print(status.shell_escape)}\end{document}"
    )
    named("Юг").to_pdf(tmp_path / "out.pdf", templates=tmp_path)
    assert "Юг escape 0" in text_of(tmp_path / "out.pdf")


@needs_lualatex
def test_a_template_for_pdflatex_alone_still_compiles(tmp_path):
    (tmp_path / "document.tex.j2").write_text(
        '((* extends "default/document.tex.j2" *))'
        r"((* block preamble *))\pdfminorversion=5 ((* endblock *))"
    )
    named("North", "Юг").to_pdf(tmp_path / "out.pdf", templates=tmp_path)
    assert "(1) North, (2) [name not set]" in text_of(tmp_path / "out.pdf")


@needs_tex
def test_without_an_engine_only_that_label_is_numbered(symtrop, tmp_path, only_pdflatex):
    ran = symtrop("derive", DATA / "one_cyrillic_label.csv", "-o", tmp_path / "out.pdf")
    assert "numbered: 'Москва'; the script needs LuaLaTeX or XeLaTeX" in ran.err
    text = text_of(tmp_path / "out.pdf")
    assert (text.count("Paris"), text.count("(3)"), text.count("[name not set]")) == (2, 2, 1)


def test_a_criterion_is_not_dropped_in_silence(only_pdflatex):
    result = named("Север", "Юг", criterion="Цена")
    source = " ".join(result.to_latex().split())
    assert "The alternatives are numbered" in source
    assert "a criterion whose name cannot be set" in source
    numbered, unnamed = label_notes.label_notes(result, "pdf")
    assert "'Север', 'Юг'" in numbered
    assert "'Цена'" in unnamed


@pytest.mark.parametrize("label", [NO_FONT, "Ж%\u0327", "\\\u0301Ж", "אב abc", "אב\\x"])
def test_a_label_that_no_font_can_set_safely_is_numbered(label):
    result = named("A", label)
    assert "symtropscript" not in result.to_latex()
    assert "numbered" in label_notes.label_notes(result, "latex")[0]


def test_a_plot_numbers_only_what_it_cannot_draw():
    result = named("Wałęsa €", "Москва", NO_FONT, "long" * 10)
    figure = result.plot()
    shown = [text.get_text() for text in figure.axes[0].get_yticklabels()]
    assert shown == ["Wałęsa €", "Москва", "(3)", "(4) " + "long" * 7 + "l…"]
    assert "A number stands for a name" in figure.get_supxlabel()
    numbered, cut = label_notes.label_notes(result, "png")
    assert NO_FONT in numbered
    assert "long" * 10 in cut


def test_a_plot_without_room_for_names_says_so():
    (note,) = label_notes.label_notes(named(*(f"plan {i}" for i in range(37))), "svg")
    assert "names none" in note


@needs_tex
def test_a_mathematical_label_is_mathematics_on_pages_and_a_string_elsewhere(tmp_path):
    problem = st.read_comparisons(DATA / "math_labels.tex")
    assert problem.labels == ("K_{cost}", "K_{size}")
    result = st.derive(pickle.loads(pickle.dumps(problem.replace(notes=[]))))
    for page in (result.to_latex(), result._repr_markdown_()):
        assert "(1) $K_{cost}$, (2) $K_{size}$" in page
    assert "Kcost" in compile_cleanly(result.to_latex(), tmp_path).text
    assert "(1) K_{cost}, (2) K_{size}" in result.to_text()
    assert json.dumps(problem.labels[0]) in result.to_json()
    figure = result.plot()
    assert figure.axes[0].get_yticklabels()[0].get_text() == "$K_{cost}$"
    assert save(figure, "png").startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("kind", "source", "text", "latex"),
    [
        ("tabular", r"\(\alpha_1\)", r"\alpha_1", r"$\alpha _{1}$"),
        ("tabular", r"\textbf{$K_{\rm cost}$}", "K_{cost}", r"$K_{\mathrm{cost}}$"),
        ("tabular", r"Area ($m^2$), \$", "Area (m^2), $", r"Area ($m^{2}$), {\upshape\char36}"),
        ("tabular", r"$\text{Plan }x'$", "Plan x'", r"$\text{Plan }x^{\prime}$"),
        ("tabular", r"plan\_b", "plan_b", r"plan\_b"),
        ("tabular", r"Caf\'e Gda{\'n}sk", "Café Gdańsk", r"Caf\'{e} Gda\'{n}sk"),
        ("array", r"\mathcal{A}_1", r"\mathcal{A}_1", r"$\mathcal{A}_{1}$"),
        ("array", r"\text{R\&D}", "R&D", r"R\&D"),
    ],
)
def test_the_labels_of_a_latex_table(tmp_path, kind, source, text, latex):
    problem = st.read_comparisons(table(tmp_path, source, "Other", kind))
    assert problem.labels[0] == text
    assert f"(1) {latex}, (2)" in " ".join(st.derive(problem).to_latex().split())


def test_dollars_in_any_other_label_are_text():
    assert "$K" not in named("$K_1$", "K_2").to_latex()


@pytest.mark.parametrize(
    "source", [r"\input{x}", r"a^^5cinput", r"\text{\input x}", r"\def\a{}", "a_"]
)
def test_a_command_of_the_users_is_text_with_a_note(symtrop, tmp_path, source):
    ran = symtrop("derive", table(tmp_path, f"$K {source}$", "Other"), "--format", "latex")
    assert "(1) K " in ran.out
    assert r"\input" not in ran.out
    assert "printed as text" in ran.err


@needs_tex
def test_whatever_passes_the_list_compiles(tmp_path):
    rng = random.Random(0)
    tokens = (
        r"a 1 _ ^ ' { } { } \hat \bar \frac \sqrt \rm \mathcal \bm \alpha \left ( [ \text{é} < %"
    )
    tokens += r" \operatorname \, \& \sum \surd \max \\ # $"
    sources = (" ".join(rng.choices(tokens.split(), k=rng.randint(1, 7))) for _ in range(6000))
    formulas = [with_mathematics(MathLabel("", ["", source]), escape) for source in sources]
    passed = sorted(set(filter(None, formulas)))
    assert len(passed) > 300
    compile_cleanly(paper("\\par\n".join(passed)), tmp_path)
