"""Limits on products are exact. The expected answers come from listing every simple path, in fractions."""

import json
import math
import random
from fractions import Fraction

import pytest

NODES = 6
SERVICE = ["--bandwidth", 1, "--duration", 1, "--earliest", 0]


def draw_factor(rng, style):
    if style == 0:  # few values, so that many paths have one product
        return rng.choice([0.9, 0.8, 0.72, 1.0])
    if style == 1:  # neighbouring floats, which no logarithm of the search tells apart
        return 0.3 + rng.randrange(3) * math.ulp(0.3)
    if style == 2:
        return 1 - rng.random() * 10.0 ** -rng.randrange(9, 16)
    return rng.random() * 10.0 ** -rng.randrange(8)


def simple_paths(links, node, seen=()):
    """The cost and the product of each."""
    if node == NODES - 1:
        yield 0, Fraction(1)
        return
    for tail, head, cost, factor in links:
        for here, there in ((tail, head), (head, tail)):
            if here == node and there not in seen:
                for rest, product in simple_paths(links, there, (*seen, node)):
                    yield cost + rest, Fraction(repr(factor)) * product


@pytest.mark.parametrize("seed", range(12))
def test_limits_at_and_beside_the_products_of_paths(paretopath, tmp_path, seed):
    rng = random.Random(seed)
    ends = [(node, node + 1) for node in range(NODES - 1)] + [rng.sample(range(NODES), 2) for _ in range(5)]
    links = [(*pair, rng.randrange(1, 9), draw_factor(rng, seed % 4)) for pair in ends]
    rows = (f"{tail},{head},{cost},{factor!r},1,1,0,9\n" for tail, head, cost, factor in links)
    (tmp_path / "net.csv").write_text("source,target,cost,availability,delay,bandwidth,start,end\n" + "".join(rows))
    paths = sorted(simple_paths(links, 0))
    near = [float(product) for _, product in rng.sample(paths, min(3, len(paths)))]
    for limit in [limit for value in near for limit in (value, math.nextafter(value, 1))]:
        costs = [cost for cost, product in paths if product >= Fraction(repr(limit))]
        best = costs[:1]
        for words, expected in [
            (["constrained", "--minimize", "cost"], best),
            (["ranked", "--criteria", "cost", "-k", 3], costs[:3]),
            (["pareto", "--criteria", "cost", "--ties"], [cost for cost in costs if [cost] == best]),
            (["plan", "--criteria", "cost", *SERVICE], best),
        ]:
            query = ["net.csv", "--from", 0, "--to", NODES - 1, "--min", f"availability={limit!r}", "--verify"]
            [answer] = paretopath.json(*words, *query, "--no-paths", code=0 if costs else 1)
            assert [path["values"][0] for path in answer["paths"]] == expected, (words, limit)
            assert answer["status"] == ("complete" if costs else "no_path")


@pytest.mark.parametrize("style", range(4))
def test_a_product_is_printed_rounded_down_to_ten_digits(paretopath, tmp_path, style):
    rng = random.Random(style)
    factors = [draw_factor(rng, style) for _ in range(30)]
    rows = (f"{node},{node + 1},{factor!r}\n" for node, factor in enumerate(factors))
    (tmp_path / "net.csv").write_text("source,target,availability\n" + "".join(rows))
    words = ["pareto", "net.csv", "--from", 0, "--to-all", "--criteria", "availability", "--no-paths", "--json"]
    paths = json.loads(paretopath(*words).stdout, parse_float=Fraction)["paths"]
    assert len(paths) == 31
    for path in paths:
        exact = math.prod(Fraction(repr(factor)) for factor in factors[: int(path["target"])])
        assert exact * (1 - Fraction(1, 10**9)) < path["values"][0] <= exact
        assert path["values"][0] == exact or 10**10 % exact.denominator != 0


def test_a_limit_just_above_the_product_of_very_many_paths(paretopath):
    paretopath("generate", "grid", "--nodes", 400, "--assign", "availability=uniform(0.9,0.9,0.1)", "-o", "grid.csv")
    exact = Fraction(9, 10) ** 38  # of every shortest path between the corners
    below = f"{math.floor(exact * 10**19)}e-19"
    above = f"{math.ceil(exact * 10**19)}e-19"
    words = ["constrained", "grid.csv", "--from", 0, "--to", 399, "--minimize", "c1", "--time-limit", 60]
    assert len(paretopath.json(*words, "--min", f"availability={below}")[0]["paths"][0]["links"]) == 38
    assert "just below" in paretopath.json(*words, "--min", f"availability={above}", code=1)[0]["reason"]


def test_a_pair_keeps_to_the_limit_on_both_paths(paretopath, tmp_path):
    rows = "A,B,1,0.3\nA,B,2,0.30000000000000004\nA,B,3,0.30000000000000004\n"
    (tmp_path / "net.csv").write_text("source,target,cost,availability\n" + rows)
    words = ["protect", "net.csv", "--from", "A", "--to", "B", "--min", "availability=0.30000000000000004", "--verify"]
    [answer] = paretopath.json(*words)
    assert answer["status"] == "complete"
    assert [(pair["shared"], pair["cost"]) for pair in answer["pairs"]] == [(1, 4), (0, 5)]
