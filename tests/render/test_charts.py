"""Pictures of fronts from plain corners and faces, and ratings of any size."""

import math
import random
from fractions import Fraction as F
from itertools import combinations
from pathlib import Path

import pytest
from problems import example
from tex import compile_cleanly, needs_tex

import symtrop as st
from symtrop.exact.semifield import MAX_TIMES
from symtrop.notation import tree
from symtrop.optimise.polyhedron import Edge, Polyhedron
from symtrop.render import document as doc
from symtrop.render.chart_sketches import MOST_LINES
from symtrop.render.charts import corner_chart, front_chart
from symtrop.render.latex import Page, to_latex
from symtrop.render.plot import draw, draw_chart, save

RELEASED = Path(__file__).parents[1] / "release" / "data" / "templates" / "copies"


def chart_of(points, faces=(), field=MAX_TIMES, **options):
    corners = [[field.constant(F(x)) for x in point] for point in points]
    names = [tree.Name(f"alpha_{r + 1}") for r in range(len(points[0]))]
    return corner_chart(corners, faces, names, field, **options)


def random_chart(m, n, field=MAX_TIMES, **options):
    rng = random.Random(1)
    edges = []
    for r in range(m):
        for i, j in combinations(range(n), 2):
            weight = field.constant(rng.randint(1, 9)) ** rng.choice([1, -1])
            cost = tuple(int(s == r) for s in range(m))
            edges += [Edge(i, j, weight, cost), Edge(j, i, weight**-1, cost)]
    region = Polyhedron(edges, m, field)
    names = [tree.Name(f"alpha_{r + 1}") for r in range(m)]
    marks = [("100% R&D", region.lexicographic_max_ordering().errors)]
    return region, corner_chart(region.corners, region.faces, names, field, marks, **options)


def latex_of(charts, page):
    figures = [doc.Figure(chart, ("A front.",), f"fig:{at}") for at, chart in enumerate(charts)]
    document = doc.Document("", MAX_TIMES, (doc.Step("front", (), tuple(figures)),))
    return to_latex(document, "document.tex.j2", page)


def test_pieces_are_straight_on_logarithmic_axes():
    result = st.derive(example("four_alternatives").replace(g=None, h=None))
    chart = front_chart(result.front, logarithmic=True)
    assert chart.front == chart.corners
    assert [10**x for x, _ in chart.front] == pytest.approx([2, 24**0.25, 3])
    ratings = draw(result, logarithmic=True).axes[1]
    assert [10 ** x.get_ydata()[0] for x in ratings.lines] == pytest.approx(
        [1, 1 / 6, 1 / 2, 1 / 4]
    )


@pytest.mark.parametrize("logarithmic", [False, True])
def test_a_corner_without_room_on_an_axis_is_labelled_beside_it(logarithmic):
    points = [(2, 90), ("2.01", 30), ("2.02", 29), (9, 2)]
    chart = chart_of(points, logarithmic=logarithmic)
    tagged = [tuple(x.value for x in tag.content.items) for tag in chart.tags]
    assert tagged == [(F("2.01"), 30), (F("2.02"), 29)]
    for tag in chart.tags:
        assert chart.x.low < tag.at[0] < chart.x.high and chart.y.low < tag.at[1] < chart.y.high


def test_a_crowd_of_corners_keeps_every_number_apart():
    points = [(1 + F(k, 1000), 9 - F(k, 1000), 5) for k in range(20)] + [(9, 1, 1)]
    tags = chart_of(points).tags
    assert [tag.content.text for tag in tags] == [str(k + 1) for k in range(21)]
    for a, b in combinations(tags, 2):
        assert abs(a.at[0] - b.at[0]) >= 10 or abs(a.at[1] - b.at[1]) >= 8


