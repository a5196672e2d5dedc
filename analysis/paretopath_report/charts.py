"""One look for all figures. Names are drawn as they are, never as markup."""

import io
import itertools
import math
import re
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import matplotlib  # type: ignore[import-untyped]
import numpy as np
from matplotlib import figure, lines, ticker

from .estimates import Estimate
from .files import printable
from .formats import number
from .reader.results import HYPERTHREADED, OVERSUBSCRIBED, SHARED_CORES, Style
from .styles import GREY

Axes = Any
Figure = Any

PAGE_WIDTH = 10.5  # inches
NARROWEST_PANEL, PRINTED_HEIGHT = 3.0, 9.0
MOST_LETTERS, MOST_STEPS = 100, 10
UNFINISHED = "some queries unfinished"
FLAG_STYLES: dict[str, dict[str, Any]] = {
    OVERSUBSCRIBED: {"marker": "x", "markersize": 7},
    HYPERTHREADED: {"marker": "*", "markersize": 8},
    SHARED_CORES: {"marker": "+", "markersize": 8},
    UNFINISHED: {"markersize": 7, "markerfacecolor": "white"},
}
INTERVAL, STRATEGY = "interval", "strategy"

matplotlib.rcParams.update(
    {
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "paretopath",
        "pdf.fonttype": 42,
        "figure.figsize": (PAGE_WIDTH, 1),
        "font.size": 9,
        "axes.titlesize": "medium",
        "hatch.linewidth": 0.5,
        "legend.handlelength": 3,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.color": "#e8e8e8",
        "legend.frameon": False,
        "lines.markersize": 4,
    }
)


def of_width(inches: float) -> AbstractContextManager[None]:
    """Within it, figures are made so wide. Those for print have the type of a caption."""
    sizes = {"font.size": 8, "lines.linewidth": 1.1} if inches < PAGE_WIDTH else {}
    context: AbstractContextManager[None] = matplotlib.rc_context({"figure.figsize": (inches, 1), **sizes})
    return context


def width() -> float:
    return float(matplotlib.rcParams["figure.figsize"][0])


def label(text: str, letters: int = 44) -> str:
    shown = printable(text)
    shown = shown if len(shown) <= MOST_LETTERS else f"{shown[: MOST_LETTERS // 2]}…{shown[-MOST_LETTERS // 2 :]}"
    rows = [""]
    for piece in re.split(r"(?<=[,+ ])", shown):
        if rows[-1] and len(rows[-1] + piece) > letters:
            rows.append("")
        rows[-1] += piece
    return "\n".join(textwrap.fill(row, letters) for row in rows)


def flag_for(disturbance: str, unfinished: int) -> str:
    return disturbance or (UNFINISHED if unfinished else "")


def columns_for(count: int) -> int:
    return max(1, min(2 if count == 4 else 3, count, int(width() / NARROWEST_PANEL)))


def panels(count: int, height: float = 0) -> tuple[Figure, list[Axes]]:
    """As many side by side as fit the width. Each is so many inches high, or else in proportion."""
    columns = columns_for(count)
    rows = math.ceil(count / columns)
    height = height or min(3.0, 0.7 * width() / columns)
    drawing = figure.Figure(figsize=(width(), rows * height), layout="constrained")
    return drawing, [drawing.add_subplot(rows, columns, i + 1) for i in range(count)]


class _SpacedLabels(ticker.FuncFormatter):  # type: ignore[misc]
    """Leaves out a label that would run into the one to its left, which depends on how wide the panel turns out."""

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        texts: list[str] = super().format_ticks(values)
        if self.axis.axis_name == "y":
            return texts
        axes, free_from = self.axis.axes, -math.inf
        half_letter = 0.32 * matplotlib.rcParams["font.size"] * axes.figure.dpi / 72
        for index, value in enumerate(values):
            middle = axes.get_xaxis_transform().transform((value, 0))[0]
            reach = half_letter * (len(texts[index]) + 0.5)
            if middle - reach < free_from:
                texts[index] = ""
            elif middle >= axes.bbox.x0 - 1:
                free_from = middle + reach
        return texts


