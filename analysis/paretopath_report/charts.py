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
from .reader.results import HYPERTHREADED, OVERSUBSCRIBED, SHARED_CORES, Style
from .styles import GREY

Axes = Any
Figure = Any

WIDTH = 10.5
UNFINISHED = "some queries unfinished"
FLAG_STYLES: dict[str, dict[str, Any]] = {
    OVERSUBSCRIBED: {"marker": "x", "markersize": 7},
    HYPERTHREADED: {"marker": "*", "markersize": 8},
    SHARED_CORES: {"marker": "+", "markersize": 8},
    UNFINISHED: {"markersize": 7, "markerfacecolor": "white"},
}
INTERVAL = "interval"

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


def label(text: str, width: int = 44) -> str:
    shown = printable(text)
    shown = shown if len(shown) <= 2 * width else f"{shown[: width - 2]}…{shown[2 - width :]}"
    rows = [""]
    for piece in re.split(r"(?<=[,+ ])", shown):
        if rows[-1] and len(rows[-1] + piece) > width:
            rows.append("")
        rows[-1] += piece
    return "\n".join(textwrap.fill(row, width) for row in rows)


def flag_for(disturbance: str, unfinished: int) -> str:
    return disturbance or (UNFINISHED if unfinished else "")


def panels(count: int, height: float = 3.0, columns: int = 0) -> tuple[Figure, list[Axes]]:
    columns = columns or (2 if count == 4 else min(count, 3))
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


def _draw_marks(axes: Axes, places: list[tuple[float, float]], style: Style, flag: str) -> None:
    look = {"ls": "", "color": style.colour, "marker": style.marker, "markersize": 6} | FLAG_STYLES.get(flag, {})
    axes.plot([x for x, _ in places], [y for _, y in places], gid=flag, **look)


def draw_line(axes: Axes, points: Sequence[Point], style: Style, name: str) -> None:
    """Flagged points are marked, and left out of the line."""
    shown = sorted((point for point in points if point.y.known()), key=lambda point: point.x)
    sound = [point for point in shown if not point.flag]
    look = {"color": style.colour, "marker": style.marker, "ls": style.dash}
    if shown:
        axes.plot([p.x for p in sound], [p.y.value for p in sound], label=f" {label(name)}", **look)
    for flag in {point.flag for point in shown} - {""}:
        _draw_marks(axes, [(point.x, point.y.value) for point in shown if point.flag == flag], style, flag)
    for point in (point for point in shown if math.isfinite(point.y.low)):
        axes.plot([point.x] * 2, [point.y.low, point.y.high], color=style.colour, alpha=0.45, gid=INTERVAL)


def draw_in_row(axes: Axes, point: Point, style: Style, name: str = "") -> None:
    """The point's x is the height of its row, and its value runs across."""
    if name:
        axes.plot([], [], ls="", color=style.colour, marker=style.marker, markersize=6, label=f" {label(name)}")
    if point.y.known():
        axes.plot([point.y.low, point.y.high], [point.x] * 2, color=style.colour, alpha=0.45, gid=INTERVAL)
        _draw_marks(axes, [(point.y.value, point.x)], style, point.flag)


def _mark_cut_intervals(axes: Axes) -> None:
    """An interval that goes on past the axis ends in an arrow."""
    limits = axes.get_xlim(), axes.get_ylim()
    for line in [line for line in axes.lines if line.get_gid() == INTERVAL]:
        start, end = line.get_xydata().tolist()
        along = int(start[0] == end[0])
        for place, limit, side, arrows in ((start, min(limits[along]), -1, "<v"), (end, max(limits[along]), 1, ">^")):
            if side * (place[along] - limit) > 0:
                place[along] = limit
                axes.plot(*place, arrows[along], color=line.get_color(), alpha=0.45, clip_on=False)
    axes.set(xlim=limits[0], ylim=limits[1])


def add_legend(drawing: Figure) -> None:
    """One for all panels, below them. It is the last step of a figure."""
    entries: dict[str, Any] = {}
    for axes in drawing.axes:
        _mark_cut_intervals(axes)
        handles, names = axes.get_legend_handles_labels()
        entries |= dict(zip(names, handles, strict=True))
    for flag, style in FLAG_STYLES.items():
        if any(line.get_gid() == flag for axes in drawing.axes for line in axes.lines):
            entries[flag] = lines.Line2D([], [], ls="", color=GREY, **({"marker": "o"} | style))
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
