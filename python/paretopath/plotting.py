"""The plot of a front."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import pyplot  # type: ignore[import-untyped]
from matplotlib.axes import Axes  # type: ignore[import-untyped]
from matplotlib.ticker import MaxNLocator  # type: ignore[import-untyped]
from numpy.typing import NDArray

from ._native import InputError
from .display import Shown, headline

COLOUR = "#0072b2"
MANY_POINTS = 200


def plot_front(answer: Shown, table: NDArray[np.float64], criteria: Sequence[str] | None, ax: Axes | None) -> Axes:
    """`table` has the answer's values, with a column for each of its criteria."""
    names = list(answer.criteria[:3] if criteria is None else [criteria] if isinstance(criteria, str) else criteria)
    if not 1 <= len(names) <= 3 or not set(names) <= set(answer.criteria):
        raise InputError(f"a plot takes one to three of the criteria {list(answer.criteria)}, not {names}")
    places = range(len(names)) if criteria is None else map(answer.criteria.index, names)
    columns: list[NDArray[Any]] = [table[:, place] for place in places]
    if len(names) == 1:
        names, columns = ["rank", *names], [np.arange(1, len(answer) + 1), *columns]

    axes = ax or pyplot.subplots(layout="constrained")[1]
    size = 36 if len(answer) < MANY_POINTS else 9
    points = axes.scatter(columns[0], columns[1], size, columns[2] if len(names) == 3 else COLOUR, zorder=2)
    if len(names) == 3:
        axes.figure.colorbar(points, ax=axes).set_label(names[2], parse_math=False)
    for axis, name, values in zip((axes.xaxis, axes.yaxis), names, columns, strict=False):
        axis.set_label_text(name, parse_math=False)
        if all(float(value).is_integer() for value in values):
            axis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10], integer=True))
    axes.set_title(headline(answer))
    axes.grid(alpha=0.3)
    return axes
