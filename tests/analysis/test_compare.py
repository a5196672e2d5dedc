"""paretopath-report compare."""

import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from paretopath_report.compare import compare
from paretopath_report.inputs import Benchmark, Inputs
from reports import STUDY, benchmarks, table, variation


def test_one_run_a_side(report, measured):
    source = measured("a", STUDY)
    before = variation(source, "before.h5", seconds=[1] * 20)
    assert "2.00x" in report("compare", before, variation(source, "slow.h5", seconds=[2] * 20), code=1)
    assert "noise between runs" in report("compare", before, before)
    assert "faster" in report("compare", "slow.h5", before)
    assert "SLOWER" not in report("compare", before, "slow.h5", "--threshold", 150)
    assert "SLOWER" not in report("compare", before, variation(source, "hiccup.h5", seconds=[9] + [1] * 19))
    assert "unfinished" in report("compare", before, variation(before, "cut.h5", status=[3] * 20), code=1)
    assert "DIFFER" in report("compare", before, variation(before, "wrong.h5", digest=[0] * 20), code=1)
    assert "nothing" in report("compare", before, variation("slow.h5", "crowded.h5", oversubscribed=1), code=2)
    assert "another graph" in report("compare", before, measured("b", STUDY.replace("36", "49")), code=2)
    report("compare", benchmarks("a.json", [10, 11, 10]), benchmarks("b.json", [20, 21, 20]), code=1)
    report("compare", "a.json", benchmarks("noisy.json", [8, 40, 12]))


def test_the_noise_between_runs_decides_where_there_are_several(report, measured):
    source = measured("a", STUDY)

    def side(name, *times):
        Path(name).mkdir()
        return [variation(source, f"{name}/{i}.h5", seconds=[time] * 20) for i, time in enumerate(times)]

    noisy, also_noisy = side("noisy", 1, 1.6, 1.2), side("also", 1.5, 1.1, 1.7)
    assert "SLOWER" in report("compare", noisy[0], also_noisy[0], code=1)
    assert "noise between runs" not in report("compare", "--side", *noisy, "--side", *also_noisy)
    side("steady", 1, 1.01, 0.99)
    side("slow", 1.5, 1.51, 1.49)
    printed = report("compare", "steady", "noisy", "slow", code=1)
    assert ["SLOWER" in part for part in printed.split("== ")[1:]] == [False, True]
    assert "two sides" in report("compare", "steady", code=2)


@pytest.mark.parametrize("runs", [(3, 3), (5, 2), (4, 1)])
def test_a_program_loses_against_itself_at_most_one_time_in_twenty(runs):
    rng = np.random.default_rng(1)

    def side(count, slowdown=1.0):
        """Each process is some 20% off, while its repetitions agree within 1%."""
        luck = ((str(name), slowdown * rng.lognormal(0, 0.2)) for name in range(10) for _ in range(count))
        return Inputs(benchmarks=[Benchmark(Path(), n, "", list(t * rng.lognormal(0, 0.01, 3)), []) for n, t in luck])

    def alarms(slowdown):
        outcomes = (compare(side(runs[0]), [side(runs[1], slowdown)], 0)[0] for _ in range(150))
        return np.mean([any(change.failed for change in changes) for changes in outcomes])

    assert alarms(1) <= 0.05
    assert alarms(4) > 0.9


def test_what_vanished_broke_or_cannot_be_compared_fails(report, measured):
    other = STUDY.replace('"c"', '"d"')
    before = measured("before", STUDY + other)
    lenient = ("--threshold", 1e9)
    assert "VANISHED" in report("compare", before, measured("fewer", STUDY), *lenient, code=1)
    assert "new" in report("compare", "fewer.h5", before, *lenient)
    changed = measured("changed", STUDY + other.replace("36", "49"))
    assert "NOT COMPARED" in report("compare", before, changed, *lenient, code=1)
    with h5py.File(shutil.copy(before, "crashed.h5"), "r+") as file:
        file["cases/c/bmt/failure"] = [4] + [0] * 19
    assert "ERROR on 1 queries" in report("compare", before, "crashed.h5", code=1)

    document = json.loads(Path(benchmarks("a.json", [10])).read_text())
    document["benchmarks"][0] |= {"error_occurred": True, "error_message": "it broke"}
    Path("b.json").write_text(json.dumps(document))
    assert "ERROR: it broke" in report("compare", "a.json", "b.json", code=1)
    assert "no longer" in report("compare", "b.json", "a.json")
    assert "it broke" in report("b.json")


def test_a_benchmarks_time_and_rate_are_on_one_clock(report):
    run = {"real_time": 4, "cpu_time": 1, "time_unit": "s"}
    runs = [run | {"name": "a", "items_per_second": 8}, run | {"name": "b/real_time", "items_per_second": 2}]
    Path("k.json").write_text(json.dumps({"benchmarks": runs}))
    report("k.json", "--csv", "csv")
    assert [float(row["seconds"]) * float(row["per_second"]) for row in table("benchmarks")] == [8, 8]
