"""Speed-up and efficiency of one study over several numbers of ranks and threads."""

from dataclasses import dataclass, replace

import numpy as np

from .. import charts
from ..estimates import mean
from ..formats import format_for, number, percent
from ..inputs import Inputs, grouped
from ..page import Block, Chart, Row, Section, Table
from ..reader.results import Result, layout_text
from ..rows import rows_of
from ..series import Layout, Series, measure_series
from ..styles import DASHES, GREY, numbered

MOST_LINES = 6
TITLES = {
    "strong": "Strong scaling",
    "weak-queries": "Weak scaling, queries per worker fixed",
    "weak-nodes": "Weak scaling, graph size per worker fixed",
}


@dataclass
class Study:
    """The series of one study's cells, which share a figure."""

    name: str
    scaling: str
    series: dict[str, Series]

    def layouts(self) -> list[Layout]:
        return sorted(layout for series in self.series.values() for layout in series.timings)


def _lines(series: Series) -> dict[str, list[Layout]]:
    """One line, unless some number of workers was reached in several ways. Each line starts at the smallest run."""
    shapes = {(layout.ranks, layout.threads) for layout in series.timings}
    if len(shapes) == len({ranks * threads for ranks, threads in shapes}):
        return {"": list(series.timings)}
    by_threads = len({ranks for ranks, _ in shapes}) >= len({threads for _, threads in shapes})
    lines = grouped(series.timings, lambda p: f"threads a rank: {p.threads}" if by_threads else f"ranks: {p.ranks}")
    base = series.base
    return {name: [base] * all(p.workers != base.workers for p in some) + some for name, some in lines.items()}


def _draw(axes: charts.Axes, study: Study, measure: str) -> None:
    workers = np.array(sorted({layout.workers for layout in study.layouts()}))
    ideal = workers / workers[0] if measure == "speed_up" else np.full(len(workers), float(measure == "efficiency"))
    axes.plot(workers, ideal, color=GREY, linewidth=0.8, label="ideal")
    values = list(ideal)
    for index, (label, series) in enumerate(study.series.items()):
        lines = _lines(series)
        for turn, (line, layouts) in enumerate(lines.items()):
            style = numbered(turn if len(study.series) == 1 else index)
            style = replace(style, dash=DASHES[turn % len(DASHES)]) if len(lines) > 1 else style
            points = [charts.Point(p.workers, series.measures(p)[measure], p.flag) for p in layouts]
            charts.draw_line(axes, points, style, ", ".join(filter(None, [label, line])))
            values += [point.y.value for point in points if point.y.known()]
    charts.scale_steps(axes.xaxis, workers, log=True)
    # The limits follow the values, since the interval of two runs can dwarf them.
    charts.scale(axes.yaxis, values, format_for(measure), log=measure == "speed_up")
    if measure == "speed_up":
        axes.set_ylim(min(values) / 1.15, max(values) * 1.15)
    else:
        margin = 0.15 * max(0.1, max(values) - min(0, *values))
        axes.set_ylim(0 if measure == "efficiency" else min(values) - margin, max(values) + margin)


