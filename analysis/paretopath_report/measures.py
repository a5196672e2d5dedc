"""What can be said of one algorithm over one or more cells.

Unfinished queries are in no mean, and those without a path in no mean of time, work or front size. An interval is over
what was drawn independently. The queries of one graph share its luck, and the times of one run share the machine's. So
the unit is the graph if there are several, or else for a time the run if there are several, or else the query.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .estimates import Estimate, mean, paired_ratio, share
from .inputs import grouped
from .reader.parameters import graph_seeds
from .reader.results import Values, Variant

Sample = Sequence[Variant]
Rows = Callable[[Variant], Values]  # which of its rows count

# The columns that every exact method gives the same values. The others are times, and the search's own counts.
OF_THE_ANSWER = ("front_size", "first_value", "nodes_reached", "accepted", "pareto_paths", "pc", "pq", "recall")


def graph_count(sample: Sample) -> int:
    return len({graph_seeds(variant) for variant in sample})


def _runs(sample: Sample) -> list[list[Variant]]:
    """The first run of each cell, the second run of each, and so on."""
    repeats = grouped(sample, lambda v: (v.cell.study, v.cell.name, v.name)).values()
    return [[runs[i] for runs in repeats if i < len(runs)] for i in range(max(map(len, repeats), default=0))]


def _units(sample: Sample, is_time: bool) -> list[list[Variant]]:
    """A single group means that its queries are the units. A run that repeats the same counts adds nothing."""
    if graph_count(sample) > 1:
        return list(grouped(sample, graph_seeds).values())
    return _runs(sample) if is_time else _runs(sample)[:1]


def unit_of(sample: Sample, is_time: bool = False) -> str:
    if len(_units(sample, is_time)) > 1:
        return "graphs" if graph_count(sample) > 1 else "runs"
    return "streams" if sample[0].cell.is_replay() else "queries"


def answered(variant: Variant) -> Values:
    """The finished rows that have a path."""
    return np.asarray(variant.finished() & ~variant.cell.no_path)


def common(variant: Variant) -> Values:
    """Those of them that the cell's other algorithms finished too."""
    return np.asarray(variant.cell.common & answered(variant))


def pooled(sample: Sample, column: str, rows: Rows = answered) -> Values:
    parts = [variant.rows[column][rows(variant)] for variant in sample if column in variant.rows]
    return np.concatenate(parts) if parts else np.empty(0)


def unfinished(sample: Sample) -> int:
    return sum(int((~variant.finished()).sum()) for variant in sample)


def no_path(sample: Sample) -> int:
    return sum(int(variant.cell.no_path.sum()) for variant in sample)


def mean_over(sample: Sample, values: Callable[[Sample], Values], is_time: bool = False) -> Estimate:
    """With several units, it is the mean of their means."""
    parts = [values(unit) for unit in _units(sample, is_time)]
    return mean(parts[0] if len(parts) == 1 else [mean(part).value for part in parts])


def _is_time(column: str) -> bool:
    return "second" in column or column == "rt"


def column_mean(sample: Sample, column: str, rows: Rows = answered) -> Estimate:
    """Requests of one stream depend on each other, so each stream of a replay counts as one value."""

    def values(unit: Sample) -> Values:
        if not unit[0].cell.is_replay():
            return pooled(unit, column, rows)
        means: list[float] = []
        for variant in (variant for variant in unit if column in variant.rows):
            streams = pooled([variant], "stream", rows).astype(int)
            counts = np.bincount(streams)
            means += list(np.bincount(streams, pooled([variant], column, rows))[counts > 0] / counts[counts > 0])
        return np.array(means)

    return mean_over(sample, values, _is_time(column))


def _share(sample: Sample, flags: Callable[[Variant], Values]) -> Estimate:
    """Graphs that all have the same share are no proof of it, so the interval is never narrower than Wilson's."""
    parts = [np.concatenate([flags(variant) for variant in unit]) for unit in _units(sample, is_time=False)]
    of_queries = share(np.concatenate(parts)) if parts else Estimate()
    shares = [float(part.mean()) for part in parts if len(part)]
    if len(shares) < 2:
        return of_queries
    of_graphs = mean(shares)
    return Estimate(of_graphs.value, min(of_graphs.low, of_queries.low), min(1, max(of_graphs.high, of_queries.high)))


