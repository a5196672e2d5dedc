"""Nothing is lost, mixed in or overwritten."""

import contextlib
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time

import h5py
import pytest
from sweeps import Sweep, case, children, cpu_seconds, finish, wait_until

RUN = "[run]\ncheckpoint_seconds = 0.02\n"
ENDLESS = case(queries="{ count = 100000000 }") + RUN
SHORT = case(queries="{ count = 6000, targets = 2 }") + RUN


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


def interrupt(sweep, sign=signal.SIGTERM, pieces=2):
    before = sweep.pieces()
    process = sweep.start()
    wait_until(lambda: sweep.pieces() >= before + pieces)
    process.send_signal(sign)
    return finish(process, 75)


def reference(sweep, group="c/auto"):
    sweep.run(output="whole.h5", threads=2)
    return sweep.rows(group, "whole.h5")


def test_fifty_kills_at_random_moments(sweep):
    cells = ["a/auto", "b/auto"]
    sweep.write("".join(case(name, queries="{ count = 3000, targets = 2 }") for name in "ab") + RUN)
    began = time.monotonic()
    sweep.run(output="whole.h5")
    whole = time.monotonic() - began
    want = [sweep.rows(cell, "whole.h5") for cell in cells]
    rng = random.Random(1)
    kills = resumed = 0
    while kills < 50 or sweep.checkpoint.exists():
        ranks = rng.choice([2, 3]) if kills % 8 == 7 else 0
        earlier = set(sweep.checkpoint.glob("*.run"))
        process = sweep.start(ranks=ranks, threads=rng.choice([1, 2]))
        if ranks or kills % 2:  # starting can take longer than the study, above all with MPI
            wait_until(lambda: set(sweep.checkpoint.glob("*.run")) - earlier or process.poll() is not None)  # noqa: B023
        if kills < 50:
            time.sleep(rng.uniform(0, whole / 3))
            with contextlib.suppress(ProcessLookupError, FileNotFoundError, IndexError):
                if process.poll() is None:
                    os.kill(rng.choice(children(process)) if ranks else process.pid, signal.SIGKILL)
        messages = process.communicate(timeout=120)[1]
        assert "paretopath-sweep:" not in messages
        assert "damaged" not in messages
        resumed += "resuming" in messages
        kills += process.returncode != 0
        if sweep.output.exists():
            assert [sweep.rows(cell) for cell in cells] == want
        if process.returncode == 0:
            sweep.output.unlink()
    assert resumed > 10


@pytest.mark.parametrize("sign", [signal.SIGTERM, signal.SIGUSR1, signal.SIGINT])
def test_a_signal_saves_the_rows_long_before_they_are_due(sweep, sign):
    process = sweep.write(ENDLESS.replace("0.02", "1000").replace("nodes = 200", "nodes = 5000")).start()
    wait_until(lambda: list(sweep.checkpoint.glob("*.run")))
    begun = cpu_seconds(process)
    wait_until(lambda: cpu_seconds(process) > begun + 0.2)
    process.send_signal(sign)
    assert "the same command resumes" in finish(process, 75)
    assert sweep.pieces()


def test_a_signal_to_one_rank_stops_all(sweep):
    process = sweep.write(ENDLESS).start(ranks=3)
    wait_until(sweep.pieces)
    os.kill(children(process)[-1], signal.SIGUSR1)
    assert finish(process, 75).count("paretopath-sweep:") == 1


def test_a_signal_to_an_idle_rank_stops_the_busy_one(sweep):
    stuck = 'command = ["sh", "-c", "read -r query; echo $PPID > busy; sleep 999"], time_limit = 999'
    sweep.write(case(queries="{ count = 1 }", more=f'algorithms = [{{ name = "stuck", {stuck} }}]'))
    process = sweep.start("--allow-commands", ranks=2)
    busy = sweep.folder / "busy"
    wait_until(lambda: busy.exists() and busy.read_text())
    time.sleep(0.3)
    [idle] = set(children(process)) - {int(busy.read_text())}
    os.kill(idle, signal.SIGUSR1)
    finish(process, 75)


def test_finished_queries_are_not_redone(sweep):
    interrupt(sweep.write(SHORT))
    done = int(re.search(r"resuming: (\d+) of 6000", sweep.run(ranks=2))[1])
    assert sweep.rows() == reference(sweep)
    with h5py.File(sweep.output) as file:
        assert (file["schedule/c/run"][:] == 0).sum() == done
        assert file["runs/1/cells/c/queries"][:].sum() == 6000 - done


def test_damaged_pieces_are_redone(sweep):
    interrupt(sweep.write(SHORT), pieces=3)
    [journal] = sweep.journals()
    content = bytearray(journal.read_bytes())
    second = content.index(b"PPSWEEP\n", 1)
    content[second - 100] ^= 1
    content[second + 20] ^= 1
    journal.write_bytes(content[:-9])
    assert sweep.run().count("is damaged") == 1
    assert sweep.rows() == reference(sweep)


