"""Cells with `counts`, and with `parallel = "ranks"`, against ordinary cells and the listed paths."""

import csv
import json
import os
import random
import shutil
import signal
import struct
import subprocess
from collections import Counter

import h5py
import numpy as np
import pytest
from sweeps import Sweep, children, datasets, finish, wait_until

RANKS = 'parallel = "ranks"'
CRITERIA = '["delay", "cost", "bandwidth"]'


def drawn(nodes):
    return f'generate = {{ model = "scale-free", nodes = {nodes}, seed = 3 }}'


def counting(name, graph, more=RANKS, criteria=CRITERIA, queries="{ count = 3 }"):
    keys = f"criteria = {criteria}\nqueries = {queries}\nto_all = true\ncounts = true"
    return f'[[case]]\nname = "{name}"\n{graph}\n{keys}\n{more}\n'


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


def sets_of(sweep, name, output="out.h5"):
    found = datasets(sweep.folder / output, f"cases/{name}/auto")
    return {key: found[key] for key in ("status", "front_size", "digest", "sets/sizes", "sets/by_hops")}


def graph_hash(sweep, name):
    with h5py.File(sweep.output) as file:
        return file["cases"][name].attrs["graph_hash"]


def test_counts_are_those_of_the_listed_paths(sweep, paretopath, tmp_path):
    paretopath("generate", "scale-free", "--nodes", 200, "--seed", 3, "-o", "g.ppg")
    (tmp_path / "q.txt").write_text("17\n")
    [answer] = paretopath.json("pareto", "g.ppg", "--criteria", "delay,cost,bandwidth", "--from", 17, "--to-all")
    sizes = Counter(path["target"] for path in answer["paths"]) | Counter({"17": 1})
    sweep.write(counting("c", drawn(200), queries='{ file = "q.txt" }')).run(ranks=2)
    found = sets_of(sweep, "c")
    assert found["front_size"] == [sum(sizes.values())]
    assert found["sets/sizes"] == sorted(map(list, Counter(sizes.values()).items()))
    assert np.sum(found["sets/by_hops"], axis=0).tolist() == [200, sum(sizes.values())]


@pytest.mark.parametrize(("ranks", "threads"), [(0, 1), (2, 2), (3, 1), (5, 1), (9, 1)])
def test_every_route_gives_the_sets_of_an_ordinary_cell(sweep, paretopath, ranks, threads):
    paretopath("generate", "scale-free", "--nodes", 300, "--seed", 3, "-o", "g.ppg")
    routes = {
        "drawn": counting("drawn", drawn(300), RANKS + "\nvalidate = true"),
        "ordinary": counting("ordinary", drawn(300), ""),
        "read": counting("read", 'graph = "g.ppg"', RANKS + "\nwarmup = 1\nrepetitions = 2"),
        "from-root": counting("from-root", 'graph = "g.ppg"', RANKS + "\ndecimals = 0"),
    }
    sweep.write("".join(routes.values())).run(ranks=ranks, threads=threads)
    expected = sets_of(sweep, "ordinary")
    assert len(set(expected["digest"])) == 3
    assert [sets_of(sweep, name) for name in routes] == [expected] * 4
    assert graph_hash(sweep, "from-root") == graph_hash(sweep, "ordinary") != graph_hash(sweep, "read")
    rows = datasets(sweep.output, "cases/drawn/auto")
    count = max(ranks, 1)
    assert rows["search_ranks"] == [count] * 3 and rows["search_threads"] == [count * threads] * 3
    assert rows["labels_validated"] == rows["front_size"]
    assert np.reshape(rows["by_rank/bytes_sent"], (3, count)).sum(axis=1).tolist() == rows["bytes_sent"]
    assert (min(rows["bytes_sent"]) > 0) == (ranks > 1) and min(rows["buckets"]) > 0
    times = np.array([rows[f"by_rank/seconds_{name}"] for name in ("computing", "exchanging", "waiting")])
    assert times.min() >= 0
    assert times.sum(axis=0).reshape(3, count).max(axis=1) == pytest.approx(rows["seconds"])


