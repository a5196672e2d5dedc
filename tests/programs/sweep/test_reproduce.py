"""The papers' studies, and the scripts that fetch their topologies and run them."""

import functools
import hashlib
import http.server
import os
import subprocess
import threading
import tomllib
from fnmatch import fnmatchcase

import pytest


@pytest.fixture
def script(root, tmp_path, bin_folder):
    def run(name, *arguments, code=0):
        environment = os.environ | {"no_proxy": "127.0.0.1", "PARETOPATH_BUILD": str(bin_folder.parent)}
        command = [root / "scripts" / name, *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return done.stdout + done.stderr

    return run


def test_downloads_are_checked(script, tmp_path):
    (tmp_path / "served").mkdir()
    (tmp_path / "served/map").write_bytes(b"a b 1\n")
    checksum = hashlib.sha256(b"a b 1\n").hexdigest()
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        lines = [
            f"{'0' * 64} wrong {address}/map",
            f"{checksum} gone {address}/no",
            f"{checksum} isp/map {address}/map",
        ]
        (tmp_path / "list").write_text("\r\n".join(["# a comment", *lines]))
        messages = script("download-topologies", "got", "list", code=2)
        server.shutdown()
    assert "wrong checksum" in messages
    assert "cannot download" in messages
    assert [path.name for path in (tmp_path / "got").rglob("*")] == ["isp", "map"]
    (tmp_path / "list").write_text(lines[-1])
    assert script("download-topologies", "got", "list") == ""  # the server is gone, and not needed
    (tmp_path / "got/isp/map").write_text("edited")
    assert "differs" in script("download-topologies", "got", "list", code=2)
    assert (tmp_path / "got/isp/map").read_text() == "edited"


def test_every_study_is_valid_and_every_claim_has_its_cells(root, program):
    listed = (root / "inputs/papers/topologies.txt").read_text().split()
    algorithms = {}
    for path in root.glob("inputs/*/*.toml"):
        if path.name == "published.toml" or path.parent.name == "benchmark":
            continue
        cases = tomllib.loads(path.read_text())["case"]
        assert all(case["graph"] in listed for case in cases if "stand_in" in case)
        lines = program("paretopath-sweep")(path, "--dry-run", "--quick").stdout.splitlines()
        algorithms |= {
            name: runs.split(" with ")[1].split("; ") for name, runs in zip(lines[::3], lines[2::3], strict=False)
        }
    for paper in tomllib.loads((root / "inputs/papers/published.toml").read_text())["paper"]:
        for claim in paper["claims"]:
            found = [name for cell, names in algorithms.items() if fnmatchcase(cell, claim["cells"]) for name in names]
            assert any(fnmatchcase(name, claim["algorithm"]) for name in found), claim


def test_a_paper_on_stand_ins(script, tmp_path):
    script("reproduce", "bmt", "--output", "out")
    page = (tmp_path / "out/report.html").read_text()
    assert "54% to 89%" in page
    assert "stand-in graph" in page


def test_through_slurm_it_is_an_array_and_a_dependent_report(script):
    array, report = script("reproduce", "--slurm", "--full", "--dry-run", "bmt", "least-hop").splitlines()
    assert "--array=0-1" in array
    assert "--quick" not in array
    assert "--dependency=afterany:JOB1" in report
