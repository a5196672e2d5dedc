"""The runs of some cells on several layouts of ranks and threads, and their speed-up and efficiency.

The speed-up of a run is its work a second over that of the smallest run, and efficiency divides it by the workers. In
strong scaling the work is the same. With more queries it grows as they do. With a larger graph it must be counted,
since a search need not grow as the nodes do.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from . import charts
from .estimates import Estimate, independent_ratio, karp_flatt
from .measures import Sample, unfinished
from .points import usual_strategy
from .reader.results import Result, Values, Variant
from .rows import variants_of

LABELS = "the labels of the answers"
EFFORT = "the labels made and the arcs scanned for lower bounds"
PATHS = "the paths of the answers"
MOST_SHARED_EFFORT = 0.1


@dataclass(frozen=True, order=True)
class Layout:
    workers: int
    threads: int
    ranks: int
    hosts: int
    scale: int
    nodes: tuple[int, ...]
    flag: str


@dataclass
class Timings:
    """One for each repetition."""

    samples: list[Sample] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    busy: list[float] = field(default_factory=list)
    outside: list[float] = field(default_factory=list)


def timings(results: list[Result], names: list[str]) -> dict[Layout, Timings]:
    """Of the results that have a time for these cells. The parts of a resumed run add up."""
    found: dict[Layout, Timings] = {}
    for result in results:
        cells = [cell for cell in result.cells if cell.name in names]
        timed = [result.timed_runs(cell) for cell in cells]
        runs = list(dict.fromkeys(run for some in timed for run in some))
        if len(cells) < len(names) or not all(timed) or len({(tuple(r.threads), len(set(r.hosts))) for r in runs}) > 1:
            continue
        if len(cells) < len(result.cells) and not all(run.in_step for run in runs):
            continue
        run = runs[0]
        flag = charts.flag_for(max(cell.disturbance for cell in cells), unfinished(variants_of(cells)))
        nodes = tuple(sorted({cell.nodes for cell in cells}))
        layout = Layout(
            sum(run.threads), run.threads[0], len(run.threads), len(set(run.hosts)), result.scale, nodes, flag
        )
        seconds = sum(part.seconds_of(names) for part in runs)
        busy = sum(float(part.cells[name]["compute"].sum()) for part in runs for name in names if name in part.cells)
        entry = found.setdefault(layout, Timings())
        entry.samples.append(variants_of(cells))
        entry.seconds.append(seconds)
        entry.busy.append(busy / layout.workers / seconds)
        entry.outside.append(result.seconds - result.runs[-1].seconds_of(result.runs[-1].cells))
    return dict(sorted(found.items()))


@dataclass
class Series:
    timings: dict[Layout, Timings]
    base: Layout
    work: dict[int, float]  # by scale
    work_name: str = ""  # if it was counted
    changes_strategy: bool = False

    def measures(self, layout: Layout) -> dict[str, Estimate]:
        base = self.base
        times = self.timings[base].seconds, self.timings[layout].seconds
        ratio = Estimate(1) if layout == base else independent_ratio(*times)
        speed_up = ratio.times(self.work[layout.scale] / self.work[base.scale]) if self.work[base.scale] else Estimate()
        workers = layout.workers / base.workers
        return {
            "speed_up": speed_up,
            "efficiency": speed_up.times(1 / workers),
            "serial_fraction": karp_flatt(speed_up, workers) if layout.scale == base.scale else Estimate(),
        }


def _total(sample: Sample, values: Callable[[Variant], Values]) -> float:
    return sum(float(values(variant).sum()) for variant in sample)


def _effort(variant: Variant) -> Values:
    return np.asarray(variant.rows["labels_made"] + variant.rows["bound_arcs"])


def _shared_effort(variant: Variant) -> Values:
    is_shared = "search_threads" in variant.rows and variant.rows["search_threads"] > 1
    return np.asarray(_effort(variant) * is_shared)


def _is_serial(sample: Sample) -> bool:
    """Whether nearly all its effort is one thread's. Threads that share a query make labels that one would not."""
    return _total(sample, _shared_effort) < MOST_SHARED_EFFORT * _total(sample, _effort)


def _count_work(by_scale: dict[int, list[Sample]]) -> tuple[dict[int, float], str]:
    """Takes a count that more threads do not inflate."""
    to_all = all(variant.cell.is_to_all() for samples in by_scale.values() for variant in samples[0])
    serial = {scale: [s for s in samples if _is_serial(s)] for scale, samples in by_scale.items()}
    if not to_all and all(serial.values()):
        return {scale: min(_total(s, _effort) for s in samples) for scale, samples in serial.items()}, EFFORT
    paths = {scale: max(_total(s, lambda v: v.rows["front_size"]) for s in some) for scale, some in by_scale.items()}
    return paths, LABELS if to_all else PATHS


def measure_series(results: list[Result], names: list[str]) -> Series | None:
    """It is measured against the smallest run without a mark, or if all have one, against the smallest."""
    found = timings(results, names)
    if not found:
        return None
    base = next((layout for layout in found if not layout.flag), next(iter(found)))
    if results[0].scaling != "weak-nodes":
        return Series(found, base, {layout.scale: layout.scale for layout in found})
    by_scale: dict[int, list[Sample]] = {}
    # A run with unfinished queries has done less than the work, so it counts only where there is no other.
    for layout in sorted(found, key=lambda layout: layout.flag == charts.UNFINISHED):
        if layout.flag != charts.UNFINISHED or layout.scale not in by_scale:
            by_scale.setdefault(layout.scale, []).extend(found[layout].samples)
    work, name = _count_work(by_scale)
    strategies = {usual_strategy(samples[0]) for samples in by_scale.values()}
    return Series(found, base, work, name, changes_strategy=name == EFFORT and len(strategies) > 1)