def scale(axis: Any, values: Iterable[float], show: Callable[[float], str] = number, log: bool | None = None) -> None:
    """Labels an axis. It is logarithmic where the values span a factor of 20, or with `log` one of 5."""
    finite = [value for value in values if math.isfinite(value)]
    span = max(finite) / min(finite) if finite and min(finite) > 0 else 0
    across = axis.axis_name == "x"  # where labels need more room
    if log is not False and span > (5 if log else 20):
        axis.axes.set(**{f"{axis.axis_name}scale": "log"})
        axis.set_minor_formatter(ticker.NullFormatter())
        axis.set_major_locator(
            ticker.LogLocator(subs=(1,) if span > (30 if across else 100) else (1, 2, 5), numticks=6)
        )
    else:
        axis.set_major_locator(ticker.MaxNLocator(4 if across else 5, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(_SpacedLabels(lambda value, _: show(value)))


def scale_steps(axis: Any, steps: Iterable[float], log: bool | None = None) -> None:
    """A tick for each value that an experiment chose. Unless told, it takes the scale on which they lie evenly."""
    values = np.unique(list(steps))
    if log is None:
        log = bool(len(values) > 2 and values[0] > 0 and _least_gap(np.log(values)) > _least_gap(values))
    scale(axis, values, log=log)
    if len(values) <= MOST_STEPS:
        axis.set_ticks(values)
        axis.set_minor_locator(ticker.NullLocator())


def _least_gap(places: Any) -> float:
    return float(np.diff(places).min() / np.ptp(places))


@dataclass
class Point:
    x: float
    y: Estimate
    flag: str = ""
    strategy: str = ""  # where the value depends on it


def _draw_marks(axes: Axes, places: list[tuple[float, float]], style: Style, flag: str) -> None:
    mark = look(style) | {"ls": "", "markersize": 6} | FLAG_STYLES.get(flag, {})
    axes.plot([x for x, _ in places], [y for _, y in places], gid=flag, **mark)


def look(style: Style) -> dict[str, Any]:
    """A style as Matplotlib's arguments."""
    return {"color": style.colour, "marker": style.marker, "ls": style.dash}


def _name_strategies(axes: Axes, points: Sequence[Point], style: Style) -> None:
    """Where the strategy changes, a step in a count is the method's and not the graph's."""
    for before, after in itertools.pairwise(points):
        if before.strategy != after.strategy:
            for point, side, shift in ((before, "right", -3), (after, "left", 3)):
                place = {"xytext": (shift, 4), "textcoords": "offset points", "ha": side, "gid": STRATEGY}
                axes.annotate(
                    label(point.strategy), (point.x, point.y.value), color=style.colour, size="small", **place
                )
            axes.margins(x=0.18, y=0.12)


def draw_line(axes: Axes, points: Sequence[Point], style: Style, name: str) -> None:
    """Flagged points are marked, and only a faint line leads to them. No line joins two strategies."""
    shown = sorted((point for point in points if point.y.known()), key=lambda point: point.x)
    for index, (_, stretch) in enumerate(itertools.groupby(shown, lambda point: point.strategy)):
        part = list(stretch)
        sound = [point for point in part if not point.flag]
        legend = f" {label(name)}" if name and index == 0 else None
        axes.plot([p.x for p in sound], [p.y.value for p in sound], label=legend, **look(style))
        if sound != part and len({point.x for point in part}) == len(part):
            axes.plot([p.x for p in part], [p.y.value for p in part], alpha=0.35, color=style.colour, ls=style.dash)
    _name_strategies(axes, shown, style)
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


def _make_room_for_legend(drawing: Figure, panels_height: float, room: float) -> None:
    height = panels_height + room
    drawing.set_figheight(height)
    drawing.get_layout_engine().set(rect=(0, room / height, 1, 1 - room / height))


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
    columns = max(1, min(len(entries), int(12 * width()) // (widest + 9)))
    room = 0.15 + 0.2 * math.ceil(len(entries) / columns) * max(name.count("\n") + 1 for name in entries)
    _make_room_for_legend(drawing, drawing.get_figheight(), room)
    drawing.legend(entries.values(), entries.keys(), loc="lower center", ncols=columns)


def in_pieces(drawing: Figure) -> Iterator[Figure]:
    """Turns a column of panels that is too tall for print into one piece after another, each with the legend."""
    layout, height, every = drawing.get_layout_engine(), drawing.get_figheight(), drawing.axes
    if height <= PRINTED_HEIGHT or len(every) == 1 or every[0].get_gridspec().ncols > 1:
        yield drawing
        return
    legend = height * layout.get()["rect"][1]
    each = (height - legend) / len(every)
    count = max(1, int((PRINTED_HEIGHT - legend) / each))
    for first in range(0, len(every), count):
        shown = every[first : first + count]
        for axes in drawing.axes:
            drawing.delaxes(axes)
        for axes, place in zip(shown, drawing.add_gridspec(len(shown), 1), strict=False):
            axes.set_subplotspec(place)
            drawing.add_axes(axes)
        _make_room_for_legend(drawing, len(shown) * each, legend)
        yield drawing


def render(drawing: Figure, kind: str, description: str = "") -> bytes:
    """`kind` is svg or pdf. The description goes among the file's properties."""
    out = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser has more fonts
        properties = {"Date" if kind == "svg" else "CreationDate": None, "Title": printable(description) or None}
        drawing.savefig(
            out, format=kind, metadata={key: text for key, text in properties.items() if text or "Date" in key}
        )
    return out.getvalue()
