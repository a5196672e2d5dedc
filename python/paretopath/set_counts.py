"""What a search to all nodes returns with `counts`."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class SetCounts:
    """The sizes of the fronts of all nodes. A source's front is its empty path.

    Attributes:
        nodes: the number of nodes that have a path
        labels: the number of paths in all fronts together
        sizes: for each size of a front, smallest first, the number of nodes that have it
        by_hops: entry h is (nodes, labels) for the nodes whose fewest usable links from a source number h
        by_node: the size of the front of each node that has a path

    >>> graph = Graph.from_arrays(["A", "B", "A"], ["B", "C", "C"], delay=[1, 2, 9], cost=[5, 5, 1], directed=True)
    >>> sets = graph.pareto("A", criteria=["delay", "cost"], to_all=True, counts=True).sets
    >>> sets, sets.by_node
    (SetCounts(nodes=3, labels=4, sizes={1: 2, 2: 1}, by_hops=[(1, 1), (2, 3)]), {'A': 1, 'B': 1, 'C': 2})
    """

    nodes: int
    labels: int
    sizes: dict[int, int]
    by_hops: list[tuple[int, int]]
    by_node: dict[Any, int] = field(repr=False)
