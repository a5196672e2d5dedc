"""Threads on one query: the measured speed-up, beside the one that is simulated from the queries' tasks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import charts
from ..estimates import Estimate, independent_ratio, mean
from ..inputs import Inputs, grouped
from ..measures import unfinished
from ..page import Block, Chart, Row, Section, Table
from ..reader.results import Result, Style, Variant
from ..styles import GREY

MOST_PANELS = 12
SIMULATED = re.compile(r"seconds_simulated_(\d+)")


@dataclass
class Sample:
    """One algorithm's queries of one cell, in one run."""

    threads: int
    flag: str
    variant: Variant

    def total(self, column: str) -> float:
        return float(self.variant.rows[column].sum())

    def simulated_workers(self) -> set[int]:
        return {int(found[1]) for name in self.variant.rows.columns() if (found := SIMULATED.fullmatch(name))}


def _samples(results: list[Result]) -> Iterator[Sample]:
    for result in results:
        for cell in result.cells:
            if not (runs := result.timed_runs(cell)):
                continue
            for variant in cell.variants.values():
                if "seconds_work" in variant.rows and cell.settings.get("parallel") == "search":
                    yield Sample(runs[0].threads[0], charts.flag_for(cell.disturbance, unfinished([variant])), variant)


def _totals(samples: list[Sample], column: str) -> list[float]:
    return [sample.total(column) for sample in samples]


def _flag(samples: list[Sample]) -> str:
    return next((sample.flag for sample in samples if sample.flag), "")


def _rows(by_threads: dict[int, list[Sample]]) -> list[Row]:
    """A simulation is taken from the runs whose work was split for that many threads, or for the nearest more."""
    alone = _totals(by_threads[1], "seconds")
    most = max(by_threads)
    rows: list[Row] = []
    for threads in sorted(set(by_threads) | {n for n in by_threads[most][0].simulated_workers() if n <= 4 * most}):
        row: Row = {"threads": threads}
        if measured := by_threads.get(threads):
            seconds = _totals(measured, "seconds")
            row |= {
                "seconds": mean(seconds),
                "speed_up": independent_ratio(alone, seconds) if threads > 1 else Estimate(1),
            }
            for name in ("work", "critical_path", "idle"):
                row[f"{name}_seconds"] = float(np.mean(_totals(measured, f"seconds_{name}")))
        able = [n for n, some in by_threads.items() if n > 1 and threads in some[0].simulated_workers()]
        if able:
            split_for = min((n for n in able if n >= threads), default=max(able))
            simulated = _totals(by_threads[split_for], f"seconds_simulated_{threads}")
            row |= {"simulated_speed_up": independent_ratio(alone, simulated), "simulated_from_threads": split_for}
        rows.append(row | {"note": _flag(measured or [])})
    return rows


def _draw(axes: charts.Axes, title: str, rows: list[Row], colour: str) -> None:
    threads = [number for row in rows if isinstance(number := row["threads"], int)]
    axes.plot(threads, threads, color=GREY, linewidth=0.8, label="ideal")
    for column, name, style in (
        ("speed_up", "measured", Style(colour)),
        ("simulated_speed_up", "simulated", Style(colour, "s", ":")),
    ):
        points = [
            charts.Point(count, value, str(row["note"]) if name == "measured" else "")
            for count, row in zip(threads, rows, strict=True)
            if isinstance(value := row.get(column), Estimate)
        ]
        charts.draw_line(axes, points, style, name)
    lowest = min(measured.value for row in rows if isinstance(measured := row.get("speed_up"), Estimate))
    charts.scale_steps(axes.xaxis, threads, log=True)
    charts.scale(axes.yaxis, [lowest, *threads], log=True)
    axes.set(title=charts.label(title), xlabel="threads", ylabel="speed-up", ylim=(lowest / 1.15, threads[-1] * 1.15))


def _study(results: list[Result]) -> list[Block]:
    series: dict[str, list[Row]] = {}
    colours = {}
    for name, samples in grouped(_samples(results), lambda s: f"{s.variant.cell.name}, {s.variant.name}").items():
        by_threads = grouped(samples, lambda sample: sample.threads)
        if len(by_threads) > 1 and 1 in by_threads and _flag(by_threads[1]) != charts.UNFINISHED:
            series[name] = _rows(by_threads)
            colours[name] = samples[0].variant.style.colour
    if not series:
        return []
    drawing, panels = charts.panels(min(len(series), MOST_PANELS))
    for axes, (name, rows) in zip(panels, series.items(), strict=False):
        _draw(axes, name, rows, colours[name])
    charts.add_legend(drawing)
    remark = (
        "Both are against the measured time on one thread. The simulation replays the recorded tasks on more workers. "
        "It leaves out the memory bandwidth and the caches that they would share."
    )
    all_rows: list[Row] = [{"cell": name} | row for name, rows in series.items() for row in rows]
    study = results[0].study_name
    return [
        Chart(f"one query {study}", f"One query at a time: {study}", remark, drawing),
        Table("one_query", "Measured and simulated", "Times are totals over the queries.", all_rows, {"study": study}),
    ]


def one_query_section(inputs: Inputs) -> Section:
    blocks: list[Block] = []
    for family in inputs.families():
        for results in grouped(family, lambda result: result.fingerprint).values():
            blocks += _study(results)
    return Section("Threads on one query", blocks)
