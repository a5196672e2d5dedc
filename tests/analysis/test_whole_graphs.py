"""The report on searches that count every node's Pareto set."""

import subprocess
from pathlib import Path

import pytest
from reports import figure_texts, table

# From a, the sets at a, b, c and d have 1, 1, 2 and 2 labels. From d, every set has one but that at a.
LINKS = "source,target,x,y\na,b,1,1\nb,c,1,1\na,c,1,5\nc,d,1,1\n"
STUDY = """[[case]]
name = "c"
graph = "g.csv"
criteria = ["x", "y"]
queries = { file = "q.txt" }
to_all = true
counts = true
parallel = ["queries", "ranks"]
"""


def test_the_sets_and_the_ranks_are_drawn(report, bin_folder, tmp_path):
    from paretopath_report.reader.results import read_result
    from paretopath_report.sections.whole_graphs import by_hops, size_distribution

    for name, text in {"g.csv": LINKS, "q.txt": "a\nd\n", "study.toml": STUDY}.items():
        (tmp_path / name).write_text(text)
    for ranks in ("1", "2"):
        sweep = [bin_folder / "paretopath-sweep", "study.toml", "-o", f"{ranks}.h5", "--threads", "1"]
        subprocess.run([bin_folder / "paretopath-mpirun", "-n", ranks, *sweep], check=True, stdin=subprocess.DEVNULL)
    for cell in read_result(Path("2.h5")).cells:
        assert [values.tolist() for values in size_distribution(cell.variants["auto"])] == [[1, 2], [1, 3 / 8]]
        assert by_hops(cell.variants["auto"]).tolist() == [[2, 2], [3, 4], [3, 5]]
    report("1.h5", "2.h5", "--csv", "csv")
    texts = figure_texts(Path("report.html").read_text())
    assert {"Sizes of the sets", "Growth with distance", "exchanging"} <= set(texts)
    *_, ordinary, across = table("whole_graphs")
    assert float(ordinary["labels"]) == float(across["labels"]) == 5.5
    assert sum(float(across[f"{name}_share"]) for name in ("computing", "exchanging", "waiting")) == pytest.approx(1)
    assert float(across["sent_bytes"]) > 0
    assert len(table("scaling")) == 4
