"""What a search returns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import display
from ._native import Result
from .messages import reworded
from .naming import Naming
from .paths import Pair, Path, path_of, with_types
from .pickles import PICKLE_VERSION, require_readable
from .set_counts import SetCounts

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes  # type: ignore[import-untyped]


class Answer:
    """The paths that answer one query, best first. It is also a sequence of them.

    Attributes:
        problem: the search that gave it, such as "pareto"
        status: "complete"; "no_path", which is proved too; "approximate" from a heuristic; "partial" or "unknown"
            if a limit struck or a heuristic gave up, which also gives a PartialAnswerWarning
        seconds: of the search itself

    >>> graph = Graph.from_arrays([0, 1, 0], [1, 2, 2], delay=[0.1, 0.2, 2.5], cost=[4, 4, 1])
    >>> front = graph.pareto(0, 2, criteria=["delay", "cost"])
    >>> front.complete, front.values.tolist(), [path.nodes for path in front]
    (True, [[0.3, 8.0], [2.5, 1.0]], [[0, 1, 2], [0, 2]])
    """

    def __init__(self, problem: str, result: Result, criteria: tuple[str, ...], naming: Naming) -> None:
        self.problem = problem
        self.status: Literal["complete", "approximate", "no_path", "partial", "unknown"] = result.status
        self.seconds = result.seconds
        self._criteria = criteria
        self._result = result
        self._naming = naming

    @property
    def complete(self) -> bool:
        """Whether this is the whole exact answer, which may be that there is no path."""
        return self.status in ("complete", "no_path")

    @property
    def in_pairs(self) -> bool:
        """Whether it has `pairs` in place of `paths`."""
        return self.problem == "protect"

    @property
    def criteria(self) -> tuple[str, ...]:
        """The names of the columns of `values`."""
        return ("shared", *self._criteria) if self.in_pairs else self._criteria

    @cached_property
    def reason(self) -> str:
        """For every status but "complete"."""
        return reworded(self._result.reason)

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """A row for each path or pair, and a column for each criterion."""
        return self._result.values(len(self.criteria))

    @cached_property
    def targets(self) -> list[Any]:
        """For each row of `values`, the node at which its path ends. With `to_all`, neither builds the paths."""
        known = self._naming.nodes
        return [known[index] for index in self._result.targets()]

    @cached_property
    def sets(self) -> SetCounts | None:
        """With `counts`, the sizes of the nodes' fronts, in place of their paths."""
        found = self._result.sets()
        if found is None:
            return None
        nodes, labels, sizes, by_hops, by_index = found
        known = self._naming.nodes
        by_node = {known[index]: size for index, size in enumerate(by_index) if size > 0}
        return SetCounts(nodes, labels, {row[0]: row[1] for row in sizes}, [(n, held) for n, held in by_hops], by_node)

    @cached_property
    def paths(self) -> list[Path]:
        return [path_of(route, self._criteria, self._naming) for route in self._result.paths()]

    @cached_property
    def pairs(self) -> list[Pair]:
        """Of `protect`, cheapest first."""
        known = self._criteria, self._naming
        return [
            Pair(shared, cost, (path_of(first, *known), path_of(second, *known)), details)
            for shared, cost, first, second, details in self._result.pairs()
        ]

    @cached_property
    def details(self) -> dict[str, Any]:
        """What only some searches report, such as "unavoidable_risks"; with `stats`, the work counters."""
        return with_types(self._result.details())

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Path]:
        if self.in_pairs:
            raise TypeError("this answer has pairs in place of paths; iterate over its `pairs`")
        return iter(self.paths)

    def __getitem__(self, index: int) -> Path:
        return self.paths[index]

    def to_pandas(self) -> pd.DataFrame:
        """A row for each path, with the status in each, so that it survives joining and saving.

        >>> graph = Graph.from_arrays(["A"], ["B"], km=[7])
        >>> graph.pareto("A", "B", criteria="km").to_pandas()
            km   nodes     edges    status
        0  7.0  [A, B]  [(A, B)]  complete
        """
        import pandas as pd

        names, rows = display.table_of(self)
        table = pd.DataFrame(
            [[*cells, path.nodes, path.edges, self.status] for cells, path in rows],
            columns=[*names, "nodes", "edges", "status"],
        )
        table.attrs.update(status=self.status, reason=self.reason)
        return table

    def plot(self, criteria: Sequence[str] | None = None, ax: Axes | None = None) -> Axes:
        """Draws two criteria against each other, with a third as colour; by default the first three.

        >>> graph = Graph.generate("grid", nodes=100, criteria=2)
        >>> graph.pareto(graph.nodes[0], graph.nodes[-1], criteria=["c1", "c2"]).plot().get_xlabel()
        'c1'
        """
        from .plotting import plot_front

        return plot_front(self, self.values, criteria, ax)

    def __repr__(self) -> str:
        return display.as_text(self)

    def _repr_html_(self) -> str:
        return display.as_html(self)

    def __getstate__(self) -> tuple[int, dict[str, Any], list[list[float]]]:
        """Without the graph, and without an array, whose pickle depends on NumPy's version."""
        kept = ("problem", "status", "seconds", "_criteria", "reason", "paths", "pairs", "details", "sets")
        return PICKLE_VERSION, {name: getattr(self, name) for name in kept}, self.values.tolist()

    def __setstate__(self, state: tuple[int, dict[str, Any], list[list[float]]]) -> None:
        require_readable(state[0])
        vars(self).update({"sets": None} | state[1])  # earlier releases had no `sets`
        self.targets = [path.nodes[-1] for path in [*self.paths, *(pair.paths[0] for pair in self.pairs)]]
        self.values = np.array(state[2], dtype=np.float64).reshape(-1, len(self.criteria))
