"""Threads, Ctrl-C, pickles and multiprocessing."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from paretopath import Graph, InputError

SIDE = 200


@contextmanager
def ctrl_c_after(seconds):
    """From a Python thread, which runs only if the search has released the GIL. Yields a list for when it came."""
    sent = []

    def send():
        sent.append(time.monotonic())
        os.kill(os.getpid(), signal.SIGINT)

    timer = threading.Timer(seconds, send)
    timer.start()
    try:
        yield sent
    finally:
        timer.cancel()


@pytest.fixture(autouse=True)
def usual_handler():
    """A shell starts a background job with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture(scope="module")
def grid():
    """Large enough for OpenMP, and for a search from corner to corner that takes hours."""
    nodes = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
    sources, targets = np.append(nodes[:, :-1], nodes[:-1]), np.append(nodes[:, 1:], nodes[1:])
    a, b, c, d = np.random.default_rng(1).integers(1, 1000, (4, len(sources))) / 10
    return Graph.from_arrays(sources, targets, a=a, b=b, c=c, d=d)


def hops_between(graph, source, target):
    return graph.batch("constrained", [(source, target)] * 4, threads=2)[3].values[0, 0]


def endless_searches(grid):
    corners, budget = (0, SIDE * SIDE - 1), {"time_limit": 20, "threads": 2}
    return {
        "pareto": lambda ends=corners: grid.pareto(*ends, criteria="a,b,c,d", **budget),
        "batch": lambda ends=corners: grid.batch("pareto", [ends] * 6, criteria="a,b,c,d", **budget)[0],
    }


@pytest.mark.parametrize("name", ["pareto", "batch"])
def test_ctrl_c_stops_a_search_and_leaves_it_usable(grid, name):
    search, delays = endless_searches(grid)[name], []
    before = search((0, 1)).values.tolist()
    for _ in range(3):
        with ctrl_c_after(0.15) as sent, pytest.raises(KeyboardInterrupt):
            search()
        delays.append(time.monotonic() - sent[0])
    assert min(delays) < 0.1  # on a busy machine, any one may be late
    after = search((0, 1))
    assert after.complete and after.values.tolist() == before


@contextmanager
def harmless_signals():
    """Yields a list that grows with each."""
    seen, done = [], threading.Event()

    def send():
        for _ in range(20):
            if done.wait(0.001):
                return
            os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, lambda *_: seen.append(1))
    sender = threading.Thread(target=send)
    sender.start()
    try:
        yield seen
    finally:
        done.set()
        sender.join()


@pytest.fixture(scope="module")
def ring():
    """From 0 to 1 there are two short links, and then the long way round, which takes a while to find."""
    nodes = np.arange(1_000_000)
    return Graph.from_arrays(np.append(nodes, 0), np.append(np.roll(nodes, -1), 1))


def test_a_handler_that_raises_nothing_costs_no_path(ring):
    paths = ring.ranked(0, 1, criteria="hops")
    assert next(paths).values == (1,)
    with harmless_signals() as seen:
        assert [path.values for path in paths] == [(1,), (999_999,)] and seen
    ring.ranked(0, 0, k=5, criteria="hops")  # prepares, so that the signals meet the search itself
    with harmless_signals() as seen:
        answer = ring.ranked(0, 1, k=5, criteria="hops")
    assert seen and answer.complete and answer.values.tolist() == [[1], [1], [999_999]]


def test_an_iterator_goes_on_after_ctrl_c(ring):
    paths = ring.ranked(0, 1, criteria="hops")
    assert next(paths).values == next(paths).values == (1,)
    with pytest.raises(KeyboardInterrupt), ctrl_c_after(0.005):
        next(paths)
    assert [path.values for path in paths] == [(999_999,)]


def test_threads_share_a_graph():
    network = nx.gnm_random_graph(300, 900, seed=1)
    expected, graph = nx.single_source_shortest_path_length(network, 0), Graph.from_networkx(network)

    def hops(target):
        return graph.constrained(0, target, max={"hops": 100 + target % 12}).values[0, 0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(hops, list(expected) * 3)) == list(expected.values()) * 3


def test_the_interpreter_ends_while_a_daemon_thread_searches():
    program = """
import threading, time, paretopath
graph = paretopath.Graph.generate("grid", nodes=400)
def search():
    while True: graph.pareto(0, 399, criteria="c1,c2", threads=1)
threading.Thread(target=search, daemon=True).start()
time.sleep(0.1)
"""
    assert subprocess.run([sys.executable, "-c", program], timeout=60).returncode == 0


def in_the_child(graph):
    assert Graph.from_arrays(np.zeros(10**5, int), np.ones(10**5, int), x=np.ones(10**5)).number_of_edges() == 10**5
    assert hops_between(graph, 0, 3) == 3
    assert hops_between(pickle.loads(pickle.dumps(graph)), 0, SIDE + 1) == 2


def test_a_forked_child_searches_after_its_parent_has_used_threads(grid):
    assert hops_between(grid, 0, 2) == 2
    child = multiprocessing.get_context("fork").Process(target=in_the_child, args=[grid])
    child.start()
    child.join(30)
    child.kill()
    assert child.exitcode == 0


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_takes_graphs_and_returns_answers(grid, method):
    with multiprocessing.get_context(method).Pool(1) as pool:
        answers = pool.starmap_async(grid.constrained, [(0, 5), (0, SIDE)]).get(60)
    assert [answer.paths[0].nodes for answer in answers] == [[0, 1, 2, 3, 4, 5], [0, SIDE]]


def test_a_pickle_of_version_1_loads():
    """The sample never changes. It is a multigraph with the edge ("A", (0, 1), "k") of 0.1 km, and an answer on it."""
    graph, answer = pickle.loads(Path(__file__).with_name("graph-v1.pickle").read_bytes())
    for [path] in (graph.pareto("A", (0, 1), criteria="km"), answer):
        assert (path.edges, path.values) == ([("A", (0, 1), "k")], (0.1,))


def test_a_newer_or_damaged_pickle_is_refused(europe):
    version, fields, *rest = europe.__getstate__()
    for state, message in (
        ((version + 1, fields, *rest), "version"),
        ((version, b"\x63" + fields[1:], *rest), "version 99"),
        ((version, fields[:-100], *rest), "damaged"),
    ):
        with pytest.raises(InputError, match=message):
            Graph.__new__(Graph).__setstate__(state)


def test_a_pickle_keeps_the_lines_for_messages(tmp_path):
    (tmp_path / "g.csv").write_text("source,target,km\nA,B,1\nB,C,-1\n")
    with pytest.raises(InputError, match=r"g\.csv, line 3: column 'km'"):
        pickle.loads(pickle.dumps(Graph.read(tmp_path / "g.csv"))).pareto("A", "C", criteria="km")
