"""What a result records so that it can stand alone: strategies, halves of digests, and where its inputs came from."""

import json
import re
import shutil

import h5py
import pytest
from sweeps import Sweep, case, datasets


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


def strategies(path, group):
    with h5py.File(path) as file:
        column = file["cases"][group]["strategy"]
        assert column.dtype == "uint8"
        names = json.loads(column.attrs["names"])
        return [names[code] for code in column[:]]


def assert_halves_make_the_digests(path, group):
    rows = datasets(path, f"cases/{group}")
    halves = zip(rows["digest_high"], rows["digest_low"], strict=True)
    assert [high << 32 | low for high, low in halves] == rows["digest"]


def test_a_row_names_the_strategy_that_answered(sweep):
    forced = ["forward", "halves", "bands", "zones"]
    to_all = "to_all = true\ncounts = true\n"
    sweep.write(
        case(queries="{ count = 3 }", more=f'algorithms = ["auto", "bmt", {{ strategy = {forced} }}]')
        + case("all", queries="{ count = 1 }", more=to_all)
        + case("ranks", queries="{ count = 1 }", more=to_all + 'parallel = "ranks"')
    ).run()
    for name in forced:
        assert strategies(sweep.output, f"c/auto,strategy={name}") == [name] * 3
    assert set(strategies(sweep.output, "c/auto")) <= set(forced)
    assert strategies(sweep.output, "c/bmt") == ["bmt"] * 3
    assert strategies(sweep.output, "all/auto") == strategies(sweep.output, "ranks/auto") == ["delta-stepping"]
    for group in ("c/bmt", "ranks/auto"):
        assert_halves_make_the_digests(sweep.output, group)


def test_every_request_of_a_replay_names_its_algorithm(sweep):
    study = '[[case]]\nname = "c"\nproblem = "plan"\ngenerate = { model = "services", nodes = 10 }\n'
    for streams in (2, 3):
        sweep.write(study + f"requests = {{ streams = {streams}, count = 5 }}").run("--extend")
        assert strategies(sweep.output, "c/auto") == ["windows"] * 5 * streams
        assert_halves_make_the_digests(sweep.output, "c/auto")


def test_rows_of_earlier_releases_get_halves_but_no_strategy(sweep, root):
    shutil.copytree(root / "tests/data/sweep-v2", sweep.folder, dirs_exist_ok=True)
    sweep.run()
    assert strategies(sweep.output, "c/auto") == [""] * 3
    assert_halves_make_the_digests(sweep.output, "c/auto")
    shutil.copytree(root / "tests/data/sweep-v1", sweep.folder, dirs_exist_ok=True)
    with (sweep.folder / "q.txt").open("a") as queries:
        queries.write("c d\n")
    sweep.run("--extend", output="results.h5")
    assert [name == "" for name in strategies(sweep.folder / "results.h5", "c/auto")] == [True, True, True, False]
    assert_halves_make_the_digests(sweep.folder / "results.h5", "c/auto")


@pytest.mark.parametrize(("max_cost", "widths"), [(10, {2}), (10**6, {4}), (10**12, {8})])
def test_bytes_compared_follow_the_width_of_the_lanes(sweep, max_cost, widths):
    graph = f'generate = {{ model = "grid", nodes = 49, criteria = 4, max_cost = {max_cost} }}'
    keys = 'criteria = ["c1", "c2", "c3", "c4"]\nstrategy = "forward"\nstats = true\nqueries = { count = 10 }'
    sweep.write(f'[[case]]\nname = "c"\n{graph}\n{keys}').run()
    rows = datasets(sweep.output, "cases/c/auto")
    scans = zip(rows["bytes_compared"], rows["lanes_compared"], strict=True)
    assert {size / lanes for size, lanes in scans if lanes > 0} == widths


def test_a_result_has_the_cpu_the_notes_and_the_configuration(sweep, root):
    configuration = (root / "inputs/waxman-routers.conf").read_text()
    (sweep.folder / "w.conf").write_text(configuration)
    stand_in = case("d", nodes=20).replace("generate", 'graph = "absent.csv"\nstand_in')
    sweep.write(case(nodes=20).replace("barabasi", "w.conf") + stand_in).run()
    with h5py.File(sweep.output) as file:
        assert re.match(r"family \d+, model \d+|implementer 0x", file.attrs["cpu_model"])
        assert file["runs/0"].attrs["cpu_model"] == file.attrs["cpu_model"]
        assert file["cases/c"].attrs["configuration"] == configuration
        assert "configuration" not in file["cases/d"].attrs
        noted = ["stands in" in " ".join(json.loads(file["cases"][name].attrs["notes"])) for name in "cd"]
        assert noted == [False, True]


def test_a_checkpoint_of_version_3_has_them_too(sweep, root):
    shutil.copytree(root / "tests/data/sweep-v3", sweep.folder, dirs_exist_ok=True)
    sweep.program("--snapshot", "out.h5", "-o", "so-far.h5")
    with h5py.File(sweep.folder / "so-far.h5") as file:
        assert file.attrs["cpu_model"].startswith("family 26")
        assert file["cases/c"].attrs["configuration"] == (sweep.folder / "w.conf").read_text()
        assert "stands in" in file["cases/c"].attrs["notes"]
    assert strategies(sweep.folder / "so-far.h5", "c/auto") == ["forward"] * 3
