"""paretopath-sweep --benchmark one-to-all, and its simulation."""

import statistics

import h5py
import numpy as np
import pytest

BENCHMARK = ["--benchmark", "one-to-all"]


def test_it_is_valid_and_its_merit_is_the_harmonic_mean(program, bin_folder, tmp_path):
    command = [bin_folder / "paretopath-sweep", *BENCHMARK, "--scale", 8, "-o", "out.h5", "--threads", 1]
    done = program("paretopath-mpirun")("-n", 2, *command, input="")
    with h5py.File(tmp_path / "out.h5") as file:
        rows = file["cases/scale-free/auto"]
        rates = rows["front_size"][:] / rows["seconds"][:]
        assert len(set(file["queries/scale-free/source"])) == 8 and set(rows["nodes_reached"]) == {256}
        assert rows["labels_validated"][:].tolist() == rows["front_size"][:].tolist()
        assert file.attrs["merit"] == pytest.approx(statistics.harmonic_mean(rates))
        names = ("least", "first_quartile", "median", "third_quartile", "greatest")
        quartiles = np.percentile(rates, [0, 25, 50, 75, 100])
        assert [file.attrs[f"merit_{name}"] for name in names] == pytest.approx(quartiles)
        verdict = f"benchmark one-to-all, version 1: valid, {file.attrs['merit']:.0f} Pareto labels a second"
    assert done.stdout.splitlines()[-1] == verdict
    assert "another study" in program("paretopath-sweep").refuses(*BENCHMARK, "--scale", 9, "-o", "out.h5")
    program("paretopath-report")("out.h5")
    assert "Benchmark one-to-all at scale 8, version 1: valid" in (tmp_path / "report.html").read_text()


def test_check_says_how_much_memory_a_scale_needs(program):
    def table(*options):
        lines = program("paretopath-sweep")(*BENCHMARK, *options, "--check").stdout.splitlines()[2:]
        units = {"MB": 1e6, "GB": 1e9, "TB": 1e12}
        return {int(words[0]): float(words[1]) * units[words[2]] for words in map(str.split, lines)}

    small, large = table("--scale", 21), table("--scale", 31)
    assert 1024 < large[1] / small[1] < 2048
    assert large[1024] == pytest.approx(large[1] / 1024, rel=0.1)
    assert table("--scale", 19, "--weak-nodes", 4) == small


def test_a_scale_is_needed_and_belongs_to_it_alone(program):
    sweep = program("paretopath-sweep")
    assert "needs --scale" in sweep.refuses(*BENCHMARK, "-o", "out.h5")
    assert "31" in sweep.refuses(*BENCHMARK, "--scale", 32, "--check")
    assert "past 2^31" in sweep.refuses(*BENCHMARK, "--scale", 31, "--weak-nodes", 2, "--check")
    assert "one-to-all" in sweep.refuses("--benchmark", "small", "--scale", 8, "--check")
    assert "--weak-nodes" in sweep.refuses("--benchmark", "small", "--weak-nodes", 2, "--check")


def test_the_simulation_runs_the_real_search(program, bin_folder, tmp_path):
    if not (bin_folder / "paretopath-simulate").exists():
        pytest.skip("SimGrid was not found")

    def points(*options):
        lines = program("paretopath-simulate")(*options).stdout.splitlines()
        assert lines[0].startswith("A simulation")
        names = lines[2].split()
        return [dict(zip(names, map(float, line.replace("%", "").split()), strict=True)) for line in lines[3:]]

    program("paretopath-sweep")(*BENCHMARK, "--scale", 8, "-o", "out.h5", "--threads", 1)
    with h5py.File(tmp_path / "out.h5") as file:
        labels = file["cases/scale-free/auto/front_size"][:]
    one, twelve = points("--scale", 8, "--rank-counts", "1,12", "--warmup", 1, "--sources", 2)
    assert one["labels"] == twelve["labels"] == labels[1:3].sum()
    assert (one["efficiency"], one["messages"]) == (100, 0) and one["seconds"] > 0
    assert twelve["messages"] >= 12 * 5 * twelve["supersteps"] > 0  # in a grid of 3 by 4, each has 5 peers
    [slow] = points("--weak-scale", 6, "--rank-counts", 4, "--latency", 0.1)
    assert slow["labels"] == labels[0] and slow["seconds"] >= 0.1 * slow["supersteps"] and slow["computing"] < 50
    assert "RESULT" in program("paretopath-simulate").refuses("--scale", 8, "--threads", 2)
