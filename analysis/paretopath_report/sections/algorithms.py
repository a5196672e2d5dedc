"""One study's algorithms side by side: their times on common queries, and the quality of inexact answers."""

from dataclasses import dataclass

import numpy as np

from .. import charts
from ..estimates import Estimate
from ..formats import duration, number
from ..inputs import grouped
from ..measures import MEASURES, answered, column_mean, common, no_path, pooled, time_ratio, unfinished, unit_of
from ..page import Block, Chart, Row, Section, Table
from ..reader.results import FAILURES, Cell, Result, Variant
from ..rows import remark_on_rows, row_panels, rows_of
from .profiles import compared, profile_charts
from .trends import QUALITY, trend_charts, trend_rows

COMMON = "the queries with a path that all algorithms finished, apart from any that finished none"


@dataclass
class Time:
    """One mark of the figure, and one row of the table beside it."""

    row: str
    sample: list[Variant]
    mean: Estimate


def _notes(sample: list[Variant]) -> str:
    left = unfinished(sample)
    notes = list(dict.fromkeys(v.cell.disturbance for v in sample if v.cell.disturbance))
    notes += [f"{left} unfinished"] * (left > 0)
    failures = {word: sum(int((v.failures() == code).sum()) for v in sample) for code, word in FAILURES.items()}
    notes += [f"{count} {word}" for word, count in failures.items() if count]
    return ", ".join(notes + ["added in a later run"] * any(v.added_later() for v in sample))


def _summary(variant: Variant) -> Row:
    cell, seconds, left = variant.cell, pooled([variant], "seconds", common), unfinished([variant])
    first = next(iter(cell.variants))
    some_left = unfinished(list(cell.variants.values())) > 0
    return {
        "cell": cell.label(),
        "algorithm": variant.label(),
        "queries": len(variant.finished()),
        "no_path": no_path([variant]),
        "compared": len(seconds) if some_left else "",
        "mean_seconds": column_mean([variant], "seconds", common),
        "median_seconds": float(np.median(seconds)) if len(seconds) else np.nan,
        "longest_seconds": float(seconds.max()) if len(seconds) else np.nan,
        "mean_of_all_at_least_seconds": column_mean([variant], "seconds", lambda v: ~v.cell.no_path).value
        if some_left
        else np.nan,
        "time_over_first": time_ratio([variant], first) if variant.name != first else Estimate(),
        "front_size": column_mean([variant], "front_size", common).value,
        **{name: MEASURES[name].compute([variant]).value for name in ("accepted_share", "pareto_paths")},
        "whole_front_share": MEASURES["whole_front_share"].compute([variant]).value if left else np.nan,
        "note": _notes([variant]),
    }


def _quality(variant: Variant) -> Row:
    row: Row = {"cell": variant.cell.label(), "algorithm": variant.label(), "reference": variant.reference}
    return row | {name: MEASURES[name].compute([variant]) for name in QUALITY} | {"note": _notes([variant])}


def _times(cells: list[Cell]) -> list[Time]:
    drawn = set(compared(cells))
    return [
        Time(row, sample, column_mean(sample, "seconds", common))
        for row, members in rows_of(cells).items()
        for sample in grouped((v for c in members for v in c.variants.values() if v in drawn), Variant.label).values()
    ]


def _left_out_remark(times: list[Time]) -> str:
    parts = [f"{time.sample[0].label()} {left:,}" for time in times if (left := unfinished(time.sample))]
    queries = max(sum(len(variant.finished()) for variant in time.sample) for time in times)
    pathless = no_path(times[0].sample)
    remarks = [f"unfinished of {queries:,}: {', '.join(parts)}"] * bool(parts)
    return "; ".join(remarks + [f"{pathless:,} of {queries:,} without a path"] * (pathless > 0))


def _time_chart(times: list[Time]) -> Chart:
    rows = grouped(times, lambda time: time.row)
    drawing, [axes] = row_panels(list(rows), height=0.34)
    for y, members in enumerate(rows.values()):
        for index, time in enumerate(members):
            first, at = time.sample[0], y + 0.6 * ((index + 0.5) / len(members) - 0.5)
            disturbance = max(variant.cell.disturbance for variant in time.sample)
            flag = charts.flag_for(disturbance, unfinished(time.sample))
            charts.draw_in_row(axes, charts.Point(at, time.mean, flag), first.style, first.label())
    remark_on_rows(axes, [_left_out_remark(members) for members in rows.values()])
    charts.scale(axes.xaxis, [time.mean.value for time in times], duration, log=True)
    axes.set_xlabel("mean time of a query")
    charts.add_legend(drawing)
    units = " or ".join(dict.fromkeys(unit_of(time.sample) for time in times))
    remark = f"Means of {COMMON}. Bars are 95% intervals over the {units}."
    return Chart(f"time {times[0].sample[0].cell.study}", "Time of a query", remark, drawing)


