"""Every search against NetworkX's listing of all simple paths, in exact arithmetic."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, combinations_with_replacement

import networkx as nx
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from paretopath import Graph

pytestmark = pytest.mark.filterwarnings("ignore::paretopath.InputNote")
quickly = settings(max_examples=120, derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck)

NODES = ["s", (0, 1), 1, "1", frozenset([2])]
SOURCE, TARGET, OTHER = NODES[:3]
LINK = st.fixed_dictionaries(
    {
        "delay": st.sampled_from([0, 0.1, 0.2, 0.3, 0.7]),
        "cost": st.integers(0, 4),
        "bandwidth": st.integers(1, 3),
        "srlg": st.sets(st.sampled_from("abcd"), min_size=1, max_size=2),
        "start": st.integers(0, 3),
        "end": st.integers(4, 8),
    }
)


@st.composite
def networks(draw):
    network = draw(st.sampled_from([nx.MultiGraph, nx.MultiDiGraph, nx.Graph, nx.DiGraph]))()
    network.add_nodes_from(NODES)
    ends = st.sampled_from(NODES)
    network.add_edges_from(draw(st.lists(st.tuples(ends, ends, LINK), min_size=6, max_size=13)))
    return network


@dataclass
class Listed:
    edges: list
    links: list  # their attributes

    def value(self, name):
        values = [Decimal(str(link[name])) for link in self.links]
        return min(values) if name == "bandwidth" else sum(values)

    def values(self, names):
        return tuple(map(self.value, names))

    def inner_nodes(self):
        return {edge[0] for edge in self.edges[1:]}

    def risks(self):
        return set().union(*(link["srlg"] for link in self.links))


def listing(network, source=SOURCE, target=TARGET):
    paths = nx.all_simple_edge_paths(network, source, [target])
    return [Listed(list(edges), [network.edges[edge] for edge in edges]) for edges in paths]


def front_of(vectors, signs=(1, 1, 1)):
    def costs(vector):
        return [sign * value for sign, value in zip(signs, vector, strict=False)]

    def dominates(a, b):
        return a != b and all(x <= y for x, y in zip(costs(a), costs(b), strict=True))

    vectors = set(vectors)
    return sorted((v for v in vectors if not any(dominates(other, v) for other in vectors)), key=costs)


def as_listed(path, listed):
    [same] = [candidate for candidate in listed if candidate.edges == path.edges]
    assert path.nodes == [same.edges[0][0], *(edge[1] for edge in same.edges)]
    assert path.exact == same.values(path.criteria)
    return same


def check_values(answer, listed, expected):
    assert answer.status == ("complete" if expected else "no_path")
    assert [as_listed(path, listed).values(answer.criteria) for path in answer] == expected
    assert answer.values.tolist() == [list(map(float, vector)) for vector in expected]


@quickly
@given(networks(), st.sampled_from(["auto", "bmt", "pareto-bfs"]))
def test_pareto_to_two_targets(network, algorithm):
    criteria, listed = ["delay", "cost", "bandwidth"], listing(network) + listing(network, target=OTHER)
    answer = Graph.from_networkx(network).pareto(SOURCE, [TARGET, OTHER], criteria=criteria, algorithm=algorithm)
    check_values(answer, listed, front_of((path.values(criteria) for path in listed), (1, 1, -1)))


@quickly
@given(networks(), st.data())
def test_pareto_from_two_sources_without_an_edge_and_a_node(network, data):
    edge, node = data.draw(st.sampled_from(list(network.edges))), data.draw(st.sampled_from(NODES[3:]))
    graph = Graph.from_networkx(network)
    answer = graph.pareto([SOURCE, OTHER], TARGET, criteria=["delay", "cost"], avoid=node, avoid_link=edge)
    network.remove_edge(*edge)
    network.remove_node(node)
    listed = listing(network) + listing(network, source=OTHER)
    check_values(answer, listed, front_of(path.values(["delay", "cost"]) for path in listed))


@quickly
@given(networks(), st.integers(1, 6))
def test_ranked(network, k):
    criteria, listed, graph = ["delay", "cost"], listing(network), Graph.from_networkx(network)
    expected = sorted(path.values(criteria) for path in listed)
    check_values(graph.ranked(SOURCE, TARGET, k=k, criteria=criteria), listed, expected[:k])
    lazily = [as_listed(path, listed) for path in graph.ranked(SOURCE, TARGET, criteria=criteria)]
    assert [path.values(criteria) for path in lazily] == expected
    assert len(set(map(id, lazily))) == len(listed)


@quickly
@given(networks(), st.booleans())
def test_disjoint(network, node_disjoint):
    def apart(a, b):
        share_a_link = set(map(id, a.links)) & set(map(id, b.links))
        return not share_a_link and not (node_disjoint and a.inner_nodes() & b.inner_nodes())

    def total(a, b):
        return a.value("delay") + b.value("delay"), a.value("cost") + b.value("cost")

    listed, graph = listing(network), Graph.from_networkx(network)
    totals = [total(a, b) for a, b in combinations(listed, 2) if apart(a, b)]
    answer = graph.disjoint(SOURCE, TARGET, criteria=["delay", "cost"], node_disjoint=node_disjoint)
    assert answer.status == ("complete" if totals else "no_path")
    if totals:
        found = [as_listed(path, listed) for path in answer]
        assert apart(*found) and total(*found) == min(totals)


@quickly
@given(networks(), st.sampled_from([0.1, 0.3, 0.6, 1]), st.integers(1, 2))
def test_constrained(network, delay, bandwidth):
    within = [
        p for p in listing(network) if p.value("delay") <= Decimal(str(delay)) and p.value("bandwidth") >= bandwidth
    ]
    graph = Graph.from_networkx(network)
    answer = graph.constrained(SOURCE, TARGET, minimize="cost", max={"delay": delay}, min={"bandwidth": bandwidth})
    check_values(answer, within, sorted(path.values(["cost"]) for path in within)[:1])


@quickly
@given(networks())
def test_protect(network):
    def point(a, b):
        return len(a.risks() & b.risks()), a.value("cost") + b.value("cost")

    listed = listing(network)
    expected = front_of(point(a, b) for a, b in combinations_with_replacement(listed, 2))[::-1]
    answer = Graph.from_networkx(network).protect(SOURCE, TARGET, cost="cost", risks="srlg")
    assert answer.values.tolist() == [list(vector) for vector in expected]
    for pair, vector in zip(answer.pairs, expected, strict=True):
        first, second = (as_listed(path, listed) for path in pair.paths)
        assert point(first, second) == (pair.shared, pair.cost) == vector
        assert set(pair.details["shared_risks"]) == first.risks() & second.risks()


@quickly
@given(networks(), st.integers(1, 2), st.integers(1, 4))
def test_plan(network, bandwidth, duration):
    def starts(path):
        return [
            time
            for time in range(1, 4)
            if all(s["start"] <= time <= s["end"] - duration and s["bandwidth"] >= bandwidth for s in path.links)
        ]

    fitting, graph = [path for path in listing(network) if starts(path)], Graph.from_networkx(network)
    answer = graph.plan(SOURCE, TARGET, bandwidth=bandwidth, duration=duration, earliest=1, latest=3)
    check_values(answer, fitting, front_of(path.values(["cost", "delay"]) for path in fitting))
    for path in answer:
        listed = as_listed(path, fitting)
        assert path.details["start"] == starts(listed)[0]
        assert path.details["price"] == listed.value("cost") * bandwidth * duration
