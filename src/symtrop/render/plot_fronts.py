"""Charts and sketches of fronts, on Matplotlib's axes."""

import textwrap
from collections.abc import Sequence
from itertools import cycle
from typing import Any

from symtrop.notation.latex import LatexWriter
from symtrop.render.chart import Axis, Chart, Sketch, Tag, Text
from symtrop.render.plot_labels import labels_of

INK, _SHADE = "#1f4e79", "#dfe8f1"
_MARKERS = "s^Dvp*"


def draw_chart(axes: Any, chart: Chart, writer: LatexWriter) -> None:
    axes.fill(*zip(*chart.region, strict=True), color=_SHADE, linewidth=0, label="feasible")
    axes.plot(*zip(*chart.boundary, strict=True), color="0.5", linewidth=1)
    if len(chart.front) > 1:
        axes.plot(*zip(*chart.front, strict=True), color=INK, linewidth=2.5, label="Pareto front")
    if chart.corners:
        label = "Pareto front" if len(chart.front) == 1 else None
        axes.plot(*zip(*chart.corners, strict=True), "o", color=INK, markersize=5, label=label)
    for (name, point), marker in zip(chart.marks, cycle(_MARKERS)):
        axes.plot(*point, marker, fillstyle="none", markersize=9, label=name)
    _draw_tags(axes, chart.tags, writer)
    title = "Errors, on logarithmic axes" if chart.is_logarithmic else "Errors"
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high), title=title)
    label_axis(axes.xaxis, chart.x, writer)
    label_axis(axes.yaxis, chart.y, writer)
    axes.grid(linestyle=":", color="0.6")
    axes.legend(fontsize="small", loc="best")


def label_axis(side: Any, axis: Axis, writer: LatexWriter) -> None:
    side.set_ticks([at for at, _ in axis.ticks], [f"${writer(label)}$" for _, label in axis.ticks])
    side.set_label_text(f"${writer(axis.name)}$")


def draw_sketch(axes: Any, sketch: Sketch, writer: LatexWriter) -> None:
    from matplotlib.collections import LineCollection

    axes.add_collection(LineCollection(sketch.axes, colors="0.4", linewidths=0.7, zorder=0))
    for outline, shade in sketch.faces:
        axes.fill(*zip(*outline, strict=True), color=INK, alpha=0.08 + 0.45 * shade, linewidth=0)
    axes.add_collection(LineCollection(sketch.guides, colors="0.4", linewidths=0.7, linestyle=":"))
    axes.add_collection(
        LineCollection(sketch.edges, colors=INK, linewidths=1.4 * sketch.edge_width)
    )
    if sketch.dots:
        axes.plot(*zip(*sketch.dots, strict=True), "o", color=INK, markersize=4)
    for at, ((name, line), marker) in enumerate(zip(sketch.marks, cycle(_MARKERS))):
        style = {"fillstyle": "none", "markersize": 9, "linewidth": 2, "color": f"C{at + 1}"}
        shape = marker + "-" if len(line) > 1 else marker
        axes.plot(*zip(*line, strict=True), shape, label=name, **style)
    _draw_tags(axes, sketch.tags, writer)
    for text in sketch.texts:
        _draw_text(axes, text, writer)
    axes.set(xlim=(0, sketch.width), ylim=(0, sketch.height), aspect="equal")
    axes.set_axis_off()
    axes.set_title(textwrap.fill(sketch.description, 90), fontsize="small")
    if sketch.marks:
        below = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": 2}
        axes.legend(fontsize="small", frameon=False, **below)


def _draw_text(axes: Any, text: Text, writer: LatexWriter) -> None:
    style = {"ha": text.align, "va": "center", "rotation": text.angle, "rotation_mode": "anchor"}
    if not isinstance(text.content, str):
        axes.text(*text.at, f"${writer(text.content)}$", **style)
    elif not (label := labels_of([text.content])[0]).is_numbered:
        axes.text(*text.at, label.text, parse_math=label.is_math, family=label.families, **style)


def _draw_tags(axes: Any, tags: Sequence[Tag], writer: LatexWriter) -> None:
    for tag in tags:
        axes.text(*tag.at, f"${writer(tag.content)}$", ha="center", va="center", fontsize="small")
        if tag.leader:
            axes.plot(*zip(*tag.leader, strict=True), color="0.4", linewidth=0.5)
