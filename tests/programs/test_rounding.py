"""Columns that 64 bits cannot hold exactly, and limits on them."""

import csv
import io
import itertools
import json
import math
import random
import statistics
import subprocess
from decimal import Decimal
from fractions import Fraction

import pytest

A_TO_B = ["--from", "A", "--to", "B"]
SPOILED = "source,target,x,cost\nA,B,0.4,1\nA,B,0.1,2\nB,C,1e18,1\n"


def answer_of(done):
    """With its numbers as fractions."""
    return json.loads(done.stdout, parse_float=Fraction)


def values(paretopath, *arguments):
    return [path["values"] for path in answer_of(paretopath(*arguments, "--verify", "--json"))["paths"]]


def rounded(value, decimals):
    return Fraction(math.floor(value * 10**decimals + Fraction(1, 2)), 10**decimals)


def rule(cells, steps):
    """The manual's rule, as the function that rounds a value or a limit; None if the column is refused.

    A path adds up `steps` of the cells, or none for a bottleneck.
    """
    exact = [Fraction(cell) for cell in cells]
    shapes = [Decimal(cell).normalize().as_tuple() for cell in cells]
    for decimals in range(max(0, *(-shape.exponent for shape in shapes)), -1, -1):
        units = sorted((rounded(value, decimals) * 10**decimals for value in exact), reverse=True)
        if units[0] < 2**63 and sum(units[:steps]) <= 2**61:
            break
    else:
        return None
    changed = [shape for value, shape in zip(exact, shapes, strict=True) if rounded(value, decimals) != value]
    if not changed:
        return lambda value: value
    positive = [value for value in exact if value > 0]
    before, after = statistics.median(positive), statistics.median(rounded(value, decimals) for value in positive)
    if any(len(shape.digits) <= 9 for shape in changed) or abs(after - before) * 10**6 >= before:
        return None
    return lambda value: rounded(value, decimals)


def draw_cells(rng, count):
    top = rng.choice([rng.uniform(-6, 18.4), rng.uniform(-6, 18.4), rng.uniform(-290, -6)])
    gap = rng.choice([0, 2, 5, 9, 11, 12, 13, 17])  # in powers of ten, between one large value and the others
    floats = [10 ** (top - rng.uniform(0, 1) - (gap if i > 0 else 0)) for i in range(count)]
    rng.shuffle(floats)
    short = rng.choice([0, 0, 0.3])
    return [f"{x:.{rng.choice([0, 2, 8, 9])}e}" if rng.random() < short else repr(x) for x in floats]


@pytest.mark.parametrize("use", ["criterion", "limit", "link limit", "own limit"])
@pytest.mark.parametrize("kind", ["sum", "min", "max"])
def test_floats_of_every_magnitude_follow_the_rule(paretopath, tmp_path, kind, use):
    """Three links lead from A to M, which has a value, and three on to B. No path dominates another in p and q."""
    rng = random.Random(f"{kind} {use}")
    combine, side = {"sum": (sum, "max"), "min": (min, "min"), "max": (max, "max")}[kind]
    if use == "link limit" and kind == "sum":
        combine, kind = max, "max"
    outcomes = set()
    for _ in range(25):
        on_node = use != "link limit" and rng.random() < 0.4
        cells = draw_cells(rng, 7 if on_node else 6)
        ends, tags = ["A,M"] * 3 + ["M,B"] * 3, [0, 3, 6, 0, 1, 2]
        rows = "".join(f"{e},{p},{9 - p},{x}\n" for e, p, x in zip(ends, tags, cells, strict=False))
        (tmp_path / "g.csv").write_text("source,target,p,q,x\n" + rows)
        met = {(a, b): [cells[a], cells[b], *cells[6:]] for a, b in itertools.product(range(3), range(3, 6))}
        limit = repr(combine(map(float, rng.choice(list(met.values())))))

        file = rng.choice(["g.csv", "g.csv", "g.ppg", "g.graphml", "again.csv"])
        if file != "g.csv":
            paretopath("convert", "g.csv", "-o", file)
        words = ["pareto", file, "--verify", "--json", "--criteria", f"p,q,x:{kind}" if use == "criterion" else "p,q"]
        if on_node:
            (tmp_path / "nodes.csv").write_text(f"node,x\nM,{cells[6]}\n")
            words += ["--nodes", "nodes.csv"]
        if use == "own limit":
            # The large limit of another query must not round this one's.
            (tmp_path / "q.csv").write_text(f"source,target,{side}_x:{kind}\nA,B,{limit}\nA,A,1e18\n")
            words += ["--queries", "q.csv"]
        else:
            words += [*A_TO_B, *([f"--link-{side}", f"x={limit}"] if use == "link limit" else [])]
            words += [] if use == "link limit" else [f"--{side}", f"x:{kind}={limit}"]
        done = subprocess.run([paretopath.path, *words], cwd=tmp_path, capture_output=True, text=True, timeout=60)

        held = rule(cells, (4 if on_node else 2) if kind == "sum" else 0)
        context = f"{cells} {words} {done.stderr}"
        if held is None:
            assert done.returncode == 2 and "'x'" in done.stderr, context
            outcomes.add("refused")
            continue
        totals = {links: combine(held(Fraction(cell)) for cell in some) for links, some in met.items()}
        bound = held(Fraction(limit))
        wanted = {links: x for links, x in totals.items() if (x <= bound if side == "max" else x >= bound)}
        assert done.returncode in (0, 1), context
        paths = json.loads(done.stdout.splitlines()[0], parse_float=Fraction)["paths"]
        assert {tuple(path["links"]) for path in paths} == set(wanted), context
        assert wanted or kind == "sum", "a value must meet a limit equal to itself"
        if use == "criterion":
            assert {tuple(path["links"]): path["values"][2] for path in paths} == wanted, context
        was_rounded = any(held(Fraction(cell)) != Fraction(cell) for cell in cells)
        assert ("is rounded" in done.stderr) == was_rounded, context
        outcomes.add("rounded" if was_rounded else "exact")
    assert outcomes == {"refused", "rounded", "exact"}


