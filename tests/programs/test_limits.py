"""Every algorithm of every problem keeps to --time-limit and --memory-limit, on a query that it cannot finish.

The problems and their algorithms are read from the program's help, so a new one is tested by itself. Times are CPU
times beyond those of reading the graph, and the allowances are wide, since other tests run meanwhile.
"""

import json
import re
import subprocess
from typing import NamedTuple

import pytest

MEGABYTE = 1 << 20
STAGES = 40
HALF = 2 ** (STAGES - 1)
ACROSS = ["--from", 0, "--to", STAGES]
# Each path across the stages has c1 + c2 = 2 * HALF - 1, and none dominates another.
HARD = {
    "pareto": ["stages.csv", *ACROSS, "--criteria", "c1,c2"],
    "ranked": ["stages.csv", *ACROSS, "--criteria", "c1", "-k", 10**9],
    "disjoint": ["bundle.csv", "--from", 0, "--to", 1, "--criteria", "hops", "--mode", "shortest", "-k", 30_000],
    "constrained": ["partition.csv", *ACROSS, "--max", f"c1={2 * HALF + 1}", "--max", f"c2={2 * HALF - 3}"],
    "protect": ["grid.ppg", "--from", 0, "--to", 22_499, "--cost", "c1"],
    "plan": ["stages.csv", *ACROSS, "--bandwidth", 1, "--duration", 1, "--earliest", 0],
}
MANY_TIES = ["--ties", "--max-ties", 10**8]
OPTIONS = {
    "ties": ["pareto", "stages.csv", *ACROSS, "--criteria", "hops", *MANY_TIES],
    "ties-to-all": ["pareto", "grid.ppg", "--from", 0, "--to-all", "--criteria", "hops", *MANY_TIES],
    "long-paths": ["pareto", "grid.ppg", "--from", 0, "--to-all", "--criteria", "c1,c2,c3"],
    "contraction": ["pareto", "chains.csv", "--from", 0, "--to", 4000, "--criteria", "c1,c2", "--contract", "always"],
    "halves": ["pareto", "bundle.csv", "--from", 0, "--to", 1, "--criteria", "c1,c2,hops", "--strategy", "halves"],
    "sample": ["pareto", *HARD["pareto"], "--sample", 10**6],
    "sources": ["pareto", *HARD["pareto"], *(word for node in range(1, 15) for word in ("--from", node))],
    "verify": ["pareto", *HARD["pareto"], "--verify"],
    "cheapest": ["plan", *HARD["plan"], "--mode", "cheapest", "-k", 10**9],
    "protect-chain": ["protect", "chains.csv", "--from", 0, "--to", 4000, "--cost", "c1"],
    "protect-limit": ["protect", "stages.csv", *ACROSS, "--cost", "c1", "--max", f"c2={HALF // 3}"],
    "protect-ties": ["protect", "stages.csv", *ACROSS, "--cost", "hops", *MANY_TIES],
}


class Run(NamedTuple):
    code: int
    head: str
    cpu_seconds: float
    peak_bytes: int


@pytest.fixture(scope="module")
def graphs(bin_folder, tmp_path_factory):
    folder = tmp_path_factory.mktemp("hard")

    def write(name, links):
        rows = (f"{tail},{head},{a},{b},{a},{b},1,0,9\n" for tail, head, a, b in links)
        (folder / name).write_text("source,target,c1,c2,cost,delay,bandwidth,start,end\n" + "".join(rows))

    def stages(step=1, unit=1):
        return [(step * i, step * i + 1, a * unit << i, (1 - a) * unit << i) for i in range(STAGES) for a in (0, 1)]

    write("stages.csv", stages())
    write("partition.csv", stages(unit=2))  # all sums are even, and the limits leave room for odd ones only
    write("chains.csv", stages(step=100) + [(node, node + 1, 1, 1) for node in range(4000) if node % 100])
    write("bundle.csv", [(0, 1, i + 1, 30_000 - i) for i in range(30_000)])
    grid = ["generate", "grid", "--nodes", "22500", "--correlation", "-0.4", "-o", folder / "grid.ppg"]
    subprocess.run([bin_folder / "paretopath", *grid], check=True)
    return folder


