"""Generated graphs against what their models predict."""

import hashlib
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest


@pytest.fixture
def links(paretopath, tmp_path):
    def generate(*arguments):
        paretopath("generate", *arguments, "-o", "g.csv")
        rows = [line for line in (tmp_path / "g.csv").read_text().splitlines() if not line.startswith("#")]
        return dict(zip(rows[0].split(","), np.loadtxt(rows[1:], delimiter=",").T, strict=True))

    return generate


def graph_of(table, kind=nx.MultiGraph):
    return kind(list(zip(table["source"], table["target"], strict=True)))


@pytest.mark.parametrize(
    "model", ["barabasi", "waxman", "top-down", "grid", "netmaker", "geometric", "rmat", "scale-free"]
)
def test_a_graph_depends_on_its_seed_and_not_on_threads(paretopath, tmp_path, model):
    def digest(seed, threads):
        paretopath("generate", model, "--nodes", 30_000, "--seed", seed, "--threads", threads, "-o", "g.ppg")
        return hashlib.sha256((tmp_path / "g.ppg").read_bytes()).digest()

    assert digest(1, 1) == digest(1, 3) != digest(2, 1)


def test_barabasi_degrees_follow_the_power_law(links):
    graph = graph_of(links("barabasi", "--nodes", 20_000), nx.Graph)
    assert nx.is_connected(graph) and graph.number_of_edges() == 2 * 20_000 - 3
    counts = Counter(degree for _, degree in graph.degree)
    for k in range(2, 7):  # 2m(m + 1) / (k(k + 1)(k + 2)): Dorogovtsev, Mendes and Samukhin (2000)
        assert counts[k] / 20_000 == pytest.approx(12 / (k * (k + 1) * (k + 2)), rel=0.12)


@pytest.mark.parametrize("m", [2, 5])
def test_scale_free_degrees_follow_the_power_law(links, m):
    table = links("scale-free", "--nodes", 20_000, "--links-per-node", m)
    assert np.array_equal(table["source"], np.arange(m * 20_000) // m) and (table["target"] <= table["source"]).all()
    counts = Counter(degree for _, degree in graph_of(table).degree)
    for k in range(m, m + 5):
        assert counts[k] / 20_000 == pytest.approx(2 * m * (m + 1) / (k * (k + 1) * (k + 2)), rel=0.1)
    assert max(counts) > 150


def test_scale_free_values_are_whole_independent_and_fixed(links):
    table = links("scale-free", "--nodes", 10_000)
    assert set(table["bandwidth"]) == set(range(100, 2501, 10))
    assert set(table["delay"]) == set(range(1, 36)) and set(table["cost"]) == set(range(1, 11))
    matrix = np.corrcoef([table["delay"], table["cost"], table["bandwidth"]])
    assert matrix[np.triu_indices(3, 1)] == pytest.approx([0] * 3, abs=0.025)
    sums = [table[name].sum() for name in ("target", "delay", "cost", "bandwidth")]
    assert sums == [33075877, 357529, 110399, 26005010]  # another graph would be another version of the benchmark


def test_waxman_link_lengths_follow_its_kernel(links):
    points = np.random.default_rng(1).uniform(0, 1000, (2, 1500, 2))
    apart = np.linalg.norm(points[0][:, None] - points[1][None], axis=2)
    weights = np.exp(-apart / (0.2 * 1000 * math.sqrt(2)))
    expected = ((apart * weights).sum(1) / weights.sum(1)).mean()
    assert links("waxman", "--nodes", 10_000)["length"].mean() == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(("law", "mean"), [("constant", 10), ("uniform", 517), ("exponential", 10)])
def test_bandwidth_laws_have_their_means(links, law, mean):
    assert links("barabasi", "--nodes", 10_000, "--bandwidth", law)["bandwidth"].mean() == pytest.approx(mean, rel=0.03)


def test_top_down_joins_domains_only_by_as_links(links):
    table = links("top-down", "--nodes", 600, "--domains", 6)
    assert nx.is_connected(graph_of(table))
    assert np.array_equal(table["source"] // 100 != table["target"] // 100, table["as_link"] == 1)


def test_the_small_families_have_their_shapes(links):
    assert nx.is_isomorphic(graph_of(links("grid", "--nodes", 12, "--width", 4), nx.Graph), nx.grid_2d_graph(3, 4))
    assert nx.is_strongly_connected(graph_of(links("netmaker", "--nodes", 500), nx.MultiDiGraph))
    assert len(links("geometric", "--nodes", 10_000)["source"]) == pytest.approx(40_000, rel=0.04)
    rmat = links("rmat", "--nodes", 4096)
    assert np.mean((rmat["source"] < 2048) & (rmat["target"] < 2048)) == pytest.approx(0.57, abs=0.01)


@pytest.mark.parametrize("correlation", [-0.45, 0, 0.8])
def test_criteria_have_the_chosen_correlation(links, correlation):
    table = links("grid", "--nodes", 10_000, "--correlation", correlation, "--max-cost", 1000)
    matrix = np.corrcoef([table["c1"], table["c2"], table["c3"]])
    assert matrix[np.triu_indices(3, 1)] == pytest.approx([correlation] * 3, abs=0.025)


def test_backbone_values_fill_their_ranges(links):
    table = links("grid", "--nodes", 10_000, "--assign", "backbone")
    assert set(table["bandwidth"]) == set(range(100, 2501, 10))
    assert set(table["delay"]) == set(range(1, 36))
    assert set(table["cost"]) == {tenths / 10 for tenths in range(1, 11)}


def test_a_brite_configuration_equals_its_options(paretopath, links, root, tmp_path):
    configuration = root / "inputs/waxman-routers.conf"
    assert np.array_equal(links(configuration)["target"], links("waxman", "--nodes", 200)["target"])
    (tmp_path / "odd.conf").write_text(configuration.read_text().replace("m = 2", "m = 2\nPrefConn = 1"))
    assert "PrefConn" in paretopath.refuses("generate", "odd.conf", "-o", "g.csv")


@pytest.mark.parametrize(("rule", "picks_leaves"), [(2, True), (3, False)])
def test_edge_conn_2_is_the_smallest_degree_and_3_the_smallest_non_leaf(links, tmp_path, rule, picks_leaves):
    models = [f"Name = 5\nedgeConn = {rule}", "Name = 4\nN = 3\nm = 1", "Name = 2\nN = 50\nm = 1"]
    (tmp_path / "top.conf").write_text("".join(f"BeginModel\n{model}\nEndModel\n" for model in models))
    table = links("top.conf")
    ends, between = np.array([table["source"], table["target"]], dtype=int), table["as_link"] == 1
    degrees_within = np.bincount(ends[:, ~between].ravel())
    assert list(degrees_within[ends[:, between].ravel()] == 1) == [picks_leaves] * 4
