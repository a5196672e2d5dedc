"""A market sells each bandwidth once, in one unit, at the price that it states."""

import json
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from fractions import Fraction

import pytest

COLUMNS = "source,target,bandwidth,delay,cost,start,end"
TERMS = ["--bandwidth", 100, "--delay", 1, "--cost", 1, "--start", 0, "--end", 100]


def plan(bandwidth, *more, target="B", duration=10, earliest=0):
    window = ["--duration", duration, "--earliest", earliest]
    return ["plan", "m.db", "--from", "A", "--to", target, "--bandwidth", bandwidth, *window, *more]


@pytest.fixture
def importing(tmp_path):
    """importing(ROW..., delay="ms") writes a table, with such units, and returns the command that imports it."""

    def write(*rows, columns=COLUMNS, **units):
        header = ",".join(f"{name} ({units[name]})" if name in units else name for name in columns.split(","))
        (tmp_path / "s.csv").write_text("\n".join([header, *rows, ""]))
        return "market", "import", "m.db", "s.csv"

    return write


def services(paretopath, *names):
    return [tuple(service[name] for name in names) for service in paretopath.json("market", "list", "m.db")]


@pytest.mark.parametrize("again", ["A,B,100,1,1,0,100", "B,A,100,1,1,0,100", "A,B,90,2,0.5,99,200"])
def test_a_row_without_an_id_is_not_imported_again_even_on_new_terms(paretopath, importing, again):
    paretopath(*importing("A,B,100,1,1,0,100"))
    assert "s.csv, line 3: this may be the service '0'" in paretopath.refuses(*importing("C,D,1,1,1,0,9", again))
    paretopath(*plan(100, "--reserve"))
    paretopath(*plan(1), code=1)
    paretopath(*importing(again), "--additional")
    assert services(paretopath, "id") == [("0",), ("1",)]


def test_rows_that_can_be_told_apart_are_all_imported(paretopath, importing):
    columns = "id,provider," + COLUMNS
    paretopath(*importing(",P,A,B,100,1,1,0,100", ",P,A,B,100,1,1,0,100", columns=columns), "--directed")
    for row in (",Q,A,B,100,1,1,0,100", ",P,A,B,100,1,1,100,200", ",P,B,A,100,1,1,0,100", "x,P,A,B,50,1,1,0,100"):
        paretopath(*importing(row, columns=columns), "--directed")
    assert len(services(paretopath, "id")) == 6


def test_a_service_is_not_added_again_with_or_without_an_id(paretopath):
    add = ["market", "add", "m.db", "--from", "A", "--to", "B", *TERMS]
    paretopath(*add, "--provider", "Owl")
    for more in (["--provider", "OWL"], ["--provider", "Owl", "--directed"], ["--provider", "Owl", "--id", "x"]):
        assert "--additional" in paretopath.refuses(*add, *more)
    paretopath(*add, "--id", "y")
    assert "service 'y'" in paretopath.refuses(*add)
    paretopath(*add, "--id", "z")
    paretopath(*add, "--additional")
    assert services(paretopath, "id") == [("0",), ("y",), ("z",), ("3",)]


def test_a_change_does_not_put_a_service_on_offer_twice(paretopath, importing):
    table = importing("P,A,B,100,1,1,0,100", "P,A,B,100,1,1,100,200", columns="provider," + COLUMNS)
    paretopath(*table)
    modify = ["market", "modify", "m.db", "--service"]
    assert "'0' and '1'" in paretopath.refuses(*modify, 0, "--end", 200)
    paretopath(*modify, 0, "--end", 200, "--additional")
    paretopath(*modify, 0, "--end", 300)
    for service in (0, 1):
        paretopath(*modify, service, "--provider", "Q")
    assert "again" in paretopath.refuses(*table)
    for service in (0, 1):
        paretopath("market", "withdraw", "m.db", service)
    paretopath(*table)