def write_awkward_graph(path):
    """Named nodes, one-way links, zeros, decimals, wide values, and a column with a gap."""
    draw = random.Random(5)
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["source", "target", "oneway", "a", "b", "wide", "load", "reliability", "owner", "gappy"])
        for link in range(200):
            ends = (link, (link + 1) % 60) if link < 60 else draw.sample(range(60), 2)
            values = draw.randint(0, 3), draw.randint(1, 99) / 10, draw.randint(10**9, 10**11), draw.randint(0, 5)
            rest = draw.choice([0.9, 0.99, 1]), draw.choice("xxxy"), "inf" if link % 9 == 0 else link
            rows.writerow([*(f"n{end}" for end in ends), draw.choice(["yes", "no", "no"]), *values, *rest])


# Each has its criteria, its options, and whether the ranks can read their parts of a binary graph.
OPTIONS = [
    ('["a", "b", "wide:min"]', "", True),
    ('["load:max", "wide:min"]', "", True),
    ('["hops", "wide", "load:min"]', "", True),
    ('["a", "load:max"]', "max = { b = 14.55, load = 4 }", True),
    ('["b", "wide:min"]', "min = { wide = 2e10 }\nlink_max = { b = 8.05 }\nlink_min = { load = 0.5 }", True),
    ('["a", "b"]', 'avoid = ["n7", "n30"]', True),
    ('["a", "reliability"]', "", False),
    ('["b", "gappy"]', "", False),
    ('["a", "b"]', 'no_through = ["n7", "n3", "n20"]\nnodes = "nodes.csv"', False),
    ('["a", "b"]', 'only = ["owner=x"]\navoid_link = [1, 2]\nundirected = true', False),
]


def test_limits_and_routing_options_are_honoured(sweep, paretopath, tmp_path):
    write_awkward_graph(tmp_path / "g.csv")
    paretopath("convert", "g.csv", "-o", "g.ppg")
    (tmp_path / "nodes.csv").write_text("node,a\nn1,5\nn12,2\n")
    (tmp_path / "q.txt").write_text("n1\nn7\nn40\n")
    (tmp_path / "own.csv").write_text("source,max_b,max_gappy,min_load:min\nn1,12,,\nn7,,300,2\nn40,,,\n")
    cases = [(criteria, more, "q.txt", parts) for criteria, more, parts in OPTIONS]
    cases.append(('["a", "b"]', "", "own.csv", False))
    routes = {"ordinary": ("g.ppg", ""), "binary": ("g.ppg", RANKS), "text": ("g.csv", RANKS)}
    study = [
        counting(f"{route}{i}", f'graph = "{graph}"', f"{how}\n{more}", criteria, f'{{ file = "{queries}" }}')
        for i, (criteria, more, queries, _) in enumerate(cases)
        for route, (graph, how) in routes.items()
    ]
    sweep.write("".join(study)).run(ranks=3)
    for i, case in enumerate(cases):
        expected = sets_of(sweep, f"ordinary{i}")
        assert max(expected["front_size"]) > 10
        assert sets_of(sweep, f"binary{i}") == sets_of(sweep, f"text{i}") == expected, case
        assert (graph_hash(sweep, f"binary{i}") != graph_hash(sweep, f"ordinary{i}")) == case[3], case


@pytest.mark.parametrize("name", ["graph-v1", "graph-v2", "graph-v2-rounded", "graph-v3"])
def test_binary_graphs_of_every_version_open(sweep, paretopath, root, tmp_path, name):
    shutil.copy(root / f"tests/data/{name}.ppg", tmp_path / "g.ppg")
    keys = {"graph": 'graph = "g.ppg"', "criteria": '["hops"]', "queries": "{ all_pairs = true }"}
    sweep.write(counting("c", **keys) + counting("ordinary", more="", **keys)).run(ranks=2)
    assert sets_of(sweep, "c") == sets_of(sweep, "ordinary")


