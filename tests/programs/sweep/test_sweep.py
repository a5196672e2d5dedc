"""Studies, from the file to the result."""

import json
import math
import os
import pty
import statistics
import subprocess

import h5py
import numpy as np
import pytest
from sweeps import Sweep, case, finish

# From a to d there are three trade-offs: (2, 10) by b, (5, 5) directly and (8, 2) by c. e is cut off.
LINKS = "source,target,delay,cost\na,b,1,5\nb,d,1,5\na,d,5,5\na,c,4,1\nc,d,4,1\ne,e,1,1\n"
LISTED = '[[case]]\nname = "c"\ngraph = "g.csv"\ncriteria = ["delay", "cost"]\nqueries = { file = "q.txt" }\n'


@pytest.fixture
def sweep(program, tmp_path):
    (tmp_path / "g.csv").write_text(LINKS)
    (tmp_path / "q.txt").write_text("a d\na e\nb a\n")
    return Sweep(program("paretopath-sweep"))


def test_rows_fronts_and_paths(sweep):
    sweep.write(LISTED + 'store = "paths"\nalgorithms = ["auto", "bmt"]\nverify = true\n').run()
    with h5py.File(sweep.output) as file:
        for group in file["cases/c"].values():
            assert group["status"][:].tolist() == [0, 2, 0]
            assert group["front_size"][:].tolist() == [3, 0, 1]
            assert group["fronts/values"][:].tolist() == [[2, 10], [5, 5], [8, 2], [1, 5]]
            assert group["fronts/link_counts"][:].tolist() == [2, 1, 2, 1]
            assert group["fronts/links"][:].tolist() == [0, 1, 2, 3, 4, 0]
            assert group["seconds"].attrs["unit"] == "s"
            assert group["seconds"].compression == "gzip"
        assert file.attrs["format_version"] == 1
        assert file.attrs["study"].startswith(LISTED)
        assert all(file.attrs[name] for name in ("commit", "compiler", "flags", "cpu", "isa", "ranks", "threads"))
        assert (file["cases/c"].attrs["nodes"], file["cases/c"].attrs["links"]) == (5, 6)
    dump = subprocess.run(["h5dump", "-d", "/cases/c/bmt/front_size", sweep.output], capture_output=True, text=True)
    assert "(0): 3, 0, 1" in dump.stdout
    assert not sweep.checkpoint.exists()


def ranks_with_overlapping_queries(sweep):
    """Only a second thread can begin a query while its rank is in the middle of another."""
    with h5py.File(sweep.output) as file:
        rank, began, seconds = (file["schedule/c"][name][:] for name in ("rank", "began", "seconds"))
    order = np.lexsort((began, rank))
    rank, began, seconds = rank[order], began[order], seconds[order]
    return set(rank[1:][(np.diff(rank) == 0) & (np.diff(began) < seconds[:-1] / 2)])


def test_any_ranks_and_threads_give_the_rows_of_the_command_line(sweep, paretopath):
    sweep.write(case(queries="{ count = 2500, targets = 2 }"))
    listed = sweep.program("study.toml", "--list-queries", "c").stdout
    (sweep.folder / "q.txt").write_text(listed)
    paretopath("generate", "barabasi", "--nodes", 200, "-o", "g.csv")
    answers = paretopath.json("pareto", "g.csv", "--criteria", "delay,cost,bandwidth", "--queries", "q.txt")
    sweep.run()
    want = sweep.rows()
    assert not ranks_with_overlapping_queries(sweep)
    assert want["front_size"] == [len(answer["paths"]) for answer in answers]
    sweep.write(case(queries='{ file = "q.txt" }'))
    for ranks, threads in [(0, 3), (3, 2)]:
        sweep.run("--overwrite", ranks=ranks, threads=threads)
        assert sweep.rows() == want
        assert ranks_with_overlapping_queries(sweep)
    with h5py.File(sweep.output) as file:
        times = file["runs/0/cells/c"]
        assert times["queries"][:].tolist() == np.bincount(file["schedule/c/rank"][:]).tolist()
        assert all((times[name][:] > 0).all() for name in ("queries", "compute", "wait", "communication", "io"))
        assert len(file["runs/0/host"]) == len(file["runs/0/affinity"]) == 3


def test_every_search_command_runs_on_a_shared_graph(sweep, paretopath):
    commands = {
        "pareto": {"criteria": "delay,cost", "max": "hops=3", "avoid": "5"},
        "ranked": {"criteria": "delay", "k": "4"},
        "disjoint": {"criteria": "delay", "k": "3"},
        "constrained": {"max": "delay=4"},
        "protect": {"assign": "risks(D1,15,2)"},
        "plan": {"bandwidth": "600", "duration": "60", "earliest": "0"},
    }
    paretopath("generate", "services", "--nodes", 30, "--graph-model", 3, "-o", "g.csv")
    (sweep.folder / "q.txt").write_text("".join(f"{i} {29 - i}\n" for i in range(15)))
    study = '[defaults]\ngraph = "g.csv"\nqueries = { file = "q.txt" }\nverify = true\n'
    for name, options in commands.items():
        study += f'[[case]]\nname = "{name}"\nproblem = "{name}"\n'
        study += "".join(f'{key} = "{value}"\n' for key, value in options.items())
    sweep.write(study).run(ranks=2)
    for name, options in commands.items():
        words = [word for key, value in options.items() for word in ("-k" if key == "k" else f"--{key}", value)]
        answers = paretopath.json(name, "g.csv", "--queries", "q.txt", *words)
        sizes = [len(answer["pairs" if name == "protect" else "paths"]) for answer in answers]
        assert sweep.rows(f"{name}/auto")["front_size"] == sizes
        assert any(sizes)


