"""That the instruments run and count what they say. No test here looks at a speed."""

import json
import os
import subprocess

import pytest

QUERY = ["g.ppg", "--criteria", "c1,c2,c3,c4"]


@pytest.fixture
def bench(program, paretopath):
    paretopath("generate", "grid", "--nodes", 144, "--criteria", 4, "-o", "g.ppg")

    def run(*arguments):
        done = program("paretopath-bench")(*arguments, "--benchmark_min_time=0.001", "--benchmark_format=json")
        return {entry["name"]: entry for entry in json.loads(done.stdout)["benchmarks"]}

    return run


def test_every_group_runs(bench):
    small = "size:64/|^load|zones:64/|labels:100$|size:1000/|shared_set|read:(csv|ppg)/nodes:100000$"
    results = bench(f"--benchmark_filter={small}")
    groups = {name.split("/")[0] for name in results}
    assert groups == {"scan", "load", "sieve", "insert", "queue", "shared_set", "input"}
    scan = results["scan/isa:scalar/criteria:4/bits:32/size:64/hit:middle"]
    assert scan["bytes_per_second"] == pytest.approx(4 * scan["comparisons_per_second"])


@pytest.mark.parametrize("problem", ["pareto", "ranked", "disjoint", "constrained", "protect", "plan"])
def test_each_problem_has_a_built_in_workload(bench, problem):
    results = bench(f"--benchmark_filter=problem:{problem}/.*algorithm:(astar|postponed|flow|exact|windows)")
    assert results and all(entry["paths"] > 0 for entry in results.values())


def test_all_algorithms_and_boost_find_as_many_paths(bench):
    results = bench("pareto", *QUERY, "--count", 5, "--targets", 2)
    assert len(results) == 5 and any("boost" in name for name in results)
    assert len({entry["paths"] for entry in results.values()}) == 1


def test_recorded_checks_replay_on_every_instruction_set(bench, paretopath, root):
    paretopath("pareto", *QUERY, "--from", 0, "--to", 143, "--record-checks", "trace")
    for trace in ["trace", root / "tests/data/checks-v1.trace"]:
        assert bench("replay", trace)["replay/isa:scalar"]["checks_per_second"] > 0


@pytest.mark.parametrize("profiler", ["", "callgrind"])
def test_the_profile_shows_the_search(paretopath, root, bin_folder, tmp_path, profiler):
    nodes = 144 if profiler else 324  # perf needs enough samples, and callgrind counts everything
    paretopath("generate", "grid", "--nodes", nodes, "--criteria", 4, "-o", "g.ppg")
    command = [root / "scripts/profile", "pareto", *QUERY, "--from", "0", "--to", str(nodes - 1), "--threads", "1"]
    environment = os.environ | {"PARETOPATH_BUILD": str(bin_folder.parent), "PROFILER": profiler}
    assert "LabelExpansion" in subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)


@pytest.mark.parametrize(
    ("words", "expected"), [("par", "pareto"), ("pareto g --algorithm bmt-", "bmt-parallel"), ("info --js", "--json")]
)
def test_shell_completion(root, bin_folder, words, expected):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _paretopath; echo "${COMPREPLY[*]}"'
    command = ["bash", "-c", script, root / "scripts/completion.bash", bin_folder / "paretopath", *words.split()]
    assert subprocess.check_output(command, text=True).strip() == expected
