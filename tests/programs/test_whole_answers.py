"""Options that are about a whole answer act after its parts are merged, and each query of a file stands alone."""

import h5py
import pytest

SERVICES = "source,target,bandwidth,cost,delay,start,end\n"
DEMAND = ["--bandwidth", 1, "--duration", 5, "--earliest", 0, "--latest", 25]
BOTH = ["--directed", "--from", "A", "--from", "B", "--to", "C"]


@pytest.fixture
def ask(paretopath, tmp_path):
    def run(problem, table, *words, code=0):
        (tmp_path / "net.csv").write_text(table)
        answers = paretopath.json(problem, "net.csv", *words, "--verify", code=code)
        return answers if "--queries" in words else answers[0]

    return run


def values(answer):
    return [path["values"] for path in answer["paths"]]


def test_epsilon_thins_the_merged_front(ask):
    table = "source,target,x,y\nA,C,200,210\nA,C,208,200\nB,C,209,201\n"
    assert values(ask("pareto", table, *BOTH, "--criteria", "x,y", "--epsilon", 0.1)) in ([[200, 210]], [[208, 200]])


def test_epsilon_still_saves_work_with_several_sources(paretopath):
    paretopath("generate", "grid", "--nodes", 900, "--correlation", -0.4, "-o", "grid.csv")
    words = ["pareto", "grid.csv", "--from", 1, "--from", 30, "--to", 899, "--criteria", "c1,c2,c3", "--no-paths"]
    [whole], [thinned] = (
        paretopath.json(*words, "--stats", "--threads", 1, *more) for more in ([], ["--epsilon", 0.5])
    )
    assert 4 * thinned["stats"]["labels_made"] < whole["stats"]["labels_made"]


def test_the_cap_on_ties_is_for_the_merged_front(ask):
    ties = [*BOTH, "--criteria", "x", "--ties", "--max-ties", 2]
    dominated = ask("pareto", "source,target,x\n" + "A,C,5\n" * 6 + "B,C,1\n" * 3, *ties)
    assert (dominated["status"], values(dominated)) == ("complete", [[1]] * 3)
    assert values(ask("pareto", "source,target,x\n" + "A,C,1\n" * 3 + "B,C,1\n" * 3, *ties, code=3)) == [[1]] * 3


def test_the_cap_on_tied_pairs_is_for_the_merged_front(ask):
    ties = [*BOTH, "--cost", "x", "--ties", "--max-ties", 3]
    dominated = ask("protect", "source,target,x\n" + "A,C,5\n" * 6 + "B,C,1\n" * 3, *ties)
    assert (dominated["status"], len(dominated["pairs"])) == ("complete", 3)
    assert len(ask("protect", "source,target,x\n" + "A,C,1\n" * 3 + "B,C,1\n" * 3, *ties, code=3)["pairs"]) == 3


@pytest.mark.parametrize("mode", ["pareto", "cheapest"])
def test_a_plan_from_several_sources_prefers_the_earliest_start(ask, mode):
    answer = ask("plan", SERVICES + "A,C,1,1,1,20,30\nB,C,1,1,1,10,30\n", *BOTH, *DEMAND, "--mode", mode)
    assert [(path["source"], path["start"]) for path in answer["paths"]] == [("B", 10)]


def test_a_heuristic_gives_one_path_from_several_sources(ask):
    table = "source,target,x\nA,D,1\nD,C,1\nB,C,3\n"
    assert values(ask("constrained", table, *BOTH, "--max", "x=5", "--algorithm", "tamcra")) == [[1]]


def test_a_later_start_brings_up_paths_beyond_the_first_k(ask):
    table = SERVICES + "A,C,1,5,6,0,10\nA,C,1,6,5,0,10\nA,C,1,50,1,0,10\nA,C,1,4,4,20,30\n"
    answer = ask("plan", table, "--from", "A", "--to", "C", *DEMAND, "-k", 2, "--algorithm", "per-step")
    assert values(answer) == [[4, 4], [50, 1]]


def test_a_sample_that_finds_a_path_to_some_target_is_approximate(ask):
    table = "source,target,x,y\nA,B,1,1\nA,C,1,9\n"
    words = ["--from", "A", "--to", "B", "--to", "C", "--criteria", "x", "--per-target", "--sample", 2, "--max", "y=5"]
    answer = ask("pareto", table, *words)
    assert (answer["status"], values(answer)) == ("approximate", [[1]])


