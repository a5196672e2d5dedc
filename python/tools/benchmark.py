"""Times the Python package, and races other packages on the same questions. Different answers give exit code 4.

The races need networkx, igraph and cspy. A time is that of the calls that search, once a package holds the graph.
"""

import argparse
import gzip
import random
import statistics
import sys
import time
from collections.abc import Callable
from itertools import islice, pairwise
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import paretopath

Outcome = TypeVar("Outcome")

PATHS, QUERIES, HOPS = 20, 5, 40  # of the race on a map; across a whole state, one query takes the others many minutes


def timed(work: Callable[..., Outcome], *arguments: Any) -> tuple[float, Outcome]:
    start = time.perf_counter()
    outcome = work(*arguments)
    return time.perf_counter() - start, outcome


def show(what: str, figure: str) -> None:
    print(f"{what:<76}{figure}", flush=True)


def require_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        print(f"{what}: paretopath gives {ours}, and the other {theirs}", file=sys.stderr)
        sys.exit(4)


def time_calls() -> None:
    graph = paretopath.Graph.read(Path(__file__).parents[2] / "inputs/europe.csv")

    def search() -> paretopath.Answer:
        return graph.pareto("Milan", ["Oslo", "Riga"], criteria=["delay", "cost"])

    def search_and_read() -> paretopath.Answer:
        answer = search()
        _ = answer.values, answer.paths
        return answer

    require_same("the README's query", search().values.tolist(), [[10.9, 32], [11.3, 20]])
    for what, call in (
        ("A call, beyond its search", search),
        ("  with its values and two paths read", search_and_read),
    ):
        beyond = [seconds - answer.seconds for seconds, answer in (timed(call) for _ in range(20_000))]
        show(what, f"{statistics.median(beyond) * 1e6:.1f} µs")


