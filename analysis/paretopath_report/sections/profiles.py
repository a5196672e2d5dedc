"""Figures in which every query counts, finished or not: queries solved within a time, and performance profiles."""

from collections.abc import Callable

import numpy as np

from .. import charts
from ..formats import duration, number, percent
from ..inputs import grouped
from ..page import Chart
from ..reader.results import Cell, Values, Variant
from ..rows import unfinished_text, variants_of
from ..styles import COLOURS, GREY

MOST_PANELS = 12


def compared(cells: list[Cell]) -> list[Variant]:
    """Long lists of one algorithm's settings are left to the figures that have an axis for them."""
    variants = variants_of(cells)
    if len({variant.label() for variant in variants}) <= len(COLOURS):
        return variants
    return [variant for variant in variants if not variant.settings] or variants


def _seconds(variant: Variant) -> Values:
    return np.where(variant.finished(), variant.rows["seconds"], np.inf)


def solved_times(variants: list[Variant]) -> dict[str, Values]:
    """Infinite where a query is unfinished."""
    samples = grouped(variants, Variant.label)
    return {name: np.sort(np.concatenate([_seconds(v) for v in sample])) for name, sample in samples.items()}


def performance_ratios(variants: list[Variant]) -> dict[str, Values]:
    """Each query's time over the best time of any algorithm on it; infinite where it is unfinished."""
    parts: dict[str, list[Values]] = {}
    for rivals in grouped(variants, lambda variant: variant.cell).values():
        times = np.maximum([_seconds(variant) for variant in rivals], 1e-12)
        best = times.min(axis=0)
        for variant, own in zip(rivals, times, strict=True):
            parts.setdefault(variant.label(), []).append(own / np.where(np.isfinite(best), best, 1))
    return {name: np.sort(np.concatenate(some)) for name, some in parts.items()}


def _rivalries(cells: list[Cell]) -> list[list[Variant]]:
    """The variants of those cells of a case that have the same algorithms, if those are several."""
    by_cell = grouped(compared(cells), lambda variant: variant.cell)
    alike = grouped(by_cell, lambda cell: (cell.case, *(variant.label() for variant in by_cell[cell])))
    if len(alike) > MOST_PANELS:
        alike = grouped(by_cell, lambda cell: (cell.problem, *(variant.label() for variant in by_cell[cell])))
    contests = [[variant for cell in members for variant in by_cell[cell]] for members in alike.values()]
    return [variants for variants in contests if len({variant.label() for variant in variants}) > 1][:MOST_PANELS]


def _draw_shares(axes: charts.Axes, variants: list[Variant], values: dict[str, Values], steps: Values) -> None:
    samples = grouped(variants, Variant.label)
    for name, own in values.items():
        style = samples[name][0].style
        shares = np.searchsorted(own, steps, side="right") / len(own)
        axes.plot(steps, shares, color=style.colour, ls=style.dash, label=f" {charts.label(name)}")
    remarks = [f"{name}: {text}" for name, sample in samples.items() if (text := unfinished_text(sample))]
    remarks += dict.fromkeys(variant.cell.disturbance for variant in variants if variant.cell.disturbance)
    shown = "\n".join(map(charts.label, remarks))
    axes.text(0.98, 0.04, shown, transform=axes.transAxes, ha="right", color=GREY, size="small", in_layout=False)
    charts.scale(axes.yaxis, [0, 1], percent)
    title = charts.label(", ".join(dict.fromkeys(variant.cell.case for variant in variants)), 40)
    axes.set(title=title, ylabel="queries", ylim=(-0.02, 1.02))


def _figure(
    rivalries: list[list[Variant]],
    measure: Callable[[list[Variant]], dict[str, Values]],
    show: Callable[[float], str],
    axis: str,
) -> charts.Figure:
    drawing, panels = charts.panels(len(rivalries))
    for axes, variants in zip(panels, rivalries, strict=True):
        values = measure(variants)
        known = np.concatenate([own[np.isfinite(own) & (own > 0)] for own in values.values()])
        least, most = (known.min(), known.max()) if len(known) else (1, 1)
        steps = np.geomspace(least, max(2 * least, most) * 1.05, 300)
        _draw_shares(axes, variants, values, steps)
        charts.scale(axes.xaxis, steps, show, log=True)
        axes.set_xlabel(axis)
    charts.add_legend(drawing)
    return drawing


def profile_charts(cells: list[Cell]) -> list[Chart]:
    rivalries = _rivalries(cells)
    if not rivalries:
        return []
    solved = "Of all queries. A curve that ends below 100% lacks the unfinished ones."
    within = "The share of queries on which an algorithm is within a factor of the fastest; unfinished ones never are."
    times = _figure(rivalries, solved_times, duration, "time")
    ratios = _figure(rivalries, performance_ratios, number, "factor over the fastest")
    return [
        Chart(f"solved {cells[0].study}", "Queries solved within a time", solved, times),
        Chart(f"performance profile {cells[0].study}", "Performance profile", within, ratios),
    ]
