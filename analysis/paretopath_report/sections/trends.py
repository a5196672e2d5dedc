"""A case's measures against each number that varies in it: nodes, criteria, targets, k, a limit."""

from collections import Counter
from dataclasses import replace

from .. import charts
from ..axes import by_topology, coordinates, is_series, line_name, settings_of, title
from ..formats import format_for
from ..inputs import grouped
from ..measures import MEASURES, Sample, unfinished
from ..page import Chart
from ..reader.results import Cell, Style, Variant
from ..rows import variants_of
from ..styles import COLOURS, DASHES, numbered

# Counts that a cut-short query does not distort.
COUNTS_UNFINISHED = ("finished_share", "whole_front_share")


def _measures(variants: Sample, own_axis: bool) -> list[str]:
    if own_axis and any(variant.reference for variant in variants):
        names = ["rt", "pc", "pq", "recall", "success_share", "hop_ratio"]
    else:
        names = ["common_seconds", "front_size"] if variants[0].cell.problem != "constrained" else ["common_seconds"]
        names += ["pareto_paths", "accepted_share", "recall", "success_share", "hop_ratio"]
    return names + list(COUNTS_UNFINISHED) * (unfinished(variants) > 0)


def _point(x: float, sample: Sample, measure: str) -> charts.Point:
    timed = measure in ("common_seconds", "rt")
    sound = [variant for variant in sample if not (timed and variant.cell.disturbance)]
    # A query that a rival left unfinished is missing from this mean too.
    deciding = variants_of([variant.cell for variant in sample]) if measure == "common_seconds" else sample
    left = 0 if measure in COUNTS_UNFINISHED else unfinished(deciding)
    flag = charts.flag_for("" if sound else sample[0].cell.disturbance, left)
    return charts.Point(x, MEASURES[measure].compute(sound or sample), flag)


def _styles(lines: dict[str, list[Variant]], joined: bool) -> dict[str, Style]:
    """The colour is the algorithm's. Further lines of one algorithm's setting get other dashes and markers."""
    styles: dict[str, Style] = {}
    seen = Counter[str]()
    for name, (first, *_) in lines.items():
        style, count = first.style, seen[first.family()]
        if any(s.colour == style.colour and s.dash == style.dash for s in styles.values()):
            style = Style(style.colour, numbered(count).marker, DASHES[count % len(DASHES)])
        styles[name] = style
        seen[first.family()] += 1
    return styles if joined else {name: replace(style, dash="") for name, style in styles.items()}


def _lines(variants: list[Variant], axis: str) -> tuple[dict[str, list[Variant]], bool]:
    """Also tells whether they keep the cells' other settings apart."""
    lines = grouped(variants, lambda variant: line_name(variant, axis, with_cell=True))
    apart = len(lines) <= len(COLOURS)
    if not apart:
        lines = grouped(variants, lambda variant: line_name(variant, axis, with_cell=False))
    if len(lines) > 2 * len(COLOURS):
        lines = {name: members for name, members in lines.items() if not members[0].settings}
    return lines, apart


def _chart(case: str, axis: str, variants: list[Variant]) -> list[Chart]:
    lines, apart = _lines(variants, axis)
    steps = {name: grouped(members, lambda v: coordinates(v)[axis]) for name, members in lines.items()}
    own_axis = any(title(key) == axis for key in variants[0].settings)
    # Two settings of an algorithm already stand side by side in the other figures.
    steps = {name: line for name, line in steps.items() if len(line) > (2 if own_axis else 1)}
    data = {
        measure: {name: [_point(x, sample, measure) for x, sample in line.items()] for name, line in steps.items()}
        for measure in _measures(variants, own_axis)
    }
    data = {m: points for m, points in data.items() if any(p.y.known() for line in points.values() for p in line)}
    if not data:
        return []
    joined = is_series(variants, axis)
    styles = _styles(lines, joined)
    drawing, panels = charts.panels(len(data), 2.8)
    for axes, (measure, points) in zip(panels, data.items(), strict=True):
        first, *others = points.values()
        if others and all(line == first for line in others):
            charts.draw_line(axes, first, Style(dash="-" if joined else ""), "all alike")
        else:
            for name, line in points.items():
                charts.draw_line(axes, line, styles[name], name)
        values = [point.y.value for line in points.values() for point in line]
        log = False if measure.endswith(("share", "recall", "pc")) else None
        charts.scale(axes.yaxis, values, format_for(measure), log)
        xs = [x for line in steps.values() for x in line]
        charts.scale_steps(axes.xaxis, xs, log=max(xs) >= (8 if axis == "nodes" else 25) * min(xs))
        axes.set(title=MEASURES[measure].title, xlabel=charts.label(axis))
    charts.add_legend(drawing)
    varied = {title(key) for v in variants for key in settings_of(v) if key in v.cell.axes and title(key) != axis}
    pooled = f" Pooled over {', '.join(sorted(varied))}." if not apart and varied else ""
    kind = "over the streams' means" if "stream" in variants[0].rows else "over the queries"
    unrelated = "" if joined else " The graphs are different files, so no line joins them."
    return [Chart(f"{case}: against {axis}", f"Bars are 95% intervals {kind}.{pooled}{unrelated}", drawing)]


def trend_charts(case: str, cells: list[Cell]) -> list[Chart]:
    variants = variants_of(cells)
    found = []
    for axis in dict.fromkeys(axis for variant in variants for axis in coordinates(variant)):
        along = [variant for variant in variants if axis in coordinates(variant)]
        _, apart = _lines(along, axis)
        # Where lines would pool settings, they still keep to one kind of graph.
        for topology, some in ({"": along} if apart else by_topology(along, axis)).items():
            found += _chart(f"{case}, {topology}" if topology else case, axis, some)
    return found
