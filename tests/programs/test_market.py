"""The market as its users run it: from a shell, several at once, and killed at any moment."""

import json
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from itertools import pairwise

import pytest

HEADER = "id,source,target,bandwidth,delay,cost,start,end\n"


def request(bandwidth, earliest=0, target="C"):
    window = ["--duration", 10, "--earliest", earliest]
    return ["plan", "m.db", "--from", "A", "--to", target, "--bandwidth", bandwidth, *window]


def execute(file, script):
    with closing(sqlite3.connect(file)) as database:
        database.executescript(script)


@pytest.fixture
def market(paretopath, tmp_path):
    (tmp_path / "s.csv").write_text(HEADER + "ab,A,B,1000,1,0.1,0,100\nbc,B,C,1000,2,0.2,0,100\n")
    paretopath("market", "import", "m.db", "s.csv")
    return tmp_path / "m.db"


def reservations(paretopath):
    return paretopath.json("market", "list", "m.db", "--reservations")


def test_the_walk_through_of_the_manual(paretopath, root):
    paretopath("market", "import", "m.db", root / "inputs/services.csv")
    ask = ["plan", "m.db", "--from", "Lisbon", "--to", "Paris", "--bandwidth", 300, "--duration", "2h"]
    ask += ["--earliest", "2026-03-01T20:00+01:00", "--latest", "2026-03-01T23:30+01:00"]
    [answer] = paretopath.json(*ask, "--reserve", "--verify")
    assert [(p["values"], p["start"][11:], p["price"]) for p in answer["paths"]] == [
        ([0.03, 24], "23:00:00+01:00", 1080),
        ([0.06, 22], "20:00:00+01:00", 2160),
        ([0.12, 19], "20:00:00+01:00", 4320),
    ]
    free = paretopath.json("market", "list", "m.db", "--free", "mad-par-night")
    assert [(f["end"], f["free"]) for f in free] == [("2026-03-02T00:00:00Z", 100), ("2026-03-02T06:00:00Z", 400)]
    assert len(paretopath.json(*ask)[0]["paths"]) == 2
    paretopath("market", "release", "m.db", answer["reservation"])
    assert len(paretopath.json(*ask)[0]["paths"]) == 3
    assert "--utc-offset" in paretopath.refuses(*ask[:-4], "--earliest", "2026-03-01 20:00")


def test_a_change_does_not_count_its_own_bandwidth_and_a_failed_one_keeps_the_old(paretopath, market):
    paretopath(*request(900), "--reserve")
    paretopath("market", "modify", "m.db", "--reservation", 1, "--bandwidth", 600)
    paretopath(*request(400), "--reserve")
    before = reservations(paretopath)
    assert [(r["bandwidth"], r["price"]) for r in before] == [(600, 1800), (400, 1200)]
    assert (
        "only 600 free" in paretopath("market", "modify", "m.db", "--reservation", 1, "--bandwidth", 601, code=1).stdout
    )
    assert "valid only" in paretopath("market", "modify", "m.db", "--reservation", 1, "--start", 95, code=1).stdout
    assert reservations(paretopath) == before
    [full] = paretopath.json(*request(1), code=1)
    assert "reservations leave" in full["reason"]
    assert full["next_start"] == 10


def test_a_service_is_kept_under_a_reservation(paretopath, market):
    paretopath(*request(900, earliest=20), "--reserve")
    assert "reservation 1" in paretopath.refuses("market", "withdraw", "m.db", "ab")
    for change in (["--bandwidth", 899], ["--end", 29], ["--start", 21]):
        assert "reservation 1" in paretopath.refuses("market", "modify", "m.db", "--service", "ab", *change)
    paretopath("market", "modify", "m.db", "--service", "ab", "--bandwidth", 900, "--start", 20, "--end", 30)
    assert paretopath.json("market", "expire", "m.db", "--until", 29) == [{"expired": 0}]
    assert paretopath.json("market", "expire", "m.db", "--until", 30) == [{"expired": 1}]
    paretopath("market", "withdraw", "m.db", "ab")
    assert [s["id"] for s in paretopath.json("market", "list", "m.db")] == ["bc"]
    assert paretopath.json(*request(1), code=1)[0]["status"] == "no_path"


