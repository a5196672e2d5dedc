"""One study's algorithms side by side: times, performance profiles and front sizes."""

import re

import numpy as np

from .. import charts
from ..estimates import Estimate
from ..formats import duration, percent
from ..inputs import grouped
from ..measures import MEASURES, pooled, time_ratio, unfinished
from ..page import Block, Chart, Row, Section, Table
from ..results import Cell, Result, Values, Variant
from .trends import trend_charts

MOST_ROWS = 24
WITH_FRONTS = ("pareto", "protect", "plan")
QUALITY = ("rt", "pc", "pq", "recall", "success_share", "hop_ratio")


def _name(variant: Variant) -> str:
    return variant.name.replace("auto", variant.algorithm, 1) if variant.name.startswith("auto") else variant.name


def _summary(variant: Variant) -> Row:
    cell, seconds, left = variant.cell, pooled([variant], "seconds"), unfinished([variant])
    first = next(iter(cell.variants))
    row: Row = {
        "cell": cell.label(),
        "algorithm": _name(variant),
        "queries": len(seconds) + left,
        "mean_seconds": MEASURES["mean_seconds"].compute([variant]),
        "median_seconds": float(np.median(seconds)) if len(seconds) else np.nan,
        "longest_seconds": float(seconds.max()) if len(seconds) else np.nan,
        "time_over_first": time_ratio([variant], first) if variant.name != first else Estimate(),
    }
    for name in ("front_size", "accepted_share", "pareto_paths"):
        row[name] = MEASURES[name].compute([variant]).value
    row["whole_front_share"] = MEASURES["whole_front_share"].compute([variant]).value if left else np.nan
    notes = ["oversubscribed"] * cell.oversubscribed + [f"{left} unfinished"] * (left > 0)
    return row | {"note": ", ".join(notes)}


def _quality(variant: Variant) -> Row:
    row: Row = {"cell": variant.cell.label(), "algorithm": _name(variant), "reference": variant.reference}
    return row | {name: MEASURES[name].compute([variant]) for name in QUALITY}


def _rows_of_chart(cells: list[Cell]) -> dict[str, list[Cell]]:
    """A row for each cell, with the seeds pooled, or for each case if those would be too many."""
    groups = grouped(cells, lambda cell: re.sub(r",(\w+\.)?seed=\d+", "", cell.label()))
    if len(groups) > MOST_ROWS:
        groups = grouped(cells, lambda cell: cell.case + " (stand-in)" * cell.stand_in)
    return dict(list(groups.items())[: 4 * MOST_ROWS])


def _name_rows(axes: charts.Axes, names: list[str]) -> None:
    axes.set_yticks(range(len(names)), [charts.label(name) for name in names])
    axes.set_ylim(len(names) - 0.5, -0.5)


def _compared(cells: list[Cell]) -> list[Variant]:
    """Long lists of one algorithm's settings are left to the figures that have an axis for them."""
    variants = [variant for cell in cells for variant in cell.variants.values()]
    if len({_name(variant) for variant in variants}) <= len(charts.COLOURS):
        return variants
    return [variant for variant in variants if not variant.settings] or variants


def _time_chart(cells: list[Cell]) -> Chart:
    rows = _rows_of_chart(cells)
    drawing, [axes] = charts.panels(1, 0.9 + 0.34 * len(rows))
    by_name = grouped(_compared(cells), _name)
    means = []
    for index, (name, variants) in enumerate(by_name.items()):
        style = {"color": charts.colour(index), "marker": charts.MARKERS[index % len(charts.MARKERS)], "ls": ""}
        axes.plot([], [], label=f" {charts.label(name)}", **style)
        for y, members in enumerate(rows.values()):
            sample = [variant for variant in variants if variant.cell in members]
            if not sample or not (time := MEASURES["mean_seconds"].compute(sample)).known():
                continue
            flag = charts.flag_for(any(v.cell.oversubscribed for v in sample), unfinished(sample))
            at = y + 0.5 * ((index + 0.5) / len(by_name) - 0.5)
            axes.plot([max(time.low, time.value / 3), time.high], [at, at], color=charts.colour(index), alpha=0.45)
            axes.plot(time.value, at, gid=flag, **(style | {"markersize": 6} | charts.FLAG_STYLES.get(flag, {})))
            means.append(time.value)
    _name_rows(axes, list(rows))
    charts.scale(axes.xaxis, means, duration, log=True)
    axes.set_xlabel("mean time of a query")
    charts.add_legend(drawing)
    return Chart("Time of a query", "Means of the finished queries, with 95% intervals.", drawing)


