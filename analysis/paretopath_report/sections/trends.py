"""A case's measures against each number that varies in it: nodes, criteria, targets, k, a limit."""

from .. import charts
from ..axes import coordinates, line_name, settings_of, title
from ..formats import format_for
from ..inputs import grouped
from ..measures import MEASURES, Sample, unfinished
from ..page import Chart
from ..results import Cell, Variant

# Counts that a cut-short query does not distort.
COUNTS_UNFINISHED = ("finished_share", "whole_front_share")


def _measures(variants: Sample, own_axis: bool) -> list[str]:
    if own_axis and any(variant.reference for variant in variants):
        return ["rt", "pc", "pq", "recall", "success_share", "hop_ratio"]
    names = ["mean_seconds", "front_size"] if variants[0].cell.problem != "constrained" else ["mean_seconds"]
    names += ["pareto_paths", "accepted_share", "recall", "success_share", "hop_ratio"]
    return names + list(COUNTS_UNFINISHED) * (unfinished(variants) > 0)


def _point(x: float, sample: Sample, measure: str) -> charts.Point:
    timed = measure in ("mean_seconds", "rt")
    sound = [variant for variant in sample if not (timed and variant.cell.oversubscribed)]
    left = 0 if measure in COUNTS_UNFINISHED else unfinished(sample)
    return charts.Point(x, MEASURES[measure].compute(sound or sample), charts.flag_for(not sound, left))


def _chart(case: str, axis: str, variants: list[Variant]) -> list[Chart]:
    lines = grouped(variants, lambda variant: line_name(variant, axis, with_cell=True))
    apart = len(lines) <= len(charts.COLOURS)
    if not apart:
        lines = grouped(variants, lambda variant: line_name(variant, axis, with_cell=False))
    if len(lines) > 2 * len(charts.COLOURS):
        lines = {name: members for name, members in lines.items() if not members[0].settings}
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
    drawing, panels = charts.panels(len(data), 2.8)
    for axes, (measure, points) in zip(panels, data.items(), strict=True):
        first, *others = points.values()
        if others and all(line == first for line in others):
            charts.draw_line(axes, first, charts.COLOURS.index("#000000"), "all alike")
        else:
            for index, (name, line) in enumerate(points.items()):
                charts.draw_line(axes, line, index, name)
        values = [point.y.value for line in points.values() for point in line]
        log = False if measure.endswith(("share", "recall", "pc")) else None
        charts.scale(axes.yaxis, values, format_for(measure), log)
        xs = [x for line in steps.values() for x in line]
        charts.scale_steps(axes.xaxis, xs, log=None if min(xs) > 0 and max(xs) >= 50 * min(xs) else False)
        axes.set(title=MEASURES[measure].title, xlabel=charts.label(axis))
    charts.add_legend(drawing)
    varied = sorted({title(key) for variant in variants for key in settings_of(variant) if key in variant.cell.axes})
    pooled = f" Pooled over {', '.join(name for name in varied if name != axis)}." if not apart and varied[1:] else ""
    kind = "over the streams' means" if "stream" in variants[0].rows else "over the queries"
    return [Chart(f"{case}: against {axis}", f"Bars are 95% intervals {kind}.{pooled}", drawing)]


def trend_charts(case: str, cells: list[Cell]) -> list[Chart]:
    variants = [variant for cell in cells for variant in cell.variants.values()]
    names = dict.fromkeys(axis for variant in variants for axis in coordinates(variant))
    return [chart for axis in names for chart in _chart(case, axis, [v for v in variants if axis in coordinates(v)])]