def test_every_quantity_is_converted_and_prices_stay(paretopath, importing, tmp_path):
    columns = COLUMNS + ",energy"
    units = {"bandwidth": "Mbps", "delay": "ms", "cost": "EUR", "energy": "Wh"}
    paretopath(*importing("A,B,500,3,1,0,100,7", columns=columns, **units))
    table = importing("A,C,10.0000005 Gbit/s,0.25,€2,0,100,1.5", columns=columns, delay="s", energy="kWh")
    assert "from s to ms" in paretopath(*table).stderr
    [on_the_table] = paretopath.json("plan", "s.csv", *plan(2, target="C")[2:])
    [in_the_market] = paretopath.json(*plan(2000, target="C"))
    assert on_the_table["paths"][0]["price"] == in_the_market["paths"][0]["price"] == 40
    paretopath(*importing("A,D,1,1,1,0,100,1", columns=columns))
    held = [(500, 3, 1, 7), (10000.0005, 250, 0.002, 1500), (1, 1, 1, 1)]
    assert services(paretopath, *units) == held

    (tmp_path / "s.csv").write_text(paretopath("market", "list", "m.db", "--csv").stdout)
    (tmp_path / "m.db").unlink()
    paretopath(*table)
    assert services(paretopath, *units) == held
    assert paretopath.json("market", "units", "m.db") == [units]


@pytest.mark.parametrize(
    ("units", "row", "cause"),
    [
        ({"cost": "USD"}, "A,C,1,1,1,0,9", "USD, which cannot be converted to EUR/Mbps"),
        ({"delay": "min"}, "A,C,1,1,1,0,9", "min, which cannot be converted to ms"),
        ({"bandwidth": "MB/s"}, "A,C,1,1,1,0,9", "MB/s, which cannot be converted to Mbps"),
        ({"bandwidth": "Gbps"}, "A,C,1,1,1,0,9", "give its bandwidth in Mbps"),
        ({"delay": "s"}, "A,C,1,2000000,1,0,9", "at most 1e9"),
        ({"delay": "ns"}, "A,C,1,0.0000000000001,1,0,9", "18 digits and decimals"),
        ({}, "A,C,0.0000015,1,1,0,9", "at most 6 decimals"),
    ],
)
def test_what_cannot_be_held_exactly_is_refused(paretopath, importing, units, row, cause):
    paretopath(*importing("A,B,1,1,1,0,9", bandwidth="Mbps", delay="ms", cost="EUR/Mbps"))
    assert cause in paretopath.refuses(*importing(row, **units))
    assert services(paretopath, "id") == [("0",)]


def test_long_floats_are_rounded_with_a_note(paretopath, importing):
    notes = paretopath(*importing("A,B,2.9999999999999996,1,0.012345678901234567,0,9", "B,C,1,1,123.5,0,9")).stderr
    assert "cost" not in notes and "holds bandwidth to 6 decimals" in notes
    assert "0.012345678901234567" in paretopath("market", "list", "m.db").stdout
    assert services(paretopath, "bandwidth") == [(2.999999,), (1,)]


def test_so_are_those_that_a_conversion_makes_too_fine(paretopath, importing):
    paretopath(*importing("A,B,1,1,1,0,9", delay="s"))
    assert "holds delay to 18 decimals" in paretopath(*importing("B,C,1,0.12345678901234567,1,0,9", delay="ms")).stderr
    assert "0.000123456789012346" in paretopath("market", "list", "m.db").stdout


def test_a_market_tells_its_units_to_other_tables(paretopath, importing, tmp_path):
    paretopath(*importing("A,B,1,1,1,0,100", delay="ms"))
    (tmp_path / "n.csv").write_text("node,delay (min)\nA,1\n")
    assert "is in min" in paretopath.refuses(*plan(1, "--nodes", "n.csv"))