def test_faces_are_drawn_as_convex_polygons_through_their_corners(semifield):
    region, sketch = random_chart(3, 6, semifield, logarithmic=True)
    faces = [face for face in region.faces if len(face) > 2]
    assert faces
    for face, (outline, _) in zip(faces, sketch.faces, strict=True):
        assert sorted(outline) == sorted(sketch.dots[at] for at in face)
        turns = set()
        for at, (x, y) in enumerate(outline):
            (a, b), (c, d) = outline[at - 2], outline[at - 1]
            turns.add(math.copysign(1, (c - a) * (y - d) - (d - b) * (x - c)))
        assert len(turns) == 1


def test_parallel_coordinates_have_a_line_for_each_corner_or_say_otherwise():
    sketch = chart_of([(1, 4, 2, 7), (2, 2, 2, 5), (4, 1, 2, 3)], logarithmic=True)
    low, middle, high = (line[0][1] for line in sketch.edges)
    assert middle == pytest.approx((low + high) / 2)
    assert [line[1][1] for line in sketch.edges] == pytest.approx([high, middle, low])
    crowd = chart_of([(k, 1000 - k, 1 + k % 7, 2) for k in range(1, 1000)])
    assert len(crowd.edges) <= MOST_LINES + 8
    assert f"Of the 999 corners {len(crowd.edges)} are drawn" in crowd.description


@pytest.mark.parametrize("m", [2, 3, 4])
@pytest.mark.parametrize("size", [F(10) ** 400, F(10) ** -400, 17 * F(10) ** 307])
def test_corners_beyond_floats_need_logarithmic_axes(m, size):
    points = [[size] * m, [size / 2, *[size * 2] * (m - 1)]]
    assert chart_of(points) is None
    figure = draw_chart(chart_of(points, [(0, 1)], logarithmic=True), MAX_TIMES)
    assert save(figure, "svg").startswith(b"<?xml")


@pytest.mark.parametrize("m", [2, 3, 4])
def test_a_single_point_is_drawn(m, semifield):
    chart = chart_of([[3] * m], [(0,)], semifield)
    assert "tikzpicture" in latex_of([chart], Page())


@pytest.mark.parametrize(
    ("data", "shown"),
    [
        ("A = [1, 2; 1/2, 1]\ng = [1.7*10^308; 1]", "in units of $10^{308}$"),
        ("A = [1, 2; 1/2, 1]\nh = [10^-400; 10^-400]", "in units of $10^{-400}$"),
        ("A = [1, 10^400; 10^-400, 1]", r"1.000 \cdot 10^{-400}"),
        ("A = [1, 2; 1/2, 1]\nB = [1, 1/2; 2, 1]\ng = [10^400; 1]", "in units of $10^{400}$"),
    ],
)
def test_ratings_beyond_floats_are_drawn_with_their_scale(symtrop, tmp_path, data, shown):
    (tmp_path / "p.trop").write_text(data)
    ran = symtrop("derive", tmp_path / "p.trop", "-o", tmp_path / "x.svg")
    assert ran.status == 0, ran.err
    assert shown in (tmp_path / "x.svg").read_text()


def test_titles_stay_text_in_plots():
    titles = [r"$\bad{$", "_hidden", None, "R&D"]
    figure = draw_chart(random_chart(4, 3, titles=titles)[1], MAX_TIMES)
    assert set(filter(None, titles)) <= {text.get_text() for text in figure.axes[0].texts}
    assert save(figure, "png").startswith(b"\x89PNG")


def test_released_templates_still_draw_three_criteria():
    sketch = random_chart(3, 4)[1]
    assert r"\fill" in latex_of([sketch], Page(templates=RELEASED))


@needs_tex
def test_every_kind_of_figure_compiles(tmp_path):
    charts = [random_chart(m, 4, titles=[r"\bad_{"] * m)[1] for m in (3, 5)]
    charts.append(chart_of([(2, 90), ("2.01", 30), ("2.02", 29), (9, 2)]))
    assert "100% R&D" in compile_cleanly(latex_of(charts, Page()), tmp_path).text
