"""Tells the kinds of input apart by their content, and reads them."""

import json
import math
import re
import tomllib
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import h5py  # type: ignore[import-untyped]

from .files import read_text
from .reader import InputError, expecting
from .reader.results import Result, read_result
from .reader.snapshots import read_snapshot, unfinished_output
from .styles import Palette

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)

TIME_UNITS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """In order of first appearance."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


@dataclass
class Benchmark:
    """One benchmark of a Google Benchmark file, with a value for each repetition."""

    path: Path
    name: str
    unit: str
    seconds: list[float]
    rates: list[float]  # a second of wall time, as `seconds` is
    error: str = ""


@dataclass
class Projection:
    """One cell of the output of `paretopath-sweep --project` or of paretopath-simulate."""

    cell: str
    simulator: str
    fingerprint: str
    queries: int
    threads: int
    latency: float
    seconds: dict[int, float]
    best_seconds: dict[int, float]


@dataclass
class Claim:
    """A published figure, and how to compute ours. docs/report.md describes the keys."""

    paper: str
    claim: str
    cells: str
    algorithm: str
    measure: str
    published: str
    least: float = -math.inf
    most: float = math.inf
    against: str = ""
    each: bool = False


@dataclass
class Inputs:
    results: list[Result] = field(default_factory=list)
    benchmarks: list[Benchmark] = field(default_factory=list)
    broken_benchmarks: list[Benchmark] = field(default_factory=list)
    benchmark_contexts: dict[Path, dict[str, Any]] = field(default_factory=dict)
    projections: list[Projection] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)

    def families(self) -> list[list[Result]]:
        """The results of one study, build and CPU: those that can be set side by side."""

        def key(result: Result) -> Hashable:
            made = result.runs[-1].provenance
            return result.study, result.quick, made["commit"], made["flags"], made["cpu"], made["cpu_model"]

        return list(grouped(self.results, key).values())

    def representatives(self) -> list[Result]:
        """For each set of graphs and queries at scale 1, the result whose threads disturbed each other least."""
        chosen = []
        for family in self.families():
            smallest = min(result.scale for result in family)
            alike = grouped((r for r in family if r.scale == smallest), lambda result: result.fingerprint.split(",")[0])
            chosen += [
                min(some, key=lambda r: (r.queries_planned > 0, r.disturbance() != "", r.workers()))
                for some in alike.values()
            ]
        return chosen


def _wall_rate(run: dict[str, Any], unit: str, seconds: float) -> float:
    """Google Benchmark divides a count by CPU time, unless the benchmark's name says otherwise."""
    if f"{unit}_per_second" not in run:
        return 1 / seconds
    by_wall = "cpu_time" not in run or re.search("/(real|manual)_time", run["name"])
    return float(run[f"{unit}_per_second"]) * (1 if by_wall else float(run["cpu_time"]) / float(run["real_time"]))


def _read_benchmarks(path: Path, entries: list[dict[str, Any]]) -> Iterator[Benchmark]:
    usable = (entry for entry in entries if "real_time" in entry or entry.get("error_occurred"))
    for name, runs in grouped(usable, lambda entry: str(entry.get("run_name", entry["name"]))).items():
        if errors := [str(run.get("error_message") or "no message") for run in runs if run.get("error_occurred")]:
            yield Benchmark(path, name, "", [], [], errors[0])
            continue
        repetitions = [run for run in runs if run.get("run_type") != "aggregate"]
        runs = repetitions or [run for run in runs if run.get("aggregate_name") == "median"]
        seconds = [float(run["real_time"]) * TIME_UNITS[run["time_unit"]] for run in runs]
        if min(seconds, default=0) <= 0:
            continue
        units = [key.removesuffix("_per_second") for key in runs[0] if key.endswith("_per_second")]
        unit = min(units, key=lambda unit: unit == "bytes", default="calls")
        rates = [_wall_rate(run, unit, time) for run, time in zip(runs, seconds, strict=True)]
        yield Benchmark(path, name, unit, seconds, rates)


def _read_projections(document: dict[str, Any]) -> list[Projection]:
    return [
        Projection(
            cell=str(cell["name"]),
            simulator=str(document["simulation"]),
            fingerprint=str(document["fingerprint"]),
            queries=int(cell["queries"]),
            threads=int(document["threads"]),
            latency=float(document["latency_seconds"]),
            seconds={int(point["ranks"]): float(point["seconds"]) for point in cell["points"]},
            best_seconds={int(point["ranks"]): float(point["best_seconds"]) for point in cell["points"]},
        )
        for cell in document["cells"]
    ]


def _read_claims(document: dict[str, Any]) -> list[Claim]:
    claims = [Claim(paper=paper["name"], **claim) for paper in document["paper"] for claim in paper["claims"]]
    for claim in claims:
        for name, value in vars(claim).items():
            if not isinstance(value, {"least": int | float, "most": int | float, "each": bool}.get(name, str)):
                raise TypeError(f"{name} cannot be {value!r}")
    return claims


def _read_document(path: Path, inputs: Inputs) -> None:
    text = read_text(path)
    document = json.loads(text) if text.lstrip().startswith("{") else tomllib.loads(text)
    if "benchmarks" in document:
        for benchmark in _read_benchmarks(path, document["benchmarks"]):
            (inputs.broken_benchmarks if benchmark.error else inputs.benchmarks).append(benchmark)
        inputs.benchmark_contexts[path] = dict(document.get("context", {}))
        return
    if "simulation" not in document and "paper" not in document:
        raise ValueError("it is a study; run it with paretopath-sweep" if "case" in document else "its kind is unknown")
    if (version := document["format_version"]) != 1:
        raise InputError(f"{path}: it has format version {version!r}, and this release reads 1")
    if "simulation" in document:
        inputs.projections += _read_projections(document)
    else:
        inputs.claims += _read_claims(document)


def read_inputs(paths: Iterable[Path]) -> Inputs:
    inputs = Inputs()
    for same in grouped(paths, Path.resolve).values():  # a file named twice is not a repetition
        path = same[0]
        if output := unfinished_output(path):
            inputs.results.append(read_snapshot(output))
            continue
        with expecting(path, "a result, a projection, Google Benchmark JSON or a list of published figures"):
            if h5py.is_hdf5(path):
                inputs.results.append(read_result(path))
            else:
                _read_document(path, inputs)
    palette = Palette()
    for variant in (variant for result in inputs.results for variant in result.variants()):
        variant.style = palette.style_of(variant.family(), variant.label())
    return inputs
