"""A result file of paretopath-sweep. Columns are read when they are asked for."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray

from . import InputError, expecting

Values = NDArray[Any]

FORMAT_VERSION = 1
KEPT_BYTES = 1 << 15  # opening a small dataset costs more than keeping it
STATUS_NAMES = ("complete", "approximate", "no_path", "partial", "unknown")
COMPLETE, APPROXIMATE, NO_PATH, PARTIAL, UNKNOWN = range(5)
FAILURES = {3: "hung", 4: "crashed", 5: "printed nonsense"}
OVERSUBSCRIBED, HYPERTHREADED, SHARED_CORES = "oversubscribed", "workers share a core", "shared its cores"
LEAST_CPU_SHARE = 0.8
FEWEST_SECONDS_TO_JUDGE = 0.1  # a single preemption can decide a shorter cell
QUARTILES = ("least", "first_quartile", "median", "third_quartile", "greatest")
PROVENANCE = ("started", "version", "commit", "compiler", "flags", "cpu", "isa", "mpi", "job")


@dataclass(frozen=True)
class Style:
    """How an algorithm is drawn."""

    colour: str = "#000000"
    marker: str = "o"
    dash: Any = "-"


def layout_text(ranks: int, threads: int) -> str:
    return f"{ranks} rank{'s' * (ranks != 1)} of {threads} thread{'s' * (threads != 1)}"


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
        values = self.read(name, slice(None))
        if values.nbytes <= KEPT_BYTES:
            self.kept[name] = values
        return values

    def read(self, name: str, rows: slice) -> Values:
        with expecting(self.path, "a whole result"):
            return np.asarray(self.group[name][rows])

    def whole_chunks(self, name: str, rows: int) -> int:
        """At least so many rows, and a number that makes HDF5 decompress nothing twice."""
        (chunk, *_) = self.group[name].chunks or [1]
        return int(-(-rows // chunk) * chunk)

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
    command: list[str]  # that reruns a query, but for its ends
    added_in_run: int
    style: Style = field(default_factory=Style)

    def family(self) -> str:
        """The algorithm, or another program's name."""
        return self.name.split(",")[0] if self.algorithm == "command" else self.algorithm

    def label(self) -> str:
        return self.name.replace("auto", self.family(), 1) if self.name.split(",")[0] == "auto" else self.name

    def added_later(self) -> bool:
        """By --extend, so not timed side by side with the others."""
        return any(other.added_in_run < self.added_in_run for other in self.cell.variants.values())

    def finished(self) -> Values:
        """A heuristic that gives up has finished, and a program that fails has not."""
        return self._finished

    @cached_property
    def _finished(self) -> Values:
        status = self.rows["status"]
        return np.asarray((status != PARTIAL) & (self.failures() == 0) & ~((status == UNKNOWN) & self.exact))

    def failures(self) -> Values:
        """Only another program has any."""
        return self.rows["failure"] if "failure" in self.rows else np.zeros(len(self.rows.group["query"]), np.uint8)

    def failed(self) -> Values:
        """Where the program went wrong, as opposed to meeting a limit."""
        return np.isin(self.failures(), list(FAILURES))

    def strategy_names(self) -> list[str]:
        """What the codes in the column `strategy` stand for."""
        return list(json.loads(self.rows.group["strategy"].attrs["names"]))

    def proved(self) -> Values:
        return np.isin(self.rows["status"], (COMPLETE, NO_PATH))


