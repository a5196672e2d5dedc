"""The graph, and the searches on it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, Literal, Self, Unpack, overload

from . import inputs
from ._native import InputError, Topology, problems
from .answers import Answer
from .messages import pass_on, reworded_errors
from .naming import Naming
from .options import LINK, NODE, NODE_VALUES, options_of, settings_for, with_keywords_of
from .paths import Path
from .pickles import PICKLE_VERSION, require_readable
from .searching import RankedPaths, Searches

if TYPE_CHECKING:
    import pandas as pd

    from . import keywords


class Graph:
    """A graph that is ready for searching. It is a copy of its input, never changes, and may be shared by threads.

    Wherever a search takes a node, it takes a list of nodes too if the command line lets that option repeat.
    """

    def __init__(self, naming: Naming) -> None:
        """Not for users: call one of the class methods."""
        if not isinstance(naming, Naming):
            raise TypeError("make a Graph with read, generate, from_networkx, from_pandas, from_arrays or from_scipy")
        self._naming = naming
        self._searches = Searches(naming)

    @classmethod
    @with_keywords_of("read")
    def read(cls, file: keywords.File, /, *more: keywords.File, **options: Unpack[keywords.Read]) -> Self:
        """From a file in any format that the command line reads, or from several DIMACS files of one graph.

        The nodes are strings, or ints in formats that number them.

        >>> Graph.read("inputs/europe.csv")
        <Graph: 15 nodes, 25 undirected links; delay, cost, bandwidth, availability>
        """
        with reworded_errors():
            return cls(Naming(Topology.read([file, *more], settings_for("read", options))))

    @classmethod
    @with_keywords_of("generate")
    def generate(cls, model: str | PathLike[str], /, **options: Unpack[keywords.Generate]) -> Self:
        """A random graph, from a model's name or a BRITE configuration file.

        >>> Graph.generate("grid", nodes=9, criteria=2, seed=4)
        <Graph: 9 nodes, 12 undirected links; c1, c2>
        """
        with reworded_errors():
            return cls(Naming(Topology.generate(fspath(model), settings_for("generate", options))))

    @classmethod
    def from_networkx(cls, graph: Any, /, attributes: Iterable[Hashable] | None = None) -> Self:
        """From any of NetworkX's four kinds of graph, with all its edge attributes or with those named.

        >>> import networkx as nx
        >>> roads = nx.MultiGraph([("A", "B", "toll", {"km": 3}), ("A", "B", "free", {"km": 5})])
        >>> [path.edges for path in Graph.from_networkx(roads).ranked("A", "B", criteria="km")]
        [[('A', 'B', 'toll')], [('A', 'B', 'free')]]
        """
        with reworded_errors():
            return cls(inputs.from_networkx(graph, attributes))

    @classmethod
    def from_pandas(
        cls,
        table: pd.DataFrame,
        /,
        source: Hashable = None,
        target: Hashable = None,
        attributes: Iterable[Hashable] | None = None,
        *,
        directed: bool = False,
    ) -> Self:
        """From a table with a row for each link. A path's edges are the labels of its rows.

        By default the ends are in the columns source and target, from and to, src and dst, or u and v.

        >>> import pandas as pd
        >>> table = pd.DataFrame({"from": ["A", "B"], "to": ["B", "C"], "km": [3, 4]}, index=["x", "y"])
        >>> Graph.from_pandas(table).pareto("C", "A", criteria="km").paths[0].edges
        ['y', 'x']
        """
        with reworded_errors():
            return cls(inputs.from_pandas(table, source, target, attributes, directed))

    @classmethod
    def from_arrays(
        cls, sources: Any, targets: Any, *, directed: bool = False, node_count: int | None = None, **columns: Any
    ) -> Self:
        """From arrays or lists: link i leads from sources[i] to targets[i], and each further keyword is a column.

        Ends that are whole numbers from 0 are the fastest. NaN is a missing value, and infinity closes a link.

        >>> Graph.from_arrays([0, 1], [1, 2], delay=[0.5, 2], directed=True)
        <Graph: 3 nodes, 2 directed links; delay>
        """
        with reworded_errors():
            return cls(inputs.from_arrays(sources, targets, columns, directed, node_count))

    @classmethod
    def from_scipy(cls, weight: Any = None, *, directed: bool = True, **matrices: Any) -> Self:
        """From a sparse adjacency matrix for each column. Every stored entry is a link, even a zero.

        >>> from scipy.sparse import csr_array
        >>> Graph.from_scipy(delay=csr_array([[0, 2], [3, 0]]), cost=csr_array([[0, 1], [1, 0]]))
        <Graph: 2 nodes, 2 directed links; delay, cost>
        """
        with reworded_errors():
            return cls(inputs.from_scipy(({} if weight is None else {"weight": weight}) | matrices, directed))

    @with_keywords_of("adjust")
    def adjusted(self, **options: Unpack[keywords.Adjust]) -> Self:
        """Another graph, with the changes that `read` can make to a file's.

        >>> Graph.from_arrays([0, 1, 7], [1, 2, 8]).adjusted(largest_component=True, assign="km=uniform(1,9)")
        <Graph: 3 nodes, 2 undirected links; km>
        """
        with reworded_errors(self._naming):
            topology = self._naming.topology.adjusted(settings_for("adjust", options))
        return type(self)(self._naming.after_adjusting(topology))

    def write(self, file: str | PathLike[str]) -> None:
        """In the format of the extension. An InputNote says what that could not hold."""
        with reworded_errors(self._naming):
            pass_on(self._naming.topology.write(file))

    @property
    def nodes(self) -> Sequence[Any]:
        return self._naming.nodes

    @property
    def columns(self) -> list[str]:
        """The names of the links' attributes."""
        return self._naming.topology.columns

    def number_of_nodes(self) -> int:
        return self._naming.topology.node_count

    def number_of_edges(self) -> int:
        return self._naming.topology.link_count

    def is_directed(self) -> bool:
        return self._naming.topology.directed

    def __contains__(self, node: object) -> bool:
        return self._naming.find(node) is not None

    def __repr__(self) -> str:
        links = f"{self.number_of_edges()} {'directed' if self.is_directed() else 'undirected'} links"
        return f"<Graph: {self.number_of_nodes()} nodes, {links}; {', '.join(self.columns) or 'no attributes'}>"

    @with_keywords_of("pareto")
    def pareto(self, source: Any, target: Any = None, **options: Unpack[keywords.Pareto]) -> Answer:
        """Every best trade-off from a source to any of its targets. With `to_all` there is no target.

        >>> europe = Graph.read("inputs/europe.csv")
        >>> europe.pareto("Milan", ["Oslo", "Riga"], criteria=["delay", "cost", "bandwidth"])
        complete: 2 paths
        delay  cost  bandwidth  nodes
        10.9   32    400        Milan > Frankfurt > Hamburg > Copenhagen > Oslo
        11.3   20    100        Milan > Vienna > Warsaw > Riga
        """
        return self._searches.one("pareto", source, target, options)

    @overload
    def ranked(
        self, source: Any, target: Any, k: None = None, **options: Unpack[keywords.Ranked]
    ) -> Iterator[Path]: ...
    @overload
    def ranked(self, source: Any, target: Any, k: int, **options: Unpack[keywords.Ranked]) -> Answer: ...
    @with_keywords_of("ranked")
    def ranked(
        self, source: Any, target: Any, k: int | None = None, **options: Unpack[keywords.Ranked]
    ) -> Answer | Iterator[Path]:
        """The best simple paths, by criteria in order of priority.

        Without k it is a lazy iterator, which takes only the keywords that say which paths count and what they cost.

        >>> europe = Graph.read("inputs/europe.csv")
        >>> next(europe.ranked("Paris", "Hamburg", criteria="delay"))
        <Path ['Paris', 'Frankfurt', 'Hamburg']: delay=5.5>
        >>> europe.ranked("Paris", "Hamburg", k=2, criteria="delay").values.tolist()
        [[5.5], [6.4]]
        """
        if k is None:
            return RankedPaths(self._naming, source, target, options)
        return self._searches.one("ranked", source, target, {"k": k, **options})

    @with_keywords_of("disjoint")
    def disjoint(self, source: Any, target: Any, **options: Unpack[keywords.Disjoint]) -> Answer:
        """A path and its backups: k paths that share no link, or no node.

        >>> ring = Graph.from_arrays(["a", "b", "a"], ["b", "c", "c"], km=[0.1, 0.2, 4])
        >>> ring.disjoint("a", "c", criteria="km", k=2).values.tolist()
        [[0.3], [4.0]]
        """
        return self._searches.one("disjoint", source, target, options)

    @with_keywords_of("constrained")
    def constrained(self, source: Any, target: Any, **options: Unpack[keywords.Constrained]) -> Answer:
        """One best path within any number of limits.

        >>> Graph.read("inputs/europe.csv").constrained("Paris", "Hamburg", minimize="cost", max={"delay": 5})
        no_path: 0 paths (max delay=5 cannot be met: the best possible is 5.5)
        """
        return self._searches.one("constrained", source, target, options)

    @with_keywords_of("protect")
    def protect(self, source: Any, target: Any, **options: Unpack[keywords.Protect]) -> Answer:
        """Pairs of paths that trade shared risks against total cost. A link's risks may be a list or a set.

        >>> ducts = Graph.from_arrays(["a", "a"], ["b", "b"], cost=[1, 5], duct=[["north", "bridge"], ["south"]])
        >>> [(pair.cost, pair.details["shared_risks"]) for pair in ducts.protect("a", "b", risks="duct").pairs]
        [(2.0, ['north', 'bridge']), (6.0, [])]
        """
        return self._searches.one("protect", source, target, options)

    @with_keywords_of("plan")
    def plan(self, source: Any, target: Any, **options: Unpack[keywords.Plan]) -> Answer:
        """Paths over services that are valid and free for a duration, starting within a window.

        Times are minutes, text or datetimes, and a duration may be a timedelta.

        >>> offers = Graph.from_arrays(["a"], ["b"], bandwidth=[100], delay=[5], cost=[2], start=[60], end=[600])
        >>> offers.plan("a", "b", bandwidth=10, duration=30, earliest=0, latest=90).paths[0].details["start"]
        60
        """
        return self._searches.one("plan", source, target, options)

    def batch(
        self,
        problem: Literal["pareto", "ranked", "disjoint", "constrained", "protect", "plan"],
        queries: Iterable[Iterable[Any]],
        **options: Any,
    ) -> list[Answer]:
        """Answers many queries of one search on `threads` threads, in their order. Each is (source, target) or a Query.

        >>> europe = Graph.read("inputs/europe.csv")
        >>> queries = [("Paris", "Hamburg"), Query("Paris", "Hamburg", max={"delay": 5})]
        >>> [answer.status for answer in europe.batch("constrained", queries, minimize="cost", threads=2)]
        ['complete', 'no_path']
        """
        if problem not in problems():
            raise InputError(f"there is no search {problem!r}, only {', '.join(problems())}")
        return self._searches.many(problem, queries, options)

    def forget_searches(self) -> None:
        """Frees the memory of the searches that are kept for the next call with the same keywords."""
        self._searches.forget()

    def __getstate__(self) -> tuple[Any, ...]:
        naming = self._naming
        own = naming.own_nodes, naming.keys, naming.rows, naming.node_attributes
        return PICKLE_VERSION, naming.topology.to_bytes(), *own

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        require_readable(state[0])
        Graph.__init__(self, Naming(Topology.from_bytes(state[1]), *state[2:]))


def plan_on_market(market: keywords.File, source: Any, target: Any, **options: Unpack[keywords.Plan]) -> Answer:
    """Graph.plan on a market database as it is now, around its reservations. It books nothing.

    >>> plan_on_market("tests/data/market-v1.db", "A", "C", bandwidth=1, duration=1, earliest=0).status
    'complete'
    """
    of_nodes_and_links = {name for name, option in options_of("plan").items() if option.placeholder in (NODE, LINK)}
    for_reading = {name: value for name, value in options.items() if name not in {*of_nodes_and_links, NODE_VALUES}}
    with reworded_errors():
        graph = Graph(Naming(Topology.read_for_plan(market, settings_for("plan", for_reading))))
    return graph.plan(source, target, **options)