def _figure(study: Study) -> charts.Figure:
    strong = study.scaling == "strong"
    titles = {"speed_up": "speed-up" if strong else "scaled speed-up", "efficiency": "efficiency"}
    titles |= {"serial_fraction": "Karp-Flatt serial fraction"} if strong else {}
    sizes = grouped(study.layouts(), lambda layout: layout.workers)
    one_size = all(len({size for layout in some for size in layout.nodes}) == 1 for some in sizes.values())
    drawing, panels = charts.panels(len(titles))
    for axes, (measure, title) in zip(panels, titles.items(), strict=True):
        _draw(axes, study, measure)
        axes.set(ylabel=title, xlabel="workers (ranks times threads)")
        if study.scaling == "weak-nodes" and one_size:
            ticks = list(sizes)[:: 1 + len(sizes) // 5]
            axes.set_xticks(ticks, [f"{count}\n{sizes[count][0].nodes[0]:,}" for count in ticks])
            axes.set_xlabel("workers, and the graph's nodes")
    charts.add_legend(drawing)
    return drawing


def _remark(study: Study) -> str:
    bases = list(dict.fromkeys(series.base for series in study.series.values()))
    against = dict.fromkeys(layout_text(b.ranks, b.threads) + f" ({b.flag})" * bool(b.flag) for b in bases)
    remark = f"Against {' or '.join(against)}. Bars are 95% intervals over repeated runs."
    if study.scaling != "weak-nodes":
        return remark
    counts = " or ".join(dict.fromkeys(series.work_name for series in study.series.values()))
    remark += f" Efficiency is work a second for each worker, against that run. Work is {counts}."
    changing = [label for label, series in study.series.items() if series.changes_strategy]
    return remark + f" The strategy changes along {', '.join(changing)}, and with it what work costs." * bool(changing)


def _finding(label: str, series: Series) -> list[str]:
    base = series.base
    sound = [layout for layout in series.timings if not layout.flag and layout.workers > base.workers]
    widest = [layout for layout in sound if layout.workers == sound[-1].workers][:2]
    if base.flag or not widest:
        return []
    parts = [
        f"{number(series.measures(p)['speed_up'].value)} on {layout_text(p.ranks, p.threads)} "
        f"({percent(series.measures(p)['efficiency'].value)} efficiency)"
        for p in widest
    ]
    kind = "speed-up" if widest[0].scale == base.scale else "scaled speed-up"
    return [f"On {label}, the {kind} over {layout_text(base.ranks, base.threads)} is {', and '.join(parts)}."]


def _row(label: str, series: Series, layout: Layout) -> Row:
    timings = series.timings[layout]
    row: Row = {"cell": label, "hosts": layout.hosts, "ranks": layout.ranks, "threads": layout.threads}
    if series.work_name:
        row |= {"nodes": max(layout.nodes), "work": int(series.work[layout.scale])}
    return row | {
        "runs": len(timings.seconds),
        "search_seconds": mean(timings.seconds),
        **series.measures(layout),
        "busy_share": float(np.mean(timings.busy)),
        "setup_and_merge_seconds": float(np.mean(timings.outside)),
        "note": layout.flag,
    }


def _parts(results: list[Result]) -> dict[str, list[str]]:
    """The cells of each line. Those that differ only in their seeds add up."""
    names = [cell.name for cell in results[0].cells]
    if not all(run.in_step for result in results for run in result.runs):
        return {"all cells, with their loading (--in-step times each)": names}
    rows = rows_of(results[0].cells, MOST_LINES)
    return (
        {label: [c.name for c in cells] for label, cells in rows.items()}
        if len(rows) <= MOST_LINES
        else {"all cells": names}
    )


def _study_section(results: list[Result]) -> Section:
    measured = {label: measure_series(results, names) for label, names in _parts(results).items()}
    study = Study(results[0].study_name, results[0].scaling, {label: s for label, s in measured.items() if s})
    title = f"{TITLES[study.scaling]}: {study.name}"
    blocks: list[Block] = []
    runs = min(sum(len(entry.seconds) for entry in s.timings.values()) if s else 0 for s in measured.values())
    if left_out := len(results) - runs:
        blocks += [f"{title}: {left_out} of the results have no whole time on one number of workers, and are left out."]
    if any(len(series.timings) > 1 for series in study.series.values()):
        blocks.append(Chart(f"scaling {study.scaling} {study.name}", title, _remark(study), _figure(study)))
    rows = [_row(label, series, layout) for label, series in study.series.items() for layout in series.timings]
    remark = "Search time runs from the first query to the last checkpoint. Intervals (95%) need repeated runs."
    blocks.append(Table("scaling", title, remark, rows, {"study": study.name, "scaling": study.scaling}))
    return Section(title, blocks, [text for pair in study.series.items() for text in _finding(*pair)][:1])


def scaling_section(inputs: Inputs) -> Section:
    studies = [
        _study_section(results)
        for family in inputs.families()
        for results in grouped(family, lambda r: (r.scaling, r.fingerprint if r.scaling == "strong" else "")).values()
        if len({(result.workers(), len(result.runs[-1].threads)) for result in results}) > 1
    ]
    findings = [finding for study in studies for finding in study.findings]
    return Section("Scaling", [block for study in studies for block in study.blocks], findings[:2])
