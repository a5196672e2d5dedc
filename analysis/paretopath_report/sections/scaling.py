"""Speed-up and efficiency of one study over several numbers of ranks and threads."""

from dataclasses import dataclass, field

import numpy as np

from .. import charts
from ..estimates import Estimate, independent_ratio, karp_flatt, mean
from ..formats import format_for, number, percent
from ..inputs import Inputs, grouped
from ..measures import unfinished
from ..page import Block, Chart, Row, Section, Table
from ..reader.results import Result, Style, layout_text
from ..rows import variants_of
from ..styles import DASHES, GREY, numbered

MOST_CELLS = 6
LINE_COLOURS = ("#000000", "#b2182b", "#4d6a86", "#a6761d")  # none of them an algorithm's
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
    nodes: str
    flag: str


@dataclass
class Timings:
    """One for each repetition."""

    seconds: list[float] = field(default_factory=list)
    busy: list[float] = field(default_factory=list)
    outside: list[float] = field(default_factory=list)


def timings(results: list[Result], names: list[str]) -> dict[Layout, Timings]:
    """Of the results that have a time for these cells. The parts of a resumed run add up."""
    found: dict[Layout, Timings] = {}
    for result in results:
        cells = [cell for cell in result.cells if cell.name in names]
        timed = [result.timed_runs(cell) for cell in cells]
        runs = list(dict.fromkeys(run for some in timed for run in some))
        if len(cells) < len(names) or not all(timed) or len({(tuple(r.threads), len(set(r.hosts))) for r in runs}) > 1:
            continue
        if len(cells) < len(result.cells) and not all(run.in_step for run in runs):
            continue
        run = runs[0]
        flag = charts.flag_for(max(cell.disturbance for cell in cells), unfinished(variants_of(cells)))
        nodes = ", ".join(f"{count:,}" for count in sorted({cell.nodes for cell in cells}))
        layout = Layout(
            sum(run.threads), run.threads[0], len(run.threads), len(set(run.hosts)), result.scale, nodes, flag
        )
        seconds = sum(part.seconds_of(names) for part in runs)
        busy = sum(float(part.cells[name]["compute"].sum()) for part in runs for name in names if name in part.cells)
        entry = found.setdefault(layout, Timings())
        entry.seconds.append(seconds)
        entry.busy.append(busy / layout.workers / seconds)
        entry.outside.append(result.seconds - result.runs[-1].seconds_of(result.runs[-1].cells))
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


def _figure(measured: dict[Layout, dict[str, Estimate]], base: Layout, scaling: str) -> charts.Figure:
    strong = scaling == "strong"
    titles = {"speed_up": "Speed-up" if strong else "Scaled speed-up", "efficiency": "Efficiency"}
    titles |= {"serial_fraction": "Karp-Flatt serial fraction"} if strong else {}
    by_threads = len({layout.ranks for layout in measured}) >= len({layout.threads for layout in measured})
    lines = grouped(measured, lambda p: f"threads a rank: {p.threads}" if by_threads else f"ranks: {p.ranks}")
    workers = np.array(sorted({layout.workers for layout in measured}))
    ideals = {"speed_up": workers / base.workers, "efficiency": workers * 0 + 1.0, "serial_fraction": workers * 0.0}
    drawing, panels = charts.panels(len(titles))
    for axes, (name, title) in zip(panels, titles.items(), strict=True):
        axes.plot(workers, ideals[name], "--", color=GREY, label="ideal")
        for index, (line, layouts) in enumerate(lines.items()):
            style = Style(LINE_COLOURS[index % len(LINE_COLOURS)], numbered(index).marker, DASHES[index % len(DASHES)])
            drawn = layouts if any(p.workers == base.workers for p in layouts) else [base, *layouts]
            charts.draw_line(axes, [charts.Point(p.workers, measured[p][name], p.flag) for p in drawn], style, line)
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
        if scaling == "weak-nodes" and ", " not in base.nodes:
            sizes = {layout.workers: layout.nodes for layout in measured}
            ticks = list(sizes)[:: 1 + len(sizes) // 7]
            axes.set_xticks(ticks, [f"{count}\n{sizes[count]}" for count in ticks])
            axes.set_xlabel("workers, and the graph's nodes")
    charts.add_legend(drawing)
    return drawing


def _finding(label: str, measured: dict[Layout, dict[str, Estimate]], base: Layout) -> list[str]:
    sound = [layout for layout in measured if not layout.flag and layout.workers > base.workers]
    widest = [layout for layout in sound if layout.workers == sound[-1].workers][:2]
    if not widest:
        return []
    parts = [
        f"{number(measured[p]['speed_up'].value)} on {layout_text(p.ranks, p.threads)} "
        f"({percent(measured[p]['efficiency'].value)} efficiency)"
        for p in widest
    ]
    kind = "speed-up" if widest[0].scale == base.scale else "scaled speed-up"
    return [f"On {label}, the {kind} over {layout_text(base.ranks, base.threads)} is {', and '.join(parts)}."]


def _series(results: list[Result], label: str, names: list[str]) -> Section:
    found = timings(results, names)
    base = next((layout for layout in found if not layout.flag), None)
    measured = {layout: _measures(layout, found, base) for layout in found} if base else {}
    scaling = results[0].scaling
    title = f"{TITLES[scaling]}: {', '.join(dict.fromkeys([results[0].study_name, label]))}"
    rows: list[Row] = [
        {
            "hosts": layout.hosts,
            "ranks": layout.ranks,
            "threads": layout.threads,
            "nodes": layout.nodes if scaling == "weak-nodes" else "",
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
        [f"{title}: {left_out} of the results have no whole time on one number of workers, and are left out."]
        if left_out
        else []
    )
    if base and len(found) > 1:
        against = f"Against {base.workers} worker{'s' * (base.workers > 1)}."
        if scaling == "weak-nodes":
            against += f" The graphs have {base.nodes} nodes there, and {list(found)[-1].nodes} at the widest point."
            against += " The ideal takes a query's time to grow in proportion to the graph; the busy share does not."
        blocks.append(Chart(title, against, _figure(measured, base, scaling)))
    context: Row = {"study": results[0].study_name, "scaling": scaling, "cell": label}
    blocks.append(Table("scaling", "Measured" if base and len(found) > 1 else title, remark, rows, context))
    return Section(title, blocks, _finding(label, measured, base) if base else [])


def scaling_section(inputs: Inputs) -> Section:
    series: list[Section] = []
    for family in inputs.families():
        for results in grouped(family, lambda r: (r.scaling, r.fingerprint if r.scaling == "strong" else "")).values():
            if len({(result.workers(), len(result.runs[-1].threads)) for result in results}) < 2:
                continue
            names = [cell.name for cell in results[0].cells]
            in_step = all(run.in_step for result in results for run in result.runs)
            together = "all cells" if in_step else "all cells, with their loading (--in-step times each)"
            parts = {name: [name] for name in names} if in_step and len(names) <= MOST_CELLS else {together: names}
            series += [_series(results, label, some) for label, some in parts.items()]
    findings = [finding for part in series for finding in part.findings]
    return Section("Scaling", [block for part in series for block in part.blocks], findings[:2])
