"""Routing options, and files of queries with further columns, as users give them."""

import csv
import random

import h5py
import pytest
from sweeps import Sweep

#     0        1
# a ----- b ------- d      link 4 joins a and d
# a ----- c ------- d
#     2        3
LINKS = """source,target,delay,cost,bandwidth,medium
a,b,1,5,10,fibre
b,d,1,5,10,fibre
a,c,3,1,40,radio
c,d,3,1,30,fibre
a,d,9,1,50,fibre-leased
"""
VIA_B, VIA_C, DIRECT = [2, 10], [6, 2], [9, 1]


@pytest.fixture
def write(tmp_path):
    (tmp_path / "net.csv").write_text(LINKS)
    return lambda name, text: (tmp_path / name).write_text(text) and name


def search(*more):
    return ["pareto", "net.csv", "--criteria", "delay,cost", "--verify", *more]


def fronts(paretopath, *more, code=0):
    return [[path["values"] for path in answer["paths"]] for answer in paretopath.json(*search(*more), code=code)]


def front(paretopath, *more):
    return fronts(paretopath, "--from", "a", "--to", "d", *more)[0]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--avoid-link 1 --avoid-link 4", [VIA_C]),
        ("--only medium=fibre", [VIA_B]),
        ("--only medium=fibre --only medium=radio", [VIA_B, VIA_C]),
        ("--only medium=fibre --only medium=radio --only delay=3.0", [VIA_C]),
        ("--except medium=fibre", [DIRECT]),
        ("--no-through a --no-through b --no-through d", [VIA_C, DIRECT]),
    ],
)
def test_links_and_nodes_are_left_out(paretopath, write, options, expected):
    assert front(paretopath, *options.split()) == expected


def test_a_link_that_is_left_out_or_infinite_needs_no_values(paretopath, write):
    write("net.csv", LINKS.replace("a,c,3,1", "a,c,-1,").replace("a,d,9,1", "a,d,inf,?"))
    assert front(paretopath, "--except", "medium=radio") == [VIA_B]
    assert "line 4" in paretopath.refuses(*search("--from", "a", "--to", "d"))
    assert "adds up" in paretopath.refuses(
        "pareto", "net.csv", "--from", "a", "--to", "d", "--criteria", "delay:max", "--avoid-link", 2
    )


def test_what_matches_nothing_is_told(paretopath, write):
    done = paretopath(*search("--from", "a", "--to", "d", "--only", "medium=Fibre"), code=1)
    assert "did you mean 'fibre'" in done.stderr and "left out" in done.stdout
    assert "has 5 links" in paretopath.refuses(*search("--from", "a", "--to", "d", "--avoid-link", 5))
    assert "COLUMN=TEXT" in paretopath.refuses(*search("--from", "a", "--to", "d", "--only", "fibre"))


def test_a_value_on_a_node_counts_only_between_the_ends(paretopath, write):
    write("nodes.csv", "Node;Delay (ms);toll;city\na;100;7;x\nb;4,5;2;y\nc;;1;z\nd;100;7;w\n")
    assert front(paretopath, "--nodes", "nodes.csv") == [VIA_C, DIRECT]  # by b it is now 6.5
    done = paretopath(
        "ranked",
        "net.csv",
        "--from",
        "a",
        "--to",
        "d",
        "--criteria",
        "toll,delay",
        "-k",
        3,
        "--nodes",
        "nodes.csv",
        "--csv",
        "--verify",
    )
    assert [(row["toll"], row["delay"]) for row in csv.DictReader(done.stdout.splitlines())] == [
        ("0", "9"),
        ("1", "6"),
        ("2", "6.5"),
    ]
    assert "'city' is not used" in done.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node,delay\nb,1\nb,2\n", "line 3: node 'b' is listed twice"),
        ("node,delay\ne,1\n", "line 2: no node 'e'"),
        ("node,delay\nb,-1\n", "line 2: column 'delay'"),
        ("b,1\n", "no header"),
    ],
)
def test_a_bad_table_of_nodes_is_refused(paretopath, write, text, cause):
    assert cause in paretopath.refuses(*search("--from", "a", "--to", "d", "--nodes", write("nodes.csv", text)))


def test_units_are_read_and_must_be_those_of_the_links(paretopath, write):
    write("net.csv", LINKS.replace("delay", "delay (ms)"))
    assert front(paretopath, "--nodes", write("nodes.csv", "node,delay\nb,5ms\n")) == [VIA_C, DIRECT]
    assert fronts(paretopath, "--queries", write("q.csv", "source,target,max_delay\na,d,2 msec\n")) == [[VIA_B]]
    write("nodes.csv", "node,delay (us)\nb,5\n")
    assert "is in us" in paretopath.refuses(*search("--from", "a", "--to", "d", "--nodes", "nodes.csv"))
    assert "is in s" in paretopath.refuses(*search("--queries", write("q.csv", "source,target,max_delay\na,d,1s\n")))


def test_a_column_of_nodes_goes_to_the_criterion_of_its_own_case(paretopath, write):
    write("net.csv", "source,target,delay,Delay\na,b,1,10\nb,c,2,20\n")
    [answer] = paretopath.json(
        "pareto",
        "net.csv",
        "--from",
        "a",
        "--to",
        "c",
        "--criteria",
        "delay,Delay",
        "--nodes",
        write("nodes.csv", "node,delay\nb,100\n"),
    )
    assert answer["paths"][0]["values"] == [103, 30]


