"""An answer as a table: for a terminal, a notebook and pandas."""

from __future__ import annotations

from html import escape
from typing import Any, Protocol

from .paths import Pair, Path, number_text
from .set_counts import SetCounts

MOST_ROWS = 20
MOST_NODES = 12


class Shown(Protocol):
    """What a table needs of an Answer."""

    @property
    def status(self) -> str: ...
    @property
    def reason(self) -> str: ...
    @property
    def complete(self) -> bool: ...
    @property
    def in_pairs(self) -> bool: ...
    @property
    def criteria(self) -> tuple[str, ...]: ...
    @property
    def paths(self) -> list[Path]: ...
    @property
    def pairs(self) -> list[Pair]: ...
    @property
    def sets(self) -> SetCounts | None: ...
    def __len__(self) -> int: ...


def headline(answer: Shown) -> str:
    status = answer.status if answer.complete else answer.status.upper()
    if sets := answer.sets:
        return f"{status}: counted {sets.labels} path{'s' * (sets.labels != 1)} to all nodes"
    return f"{status}: {len(answer)} {'pair' if answer.in_pairs else 'path'}{'s' * (len(answer) != 1)}"


def table_of(answer: Shown) -> tuple[list[str], list[tuple[list[Any], Path]]]:
    """The names of the columns, and each path with its cells. A pair takes two rows."""
    if answer.in_pairs:
        names = ["pair", "shared", "pair_cost", *answer.criteria[1:]]
        rows = [
            ([number, pair.shared, pair.cost, *path.values], pair.details | path.details, path)
            for number, pair in enumerate(answer.pairs)
            for path in pair.paths
        ]
    else:
        names = list(answer.criteria)
        rows = [(list(path.values), path.details, path) for path in answer.paths]
    further = list(dict.fromkeys(name for _, details, _ in rows for name in details))
    return names + further, [(cells + [details.get(n) for n in further], path) for cells, details, path in rows]


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return number_text(value) if isinstance(value, float) else "" if value is None else _printable(str(value))


def _shortened(items: list[Any], most: int) -> list[Any]:
    return items if len(items) <= most else [*items[: most // 2], ..., *items[-most // 2 :]]


def _summary(answer: Shown) -> str:
    return headline(answer) + (f" ({_printable(answer.reason)})" if answer.reason else "")


def _lines(answer: Shown) -> list[list[str]]:
    """The header and the rows that are shown; nothing if there is no path."""
    names, rows = table_of(answer)
    lines = [[*map(_printable, names), "nodes"]] if rows else []
    for row in _shortened(rows, MOST_ROWS):
        if row is ...:
            lines.append(["..."] * len(lines[0]))
            continue
        cells, path = row
        nodes = ("..." if node is ... else _printable(str(node)) for node in _shortened(path.nodes, MOST_NODES))
        lines.append([*map(_shown, cells), " > ".join(nodes)])
    return lines


def as_text(answer: Shown) -> str:
    lines = _lines(answer)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join([_summary(answer), *("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)])


def as_html(answer: Shown) -> str:
    def row(tag: str, line: list[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in line) + "</tr>"

    lines = _lines(answer)
    rows = "".join(row("td" if number else "th", line) for number, line in enumerate(lines))
    # The classes keep MathJax from reading what lies between two dollar signs.
    opening = '<div class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<p><strong>{escape(_summary(answer))}</strong></p>{rows and f'<table>{rows}</table>'}</div>"
