"""A result as a table with a row for each query and algorithm: for queries.csv, and for paretopath.read_results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .parameters import Parameter, parameters
from .results import STATUS_NAMES, Result, Values, Variant

FIRST_COLUMNS = ("cell", "algorithm", "query", "seconds", "status", "front_size", "digest")
ROWS_AT_ONCE = 1 << 14
HALVES_OF_THE_DIGEST = ("digest_high", "digest_low")


@dataclass
class Coded:
    """A column with few distinct texts."""

    codes: Values
    names: Sequence[str]


@dataclass
class Lists:
    """A column of lists of names, which `counts` splits."""

    names: Values
    counts: Values


# A plain value stands for a column in which all rows have it. Names of nodes are arrays of UTF-8 bytes.
Column = Parameter | Values | Coded | Lists


def _constants(result: Result, variant: Variant) -> dict[str, Column]:
    cell = variant.cell
    return {
        "case": cell.case,
        **parameters(variant),
        "graph_hash": f"0x{cell.graph_hash}",
        "graph_nodes": cell.nodes,
        "graph_links": cell.links,
        "scale": result.scale,
    }


def _measured(variant: Variant) -> list[str]:
    return [name for name in variant.rows.columns() if name not in (*HALVES_OF_THE_DIGEST, "strategy")]


def column_names(results: Sequence[Result]) -> list[str]:
    """Those of all their rows, in the order of the table."""
    pairs = [(result, variant) for result in results for variant in result.variants()]
    names = ["file", *FIRST_COLUMNS, *(name for _, variant in pairs for name in _measured(variant))]
    names += ["source", "targets", "strategy", "ranks", "threads", "commit"]
    return list(dict.fromkeys([*names, *(name for pair in pairs for name in _constants(*pair))]))


def _runs(result: Result, variant: Variant, rows: slice) -> dict[str, Column]:
    """A resumed or extended result has rows from several runs, perhaps with other ranks, threads and builds."""
    schedule = variant.cell.schedule
    if variant.cell.is_replay():
        streams = np.unique(variant.rows["stream"])
        numbers = schedule["run"][np.searchsorted(streams, variant.rows.read("stream", rows))]
    else:
        numbers = schedule.read("run", rows)
    which = np.searchsorted([run.number for run in result.runs], np.maximum(numbers, variant.added_in_run))
    return {
        "ranks": np.array([len(run.threads) for run in result.runs])[which],
        "threads": np.array([run.threads[0] for run in result.runs])[which],
        "commit": Coded(which, [run.provenance["commit"] for run in result.runs]),
    }


def query_rows(result: Result, variant: Variant) -> Iterator[dict[str, Column]]:
    """Its rows in blocks, so that memory does not grow with them. A result has only the columns that it recorded."""
    names, asked = _measured(variant), variant.cell.asked
    constants = {"file": str(result.path), "cell": variant.cell.name, "algorithm": variant.name}
    count, step = len(variant.rows.group["query"]), variant.rows.whole_chunks("query", ROWS_AT_ONCE)
    targets_read = 0
    for first in range(0, count, step):
        rows = slice(first, first + step)
        block: dict[str, Column] = {name: variant.rows.read(name, rows) for name in names}
        block["status"] = Coded(variant.rows.read("status", rows), STATUS_NAMES)
        if "strategy" in variant.rows:
            block["strategy"] = Coded(variant.rows.read("strategy", rows), variant.strategy_names())
        if asked is not None:
            counts = asked.read("target_counts", rows).astype(np.int64)
            targets = slice(targets_read, targets_read + int(counts.sum()))
            block |= {"source": asked.read("source", rows), "targets": Lists(asked.read("targets", targets), counts)}
            targets_read = targets.stop
        yield {**constants, **_constants(result, variant), **_runs(result, variant, rows), **block}


def decoded(column: Column) -> Parameter | Values:
    """With Python's own strings and lists."""
    if isinstance(column, Coded):
        return np.asarray(np.array(column.names, dtype=object)[column.codes])
    if isinstance(column, Lists):
        names, ends = np.asarray(decoded(column.names)).tolist(), np.cumsum(column.counts).tolist()
        return np.fromiter((names[start:end] for start, end in zip([0, *ends], ends, strict=False)), dtype=object)
    if isinstance(column, np.ndarray) and column.dtype.kind in "SO":
        return np.fromiter((name.decode(errors="replace") for name in column.tolist()), dtype=object)
    return column
