"""A case's measures against each number that varies in it: nodes, criteria, targets, k, a limit."""

from dataclasses import replace
from itertools import chain

from .. import charts
from ..axes import by_topology, coordinates, is_series, line_name, settings_of, title
from ..formats import format_for
from ..inputs import grouped
from ..measures import MEASURES, Sample, graph_count, measure_of_column, no_path, unfinished, unit_of
from ..page import Chart, Row
from ..points import point_of, usual_strategy
from ..reader.parameters import is_seed, parameters
from ..reader.results import Cell, Style, Variant
from ..rows import variants_of
from ..styles import COLOURS, numbered

QUALITY = ["rt", "pc", "pq", "recall", "success_share", "hop_ratio"]
WORK = {column: measure_of_column(column) for column in ("labels_made", "labels_expanded", "peak_bytes")}


def _shares(variants: Sample) -> list[str]:
    """Of the queries that the means leave out."""
    left_out = ["finished_share", "whole_front_share"] * (unfinished(variants) > 0)
    return left_out + ["no_path_share"] * (no_path(variants) > 0 and not variants[0].cell.is_replay())


def _measures(variants: Sample, own_axis: bool) -> list[str]:
    if own_axis and any(variant.reference for variant in variants):
        return QUALITY + _shares(variants)
    names = ["seconds", "front_size"] if variants[0].cell.problem != "constrained" else ["seconds"]
    return [*names, "pareto_paths", "accepted_share", "recall", "success_share", "hop_ratio", *_shares(variants)]


def _styles(lines: dict[str, list[Variant]], joined: bool) -> dict[str, Style]:
    """The colour is the algorithm's. Further lines of one algorithm's setting get other dashes and markers."""
    styles: dict[str, Style] = {}
    for name, (first, *_) in lines.items():
        others = (replace(numbered(index), colour=first.style.colour) for index in range(len(lines)))
        styles[name] = next((s for s in chain([first.style], others) if s not in styles.values()), first.style)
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


def _chart(study: str, case: str, axis: str, variants: list[Variant]) -> list[Chart]:
    lines, apart = _lines(variants, axis)
    steps = {name: grouped(members, lambda v: coordinates(v)[axis]) for name, members in lines.items()}
    own_axis = any(title(key) == axis for key in variants[0].settings)
    # Two settings of an algorithm already stand side by side in the other figures.
    steps = {name: line for name, line in steps.items() if len(line) > (2 if own_axis else 1)}
    data = {
        m: {name: [point_of(x, sample, MEASURES[m]) for x, sample in line.items()] for name, line in steps.items()}
        for m in _measures(variants, own_axis)
    }
    data = {m: points for m, points in data.items() if any(p.y.known() for line in points.values() for p in line)}
    if not data:
        return []
    joined = is_series(variants, axis)
    styles = _styles(lines, joined)
    drawing, panels = charts.panels(len(data))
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
        charts.scale_steps(axes.xaxis, [x for line in steps.values() for x in line])
        axes.set(ylabel=MEASURES[measure].title, xlabel=charts.label(axis))
    charts.add_legend(drawing)
    varied = {title(key) for v in variants for key in settings_of(v) if key in v.cell.axes and title(key) != axis}
    pooled = f" Pooled over {', '.join(sorted(varied))}." if not apart and varied else ""
    units = " or ".join(dict.fromkeys(unit_of(sample) for line in steps.values() for sample in line.values()))
    unrelated = "" if joined else " The graphs are different files, so no line joins them."
    remark = f"Bars are 95% intervals over the {units}.{pooled}{unrelated}"
    return [Chart(f"trend {study} {case} against {axis}", f"{case}: against {axis}", remark, drawing)]


def trend_charts(case: str, cells: list[Cell]) -> list[Chart]:
    variants = variants_of(cells)
    found = []
    for axis in dict.fromkeys(axis for variant in variants for axis in coordinates(variant)):
        along = [variant for variant in variants if axis in coordinates(variant)]
        _, apart = _lines(along, axis)
        # Where lines would pool settings, they still keep to one kind of graph.
        for topology, some in ({"": along} if apart else by_topology(along, axis)).items():
            found += _chart(cells[0].study, f"{case}, {topology}" if topology else case, axis, some)
    return found


def trend_rows(cells: list[Cell]) -> list[Row]:
    """A row for each measure of each algorithm at each combination of the axes. Seeds give the interval."""

    def fixed(variant: Variant) -> Row:
        return {name: value for name, value in parameters(variant).items() if not is_seed(name)}

    rows: list[Row] = []
    varying = (variant for variant in variants_of(cells) if variant.cell.axes or variant.settings)
    for sample in grouped(varying, lambda v: (v.cell.case, v.name, *fixed(v).items())).values():
        first = sample[0]
        names = ["seconds", "front_size", "pareto_paths", "accepted_share", *QUALITY, *_shares(sample)]
        for name, measure in ({name: MEASURES[name] for name in names} | WORK).items():
            point = point_of(0, sample, measure)
            if point.y.known():
                row: Row = {"case": first.cell.case, **fixed(first), "algorithm": first.label(), "measure": name}
                row |= {"mean": point.y.value, "low": point.y.low, "high": point.y.high, "graphs": graph_count(sample)}
                rows.append(row | {"strategy": usual_strategy(sample), "note": point.flag})
    return rows
