"""Means along a study's axes, their intervals, and figures of the user's choice."""

import math
import re
from pathlib import Path
from types import SimpleNamespace

import h5py
import numpy as np
import pytest
from paretopath_report import charts, measures
from paretopath_report.inputs import read_inputs
from paretopath_report.plot import plot
from paretopath_report.reader.results import Variant
from reports import STUDY, figure_texts, set_strategy, table, variation

SEEDS = STUDY.replace("36", "[16, 36], seed = [1, 2, 3]")


def made_up_variant(axes, seconds, rivals=None):
    rows = {"seconds": seconds, "front_size": seconds, "status": np.zeros(len(seconds)), "failure": 0 * seconds}
    cell = SimpleNamespace(study="", name=str(axes), axes=axes, variants=rivals, no_path=seconds < 0)
    cell.is_replay = lambda: False
    return Variant(cell, "a", "a", {}, True, "b", rows, [], 0)


@pytest.mark.parametrize(("unit", "column"), [("graphs", "front_size"), ("graphs", "seconds"), ("runs", "seconds")])
def test_intervals_cover_the_truth_though_the_queries_of_a_graph_or_run_share_its_luck(unit, column):
    rng = np.random.default_rng(1)

    def sample():
        for seed in range(6):
            axes = {"generate.seed": str(seed)} if unit == "graphs" else {}
            rival = rng.exponential(10, 200)
            own = rival * rng.normal(2, 0.4) * rng.uniform(0.5, 1.5, 200)
            yield made_up_variant(axes, own, {"b": made_up_variant(axes, rival)})

    samples = [list(sample()) for _ in range(800)]
    assert measures.unit_of(samples[0], column == "seconds") == unit
    for estimate, truth in ((lambda some: measures.column_mean(some, column), 20), (measures.time_ratio, 2)):
        assert 0.93 < np.mean([found.low <= truth <= found.high for found in map(estimate, samples)]) < 0.97


def test_a_repeated_run_does_not_narrow_the_interval_of_a_count():
    run = made_up_variant({}, np.arange(1.0, 30))
    assert measures.column_mean([run] * 3, "front_size") == measures.column_mean([run], "front_size")


def test_a_trend_over_seeds_is_the_mean_of_their_means(report, measured):
    with h5py.File(measured("a", SEEDS), "r+") as file:
        for seed in (1, 2, 3):
            file[f"cases/c,nodes=36,generate.seed={seed}/astar/front_size"][:] = [10 * seed - 1, 10 * seed + 1] * 10
    report("a.h5", "--csv", "csv")
    [row] = (r for r in table("trends") if (r["nodes"], r["algorithm"], r["measure"]) == ("36", "astar", "front_size"))
    # The means 10, 20 and 30 have a standard deviation of 10. Student's t with two degrees of freedom is 4.303.
    wanted = [3, 20, 20 + 4.303 * 10 / math.sqrt(3)]
    assert [float(row[name]) for name in ("graphs", "mean", "high")] == pytest.approx(wanted, abs=0.01)
    page = Path("report.html").read_text()
    assert "intervals over the graphs" in page and re.search(r"On c,nodes=36,generate.seed=\d, with 36 nodes", page)


def test_negative_values_of_an_axis_are_drawn(report, measured):
    report(measured("a", STUDY.replace("36", "36, criteria = 2, correlation = [-0.8, 0, 0.5]")), "--csv", "csv")
    assert {row["correlation"] for row in table("trends")} == {"-0.8", "0", "0.5"}
    assert "-0.8" in figure_texts(Path("report.html").read_text())


@pytest.mark.parametrize(("queries", "mean"), [("A B\nA C\nB A\nB D\n", "2.0"), ("A C\nB D\n", "")])
def test_queries_without_a_path_are_counted_and_in_no_mean(report, measured, queries, mean):
    Path("g.csv").write_text("source,target,c1,c2\nA,B,1,2\nA,B,2,1\nC,D,1,1\n")
    Path("q.txt").write_text(queries)
    study = '[[case]]\nname = "c"\ngraph = "g.csv"\ncriteria = ["c1", "c2"]\nqueries = { file = "q.txt" }\n'
    with h5py.File(measured("a", study + "stats = true\nmax = { c1 = [5, 6] }"), "r+") as file:
        for cell in file["cases"].values():
            cell["auto/seconds"][:] = np.where(cell["auto/status"][:] == 2, 100, 2)
    assert "Many queries have no path in c,c1=5" in report("a.h5", "--csv", "csv")
    assert {(r["no_path"], r["front_size"], r["mean_seconds"]) for r in table("algorithms")} == {("2", mean, mean)}
    assert "Queries solved within a time" not in Path("report.html").read_text()


def test_a_line_of_the_searchs_own_counts_breaks_where_the_strategy_changes(measured):
    with h5py.File(path := measured("a", STUDY.replace("36", "[9, 16, 25, 36]")), "r+") as file:
        for cell in file["cases"].values():
            set_strategy(cell["astar"], "forward" if cell.attrs["nodes"] < 20 else "halves")

    def drawn(measure):
        [axes] = plot(read_inputs([path]).results, "nodes", measure, [], ["algorithm=astar"]).figure.axes
        lines = [list(line.get_xdata()) for line in axes.lines if line.get_gid() != charts.INTERVAL]
        return [line for line in lines if len(line) > 1], [text.get_text() for text in axes.texts]

    assert drawn("labels_made") == ([[9, 16], [25, 36]], ["forward", "halves"])
    assert drawn("front_size") == ([[9, 16, 25, 36]], [])


def test_a_plot_takes_its_points_from_several_files(measured):
    source = measured("source", STUDY)
    runs = [(1, 8), (1, 10), (2, 4), (2, 6)]
    files = [Path(variation(source, f"{i}.h5", threads, seconds=[time] * 20)) for i, (threads, time) in enumerate(runs)]
    chart = plot(read_inputs(files).results, "threads", "seconds", ["algorithm"], [])
    [line] = (line for line in chart.figure.axes[0].lines if line.get_label() == " bmt")
    assert line.get_xydata().tolist() == [[1, 9], [2, 5]]
    assert "over the runs" in chart.remark


def test_plot_writes_one_figure_of_that_width_or_says_what_is_missing(report, measured):
    words = ("plot", measured("a", SEEDS), "--x", "nodes", "--y", "front_size")
    assert "over the graphs" in report(*words, "--by", "algorithm", "--width", 3, "-o", "f.pdf")
    assert b"/MediaBox [ 0 0 216 " in Path("f.pdf").read_bytes()
    report(*words, "--x", "algorithm", "--by", "nodes", "--by", "generate.seed", "-o", "f.svg")
    assert all(text in Path("f.svg").read_text() for text in ("nodes = 36, generate.seed = 3", "bmt", "paths in an"))
    assert "several values of algorithm" in report(*words, code=2)
    assert "no axis 'size', only" in report(*words, "--by", "size", code=2)
    assert "no measure 'joy', only" in report(*words, "--y", "joy", code=2)
    assert "is only astar, bmt" in report(*words, "--where", "algorithm=yen", code=2)
