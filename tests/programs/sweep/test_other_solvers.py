"""Other people's programs in a study."""

import json
import os
import signal
import sys
from pathlib import Path

import pytest
from sweeps import Sweep, case, datasets, finish, wait_until

# It answers as the example does, but for the second query that it is ever asked.
UNRULY = """
import os, subprocess, sys, time
solver = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
for line in sys.stdin:
    print(line, end="", file=solver.stdin, flush=True)
    answer = solver.stdout.readline()
    with open("asked", "a") as asked:
        print(os.getpid(), file=asked)
    if len(open("asked").readlines()) == 2:
        {}
    print(answer, end="", flush=True)
"""


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


@pytest.fixture
def plain(bin_folder):
    return [str(bin_folder / "paretopath-plain-solver"), "{graph}", "{kinds}"]


@pytest.fixture
def unruly(sweep, plain):
    def write(misdeed, keys=""):
        (sweep.folder / "unruly.py").write_text(UNRULY.format(misdeed))
        return sweep.write(study([sys.executable, "unruly.py", *plain], keys, queries="{ count = 4 }"))

    return write


def study(command, keys="", more="", **options):
    return case(
        more=f'{more}\nalgorithms = ["auto", {{ name = "mine", command = {json.dumps(command)}{keys} }}]', **options
    )


def test_the_example_agrees_on_every_kind_of_criterion(sweep, plain):
    text = study(plain, more='store = "fronts"\nlink_min = { bandwidth = 100 }\navoid = ["3"]\nrepetitions = 2')
    kinds = '["bandwidth", "delay", "cost:max", "availability"]\nassign = ["availability=uniform(0.9,1,0.01)"]'
    sweep.write(text.replace('["delay", "cost", "bandwidth"]', kinds)).run("--allow-commands", ranks=2)
    ours, theirs = (datasets(sweep.output, f"cases/c/{name}") for name in ("auto", "mine"))
    assert theirs["fronts/values"] == ours["fronts/values"]
    assert theirs["status"] == ours["status"] and max(ours["front_size"]) > 5
    assert set(theirs["failure"]) == {0}
    assert not sweep.checkpoint.exists()


@pytest.mark.parametrize(
    ("misdeed", "keys", "status", "failure", "words"),
    [
        ("sys.exit('no more luck')", "", 4, 4, "exited with code 1; its last message was 'no more luck'"),
        ("os.kill(os.getpid(), 11)", "", 4, 4, "signal 11"),
        ("time.sleep(100)", ", time_limit = 1", 3, 1, "time limit of 1 s"),
        ("hoard = b'x' * 10**8; time.sleep(100)", ', memory_limit = "50M"', 3, 2, "memory limit"),
        ("print('thinking...')", "", 4, 5, "printed 'thinking...', and it is not a JSON object"),
        ("""answer = '{"paths": [{"values": [1, 2]}]}\\n'""", "", 4, 5, 'does not have 3 "values"'),
        ("""answer = '{"paths": [{"values": [1, 2.5, 3]}]}\\n'""", "", 4, 5, "not a whole number"),
    ],
    ids=["exit", "crash", "hang", "memory", "chatter", "short", "fraction"],
)
def test_a_failure_costs_one_row(unruly, misdeed, keys, status, failure, words):
    sweep = unruly(misdeed, keys)
    [warning] = [line for line in sweep.run("--allow-commands").splitlines() if line.startswith("warning")]
    assert "query 1" in warning and words in warning
    rows = datasets(sweep.output, "cases/c/mine")
    assert (rows["status"], rows["failure"]) == ([0, status, 0, 0], [0, failure, 0, 0])
    assert len(set((sweep.folder / "asked").read_text().split())) == 2


@pytest.mark.parametrize("ranks", [0, 2])
def test_a_program_that_answers_nothing_fails_the_run_each_time(sweep, ranks):
    sweep.write(study(["false"], queries="{ count = 3 }"))
    for news in ("wrote out.h5", "already finished"):
        messages = sweep.run("--allow-commands", code=4, ranks=ranks)
        assert news in messages and messages.count("'mine' hung, crashed or printed no answer on every query") == 1
        assert datasets(sweep.output, "cases/c/mine")["failure"] == [4, 4, 4]
        assert not sweep.checkpoint.exists()


def test_a_program_that_is_always_too_slow_does_not_fail_the_run(sweep):
    slow = ["sh", "-c", "read -r query; sleep 100"]
    sweep.write(study(slow, ", time_limit = 0.1", queries="{ count = 1 }")).run("--allow-commands")
    assert datasets(sweep.output, "cases/c/mine")["failure"] == [1]