def test_an_earlier_answer_is_checked_again(paretopath, market, tmp_path):
    terms = ["--bandwidth", 500, "--delay", 1, "--cost", 1, "--start", 0, "--end", 100]
    paretopath("market", "add", "m.db", "--from", "A", "--to", "C", "--directed", *terms)
    (tmp_path / "a.json").write_text(paretopath(*request(300), "--json").stdout)
    [booked] = paretopath.json("market", "book", "m.db", "a.json", "--path", 2)
    assert (booked["services"], booked["price"]) == (["2"], 3000)
    assert "only 200 free" in paretopath("market", "book", "m.db", "a.json", "--path", 2, code=1).stdout
    paretopath("market", "modify", "m.db", "--service", "ab", "--delay", 5)
    assert "delay has changed from 3 to 7" in paretopath("market", "book", "m.db", "a.json", code=1).stdout
    paretopath("market", "modify", "m.db", "--service", "ab", "--cost", 5)
    assert "price has changed" in paretopath("market", "book", "m.db", "a.json", code=1).stdout
    assert "no path 3" in paretopath.refuses("market", "book", "m.db", "a.json", "--path", 3)
    assert "not an answer" in paretopath.refuses("market", "book", "m.db", "s.csv")
    assert len(reservations(paretopath)) == 1


def test_both_directions_draw_on_one_bandwidth_beside_one_way_services(paretopath, market):
    terms = ["--bandwidth", 1000, "--delay", 9, "--cost", 9, "--start", 0, "--end", 100]
    paretopath("market", "add", "m.db", "--from", "A", "--to", "C", "--directed", *terms)
    paretopath(*request(600), "--reserve")
    back = ["plan", "m.db", "--from", "C", "--to", "A", "--duration", 10, "--earliest", 0, "--bandwidth"]
    assert [p["links"] for p in paretopath.json(*back, 400)[0]["paths"]] == [[1, 0]]
    paretopath(*back, 401, code=1)


@pytest.mark.parametrize("row", ["x,A,B,ten,1,1,0,9", "x,A,B,1,1,1,9,0", "ab,A,B,1,1,1,0,9", "ok,A,B,1,1,1,0,9"])
def test_a_bad_row_imports_nothing(paretopath, market, tmp_path, row):
    (tmp_path / "bad.csv").write_text(HEADER + "ok,C,D,1,1,1,0,9\n" + row + "\n")
    before = market.read_bytes()
    assert "bad.csv, line 3" in paretopath.refuses("market", "import", "m.db", "bad.csv")
    assert market.read_bytes() == before


def test_names_stay_text(paretopath, market):
    name = "=O'Brien\"); DROP TABLE services; --"
    terms = ["--bandwidth", 5, "--delay", 1, "--cost", 1, "--start", 0, "--end", 100]
    paretopath("market", "add", "m.db", "--from", "A", "--to", name, "--id", name, "--provider", name, *terms)
    paretopath(*request(5, target=name), "--provider", name, "--reserve")
    assert reservations(paretopath)[0]["services"] == [name]
    assert "\"'=O'Brien" in paretopath("market", "list", "m.db", "--csv").stdout
    paretopath("market", "check", "m.db")


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("PRAGMA user_version = 3", "version 3"),
        ("PRAGMA journal_mode = WAL; PRAGMA application_id = 0", "not a paretopath"),
    ],
)
def test_a_newer_or_foreign_file_is_refused_untouched(paretopath, market, tmp_path, script, cause):
    execute(market, script)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert cause in paretopath.refuses("market", "import", "m.db", "s.csv")
    assert cause in paretopath.refuses(*request(1), "--reserve")
    assert "not a paretopath" in paretopath.refuses("market", "import", "s.csv", "s.csv")
    assert "no such market" in paretopath.refuses("market", "list", "absent.db")
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_version_1_stays_readable(paretopath, root, tmp_path):
    shutil.copy(root / "tests/data/market-v1.db", tmp_path / "m.db")
    assert [(r["bandwidth"], r["start"], r["services"]) for r in reservations(paretopath)] == [(900, 20, ["ab", "bc"])]
    assert paretopath.json(*request(200, earliest=15), code=1)[0]["next_start"] == 30
    assert paretopath.json(*request(100, earliest=15), "--reserve")[0]["reservation"] == 2
    paretopath("market", "check", "m.db")


@pytest.mark.parametrize(
    ("script", "fault"),
    [
        ("UPDATE services SET bandwidth = 899000000", "is 1 short from 0 to 10 for reservation 1"),
        ("UPDATE services SET start = 60000", "does not cover reservation 1"),
        ("DELETE FROM holds WHERE hop = 1", "not a path"),
        ("DELETE FROM reservations", "does not agree"),
    ],
)
def test_the_audit_finds_what_was_changed_behind_its_back(paretopath, market, script, fault):
    paretopath(*request(900), "--reserve")
    execute(market, script)
    assert fault in paretopath("market", "check", "m.db", code=4).stdout


def start(paretopath, *arguments):
    command = [paretopath.path, *map(str, arguments), "--json"]
    return subprocess.Popen(command, cwd=paretopath.folder, stdout=subprocess.PIPE, text=True)