def test_each_path_names_its_source(paretopath, write):
    ends = ["--from", "b", "--from", "c", "--to", "d"]
    [answer] = paretopath.json(*search(*ends))
    assert answer["sources"] == ["b", "c"]
    assert [(path["source"], path["nodes"], path["values"]) for path in answer["paths"]] == [
        ("b", ["b", "d"], [1, 5]),
        ("c", ["c", "d"], [3, 1]),
    ]
    assert [row["source"] for row in csv.DictReader(paretopath(*search(*ends, "--csv")).stdout.splitlines())] == [
        "b",
        "c",
    ]
    [[picked]] = [answer["paths"] for answer in paretopath.json(*search(*ends, "--pick", "delay=1,cost=1"))]
    assert (picked["values"], picked["picked_from"]) == ([3, 1], 2)
    [none] = paretopath.json(*search(*ends, "--max", "delay=0"), code=1)
    assert "from 'b': --max delay=0 cannot be met: the best possible is 1; from 'c'" in none["reason"]


def test_each_query_has_its_own_limits(paretopath, write):
    write("q.csv", "source;target;Max Delay (ms);min_bandwidth\na;d;6,5;\na;d;;30\na;d;inf;45\na;d;8;45\na;d;1,5;\n")
    assert fronts(paretopath, "--queries", "q.csv") == [[VIA_B, VIA_C], [VIA_C, DIRECT], [DIRECT], [], []]
    reasons = [answer.get("reason") for answer in paretopath.json(*search("--queries", "q.csv"))]
    assert "not all at once" in reasons[3] and reasons[4] == "max_Delay=1.5 cannot be met: the best possible is 2"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target,max_dealy\na,d,5\n", "did you mean 'delay'"),
        ("source,target,min_delay\na,d,5\n", "lower is better"),
        ("source,target,max_delay\na,d,5\na,d,soon\n", "line 3"),
        ("# source target max_delay\na d 5\n", "header"),
        ("p aux sp p2p 2\nq a d\n", "states 2 queries"),
    ],
)
def test_a_bad_file_of_queries_is_refused_before_any_answer(paretopath, write, text, cause):
    assert cause in paretopath.refuses(*search("--queries", write("q", text)))


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("from,to,to_2030,total2\na,d,b,b\n", "'to_2030', 'total2'"),
        ("# made by hand\n# src dst volume\na d b\n", "'volume'"),
        ("c of a challenge\np aux sp p2p 1\nq a d\n", None),
    ],
)
def test_a_further_column_is_no_target(paretopath, write, text, unused):
    assert fronts(paretopath, "--queries", write("q", text)) == [[VIA_B, VIA_C, DIRECT]]
    notes = paretopath(*search("--queries", "q")).stderr
    assert unused in notes if unused else notes == ""


@pytest.mark.parametrize("header", ["source,target,target_2", "# source target target2", "# source then targets"])
def test_a_numbered_target_column_is_one(paretopath, write, header):
    assert fronts(paretopath, "--queries", write("q", f"{header}\na,d,b\n")) == [[[1, 5], VIA_C, DIRECT]]


@pytest.mark.parametrize("model", ["barabasi", "grid"])
def test_limits_of_queries_agree_with_limits_of_runs_on_a_larger_graph(paretopath, write, model):
    paretopath("generate", model, "--nodes", 2500, "--assign", "backbone", "-o", "net.csv")
    draw = random.Random(1)
    nodes = [row["source"] for row in csv.DictReader((paretopath.folder / "net.csv").read_text().splitlines())]
    queries = [(*draw.sample(nodes, 2), draw.choice([60, 300, 500]), draw.choice([100, 300])) for _ in range(12)]
    write(
        "q.csv",
        "source,target,max_delay,min_bandwidth\n" + "".join(",".join(map(str, query)) + "\n" for query in queries),
    )
    singly = []
    for source, target, delay, bandwidth in queries:
        write("one", f"{source} {target}\n")
        singly += fronts(
            paretopath,
            "--queries",
            "one",
            "--max",
            f"delay={delay}",
            "--min",
            f"bandwidth={bandwidth}",
            "--algorithm",
            "pareto-bfs",
        )
    assert sum(map(bool, singly)) > 2
    for more in ([], ["--contract", "always"]):
        assert fronts(paretopath, "--queries", "q.csv", *more) == singly


def test_a_study_takes_the_options_and_stores_the_limits(program, write):
    write("q.csv", "source,target,max_delay,customer\na,d,7,x\na,d,,y\nb,c,1,z\n")
    write("nodes.csv", "node,delay\nb,9\n")
    sweep = Sweep(program("paretopath-sweep")).write(
        '[[case]]\nname = "c"\ngraph = "net.csv"\ncriteria = ["delay", "cost"]\nalgorithms = ["auto", "bmt"]\n'
        "verify = true\n"
        'queries = { file = "q.csv" }\nnodes = "nodes.csv"\navoid_link = [4]\nno_through = ["a"]\n'
    )
    assert "'customer'" in sweep.run(ranks=2)
    assert sweep.rows()["front_size"] == [1, 1, 0]
    with h5py.File(sweep.output) as file:
        assert file["queries/c/limits"][:].tolist() == [b"--max=delay=7", b"", b"--max=delay=1"]
