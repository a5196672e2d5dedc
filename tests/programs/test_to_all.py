"""A search to all nodes prints the same paths in every form, and --counts sums them up."""

import csv
import io
from collections import Counter

import pytest

# From S, A has one path, B two, and C three. Nothing leads to X.
CHAIN = "source,target,x,y\nS,A,1,1\nA,B,1,2\nA,B,2,1\nB,C,1,2\nB,C,2,1\nX,S,1,1\n"
QUERY = ["pareto", "net.csv", "--directed", "--criteria", "x,y", "--to-all"]


@pytest.fixture(autouse=True)
def chain(tmp_path):
    (tmp_path / "net.csv").write_text(CHAIN)


def rows_of(done):
    return list(csv.DictReader(io.StringIO(done.stdout)))


def test_counts_in_json_csv_and_text(paretopath):
    words = [*QUERY, "--from", "S", "--counts"]
    [answer] = paretopath.json(*words, "--stats")
    sizes, by_hops = [[1, 2], [2, 1], [3, 1]], [[1, 1], [1, 1], [1, 2], [1, 3]]
    assert answer["sets"] == {"nodes": 4, "labels": 7, "sizes": sizes, "by_hops": by_hops}
    assert answer["paths"] == [] and answer["stats"]["set_sizes"][:3] == [2, 2, 0]
    assert 0 < answer["stats"]["seconds_dominance"] < answer["seconds"]
    rows = [(row["target"], row["labels"], row["hops"]) for row in rows_of(paretopath(*words, "--csv"))]
    assert rows == [("S", "1", "0"), ("A", "1", "1"), ("B", "2", "2"), ("C", "3", "3")]
    assert paretopath(*words).stdout.startswith("From S: complete, 7 paths to 4 nodes")


def test_counts_from_several_sources_go_by_the_nearest(paretopath):
    [answer] = paretopath.json(*QUERY, "--from", "S", "--from", "B", "--counts")
    assert answer["sets"] == {"nodes": 4, "labels": 5, "sizes": [[1, 3], [2, 1]], "by_hops": [[2, 2], [2, 3]]}


def test_counts_in_a_batch_with_limits_of_its_own(paretopath, tmp_path):
    (tmp_path / "q.csv").write_text("source,max_x\nS,\nS,3\nB,\nX,\n")
    answers = paretopath.json(*QUERY, "--queries", "q.csv", "--counts", "--avoid", "X", "--threads", 2)
    assert [(answer["status"], answer["sets"]["labels"]) for answer in answers] == [
        *(("complete", labels) for labels in (7, 5, 3)),
        ("no_path", 0),
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--to", "C"], "--counts needs --to-all"),
        (["--to-all", "--ties"], "exclude each other"),
        (["--to-all", "--pick", "knee"], "exclude each other"),
        (["--to-all", "--verify"], "exclude each other"),
        (["--to-all", "--algorithm", "bmt"], "cannot honour"),
        (["--to-all", "--min", "p:prod=0.5", "--assign", "p=uniform(0.5,1,0.1)"], "a limit on a product"),
    ],
)
def test_what_counts_cannot_honour_is_refused(paretopath, words, cause):
    assert cause in paretopath.refuses("pareto", "net.csv", "--criteria", "x,y", "--from", "S", "--counts", *words)


def test_all_forms_agree_on_a_larger_graph(paretopath):
    paretopath("generate", "grid", "--nodes", 144, "--criteria", 3, "-o", "grid.ppg")
    words = ["pareto", "grid.ppg", "--criteria", "c1,c2,c3", "--from", 0, "--from", 11, "--to-all"]
    [answer] = paretopath.json(*words, "--verify")
    paths = [(path["source"], path["values"], " > ".join(path["nodes"])) for path in answer["paths"]]
    in_csv = rows_of(paretopath(*words, "--csv"))
    assert [(row["source"], [int(row[f"c{d}"]) for d in (1, 2, 3)], row["nodes"]) for row in in_csv] == paths
    in_table = paretopath(*words).stdout.splitlines()[2:]
    assert [line.rsplit("  ", 1)[1] for line in in_table] == [nodes for _, _, nodes in paths]

    sizes = Counter(Counter(path["target"] for path in answer["paths"]).values())
    assert paretopath.json(*words, "--counts")[0]["sets"]["sizes"] == sorted(map(list, sizes.items()))
    # There are too many sizes for a row each, and the ranges must still hold every node once.
    by_size = paretopath(*words, "--counts").stdout.split("\n\n")[0].splitlines()[2:]
    assert len(by_size) <= 20 < len(sizes)
    for line in by_size:
        ends = [int(end) for end in line.split()[0].split("-")]
        assert int(line.split()[1]) == sum(nodes for size, nodes in sizes.items() if ends[0] <= size <= ends[-1])
    assert sum(int(line.split()[1]) for line in by_size) == 144