def _ratio(sample: Sample, column: str, other: Callable[[Variant], str], rows: Rows) -> Estimate:
    """The ratio of totals to those of another algorithm of the same cells, over the rows that count for both."""

    def both(variant: Variant) -> Values:
        rival = variant.cell.variants[other(variant)]
        return np.array([variant.rows[column], rival.rows[column]])[:, rows(variant) & rows(rival)]

    units = _units([variant for variant in sample if other(variant) in variant.cell.variants], _is_time(column))
    parts = [np.hstack([both(variant) for variant in unit]) for unit in units]
    if len(parts) > 1:
        parts = [part.sum(axis=1, keepdims=True) for part in parts if part.size]
    return paired_ratio(*np.hstack(parts)) if parts else Estimate()


def time_ratio(sample: Sample, against: str = "") -> Estimate:
    """Total time over that of `against`, or of the exact reference, on the queries that both answered."""
    return _ratio(sample, "seconds", lambda variant: against or variant.reference, answered)


def _found(variant: Variant) -> Values:
    return np.asarray(variant.finished() & (variant.rows["front_size"] > 0))


def _single_paths(sample: Sample) -> Sample:
    return [v for v in sample if v.cell.problem == "constrained" and v.reference in v.cell.variants]


def success_ratio(sample: Sample) -> Estimate:
    return _share(_single_paths(sample), lambda v: _found(v)[v.finished() & _found(v.cell.variants[v.reference])])


def hop_ratio(sample: Sample) -> Estimate:
    return _ratio(_single_paths(sample), "first_value", lambda variant: variant.reference, _found)


def _has_whole_front(variant: Variant) -> Values:
    """Whether a query's values, finished or not, are those that some algorithm proved."""
    digests = variant.rows["digest"]
    right = np.zeros(len(digests), dtype=bool)
    for other in (other for other in variant.cell.variants.values() if other.exact):
        right |= other.proved() & (other.rows["digest"] == digests)
    return right


@dataclass(frozen=True)
class Measure:
    title: str
    compute: Callable[[Sample], Estimate]
    is_time: bool = False
    on_common_queries: bool = False
    counts_unfinished: bool = False  # so a query that was cut short does not distort it
    depends_on_strategy: bool = False


def measure_of_column(column: str, title: str = "", rows: Rows = answered) -> Measure:
    return Measure(
        title or f"mean {column.replace('_', ' ')}",
        lambda sample: column_mean(sample, column, rows),
        is_time=_is_time(column),
        on_common_queries=rows is common,
        depends_on_strategy=not _is_time(column) and column not in OF_THE_ANSWER,
    )


def _of_front(column: str, title: str, most: float = np.inf) -> Measure:
    def compute(sample: Sample) -> Estimate:
        found = column_mean(sample, column) if sample[0].cell.problem == "pareto" else Estimate()
        return replace(found, high=min(found.high, most))

    return Measure(title, compute)


MEASURES = {
    "seconds": measure_of_column("seconds", "mean time of a query", common),
    "mean_seconds": measure_of_column("seconds", "mean time of a finished query"),
    "common_seconds": measure_of_column("seconds", "mean time of a query", common),
    "front_size": measure_of_column("front_size", "paths in an answer"),
    "finished_share": Measure("solved to the end", lambda s: _share(s, Variant.finished), counts_unfinished=True),
    "no_path_share": Measure("queries without a path", lambda s: _share(s, lambda v: v.cell.no_path)),
    "whole_front_share": Measure("whole front found", lambda s: _share(s, _has_whole_front), counts_unfinished=True),
    "rt": Measure("RT: time over exact", time_ratio, is_time=True),
    "pc": _of_front("pc", "PC: paths over exact"),
    "pq": _of_front("pq", "PQ: distance to exact"),
    "recall": _of_front("recall", "recall", most=1),
    "success_share": Measure("success ratio", success_ratio),
    "hop_ratio": Measure("average hop ratio", hop_ratio),
    "accepted_share": measure_of_column("accepted", "requests accepted", Variant.finished),
    "pareto_paths": measure_of_column("pareto_paths", "Pareto paths among them"),
}
