"""Lists that vary together, mistakes in lists, and graphs that cannot fit."""

import pytest
from sweeps import Sweep, case

PAIRED = """[[case]]
name = "c"
generate = { model = "top-down", nodes = [100, 100, 200], domains = [5, 4, 4] }
criteria = ["delay", "cost"]
queries = { count = 2, seed = [1, 2] }
"""
TOGETHER = 'together = [["generate.nodes", "generate.domains"]]\n'


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


def cells(sweep, text, *options):
    plan = sweep.write(text).program("study.toml", "--dry-run", *options).stdout
    return [line for line in plan.splitlines() if line.startswith("c,")]


@pytest.mark.parametrize("text", [PAIRED + TOGETHER, "[defaults]\n" + TOGETHER + PAIRED], ids=["case", "defaults"])
def test_a_group_is_one_axis_of_the_matrix(sweep, text):
    pairs = [(100, 5), (100, 4), (200, 4)]
    assert cells(sweep, text) == [f"c,nodes={n},domains={d},queries.seed={s}" for n, d in pairs for s in (1, 2)]


def test_a_group_may_span_tables_and_lists_of_lists(sweep):
    text = case(nodes=[50, 60], more='time_limit = [1, 2]\ntogether = [["Time_Limit", "generate.nodes", "criteria"]]')
    text = text.replace('["delay", "cost", "bandwidth"]', '[["delay"], ["delay", "cost"]]')
    assert cells(sweep, text) == [
        "c,nodes=50,criteria=delay,time-limit=1",
        "c,nodes=60,criteria=delay+cost,time-limit=2",
    ]


def test_quick_may_replace_the_lists_of_a_group_or_dissolve_it(sweep):
    single = "quick = { generate = { nodes = 40, domains = 5 } }"
    assert cells(sweep, PAIRED + TOGETHER + single, "--quick") == ["c,queries.seed=1", "c,queries.seed=2"]
    crossed = "quick = { generate = { nodes = [40, 80], domains = [5, 4] }, together = [] }"
    assert len(cells(sweep, PAIRED + TOGETHER + crossed, "--quick")) == 8


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (PAIRED + TOGETHER.replace("domains", "domain"), 6, "no key 'generate.domain'"),
        (PAIRED + TOGETHER.replace("generate.domains", "queries.seed"), 6, "3 values and 'queries.seed' has 2"),
        (PAIRED + TOGETHER.replace("generate.domains", "queries.count"), 6, "'queries.count', which is no list"),
        (PAIRED + TOGETHER.replace("generate.domains", "criteria"), 6, "no list of lists"),
        (PAIRED + TOGETHER.replace("]]", '], ["generate.nodes", "queries.seed"]]'), 6, "'generate.nodes' twice"),
        (PAIRED + 'together = ["generate.nodes", "generate.domains"]', 6, "lists of two keys or more"),
        (PAIRED.replace("[5, 4, 4]", "[4, 4, 4]") + TOGETHER, 6, "'100, 4' are listed twice"),
        (PAIRED, 3, "'nodes' lists '100' twice"),
        (case(nodes=[]), 3, "'nodes' is an empty list"),
        (case().replace('["delay", "cost", "bandwidth"]', "[]"), 4, "'criteria' is an empty list"),
    ],
    ids=["unknown", "lengths", "scalar", "flat", "two groups", "no groups", "same pair", "twice", "empty", "criteria"],
)
def test_a_mistake_in_a_list_is_named_with_its_line(sweep, text, line, words):
    message = sweep.write(text).program.refuses("study.toml", "--check")
    assert f"line {line}" in message and words in message


def test_a_graph_that_cannot_fit_is_refused(sweep):
    huge = ["study.toml", "--weak-nodes", 16384]
    refuses = sweep.write(case(nodes=100_000).replace("nodes =", "links_per_node = 1000, nodes =")).program.refuses
    assert "this machine or its cgroup has" in refuses(*huge, "-o", "out.h5")
    assert "give --node-memory" in refuses(*huge, "--check")
    sweep.write(case(nodes=100_000))
    assert "at least 262.1 GB, and --node-memory says 68.7 GB" in refuses(*huge, "--check", "--node-memory", "64GiB")
    assert "past the limit" in refuses(*huge, "--check", "--node-memory", "512GiB")
    sweep.program("study.toml", "--weak-nodes", 8192, "--check", "--node-memory", "512GiB")


def test_a_graph_that_the_ranks_draw_in_parts_need_not_fit_one_node(sweep):
    whole = case(nodes=2**30, queries="{ count = 1 }", more='to_all = true\ncounts = true\nparallel = "ranks"')
    check = ["study.toml", "--check", "--node-memory", "1GiB"]
    assert "needs at least" in sweep.write(whole).program.refuses(*check)
    sweep.write(whole.replace("barabasi", "scale-free")).program(*check)
