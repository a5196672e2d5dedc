"""What a row says of its query, its front and its search."""

import math

import h5py
import pytest
from sweeps import Sweep, case, datasets

LINKS = """source,target,delay,bandwidth
Zürich,b,1,10
b,a much longer name,1.5,20
Zürich,a much longer name,4,30
x,y,1,1
"""
STUDY = '[[case]]\nname = "c"\ngraph = "g.csv"\ncriteria = ["delay", "bandwidth"]\nqueries = { file = "q.csv" }\n'


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


def test_queries_and_the_extent_of_their_fronts(sweep):
    (sweep.folder / "g.csv").write_text(LINKS)
    (sweep.folder / "q.csv").write_text("Zürich,a much longer name,x\nb,y\nb,Zürich\n")
    sweep.write(STUDY).run(ranks=2)
    with h5py.File(sweep.output) as file:
        assert list(file["queries/c/source"].asstr()) == ["Zürich", "b", "b"]
        assert list(file["queries/c/targets"].asstr()) == ["a much longer name", "x", "y", "Zürich"]
        assert list(file["queries/c/target_counts"]) == [2, 1, 1]
    rows = datasets(sweep.output, "cases/c/auto")
    assert (rows["front_least"][0], rows["front_greatest"][0], rows["mean_links"][0]) == ([2.5, 10], [4, 30], 1.5)
    assert all(map(math.isnan, [*rows["front_least"][1], rows["mean_links"][1]]))
    assert (rows["front_least"][2], rows["front_greatest"][2]) == ([1, 10], [5.5, 20])
    assert min(rows["seconds_cpu"]) > 0


def test_every_pareto_algorithm_times_its_checks_and_counts_its_sets(sweep):
    names = ["astar", "bmt", "bmt-parallel", "pareto-bfs"]
    messages = sweep.write(case(more=f"stats = true\nalgorithms = {names}")).run(threads=2)
    for name in names:
        rows = datasets(sweep.output, f"cases/c/{name}")
        assert (
            0
            < math.fsum(t for t in rows["seconds_dominance"] if t > 0)
            < sum(rows["seconds_search"])
            <= sum(rows["seconds"])
        )
        assert all(0 < sum(sizes) <= 200 for sizes in rows["set_sizes"])
        assert sum(rows["lanes_compared"]) > 0
    assert ("cycles_search" in rows) != ("no hardware counters" in messages)
