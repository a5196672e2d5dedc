"""Lists of risks as programs write them."""

import csv
import json

import networkx as nx
import pytest

# Two ways from s to t. Only the lists' last names are on both.
LINKS = [
    ("s", "a", ["north duct", "old bridge"]),
    ("a", "t", ["mast"]),
    ("s", "b", ["south duct", "mast", "old bridge"]),
    ("b", "t", []),
    ("s", "c", []),
]


def shared(paretopath, file):
    """What the two different ways share."""
    [answer] = paretopath.json("protect", file, "--from", "s", "--to", "t", "--cost", "hops", "--choose", "fewest")
    return sorted(answer["pairs"][0]["shared_risks"])


def write_table(path, cells):
    with path.open("w", newline="") as file:
        rows = [(u, v, cell) for (u, v, _), cell in zip(LINKS, cells, strict=False)]
        csv.writer(file).writerows([("source", "target", "srlg"), *rows])


@pytest.mark.parametrize("writer", ["gml", "edgelist", "json", "graphml", "gexf"])
def test_lists_from_networkx_and_through_our_writers(paretopath, tmp_path, writer):
    written = str if writer in ("graphml", "gexf") else list
    graph = nx.Graph([(u, v, {"srlg": written(risks) or "[]"}) for u, v, risks in LINKS])
    if writer == "json":
        (tmp_path / "g").write_text(json.dumps(nx.node_link_data(graph)))
    else:
        getattr(nx, f"write_{writer}")(graph, tmp_path / "g")
    assert shared(paretopath, "g") == ["mast", "old bridge"]
    for extension in ["csv", "graphml", "ppg"]:
        paretopath("convert", "g", "--node-names", "label", "-o", f"g.{extension}")
        assert shared(paretopath, f"g.{extension}") == ["mast", "old bridge"]


@pytest.mark.parametrize(
    "spell",
    [
        str,
        json.dumps,
        lambda names: str(tuple(names)),
        lambda names: str(set(names)),
        lambda names: str(frozenset(names)),
        lambda names: str(names).replace(",", ""),
        lambda names: "[" + ", ".join(f"np.str_('{name}')" for name in names) + "]",
        lambda names: "{" + ",".join(f'"{name}"' if " " in name else name for name in [*names, "NULL"]) + "}",
    ],
)
def test_lists_in_a_table(paretopath, tmp_path, spell):
    write_table(tmp_path / "g", [spell(risks) for _, _, risks in LINKS])
    assert shared(paretopath, "g") == ["mast", "old bridge"]


@pytest.mark.parametrize("nothing", ["NULL", "None", "nan", "NaN", "\\N", "<NA>", "[]", "{}"])
def test_a_missing_value_is_no_risk(paretopath, tmp_path, nothing):
    write_table(tmp_path / "g", [nothing] * 4)
    assert shared(paretopath, "g") == []


def test_numbers_with_blanks_stay_several_risks(paretopath, tmp_path):
    write_table(tmp_path / "g", ["101 102", "7", "102 103", "8"])
    paretopath("convert", "g", "-o", "g.csv")
    assert shared(paretopath, "g") == shared(paretopath, "g.csv") == ["102"]


def test_a_cut_off_list_is_refused(paretopath, tmp_path):
    write_table(tmp_path / "g", ["['a']", "['b', 'c", "[]", "[]"])
    assert "line 3" in paretopath.refuses("protect", "g", "--from", "s", "--to", "t", "--cost", "hops")


@pytest.mark.parametrize(("cells", "both"), [(["7.0", "1", "7;8"], ["7"]), (["p, q", "x", "q, p"], ["p", "q"])])
def test_one_risk_written_in_two_ways(paretopath, tmp_path, cells, both):
    write_table(tmp_path / "g.csv", [*cells, ""])
    assert shared(paretopath, "g.csv") == both
