"""Graphs from arrays, NetworkX, pandas and SciPy."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import InputError, Topology
from .cells import cell_text, column_of
from .naming import Naming, distinct_names

END_COLUMNS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"))
MOST_UNUSED_NUMBERS = 1_000_000  # beyond that, whole numbers are taken as ids and not as indices


def _topology(
    ends: Sequence[NDArray[Any]], nodes: Sequence[Hashable] | int, columns: Mapping[Any, Any], directed: bool
) -> Topology:
    count, names = (nodes, []) if isinstance(nodes, int) else (len(nodes), distinct_names(nodes))
    converted = [(str(name), column_of(name, values)) for name, values in columns.items()]
    numbers = [(name, column) for name, column in converted if not isinstance(column, list)]
    texts = [(name, column) for name, column in converted if isinstance(column, list)]
    tails, heads = (np.require(end, np.int64, ["C", "A"]) for end in ends)
    return Topology.from_arrays(tails, heads, count, names, numbers, texts, bool(directed))


def _chosen(present: Iterable[Hashable], wanted: Iterable[Hashable] | None) -> list[Hashable]:
    names = list(dict.fromkeys(present))
    if wanted is None:
        return names
    chosen: list[Hashable] = [wanted] if isinstance(wanted, str) else list(wanted)
    for name in chosen:
        if name not in names:
            raise InputError(f"no attribute {name!r}; there are {names}")
    return chosen


def _ends_of(name: str, values: Any) -> NDArray[Any]:
    if isinstance(values, list | tuple) and set(map(type, values)) != {int}:
        values = np.fromiter(values, dtype=object)  # NumPy would make text of 1 beside "A", and a row of a tuple
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, not {array.ndim}")
    if hasattr(values, "isna"):
        missing = values.isna()
    else:
        missing = (array != array) | (np.equal(array, np.array(None)) if array.dtype == object else False)
    if (gaps := np.flatnonzero(missing)).size:
        raise InputError(f"link {gaps[0]}: an end is missing in {name}")
    return array


def _numbered(sources: NDArray[Any], targets: NDArray[Any]) -> tuple[list[Hashable], NDArray[Any]]:
    """The nodes, and the index of each source and then of each target."""
    if sources.dtype.kind == targets.dtype.kind != "O":
        nodes, codes = np.unique(np.concatenate([sources, targets]), return_inverse=True)
        return nodes.tolist(), codes
    indices: dict[Hashable, int] = {}
    codes = np.array([indices.setdefault(node, len(indices)) for node in sources.tolist() + targets.tolist()])
    return list(indices), codes


def from_arrays(sources: Any, targets: Any, columns: dict[str, Any], directed: bool, node_count: int | None) -> Naming:
    ends = _ends_of("sources", sources), _ends_of("targets", targets)
    if all(end.dtype.kind in "iu" or not end.size for end in ends):
        if node_count is not None:
            return Naming(_topology(ends, max(0, int(node_count)), columns, directed))
        least, most = min(int(end.min(initial=0)) for end in ends), max(int(end.max(initial=0)) for end in ends)
        if least >= 0 and most < 2 * len(ends[0]) + MOST_UNUSED_NUMBERS:
            return Naming(_topology(ends, most + 1 if len(ends[0]) else 0, columns, directed))
    elif node_count is not None:
        raise InputError("node_count is for ends that are whole numbers from 0")
    nodes, codes = _numbered(*ends)
    return Naming(_topology(np.split(codes, [len(ends[0])]), nodes, columns, directed), nodes)


def from_networkx(graph: Any, attributes: Iterable[Hashable] | None) -> Naming:
    nodes = list(graph)
    indices = {node: index for index, node in enumerate(nodes)}
    tails, heads, of_edges = [], [], []
    for tail, head, values in graph.edges(data=True):
        tails.append(indices[tail])
        heads.append(indices[head])
        of_edges.append(values)
    ends = [np.array(end, dtype=np.int64) for end in (tails, heads)]
    names = _chosen(chain.from_iterable(of_edges), attributes)
    columns = {name: [values.get(name) for values in of_edges] for name in names}
    of_nodes: dict[str, dict[Hashable, object]] = {}
    for node, values in graph.nodes(data=True):
        for name, value in values.items():
            of_nodes.setdefault(str(name), {})[node] = value if isinstance(value, Number) else cell_text(value)
    keys = [key for _, _, key in graph.edges(keys=True)] if graph.is_multigraph() else None
    return Naming(_topology(ends, nodes, columns, graph.is_directed()), nodes, keys, node_attributes=of_nodes)


def _end_columns(names: list[Hashable], source: Hashable, target: Hashable) -> tuple[Hashable, Hashable]:
    in_any_case = {str(name).lower(): name for name in names} | {str(name): name for name in names}
    for usual_source, usual_target in END_COLUMNS:
        tail = in_any_case.get(usual_source) if source is None else source
        head = in_any_case.get(usual_target) if target is None else target
        if tail in names and head in names:
            return tail, head
    raise InputError(f"name the table's source and target among its columns, which are {names}")


def from_pandas(
    table: Any, source: Hashable, target: Hashable, attributes: Iterable[Hashable] | None, directed: bool
) -> Naming:
    import pandas as pd

    if table.columns.has_duplicates:
        raise InputError(f"two columns are named {table.columns[table.columns.duplicated()][0]!r}")
    ends = _end_columns(list(table.columns), source, target)
    codes, uniques = pd.factorize(pd.concat([table[end] for end in ends]))
    if (gaps := np.flatnonzero(codes < 0)).size:
        side, row = divmod(int(gaps[0]), len(table))
        raise InputError(f"row {table.index.tolist()[row]!r}: {ends[side]!r} is missing")
    columns = {name: table[name] for name in _chosen((n for n in table.columns if n not in ends), attributes)}
    nodes, index = uniques.tolist(), table.index
    rows = range(index.start, index.stop, index.step) if isinstance(index, pd.RangeIndex) else index.tolist()
    return Naming(_topology(np.split(codes, 2), nodes, columns, directed), nodes, rows=rows)


def _entries(name: str, matrix: Any, size: int, directed: bool) -> tuple[NDArray[np.int64], NDArray[Any]]:
    """A code for the two ends of each link, in ascending order, and its value."""
    if matrix.shape != (size, size):
        raise InputError(f"the matrix {name!r} has the shape {matrix.shape}, not {(size, size)}")
    canonical = matrix.tocsr(copy=True)
    canonical.sum_duplicates()
    entries = canonical.tocoo()
    rows, columns, values = entries.row.astype(np.int64), entries.col.astype(np.int64), entries.data
    if directed:
        return rows * size + columns, values
    both_ways = np.minimum(rows, columns) * size + np.maximum(rows, columns)
    codes, first, inverse = np.unique(both_ways, return_index=True, return_inverse=True)
    mirrored = values[first][inverse]
    if (unequal := np.flatnonzero((mirrored != values) & ((mirrored == mirrored) | (values == values)))).size:
        raise InputError(f"the matrix {name!r} is not symmetric at {int(rows[unequal[0]]), int(columns[unequal[0]])}")
    return codes, values[first]


def from_scipy(matrices: Mapping[str, Any], directed: bool) -> Naming:
    if not matrices or not all(hasattr(matrix, "tocsr") for matrix in matrices.values()):
        raise TypeError("from_scipy() takes one sparse matrix or more")
    size = int(next(iter(matrices.values())).shape[0])
    entries = {name: _entries(name, matrix, size, directed) for name, matrix in matrices.items()}
    links, *others = (codes for codes, _ in entries.values())
    for codes in others:
        links = links if np.array_equal(links, codes) else np.union1d(links, codes)
    columns = {}
    for name, (codes, values) in entries.items():
        columns[name] = np.ma.masked_all(len(links), values.dtype)
        columns[name][slice(None) if len(codes) == len(links) else np.searchsorted(links, codes)] = values
    return Naming(_topology(np.divmod(links, max(size, 1)), size, columns, directed))
