"""The page's tables as CSV, and as booktabs tables for LaTeX."""

import csv
import math
import re
from pathlib import Path

from ..estimates import Estimate
from ..files import FileNames, printable, replacing
from ..formats import format_for
from ..inputs import grouped
from ..page import Row, Section, Table, Value, heading, is_blank, shown_columns

LATEX_ESCAPES = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # or it would be an option of the line break before it
    "*": "{*}",
    "µ": r"\textmu{}",
    "≤": r"$\le$",
    "≥": r"$\ge$",
}


def spreadsheet_text(text: str) -> str:
    """A spreadsheet would run text that starts like a formula."""
    return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + printable(text)


def _csv_value(value: object) -> object:
    if isinstance(value, str):
        return spreadsheet_text(value)
    return "" if value != value else value


def _flat(row: Row) -> Row:
    flat: Row = {}
    for column, value in row.items():
        if isinstance(value, Estimate):
            flat |= {column: value.value, f"{column}_low": value.low, f"{column}_high": value.high}
        else:
            flat[column] = value
    return flat


def _tables(sections: list[Section]) -> list[Table]:
    return [block for section in sections for block in section.blocks if isinstance(block, Table) and block.rows]


def write_csv_tables(folder: Path, sections: list[Section]) -> None:
    for name, parts in grouped(_tables(sections), lambda table: table.name).items():
        rows = [_flat(table.context | row) for table in parts for row in table.rows]
        columns = list(dict.fromkeys(column for row in rows for column in row))
        with replacing(folder / f"{name}.csv") as path, path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow(map(_csv_value, columns))
            writer.writerows([_csv_value(row.get(column, "")) for column in columns] for row in rows)


def _latex_text(text: str) -> str:
    return printable(text).translate(str.maketrans(LATEX_ESCAPES))


def _latex_cell(value: Value, column: str, row: Row) -> str:
    def shown(number: float) -> str:
        text = f"{number:,}" if isinstance(number, int) else format_for(column, row)(number)
        return re.sub("^-", "$-$", _latex_text(text).replace(" ", r"\,"))

    if is_blank(value) or isinstance(value, str):
        return _latex_text(value) if isinstance(value, str) else ""
    if not isinstance(value, Estimate):
        return shown(value)
    interval = rf" {{\scriptsize({shown(value.low)} to {shown(value.high)})}}" if math.isfinite(value.low) else ""
    return shown(value.value) + interval


def write_latex_tables(folder: Path, sections: list[Section]) -> None:
    """Each file is one `tabular`, for a paper to put into a float with a caption of its own."""
    names = FileNames()
    for table in _tables(sections):
        columns = shown_columns(table.rows)
        lines = [
            f"% {printable(table.title)}. {printable(table.remark)}".rstrip(),
            rf"\begin{{tabular}}{{{''.join('r' if numeric else 'l' for numeric in columns.values())}}}",
            r"\toprule",
            " & ".join(_latex_text(heading(column)) for column in columns) + r" \\",
            r"\midrule",
            *(" & ".join(_latex_cell(row.get(c, ""), c, row) for c in columns) + r" \\" for row in table.rows),
            r"\bottomrule",
            r"\end{tabular}",
        ]
        subject = " ".join(str(value) for key, value in table.context.items() if key != "file")
        with replacing(folder / f"{names.take(f'{table.name} {subject}')}.tex") as path:
            path.write_text("\n".join(lines) + "\n", encoding="utf-8")
