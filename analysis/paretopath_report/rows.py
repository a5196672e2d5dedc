"""Figures that have a row for each cell."""

import re
from collections.abc import Sequence

from . import charts
from .inputs import grouped
from .measures import unfinished
from .reader.results import Cell, Variant
from .styles import GREY

MOST_ROWS = 24


def rows_of(cells: Sequence[Cell], most: int = MOST_ROWS) -> dict[str, list[Cell]]:
    """A row for each cell, with the seeds pooled, or for each case if those would be too many."""
    studies = grouped({(cell.case, cell.study) for cell in cells}, lambda pair: pair[0])

    def prefix(cell: Cell) -> str:
        return f"{cell.study}: " if len(studies[cell.case]) > 1 else ""

    groups = grouped(cells, lambda cell: prefix(cell) + re.sub(r",(\w+\.)?seed=\d+", "", cell.label()))
    if len(groups) > most:
        groups = grouped(cells, lambda cell: prefix(cell) + cell.case + " (stand-in)" * cell.stand_in)
    return dict(list(groups.items())[: 4 * most])


def variants_of(cells: Sequence[Cell]) -> list[Variant]:
    return [variant for cell in cells for variant in cell.variants.values()]


def name_rows(axes: charts.Axes, names: Sequence[str]) -> None:
    axes.set_yticks(range(len(names)), [charts.label(name, 52) for name in names])
    axes.set_ylim(len(names) - 0.5, -0.5)


def remark_on_rows(axes: charts.Axes, remarks: Sequence[str]) -> None:
    """To the right of the rows."""
    for y, remark in enumerate(remarks):
        place = {"xycoords": ("axes fraction", "data"), "xytext": (6, 0), "textcoords": "offset points"}
        axes.annotate(charts.label(remark), (1, y), va="center", color=GREY, fontsize=8, **place)


def unfinished_text(sample: Sequence[Variant]) -> str:
    left = unfinished(sample)
    return f"{left:,} of {sum(len(variant.finished()) for variant in sample):,} unfinished" if left else ""
