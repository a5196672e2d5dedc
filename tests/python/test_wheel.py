"""The wheel as scripts/test-package has installed it: by itself, and beside the report."""

import importlib.metadata
import os
import subprocess
import sys
from pathlib import Path

MAIN_JOB = """
import sys, paretopath
front = paretopath.Graph.read(sys.argv[1]).pareto("Paris", "Frankfurt", criteria=["delay", "cost"])
print(front.status, front.values.tolist())
print(*{line.split()[-1] for line in open("/proc/self/maps")})
"""


def test_the_wheel_alone_runs_the_main_job(root, tmp_path):
    venv = root / "build/package/alone"
    command = [venv / "bin/python", "-I", "-c", MAIN_JOB, root / "inputs/europe.csv"]
    answer, mapped = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()
    assert answer == "complete [[3.0, 8.0], [3.9, 3.0]]"
    assert "libmpi" not in mapped and "libhdf5" not in mapped
    if not os.environ.get("CMAKE_TOOLCHAIN_FILE", "").endswith("conda.cmake"):
        assert "manylinux" in importlib.metadata.distribution("paretopath").read_text("WHEEL")
        for library in ("libtbb-", "libgomp-", "libhwy-", "libfmt-", "libpugixml-", "libsqlite3-", "libutf8proc-"):
            assert f"{venv.resolve()}/lib" in next(file for file in mapped.split() if library in file)


def test_the_wheel_asks_for_what_it_needs():
    needs = importlib.metadata.requires("paretopath")
    assert [need.split(">")[0] for need in needs if "extra" not in need] == ["numpy"]
    extra = {need.split(">")[0] for need in needs if need.endswith('extra == "all"')}
    assert extra == {"h5py", "matplotlib", "networkx", "pandas", "scipy"}


def test_the_package_and_the_report_share_no_file(tmp_path):
    ours, reports = (set(importlib.metadata.files(name)) for name in ("paretopath", "paretopath_report"))
    assert ours and reports and not ours & reports
    subprocess.run([Path(sys.executable).with_name("paretopath-report"), "--version"], cwd=tmp_path, check=True)
