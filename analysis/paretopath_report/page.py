"""What a report consists of, and its HTML. Every text is escaped here; the page has no script."""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from importlib import resources

from . import charts
from .estimates import Estimate
from .files import printable
from .formats import format_for


class Code(str):
    """A command to copy. In a table it takes a line of its own."""


Value = str | int | float | Estimate
Row = dict[str, Value]

OPEN_ROWS, SHOWN_ROWS = 40, 2000
MOST_FINDINGS = 8
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


@dataclass
class Table:
    """Tables of one name make one CSV file. A row with a `note` is highlighted."""

    name: str
    title: str
    remark: str
    rows: list[Row]
    context: Row = field(default_factory=dict)  # columns that only the CSV needs
    folded: bool | None = None


@dataclass
class Chart:
    title: str
    remark: str
    figure: charts.Figure


@dataclass
class Listing:
    title: str
    text: str


Block = str | Table | Chart | Listing


@dataclass
class Section:
    title: str
    blocks: list[Block]
    findings: list[str] = field(default_factory=list)  # sentences for the top of the page


def _text(text: str) -> str:
    return escape(printable(text))


def _blank(value: Value) -> bool:
    return not value.known() if isinstance(value, Estimate) else value == "" or value != value


def _cell(column: str, value: Value) -> str:
    show = format_for(column)
    if _blank(value):
        return "<td></td>"
    if isinstance(value, str):
        return f"<td>{_text(value)}</td>"
    if not isinstance(value, Estimate):
        return f'<td class="number">{f"{value:,}" if isinstance(value, int) else show(value)}</td>'
    interval = f" <small>{show(value.low)} to {show(value.high)}</small>" if math.isfinite(value.low) else ""
    return f'<td class="number">{show(value.value)}{interval}</td>'


def _row(row: Row, columns: list[str]) -> str:
    opening = '<tr class="marked">' if row.get("note") else "<tr>"
    codes = (value for value in row.values() if isinstance(value, Code) and value)
    below = "".join(f'<tr><td colspan="{len(columns)}"><code>{_text(code)}</code></td></tr>' for code in codes)
    return opening + "".join(_cell(column, row.get(column, "")) for column in columns) + "</tr>" + below


def _table(table: Table) -> str:
    kinds = {column: value for row in table.rows for column, value in row.items() if not _blank(value)}
    kinds = {column: value for column, value in kinds.items() if not isinstance(value, Code)}
    columns = [column for column in dict.fromkeys(c for row in table.rows for c in row) if column in kinds]
    head = "".join(
        ("<th>" if isinstance(kinds[column], str) else '<th class="number">')
        + f"{_text(column.replace('_seconds', '').replace('_', ' '))}</th>"
        for column in columns
    )
    body = "\n".join(_row(row, columns) for row in table.rows[:SHOWN_ROWS])
    more = f" The first {SHOWN_ROWS} rows; --csv writes all." if len(table.rows) > SHOWN_ROWS else ""
    folded = len(table.rows) > OPEN_ROWS if table.folded is None else table.folded
    return (
        f"<details{'' if folded else ' open'}><summary><b>{_text(table.title)}.</b> {_text(table.remark)}{more}"
        f"</summary><div><table><tr>{head}</tr>\n{body}</table></div></details>"
    )


def _block(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{_text(block)}</p>"
    if isinstance(block, Table):
        return _table(block) if block.rows else ""
    if isinstance(block, Listing):
        lines = "\n".join(_text(line.expandtabs()) for line in block.text.split("\n"))
        return f"<details><summary><b>{_text(block.title)}</b></summary><pre>{lines}</pre></details>"
    image = base64.b64encode(charts.render(block.figure, "svg")).decode()
    return (
        f"<figure><figcaption><b>{_text(block.title)}.</b> {_text(block.remark)}</figcaption>"
        f'<img alt="{_text(block.title)}" src="data:image/svg+xml;base64,{image}"></figure>'
    )


def _opening(sections: list[Section], caveats: Sequence[str]) -> str:
    findings = [(i, finding) for i, section in enumerate(sections) for finding in section.findings][:MOST_FINDINGS]
    items = "".join(f'<li>{_text(finding)} <a href="#s{i}">More</a></li>' for i, finding in findings)
    warnings = "".join(f'<p class="caveat">{_text(caveat)}</p>' for caveat in caveats)
    return warnings + f'<ul class="findings">{items}</ul>' * bool(items)


def to_html(title: str, sections: list[Section], caveats: Sequence[str] = ()) -> str:
    style = resources.files("paretopath_report").joinpath("page.css").read_text()
    links = " ".join(f'<a href="#s{i}">{_text(section.title)}</a>' for i, section in enumerate(sections))
    body = "\n".join(
        f'<section><h2 id="s{i}">{_text(section.title)}</h2>\n' + "\n".join(map(_block, section.blocks)) + "</section>"
        for i, section in enumerate(sections)
    )
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title)}</title><style>\n{style}</style></head>\n"
        f"<body><h1>{_text(title)}</h1>{_opening(sections, caveats)}\n"
        f"<nav>{links if len(sections) > 1 else ''}</nav>\n{body}\n</body></html>\n"
    )
