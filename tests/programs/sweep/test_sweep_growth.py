"""Extending a finished study, and looking into an unfinished one."""

import shutil
import signal

import h5py
import pytest
from sweeps import Sweep, case, datasets, finish, wait_until

SMALL = case(queries="{ count = 20, targets = 2 }", more='store = "paths"\nstats = true')
GROWN = SMALL.replace("20,", "30,").replace("200", "[100, 200]") + 'algorithms = ["bmt", "auto", { sample = 1 }]\n'
RUN = "[run]\ncheckpoint_seconds = 0.02\n"


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


def answers(path, group):
    """All that does not depend on the clock."""
    kept = ("query", "digest", "front_size", "front_least", "recall", "values", "source", "target_counts", "targets")
    return str({name: values for name, values in datasets(path, group).items() if name.split("/")[-1] in kept})


def test_only_what_is_new_is_computed(sweep):
    sweep.write(SMALL).run()
    before = datasets(sweep.output, "cases/c/auto")
    assert "--extend" in sweep.write(GROWN + case("d")).run(code=2)
    sweep.run("--extend", ranks=2)
    sweep.run(output="whole.h5")
    for group in ("cases", "queries"):
        assert answers(sweep.output, group) == answers(sweep.folder / "whole.h5", group)
    after = datasets(sweep.output, "cases/c,nodes=200/auto")
    assert str({name: after[name][: len(values)] for name, values in before.items()}) == str(before)
    assert {len(values) for name, values in after.items() if "/" not in name} == {30}
    with h5py.File(sweep.output) as file:
        assert list(file["schedule/c,nodes=200/run"]) == [0] * 20 + [1] * 10
        assert list(file["runs/0/cells"]) == ["c,nodes=200"]
        assert [file[f"cases/c,nodes=200/{name}"].attrs["added_in_run"] for name in ("auto", "bmt")] == [0, 1]
    assert "already finished" in sweep.run()
    assert ": 5 queries" in sweep.write(GROWN + case("d").replace("40", "45")).run("--extend")


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (SMALL.replace("20,", "10,"), "fewer than its 20 queries"),
        (SMALL + 'algorithms = ["bmt"]', "no longer has 'auto'"),
        (SMALL + "time_limit = 5", "settings"),
        (SMALL.replace("targets = 2", "targets = 3"), "settings"),
    ],
    ids=["queries", "algorithm", "option", "targets"],
)
def test_no_row_is_lost_or_mixed_with_others(sweep, study, words):
    sweep.write(SMALL).run()
    content = sweep.output.read_bytes()
    assert words in sweep.write(study).run("--extend", code=2)
    assert sweep.output.read_bytes() == content


def test_a_new_algorithm_is_checked_against_the_stored_digests(sweep):
    sweep.write(SMALL).run()
    with h5py.File(sweep.output, "r+") as file:
        file["cases/c/auto/digest"][7] = 1
    message = sweep.write(SMALL + 'algorithms = ["auto", "bmt"]').run("--extend", code=4)
    assert "query 7" in message and "earlier result" in message


def test_a_result_of_version_1_grows_with_its_query_file(sweep, root):
    shutil.copytree(root / "tests/data/sweep-v1", sweep.folder, dirs_exist_ok=True)
    queries = (sweep.folder / "q.txt").read_text()
    (sweep.folder / "q.txt").write_text("c d\n" + queries)
    assert "has changed since" in sweep.run("--extend", output="results.h5", code=2)
    (sweep.folder / "q.txt").write_text(queries + "c d\n")
    sweep.run("--extend", output="results.h5")
    assert sweep.rows(output="results.h5")["front_size"] == [3, 0, 1, 1]
    assert datasets(sweep.folder / "results.h5", "queries/c")["source"] == [b"", b"", b"", b"c"]


def test_a_replay_grows(sweep):
    study = '[[case]]\nname = "c"\nproblem = "plan"\ngenerate = { model = "services", nodes = 10 }\n'
    sweep.write(study + "requests = { streams = 2, count = 5 }").run()
    sweep.write(study + 'requests = { streams = 3, count = 5 }\nalgorithms = ["auto", "per-step"]').run("--extend")
    sweep.run(output="whole.h5")
    assert answers(sweep.output, "cases") == answers(sweep.folder / "whole.h5", "cases")


def test_an_extension_resumes_and_leaves_the_result_whole_meanwhile(sweep):
    study = case(queries="{ count = 2000, targets = 2 }")
    sweep.write(study + RUN).run()
    content = sweep.output.read_bytes()
    process = sweep.write(study + 'algorithms = ["auto", "bmt"]\n' + RUN).start("--extend")
    wait_until(sweep.pieces)
    process.send_signal(signal.SIGKILL)
    finish(process, -9)
    assert sweep.output.read_bytes() == content
    sweep.program("--snapshot", "out.h5", "-o", "so-far.h5")
    assert datasets(sweep.folder / "so-far.h5", "cases/c").keys() == datasets(sweep.output, "cases/c").keys()
    assert "resuming" in sweep.run("--extend", threads=2)
    assert sweep.rows("c/bmt") == sweep.rows()


def test_a_snapshot_of_a_running_sweep(sweep):
    process = sweep.write(case(queries="{ count = 10000000 }") + case("later") + RUN).start(ranks=2)
    try:
        wait_until(lambda: sweep.pieces() > 5)
        sweep.program("--snapshot", "out.h5", "-o", "so-far.h5")
        assert "only another snapshot" in sweep.program.refuses("--snapshot", "out.h5", "-o", "out.h5")
        assert process.poll() is None
    finally:
        process.terminate()
        process.communicate(timeout=60)
    rows, asked = (
        datasets(sweep.folder / "so-far.h5", "cases/c/auto"),
        datasets(sweep.folder / "so-far.h5", "queries/c"),
    )
    assert rows["query"] == sorted(set(rows["query"])) and len(rows["front_least"]) == len(rows["query"])
    sweep.write(case(queries="{ count = 5 }")).run(output="first.h5")
    assert rows["digest"][:5] == sweep.rows(output="first.h5")["digest"]
    assert asked["source"][:5] == datasets(sweep.folder / "first.h5", "queries/c")["source"]


def test_a_snapshot_of_version_1_checkpoints_needs_the_study(sweep, root):
    shutil.copytree(root / "tests/data/sweep-v1", sweep.folder, dirs_exist_ok=True)
    assert "name that too" in sweep.program.refuses("--snapshot", "out.h5", "-o", "so-far.h5")
    sweep.program("study.toml", "--snapshot", "out.h5", "-o", "so-far.h5")
    assert sweep.rows(output="so-far.h5") == sweep.rows(output="results.h5")