def version(file):
    with closing(sqlite3.connect(file)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def test_version_1_is_upgraded_by_its_first_change_and_has_no_units(paretopath, importing, root, tmp_path):
    sample, market = root / "tests/data/market-v1.db", tmp_path / "m.db"
    shutil.copy(sample, market)
    listings = [["market", "list", "m.db", *what] for what in ([], ["--reservations"])]
    before = [paretopath.json(*listing) for listing in listings]
    table = importing("X,Y,10,1,1,0,100", bandwidth="Gbps")
    assert "market units --bandwidth" in paretopath.refuses(*table)
    assert market.read_bytes() == sample.read_bytes()
    paretopath("market", "units", "m.db", "--bandwidth", "Mbps")
    assert version(market) == 2 and [paretopath.json(*listing) for listing in listings] == before
    assert "cannot be changed" in paretopath.refuses("market", "units", "m.db", "--bandwidth", "Gbps")
    paretopath(*table)
    assert services(paretopath, "bandwidth")[-1] == (10000,)
    paretopath("market", "check", "m.db")


def test_the_upgrade_knows_the_services_that_came_without_an_id(paretopath, root, tmp_path):
    shutil.copy(root / "tests/data/market-v1.db", tmp_path / "m.db")
    with closing(sqlite3.connect(tmp_path / "m.db")) as database, database:
        database.execute("INSERT INTO services VALUES (9, '8', '', 'X', 'Y', 0, 0, 6000000, 100000000, '1', '1', '')")
    add = ["market", "add", "m.db", "--from", "X", "--to", "Y", "--id", "xy", *TERMS]
    assert "service '8'" in paretopath.refuses(*add)


def test_version_2_stays_readable(paretopath, importing, root, tmp_path):
    shutil.copy(root / "tests/data/market-v2.db", tmp_path / "m.db")
    assert paretopath.json("market", "units", "m.db") == [
        {"bandwidth": "Mbps", "delay": "ms", "cost": None, "energy": None}
    ]
    assert paretopath.json(*plan(101, target="C"), code=1)[0]["next_start"] == 10
    assert "service '1'" in paretopath.refuses(*importing("x,B,C,1000,2,0.2,0,100", columns="id," + COLUMNS))
    paretopath("market", "check", "m.db")


def test_a_path_from_the_second_source_is_booked_from_there(paretopath, importing):
    paretopath(*importing("A,B,100,1,4,0,100", "C,B,100,1,1,0,100"))
    for more in ([], ["--no-paths"]):
        answer = paretopath(*plan(10, "--from", "C", "--json", *more)).stdout
        booked = json.loads(paretopath("market", "book", "m.db", "-", "--json", input=answer).stdout)
        assert (booked["source"], booked["services"], booked["price"]) == ("C", ["1"], 100)


@pytest.mark.parametrize(("bandwidth", "duration"), [("7", "10"), ("99999.999999", "59"), ("1", "20s")])
def test_costs_of_any_size_are_booked_at_their_exact_price(paretopath, bandwidth, duration):
    costs = {"AB": "0.012345678901234567", "BC": "123.5", "CD": "1000000"}
    start, end = "2026-03-01T00:00Z", "2026-03-02T00:00Z"
    for (source, target), cost in costs.items():
        terms = ["--bandwidth", 10**6, "--delay", cost, "--cost", cost, "--start", start, "--end", end]
        paretopath("market", "add", "m.db", "--from", source, "--to", target, *terms)
    minutes = Fraction(1, 3) if duration == "20s" else int(duration)
    for hops, target in enumerate("BCD", 1):
        exact = sum(map(Fraction, list(costs.values())[:hops])) * Fraction(bandwidth) * minutes
        request = plan(bandwidth, "--json", target=target, duration=duration, earliest=start)
        answer = paretopath(*request, "--reserve").stdout
        reserved = json.loads(answer, parse_float=Fraction)["paths"][0]["price"]
        assert abs(reserved - exact) <= (Fraction(1, 10**23) if duration == "20s" else 0)
        answer = paretopath(*request).stdout
        booked = paretopath("market", "book", "m.db", "-", "--json", input=answer).stdout
        assert json.loads(booked, parse_float=Fraction)["price"] == reserved


@pytest.mark.parametrize("output", ["a full disk", "a closed pipe"])
def test_a_booking_that_cannot_be_printed_is_named(paretopath, importing, tmp_path, output):
    paretopath(*importing("A,B,100,1,1,0,100"))
    (tmp_path / "a.json").write_text(paretopath(*plan(1, "--json")).stdout)
    if output == "a full disk":
        sink = os.open("/dev/full", os.O_WRONLY)
    else:
        source, sink = os.pipe()
        os.close(source)
    for number, command in enumerate([plan(1, "--reserve"), ["market", "book", "m.db", "a.json"]], 1):
        done = subprocess.run(
            [paretopath.path, *map(str, command)], cwd=tmp_path, stdout=sink, stderr=subprocess.PIPE, text=True
        )
        assert done.returncode == 2 and "cannot write" in done.stderr and f"Reservation {number}" in done.stderr
    os.close(sink)
    assert len(paretopath.json("market", "list", "m.db", "--reservations")) == 2