@pytest.fixture
def measured(bin_folder, graphs, tmp_path):
    def run(*words, prefix=(), form=("--json", "--threads", 1)):
        # GNU time, since the peak memory of a direct child would start at that of this process.
        command = ["time", "-qf", "%U %M", "-o", tmp_path / "usage", "timeout", 60, *prefix, bin_folder / "paretopath"]
        with (tmp_path / "out").open("w+") as output:
            done = subprocess.run(list(map(str, [*command, *words, *form])), cwd=graphs, stdout=output)
            output.seek(0)
            seconds, kilobytes = (tmp_path / "usage").read_text().split()
            head = output.read(2000)
            output.truncate(0)
            return Run(done.returncode, head, float(seconds), int(kilobytes) << 10)

    return run


def keeps_to_its_limits(measured, words):
    """Returns whether a limit struck."""
    reading = measured(*words, "--time-limit", "1e-9")
    timed = measured(*words, "--time-limit", 0.05)
    assert timed.code in (0, 1, 3) and timed.cpu_seconds - reading.cpu_seconds < 0.6, words
    bounded = measured(*words, "--memory-limit", "4M", "--time-limit", 0.4)
    assert bounded.code in (0, 1, 3) and bounded.peak_bytes - reading.peak_bytes < 30 * MEGABYTE, words
    return '"partial"' in timed.head


def test_every_problem_has_a_hard_query(paretopath):
    commands = re.findall(r"^  (\w+)  ", paretopath("help").stdout, re.M)
    assert {command for command in commands if algorithms_of(paretopath, command)} == set(HARD)


def algorithms_of(paretopath, problem):
    """Each name, and whether it is a heuristic."""
    listing = paretopath("help", problem).stdout.partition("Algorithms:\n")[2].partition("\n\n")[0]
    return {row.split()[0]: row.endswith("heuristic") for row in listing.splitlines()}


@pytest.mark.parametrize("problem", HARD)
def test_every_algorithm(paretopath, measured, problem):
    for algorithm, is_heuristic in algorithms_of(paretopath, problem).items():
        effort = ["-k", 10**6] if is_heuristic else []
        struck = keeps_to_its_limits(measured, [problem, *HARD[problem], "--algorithm", algorithm, *effort])
        assert struck or is_heuristic, f"{algorithm} needs a harder query"


@pytest.mark.parametrize("words", OPTIONS.values(), ids=OPTIONS)
def test_options_with_work_of_their_own(measured, words):
    assert keeps_to_its_limits(measured, words)


def test_a_contraction_that_would_pass_the_memory_limit_is_not_begun(measured):
    words = ["pareto", "grid.ppg", "--from", 0, "--to", 1, "--criteria", "c1,c2,c3", "--memory-limit", "1M"]
    plain, contracted = measured(*words), measured(*words, "--contract", "always")
    assert (plain.code, contracted.code) == (0, 3) and contracted.peak_bytes < plain.peak_bytes + 4 * MEGABYTE


def test_only_verified_paths_are_listed(paretopath, graphs):
    words = ["pareto", graphs / "grid.ppg", "--from", 0, "--to-all", "--criteria", "c1,c2", "--no-paths", "--verify"]
    [answer] = paretopath.json(*words, "--time-limit", 0.4, code=3)
    verified, found = map(int, re.search(r"the first (\d+) of the (\d+) found", answer["reason"]).groups())
    assert len(answer["paths"]) == verified < found


@pytest.mark.parametrize(("problem", "form"), [("pareto", []), ("ranked", ["--json"]), ("plan", ["--csv"])])
def test_what_is_proved_is_printed_when_the_address_space_runs_out(measured, problem, form):
    more = ["--mode", "cheapest", "-k", 10**9] if problem == "plan" else []
    limit = ["prlimit", f"--as={150 * MEGABYTE}"]
    run = measured(problem, *HARD[problem], *more, prefix=limit, form=[*form, "--threads", 1])
    first_path = json.dumps(list(map(str, range(STAGES + 1)))) if "--json" in form else "0 > 1 > 2"
    assert run.code == 3 and "out of memory" in run.head and first_path in run.head