def test_many_buyers_wait_their_turn_and_never_overbook(paretopath, market):
    with closing(sqlite3.connect(market, isolation_level=None)) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        buyers = [start(paretopath, *request(70), "--reserve") for _ in range(24)]
        auditors = [start(paretopath, "market", "check", "m.db") for _ in range(4)]
        time.sleep(0.3)
        assert all(buyer.poll() is None for buyer in buyers)
    answers = [json.loads(buyer.communicate(timeout=120)[0]) for buyer in buyers]
    assert sorted(answer.get("reservation", 0) for answer in answers) == [0] * 10 + list(range(1, 15))
    assert all(json.loads(auditor.communicate(timeout=120)[0])["sound"] for auditor in auditors)
    assert paretopath.json("market", "list", "m.db", "--free", "bc")[0]["free"] == 20


def test_first_imports_at_once(paretopath, tmp_path):
    """Each table is imported twice, and only one of the two may succeed."""
    for table in range(8):
        (tmp_path / f"{table}.csv").write_text(HEADER + f",A,B{table},1,1,1,0,9\n")
    sellers = [start(paretopath, "market", "import", "m.db", f"{table // 2}.csv") for table in range(16)]
    printed = [seller.communicate(timeout=120)[0] for seller in sellers]
    assert [json.loads(text) for text in printed if text] == [{"imported": 1}] * 8
    assert sorted(seller.returncode for seller in sellers) == [0] * 8 + [2] * 8
    assert len(paretopath.json("market", "list", "m.db")) == 8


def test_a_kill_leaves_a_booking_whole_or_absent(paretopath, tmp_path):
    """The journal exists from a booking's first write to its commit, so each kill is aimed at that stretch."""
    nodes = ["A", *range(198), "C"]
    (tmp_path / "s.csv").write_text(HEADER + "".join(f",{u},{v},1000,1,1,0,100\n" for u, v in pairwise(nodes)))
    paretopath("market", "import", "m.db", "s.csv")
    journal = tmp_path / "m.db-journal"
    confirmed, interrupted = set(), 0
    for attempt in range(24):
        journal.unlink(missing_ok=True)  # the audit has played it back if it held anything
        buyer = start(paretopath, *request(1), "--reserve")
        while buyer.poll() is None and not journal.exists():
            pass
        time.sleep(attempt**2 * 2e-5)
        buyer.kill()
        if output := buyer.communicate()[0]:
            confirmed.add(json.loads(output)["reservation"])
        interrupted += journal.exists()
        paretopath("market", "check", "m.db")
    held = reservations(paretopath)
    assert interrupted > 0
    assert confirmed <= {r["reservation"] for r in held}
    assert all(len(r["services"]) == 199 for r in held)
    assert paretopath.json("market", "list", "m.db", "--free", 198)[0]["free"] == 1000 - len(held)


def test_one_way_services_stay_so_through_a_listing(paretopath, market, tmp_path):
    terms = ["--bandwidth", 5, "--delay", 1, "--cost", 1, "--start", 0, "--end", 100]
    paretopath("market", "add", "m.db", "--from", "D", "--to", "A", "--directed", *terms)
    (tmp_path / "all.csv").write_text(paretopath("market", "list", "m.db", "--csv").stdout)
    assert "all.csv, line 4" in paretopath.refuses("plan", "all.csv", *request(1, target="D")[2:])
    market.unlink()
    paretopath("market", "import", "m.db", "all.csv")
    paretopath(*request(1, target="D"), code=1)


def test_one_service_cannot_spoil_the_others(paretopath, market):
    assert "1e9" in paretopath.refuses("market", "modify", "m.db", "--service", "ab", "--cost", "9e18")
    paretopath("market", "modify", "m.db", "--service", "ab", "--energy", 3)
    done = paretopath(*request(1, target="B"), "--criteria", "cost,energy")
    assert "'bc'" in done.stderr and "complete" in done.stdout


def test_rounding_promises_nothing_that_a_service_lacks(paretopath, market, tmp_path):
    assert "--decimals" in paretopath.refuses(*request(1), "--decimals", 0, "--reserve")
    (tmp_path / "rounded.json").write_text(paretopath(*request(1), "--decimals", 0, "--json").stdout)
    assert "price has changed" in paretopath("market", "book", "m.db", "rounded.json", code=1).stdout
    for bandwidth, end in [(99.6, 10), (100, 9.6)]:
        (tmp_path / "s.csv").write_text(f"{HEADER}ac,A,C,{bandwidth},1,1,0,{end}\n")
        paretopath("plan", "s.csv", *request(100)[2:], "--decimals", 0, code=1)


def test_costs_too_far_apart_are_planned_on_when_the_rounding_is_accepted(paretopath, market):
    for service, cost in [("ab", "1e-12"), ("bc", "1e9")]:
        paretopath("market", "modify", "m.db", "--service", service, "--cost", cost)
    assert "--decimals 9" in paretopath.refuses(*request(1))
    [answer] = paretopath.json(*request(1), "--decimals", 9)
    assert answer["paths"][0]["values"] == [10**9, 3]
