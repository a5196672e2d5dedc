"""A report's figures and numbers as files of their own."""

import csv
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from . import charts
from .estimates import Estimate
from .files import printable, replacing
from .inputs import grouped
from .page import Chart, Row, Section, Table
from .reader.queries import FIRST_COLUMNS, query_columns
from .reader.results import Result


def _csv_value(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str):
        return f"'{printable(value)}" if value.lstrip().startswith(("=", "+", "-", "@")) else printable(value)
    return "" if value != value else value


def _write_csv(path: Path, columns: Iterable[str], rows: Iterable[Row]) -> None:
    names = list(dict.fromkeys(columns))
    with replacing(path) as temporary, temporary.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(map(_csv_value, names))
        writer.writerows([_csv_value(row.get(name, "")) for name in names] for row in rows)


def _flat(row: Row) -> Row:
    flat: Row = {}
    for column, value in row.items():
        if isinstance(value, Estimate):
            flat |= {column: value.value, f"{column}_low": value.low, f"{column}_high": value.high}
        else:
            flat[column] = value
    return flat


def _query_rows(results: list[Result]) -> Iterator[Row]:
    for result in results:
        for variant in (variant for cell in result.cells for variant in cell.variants.values()):
            context: Row = {"file": str(result.path), "cell": variant.cell.name, "algorithm": variant.name}
            columns = {name: values.tolist() for name, values in query_columns(variant).items()}
            for values in zip(*columns.values(), strict=True):
                row = dict(zip(columns, values, strict=True))
                yield context | row | {"digest": f"0x{row['digest']:016x}", "targets": ";".join(row.get("targets", []))}


def write_tables(folder: Path, sections: list[Section], results: list[Result]) -> None:
    tables = (block for section in sections for block in section.blocks if isinstance(block, Table) and block.rows)
    for name, parts in grouped(tables, lambda table: table.name).items():
        rows = [_flat(table.context | row) for table in parts for row in table.rows]
        _write_csv(folder / f"{name}.csv", (column for row in rows for column in row), rows)
    if results:
        variants = (variant for result in results for cell in result.cells for variant in cell.variants.values())
        _write_csv(
            folder / "queries.csv",
            ["file", *FIRST_COLUMNS, *(n for v in variants for n in v.rows.columns()), "source", "targets"],
            _query_rows(results),
        )


def write_figures(folder: Path, sections: list[Section], kind: str) -> None:
    found = (block for section in sections for block in section.blocks if isinstance(block, Chart))
    for number, chart in enumerate(found, 1):
        name = re.sub(r"[^a-z0-9]+", "-", chart.title.lower()).strip("-")[:80]
        with replacing(folder / f"{number:02}-{name}.{kind}") as temporary:
            temporary.write_bytes(charts.render(chart.figure, kind))
