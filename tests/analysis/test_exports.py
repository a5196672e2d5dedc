"""Rows, tables and figures as files of their own."""

import csv
import json
import math
import re
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from paretopath_report.reader import queries
from reports import STUDY, benchmarks, table, variation


def test_a_row_says_what_was_run_and_where(report, measured):
    study = STUDY.replace("36", "[36, 1024]").replace("count = 20", "count = 2, targets = [1, 2]")
    study = study.replace('"bmt"', '{ name = "bmt", sample = 5 }')
    with h5py.File(measured("a", study), "r+") as file:
        resumed = file.create_group("runs/1")
        resumed.update({"host": file["runs/0/host"], "affinity": file["runs/0/affinity"], "threads": [8]})
        resumed.attrs.update({**file["runs/0"].attrs, "commit": "later"})
        file["schedule/c,nodes=1024,targets=2/run"][1] = 1
        graph_hash = file["cases/c,nodes=1024,targets=2"].attrs["graph_hash"]
    report("export", "a.h5", "-o", "csv/queries.csv")
    *_, before, last = table("queries")
    names = ("case", "nodes", "queries.targets", "sample", "ranks", "threads", "commit", "graph_hash", "graph_nodes")
    assert [last[name] for name in names] == ["c", "1024", "2", "5", "1", "8", "later", f"0x{graph_hash}", "1024"]
    assert (before["threads"], len(last["targets"].split(";"))) == ("1", 2)


@pytest.mark.parametrize("names", [["A", "B", "C"], ["=1+1", 'a,"b"', "Łódź"]])
def test_every_value_reads_back_as_it_is_stored(report, measured, monkeypatch, names):
    monkeypatch.setattr(queries, "ROWS_AT_ONCE", 1)
    with Path("g.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("source", "target", "c1"), (*names[:2], 1), (*names[1:], 2)])
    study = '[[case]]\nname = "c"\ngraph = "g.csv"\ncriteria = ["c1"]\nqueries = { count = 600, targets = 2 }\n'
    rng = np.random.default_rng(1)
    stored = {
        "whole": rng.integers(0, 2**64, 600, np.uint64) >> rng.integers(0, 64, 600).astype(np.uint64),
        "signed": rng.integers(-(10**6), 10**6, 600),
        "decimal": rng.integers(-(10**15), 10**15, 600)
        // 10 ** rng.integers(0, 15, 600)
        / 10.0 ** rng.integers(0, 10, 600),
        "edges": np.resize([0, math.nan, 1, 0.1, 9999, 10000, 1e-9, 999999999999999, 0.9999999999999999], 600),
        "extreme": np.resize([1e-30, math.inf, math.nan, 1e300], 600),
    }
    with h5py.File(measured("a", study), "r+") as file:
        rows, asked = file["cases/c/auto"], file["queries/c"]
        for name, values in stored.items():
            rows[name] = values
        rows.create_dataset("query", data=rows.pop("query")[:], chunks=(256,))
        digests, sources, targets = rows["digest"][:], asked["source"][:], asked["targets"][:]
    report("export", "a.h5", "-o", "csv/queries.csv")
    read = {name: [row[name] for row in table("queries")] for name in (*stored, "digest", "source", "targets")}
    assert list(map(int, read["whole"] + read["signed"])) == stored["whole"].tolist() + stored["signed"].tolist()
    assert list(map(float, read["decimal"])) == stored["decimal"].tolist()
    assert read["edges"][:9] == ["0", "", "1", "0.1", "9999", "10000", "0.000000001", "999999999999999", "1"]
    assert read["extreme"][:4] == ["1e-30", "inf", "", "1e+300"]
    assert read["digest"] == [f"0x{digest:016x}" for digest in digests]
    for column, texts in (("source", sources), ("targets", map(b";".join, targets.reshape(-1, 2)))):
        assert read[column] == ["'" * text.startswith(b"=") + text.decode() for text in texts]


def test_old_results_give_what_they_have(report, root):
    report("export", root / "tests/data/sweep-v1/results.h5", "-o", "csv/queries.csv")
    assert [(row["status"], row["ranks"], row["strategy"], row["source"]) for row in table("queries")] == [
        (status, "1", "", "") for status in ("complete", "no_path", "complete")
    ]


def test_extra_p_gets_a_line_for_each_run_and_seed(report, measured):
    source = measured("source", STUDY)
    runs = [variation(source, f"{i}.h5", threads, seconds=[8 / threads] * 20) for i, threads in enumerate((1, 1, 4))]
    crowded = variation(source, "crowded.h5", 8, oversubscribed=1)
    assert "2 measurements are left out" in report("export", *runs, crowded, "-o", "m.jsonl")
    lines = map(json.loads, Path("m.jsonl").read_text().splitlines())
    wanted = ("study->c->bmt", "mean_seconds")
    assert [(line["params"], line["value"]) for line in lines if (line["callpath"], line["metric"]) == wanted] == [
        ({"threads": 1}, 8),
        ({"threads": 1}, 8),
        ({"threads": 4}, 2),
    ]
    assert "a positive number that varies" in report("export", source, "-o", "m.jsonl", code=2)


def test_figures_keep_their_names_and_fit_the_width(report, measured):
    result = measured("a", STUDY.replace("36", "[16, 36]") + "stats = true")
    report(result, "--figures", "few", "--format", "pdf", "--width", 3.3)
    report(
        benchmarks("k.json", [10]),
        variation(measured("b", STUDY), "c.h5"),
        result,
        "--figures",
        "more",
        "--format",
        "pdf",
    )
    few, more = ({path.name for path in Path(folder).iterdir()} for folder in ("few", "more"))
    assert {"time-study.pdf", "trend-study-c-against-nodes.pdf", "checks.pdf"} <= few < more
    assert all(b"/MediaBox [ 0 0 237.6 " in path.read_bytes() for path in Path("few").iterdir())


def test_a_column_of_panels_is_cut_into_pieces_that_fit_a_page(report, measured):
    study = STUDY.replace("36", "[16, 25], criteria = 2, correlation = [0, 0.2, 0.4, 0.6, 0.8]").replace(', "bmt"', "")
    report(measured("a", study), "--figures", "f", "--width", 3.3)
    pieces = [Path("f", name).read_text() for name in ("growth.svg", "growth--2.svg")]
    assert [piece.count("c, correlation=") for piece in pieces] == [3, 2]
    assert all("mean front" in piece and float(re.search(r'height="(.*?)pt"', piece)[1]) <= 9 * 72 for piece in pieces)


def test_names_stay_text_in_latex(report, measured):
    source = measured("source", STUDY.replace('"c"', r"'[\input{x}_50%&$#'"))
    report(shutil.copy(source, "a.h5"), "--latex", "tex")
    _, begin, top, head, middle, row, _, bottom, end = Path("tex/algorithms-study.tex").read_text().splitlines()
    assert (top, middle, bottom, end) == (r"\toprule", r"\midrule", r"\bottomrule", r"\end{tabular}")
    assert row.startswith(r"{[}\textbackslash{}input\{x\}\_50\%\&\$\# & astar & 20 & ")
    assert head.count(" & ") + 1 == row.count(" & ") + 1 == len(begin.removeprefix(r"\begin{tabular}").strip("{}"))