@dataclass(eq=False)
class Cell:
    study: str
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
    hyperthreaded: bool
    schedule: Group
    asked: Group | None  # version 1.0 did not store the queries
    graph_command: list[str]
    notes: list[str]  # on reading its graph
    configuration: str  # the text of a BRITE configuration
    variants: dict[str, Variant] = field(default_factory=dict)

    def label(self) -> str:
        return f"{self.name} (stand-in)" if self.stand_in else self.name

    def across_ranks(self) -> bool:
        """Whether all ranks worked on one query after another."""
        return any("search_ranks" in variant.rows for variant in self.variants.values())

    def is_replay(self) -> bool:
        return any("stream" in variant.rows for variant in self.variants.values())

    def is_to_all(self) -> bool:
        return any(key.replace("_", "-") == "to-all" and text != "false" for key, text in self.settings.items())

    @cached_property
    def no_path(self) -> Values:
        """The queries for which some algorithm has proved that there is none."""
        return np.asarray(np.any([v.rows["status"] == NO_PATH for v in self.variants.values()], axis=0))

    @cached_property
    def common(self) -> Values:
        """The queries that all algorithms finished. One that finished none has no say."""
        masks = [mask for variant in self.variants.values() if (mask := variant.finished()).any()]
        return np.asarray(np.all(masks, axis=0)) if masks else next(iter(self.variants.values())).finished()

    @cached_property
    def cpu_share(self) -> float:
        """CPU time over the time for which our own algorithms wanted a CPU."""
        cpu = wanted = 0.0
        for variant in self.variants.values():
            if "seconds_cpu" in variant.rows and variant.algorithm != "command":
                known = np.isfinite(variant.rows["seconds_cpu"])
                shared = self.settings.get("parallel") == "search" and "seconds_work" in variant.rows
                cpu += float(variant.rows["seconds_cpu"][known].sum())
                wanted += float(np.nansum(variant.rows["seconds_work" if shared else "seconds"][known]))
        return cpu / wanted if wanted >= FEWEST_SECONDS_TO_JUDGE else 1.0

    @property
    def disturbance(self) -> str:
        """Why its times are too long, if they are."""
        if self.oversubscribed or self.hyperthreaded:
            return OVERSUBSCRIBED if self.oversubscribed else HYPERTHREADED
        return SHARED_CORES if self.cpu_share < LEAST_CPU_SHARE else ""

    def ends_of(self, row: int) -> tuple[str, list[str]]:
        """The source and the targets; empty if they were not stored."""
        if self.asked is None:
            return "", []
        counts = self.asked["target_counts"]
        first = int(counts[:row].sum())
        targets = self.asked.group["targets"][first : first + int(counts[row])] if counts[row] else []
        return self.asked.group["source"][row].decode(errors="replace"), [t.decode(errors="replace") for t in targets]


@dataclass(eq=False)
class Run:
    """One start of the program. A result that was resumed has several."""

    number: int
    provenance: dict[str, str]
    oversubscribed: bool
    hyperthreaded: bool
    in_step: bool  # otherwise ranks went on to the next cell alone, and only the whole has a time
    hardware: dict[str, list[int]]  # cores, sockets and NUMA nodes of each rank, if they were recorded
    hosts: list[str]
    affinity: list[str]
    threads: list[int]
    cells: dict[str, Group]

    def layout(self) -> str:
        return layout_text(len(self.threads), self.threads[0])

    def seconds_of(self, names: Iterable[str]) -> float:
        """Of those of these cells that it worked on."""
        cells = [self.cells[name] for name in names if name in self.cells]
        if self.in_step or not cells:
            return sum(float(times["elapsed"][0]) for times in cells)
        began, elapsed = (np.concatenate([times[column] for times in cells]) for column in ("began", "elapsed"))
        return float((began + elapsed).max() - began[elapsed > 0].min())


@dataclass
class Verdict:
    """On a run of the fixed benchmark."""

    name: str
    version: int
    valid: bool
    merit: float
    workloads: dict[str, tuple[float, float, str]]  # reference paths, seconds, and what is wrong
    scale: int | None  # only one-to-all has a scale and quartiles, and it has no workloads
    quartiles: dict[str, float]

    def unit(self) -> str:
        return "reference Pareto paths a second" if self.scale is None else "Pareto labels a second"


@dataclass(eq=False)
class Result:
    path: Path
    file: Any  # open, since columns are read when they are asked for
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
    extended: bool
    queries_planned: int  # 0 unless it is a snapshot of an unfinished sweep
    benchmark: Verdict | None
    cached_bytes_per_second: float
    uncached_bytes_per_second: float
    hardware_counters_refused: str

    def variants(self) -> list[Variant]:
        return [variant for cell in self.cells for variant in cell.variants.values()]

    def workers(self) -> int:
        return sum(self.runs[-1].threads)

    def disturbance(self) -> str:
        if any(run.oversubscribed for run in self.runs):
            return OVERSUBSCRIBED
        return max(cell.disturbance for cell in self.cells)

    def timed_runs(self, cell: Cell) -> list[Run]:
        """The runs that answered the cell's queries, if all have their time and the same ranks and threads."""
        runs = [run for run in self.runs if cell.name in run.cells and run.cells[cell.name]["queries"].any()]
        timed = sum(int(run.cells[cell.name]["queries"].sum()) for run in runs) == cell.queries
        alike = len({(tuple(run.threads), len(set(run.hosts))) for run in runs}) == 1
        return runs if timed and alike and not self.extended and not self.queries_planned else []