def performance_ratios(variants: list[Variant]) -> dict[str, Values]:
    """Each query's time over the best time of any algorithm on it; infinite where it is unfinished."""
    parts: dict[str, list[Values]] = {}
    for rivals in grouped(variants, lambda variant: variant.cell).values():
        times = np.array([np.where(v.finished(), v.rows["seconds"], np.inf) for v in rivals])
        best = times.min(axis=0)
        for variant, own in zip(rivals, times, strict=True):
            parts.setdefault(_name(variant), []).append(own / np.where(np.isfinite(best), best, 1))
    return {name: np.sort(np.concatenate(some)) for name, some in parts.items()}


def _profile_charts(cells: list[Cell]) -> list[Chart]:
    order = list(grouped(_compared(cells), _name))
    sound = (cell for cell in cells if len(cell.variants) > 1 and not cell.oversubscribed)
    rivalries = grouped(sound, lambda cell: (cell.problem, *(_name(v) for v in _compared([cell]) if _name(v) in order)))
    rivalries = {names: members for names, members in rivalries.items() if len(names) > 2}
    if not rivalries:
        return []
    drawing, panels = charts.panels(len(rivalries))
    for axes, (names, members) in zip(panels, rivalries.items(), strict=True):
        ratios = performance_ratios([v for cell in members for v in cell.variants.values() if _name(v) in names[1:]])
        worst = max(float(np.quantile(np.append(own[np.isfinite(own)], 2), 0.995)) for own in ratios.values())
        factors = np.geomspace(1, max(2, worst) * 1.05, 200)
        for name, own in ratios.items():
            shares = np.searchsorted(own, factors, side="right") / len(own)
            axes.plot(factors, shares, color=charts.colour(order.index(name)), label=f" {charts.label(name)}")
        charts.scale(axes.xaxis, factors, log=True)
        charts.scale(axes.yaxis, [0, 1], percent)
        title = charts.label(", ".join(dict.fromkeys(cell.case for cell in members)), 40)
        axes.set(title=title, xlabel="factor over the fastest", ylabel="queries", ylim=(-0.02, 1.02))
    charts.add_legend(drawing)
    remark = "The share of queries on which an algorithm is within a factor of the fastest; unfinished ones never are."
    return [Chart("Performance profile", remark, drawing)]


def _front_charts(cells: list[Cell]) -> list[Chart]:
    def sizes(members: list[Cell]) -> Values:
        best = [max(cell.variants.values(), key=lambda v: (v.exact, int(v.finished().sum()))) for cell in members]
        return pooled(best, "front_size")

    with_fronts = [cell for cell in cells if cell.problem in WITH_FRONTS]
    rows = {name: sizes(members) for name, members in _rows_of_chart(with_fronts).items()}
    rows = {name: found for name, found in rows.items() if len(found)}
    if all(found.max() <= 1 for found in rows.values()):
        return []
    drawing, [axes] = charts.panels(1, 0.9 + 0.3 * len(rows))
    axes.use_sticky_edges = False
    blue = charts.colour(0)
    for y, found in enumerate(rows.values()):
        least, low, median, high, most = np.percentile(found, [0, 25, 50, 75, 100])
        axes.plot([least, most], [y, y], color=blue, marker="|", linewidth=1)
        axes.barh(y, high - low, 0.55, low, color="#bcd9ec", edgecolor=blue, zorder=3)
        axes.plot([median, median], [y - 0.27, y + 0.27], color=charts.colour(1), linewidth=2, zorder=4)
    _name_rows(axes, list(rows))
    charts.scale(axes.xaxis, [float(end) for found in rows.values() for end in (found.min(), found.max())])
    axes.set_xlabel("paths in an answer")
    return [Chart("Front sizes", "Smallest, quartiles, median and largest, over the finished queries.", drawing)]


def algorithms_section(result: Result) -> Section:
    variants = [variant for cell in result.cells for variant in cell.variants.values()]
    context: Row = {"file": str(result.path)}
    blocks: list[Block] = [
        f"From {result.path}, on {result.runs[-1].layout()}{', as a quick run' * result.quick}."
        + " Stand-ins are generated graphs, used where a topology was missing." * any(c.stand_in for c in result.cells),
        _time_chart(result.cells),
        Table(
            "algorithms",
            "Times and answers",
            "Over the finished queries, with 95% intervals. Ratios are over the queries that both algorithms finished.",
            [_summary(variant) for variant in variants],
            context,
        ),
        Table(
            "quality",
            "Inexact answers against exact ones",
            "RT is the ratio of times, PC that of path counts, PQ the mean distance to the exact front, and recall the "
            "share of that front found.",
            [_quality(variant) for variant in variants if variant.reference],
            context,
        ),
        *_profile_charts(result.cells),
        *_front_charts(result.cells),
    ]
    for case, cells in grouped(result.cells, lambda cell: cell.case).items():
        blocks += trend_charts(case + " (stand-in)" * any(cell.stand_in for cell in cells), cells)
    return Section(f"Study {result.study_name}", blocks)
