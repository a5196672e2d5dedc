"""When no path fits, `plan` names what is in the way."""

import pytest

SERVICES = """source,target,bandwidth,delay,cost,start,end,utilization
A,B,100,1,1,0,100,0.9
A,B,60,9,1,0,100,0.7
A,B,5,1,1,0,100,0.1
A,B,100,1,1,0,5,0.2
B,C,100,1,1,0,100,0.3
"""
WINDOW = ["--duration", 10, "--earliest", 0]
BEST = "cannot be met: the best possible in this window is"


@pytest.fixture
def reason(paretopath, tmp_path):
    (tmp_path / "s.csv").write_text(SERVICES)

    def of(*options, services="s.csv"):
        [answer] = paretopath.json("plan", services, "--from", "A", "--to", "C", *WINDOW, *options, code=1)
        return answer["reason"].removesuffix("; no later start fits either")

    return of


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--bandwidth 50 --max utilization=0.5", f"--max utilization=0.5 {BEST} 0.7"),
        ("--bandwidth 70 --max utilization=0.15", f"--max utilization=0.15 {BEST} 0.9"),
        ("--bandwidth 50 --max utilization=0.5 --no-through A --weights cost=1", f"--max utilization=0.5 {BEST} 0.7"),
        ("--bandwidth 50 --max utilization=0.5 --budget 1e6 --mode cheapest", f"--max utilization=0.5 {BEST} 0.7"),
        ("--bandwidth 1 --min bandwidth=200", f"--min bandwidth=200 {BEST} 100"),
        (
            "--bandwidth 50 --max utilization=0.7 --min bandwidth=100",
            "each limit can be met in this window, but not all at once",
        ),
        ("--bandwidth 200 --max utilization=0.15", "--bandwidth 200 cannot be met: the widest path offers 100"),
        (
            "--bandwidth 50 --link-max utilization=0.5 --avoid-link 3",
            "--bandwidth 50 cannot be met: the widest path offers 5, without the links and nodes that are left out",
        ),
    ],
)
def test_a_limit_on_a_bottleneck_is_blamed_if_it_is_in_the_way(reason, options, expected):
    assert reason(*options.split()) == expected


def test_so_is_a_querys_own_limit(paretopath, tmp_path):
    (tmp_path / "s.csv").write_text(SERVICES)
    (tmp_path / "q.csv").write_text("source,target,max_utilization\nA,C,0.5\nA,C,\nB,C,0.2\n")
    first, second, third = paretopath.json("plan", "s.csv", "--queries", "q.csv", "--bandwidth", 50, *WINDOW)
    assert first["reason"].startswith(f"max_utilization=0.5 {BEST} 0.7") and second["status"] == "complete"
    assert third["reason"].startswith(f"max_utilization=0.2 {BEST} 0.3")


def test_on_a_market_neither_a_limit_nor_a_reservation_is_taken_for_validity(paretopath, reason):
    paretopath("market", "import", "m.db", "s.csv")
    assert reason("--bandwidth", 1, "--min", "bandwidth=200", services="m.db") == f"--min bandwidth=200 {BEST} 100"
    paretopath("plan", "m.db", "--from", "B", "--to", "C", "--bandwidth", 100, *WINDOW, "--reserve")
    for limit in (["--min", "bandwidth=200"], ["--max", "delay=1"]):
        assert reason("--bandwidth", 1, *limit, services="m.db").startswith("reservations leave no path")
