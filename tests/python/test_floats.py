"""Floats come back as they went in, unless their column is rounded."""

import math
import pickle
import random
from pathlib import Path

import pytest

from paretopath import Graph, InputError, InputNote, Query


def test_a_float_comes_back_unchanged():
    rng = random.Random(1)
    for _ in range(300):
        scale = 10.0 ** rng.choice([rng.randint(-300, 17), rng.randint(-5, 5)])
        floats = sorted(rng.uniform(1, 9) * scale for _ in range(4))
        graph = Graph.from_arrays([0] * 4, [1] * 4, x=floats)
        assert graph.ranked(0, 1, criteria="x", k=4, verify=True).values[:, 0].tolist() == floats
        assert graph.pareto(0, 1, criteria="x:min", link_max={"x": floats[1]}).paths[0].values == (floats[1],)


def test_a_rounded_float_meets_a_limit_equal_to_itself():
    rng = random.Random(2)
    for x in (rng.random() for _ in range(100)):
        graph = Graph.from_arrays([0, 1], [1, 2], x=[x, 1e6])
        with pytest.warns(InputNote, match="rounded"):
            assert graph.constrained(0, 1, max={"x": x}, min={"x:min": x}, verify=True).status == "complete"


def test_a_large_value_is_named_unless_the_rounding_is_asked_for():
    graph = Graph.from_arrays([0, 1], [1, 2], x=[0.4, 1e18])
    for same in (graph, pickle.loads(pickle.dumps(graph))):
        with pytest.raises(InputError, match="1000000000000000000"):
            same.constrained(0, 1, max={"x": 0.2})
    assert graph.adjusted(decimals=0).pareto(0, 1, criteria="x").values.tolist() == [[0]]


def test_a_pickle_with_a_graph_of_version_3_loads():
    """The sample never changes. It is the graph of the test above."""
    graph = pickle.loads(Path(__file__).with_name("graph-v3.pickle").read_bytes())
    assert graph.pareto(0, 1, criteria="x", avoid_link=1).values.tolist() == [[0.4]]


def test_an_infinite_limit_is_no_limit():
    graph = Graph.from_arrays([0, 0], [1, 1], cost=[1, 2], fuel=[math.inf, 1])
    unlimited = {"fuel": math.inf}
    assert graph.pareto(0, 1, criteria="cost", max=unlimited, link_max=unlimited).values.tolist() == [[1]]
    assert graph.batch("pareto", [Query(0, 1, max=unlimited)], criteria="cost")[0].values.tolist() == [[1]]
    assert graph.protect(0, 1, max_cost=math.inf, risks="cost").values.tolist() == [[1, 2], [0, 3]]


def test_a_path_meets_its_own_product_as_a_limit_and_no_higher_one():
    rng = random.Random(3)
    for _ in range(100):
        factors = [1 - rng.random() * 10.0 ** -rng.randint(0, 8) for _ in range(3)]
        graph = Graph.from_arrays([0, 1, 2], [1, 2, 3], availability=factors)
        [[product]] = graph.pareto(0, 3, criteria="availability").values.tolist()
        assert product == pytest.approx(math.prod(factors), rel=1e-9)
        assert graph.constrained(0, 3, min={"availability": product}, verify=True).status == "complete"
        assert graph.constrained(0, 3, min={"availability": math.prod(factors) * (1 + 1e-14)}).status == "no_path"