@pytest.mark.parametrize("file", ["g.csv", "g.ppg"])
@pytest.mark.parametrize(
    "use", ["--minimize x", "--minimize x:min", "--max x=0.2", "--min x:min=0.2", "--link-max x=0.2", "--link-min x=0"]
)
def test_a_large_cell_is_named_wherever_its_column_is_used(paretopath, tmp_path, file, use):
    (tmp_path / "g.csv").write_text(SPOILED)
    paretopath("convert", "g.csv", "-o", "g.ppg")
    message = paretopath.refuses("constrained", file, *A_TO_B, *use.split())
    assert ("line 4" if file == "g.csv" else "link 2") in message and "'1e18'" in message and "--decimals" in message
    paretopath("constrained", file, *A_TO_B, "--minimize", "cost")


def test_decimals_accepts_the_rounding(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text(SPOILED)
    words = ["pareto", "g.csv", *A_TO_B, "--criteria", "x,cost", "--decimals"]
    assert values(paretopath, *words, 0) == values(paretopath, *words, 1) == [[0, 1]]
    assert paretopath(*words, 0).stderr == "" and "rounded to 0 decimals" in paretopath(*words, 1).stderr


def test_a_link_that_is_left_out_rounds_nothing(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text(SPOILED)
    words = ["pareto", "g.csv", *A_TO_B, "--criteria", "x", "--avoid-link", 2]
    assert values(paretopath, *words) == [[Fraction("0.1")]] and paretopath(*words).stderr == ""


def test_a_moved_median_is_refused(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text(f"source,target,x\nA,B,{1 / 3}\nA,B,{2 / 3}\nB,C,1e15\n")
    assert "median" in paretopath.refuses("pareto", "g.csv", *A_TO_B, "--criteria", "x")


@pytest.mark.parametrize(("other", "more"), [("1000", []), ("1000", ["--decimals", 14]), ("1", ["--decimals", 14])])
def test_a_value_is_rounded_once(paretopath, tmp_path, other, more):
    """Beside 1000 a cell has room for 15 decimals, and this sum for 14. By way of 15, ...046 would become ...1."""
    rows = "".join(f"{u},{v},{other}\n" for u, v in ["BC", "CD", "DE"])
    (tmp_path / "g.csv").write_text(f"source,target,x\nA,B,0.1000000000000046\n{rows}")
    assert values(paretopath, "pareto", "g.csv", *A_TO_B, "--criteria", "x", *more) == [[Fraction("0.1")]]


@pytest.mark.parametrize("more", [[], ["--split-links"]])
def test_the_way_back_shares_the_rule(paretopath, tmp_path, more):
    (tmp_path / "g.csv").write_text("source,target,cost,reverse_cost\nA,B,0.4,1\nB,C,1,1e18\n")
    assert "'1" in paretopath.refuses("pareto", "g.csv", *A_TO_B, "--criteria", "cost", *more)
    (tmp_path / "g.csv").write_text("source,target,cost,reverse_cost\nB,A,10000,0.30000000000000006\n")
    words = ["pareto", "g.csv", *A_TO_B, "--criteria", "cost:min", "--link-min", "cost=0.30000000000000006", *more]
    assert values(paretopath, *words) == [[Fraction("0.3")]]


def test_the_largest_component_keeps_its_digits(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,x\nY,Z,1e18\nA,C,0.25\nC,B,0.5\n")
    assert values(paretopath, "pareto", "g.csv", *A_TO_B, "--criteria", "x", "--largest-component") == [[0.75]]


def test_caps_on_a_pair_and_on_a_price_are_rounded_alike(paretopath, tmp_path):
    """Beside 10000 there are 14 decimals, so this cost is rounded up to 0.1."""
    cost = "0.09999999999999999"
    header = "source,target,cost,delay,bandwidth,start,end\n"
    (tmp_path / "g.csv").write_text(f"{header}A,B,{cost},1,1,0,9\nB,C,10000,1,1,0,9\n")
    done = paretopath("protect", "g.csv", *A_TO_B, "--max-cost", "0.19999999999999998", "--verify", "--json")
    assert answer_of(done)["pairs"][0]["cost"] == Fraction("0.2")
    words = ["plan", "g.csv", *A_TO_B, "--bandwidth", 1, "--duration", 1, "--earliest", 0, "--verify", "--json"]
    for more in (["--budget", cost], ["--criteria", "delay"]):
        assert answer_of(paretopath(*words, *more))["paths"][0]["price"] == Fraction("0.1")


def test_a_price_of_many_decimals_does_not_wrap(paretopath, tmp_path):
    rows = "".join(f"{u},{v},8,1,1,0,9\n" for u, v in ["AC", "CD", "DB"])
    (tmp_path / "g.csv").write_text(
        f"source,target,cost,delay,bandwidth,start,end\n{rows}B,E,0.012345678901234567,1,1,0,9\n"
    )
    words = ["--bandwidth", 1, "--duration", 1, "--earliest", 0, "--criteria", "delay", "--verify"]
    assert paretopath.json("plan", "g.csv", *A_TO_B, *words)[0]["paths"][0]["price"] == 24


@pytest.mark.parametrize("extension", ["csv", "graphml", "gr", "brite", "ppg"])
def test_convert_loses_no_digit(paretopath, tmp_path, extension):
    cells = ["0.4", "1e18", "0.30000000000000004", "1.2345678901234567e-30"]
    (tmp_path / "g.csv").write_text("# directed\nsource,target,length\n" + "".join(f"1,2,{x}\n" for x in cells))
    paretopath("convert", "g.csv", "-o", f"out.{extension}")
    rows = list(csv.reader(io.StringIO(paretopath("convert", f"out.{extension}", "-o", "-").stdout)))[2:]
    assert [Fraction(row[2]) for row in rows] == [Fraction(x) for x in cells]
    [column, *_] = answer_of(paretopath("info", f"out.{extension}", "--json"))["columns"]
    assert (column["min"], column["max"]) == (Fraction(cells[3]), 10**18)


def test_convert_writes_what_decimals_makes(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,id,x\nA,B,1.15,0.449\nA,B,1.16,1e18\n")
    written = paretopath("convert", "g.csv", "--decimals", 1, "-o", "-").stdout
    assert written == "source,target,id,x\nA,B,1.15,0.4\nA,B,1.16,1000000000000000000\n"


def test_a_version_3_binary_graph_still_opens(paretopath, root):
    """Its links from A to B have the ids 1.1 and 1.10 and an x of 0.4 and 0.25, and B to C has an x of 1e18."""
    words = ["pareto", root / "tests/data/graph-v3.ppg", *A_TO_B, "--criteria", "x"]
    assert "'1e18'" in paretopath.refuses(*words)
    assert values(paretopath, *words, "--only", "id=1.10") == [[0.25]]


def test_a_binary_graph_that_lost_its_digits_is_refused(paretopath, root):
    """Version 1.1 wrote it from SPOILED, with a further y of 0.30000000000000004, 0.29999999999999993 and 10000."""
    words = ["constrained", root / "tests/data/graph-v2-rounded.ppg", *A_TO_B, "--minimize", "cost"]
    assert "convert the original again" in paretopath.refuses(*words, "--max", "x=0.2")
    assert values(paretopath, *words, "--min", "y:min=0.30000000000000004") == [[1]]


def test_many_decimals_leave_a_percentage_one(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,Availability (%)\nA,B,0.30000000000000004\nB,C,50\n")
    [[product]] = values(paretopath, "pareto", "g.csv", "--from", "A", "--to", "C", "--criteria", "availability")
    assert float(product) == pytest.approx(0.0015, rel=1e-9)


@pytest.mark.parametrize("word", ["inf", "Infinity", "+inf"])
def test_an_infinite_limit_is_no_limit(paretopath, tmp_path, word):
    """So a link whose fuel is infinite or missing stays open."""
    header = "source,target,cost,delay,fuel,bandwidth,start,end\n"
    (tmp_path / "g.csv").write_text(f"{header}A,B,1,1,inf,1,0,9\nA,B,2,1,,1,0,9\n")
    for option in ("--max", "--link-max"):
        words = ["g.csv", *A_TO_B, "--criteria", "cost", option]
        assert values(paretopath, "disjoint", *words, f"fuel={word}") == [[1], [2]]
        assert "'fuel'" in paretopath.refuses("pareto", *words, f"fule={word}")
    [answer] = paretopath.json("protect", "g.csv", *A_TO_B, "--max-cost", word, "--verify")
    assert [pair["cost"] for pair in answer["pairs"]] == [2, 3]
    plan = ["plan", "g.csv", *A_TO_B, "--duration", 1, "--earliest", 0]
    assert values(paretopath, *plan, "--bandwidth", 1, "--budget", word) == [[1, 1]]
    assert "--bandwidth" in paretopath.refuses(*plan, "--bandwidth", word)
    for option in ("--min", "--link-min"):
        assert "0 is no limit" in paretopath.refuses(*plan, "--bandwidth", 1, option, f"bandwidth={word}")
