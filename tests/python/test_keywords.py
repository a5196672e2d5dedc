"""The Python forms of options, and what is refused."""

import shutil

import networkx as nx
import numpy as np
import pytest

from paretopath import Graph, InputError, Query, _native, plan_on_market


@pytest.fixture
def fork():
    """From S to T through A, B or C, at a delay of 2, 4 and 6."""
    network = nx.Graph()
    for delay, (node, kind) in enumerate([("A", "sea"), ("B", "air"), ("C", "land")], 1):
        nx.add_path(network, ["S", node, "T"], delay=delay, cost=4 - delay, kind=kind, toll=node == "A")
    nx.set_node_attributes(network, {"A": 9, "B": 0.5}, "delay")
    return Graph.from_networkx(network)


@pytest.mark.parametrize(
    ("keywords", "through"),
    [
        ({"max": None}, "ABC"),
        ({"avoid": "A"}, "BC"),
        ({"avoid": ("A", "B")}, "C"),
        ({"no_through": {"S", "B"}}, "AC"),
        ({"avoid_link": ("T", "A")}, "BC"),
        ({"avoid_link": np.array([0, 1])}, "C"),
        ({"only": {"kind": ["sea", "land"]}}, "AC"),
        ({"except_": {"toll": True}}, "BC"),
        ({"max": {"delay": np.float32(4)}}, "AB"),
        ({"link_min": ["delay=2"]}, "BC"),
        ({"node_values": ["delay"]}, "BCA"),
        ({"node_values": {"delay": {"B": 2.5}}}, "ACB"),
    ],
)
def test_which_paths_count(fork, keywords, through):
    for k in (None, 5):
        assert "".join(path.nodes[1] for path in fork.ranked("S", "T", k, criteria="delay", **keywords)) == through


def test_flags_weights_and_no_target(fork):
    [path] = fork.pareto("S", "T", criteria=["delay", "cost"], pick={"delay": 1, "cost": 5}, contract=False)
    assert path.nodes == ["S", "C", "T"] and path.details == {"picked_from": 3}
    ends = {path.nodes[-1]: path.values for path in fork.pareto("S", criteria="delay", to_all=True)}
    assert (ends["T"], ends["C"]) == ((2,), (3,))


def test_a_file_is_read_anew_for_each_call(fork, tmp_path):
    for cell, least in ((1, 3), (9, 4)):
        (tmp_path / "nodes.csv").write_text(f"node,delay\nA,{cell}\n")
        assert fork.pareto("S", "T", criteria="delay", nodes=tmp_path / "nodes.csv").values.tolist() == [[least]]


def test_a_batch_keeps_its_order_and_its_limits_to_itself(fork):
    queries = [Query("S", "T", max={"delay": limit}) for limit in (6, 2, 4)] * 20 + [("A", "T")]
    answers = fork.batch("constrained", iter(queries), minimize="cost", threads=2)
    assert [answer.values[0, 0] for answer in answers] == [2, 6, 4] * 20 + [3]
    assert fork.constrained("S", "T", minimize="cost", threads=2).values.tolist() == [[2]]
    assert fork.batch("pareto", [], criteria="cost") == []


def test_a_market_knows_its_reservations(root, tmp_path):
    """Of 1,000, the sample has 900 booked from minute 20 to 30."""
    market = shutil.copy(root / "tests/data/market-v1.db", tmp_path)
    answer = plan_on_market(market, "A", "C", bandwidth=200, duration=10, earliest=15)
    assert (answer.status, answer.details["next_start"]) == ("no_path", 30)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"epsilonn": 1}, TypeError, "no keyword 'epsilonn'; did you mean 'epsilon'"),
        ({"ties": "no"}, TypeError, "True or False"),
        ({"max_ties": 5}, InputError, "^max_ties needs ties$"),
        ({"threads": 0}, InputError, "^threads takes a whole number"),
        ({"algorithm": "bmt", "epsilon": 0.1}, InputError, "cannot honour epsilon"),
        ({"max": {"dealy": 1}}, InputError, "no column 'dealy'.*delay"),
        ({"max": {"delay": -1}}, InputError, "negative"),
        ({"max": {"delay": float("nan")}}, InputError, "max delay="),
        ({"only": {"kind": []}}, InputError, "no value is given for 'kind'"),
        ({"avoid": "Z"}, InputError, "no node 'Z'"),
        ({"avoid_link": ("A", "B")}, InputError, r"no edge \('A', 'B'\)"),
        ({"node_values": "toll"}, InputError, "no node has the attribute 'toll'"),
        ({"node_values": {"delay": {"A": -1}}}, InputError, "node 'A': attribute 'delay'"),
    ],
)
def test_refusals(fork, keywords, error, message):
    with pytest.raises(error, match=message):
        fork.pareto("S", "T", criteria="delay", **keywords)


def test_a_set_has_no_order_of_priority(fork):
    with pytest.raises(TypeError, match="not a set"):
        fork.ranked("S", "T", criteria={"delay", "cost"})


def test_the_lazy_iterator_refuses_what_it_cannot_honour(fork):
    for keywords in ({"time_limit": 1}, {"algorithm": "yen"}, {"threads": 2}):
        with pytest.raises(InputError, match="does not take"):
            fork.ranked("S", "T", criteria="delay", **keywords)


def test_unknown_nodes_get_a_hint(europe):
    with pytest.raises(InputError, match=r"no node 'Pariss'.*Paris"):
        europe.constrained("Pariss", "Oslo")
    with pytest.raises(InputError, match="no node '1'; did you mean 1"):
        Graph.from_networkx(nx.path_graph(3)).constrained(0, "1")
    with pytest.raises(InputError, match=r"no node '\(5, 5\)'"):
        Graph.from_networkx(nx.grid_2d_graph(2, 2)).constrained((0, 0), (5, 5))


def test_a_search_in_constant_use_is_not_prepared_again(fork, monkeypatch):
    prepared, prepare = [], _native.Search
    monkeypatch.setattr(_native, "Search", lambda *given: prepared.append(given) or prepare(*given))
    for limit in range(20):
        fork.pareto("S", "T", criteria="delay")
        fork.pareto("S", "T", criteria="delay", max={"cost": limit})
    assert len(prepared) == 1 + 20
    fork.pareto("S", "T", criteria="delay", max={"cost": 0})
    assert len(prepared) == 1 + 20 + 1


def test_an_error_carries_its_option_and_its_link():
    graph = Graph.from_arrays([0, 1], [1, 2], km=[1, -2])
    with pytest.raises(InputError) as refusal:
        graph.pareto(0, 2, criteria="hops", max_ties=5)
    assert (refusal.value.option, refusal.value.link) == ("max-ties", None)
    with pytest.raises(InputError) as refusal:
        graph.pareto(0, 2, criteria="km")
    assert refusal.value.link[:2] == (1, "km")
