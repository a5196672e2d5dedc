"""One look for all figures. Names are drawn as they are, never as markup."""

import io
import math
import re
import textwrap
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib  # type: ignore[import-untyped]
from matplotlib import figure, lines, ticker

from .estimates import Estimate
from .files import printable
from .formats import number

Axes = Any
Figure = Any

# Okabe and Ito's colours, which the colour-blind can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c8c")
MARKERS = "osD^vP<>h"  # one more than the colours, so that the pairs do not repeat
GREY = "#777777"
WIDTH = 10.5
FLAG_STYLES: dict[str, dict[str, Any]] = {
    "oversubscribed": {"marker": "x", "markersize": 7},
    "some queries unfinished": {"marker": "o", "markersize": 7, "markerfacecolor": "white"},
}
OVERSUBSCRIBED, UNFINISHED = FLAG_STYLES

matplotlib.rcParams.update(
    {
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "paretopath",
        "pdf.fonttype": 42,
        "font.size": 9,
        "axes.titlesize": 10,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.color": "#e8e8e8",
        "legend.frameon": False,
        "lines.markersize": 4,
    }
)


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def label(text: str, width: int = 44) -> str:
    shown = printable(text)
    shown = shown if len(shown) <= 2 * width else f"{shown[: width - 2]}…{shown[2 - width :]}"
    rows = [""]
    for piece in re.split(r"(?<=[,+ ])", shown):
        if rows[-1] and len(rows[-1] + piece) > width:
            rows.append("")
        rows[-1] += piece
    return "\n".join(textwrap.fill(row, width) for row in rows)


def flag_for(oversubscribed: bool, unfinished: int) -> str:
    return OVERSUBSCRIBED if oversubscribed else UNFINISHED if unfinished else ""


def panels(count: int, height: float = 3.0) -> tuple[Figure, list[Axes]]:
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    drawing = figure.Figure(figsize=(WIDTH, rows * height), layout="constrained")
    return drawing, [drawing.add_subplot(rows, columns, i + 1) for i in range(count)]


def scale(axis: Any, values: Iterable[float], show: Callable[[float], str] = number, log: bool | None = None) -> None:
    """Labels an axis. Unless told, it is logarithmic where the values span more than a factor of 20."""
    finite = [value for value in values if math.isfinite(value)]
    positive = bool(finite) and min(finite) > 0
    if positive and (log or (log is None and max(finite) > 20 * min(finite))):
        axis.axes.set(**{f"{axis.axis_name}scale": "log"})
        span = max(finite) / min(finite)
        axis.set_major_locator(ticker.LogLocator(subs=(1,) if span > 100 else (1, 2, 5) if span > 4 else "all"))
        axis.set_minor_formatter(ticker.NullFormatter())
    else:
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: show(value)))


def scale_steps(axis: Any, steps: Iterable[float], log: bool | None = None) -> None:
    """For the values that an experiment chose: each has a tick, if they fit."""
    values = sorted(set(steps))
    scale(axis, values, log=log)
    if len(values) <= 7:
        axis.set_ticks(values)
        axis.set_minor_locator(ticker.NullLocator())


@dataclass
class Point:
    x: float
    y: Estimate
    flag: str = ""


def draw_line(axes: Axes, points: Sequence[Point], index: int, name: str) -> None:
    """Flagged points are marked, and left out of the line."""
    shown = sorted((point for point in points if point.y.known()), key=lambda point: point.x)
    sound = [point for point in shown if not point.flag]
    style = {"color": colour(index), "marker": MARKERS[index % len(MARKERS)]}
    if shown:
        axes.plot([p.x for p in sound], [p.y.value for p in sound], label=f" {label(name)}", **style)
    for flag in {point.flag for point in shown} - {""}:
        marked = [point for point in shown if point.flag == flag]
        axes.plot(
            [p.x for p in marked],
            [p.y.value for p in marked],
            ls="",
            color=colour(index),
            gid=flag,
            **FLAG_STYLES[flag],
        )
    bars = [point for point in shown if math.isfinite(point.y.low)]
    axes.vlines([p.x for p in bars], [p.y.low for p in bars], [p.y.high for p in bars], color=colour(index), alpha=0.45)


def add_legend(drawing: Figure) -> None:
    """One for all panels, below them."""
    entries: dict[str, Any] = {}
    for axes in drawing.axes:
        handles, names = axes.get_legend_handles_labels()
        entries |= dict(zip(names, handles, strict=True))
    for flag, style in FLAG_STYLES.items():
        if any(line.get_gid() == flag for axes in drawing.axes for line in axes.lines):
            entries[flag] = lines.Line2D([], [], ls="", color=GREY, **style)
    if not entries:
        return
    widest = max(len(line) for name in entries for line in name.splitlines())
    columns = max(1, min(len(entries), 130 // (widest + 10)))
    room = 0.15 + 0.2 * math.ceil(len(entries) / columns) * max(name.count("\n") + 1 for name in entries)
    height = drawing.get_figheight() + room
    drawing.set_figheight(height)
    drawing.get_layout_engine().set(rect=(0, room / height, 1, 1 - room / height))
    drawing.legend(entries.values(), entries.keys(), loc="lower center", ncols=columns)


def render(drawing: Figure, kind: str) -> bytes:
    """`kind` is svg or pdf."""
    out = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser has more fonts
        drawing.savefig(out, format=kind, metadata={"Date" if kind == "svg" else "CreationDate": None})
    return out.getvalue()