def test_a_wrong_front_fails_the_run_unless_the_program_is_a_heuristic(unruly):
    misdeed = """answer = '{"paths": []}\\n'"""
    sweep = unruly(misdeed)
    assert "disagree" in sweep.run("--allow-commands", code=4)
    (sweep.folder / "asked").unlink()
    unruly(misdeed, ", exact = false").run("--allow-commands", "--overwrite")
    assert datasets(sweep.output, "cases/c/mine")["recall"] == [1, 0, 1, 1]


def test_loading_is_not_timed_and_has_a_limit_of_its_own(sweep):
    slow = ["sh", "-c", """sleep 1; while read -r query; do echo '{"paths": []}'; done"""]
    sweep.write(study(slow, ", exact = false, time_limit = 0.5", queries="{ count = 1 }")).run("--allow-commands")
    assert datasets(sweep.output, "cases/c/mine")["failure"] == [0]
    sweep.write(study(slow, ", load_limit = 0.1", queries="{ count = 1 }"))
    assert "had not read a query after 0.1 s" in sweep.run("--allow-commands", "--overwrite", code=4)
    sweep.write(study(slow, ", load_limit = 5", queries="{ count = 1 }")).run("--allow-commands", code=2)


def test_cpu_time_includes_children_that_have_ended(sweep):
    burn = f"{sys.executable} -c 'import time\nwhile time.process_time() < 0.2: pass'"
    wrapper = ["sh", "-c", f"""while read -r query; do {burn}; echo '{{"paths": []}}'; done"""]
    sweep.write(study(wrapper, ", exact = false", queries="{ count = 1 }")).run("--allow-commands")
    assert datasets(sweep.output, "cases/c/mine")["seconds_cpu"][0] > 0.15


def test_a_stop_that_also_ends_the_program_is_no_failure_of_it(unruly):
    sweep = unruly("open('stuck', 'w'); time.sleep(100)")
    process = sweep.start("--allow-commands")
    wait_until((sweep.folder / "stuck").exists)
    process.send_signal(signal.SIGTERM)
    os.kill(int((sweep.folder / "asked").read_text().split()[-1]), signal.SIGKILL)
    finish(process, 75)
    sweep.run("--allow-commands")
    assert datasets(sweep.output, "cases/c/mine")["failure"] == [0] * 4


@pytest.mark.parametrize(("sign", "code"), [(signal.SIGTERM, 75), (signal.SIGKILL, -9)])
def test_the_program_ends_with_the_sweep(unruly, sign, code):
    sweep = unruly("open('stuck', 'w'); time.sleep(100)")
    process = sweep.start("--allow-commands")
    wait_until((sweep.folder / "stuck").exists)
    command_line = Path("/proc") / (sweep.folder / "asked").read_text().split()[-1] / "cmdline"
    process.send_signal(sign)
    assert "warning" not in finish(process, code)
    wait_until(lambda: not command_line.exists() or not command_line.read_text(), 10)


def test_the_graph_that_a_program_gets(sweep):
    (sweep.folder / "g.csv").write_text("source,target,delay,bandwidth\na,b,1.5,20\nb,c,2,5\n")
    keys = 'graph = "g.csv"\ncriteria = ["delay", "bandwidth"]\nlink_min = { bandwidth = 10 }\nqueries = { count = 1 }'
    done = sweep.write(f'[[case]]\nname = "c"\n{keys}').program("study.toml", "--write-graph", "c")
    assert done.stdout == "p sp 3 2\na 1 2 15 20\na 2 1 15 20\n"
    assert "sum,min" in done.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (study(["./absent"]), "missing or not executable"),
        (study(["./mine {graph}"]), "list its words"),
        (study(["true"], more="max = { delay = 5 }"), "limit on a sum"),
        (study(["true"], more="per_target = true"), "--per-target"),
        (study(["true"], more="verify = true"), "verify = false"),
        (study(["true"], ', isa = "scalar"'), "no key 'isa'"),
        (study(["true"]).replace("mine", "bmt"), "a name of its own"),
    ],
    ids=["absent", "shell", "limit", "per-target", "verify", "isa", "name"],
)
def test_what_a_program_cannot_honour_is_refused(sweep, text, words):
    message = sweep.write(text).run("--allow-commands", code=2)
    assert words in message and "study.toml, line" in message


def test_nothing_is_run_unasked(sweep):
    assert "--allow-commands" in sweep.write(study(["touch", "ran"])).run(code=2)
    assert not (sweep.folder / "ran").exists()
