"""Speed-up and efficiency. Results come from the real sweep; times are then overwritten with known ones."""

from pathlib import Path

import h5py
import pytest
from reports import STUDY, figure_texts, table, variation


def test_scaling_marks_oversubscribed_and_resumed_runs(report, measured):
    source = measured("source", STUDY)
    times = [(1, 8, 0), (1, 12.5, 0), (4, 4, 0), (4, 4, 0), (4, 100, 1)]
    files = [variation(source, f"{i}.h5", *entry) for i, entry in enumerate(times)]
    with h5py.File(variation(source, "resumed.h5", 4, 0.1), "r+") as file:
        file["runs/0/cells/c/queries"][0] = 3
    report(*files, "resumed.h5", "--csv", "csv")
    _, four, crowded = table("scaling")
    # The geometric means are 10 and 4 s.
    assert [float(four[name]) for name in ("speed_up", "efficiency", "serial_fraction")] == pytest.approx(
        [2.5, 0.625, 0.2]
    )
    assert float(four["speed_up_low"]) < 2.5 < float(four["speed_up_high"])
    assert (four["runs"], four["note"], crowded["note"]) == ("2", "", "oversubscribed")
    assert "oversubscribed" in figure_texts(Path("report.html").read_text())


def test_the_parts_of_a_requeued_point_add_up(report, measured):
    source = measured("source", STUDY)
    with h5py.File(variation(source, "requeued.h5", 1, 5), "r+") as file:
        file["runs/0/cells/c/queries"][0] = 10
        file["runs/1"] = file["runs/0"]
    with h5py.File(variation(source, "siblings.h5", 4, 4), "r+") as file:
        file["runs/0"].attrs["hyperthreaded"] = 1
    report("requeued.h5", variation(source, "two.h5", 2, 5), "siblings.h5", "--csv", "csv")
    assert [(float(row["speed_up"]), row["note"]) for row in table("scaling")] == [
        (1, ""),
        (pytest.approx(2), ""),
        (pytest.approx(2.5), "workers share a core"),
    ]


def test_cells_that_overlapped_are_timed_as_a_whole(report, measured):
    one = measured("one", STUDY + STUDY.replace('"c"', '"d"'))
    with h5py.File(variation(one, "two.h5", 2), "r+") as file:
        file["runs/0"].attrs["in_step"] = 0
        for name, began, elapsed in (("c", 1, 3), ("d", 2, 4)):
            file[f"runs/0/cells/{name}/began"][0], file[f"runs/0/cells/{name}/elapsed"][0] = began, elapsed
    report(one, "two.h5", "--csv", "csv")
    _, two = table("scaling")
    assert two["cell"].startswith("all cells") and float(two["search_seconds"]) == 5


def test_weak_scaling(report, measured):
    one, two = (measured(f"w{scale}", STUDY, "--weak-queries", scale) for scale in (1, 2))
    report(variation(one, "1.h5", 1, 4), variation(two, "2.h5", 2, 5), "--csv", "csv")
    assert float(table("scaling")[1]["efficiency"]) == pytest.approx(0.8)


ONE_ALGORITHM = STUDY.replace(', "bmt"', "")


def made_up(source, workers, seconds, **columns):
    with h5py.File(variation(source, f"{workers}.h5", workers, seconds), "r+") as file:
        for name, value in columns.items():
            file["cases/c/astar"][name][:] = value
    return f"{workers}.h5"


# Each query's count is 100 on the small graph, and 1,000 on one of four times the nodes. On four workers a perfect
# machine takes 10 / 4 times as long. The other counts would give other efficiencies.
@pytest.mark.parametrize("efficiency", [1, 0.5])
@pytest.mark.parametrize(
    ("keys", "count", "threads", "words"),
    [
        ("", "labels_made", 1, "the labels made"),
        ("", "bound_arcs", 1, "the arcs scanned"),
        ("", "front_size", 4, "the paths of the answers"),
        ("to_all = true\ncounts = true", "front_size", 1, "the labels of the answers"),
    ],
)
def test_efficiency_on_a_growing_graph_is_work_a_second(report, measured, efficiency, keys, count, threads, words):
    small, large = (measured(f"w{scale}", ONE_ALGORITHM + keys, "--weak-nodes", scale) for scale in (1, 4))
    others = {"labels_made": 7 * (count == "front_size"), "bound_arcs": 0, "front_size": 3}
    report(
        made_up(small, 1, 4, **others | {count: 100}),
        made_up(large, 4, 10 / efficiency, **others | {count: 1000, "search_threads": threads}),
        *("--csv", "csv"),
    )
    assert [(row["nodes"], float(row["efficiency"])) for row in table("scaling")] == [
        ("36", 1),
        ("144", pytest.approx(efficiency)),
    ]
    page = Path("report.html").read_text()
    assert words in page and "144" in figure_texts(page)


@pytest.mark.parametrize("efficiency", [1, 0.5])
def test_strong_efficiency_of_a_made_up_machine(report, measured, efficiency):
    source = measured("source", ONE_ALGORITHM)
    report(made_up(source, 1, 16), *(made_up(source, n, 16 / n / efficiency) for n in (4, 16)), "--csv", "csv")
    assert [float(row["efficiency"]) for row in table("scaling")] == pytest.approx([1, efficiency, efficiency])


def test_models_share_a_figure_even_if_all_runs_are_marked(report, measured):
    study = ONE_ALGORITHM.replace('"grid"', '["grid", "netmaker"], seed = [1, 2]')
    for threads in (2, 4):
        with h5py.File(measured(str(threads), study), "r+") as file:
            file["runs/0/threads"][0], file["runs/0"].attrs["hyperthreaded"] = threads, 1
            for times in file["runs/0/cells"].values():
                times["elapsed"][0] = 6 / threads
    report("2.h5", "4.h5", "--csv", "csv", "--figures", "f")
    assert [(row["cell"], float(row["speed_up"])) for row in table("scaling")] == [
        (f"c,model={model}", pytest.approx(speed_up)) for model in ("grid", "netmaker") for speed_up in (1, 2)
    ]
    [figure] = Path("f").glob("scaling*")
    assert all(words in figure.read_text() for words in ("model=grid", "model=netmaker", "workers share a core"))
