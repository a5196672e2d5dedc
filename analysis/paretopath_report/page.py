"""What a report consists of, and its HTML. The template page.html escapes every text; the page has no script."""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import jinja2
from markupsafe import Markup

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
    name: str  # of its file, once made plain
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


def is_blank(value: Value) -> bool:
    return not value.known() if isinstance(value, Estimate) else value == "" or value != value


def heading(column: str) -> str:
    return column.replace("_seconds", "").replace("_", " ")


def shown_columns(rows: list[Row]) -> dict[str, bool]:
    """The columns that have something to show, and whether each holds numbers."""
    samples = {column: value for row in rows for column, value in row.items() if not is_blank(value)}
    shown = (column for row in rows for column in row if not isinstance(samples.get(column, Code()), Code))
    return {column: not isinstance(samples[column], str) for column in shown}


def _image(figure: charts.Figure) -> Markup:
    return Markup(base64.b64encode(charts.render(figure, "svg")).decode())


def _without_controls(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def to_html(title: str, sections: list[Section], caveats: Sequence[str] = ()) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("paretopath_report", "."),
        autoescape=True,
        finalize=_without_controls,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters.update(columns=shown_columns, heading=heading, image=_image)
    templates.filters.update(shown_in=lambda value, column, row: format_for(column, row)(value))
    templates.tests.update(blank=is_blank, finite=math.isfinite, a=lambda value, kind: isinstance(value, kind))
    templates.globals.update(Code=Code, Estimate=Estimate, Listing=Listing, Table=Table)
    templates.globals.update(OPEN_ROWS=OPEN_ROWS, SHOWN_ROWS=SHOWN_ROWS)
    findings = [(i, finding) for i, section in enumerate(sections) for finding in section.findings][:MOST_FINDINGS]
    return templates.get_template("page.html").render(
        title=title, sections=sections, caveats=caveats, findings=findings
    )
