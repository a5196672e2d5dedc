"""Ways in which a report could mislead."""

import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from paretopath_report import charts
from paretopath_report.inputs import read_inputs
from paretopath_report.page import Chart, Table
from paretopath_report.sections.algorithms import algorithms_section
from paretopath_report.sections.hot_path import hot_path_section
from reports import STUDY, figure_texts, set_strategy, table, variation


def blocks(path, kind):
    section = algorithms_section(read_inputs([Path(path)]).results[0])
    return {block.title: block for block in section.blocks if isinstance(block, kind)}


def test_timing_out_on_the_hard_queries_does_not_make_an_algorithm_faster(report, measured):
    with h5py.File(measured("a", STUDY), "r+") as file:
        for name, seconds, status in (
            ("astar", [1] * 10 + [50] * 10, [0] * 19 + [3]),
            ("bmt", [3] * 10 + [60] * 10, [0] * 10 + [3] * 10),
        ):
            rows = file["cases/c"][name]
            rows["seconds"][:], rows["seconds_cpu"][:], rows["status"][:] = seconds, seconds, status
        file["cases/c/bmt/digest"][10:] = 0
    report("a.h5", "--csv", "csv")
    columns = ("compared", "mean_seconds", "mean_of_all_at_least_seconds", "whole_front_share")
    assert [[float(row[name]) for name in columns] for row in table("algorithms")] == [
        [10, 1, 25.5, 0.95],
        [10, 3, 31.5, 0.5],
    ]
    page = Path("report.html").read_text()
    assert "astar is 3 times as fast as bmt on the 10 queries that both finished" in page
    assert all("unfinished" in "".join(figure_texts(figure)) for figure in page.split("<figure>")[1:])
    solved = blocks("a.h5", Chart)["Queries solved within a time"].figure.axes[0]
    assert [line.get_ydata()[-1] for line in solved.lines] == [0.95, 0.5]


@pytest.mark.parametrize("seeds", ["1", "[1, 2]"])
def test_a_figure_has_the_intervals_of_its_table(measured, seeds):
    with h5py.File(path := measured("a", STUDY.replace("36", f"36, seed = {seeds}")), "r+") as file:
        for longest, cell in zip((100, 1), file["cases"].values(), strict=False):
            cell["bmt/seconds"][:] = [longest] + [0.01] * 19  # over queries or graphs, its interval reaches down to 0
    axes = blocks(path, Chart)["Time of a query"].figure.axes[0]
    rows = next(iter(blocks(path, Table).values())).rows
    drawn = [list(line.get_xdata()) for line in axes.lines if line.get_gid() == charts.INTERVAL]
    assert drawn == [[row["mean_seconds"].low, row["mean_seconds"].high] for row in rows]
    assert "<" in [line.get_marker() for line in axes.lines]


def test_an_algorithm_keeps_its_colour_and_no_line_joins_two_files(measured, paretopath):
    for model, nodes in (("grid", 16), ("netmaker", 30)):
        paretopath("generate", model, "--nodes", nodes, "-o", f"{model}.ppg")
    files = STUDY.replace('generate = { model = "grid", nodes = 36 }', 'graph = ["grid.ppg", "netmaker.ppg"]')
    files = files.replace('"c"', '"files"').replace('"astar", "bmt"', '"pareto-bfs", "bmt", "auto"')
    drawn = blocks(measured("a", STUDY.replace("36", "[16, 36]") + files), Chart)
    lines = {title: [line for axes in chart.figure.axes for line in axes.lines] for title, chart in drawn.items()}
    colours = {
        (line.get_label(), line.get_color()) for some in lines.values() for line in some if "_" not in line.get_label()
    }
    assert sorted(name for name, _ in colours) == [" all alike", " astar", " bmt", " pareto-bfs"]
    for case, dash in (("c", "--"), ("files", "None")):
        assert {line.get_linestyle() for line in lines[f"{case}: against nodes"] if line.get_label() == " bmt"} == {
            dash
        }


