"""A result file of paretopath-sweep. Columns are read when they are asked for."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import h5py  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray

from . import InputError
from .files import expecting

Values = NDArray[Any]

FORMAT_VERSION = 1
KEPT_BYTES = 1 << 15  # opening a small dataset costs more than keeping it
STATUS_NAMES = ("complete", "approximate", "no_path", "partial", "unknown")
COMPLETE, APPROXIMATE, NO_PATH, PARTIAL, UNKNOWN = range(5)
PROVENANCE = ("started", "version", "commit", "compiler", "flags", "cpu", "isa", "mpi", "job")


@dataclass(eq=False)
class Group:
    """Some datasets."""

    path: Path
    group: Any
    kept: dict[str, Values] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.group

    def __getitem__(self, name: str) -> Values:
        if name in self.kept:
            return self.kept[name]
        with expecting(self.path, "a whole result"):
            values = np.asarray(self.group[name][()])
        if values.nbytes <= KEPT_BYTES:
            self.kept[name] = values
        return values

    def columns(self) -> list[str]:
        return [name for name, item in self.group.items() if getattr(item, "ndim", 0) == 1]


@dataclass(eq=False)
class Variant:
    """One algorithm, with options of its own, in one cell."""

    cell: "Cell"
    name: str
    algorithm: str
    settings: dict[str, str]
    exact: bool
    reference: str
    rows: Group

    def finished(self) -> Values:
        return np.asarray(self.rows["status"] != PARTIAL)

    def proved(self) -> Values:
        return np.isin(self.rows["status"], (COMPLETE, NO_PATH))


@dataclass(eq=False)
class Cell:
    name: str
    case: str
    problem: str
    settings: dict[str, str]
    axes: dict[str, str]
    criteria: str
    graph_hash: str
    stand_in: bool
    nodes: int
    links: int
    queries: int
    oversubscribed: bool
    schedule: Group
    variants: dict[str, Variant] = field(default_factory=dict)

    def label(self) -> str:
        return f"{self.name} (stand-in)" if self.stand_in else self.name


@dataclass(eq=False)
class Run:
    """One start of the program. A result that was resumed has several."""

    number: int
    provenance: dict[str, str]
    oversubscribed: bool
    hosts: list[str]
    affinity: list[str]
    threads: list[int]
    cells: dict[str, Group]

    def layout(self) -> str:
        ranks, threads = len(self.threads), self.threads[0]
        return f"{ranks} rank{'s' * (ranks != 1)} of {threads} thread{'s' * (threads != 1)}"


@dataclass(eq=False)
class Result:
    path: Path
    study: str
    study_name: str
    fingerprint: str
    quick: bool
    scaling: str
    scale: int
    seconds: float
    merge_seconds: float
    cells: list[Cell]
    runs: list[Run]

    def workers(self) -> int:
        return sum(self.runs[-1].threads)

    def oversubscribed(self) -> bool:
        return any(run.oversubscribed for run in self.runs)

    def whole_run(self, cell: Cell) -> Run | None:
        """The run that answered all of the cell's queries, if one did."""
        runs = (run for run in self.runs if cell.name in run.cells)
        return next((run for run in runs if run.cells[cell.name]["queries"].sum() == cell.queries), None)


def _in_order(group: Any) -> list[tuple[str, Any]]:
    return sorted(group.items(), key=lambda item: int(item[1].attrs["index"]))


def _read_run(path: Path, number: str, group: Any) -> Run:
    return Run(
        number=int(number),
        provenance={name: str(group.attrs[name]) for name in PROVENANCE},
        oversubscribed=bool(group.attrs["oversubscribed"]),
        hosts=list(group["host"].asstr()[()]),
        affinity=list(group["affinity"].asstr()[()]),
        threads=group["threads"][()].tolist(),
        cells={name: Group(path, times) for name, times in group.get("cells", {}).items()},
    )


def _read_cell(path: Path, name: str, group: Any, runs: list[Run]) -> Cell:
    attrs = group.attrs
    schedule = Group(path, group.file["schedule"][name])
    crowded = [run.number for run in runs if run.oversubscribed]
    cell = Cell(
        name=name,
        case=str(attrs["case"]),
        problem=str(attrs["problem"]),
        settings=json.loads(attrs["settings"]),
        axes=json.loads(attrs["axes"]),
        criteria=str(attrs["criteria"]),
        graph_hash=str(attrs["graph_hash"]),
        stand_in=bool(attrs["stand_in"]),
        nodes=int(attrs["nodes"]),
        links=int(attrs["links"]),
        queries=int(attrs["queries"]),
        oversubscribed=bool(crowded) and bool(np.isin(schedule["run"], crowded).any()),
        schedule=schedule,
    )
    for label, rows in _in_order(group):
        cell.variants[label] = Variant(
            cell=cell,
            name=label,
            algorithm=str(rows.attrs["algorithm"]),
            settings=json.loads(rows.attrs["settings"]),
            exact=bool(rows.attrs["exact"]),
            reference=str(rows.attrs["reference"]),
            rows=Group(path, rows),
        )
    return cell


def read_result(path: Path) -> Result:
    with expecting(path, "a result of paretopath-sweep"):
        file = h5py.File(path, "r", locking=False, rdcc_nbytes=0)
        attrs = file.attrs
        if (version := attrs["format_version"]) != FORMAT_VERSION:
            raise InputError(f"{path}: it has format version {version}, and this release reads {FORMAT_VERSION}")
        runs = sorted((_read_run(path, *item) for item in file["runs"].items()), key=lambda run: run.number)
        return Result(
            path=path,
            study=str(attrs["study"]),
            study_name=Path(attrs["study_file"]).stem,
            fingerprint=str(attrs["fingerprint"]),
            quick=bool(attrs["quick"]),
            scaling=str(attrs["scaling"]),
            scale=int(attrs["scale"]),
            seconds=float(attrs["seconds"]),
            merge_seconds=float(attrs["merge_seconds"]),
            cells=[_read_cell(path, name, group, runs) for name, group in _in_order(file["cases"])],
            runs=runs,
        )