def test_a_damaged_binary_graph_is_refused(sweep, paretopath, tmp_path):
    paretopath("generate", "scale-free", "--nodes", 300, "-o", "g.ppg")
    whole = (tmp_path / "g.ppg").read_bytes()
    sweep.write(counting("c", 'graph = "g.ppg"', criteria='["delay"]'))
    in_an_unused_column = whole.index(b"bandwidth") + 500
    flipped = whole[:in_an_unused_column] + b"\xff" + whole[in_an_unused_column + 1 :]
    newer = whole[:8] + struct.pack("<Q", 99) + whole[16:]
    for content, words in ((flipped, "checksum"), (whole[:-100], "cut off"), (newer, "version 99")):
        (tmp_path / "g.ppg").write_bytes(content)
        assert words in sweep.run(code=2)


def test_no_rank_holds_the_whole_graph(sweep, paretopath, tmp_path):
    """Nearly all links are left out, so what is measured is the reading."""
    paretopath("generate", "scale-free", "--nodes", 2000, "--links-per-node", 1000, "-o", "g.ppg")
    paretopath("generate", "scale-free", "--nodes", 2000, "-o", "small.ppg")

    def peak_bytes(graph):
        sweep.write(counting("c", f'graph = "{graph}"', RANKS + "\nlink_min = { bandwidth = 2500, delay = 35 }"))
        process = sweep.start("--overwrite", stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        return usage.ru_maxrss * 1024

    assert peak_bytes("g.ppg") - peak_bytes("small.ppg") < (tmp_path / "g.ppg").stat().st_size / 4


def test_a_graph_too_large_for_any_machine_is_planned_in_a_moment(sweep):
    sweep.write(counting("c", drawn(2**31), queries="{ count = 20 }"))
    assert f"{2**31} nodes and {2**32} links" in sweep.program("study.toml", "--dry-run").stdout
    assert max(map(int, sweep.program("study.toml", "--list-queries", "c").stdout.split())) > 2**30


def test_a_failure_on_one_rank_ends_all_with_one_message_and_finished_cells_survive(sweep, paretopath, tmp_path):
    paretopath("generate", "scale-free", "--nodes", 300, "--seed", 3, "-o", "g.ppg")
    sweep.write(counting("first", drawn(300)) + counting("c", 'graph = "g.ppg"'))
    (tmp_path / "elsewhere").mkdir()
    shutil.copy(tmp_path / "study.toml", tmp_path / "elsewhere")
    rank = [sweep.program.path, "study.toml", "-o", sweep.output, "--threads", "1"]
    command = [sweep.program.path.with_name("paretopath-mpirun"), "-n", "2", *rank]
    command += [":", "-n", "1", "-wdir", tmp_path / "elsewhere", *rank]
    failed = subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    [message] = [line for line in finish(failed, 2).splitlines() if line.startswith(("paretopath-sweep", "rank"))]
    assert "g.ppg: No such file" in message
    assert "resuming: 3 of 6" in sweep.run(ranks=2)
    assert sets_of(sweep, "c") == sets_of(sweep, "first")


def test_ranks_with_unequal_threads_take_the_fewest(sweep, tmp_path):
    sweep.write(counting("c", drawn(100)) + counting("ordinary", drawn(100), ""))
    rank = ["-n", "1", sweep.program.path, "study.toml", "-o", sweep.output, "--threads"]
    command = [sweep.program.path.with_name("paretopath-mpirun"), *rank, "3", ":", *rank, "2"]
    finish(subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True))
    assert sets_of(sweep, "c") == sets_of(sweep, "ordinary")
    assert datasets(sweep.output, "cases/c/auto")["search_threads"] == [4] * 3