def time_arrays() -> None:
    links, draw = 1_000_000, np.random.default_rng(1)
    sources, targets = draw.integers(0, links // 4, (2, links))
    for what, columns in (
        ("whole numbers", draw.integers(1, 1000, (2, links))),
        ("floats with two decimals", draw.uniform(1, 100, (2, links)).round(2)),
        ("floats with all their digits", draw.uniform(1, 100, (2, links))),
    ):

        def load(delay: Any, cost: Any) -> paretopath.Graph:
            return paretopath.Graph.from_arrays(sources, targets, delay=delay, cost=cost)

        seconds = statistics.median(timed(load, *columns)[0] for _ in range(5))
        show(f"A million links from arrays, two columns of {what}", f"{seconds:.3f} s")


def read_map(file: Path) -> Any:
    """Without loops, and with the shortest of parallel arcs, since shortest_simple_paths takes no multigraph."""
    import networkx as nx

    roads = nx.DiGraph()
    with gzip.open(file, "rt") if file.suffix == ".gz" else file.open() as lines:
        arcs = [tuple(map(int, line.split()[1:4])) for line in lines if line.startswith("a ")]
    roads.add_weighted_edges_from(sorted((arc for arc in arcs if arc[0] != arc[1]), key=lambda arc: -arc[2]))
    return nx.convert_node_labels_to_integers(roads, ordering="sorted")


def race_on_map(file: Path) -> None:
    import igraph
    import networkx as nx

    roads, draw = read_map(file), random.Random(1)
    queries: list[tuple[int, int]] = []
    while len(queries) < QUERIES:
        source = draw.randrange(len(roads))
        if far := sorted(nx.descendants_at_distance(roads, source, HOPS)):
            queries.append((source, draw.choice(far)))
    seconds, graph = timed(paretopath.Graph.from_networkx, roads)
    show(f"{file.name} from NetworkX, {roads.number_of_edges():,} arcs", f"{seconds:.2f} s")
    peer = igraph.Graph(n=len(roads), edges=list(roads.edges), directed=True)
    peer.es["weight"] = [weight for _, _, weight in roads.edges(data="weight")]

    racers: dict[str, Callable[[int, int], Any]] = {
        "paretopath, preparing included": lambda s, t: [
            path.nodes for path in graph.ranked(s, t, k=PATHS, criteria="weight", threads=1)
        ],
        "NetworkX's shortest_simple_paths": lambda s, t: list(
            islice(nx.shortest_simple_paths(roads, s, t, "weight"), PATHS)
        ),
        "igraph's get_k_shortest_paths": lambda s, t: peer.get_k_shortest_paths(s, t, PATHS, weights="weight"),
    }
    ours: tuple[float, list[list[int]]] | None = None
    for name, racer in racers.items():
        runs = [timed(racer, *query) for query in queries]
        seconds = sum(seconds for seconds, _ in runs)
        lengths = [[sum(roads[u][v]["weight"] for u, v in pairwise(path)) for path in paths] for _, paths in runs]
        ours = ours or (seconds, lengths)
        require_same(name, ours[1], lengths)
        show(f"{PATHS} paths, {QUERIES} queries of {HOPS} hops: {name}", f"{seconds:.3f} s ({seconds / ours[0]:.0f}x)")


def read_problem(file: Path) -> tuple[int, list[int], Any]:
    """The last node, the limits, and a row for each arc: its ends, its cost and its resources."""
    nodes, arcs, resources, *numbers = map(int, file.read_text().split())
    table = np.array(numbers[resources * (2 + nodes) :]).reshape(arcs, 3 + resources)
    return nodes, numbers[resources : 2 * resources], table


def our_least_cost(last: int, limits: list[int], table: Any) -> tuple[float, float | None]:
    columns = {f"r{number}": column for number, column in enumerate(table.T[3:])}
    graph = paretopath.Graph.from_arrays(*table.T[:2], directed=True, node_count=None, cost=table[:, 2], **columns)
    most = dict(zip(columns, limits, strict=True))
    seconds, answer = timed(lambda: graph.constrained(1, last, minimize="cost", max=most, threads=1))
    return seconds, float(answer.values[0, 0]) if answer else None


def cspy_least_cost(last: int, limits: list[int], table: Any, time_limit: float) -> tuple[float, float | None]:
    import cspy
    import networkx as nx

    names = {1: "Source", last: "Sink"}
    graph = nx.DiGraph(n_res=len(limits))
    for tail, head, cost, *resources in table.tolist():
        if head != 1 and tail != last:
            graph.add_edge(
                names.get(tail, tail), names.get(head, head), weight=cost, res_cost=np.array(resources, float)
            )
    search = cspy.BiDirectional(graph, list(map(float, limits)), [0.0] * len(limits), time_limit=time_limit)
    seconds, _ = timed(search.run)
    return seconds, search.total_cost if search.path and search.path[-1] == "Sink" else None


def race_cspy(folder: Path, time_limit: float) -> None:
    ours, theirs, stopped = [], [], []
    for number in range(1, 25):
        problem = read_problem(folder / f"rcsp{number}.txt")
        our_seconds, our_cost = our_least_cost(*problem)
        their_seconds, their_cost = cspy_least_cost(*problem, time_limit)
        if their_seconds < time_limit:
            require_same(f"problem {number}", our_cost, their_cost)
        else:
            stopped.append(number)
        ours.append(our_seconds)
        theirs.append(their_seconds)
    show("24 Beasley-Christofides problems: paretopath, preparing included", f"{sum(ours):.3f} s")
    ratios = f"{sum(theirs) / sum(ours):.0f}x; median {statistics.median(np.divide(theirs, ours)):.0f}x"
    show("24 Beasley-Christofides problems: cspy's BiDirectional.run", f"{sum(theirs):.3f} s ({ratios})")
    if stopped:
        print(f"cspy was stopped after {time_limit:g} s, and not compared, on the problems {stopped}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--map", type=Path, help="a DIMACS .gr or .gr.gz file, for the race of k shortest paths")
    parser.add_argument("--rcsp", type=Path, help="the folder of OR-Library's rcsp1.txt to rcsp24.txt")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds that cspy gets for each (default 10)")
    arguments = parser.parse_args()
    time_calls()
    time_arrays()
    if arguments.rcsp:
        race_cspy(arguments.rcsp, arguments.time_limit)
    if arguments.map:
        race_on_map(arguments.map)


if __name__ == "__main__":
    main()