def test_weights_go_to_the_column_that_is_spelt_so(ask, paretopath):
    table = SERVICES.replace("\n", ",Up,up\n") + "A,C,1,1,1,0,30,1,9\nA,C,1,1,1,0,30,9,1\n"
    words = ["--from", "A", "--to", "C", "--criteria", "Up,up"]
    assert values(ask("pareto", table, *words, "--pick", "up=1")) == [[9, 1]]
    assert values(ask("plan", table, *words, *DEMAND, "--weights", "up=1")) == [[9, 1], [1, 9]]
    assert "differ only in case" in paretopath.refuses("pareto", "net.csv", *words, "--pick", "UP=1")


def test_a_largest_value_of_zero_ties_with_the_empty_path(ask):
    words = ["--from", "A", "--to", "A", "--to", "B", "--criteria", "load:max", "--ties"]
    answer = ask("pareto", "source,target,load\nA,B,0\nA,B,3\n", *words)
    assert [path["links"] for path in answer["paths"]] == [[], [0]]


@pytest.mark.parametrize(
    "words",
    [
        ["pareto", "--criteria", "cost,bandwidth"],
        ["ranked", "--criteria", "cost", "-k", 3],
        ["constrained", "--minimize", "cost"],
        ["protect"],
        ["plan", *DEMAND],
    ],
    ids=lambda words: words[0],
)
def test_a_query_is_answered_as_if_it_were_alone_in_its_file(ask, tmp_path, words):
    table = SERVICES.replace("\n", ",fuel,toll\n") + "A,B,7,1,1,0,30,inf,1\nA,C,3,5,1,0,30,1,inf\nC,B,4,5,1,0,30,1,1\n"
    queries = {"A,B,,": [], "A,B,9,": ["--max", "fuel=9"], "A,B,,9": ["--max", "toll=9"]}
    (tmp_path / "asked.csv").write_text("source,target,max_fuel,max_toll\n" + "\n".join([*queries, "A,C,9,9"]))
    problem, *options = words
    *together, neither = ask(problem, table, *options, "--queries", "asked.csv", "--threads", 2)
    assert neither["status"] == "no_path"
    for answer, limits in zip(together, queries.values(), strict=True):
        alone = ask(problem, table, *options, "--from", "A", "--to", "B", *limits)
        assert answer | {"seconds": 0} == alone | {"seconds": 0}
    if problem == "constrained":
        assert [values(answer) for answer in together] == [[[1]], [[10]], [[1]]]


def test_a_blank_limit_costs_no_work_and_leaves_its_cell_empty(paretopath, tmp_path):
    paretopath("generate", "grid", "--nodes", 400, "-o", "grid.csv")
    (tmp_path / "asked.csv").write_text("source,target,max_c3\n0,399,\n0,1,1000\n")
    words = ["pareto", "grid.csv", "--criteria", "c1,c2", "--epsilon", 0.01, "--threads", 1]
    first, _ = paretopath.json(*words, "--stats", "--queries", "asked.csv")
    [alone] = paretopath.json(*words, "--stats", "--from", 0, "--to", 399)
    assert (first["paths"], first["stats"]["labels_made"]) == (alone["paths"], alone["stats"]["labels_made"])
    lines = paretopath(*words, "--queries", "asked.csv", "--csv").stdout.splitlines()
    header, *rows = (line.split(",") for line in lines)
    assert {(row[0], row[header.index("c3")] == "") for row in rows} == {("0", True), ("1", False)}


def test_strategies_are_variants_of_one_algorithm_in_a_study(program, tmp_path):
    (tmp_path / "study.toml").write_text("""
        [[case]]
        name = "grid"
        generate = { model = "grid", nodes = 36 }
        problem = "pareto"
        criteria = ["c1", "c2"]
        algorithms = [{ name = "astar", strategy = ["forward", "zones"] }]
        queries = { count = 3 }
    """)
    program("paretopath-sweep")("study.toml", "-o", "out.h5", "--threads", 1)
    with h5py.File(tmp_path / "out.h5") as file:
        forward, zones = (list(group["digest"]) for group in file["cases/grid"].values())
    assert forward == zones and len(forward) == 3


def test_a_query_that_the_algorithm_refuses_is_named_before_any_answer(paretopath, tmp_path):
    (tmp_path / "net.csv").write_text("source,target,x,y\nA,B,1,1\n")
    (tmp_path / "asked.csv").write_text("source,target,max_x,max_y\nA,B,1,1\nA,B,1,\n")
    refusal = paretopath.refuses("constrained", "net.csv", "--algorithm", "bsa", "--queries", "asked.csv")
    assert "asked.csv, line 3" in refusal and "two limits" in refusal
