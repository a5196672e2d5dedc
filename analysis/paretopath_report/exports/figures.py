"""The page's figures as files. A figure's name says what it shows, and does not depend on the other figures."""

from pathlib import Path

from .. import charts
from ..files import FileNames, replacing
from ..page import Chart, Section


def write_figures(folder: Path, sections: list[Section], kind: str) -> None:
    names = FileNames()
    for chart in (block for section in sections for block in section.blocks if isinstance(block, Chart)):
        for figure in charts.in_pieces(chart.figure):
            with replacing(folder / f"{names.take(chart.name)}.{kind}") as path:
                path.write_bytes(charts.render(figure, kind, f"{chart.title}. {chart.remark}"))
