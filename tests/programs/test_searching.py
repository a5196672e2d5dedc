"""The search commands' output, exit codes and budgets."""

import csv
import os
import pty
import resource
import subprocess

import pytest

SANITIZED = "asan" in os.environ.get("PARETOPATH_BUILD", "")


@pytest.fixture
def europe(root):
    return ["pareto", root / "inputs/europe.csv", "--criteria", "delay,cost"]


@pytest.fixture
def monster(paretopath):
    """A query with 2^45 Pareto paths."""
    paretopath("generate", "doubling", "--stages", 45, "-o", "doubling.csv")
    return ["pareto", "doubling.csv", "--from", "0", "--to", "45", "--criteria", "c1,c2", "--no-paths"]


def test_json_and_csv_carry_the_same_answer(paretopath, europe):
    query = [*europe, "--from", "Paris", "--to", "Frankfurt"]
    [answer] = paretopath.json(*query)
    assert (answer["status"], answer["algorithm"], answer["criteria"]) == ("complete", "astar", ["delay", "cost"])
    assert answer["paths"] == [
        {"target": "Frankfurt", "nodes": ["Paris", "Frankfurt"], "links": [7], "values": [3, 8]},
        {"target": "Frankfurt", "nodes": ["Paris", "Frankfurt"], "links": [8], "values": [3.9, 3]},
    ]
    rows = csv.DictReader(paretopath(*query, "--csv").stdout.splitlines())
    assert [(row["delay"], row["links"]) for row in rows] == [("3", "7"), ("3.9", "8")]


def test_no_path_exits_with_1_except_in_a_file_of_queries(paretopath, europe, root):
    [answer] = paretopath.json(*europe, "--from", "Paris", "--to", "Oslo", "--max", "delay=1", code=1)
    assert (answer["status"], answer["paths"]) == ("no_path", [])
    answers = paretopath.json(*europe, "--queries", root / "inputs/europe-queries.txt", "--max", "delay=1")
    assert [answer["status"] for answer in answers] == ["no_path"] * 3


def test_answers_keep_the_order_of_the_queries_on_any_number_of_threads(paretopath, tmp_path):
    paretopath("generate", "barabasi", "--nodes", 300, "-o", "g.ppg")
    (tmp_path / "q.csv").write_text("Source;Target\n" + "".join(f"{i};{299 - i}\n" for i in range(300)))
    query = ["pareto", "g.ppg", "--criteria", "delay,cost,bandwidth", "--queries", "q.csv", "--no-paths"]
    one, five = ([(a["source"], a["paths"]) for a in paretopath.json(*query, "--threads", n)] for n in (1, 5))
    assert one == five
    assert [source for source, _ in one] == [str(i) for i in range(300)]


def test_stats_account_for_every_label(paretopath):
    paretopath("generate", "grid", "--nodes", 100, "--criteria", 4, "-o", "g.ppg")
    query = ["pareto", "g.ppg", "--from", 0, "--to", 99, "--criteria", "c1,c2,c3,c4", "--stats", "--threads", 1]
    [answer] = paretopath.json(*query)
    stats = answer["stats"]
    assert stats["labels_made"] + 1 == stats["labels_expanded"] + stats["labels_dominated"]
    assert 0 < stats["quick_hit_rate"] < 1 and stats["lanes_compared"] > 0 and sum(stats["set_sizes"]) <= 100


@pytest.mark.parametrize("limit", [["--time-limit", "0.2"], ["--memory-limit", "20M"]])
def test_a_limit_gives_the_proved_part_of_the_front(paretopath, monster, limit):
    [answer] = paretopath.json(*monster, *limit, code=3)
    assert answer["status"] == "partial" and "limit" in answer["reason"]
    assert answer["paths"] and all(sum(path["values"]) == 2**45 - 1 for path in answer["paths"])


@pytest.mark.skipif(SANITIZED, reason="AddressSanitizer needs terabytes of address space")
@pytest.mark.parametrize("threads", [1, 2])
def test_running_out_of_memory_is_an_answer_not_a_crash(paretopath, monster, threads):
    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

    lines = paretopath(*monster, "--threads", threads, code=3, preexec_fn=confine).stdout.splitlines()
    assert "partial" in lines[0] and "out of memory" in lines[0] and len(lines) > 100


def test_a_long_query_shows_progress_on_a_terminal(paretopath, tmp_path):
    paretopath("generate", "grid", "--nodes", 2500, "--criteria", 6, "-o", "g.ppg")
    query = ["pareto", "g.ppg", "--from", "0", "--to", "2499", "--criteria", "c1,c2,c3,c4,c5,c6", "--time-limit", "1.5"]
    screen, terminal = pty.openpty()
    subprocess.run([paretopath.path, *query], cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=terminal, check=False)
    os.close(terminal)
    assert b"million labels" in os.read(screen, 4096)
    os.close(screen)


def test_a_mistyped_option_gets_the_nearest(paretopath, europe):
    assert "'--per-target'" in paretopath.refuses(*europe, "--from", "Paris", "--to", "Oslo", "--per-targets")


def test_options_that_would_do_nothing_are_refused(paretopath, europe):
    query = [*europe[1:], "--from", "Paris", "--to", "Oslo"]
    assert "SIMD" in paretopath.refuses("ranked", *query, "-k", 1, "--isa", "scalar")
    assert "--assign" in paretopath.refuses("pareto", *query, "--seed", 2)


def test_rounding_leaves_the_names_of_risks_alone(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,cost,duct\na,b,1,1.1\na,b,1,1.2\n")
    [answer] = paretopath.json("protect", "g.csv", "--from", "a", "--to", "b", "--risks", "duct", "--decimals", 0)
    assert [pair["shared"] for pair in answer["pairs"]] == [0]


SHEET = """Backbone South
ID;From;To;Delay (ms);Bandwidth [Gbit/s];Availability (%);Duct
L-1;Ulm Ost;Köln;1,5;100;90;Duct 1
L-2;Köln;Bonn;1;400;90;-
L-3;Ulm Ost;Bonn;4;200;80;Duct 2
L-4;köln;Kiel;4;200;80;duct 2
"""


def test_a_sheet_with_units_ids_and_slips(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text(SHEET)
    query = ["g.csv", "--from", "Ulm Ost", "--to", "Bonn"]
    [answer] = paretopath.json("pareto", *query, "--criteria", "delay,Bandwidth [Gbit/s],availability")
    found = [(path["link_ids"], path["values"]) for path in answer["paths"]]
    assert found == [(["L-1", "L-2"], [2.5, 100, 0.81]), (["L-3"], [4, 200, 0.8])]

    protect = ["protect", *query, "--cost", "delay", "--risks", "duct", "--choose", "fewest"]
    notes = paretopath(*protect).stderr
    assert "'Köln' and 'köln'" in notes and "--risk-separators" in notes and "'Duct' and 'duct'" in notes
    (tmp_path / "p.csv").write_text("Risk;Probability (%)\nDuct 1;10\nDuct 2;20\n")
    more = ["--risk-separators", ",", "--probabilities", "p.csv", "--default-probability", 0]
    [pair] = paretopath.json(*protect, *more)[0]["pairs"]
    assert (pair["shared"], pair["unavailability"]) == (0, pytest.approx(0.1 * 0.2))

    (tmp_path / "q.txt").write_text("Ulm Ost Bonn\n")
    assert "double quotes" in paretopath.refuses("disjoint", "g.csv", "--criteria", "delay", "--queries", "q.txt")
