"""Every format, files as people save them, and the way through NetworkX and back."""

import gzip
import json
import math

import networkx as nx
import pytest

# The same square in each format: its ends, and the column that holds 1.5 + 2.25 and 3 + 4.5.
SQUARES = {
    "square.csv": ("Zürich", "Lyon", "delay"),
    "square.edges": (1, 3, "delay"),
    "square.gr": (1, 3, "c1"),
    "square.brite": (1, 3, "delay"),
    "latencies.intra": ("Zurich,+CH1", "Lyon,+FR3", "delay"),
    "square.sndlib": ("Zürich", "Lyon", "routing_cost"),
    "square.xml": ("Zürich", "Lyon", "routing_cost"),
    "square.gml": ("Zürich", "Lyon [Part-Dieu]", "delay"),
    "square.graphml": ("Zürich", 3, "delay"),
    "square.json": ("Zürich", 3, "delay"),
    "square.lgf": (1, 3, "delay"),
}
BOTH_WAYS = [([0, 1], [3.75]), ([2, 3], [7.5])]
SAVED_AS = {
    "plain": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").replace("UTF-8", "windows-1252").encode("cp1252"),
    "classic mac": lambda text: text.replace("\n", "\r").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.fixture
def samples(root):
    return root / "tests/data/formats"


def ways(paretopath, file, source, target, column, *more):
    [answer] = paretopath.json("ranked", file, "--from", source, "--to", target, "--criteria", column, "-k", 9, *more)
    return [(path["links"], path["values"]) for path in answer["paths"]]


@pytest.mark.parametrize("name", SQUARES)
def test_each_format_is_recognised_however_it_was_saved(paretopath, samples, tmp_path, name):
    for saved, encode in SAVED_AS.items():
        (tmp_path / name).write_bytes(encode((samples / name).read_text()))
        assert ways(paretopath, name, *SQUARES[name]) == BOTH_WAYS, saved


def test_a_rocketfuel_map_has_each_link_once_and_no_outsiders(paretopath, samples):
    [info] = paretopath.json("info", samples / "square.cch")
    assert (info["nodes"], info["links"]) == (4, 4)


def test_files_of_one_graph_are_joined(paretopath, samples, tmp_path):
    (tmp_path / "weights.intra").write_text((samples / "latencies.intra").read_text().replace("2.25", "9"))
    ends = SQUARES["latencies.intra"][:2]
    assert ways(paretopath, samples / "latencies.intra", *ends, "weight", "weights.intra")[1] == ([0, 1], [10.5])
    assert ways(paretopath, samples / "square.gr", 1, 3, "c3", samples / "square.gr") == BOTH_WAYS


@pytest.mark.parametrize(
    "text",
    [
        "From;To;Delay\na;b;1,5\nb;c;2,25\na;d;3\nd;c;4,5\n",
        "sep=|\nsrc|dst|delay\na|b|1.5\nb|c|2.25\na|d|3\nd|c|4.5\n",
        'Links of 2026\n\n,U\t,V,DELAY,\n0, "a" ,b,1.5,\n,,,,\n1,b,c,"2.25"\n# spare\n2,a,d,3E0\n3,d,c, 4.50 ',
        "source\ttarget\tnote\tdelay\na\tb\tleased, old\t1.5\nb\tc\t\t2.25\na\td\t?\t3\nd\tc\t-1\t4.5\n",
    ],
)
def test_tables_as_spreadsheets_write_them(paretopath, tmp_path, text):
    (tmp_path / "table").write_text(text)
    assert ways(paretopath, "table", "a", "c", "delay") == BOTH_WAYS


def test_an_ambiguous_number_names_the_option_that_settles_it(paretopath, tmp_path):
    (tmp_path / "t.csv").write_text('source,target,cost\na,b,"1,000"\n')
    message = paretopath.refuses("pareto", "t.csv", "--from", "a", "--to", "b", "--criteria", "cost")
    assert "line 2" in message and "--decimal-mark" in message
    assert ways(paretopath, "t.csv", "a", "b", "cost", "--decimal-mark", "point") == [([0], [1000])]
    assert ways(paretopath, "t.csv", "a", "b", "cost", "--decimal-mark", "comma") == [([0], [1])]


def test_a_numbered_node_is_the_same_wherever_it_stands_in_the_file(paretopath, tmp_path):
    ring = [(5000, 1), *((node, node + 1) for node in range(1, 5000)), (7, "07")]
    (tmp_path / "ring.csv").write_text("source,target\n" + "".join(f"{a},{b}\n" for a, b in ring))
    [info] = paretopath.json("info", "ring.csv")
    assert (info["nodes"], info["links"]) == (5001, 5001)
    assert ways(paretopath, "ring.csv", 1, 4999, "hops")[0] == ([0, 4999], [2])


def test_distance_and_delay_come_from_coordinates(paretopath, samples):
    (east, north), (east2, north2) = map(math.radians, (8.54, 47.37)), map(math.radians, (6.14, 46.20))
    angle = math.acos(math.sin(north) * math.sin(north2) + math.cos(north) * math.cos(north2) * math.cos(east - east2))
    [(_, values), _] = ways(paretopath, samples / "square.xml", "Zürich", "Genève", "distance,delay")
    assert values == pytest.approx([6371 * angle, 6371 * angle / 200], rel=1e-4)
    message = paretopath.refuses("pareto", samples / "square.gml", "--from", 1, "--to", 3, "--criteria", "distance")
    assert "Basel" in message


@pytest.mark.parametrize("extension", ["csv", "graphml", "ppg", "brite", "gr"])
def test_convert_round_trips(paretopath, samples, extension):
    paretopath("convert", samples / "square.brite", "-o", f"once.{extension}")
    paretopath("convert", f"once.{extension}", "-o", f"twice.{extension}")
    found = ways(paretopath, f"twice.{extension}", 1, 3, "c2" if extension == "gr" else "delay")
    assert [values for _, values in found] == [[3.75], [7.5]]


def test_convert_says_what_a_format_cannot_hold(paretopath, samples):
    notes = paretopath("convert", samples / "square.csv", "-o", "out.gr").stderr
    assert "node names" in notes and "column names" in notes and "directed" in notes


def test_a_version_1_binary_graph_still_opens(paretopath, root):
    assert ways(paretopath, root / "tests/data/graph-v1.ppg", *SQUARES["square.gml"]) == BOTH_WAYS


def awkward_graph(kind):
    graph = kind()
    graph.add_node("alone")
    for u, v, weight in [("a", "b", 0.25), ("a", "b", 7), ("b", "b", 1), ("b", 'é <&> "x"', 1e-3)]:
        graph.add_edge(u, v, weight=float(weight))
    return graph


def edges_of(graph):
    order = tuple if graph.is_directed() else sorted
    return sorted((*order([u, v]), data["weight"]) for u, v, data in graph.edges(data=True))


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("writer", ["graphml", "json", "gml"])
def test_networkx_and_we_read_each_other(paretopath, tmp_path, kind, writer):
    graph = awkward_graph(kind)
    if writer == "json":
        (tmp_path / "theirs").write_text(json.dumps(nx.node_link_data(graph)))
    else:
        getattr(nx, f"write_{writer}")(graph, tmp_path / "theirs")
    paretopath("convert", "theirs", "-o", "ours.graphml")
    back = nx.read_graphml(tmp_path / "ours.graphml")
    back = nx.relabel_nodes(back, nx.get_node_attributes(back, "label"))
    assert (back.is_directed(), sorted(back), edges_of(back)) == (graph.is_directed(), sorted(graph), edges_of(graph))


def test_networkx_edge_lists_both_ways(paretopath, tmp_path):
    graph = nx.Graph([("a", "b", {"weight": 1.5}), ("b", "c", {"weight": 2.0})])
    nx.write_edgelist(graph, tmp_path / "theirs")
    rows = paretopath("convert", "theirs", "-o", "-").stdout.splitlines()[1:]
    assert edges_of(nx.parse_edgelist(rows, delimiter=",", data=[("weight", float)])) == edges_of(graph)