def test_a_write_that_fails_costs_nothing_saved(sweep):
    interrupt(sweep.write(SHORT))

    def limit(size):
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    assert ".journal: cannot write it: File too large" in sweep.run(code=2, preexec_fn=limit(5000))
    (sweep.checkpoint / "results.tmp").mkdir()
    assert "out.h5: cannot write it: Is a directory" in sweep.run(code=2)
    assert not sweep.output.exists()
    assert "resuming: 6000 of 6000" in sweep.run()
    assert sweep.rows() == reference(sweep)


def test_a_changed_study_or_graph_is_refused(sweep, paretopath):
    study = ENDLESS.replace('generate = { model = "barabasi", nodes = 200 }', 'graph = "g.csv"')
    paretopath("generate", "barabasi", "--nodes", 200, "-o", "g.csv")
    interrupt(sweep.write(study))
    assert "resuming" in interrupt(sweep.write("# a comment changes nothing\n" + study))
    saved = sweep.pieces()
    assert "another study" in sweep.write(study.replace('"cost", ', "")).run(code=2)
    paretopath("generate", "barabasi", "--nodes", 200, "--seed", 2, "-o", "g.csv")
    assert "another study" in sweep.write(study).run(code=2)
    assert sweep.pieces() == saved
    assert "resuming" not in sweep.write(case()).run("--overwrite")
    assert sweep.rows() == reference(sweep)


def test_a_finished_result_is_kept(sweep):
    sweep.write(case()).run()
    content = sweep.output.read_bytes()
    assert "already finished" in sweep.run()
    assert "--overwrite" in sweep.write(case(nodes=100)).run(code=2)
    assert sweep.output.read_bytes() == content
    sweep.output.write_text("something else")
    assert "not a result" in sweep.run(code=2)
    assert sweep.output.read_text() == "something else"
    assert not sweep.checkpoint.exists()


def test_a_second_job_is_refused(sweep):
    first = sweep.write(ENDLESS).start()
    wait_until(sweep.pieces)
    try:
        assert f"another job (process {first.pid}" in sweep.run("--overwrite", code=2)
    finally:
        first.terminate()
    finish(first, 75)


def journal_syncs(sweep, text):
    """Runs a study, and returns how often its journal was synced."""
    trace = ["strace", "-f", "-y", "-o", "syncs", "-e", "trace=fdatasync"]
    command = [*trace, sweep.write(text).program.path, "study.toml", "-o", "out.h5", "--overwrite", "--threads", "1"]
    # LeakSanitizer cannot run under a tracer.
    subprocess.run(command, cwd=sweep.folder, env=os.environ | {"ASAN_OPTIONS": "detect_leaks=0"}, check=True)
    return (sweep.folder / "syncs").read_text().count(".journal>")


@pytest.mark.skipif(not shutil.which("strace"), reason="it needs strace")
def test_short_cells_share_a_sync_unless_checkpoints_are_due(sweep):
    tiny = case(nodes=list(range(10, 40)), queries="{ count = 2 }")
    assert journal_syncs(sweep, tiny + "[run]\ncheckpoint_seconds = 10000") == 1
    assert journal_syncs(sweep, tiny + "[run]\ncheckpoint_seconds = 0.01") > 2


def test_version_2_checkpoints_are_still_read(sweep, root):
    shutil.copytree(root / "tests/data/sweep-v2", sweep.folder, dirs_exist_ok=True)
    assert "resuming: 3 of 50" in sweep.run()
    assert sweep.rows() == reference(sweep)


def test_a_study_with_the_retired_key_split_resumes(sweep, root):
    shutil.copytree(root / "tests/data/sweep-v2-split", sweep.folder, dirs_exist_ok=True)
    assert "resuming: 4 of 16" in sweep.run()
    strategies = {
        "bottleneck/astar,split=always": "bands",
        "bottleneck/astar,split=never": "forward",
        "bottleneck/astar,split=auto": None,
        "sums,split=always/auto": "zones",
        "sums,split=never/auto": "forward",
        "widest/auto": "forward",
    }
    with h5py.File(sweep.output) as file:
        for group, strategy in strategies.items():
            assert re.findall(r"--strategy=(\w+)", file["cases"][group].attrs["command"]) == [strategy] * bool(strategy)
    sweep.run(output="whole.h5")
    assert all(sweep.rows(group) == sweep.rows(group, "whole.h5") for group in strategies)


def test_version_1_files_are_still_read(sweep, root):
    shutil.copytree(root / "tests/data/sweep-v1", sweep.folder, dirs_exist_ok=True)
    assert "already finished" in sweep.run(output="results.h5")
    assert "resuming: 3 of 3" in sweep.run()
    assert sweep.rows() == sweep.rows(output="results.h5")
    assert sweep.rows()["front_size"] == [3, 0, 1]
    sweep.run(output="fresh.h5")
    assert sweep.rows(output="fresh.h5")["digest"] == sweep.rows()["digest"]
