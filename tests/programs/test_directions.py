"""A direction that a file states is obeyed, noted, overridden on request, and kept by the writers."""

import json

import pytest

# Each is the triangle 1-2 at a cost of 1, 2-3 at 2 and 3-1 at 10, in that order.
ONE_WAY = {
    "snap": "# Directed graph: toy\n# FromNodeId ToNodeId cost\n1 2 1\n2 3 2\n3 1 10\n",
    "padded mark": 'sep=;\n"# Directed";;\nsource;target;cost\n1;2;1\n2;3;2\n3;1;10\n',
    "osmnx": "u,v,key,oneway,cost\n1,2,0,False,1\n2,3,0,True,2\n3,1,0,True,10\n",
    "gephi": "Source,Target,Type,cost\n1,2,Directed,1\n2,3,Directed,2\n3,1,,10\n",
    "gmns": "from_node_id,to_node_id,cost\n1,2,1\n2,3,2\n3,1,10\n",
    "konect": "% asym posweighted\n1 2 1\n2 3 2\n3 1 10\n",
    "matrix market": "%%MatrixMarket matrix coordinate integer general\n3 3 3\n1 2 1\n2 3 2\n3 1 10\n",
    "repetita": "NODES 4\nlabel x y\n" + "a 0 0\n" * 4 + "EDGES 3\nlabel src dest cost\ne 1 2 1\ne 2 3 2\ne 3 1 10\n",
}
# Here the link 1-2 is two-way.
MIXED = {
    "oneway": "source,target,One-way,cost\n1,2,no,1\n2,3,yes,2\n3,1,TRUE,10\n",
    "two_way": "source,target,two_way,cost\n1,2,1,1\n2,3,0,2\n3,1,0,10\n",
    "gephi": "Source,Target,Type,cost\n1,2,Undirected,1\n2,3,Directed,2\n3,1,Directed,10\n",
    "gmns": "from_node_id,to_node_id,directed,cost\n1,2,FALSE,1\n2,3,TRUE,2\n3,1,,10\n",
    "pgrouting": "source,target,cost,reverse_cost\n1,2,1,1\n2,3,2,-1\n3,1,10,-10\n",
    "spreadsheet": "source,target,Cost,Reverse Cost\n1,2,1,1\n2,3,2,\u22121\n3,1,10,(1)\n",
    "old gmns": "from_node_id,to_node_id,dir_flag,cost\n1,2,0,1\n2,3,1,2\n3,1,1,10\n",
    "dir": "source,target,dir,cost\n1,2,B,1\n2,3,forward,2\n3,1,FT,10\n",
    "cytoscape": json.dumps(
        {
            "elements": {
                "nodes": [{"data": {"id": n}} for n in "123"],
                "edges": [
                    {"data": {"source": u, "target": v, "cost": c} | ({"directed": True} if c > 1 else {})}
                    for u, v, c in [("1", "2", 1), ("2", "3", 2), ("3", "1", 10)]
                ],
            }
        }
    ),
    "pajek": "*Vertices 3\n*Edges\n1 2 1\n*Arcs\n2 3 2\n3 1 10\n",
}
PGROUTING = "source,target,cost,reverse_cost\n1,2,1,4.5\n3,2,-1,2\n3,1,10,-1\n1,3,-1,-1\n"
PAIRS = [(1, 2), (2, 1), (2, 3), (3, 2), (1, 3), (3, 1)]


@pytest.fixture
def costs(paretopath, tmp_path):
    """The least cost for each of PAIRS, or None."""
    (tmp_path / "pairs").write_text("".join(f"{a} {b}\n" for a, b in PAIRS))

    def least(file, *options):
        names = [column["name"].lower() for column in paretopath.json("info", file)[0]["columns"]]
        criterion = "cost" if "cost" in names else "c1"
        answers = paretopath.json("pareto", file, "--queries", "pairs", "--criteria", criterion, "--verify", *options)
        return [answer["paths"][0]["values"][0] if answer["paths"] else None for answer in answers]

    return least


@pytest.mark.parametrize(
    ("text", "mixed"), [*((t, False) for t in ONE_WAY.values()), *((t, True) for t in MIXED.values())]
)
def test_a_stated_direction_is_obeyed_unless_the_user_says_otherwise(paretopath, costs, tmp_path, text, mixed):
    (tmp_path / "g").write_text(text)
    assert costs("g") == [1, 1 if mixed else 12, 2, 11, 3, 10]
    assert costs("g", "--directed") == [1, 12, 2, 11, 3, 10]
    assert costs("g", "--undirected") == [1, 1, 2, 2, 3, 3]
    assert "--undirected overrides" in paretopath("info", "g").stderr
    assert "overrides" not in paretopath("info", "g", "--undirected").stderr