@pytest.mark.parametrize("limit", ['time_limit = "1ms"', 'memory_limit = "100k"'])
def test_a_limit_gives_partial_rows_and_the_run_goes_on(sweep, limit):
    sweep.write(counting("c", drawn(20_000), f"{RANKS}\n{limit}") + counting("next", drawn(50))).run(ranks=3)
    assert sets_of(sweep, "c")["status"] == [3] * 3
    assert sets_of(sweep, "next")["status"] == [0] * 3


def test_a_signal_to_one_rank_stops_all_and_other_ranks_resume(sweep):
    study = counting("c", drawn(20_000), criteria='["hops", "cost"]', queries="{ count = 200 }")
    process = sweep.write("[run]\ncheckpoint_seconds = 0.01\n" + study).start(ranks=3)
    wait_until(sweep.pieces)
    os.kill(children(process)[-1], signal.SIGUSR1)
    assert finish(process, 75).count("stopped on request") == 1
    assert "resuming" in sweep.run(ranks=2)
    rows = datasets(sweep.output, "cases/c/auto")
    assert set(rows["search_ranks"]) == {2, 3} and len(rows["by_rank/seconds_waiting"]) == sum(rows["search_ranks"])
    sweep.write(study.replace(RANKS, "")).run(output="ordinary.h5")
    assert sets_of(sweep, "c") == sets_of(sweep, "c", "ordinary.h5")


def test_a_projection_leaves_out_what_has_no_queries_to_hand_out(sweep):
    sweep.write(counting("c", drawn(50)) + counting("ordinary", drawn(50), "")).run()
    projection = json.loads(sweep.program("out.h5", "--project", "--ranks", 4).stdout)
    assert [cell["name"] for cell in projection["cells"]] == ["ordinary"]


def test_more_sources_extend_a_result(sweep):
    sweep.write(counting("c", drawn(200), queries="{ count = 2 }")).run(ranks=2)
    sweep.write(counting("c", drawn(200), queries="{ count = 4 }")).run("--extend")
    sweep.run(output="whole.h5")
    assert sets_of(sweep, "c") == sets_of(sweep, "c", "whole.h5")
    rows = datasets(sweep.output, "cases/c/auto")
    assert rows["search_ranks"] == [2, 2, 1, 1] and len(rows["by_rank/bytes_sent"]) == 6


def test_no_paths_keeps_the_digests_and_is_another_study(sweep):
    study = counting("c", drawn(100), "").replace("counts = true", "")
    sweep.write(study).run()
    assert "another study" in sweep.write(study + "no_paths = true").run(code=2)
    sweep.run(output="values.h5")
    assert sweep.rows() == sweep.rows(output="values.h5")
    assert np.isnan(datasets(sweep.folder / "values.h5", "cases/c/auto")["mean_links"]).all()


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (counting("c", drawn(50)).replace("counts = true", ""), "needs to_all = true and counts = true"),
        (counting("c", drawn(50), RANKS + "\nstats = true"), "--stats"),
        (counting("c", drawn(50), RANKS + '\nalgorithms = ["auto", "astar"]'), "one algorithm"),
        (counting("c", drawn(50), RANKS + '\nstore = "fronts"'), "--store"),
        (counting("c", drawn(50), "validate = true"), "--validate needs"),
        (counting("c", drawn(50), RANKS + "\nvalidate = true\nmax = { delay = 9 }"), "no limits"),
        (counting("c", drawn(50), RANKS + "\nvalidate = true", '["bandwidth"]'), "a sum that is above 0"),
        (counting("c", drawn(50), criteria='["dellay"]'), "delay"),
        (counting("c", drawn(50), 'no_paths = true\nstore = "paths"').replace("counts = true", ""), "no links"),
    ],
)
def test_what_cannot_be_honoured_is_refused(sweep, study, words):
    assert words in sweep.write(study).run(code=2)
