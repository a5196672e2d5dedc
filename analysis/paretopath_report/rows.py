"""Figures that have a row for each cell."""

import re
from collections.abc import Sequence

from . import charts
from .inputs import grouped
from .measures import no_path, unfinished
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


def row_panels(names: Sequence[str], count: int = 1, height: float = 0.26) -> tuple[charts.Figure, list[charts.Axes]]:
    """Panels with a row of at least so many inches for each name. The names stand to the left of the first column."""
    labels = [charts.label(name, max(22, int(5 * charts.width()))) for name in names]
    height = max(height, 0.06 + 0.13 * max(len(text.splitlines()) for text in labels))
    drawing, panels = charts.panels(count, 0.7 + height * len(names))
    for index, axes in enumerate(panels):
        axes.set_yticks(range(len(names)), labels if index % charts.columns_for(count) == 0 else [""] * len(names))
        axes.set_ylim(len(names) - 0.5, -0.5)
    return drawing, panels


def remark_on_rows(axes: charts.Axes, remarks: Sequence[str]) -> None:
    """To the right of the rows."""
    for y, remark in enumerate(remarks):
        place = {"xycoords": ("axes fraction", "data"), "xytext": (6, 0), "textcoords": "offset points"}
        axes.annotate(
            charts.label(remark, max(12, int(4 * charts.width()))),
            (1, y),
            va="center",
            color=GREY,
            size="small",
            **place,
        )


def unfinished_text(sample: Sequence[Variant]) -> str:
    left = unfinished(sample)
    return f"{left:,} of {sum(len(variant.finished()) for variant in sample):,} unfinished" if left else ""


def left_out_text(sample: Sequence[Variant]) -> str:
    """The queries that are in no mean."""
    return ", ".join(
        filter(None, [unfinished_text(sample), f"{no_path(sample):,} without a path" * (no_path(sample) > 0)])
    )