def test_a_run_that_shared_its_cores_is_no_point_of_the_curve(report, measured):
    source = measured("source", STUDY)
    shared = variation(source, "shared.h5", 2, 8, seconds=[1] * 20, seconds_cpu=[0.5] * 20)
    assert "CPU time fell well below wall time in shared.h5 (50%)" in report(
        variation(source, "1.h5", 1, 8), shared, "--csv", "csv"
    )
    assert [row["note"] for row in table("scaling")] == ["", "shared its cores"]
    assert "speed-up over" not in Path("report.html").read_text()


def test_the_hot_path(measured):
    study = STUDY.replace('"bmt"', '{ name = "astar", isa = "scalar" }') + "stats = true"
    columns = {"seconds": 10, "seconds_bounds": 2, "seconds_search": 6, "seconds_dominance": 4, "checks": 8}
    columns |= {
        "labels_made": 4,
        "lanes_compared": 80,
        "bytes_compared": 160,
        "seconds_paths": 0,
        "seconds_contract": 0,
    }
    with h5py.File(path := measured("a", study), "r+") as file:
        file.attrs["cached_bytes_per_second"], file["runs/0"].attrs["isa"] = 400, "avx2"
        rows = file["cases/c/astar"]
        for name, value in (columns | {"cycles_search": 50, "instructions_search": 100}).items():
            rows.pop(name, None)
            rows[name] = np.full(20, value, dtype=float)
        file["cases/c/astar,isa=scalar/seconds"][:] = 25
        set_strategy(rows, "zones")
    section = hot_path_section(read_inputs([path]))
    tables = {block.name: block.rows for block in section.blocks if isinstance(block, Table)}
    assert section.blocks[0].figure.axes[0].get_yticklabels()[0].get_text() == "c: astar (zones)"
    wanted = {"dominance_checks_share": 0.4, "other_search_share": 0.2, "untimed_share": 0.2, "checks_a_label": 2}
    wanted |= {"lanes_a_check": 10, "a_check_seconds": 0.5, "load_limit_seconds": 0.05}
    assert {name: tables["hot_path"][0][name] for name in wanted} == pytest.approx(wanted)
    assert [(row["isa"], row["gain"].value) for row in tables["instruction_sets"]] == [("avx2", 2.5)]
    assert next(r["instructions_a_cycle"] for r in tables["hardware_counters"] if r["phase"] == "search") == 2


def test_the_commands_of_the_slowest_queries_give_the_same_answers(report, measured, bin_folder, tmp_path):
    (tmp_path / "my graph.csv").write_text("source,target,c1\n-a,$(touch ran),1\n$(touch ran),it's,2\n")
    ranked = '[[case]]\nname = "r"\nproblem = "ranked"\ngraph = "my graph.csv"\n'
    ranked += 'criteria = ["c1"]\nk = 2\nqueries = { all_pairs = true }\n'
    study = (
        STUDY.replace("36", "[25, 36]")
        + 'max = { c1 = 40 }\nassign = ["c2=uniform(1,9,1)"]\nseed = 3\nstats = true\nstore = "fronts"\n'
    )
    report(measured("a", study + ranked), "--csv", "csv")
    assert {"nodes with at least so many", "mean front", "c2 (lower is better)"} <= {
        t.strip() for t in figure_texts(Path("report.html").read_text())
    }
    environment = os.environ | {"PATH": f"{bin_folder}:{os.environ['PATH']}"}
    times = [float(row["seconds"]) for row in table("queries") if row["algorithm"] == "astar"]
    assert float(table("slowest")[0]["seconds"]) == pytest.approx(max(times), rel=1e-11)
    for row in table("slowest"):
        done = subprocess.run(row["command"] + " --json", shell=True, env=environment, capture_output=True, text=True)
        assert done.returncode < 2 and done.stdout.count('"values"') == int(row["paths"]), done.stderr
    assert not Path("ran").exists()


def test_checkpoints_are_reported_as_unfinished(report, root, bin_folder, monkeypatch):
    monkeypatch.setenv("PARETOPATH_SWEEP", str(bin_folder / "paretopath-sweep"))
    assert "of 50 queries" in report(root / "tests/data/sweep-v2/out.h5", "--csv", "csv")
    assert "is unfinished" in Path("report.html").read_text()
    assert [(row["source"], row["front_size"]) for row in table("queries")[:3]] == [("a", "3"), ("a", "0"), ("b", "1")]
