"""What can be said of one algorithm over one or more cells. Unfinished queries are never averaged in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .estimates import Estimate, mean, paired_ratio, share
from .reader.results import Values, Variant

Sample = Sequence[Variant]


def _selected(sample: Sample, column: str, rows: Callable[[Variant], Values]) -> Values:
    parts = [variant.rows[column][rows(variant)] for variant in sample if column in variant.rows]
    return np.concatenate(parts) if parts else np.empty(0)


def _common(variant: Variant) -> Values:
    return np.asarray(variant.cell.common & variant.finished())


def pooled(sample: Sample, column: str) -> Values:
    """The finished rows."""
    return _selected(sample, column, Variant.finished)


def common_values(sample: Sample, column: str) -> Values:
    """The rows that the cell's other algorithms finished too."""
    return _selected(sample, column, _common)


def unfinished(sample: Sample) -> int:
    return sum(int((~variant.finished()).sum()) for variant in sample)


def column_mean(sample: Sample, column: str, values: Callable[[Sample, str], Values] = pooled) -> Estimate:
    """Requests of one stream depend on each other, so a replay's interval is that of its streams' means."""
    if "stream" not in sample[0].rows:
        return mean(values(sample, column))
    means: list[float] = []
    for variant in (variant for variant in sample if column in variant.rows):
        streams = values([variant], "stream").astype(int)
        counts = np.bincount(streams)
        means += list(np.bincount(streams, values([variant], column))[counts > 0] / counts[counts > 0])
    return mean(means)


def common_mean(sample: Sample, column: str) -> Estimate:
    return column_mean(sample, column, common_values)


def _beside(sample: Sample, other: Callable[[Variant], str]) -> list[tuple[Variant, Variant]]:
    return [(v, v.cell.variants[other(v)]) for v in sample if other(v) in v.cell.variants]


def _ratio(pairs: list[tuple[Variant, Variant]], column: str, keep: Callable[[Variant, Variant], Values]) -> Estimate:
    if not pairs:
        return Estimate()
    masks = [keep(*pair) for pair in pairs]
    top, bottom = (
        np.concatenate([pair[side].rows[column][mask] for pair, mask in zip(pairs, masks, strict=True)])
        for side in (0, 1)
    )
    return paired_ratio(top, bottom)


def time_ratio(sample: Sample, against: str = "") -> Estimate:
    """Total time over that of `against`, or of the exact reference, on the queries that both finished."""
    return _ratio(
        _beside(sample, lambda v: against or v.reference), "seconds", lambda a, b: a.finished() & b.finished()
    )


def _found(variant: Variant) -> Values:
    return np.asarray(variant.finished() & (variant.rows["front_size"] > 0))


def _single_path_pairs(sample: Sample) -> list[tuple[Variant, Variant]]:
    return [pair for pair in _beside(sample, lambda v: v.reference) if pair[0].cell.problem == "constrained"]


def success_ratio(sample: Sample) -> Estimate:
    flags = [_found(ours)[ours.finished() & _found(exact)] for ours, exact in _single_path_pairs(sample)]
    return share(np.concatenate(flags)) if flags else Estimate()


def hop_ratio(sample: Sample) -> Estimate:
    return _ratio(_single_path_pairs(sample), "first_value", lambda ours, exact: _found(ours) & _found(exact))


def whole_front(sample: Sample) -> Estimate:
    """The share of all queries whose values, finished or not, are those that some algorithm proved."""
    flags = []
    for variant in sample:
        digests = variant.rows["digest"]
        right = np.zeros(len(digests), dtype=bool)
        for other in (other for other in variant.cell.variants.values() if other.exact):
            right |= other.proved() & (other.rows["digest"] == digests)
        flags.append(right)
    return share(np.concatenate(flags))


@dataclass(frozen=True)
class Measure:
    title: str
    compute: Callable[[Sample], Estimate]


def _of_column(title: str, column: str) -> Measure:
    return Measure(title, lambda sample: column_mean(sample, column))


def _of_front(title: str, column: str) -> Measure:
    return Measure(
        title, lambda sample: column_mean(sample, column) if sample[0].cell.problem == "pareto" else Estimate()
    )


def _recall(sample: Sample) -> Estimate:
    found = _of_front("", "recall").compute(sample)
    return Estimate(found.value, found.low, min(found.high, 1.0))


MEASURES = {
    "mean_seconds": _of_column("Mean time", "seconds"),
    "common_seconds": Measure("Mean time, on common queries", lambda sample: common_mean(sample, "seconds")),
    "front_size": _of_column("Paths in an answer", "front_size"),
    "finished_share": Measure("Solved to the end", lambda s: share(np.concatenate([v.finished() for v in s]))),
    "whole_front_share": Measure("Whole front found", whole_front),
    "rt": Measure("RT: time over exact", time_ratio),
    "pc": _of_front("PC: paths over exact", "pc"),
    "pq": _of_front("PQ: distance to exact", "pq"),
    "recall": Measure("Recall", _recall),
    "success_share": Measure("Success ratio", success_ratio),
    "hop_ratio": Measure("Average hop ratio", hop_ratio),
    "accepted_share": _of_column("Requests accepted", "accepted"),
    "pareto_paths": _of_column("Pareto paths among them", "pareto_paths"),
}
