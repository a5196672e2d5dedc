"""Graphs from NetworkX, pandas, arrays, SciPy and files, and what is wrong with them."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from paretopath import Graph, InputError, InputNote


@pytest.mark.parametrize(
    "delay",
    [
        [0.1, 0.2, 0.3],
        ["0.1", Decimal("0.2"), np.float32(0.3)],
        np.array([0.1, 0.2, 0.3], np.float32),
        np.array([0.1, 0.2, 0.3], np.float16),
        np.array([0.1, 0.2, 0.3], ">f8"),
        np.array([0.1, 9, 0.2, 9, 0.3])[::2],
        pd.Series([0.1, 0.2, 0.3], dtype="Float32"),
        pd.Series([0.1, 0.2, 0.3], dtype="category"),
    ],
)
def test_a_float_is_its_shortest_decimal(delay):
    front = Graph.from_arrays([0, 1, 0], [1, 2, 2], delay=delay).pareto(0, 2, criteria="delay", ties=True)
    assert [path.exact for path in front] == [(Decimal("0.3"),)] * 2


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.builds(round, st.floats(0, 1e7), st.integers(0, 9)), min_size=1, max_size=8))
def test_floats_of_mixed_lengths_are_held_exactly(values):
    graph = Graph.from_arrays([0] * len(values), [1] * len(values), x=np.array(values))
    assert [path.exact[0] for path in graph.ranked(0, 1, criteria="x")] == sorted(Decimal(repr(v)) for v in values)


def test_large_whole_numbers_stay_exact_beside_gaps():
    large = 2**53 + 1
    for column in ([large, None], pd.array([large, None], "Int64"), np.ma.array([large, 0], mask=[0, 1])):
        answer = Graph.from_arrays([0, 0], [1, 1], x=column).pareto(0, 1, criteria="x", avoid_link=1)
        assert answer.paths[0].exact == (large,)


def test_infinity_closes_a_link_only_in_a_sum():
    graph = Graph.from_arrays([0, 0, 1], [2, 1, 2], x=np.array([np.inf, 1.5, 2]), y=np.array([1, -np.inf, 1]))
    assert [path.links for path in graph.ranked(0, 2, criteria="x")] == [[1, 2]]
    with pytest.raises(InputError, match="closes a link only in a column that adds up"):
        graph.pareto(0, 2, criteria="x:max")
    with pytest.raises(InputError, match="'-inf' is not a number"):
        graph.pareto(0, 2, criteria="y")


@pytest.mark.parametrize(
    ("attributes", "cause"),
    [({}, "the value is missing"), ({"km": -2}, "'-2' is negative"), ({"km": "far"}, "'far' is not a number")],
)
def test_a_bad_value_names_the_edge_and_the_attribute(attributes, cause):
    graph = Graph.from_networkx(nx.MultiGraph([("A", "B", "k", {"km": 1}), ("B", (1, 2), "bad", attributes)]))
    with pytest.raises(InputError) as refusal:
        graph.pareto("A", "B", criteria="km")
    assert str(refusal.value) == f"edge ('B', (1, 2), 'bad'): attribute 'km': {cause}"
    assert graph.pareto("A", (1, 2), criteria="hops").values.tolist() == [[2]]


def test_odd_nodes_and_unused_attributes_do_no_harm():
    odd = {"text": "\udc80", "scalar": np.array(3), "matrix": np.ones((2, 2)), 7: {"a": None}, "huge": 10**30}
    graph = Graph.from_networkx(nx.Graph([("\udc80", "", odd)]))
    path = graph.pareto("\udc80", "", criteria="scalar", no_through="")[0]
    assert (path.nodes, path.values) == (["\udc80", ""], (3,))


def test_a_table_goes_by_the_labels_of_its_rows():
    table = pd.DataFrame({"U": [7, 7, 7], "V": [9, 9, 9], "km": [1, 2, None]}, index=[2, 0, 5])
    graph = Graph.from_pandas(table, directed=True)
    with pytest.raises(InputError, match=r"^row 5 \(7, 9\): attribute 'km': the value is missing"):
        graph.pareto(7, 9, criteria="km")
    [path] = graph.pareto(7, 9, criteria="km", avoid_link=[2, 5])
    assert (path.nodes, path.edges, path.links, path.values) == ([7, 9], [0], [1], (2,))
    assert graph.pareto(9, 7, criteria="hops").status == "no_path"


def test_times_in_a_table():
    day = datetime(2026, 3, 1, tzinfo=UTC)
    table = pd.DataFrame({"a": ["A"], "b": "B", "bandwidth": 9, "delay": 1, "cost": 2, "provider": "Owl Ltd"})
    table = table.assign(start=day + timedelta(hours=9), end=day + timedelta(days=1))
    request = {"bandwidth": 3, "duration": timedelta(hours=2), "earliest": day, "latest": day + timedelta(hours=12)}
    graph = Graph.from_pandas(table, "a", "b")
    [path] = graph.plan("A", "B", provider="Owl Ltd", **request)
    assert (path.details["start"], path.details["price"]) == (day + timedelta(hours=9), 2 * 3 * 120)
    assert graph.plan("A", "B", exclude_provider=["Owl Ltd"], **request).status == "no_path"


@pytest.mark.parametrize("ends", [[-5, 3, 10**12], ["x", "y", "z"], [(0, 0), 1, "1"], [0.5, 1.5, 2.5]])
def test_ends_that_are_not_indices(ends):
    for kind in (list, pd.Series):
        graph = Graph.from_arrays(kind(ends[:2]), kind(ends[1:]))
        assert graph.number_of_nodes() == 3
        assert graph.constrained(ends[0], ends[2]).paths[0].nodes == ends


def test_sparse_matrices():
    delay = sparse.coo_array(([0, 2, 3, 4], ([0, 1, 0, 0], [1, 2, 2, 2])), shape=(4, 4))
    cost = sparse.csc_matrix([[0, 5, 1, 0], [0, 0, 5, 0], [0, 0, 0, 8], [0, 0, 0, 0]])
    graph = Graph.from_scipy(delay=delay, cost=cost)
    assert graph.pareto(0, 2, criteria="delay,cost", avoid_link=(2, 3)).values.tolist() == [[2, 10], [7, 1]]
    with pytest.raises(InputError, match=r"edge \(2, 3\), link 3: attribute 'delay': the value is missing"):
        graph.pareto(0, 2, criteria="delay")
    both_ways = Graph.from_scipy(cost + cost.T, directed=False)
    assert both_ways.number_of_edges() == 4
    assert both_ways.pareto(3, 0, criteria="weight").values.tolist() == [[9]]


def test_files_and_their_nodes(root, tmp_path):
    (tmp_path / "d.gr").write_text("p sp 3 2\na 1 2 5\na 2 3 6\n")
    (tmp_path / "t.gr").write_text("p sp 3 2\na 1 2 1\na 2 3 2\n")
    [path] = Graph.read(tmp_path / "d.gr", str(tmp_path / "t.gr")).pareto(1, "3", criteria=["c1", "c2"])
    assert (path.nodes, path.values) == ([1, 2, 3], (11, 3))
    Graph.from_networkx(nx.Graph([((0, 1), "B", {"km": 1.5})])).write(tmp_path / "g.csv")
    assert Graph.read(tmp_path / "g.csv").pareto("(0, 1)", "B", criteria="km").values.tolist() == [[1.5]]
    assert Graph.read(root / "inputs/europe.csv", directed=True).is_directed()


def test_an_adjusted_graph_keeps_the_users_nodes_and_keys():
    network = nx.MultiGraph([(8, 9, "far", {}), ((0, 1), 1, "x", {}), (1, "C", "y", {})])
    graph = Graph.from_networkx(network).adjusted(largest_component=True, split_links=True)
    assert 8 not in graph and graph.number_of_edges() == 4
    assert graph.constrained("C", (0, 1)).paths[0].edges == [("C", 1, "y"), (1, (0, 1), "x")]
    assert graph.constrained("C", (0, 1), avoid_link=("C", 1, "y")).status == "no_path"
    assert Graph.from_arrays([0, 5, 6], [1, 6, 7]).adjusted(largest_component=True).nodes == (5, 6, 7)


def test_rounding_is_noted():
    graph = Graph.from_arrays([0, 1], [1, 2], x=[1 / 3, 1e6])
    with pytest.warns(InputNote, match="rounded") as notes:
        graph.pareto(0, 2, criteria="x")
    assert notes[0].filename == __file__


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Graph.from_arrays([0, 1], [1]), "2 sources, but 1 targets"),
        (lambda: Graph.from_arrays([0], [1], x=[1, 2]), "'x' has 2 values for 1 links"),
        (lambda: Graph.from_arrays([0], [1], x=np.ones((1, 1))), "one dimension"),
        (lambda: Graph.from_arrays([0], [5], node_count=3), "the end 5 is not a node"),
        (lambda: Graph.from_arrays(["A", None], ["B", "A"]), "link 1: an end is missing"),
        (lambda: Graph.from_arrays(["A", "B"], ["B", np.nan]), "link 1: an end is missing"),
        (lambda: Graph.from_arrays([], []), "no nodes"),
        (lambda: Graph.from_networkx(nx.Graph()), "no nodes"),
        (lambda: Graph.from_networkx(nx.path_graph(2), ["km"]), "no attribute 'km'"),
        (lambda: Graph.from_pandas(pd.DataFrame({"a": [1], "b": [2]})), "name the table's source and target"),
        (lambda: Graph.from_pandas(pd.DataFrame({"u": [1], "v": [None]})), "row 0: 'v' is missing"),
        (lambda: Graph.from_scipy(sparse.csr_array([[0, 1], [2, 0]]), directed=False), "not symmetric"),
        (lambda: Graph.from_scipy(sparse.csr_array([[0, 1]])), "shape"),
        (lambda: Graph.read("nowhere.csv"), r"nowhere\.csv"),
        (lambda: Graph.generate("grid", nodes=9, beta=1), "does not take beta"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()
