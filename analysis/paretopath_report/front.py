"""Draws one answer of `paretopath ... --json`: its values, and its paths on the map."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from matplotlib import collections, colormaps  # type: ignore[import-untyped]

from . import charts
from .files import read_text
from .page import Chart, Row, Section, Table
from .reader import InputError, expecting
from .reader.results import Values

MOST_NUMBERED = 30


@dataclass
class Answer:
    status: str
    source: str
    criteria: list[str]
    higher_is_better: list[bool]
    values: Values  # a row for each path or pair
    routes: list[list[list[str]]]  # the nodes of its one or two paths
    labels: dict[str, str]  # of the nodes that have one


@dataclass
class Map:
    places: dict[str, tuple[float, float]]
    links: list[tuple[str, str]]
    geographic: bool


def read_answer(path: Path, query: int) -> Answer:
    with expecting(path, "the output of paretopath with --json"):
        text, decoder = read_text(path).strip(), json.JSONDecoder()
        found, end = decoder.raw_decode(text)
        for count in range(1, query + 1):
            if end == len(text):
                raise InputError(f"{path}: it has {count} answers, numbered from 0")
            found, end = decoder.raw_decode(text, text.index("{", end))
        if "pairs" in found:
            criteria, kinds = [found["criteria"][0], "shared risks"], ["sum", "sum"]
            items = [([pair["cost"], pair["shared"]], pair["paths"]) for pair in found["pairs"]]
        else:
            criteria, kinds = found["criteria"], found.get("kinds", ["sum"] * len(found["criteria"]))
            items = [(one["values"], [one]) for one in found["paths"]]
        if not items:
            raise InputError(f"{path}: the answer has no path: {found.get('reason', found['status'])}")
        return Answer(
            status=str(found["status"]),
            source=str(found.get("source", "")),
            criteria=list(map(str, criteria)),
            higher_is_better=[kind in ("min", "prod") for kind in kinds],
            values=np.array([values for values, _ in items], dtype=float).reshape(len(items), len(criteria)),
            routes=[[list(map(str, one.get("nodes", []))) for one in paths] for _, paths in items],
            labels={
                str(node): str(label)
                for _, paths in items
                for one in paths
                for node, label in zip(one.get("nodes", []), one.get("labels", []), strict=False)
            },
        )


def read_map(path: Path) -> Map:
    with expecting(path, "GraphML; `paretopath convert GRAPH -o map.graphml` writes it"):
        try:
            root = ElementTree.fromstring(read_text(path))
        except ElementTree.ParseError as error:
            raise ValueError(error) from error
        keys = {key.get("id"): key.get("attr.name", "").lower() for key in root.iterfind("{*}key")}
        geographic = "longitude" in keys.values()
        x, y = ("longitude", "latitude") if geographic else ("x", "y")
        places = {}
        for node in root.iterfind(".//{*}node"):
            data = {keys.get(entry.get("key")): entry.text or "nan" for entry in node.iterfind("{*}data")}
            place = float(data.get(x, "nan")), float(data.get(y, "nan"))
            if all(map(math.isfinite, place)):
                places[node.attrib["id"]] = place
        if not places:
            raise InputError(f"{path}: no node has coordinates")
        return Map(places, [(e.attrib["source"], e.attrib["target"]) for e in root.iterfind(".//{*}edge")], geographic)


def _title(answer: Answer, index: int) -> str:
    better = "higher" if answer.higher_is_better[index] else "lower"
    return f"{charts.label(answer.criteria[index])} ({better} is better)"


def _draw_scatter(axes: charts.Axes, answer: Answer, colours: Values) -> None:
    numbers = np.arange(1, len(answer.values) + 1)
    two = len(answer.criteria) == 2
    xs, ys = answer.values.T if two else (numbers, answer.values[:, 0])
    axes.scatter(xs, ys, c=colours, s=45 if len(xs) <= MOST_NUMBERED else 10, zorder=3)
    if two and len(xs) <= MOST_NUMBERED:
        for number, x, y in zip(numbers, xs, ys, strict=True):
            axes.annotate(str(number), (x, y), xytext=(5, 4), textcoords="offset points")
    axes.set(xlabel=_title(answer, 0) if two else "path", ylabel=_title(answer, 1 if two else 0))


def _draw_parallel(axes: charts.Axes, answer: Answer, colours: Values) -> None:
    values = np.nan_to_num(answer.values)
    best = np.where(answer.higher_is_better, values.max(axis=0), values.min(axis=0))
    worst = np.where(answer.higher_is_better, values.min(axis=0), values.max(axis=0))
    heights = (values - best) / np.where(best == worst, 1, worst - best)
    lines = [np.column_stack([np.arange(len(row)), row]) for row in heights]
    axes.add_collection(collections.LineCollection(lines, colors=colours, alpha=max(0.08, min(0.9, 40 / len(lines)))))
    for index, (good, bad) in enumerate(zip(best, worst, strict=True)):
        axes.plot([index, index], [0, 1], color="black", linewidth=0.8)
        axes.text(index, -0.02, f"{good:.10g}", ha="center", va="top")
        axes.text(index, 1.02, f"{bad:.10g}", ha="center", va="bottom")
    for height in np.unique(heights[:, 0]) if len(heights) <= MOST_NUMBERED else []:
        numbers = ", ".join(map(str, np.flatnonzero(heights[:, 0] == height) + 1))
        axes.annotate(numbers, (0, height), xytext=(-5, 0), textcoords="offset points", ha="right", va="center")
    axes.set_xticks(range(len(best)), [charts.label(name, 12) for name in answer.criteria])
    axes.set_yticks([0, 1], ["best", "worst"])
    axes.set(xlim=(-0.25, len(best) - 0.75), ylim=(-0.1, 1.1))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.grid(visible=False)


def _draw_map(axes: charts.Axes, answer: Answer, chart: Map, colours: Values) -> None:
    def placed(nodes: list[str] | tuple[str, str]) -> list[tuple[float, float]]:
        return [chart.places[node] for node in nodes if node in chart.places]

    links = [ends for ends in map(placed, chart.links) if len(ends) == 2]
    axes.add_collection(
        collections.LineCollection(links, colors="#d5d5d5", linewidths=0.7, rasterized=len(links) > 5000)
    )
    # Wide lines first, so that paths which share links all show.
    widths = np.linspace(min(7, 1 + len(answer.routes)), 1.2, len(answer.routes))
    drawn = [(placed(nodes), i) for i, route in enumerate(answer.routes) for nodes in route if placed(nodes)]
    if not drawn:
        raise InputError("no node of the paths is on the map; it needs the answer's graph, and no --no-paths")
    owners = [i for _, i in drawn]
    axes.add_collection(
        collections.LineCollection([p for p, _ in drawn], colors=colours[owners], linewidths=widths[owners])
    )
    ends = {nodes[end]: mark for route in answer.routes for nodes in route for end, mark in ((-1, "s"), (0, "o"))}
    for node in [node for node in ends if node in chart.places][:MOST_NUMBERED]:
        axes.plot(*chart.places[node], ends[node], color="black", markersize=7, markerfacecolor="white")
        axes.annotate(
            charts.label(answer.labels.get(node, node)),
            chart.places[node],
            xytext=(6, 6),
            textcoords="offset points",
            weight="bold",
        )
    latitude = float(np.mean([y for _, y in chart.places.values()]))
    axes.set_aspect(1 / max(0.1, math.cos(math.radians(latitude))) if chart.geographic else 1)
    axes.autoscale()
    axes.set_axis_off()


def front_figure(answer: Answer, chart: Map | None) -> charts.Figure:
    drawing, panels = charts.panels(2 if chart else 1, 4.8)
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(answer.values)))
    (_draw_scatter if len(answer.criteria) <= 2 else _draw_parallel)(panels[0], answer, colours)
    source = answer.labels.get(answer.source, answer.source)
    panels[0].set_title(charts.label(f"From {source}: {len(answer.values)} on the front ({answer.status})", 60))
    if chart:
        _draw_map(panels[1], answer, chart, colours)
    return drawing


def values_figure(answer: Answer) -> charts.Figure:
    """Without paths: the first two criteria, coloured by the third, beside all of them."""
    third = len(answer.criteria) > 2
    drawing, panels = charts.panels(1 + third, 3.8)
    values = np.nan_to_num(answer.values)
    dots = panels[0].scatter(*values.T[:2], c=values[:, 2] if third else "black", s=14, zorder=3)
    panels[0].set(xlabel=_title(answer, 0), ylabel=_title(answer, 1))
    if third:
        drawing.colorbar(dots, ax=panels[0], label=_title(answer, 2))
        _draw_parallel(panels[1], answer, dots.to_rgba(values[:, 2]))
    return drawing


def front_section(answer: Answer, chart: Map | None) -> Section:
    rows: list[Row] = [
        {
            "#": number,
            **{f"{name} ": f"{value:.15g}" for name, value in zip(answer.criteria, values, strict=True)},
            "nodes": "; ".join(" → ".join(answer.labels.get(n, n) for n in nodes) for nodes in route),
        }
        for number, (values, route) in enumerate(zip(answer.values, answer.routes, strict=True), 1)
    ]
    remark = "Colours run from dark to light in the order of the table."
    return Section(
        "Trade-offs",
        [Chart("answer", "The answer", remark, front_figure(answer, chart)), Table("paths", "Paths", "", rows)],
    )
