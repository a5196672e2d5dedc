"""Speed-up and efficiency of one study over several numbers of ranks and threads."""

from dataclasses import dataclass, field

import numpy as np

from .. import charts
from ..estimates import Estimate, independent_ratio, karp_flatt, mean
from ..formats import format_for
from ..inputs import Inputs, grouped
from ..measures import unfinished
from ..page import Block, Chart, Row, Section, Table
from ..results import Result

MOST_CELLS = 6
TITLES = {
    "strong": "Strong scaling",
    "weak-queries": "Weak scaling, queries per worker fixed",
    "weak-nodes": "Weak scaling, graph size per worker fixed",
}


@dataclass(frozen=True, order=True)
class Layout:
    workers: int
    threads: int
    ranks: int
    hosts: int
    scale: int
    flag: str


@dataclass
class Timings:
    """One for each repetition."""

    seconds: list[float] = field(default_factory=list)
    busy: list[float] = field(default_factory=list)
    outside: list[float] = field(default_factory=list)


def timings(results: list[Result], names: list[str]) -> dict[Layout, Timings]:
    """Of the results in which one run did all of these cells."""
    found: dict[Layout, Timings] = {}
    for result in results:
        cells = [cell for cell in result.cells if cell.name in names]
        runs = {result.whole_run(cell) for cell in cells}
        if len(runs) != 1 or (run := runs.pop()) is None:
            continue
        flag = charts.flag_for(run.oversubscribed, unfinished([v for c in cells for v in c.variants.values()]))
        layout = Layout(sum(run.threads), run.threads[0], len(run.threads), len(set(run.hosts)), result.scale, flag)
        seconds = sum(float(run.cells[name]["elapsed"][0]) for name in names)
        entry = found.setdefault(layout, Timings())
        entry.seconds.append(seconds)
        entry.busy.append(sum(float(run.cells[name]["compute"].sum()) for name in names) / layout.workers / seconds)
        entry.outside.append(result.seconds - sum(float(times["elapsed"][0]) for times in run.cells.values()))
    return dict(sorted(found.items()))


def _measures(layout: Layout, found: dict[Layout, Timings], base: Layout) -> dict[str, Estimate]:
    ratio = Estimate(1) if layout == base else independent_ratio(found[base].seconds, found[layout].seconds)
    speed_up = ratio.times(layout.scale / base.scale)
    workers = layout.workers / base.workers
    return {
        "speed_up": speed_up,
        "efficiency": speed_up.times(1 / workers),
        "serial_fraction": karp_flatt(speed_up, workers) if layout.scale == base.scale else Estimate(),
    }


def _figure(measured: dict[Layout, dict[str, Estimate]], base: Layout, strong: bool) -> charts.Figure:
    titles = {"speed_up": "Speed-up" if strong else "Scaled speed-up", "efficiency": "Efficiency"}
    titles |= {"serial_fraction": "Karp-Flatt serial fraction"} if strong else {}
    by_threads = len({layout.ranks for layout in measured}) >= len({layout.threads for layout in measured})
    lines = grouped(measured, lambda p: f"threads a rank: {p.threads}" if by_threads else f"ranks: {p.ranks}")
    workers = np.array(sorted({layout.workers for layout in measured}))
    ideals = {"speed_up": workers / base.workers, "efficiency": workers * 0 + 1.0, "serial_fraction": workers * 0.0}
    drawing, panels = charts.panels(len(titles))
    for axes, (name, title) in zip(panels, titles.items(), strict=True):
        axes.plot(workers, ideals[name], "--", color=charts.GREY, label="ideal")
        for index, (line, layouts) in enumerate(lines.items()):
            charts.draw_line(axes, [charts.Point(p.workers, measured[p][name], p.flag) for p in layouts], index, line)
        charts.scale_steps(axes.xaxis, workers, log=True)
        # The limits follow the values, since the interval of two runs can dwarf them.
        values = [*ideals[name], *(found[name].value for found in measured.values() if found[name].known())]
        charts.scale(axes.yaxis, values, format_for(name), log=name == "speed_up")
        if name == "speed_up":
            axes.set_ylim(min(values) / 1.15, max(values) * 1.15)
        else:
            margin = 0.15 * max(0.1, max(values) - min(0, *values))
            axes.set_ylim(0 if name == "efficiency" else min(values) - margin, max(values) + margin)
        axes.set(title=title, xlabel="workers (ranks times threads)")
    charts.add_legend(drawing)
    return drawing


def _series(results: list[Result], label: str, names: list[str]) -> list[Block]:
    found = timings(results, names)
    base = next((layout for layout in found if not layout.flag), None)
    measured = {layout: _measures(layout, found, base) for layout in found} if base else {}
    scaling = results[0].scaling
    title = f"{TITLES[scaling]}: {results[0].study_name}, {label}"
    rows: list[Row] = [
        {
            "hosts": layout.hosts,
            "ranks": layout.ranks,
            "threads": layout.threads,
            "runs": len(entry.seconds),
            "search_seconds": mean(entry.seconds),
            **measured.get(layout, {}),
            "busy_share": float(np.mean(entry.busy)),
            "setup_and_merge_seconds": float(np.mean(entry.outside)),
            "note": layout.flag,
        }
        for layout, entry in found.items()
    ]
    left_out = len(results) - sum(len(entry.seconds) for entry in found.values())
    remark = "Search time runs from the first query to the last checkpoint. Intervals (95%) need repeated runs."
    blocks: list[Block] = (
        [f"{title}: {left_out} of the results were interrupted, and are left out."] if left_out else []
    )
    if base and len(found) > 1:
        against = f"Against {base.workers} worker{'s' * (base.workers > 1)}."
        if scaling == "weak-nodes":
            against += " The ideal takes a query's time to grow in proportion to the graph; the busy share does not."
        blocks.append(Chart(title, against, _figure(measured, base, scaling == "strong")))
    context: Row = {"study": results[0].study_name, "scaling": scaling, "cell": label}
    return [*blocks, Table("scaling", "Measured" if base and len(found) > 1 else title, remark, rows, context)]


def scaling_section(inputs: Inputs) -> Section:
    blocks: list[Block] = []
    for family in inputs.families():
        for results in grouped(family, lambda r: (r.scaling, r.fingerprint if r.scaling == "strong" else "")).values():
            if len({(result.workers(), len(result.runs[-1].threads)) for result in results}) < 2:
                continue
            names = [cell.name for cell in results[0].cells]
            parts = {name: [name] for name in names} if len(names) <= MOST_CELLS else {"all cells": names}
            for label, some in parts.items():
                blocks += _series(results, label, some)
    return Section("Scaling", blocks)