def _in_order(group: Any) -> list[tuple[str, Any]]:
    return sorted(group.items(), key=lambda item: int(item[1].attrs["index"]))


def _read_run(path: Path, number: str, group: Any) -> Run:
    return Run(
        number=int(number),
        provenance={name: str(group.attrs[name]) for name in PROVENANCE}
        | {"cpu_model": str(group.attrs.get("cpu_model", ""))},
        oversubscribed=bool(group.attrs["oversubscribed"]),
        hyperthreaded=bool(group.attrs.get("hyperthreaded", 0)),
        in_step=bool(group.attrs.get("in_step", 1)),
        hardware={name: group[name][()].tolist() for name in ("cores", "sockets", "numa_nodes") if name in group},
        hosts=list(group["host"].asstr()[()]),
        affinity=list(group["affinity"].asstr()[()]),
        threads=group["threads"][()].tolist(),
        cells={name: Group(path, times) for name, times in group.get("cells", {}).items()},
    )


def _read_cell(path: Path, name: str, group: Any, runs: list[Run]) -> Cell:
    attrs = group.attrs
    schedule = Group(path, group.file["schedule"][name])

    def any_took_part(some: list[Run]) -> bool:
        return bool(some) and bool(np.isin(schedule["run"], [run.number for run in some]).any())

    asked = group.file.get("queries", {}).get(name)
    cell = Cell(
        study=Path(group.file.attrs["study_file"]).stem,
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
        oversubscribed=any_took_part([run for run in runs if run.oversubscribed]),
        hyperthreaded=any_took_part([run for run in runs if run.hyperthreaded]),
        schedule=schedule,
        asked=None if asked is None else Group(path, asked),
        graph_command=json.loads(attrs.get("graph_command", "[]")),
        notes=json.loads(attrs.get("notes", "[]")),
        configuration=str(attrs.get("configuration", "")),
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
            command=json.loads(rows.attrs.get("command", "[]")),
            added_in_run=int(rows.attrs.get("added_in_run", 0)),
        )
    return cell


def _read_verdict(file: Any) -> Verdict:
    cells = {name: group.attrs for name, group in _in_order(file["cases"]) if "reference_paths" in group.attrs}
    return Verdict(
        name=str(file.attrs["benchmark"]),
        version=int(file.attrs["benchmark_version"]),
        valid=bool(file.attrs["valid"]),
        merit=float(file.attrs["merit"]),
        workloads={
            n: (float(c["reference_paths"]), float(c["timed_seconds"]), str(c["fault"])) for n, c in cells.items()
        },
        scale=int(file.attrs["benchmark_scale"]) if "benchmark_scale" in file.attrs else None,
        quartiles={name: float(file.attrs[f"merit_{name}"]) for name in QUARTILES if f"merit_{name}" in file.attrs},
    )


def read_result(path: Path) -> Result:
    with expecting(path, "a result of paretopath-sweep"):
        file = h5py.File(path, "r", locking=False, rdcc_nbytes=0)
        attrs = file.attrs
        if (version := attrs["format_version"]) != FORMAT_VERSION:
            raise InputError(f"{path}: it has format version {version}, and this release reads {FORMAT_VERSION}")
        runs = sorted((_read_run(path, *item) for item in file["runs"].items()), key=lambda run: run.number)
        return Result(
            path=path,
            file=file,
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
            extended="extended" in attrs,
            queries_planned=int(attrs.get("queries_planned", 0)),
            benchmark=_read_verdict(file) if "benchmark" in attrs else None,
            cached_bytes_per_second=float(attrs.get("cached_bytes_per_second", math.nan)),
            uncached_bytes_per_second=float(attrs.get("uncached_bytes_per_second", math.nan)),
            hardware_counters_refused=str(attrs.get("hardware_counters_refused", "")),
        )
