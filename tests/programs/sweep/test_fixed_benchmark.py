"""paretopath-sweep --benchmark."""

import math
import shutil
import subprocess
import tomllib

import h5py
import numpy as np
import pytest
from sweeps import finish, wait_until


def references(root, name):
    lines = (root / f"inputs/benchmark/{name}.references").read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


def test_small_is_valid_after_a_kill_and_its_merit_follows_the_specification(program, root, tmp_path):
    sweep = program("paretopath-sweep")
    command = ["--benchmark", "small", "-o", "out.h5"]
    victim = subprocess.Popen([sweep.path, *command], cwd=tmp_path, stderr=subprocess.PIPE, text=True)
    wait_until(lambda: list(tmp_path.glob("*/0-0.journal")))
    victim.kill()
    finish(victim, -9)
    done = sweep(*command)
    with h5py.File(tmp_path / "out.h5") as file:
        rates = []
        for name, cell in file["cases"].items():
            paths = sum(int(words[2]) for words in references(root, "small") if words[0] == name)
            assert cell.attrs["reference_paths"] == paths == cell["auto/front_size"][:].sum()
            wall = sum(
                run["cells"][name]["elapsed"][0] for run in file["runs"].values() if name in run.get("cells", {})
            )
            assert 0 < cell.attrs["timed_seconds"] <= wall
            assert cell.attrs["timed_seconds"] * file.attrs["threads"] >= 0.99 * cell["auto/seconds"][:].sum()
            rates.append(paths / cell.attrs["timed_seconds"])
        assert file.attrs["merit"] == pytest.approx(math.exp(np.log(rates).mean()))
        assert f"benchmark small, version 1: valid, {file.attrs['merit']:.0f} " in done.stdout.splitlines()[-1]
    assert sweep(*command).stdout == done.stdout
    program("paretopath-report")("out.h5")
    assert "Benchmark small, version 1: valid" in (tmp_path / "report.html").read_text()

    shutil.copy(tmp_path / "out.h5", tmp_path / "wrong.h5")
    with h5py.File(tmp_path / "wrong.h5", "r+") as file:
        file.attrs["valid"] = 0
    assert "invalid" in sweep("--benchmark", "small", "-o", "wrong.h5", code=4).stdout.splitlines()[-1]


@pytest.mark.parametrize("name", ["small", "medium", "large", "huge"])
def test_every_workload_has_references_for_its_first_queries(root, program, name):
    program("paretopath-sweep")("--benchmark", name, "--check")
    study = tomllib.loads((root / f"inputs/benchmark/{name}.toml").read_text())
    for case in study["case"]:
        count = study["defaults"].get("quick", case)["queries"]["count"]
        assert [int(words[1]) for words in references(root, name) if words[0] == case["name"]] == list(range(count))


def test_nothing_may_change_a_workload(program):
    sweep = program("paretopath-sweep")
    assert "small, medium, large, huge" in sweep.refuses("--benchmark", "tiny", "-o", "out.h5")
    for more in (["--quick"], ["--weak-queries", 2], ["--extend"], ["study.toml"]):
        assert "--benchmark" in sweep.refuses("--benchmark", "small", "-o", "out.h5", *more)
