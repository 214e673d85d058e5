"""The picture of the front."""

import pytest
from problems import EXAMPLES, example, random_problem

import symtrop as st
from symtrop.render.charts import front_chart
from symtrop.render.plot import save


def unboxed(**changes):
    return st.derive(example("four_alternatives").replace(g=None, h=None, **changes))


def test_the_drawn_front_is_the_front_with_exact_ticks():
    result = unboxed()
    errors, ratings = result.plot(compare=True).axes
    assert [x.get_text() for x in errors.get_xticklabels()] == ["$2$", "$24^{1/4}$", "$3$"]
    (line,) = (x for x in errors.lines if x.get_label() == "Pareto front")
    for alpha, beta in line.get_xydata():
        assert beta == pytest.approx(max(24 / alpha**3, (24 / alpha) ** (1 / 3)))
    assert sum("(float)" in x.get_label() for x in errors.lines) == 2
    assert [x.get_ydata()[0] for x in ratings.lines] == pytest.approx([1, 1 / 6, 1 / 2, 1 / 4])


def test_the_shaded_region_is_on_the_feasible_side(semifield):
    front = st.derive(random_problem(0, semifield, 4, zeros=0)).front
    chart = front_chart(front)
    alpha, beta = (st.scalar(x, semifield) for x in chart.region[-1])
    assert front.alpha_min < alpha
    assert front.beta(alpha) < beta


@pytest.mark.parametrize("box", [True, False])
def test_labels_stay_text(box):
    labels = [r"$\bad{$", "_hidden", "Север", "R&D"]
    problem = example("four_alternatives").replace(labels=labels)
    figure = (st.derive(problem) if box else unboxed(labels=labels)).plot()
    axes = figure.axes[1]
    shown = axes.get_yticklabels() if box else axes.get_legend().get_texts()
    assert [text.get_text().strip() for text in shown] == labels
    assert save(figure, "png").startswith(b"\x89PNG")


@pytest.mark.parametrize(("name", "start"), [("f.png", b"\x89PNG"), ("f.svg", b"<?xml")])
def test_the_command_line_writes_plots(symtrop, tmp_path, name, start):
    assert symtrop("derive", EXAMPLES / "two_alternatives.trop", "-o", tmp_path / name).status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_symbols_cannot_be_plotted():
    with pytest.raises(st.DomainError, match="a plot needs numbers"):
        st.derive(example("sensitivity")).plot()