def test_a_market_replay_is_the_same_on_any_ranks(sweep):
    sweep.write(
        '[[case]]\nname = "c"\nproblem = "plan"\ngenerate = { model = "services", nodes = 10, graph_model = 3 }\n'
        'mode = "cheapest"\nk = 4\nalgorithms = ["auto", "per-step"]\nrequests = { streams = 5, count = 300 }\n'
    )
    sweep.run(output="alone.h5")
    sweep.run(ranks=2)
    assert sweep.rows() == sweep.rows("c/per-step") == sweep.rows(output="alone.h5")
    with h5py.File(sweep.output) as file:
        rows = {name: column[:] for name, column in file["cases/c/auto"].items()}
        assert set(file["schedule/c/rank"][:]) == {0, 1}
    assert rows["query"].tolist() == list(range(1500))
    assert (rows["stream"] == rows["query"] // 300).all()
    assert (rows["digest"][:300] != rows["digest"][300:600]).any()
    assert (rows["accepted"] == (rows["front_size"] > 0)).all()
    assert 0 < rows["accepted"].mean() < 1
    assert (rows["accepted"] <= rows["pareto_paths"]).all()
    assert rows["pareto_paths"].sum() < rows["front_size"].sum()


def test_more_ranks_than_queries(sweep):
    sweep.write(LISTED).run(ranks=4)
    assert sweep.rows()["front_size"] == [3, 0, 1]


def test_matrix_and_dry_run(sweep):
    text = case(nodes=[20, 30], queries="{ count = 3, targets = [1, 2] }", more='isa = ["scalar"]')
    sweep.write(text.replace('["delay", "cost", "bandwidth"]', '[["delay"], ["delay", "cost"]]'))
    plan = sweep.program("study.toml", "--dry-run", "-o", "out.h5").stdout
    assert "8 cells, 24 solves" in plan
    assert not sweep.output.exists()
    sweep.run()
    with h5py.File(sweep.output) as file:
        assert all(f"{name}\n" in plan for name in file["cases"])
        cell = file["cases/c,nodes=30,criteria=delay+cost,targets=2"]
        assert json.loads(cell.attrs["axes"]) == {
            "generate.nodes": "30",
            "criteria": "delay,cost",
            "queries.targets": "2",
        }
        assert (cell.attrs["nodes"], cell.attrs["criteria"]) == (30, "delay:sum,cost:sum")


def test_all_pairs(sweep):
    sweep.write(LISTED.replace('file = "q.txt"', "all_pairs = true"))
    pairs = sweep.program("study.toml", "--list-queries", "c").stdout.split()
    assert sorted(pairs) == [f"{a},{b}" for a in "abcde" for b in "abcde" if a != b]


def test_repetitions_keep_every_sample(sweep):
    sweep.write("format_version = 1\n" + LISTED + "[run]\nwarmup = 1\nrepetitions = 4\n").run()
    with h5py.File(sweep.output) as file:
        samples, seconds = file["cases/c/auto/samples"][:], file["cases/c/auto/seconds"][:]
    assert samples.shape == (3, 4)
    assert seconds.tolist() == [statistics.median(row) for row in samples]


@pytest.mark.parametrize("limit", ["time_limit = 0.05", 'memory_limit = "4M"'])
def test_a_monster_query_is_a_partial_row(sweep, limit):
    (sweep.folder / "q.txt").write_text("0 40\n0 1\n")
    graph = "source,target,delay,cost\n" + "".join(f"{i},{i + 1},{2**i},0\n{i},{i + 1},0,{2**i}\n" for i in range(40))
    (sweep.folder / "g.csv").write_text(graph)
    sweep.write(LISTED + limit).run()
    with h5py.File(sweep.output) as file:
        assert file["cases/c/auto/status"][:].tolist() == [3, 0]


def test_an_approximation_is_compared_with_an_exact_run(sweep):
    sweep.write(LISTED + "epsilon = 100\n").run()
    with h5py.File(sweep.output) as file:
        group = file["cases/c/auto"]
        assert group.attrs["reference"] == "reference"
        # Within a factor 101 any one of the three paths covers the others.
        assert (group["pc"][0], group["recall"][0], group["pq"][0]) == (1 / 3, 1 / 3, 0)
        assert math.isnan(group["pc"][1])
        assert group["rt"][0] == group["seconds"][0] / file["cases/c/reference/seconds"][0]


def test_weak_scaling(sweep):
    sweep.write(case())
    assert "120 queries" in sweep.program("study.toml", "--dry-run", "--weak-queries", 3).stdout
    assert "600 nodes" in sweep.program("study.toml", "--dry-run", "--weak-nodes", 3).stdout
    sweep.write(LISTED).run("--weak-queries", 2)
    assert sweep.rows()["front_size"] == [3, 0, 1] * 2
    assert "needs generate" in sweep.program.refuses("study.toml", "--dry-run", "--weak-nodes", 3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_studies_as_people_save_them(sweep, encoding):
    (sweep.folder / "study.toml").write_bytes(LISTED.replace('"c"', '"café"').replace("\n", "\r\n").encode(encoding))
    sweep.run()
    assert sweep.rows("café/auto")["front_size"] == [3, 0, 1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LISTED + "algoritms = []", ["line 6", "'algorithms'"]),
        (LISTED + "seed = [1, 2]", ["line 6", "assign"]),
        (LISTED + 'parallel = "search"\nalgorithms = ["bmt"]', ["line 6", "threads"]),
        ("format_version = 2\n" + LISTED, ["line 1", "this program reads 1"]),
        (LISTED + "[run]\ncheckpoint_second = 1", ["line 7", "'checkpoint_seconds'"]),
        (LISTED.replace("file =", "fiel ="), ["line 5", "'file'"]),
        (LISTED.replace('"cost"', '"cots"'), ["line 4", "'cost'"]),
        (LISTED.replace("g.csv", "no.csv"), ["line 3", "no.csv"]),
        (LISTED.replace('"c"', "“c”"), ["line 2", "straight quotes"]),
        (LISTED + "time_limit = -1", ["line 6", "time-limit"]),
        (LISTED + 'algorithms = ["bmt"]\nepsilon = 1', ["cannot honour"]),
        (LISTED + "verify = 3", ["line 6", "true or false"]),
        (LISTED + LISTED, ["line 6", "two cells"]),
        (LISTED + case(name="later", nodes=5, queries="{ count = 1, targets = 9 }"), ["line 6", "9 targets"]),
        ('"#"' + ".a" * 50_000 + " = 1", ["line 1", "parts"]),
        ("", ["no [[case]]"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_bad_studies_are_refused_before_any_work(sweep, text, words):
    message = sweep.write(text).program.refuses("study.toml", "-o", "out.h5")
    assert all(word in message for word in ["study.toml", *words]), message
    assert not list(sweep.folder.glob("out.h5*"))


def test_an_error_on_one_rank_is_one_message(sweep):
    sweep.write(case(queries="{ count = 100000000 }", more="[run]\ncheckpoint_seconds = 0.05"))
    # A folder stands where the second node will put its journal.
    (sweep.checkpoint / "0-2.journal").mkdir(parents=True)
    messages = sweep.run("--ranks-per-node", 2, ranks=4, code=2)
    assert messages.count("paretopath-sweep:") == 1
    assert "0-2.journal" in messages


def test_a_mistyped_option_is_one_message(sweep):
    assert sweep.write(LISTED).run("--overwirte", ranks=2, code=2).count("did you mean '--overwrite'") == 1


def test_warnings_about_placement(sweep):
    sweep.write(LISTED)
    assert "warning" not in sweep.run()
    one_cpu = {min(os.sched_getaffinity(0))}
    assert "2 threads are pinned" in sweep.run(
        "--overwrite", threads=2, preexec_fn=lambda: os.sched_setaffinity(0, one_cpu)
    )
    assert "warning" in sweep.run("--overwrite", ranks=2, threads=os.cpu_count())
    with h5py.File(sweep.output) as file:
        assert file.attrs["oversubscribed"] == 1


def test_progress_is_a_bar_on_a_terminal_and_lines_in_a_log(sweep):
    sweep.write(case(queries="{ count = 100000000 }"))
    reader, terminal = pty.openpty()
    on_terminal, in_log = sweep.start(stderr=terminal), sweep.start(output="log.h5")
    bar, line = os.read(reader, 1000).decode(), in_log.stderr.readline()
    for process in (on_terminal, in_log):
        process.terminate()
        finish(process, 75)
    assert bar.startswith("\r[")
    assert "of 100000000 queries, about" in line
    assert "\r" not in line


def test_projection(sweep):
    sweep.write(case()).run()
    [cell] = json.loads(sweep.program("out.h5", "--project").stdout)["cells"]
    assert [point["ranks"] for point in cell["points"]] == [2**i for i in range(13)]
    with h5py.File(sweep.output) as file:
        assert cell["points"][-1]["seconds"] == pytest.approx(file["schedule/c/seconds"][:].max())
    assert "not a result" in sweep.program.refuses("study.toml", "--project")
    assert ".json" in sweep.program.refuses("out.h5", "--project", "-o", "out.h5")
    assert "replace the study" in sweep.program.refuses("study.toml", "-o", "study.toml", "--overwrite")
