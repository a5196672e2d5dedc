"""What a new user tries first."""

import os
import pty
import subprocess

import pytest


@pytest.mark.parametrize("words", [[], ["pareto"], ["market"], ["market", "book"]], ids=" ".join)
def test_help_is_a_command_too(paretopath, words):
    expected = paretopath(*words, "--help").stdout
    assert " ".join(["paretopath", *words, "[OPTIONS]"]) in expected
    assert paretopath("help", *words).stdout == expected


def test_help_within_a_command_and_on_a_misspelt_one(paretopath):
    assert paretopath("market", "help", "book").stdout == paretopath("market", "book", "--help").stdout
    assert "did you mean 'pareto'" in paretopath.refuses("help", "paerto")
    assert "did you mean" not in paretopath.refuses("route")


def test_a_time_limit_takes_a_unit(paretopath):
    paretopath("generate", "doubling", "--stages", 40, "-o", "g.csv")
    query = ["pareto", "g.csv", "--from", 0, "--to", 40, "--criteria", "c1,c2", "--no-paths"]
    [answer] = paretopath.json(*query, "--time-limit", "20ms", code=3)
    assert answer["reason"] == "the time limit of 0.02 s struck"


@pytest.mark.parametrize("targets", [["--to", "Oslo", "Riga"], ["--to=Oslo", "Riga"]], ids=" ".join)
def test_two_targets_after_one_flag(paretopath, root, targets):
    graph, rest = root / "inputs/europe.csv", ["--from", "Milan", "--criteria", "delay"]
    for arguments in ([graph, *rest, *targets], [*rest, *targets, graph]):
        assert "repeat --to: --to Oslo --to Riga" in paretopath.refuses("pareto", *arguments)
    paretopath("pareto", *rest, "--to", "Oslo", graph)
    assert "repeat" not in paretopath.refuses("pareto", *rest, "--to", "Oslo", "absent.csv")


def test_disjoint_verifies_without_k(paretopath, root):
    query = ["--from", "Milan", "--to", "Hamburg", "--criteria", "delay", "--verify"]
    [answer] = paretopath.json("disjoint", root / "inputs/europe.csv", *query)
    assert len(answer["paths"]) == 2


def on_a_terminal(program, *arguments):
    ours, theirs = pty.openpty()
    with (
        subprocess.Popen([program.path, *map(str, arguments)], stdout=theirs, cwd=program.folder),
        os.fdopen(ours, "rb", 0) as screen,
    ):
        os.close(theirs)
        shown = b""
        try:
            while chunk := screen.read(65536):
                shown += chunk
        except OSError:  # how Linux says that the other end has closed
            pass
    return shown.decode().splitlines()


def test_a_terminal_gets_the_ends_of_a_huge_front_and_a_pipe_all_of_it(paretopath):
    paretopath("generate", "doubling", "--stages", 11, "-o", "g.csv")
    query = ["pareto", "g.csv", "--from", 0, "--criteria", "c1,c2", "--no-paths", "--to"]
    piped, shown = paretopath(*query, 11).stdout.splitlines(), on_a_terminal(paretopath, *query, 11)
    assert len(piped) == 2 + 2048
    assert "2048 paths" in shown[0]
    assert [line.split() for line in shown[1:22] + shown[23:]] == [line.split() for line in piped[1:22] + piped[-20:]]
    assert "2008 more paths" in shown[22]
    assert "pipe" in shown[22]
    assert len(on_a_terminal(paretopath, *query, 11, "--csv")) == 1 + 2048
    assert len(on_a_terminal(paretopath, *query, 7)) == 2 + 128
