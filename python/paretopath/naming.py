"""Between the library's indices and the user's own nodes and edges."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import InputError, Topology
from .cells import encodable

TAIL, HEAD, POSITION, LEADS_BACK = range(4)  # the columns of Topology.links()


def distinct_names(nodes: Sequence[Hashable]) -> list[str]:
    """What messages and files call the nodes."""
    for describe in (str, repr):
        names = encodable(list(map(describe, nodes)))
        if len(set(names)) == len(names):
            return names
    return [f"{name} #{index}" for index, name in enumerate(names)]


@dataclass(eq=False)
class Naming:
    topology: Topology
    own_nodes: Sequence[Hashable] | None = None  # otherwise they go by the topology's names or numbers
    keys: Sequence[Hashable] | None = None  # of a multigraph's edges, by position
    rows: Sequence[Hashable] | None = None  # a table's index, by position
    node_attributes: dict[str, dict[Hashable, object]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # Complete for the user's own nodes; otherwise it remembers those that were asked for.
        self._indices = {node: index for index, node in enumerate(self.own_nodes or ())}

    @cached_property
    def nodes(self) -> Sequence[Any]:
        if self.own_nodes is not None:
            return tuple(self.own_nodes)
        first = self.topology.first_number
        return tuple(self.topology.names()) if first is None else range(first, first + self.topology.node_count)

    def find(self, node: Any) -> int | None:
        try:
            return self._indices[node]
        except (KeyError, TypeError):
            could_be_name = isinstance(node, str | Integral)
        if self.own_nodes is not None or not could_be_name:
            return None
        with suppress(InputError):
            return self._indices.setdefault(node, self.topology.node(str(node)))
        return None

    def index(self, node: Any) -> int:
        index = self.find(node)
        if index is not None:
            return index
        alike = self.nodes[self.topology.node(str(node))]  # which raises, with the nearest names
        raise InputError(f"no node {node!r}; did you mean {alike!r}?")

    def indices(self, nodes: Any) -> list[int]:
        """Of one node or a collection of them."""
        if not isinstance(nodes, list):
            if (index := self.find(nodes)) is not None:
                return [index]
            could_be_node = isinstance(nodes, str | bytes) or type(nodes) in self._node_types
            if could_be_node or not isinstance(nodes, Iterable):
                nodes = [nodes]
        return [self.index(node) for node in nodes]

    @cached_property
    def _node_types(self) -> set[type]:
        return set(map(type, self.own_nodes or ()))

    def edges_along(self, nodes: list[Any], positions: list[int]) -> list[Any]:
        if self.rows is not None:
            return [self.rows[position] for position in positions]
        if self.keys is not None:
            return [(*ends, self.keys[position]) for ends, position in zip(pairwise(nodes), positions, strict=True)]
        return list(pairwise(nodes))

    def describe_link(self, link: int) -> str:
        tail, head, position, _ = self.topology.links()[link].tolist()
        ends = self.nodes[tail], self.nodes[head]
        [edge] = self.edges_along(list(ends), [position])
        if self.rows is not None:
            return f"row {edge!r} {ends!r}"
        return f"edge {edge!r}" if self.keys is not None else f"edge {edge!r}, link {position}"

    def positions(self, edge: Any) -> list[int]:
        """Of a row of a table, of (u, v) or (u, v, key), or of a position itself."""
        found = []
        if self.rows is not None and edge in self._positions_of_rows:
            found = self._positions_of_rows[edge]
        elif isinstance(edge, tuple | list) and len(edge) == 2:
            found = self._positions_between(*edge)
        elif isinstance(edge, tuple | list) and len(edge) == 3 and self.keys is not None:
            found = [position for position in self._positions_between(*edge[:2]) if self.keys[position] == edge[2]]
        elif isinstance(edge, Integral) and self.rows is None:
            found = [int(edge)]
        if not found:
            raise InputError(f"no {'edge' if self.rows is None else 'row or edge'} {edge!r}")
        return found

    @cached_property
    def _positions_of_rows(self) -> dict[Hashable, list[int]]:
        positions: dict[Hashable, list[int]] = {}
        for position, row in enumerate(self.rows or ()):
            positions.setdefault(row, []).append(position)
        return positions

    @cached_property
    def _sorted_arcs(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """A code for the two ends of each, and its link's position."""
        links = self.topology.links()
        arcs = np.concatenate([links, links[links[:, LEADS_BACK] == 1][:, [HEAD, TAIL, POSITION, LEADS_BACK]]])
        codes = arcs[:, TAIL] * self.topology.node_count + arcs[:, HEAD]
        order = np.argsort(codes)
        return codes[order], arcs[order, POSITION]

    def _positions_between(self, tail: Any, head: Any) -> list[int]:
        codes, positions = self._sorted_arcs
        code = self.index(tail) * self.topology.node_count + self.index(head)
        first, last = np.searchsorted(codes, [code, code + 1])
        return sorted(set(positions[first:last].tolist()))

    def after_adjusting(self, topology: Topology) -> "Naming":
        """For a topology that may have lost nodes, and whose links may have been split in two."""
        naming = replace(self, topology=topology)
        if topology.node_count < self.topology.node_count:
            kept = [self.nodes[self.topology.node(name)] for name in topology.names()]
            named = self.own_nodes is None and self.topology.first_number is None
            naming = replace(naming, own_nodes=None if named else kept)
        if topology.directed and not self.topology.directed:
            naming = replace(naming, keys=_each_twice(self.keys), rows=_each_twice(self.rows))
        return naming


def _each_twice(labels: Sequence[Hashable] | None) -> list[Hashable] | None:
    return None if labels is None else [label for label in labels for _ in range(2)]