@pytest.mark.parametrize(
    "text",
    [
        "source,target,type,cost\n1,2,fibre,1\n2,3,radio,2\n3,1,directed,10\n",
        "source,target,one_way,start,end,cost\n1,2,true,0,9,1\n2,3,true,0,9,2\n3,1,true,0,9,10\n",
        "# Directed by the planning office\nsource,target,cost\n1,2,1\n2,3,2\n3,1,10\n",
        "# directed: false\n1 2 1\n2 3 2\n3 1 10\n",
        "% sym posweighted\n1 2 1\n2 3 2\n3 1 10\n",
    ],
)
def test_other_words_and_columns_state_no_direction(paretopath, costs, tmp_path, text):
    (tmp_path / "g").write_text(text)
    assert costs("g") == [1, 1, 2, 2, 3, 3]
    assert paretopath("info", "g").stderr == ""


def test_a_street_listed_from_both_ends_is_not_two_disjoint_ways(paretopath, tmp_path):
    (tmp_path / "g").write_text("from,to,oneway,length\n1,2,False,5\n2,1,False,5\n")
    paretopath("disjoint", "g", "--from", 1, "--to", 2, "--criteria", "length", code=1)


def test_each_way_has_its_own_cost(paretopath, costs, tmp_path):
    (tmp_path / "g").write_text(PGROUTING)
    assert costs("g") == costs("g", "--split-links") == [1, 4.5, 2, 11, 3, 10]
    assert costs("g", "--directed") == [1, None, None, 11, None, 10]
    assert costs("g", "--undirected") == [1, 1, 2, 2, 3, 3]
    [answer] = paretopath.json("pareto", "g", "--split-links", "--from", 1, "--to", 3, "--criteria", "cost")
    assert answer["paths"][0]["links"] == [0, 3]
    [info] = paretopath.json("info", "g")
    assert (info["one_way"], info["two_way"], info["closed"]) == (2, 1, 1)


@pytest.mark.parametrize("extension", ["csv", "graphml", "ppg", "gr"])
@pytest.mark.parametrize("options", [[], ["--directed"], ["--undirected"]])
@pytest.mark.parametrize("text", [PGROUTING, MIXED["gephi"], "source,target,oneway,cost\n1,2,no,1\n3,2,-1,2\n"])
def test_no_round_trip_changes_an_answer(paretopath, costs, tmp_path, text, options, extension):
    (tmp_path / "g").write_text(text)
    paretopath("convert", "g", "-o", f"out.{extension}", *options)
    assert costs(f"out.{extension}") == costs("g", *options)


def test_brite_holds_mixed_directions(paretopath, tmp_path):
    (tmp_path / "g").write_text(MIXED["gephi"])
    paretopath("convert", "g", "-o", "out.brite")
    [info] = paretopath.json("info", "out.brite")
    assert (info["one_way"], info["two_way"]) == (2, 1)


def test_a_binary_graph_is_overridden_too(paretopath, costs, tmp_path):
    (tmp_path / "g").write_text(MIXED["pgrouting"])
    paretopath("convert", "g", "-o", "g.ppg")
    assert costs("g.ppg", "--directed") == [1, 12, 2, 11, 3, 10]
    assert costs("g.ppg", "--undirected") == [1, 1, 2, 2, 3, 3]
    assert "exclude" in paretopath.refuses("info", "g.ppg", "--directed", "--undirected")


def test_zones_are_kept_or_their_loss_is_told(paretopath, costs, tmp_path):
    head = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n~ from to cost\n"
    (tmp_path / "g").write_text(head + "1 2 1;\n2 3 2;\n3 1 10;\n")
    paretopath("convert", "g", "-o", "g.graphml")
    assert costs("g") == costs("g.graphml") == [1, 12, 2, None, None, 10]
    assert paretopath.json("info", "g")[0]["zones"] == 2
    for extension in ["csv", "gr", "brite"]:
        assert "not hold zones" in paretopath("convert", "g", "-o", f"g.{extension}").stderr


@pytest.mark.parametrize(
    "text",
    [
        "source,target,dir,cost\n2,1,TF,1\n3,2,TF,2\n1,3,TF,10\n",
        "from_node_id,to_node_id,dir_flag,cost\n1,2,-1,1\n2,3,1,2\n3,1,-1,10\n",
    ],
)
def test_a_link_may_lead_only_back_but_gmns_turns_only_its_geometry(costs, tmp_path, text):
    (tmp_path / "g").write_text(text)
    assert costs("g") == [1, 12, 2, 11, 3, 10]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target,one_way\n1,2,1\n2,3,2\n", "'one_way'"),
        ("source,target,cost,rcost\n1,2,1,-1\n", "'rcost'"),
        ("# This is a directed graph\n1 2\n2 3\n", "line 1"),
    ],
)
def test_a_direction_that_is_not_understood_is_noted(paretopath, tmp_path, text, cause):
    (tmp_path / "g").write_text(text)
    notes = paretopath("info", "g").stderr
    assert cause in notes and "--directed" in notes