def _pooled_table(times: list[Time], context: Row) -> list[Block]:
    if all(len(time.sample) == 1 for time in times):
        return []
    rows: list[Row] = [
        {
            "row": time.row,
            "algorithm": time.sample[0].label(),
            "cells": len(time.sample),
            "mean_seconds": time.mean,
            "note": _notes(time.sample),
        }
        for time in times
    ]
    return [Table("pooled_times", "The figure's numbers", "Its rows pool several cells.", rows, context)]


def _lead_finding(cells: list[Cell]) -> list[str]:
    """The first algorithm against the first other one, on the largest graph that both were given."""
    pairs = [
        (first, rival)
        for cell in cells
        for first, *others in [list(cell.variants.values())]
        for rival in [v for v in others if v.exact and v.family() != first.family()][:1]
        if first.exact and time_ratio([rival], first.name).known()
    ]
    if not pairs:
        return []
    first, rival = max(pairs, key=lambda pair: pair[0].cell.nodes)
    ratio, both = time_ratio([rival], first.name), int((answered(first) & answered(rival)).sum())
    fast, slow = (first, rival) if ratio.value >= 1 else (rival, first)
    ratio = ratio if ratio.value >= 1 else time_ratio([first], rival.name)
    lead = f"is {number(ratio.value)} times as fast as" if ratio.low > 1 else "is not clearly faster than"
    text = f"On {first.cell.label()}, with {first.cell.nodes:,} nodes, {fast.label()} {lead} {slow.label()}"
    left = [f"{v.label()} left {count:,} unfinished" for v in (fast, slow) if (count := unfinished([v]))]
    if left:
        return [f"{text} on the {both:,} queries that both finished; {' and '.join(left)}."]
    return [f"{text}, and gives the same answers to all {both:,} queries{' with a path' * (no_path([first]) > 0)}."]


def _size_finding(cells: list[Cell]) -> list[str]:
    cell = max(cells, key=lambda cell: cell.nodes)
    first = next(iter(cell.variants.values()))
    if unfinished([first]) or not answered(first).any():
        return []
    paths = f" and finds {number(float(pooled([first], 'front_size').mean()))} paths" * (cell.problem == "pareto")
    took = duration(float(pooled([first], "seconds").mean()))
    text = f"On {cell.label()}, with {cell.nodes:,} nodes, a query takes {first.label()} {took}{paths}, on average"
    without = f"; the {no_path([first]):,} of {len(cell.no_path):,} queries without a path are left out"
    return [f"{text}{without * (no_path([first]) > 0)}."]


def algorithms_section(result: Result) -> Section:
    variants = result.variants()
    context: Row = {"file": str(result.path), "study": result.study_name}
    times = _times(result.cells)
    pooled_table = _pooled_table(times, context)
    blocks: list[Block] = [
        f"From {result.path}, on {result.runs[-1].layout()}{', as a quick run' * result.quick}."
        + " Stand-ins are generated graphs, used where a topology was missing." * any(c.stand_in for c in result.cells),
        *([_time_chart(times)] if sum(time.mean.known() for time in times) > 1 else []),
        *pooled_table,
        Table(
            "algorithms",
            "Times and answers",
            f"For each cell, over {COMMON}, with 95% intervals. A ratio is over those of its two algorithms.",
            [_summary(variant) for variant in variants],
            context,
            folded=True if pooled_table else None,
        ),
        Table(
            "quality",
            "Inexact answers against exact ones",
            "RT is the ratio of times, PC that of path counts, PQ the mean distance to the exact front, and recall the "
            "share of that front found.",
            [_quality(variant) for variant in variants if variant.reference],
            context,
        ),
        *profile_charts(result.cells),
    ]
    for case, cells in grouped(result.cells, lambda cell: cell.case).items():
        blocks += trend_charts(case + " (stand-in)" * any(cell.stand_in for cell in cells), cells)
    remark = "With several seeds, the mean and its 95% interval are over their graphs' means."
    blocks.append(Table("trends", "Each measure along the axes", remark, trend_rows(result.cells), context, True))
    findings = [] if result.benchmark else _lead_finding(result.cells) or _size_finding(result.cells)
    return Section(f"Study {result.study_name}", blocks, findings)
