"""The Python wheel in a clean virtual environment outside the checkout, and a build that lacks a library."""

import os
import subprocess
import sys

import pytest

FOR_THE_TESTS = ["hypothesis==6.177.3", "mypy==2.5.0", "pytest==9.2.0"]
MAIN_JOB = """
import sys, paretopath
front = paretopath.Graph.read(sys.argv[1]).pareto("Paris", "Frankfurt", criteria=["delay", "cost"])
print(front.status, front.values.tolist())
print(*{line.split()[-1] for line in open("/proc/self/maps")})
"""


def run(*command, cwd, **variables):
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=os.environ | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def wheel(root, bin_folder):
    return run("scripts/wheel", "--reuse", bin_folder.parent, cwd=root, PARETOPATH_PYTHON=sys.executable).strip()


@pytest.fixture(scope="module")
def venv(wheel, tmp_path_factory):
    """The test below adds the optional packages, so it comes last."""
    folder = tmp_path_factory.mktemp("venv")
    run(sys.executable, "-m", "venv", folder, cwd=folder)
    run("bin/pip", "install", "--no-compile", wheel, cwd=folder)
    return folder


def test_the_wheel_alone_runs_the_main_job(root, venv, wheel):
    answer, mapped = run("bin/python", "-I", "-c", MAIN_JOB, root / "inputs/europe.csv", cwd=venv).splitlines()
    assert answer == "complete [[3.0, 8.0], [3.9, 3.0]]"
    assert "libmpi" not in mapped and "libhdf5" not in mapped
    if not os.environ.get("CMAKE_TOOLCHAIN_FILE", "").endswith("conda.cmake"):
        assert "manylinux" in wheel
        for library in ("libtbb-", "libgomp-", "libhwy-", "libfmt-", "libpugixml-", "libsqlite3-"):
            assert f"{venv}/lib" in next(file for file in mapped.split() if library in file)


def test_the_package_beside_the_report(root, bin_folder, venv, wheel, tmp_path):
    """Runs tests/python."""
    run("cp", "-r", root / "analysis", tmp_path, cwd=root)  # setuptools builds in place
    run("bin/pip", "install", "--no-compile", f"{wheel}[all]", tmp_path / "analysis", *FOR_THE_TESTS, cwd=venv)
    ours, reports = (
        {line.split(",")[0] for line in next(venv.glob(f"lib/*/*/{name}-*/RECORD")).read_text().splitlines()}
        for name in ("paretopath", "paretopath_report")
    )
    assert ours and reports and not ours & reports
    run(venv / "bin/paretopath-report", "--version", cwd=tmp_path)
    tests = ["-m", "pytest", "-q", "-p", "no:cacheprovider", root / "tests/python"]
    run(venv / "bin/python", *tests, cwd=tmp_path, PARETOPATH_BUILD=str(bin_folder.parent))


def test_a_build_names_the_libraries_that_it_lacks(root, tmp_path):
    absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TBB", "pugixml")]
    done = subprocess.run(["cmake", "-S", root, "-B", tmp_path, "-G", "Ninja", *absent], capture_output=True, text=True)
    assert done.returncode != 0 and "not found: TBB, pugixml" in done.stderr
    assert "apt-get install libtbb-dev libpugixml-dev" in done.stderr and "tbb-devel pugixml" in done.stderr
