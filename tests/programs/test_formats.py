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
    "square.mtx": (1, 3, "c1"),
    "out.square": (1, 3, "c1"),
    "square.counted": (1, 3, "c1"),
    "square.inet": (0, 2, "c1"),
    "square.rcsp": (1, 3, "c1"),
    "square.repetita": ("Zürich", 2, "delay"),
    "square.ndnsim": ("Zürich", "Lyon", "delay"),
    "square.tntp": (1, 3, "free_flow_time"),
    "square.net": ("Zürich", "Lyon Part-Dieu", "c1"),
    "square.gexf": ("Zürich", "Lyon", "delay"),
    "square.gnpy": ("Zürich", "roadm 3", "length"),
    "square.cyjs": ("Zürich", 3, "delay"),
    "square.edgelist": (1, 3, "delay"),
    "square-by-position.json": ("Zürich", "Lyon", "delay"),
    "square-adjacency.json": (1, 3, "delay"),
    "square-yed.graphml": ("Zürich", "Lyon", "label"),
    "square-pgrouting.csv": (1, 3, "cost"),
    "square-gmns.csv": (1, 3, "length"),
    "square-units.csv": ("Zürich", "Lyon", "delay"),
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


def test_metis_has_each_link_once_and_keeps_a_node_without_links(paretopath, samples, tmp_path):
    (tmp_path / "unnamed").write_text((samples / "square.graph").read_text())
    assert ways(paretopath, "unnamed", 3, 1, "c1") == [([2, 0], [15]), ([3, 1], [30])]
    assert paretopath.json("info", "unnamed")[0]["nodes"] == 5
    (tmp_path / "weighed").write_text("3 2 11 2\n7 7 2 5\n7 7 1 5 3 1\n7 7 2 1\n")
    assert ways(paretopath, "weighed", 1, 3, "c1") == [([0, 1], [6])]
    assert "weights are left out" in paretopath("info", "weighed").stderr


@pytest.mark.parametrize(
    ("text", "nodes", "links"),
    [
        ("%%MatrixMarket matrix coordinate pattern symmetric\n9 9 2\n2 1\n3 3\n", 9, 2),
        ("% sym unweighted\n% 2 9 9\n1 2\n2 3\n", 9, 2),
        ("% bip unweighted\n1 1\n1 2\n", 3, 2),
        ("9\n2\n0 1 0.5\n1 2 0.5\n", 9, 2),
        ("9 2\n1 2 5\n2 3 5\n", 9, 2),
        ("3 4\n1 2\n2 3\n1 3\n3 1\n", 3, 4),
        ("*Vertices 9\n*Edgeslist\n1 2 3 4\n", 9, 3),
        ("*Vertices 2\n*Matrix\n0 3\n1 0\n*Partition p\n*Vertices 2\n1\n2\n", 2, 2),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n1 1\n3 3\n", 3, 4),
        ("router\na\nb\nlink\na b 1Mbps\nb a 1Mbps\n", 2, 1),
        ("<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n1\t2\t5\t5\t;\n2\t1\t\t5\t;\n", 3, 2),
        # These only resemble another format.
        ("%%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 1\n", 3, 2),
        ("3 3\n2 3\n1 3\n1 2\n", 3, 4),
        ("0 1 5\n1 2 5\n2 0 5\n", 3, 3),
        ("1 2 3\n" * 8, 2, 8),
        ("p q 3\nq r 4\n", 3, 2),
        ("graph tree 1\ntree leaf 2\n", 3, 2),
        ("1 2 7 7\n2 3 7\n3 4 7 7\n", 4, 3),
    ],
)
def test_counts_are_no_links_and_links_no_counts(paretopath, tmp_path, text, nodes, links):
    (tmp_path / "graph").write_text(text)
    [info] = paretopath.json("info", "graph")
    assert (info["nodes"], info["links"]) == (nodes, links)


def test_or_library_keeps_what_nodes_use_and_tells_its_limits(paretopath, tmp_path):
    (tmp_path / "p").write_text("3 2 1\n2\n40\n100\n20\n300\n1 2 5 1\n2 3 5 3\n")
    assert ways(paretopath, "p", 1, 3, "c1,c2") == [([0, 1], [10, 24])]
    notes = paretopath("info", "p").stderr
    assert "--max c2=40" in notes and "c2>=2" in notes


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


def test_a_version_2_binary_graph_still_opens(paretopath, root):
    """It is square-pgrouting.csv with node 2 as a zone."""
    file = root / "tests/data/graph-v2.ppg"
    assert ways(paretopath, file, 1, 3, "cost") == [([2, 3], [7.5])]
    assert ways(paretopath, file, 3, 1, "cost") == [([3, 2], [9.5])]
    assert ways(paretopath, file, 2, 1, "cost") == [([1, 3, 2], [11.75])]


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
@pytest.mark.parametrize("writer", ["graphml", "node_link", "adjacency", "cytoscape", "gml", "gexf", "pajek"])
def test_networkx_and_we_read_each_other(paretopath, tmp_path, kind, writer):
    graph = awkward_graph(kind)
    if writer == "pajek":  # which has no way to write a quote
        graph = nx.relabel_nodes(graph, {'é <&> "x"': "é <&>"})
    if as_data := getattr(nx, f"{writer}_data", None):
        (tmp_path / "theirs").write_text(json.dumps(as_data(graph)))
    else:
        getattr(nx, f"write_{writer}")(graph, tmp_path / "theirs")
    paretopath("convert", "theirs", "-o", "ours.graphml")
    back = nx.read_graphml(tmp_path / "ours.graphml")
    for _, _, data in back.edges(data=True):
        data.setdefault("weight", data.get("c1"))
    back = nx.relabel_nodes(back, nx.get_node_attributes(back, "label"))
    assert (back.is_directed(), sorted(back), edges_of(back)) == (graph.is_directed(), sorted(graph), edges_of(graph))


def test_networkx_edge_lists_both_ways(paretopath, tmp_path):
    graph = nx.Graph([("a", "b", {"weight": 1.5}), ("b", "c", {"weight": 2.0})])
    nx.write_edgelist(graph, tmp_path / "theirs")
    rows = paretopath("convert", "theirs", "-o", "-").stdout.splitlines()[1:]
    assert edges_of(nx.parse_edgelist(rows, delimiter=",", data=[("weight", float)])) == edges_of(graph)


@pytest.mark.parametrize(("text", "counts"), [("3 4\n1 2\n2 3\n3 1\n0 1\n", (5, 5)), ("3 2\n3 1 3\n2 3 1\n", (3, 2))])
def test_a_first_row_is_counts_only_if_they_fit(paretopath, tmp_path, text, counts):
    (tmp_path / "g").write_text(text)
    [info] = paretopath.json("info", "g")
    assert (info["nodes"], info["links"]) == counts
