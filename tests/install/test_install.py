"""Installing, and using the library and the report from outside the checkout, as docs/library.md describes it."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import pytest

pytestmark = pytest.mark.xdist_group("install")  # so that the fixtures are built once

NO_CONDA_TOOL = 3
QUERY = ["pareto", "inputs/europe.csv", "--from", "Paris", "--to", "Frankfurt", "--criteria", "delay,cost", "--json"]


def run(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def blocks(root, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (root / "docs/library.md").read_text(), re.M | re.S)


@pytest.fixture(scope="module")
def prefix(bin_folder, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", bin_folder.parent, "--prefix", folder)
    return folder


@pytest.fixture(scope="module")
def repository(root, tmp_path_factory):
    """The sources as they are now, committed to a repository of their own."""
    folder = tmp_path_factory.mktemp("git") / "paretopath"
    made = {root: [".git", "build", "results"]}
    shutil.copytree(root, folder, ignore=lambda parent, _: made.get(Path(parent), []))
    run("git", "init", "-q", "-b", "main", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "Copy", cwd=folder)
    return folder


def test_the_installed_programs_run_the_main_job(prefix, tmp_path):
    data = prefix / "share/paretopath"
    answer = json.loads(run(prefix / "bin/paretopath", *QUERY, cwd=data))
    assert [path["values"] for path in answer["paths"]] == [[3, 8], [3.9, 3]]
    run(prefix / "bin/paretopath-sweep", data / "inputs/studies/demo.toml", "-o", tmp_path / "demo.h5", "--quick")
    assert "front_size" in run("h5ls", "-r", tmp_path / "demo.h5")
    assert not re.search("libmpi|libhdf5", run("ldd", prefix / "bin/paretopath"))


def test_the_installed_copy_profiles(prefix):
    query = ["pareto", "inputs/europe.csv", "--from", "Paris", "--to-all", "--criteria", "delay,cost"]
    assert "Instructions" in run(
        "env",
        "-u",
        "PARETOPATH_BUILD",
        "PROFILER=callgrind",
        prefix / "bin/paretopath-profile",
        *query,
        cwd=prefix / "share/paretopath",
    )


def test_the_debian_package_holds_a_working_program(bin_folder, tmp_path):
    run("cpack", "--config", bin_folder.parent / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    [package] = tmp_path.glob("*.deb")
    assert "libtbb" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, tmp_path)
    assert '"complete"' in run(tmp_path / "usr/bin/paretopath", *QUERY, cwd=tmp_path / "usr/share/paretopath")


def build_and_run_the_examples(root, folder, cmake, *settings, tool="cmake"):
    program, *snippets = blocks(root, "cpp")
    opening, closing = program.rsplit("}", 1)
    (folder / "main.cpp").write_text(opening + "".join(f"{{\n{snippet}}}\n" for snippet in snippets) + "}" + closing)
    (folder / "CMakeLists.txt").write_text(cmake)
    run(tool, "-S", folder, "-B", folder / "build", "-G", "Ninja", *settings)
    run(tool, "--build", folder / "build")
    assert run(folder / "build/example", cwd=root) == "".join(blocks(root, "text"))


def test_the_examples_build_with_find_package(root, prefix, tmp_path):
    build_and_run_the_examples(root, tmp_path, blocks(root, "cmake")[0], f"-DCMAKE_PREFIX_PATH={prefix}")


def fetching_project(root, repository):
    project, fetch = blocks(root, "cmake")
    return project.replace("find_package(paretopath REQUIRED)", fetch.replace("REPOSITORY_URL", repository.as_uri()))


def test_a_subproject_needs_neither_mpi_nor_hdf5(root, repository, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(fetching_project(root, repository))
    (tmp_path / "main.cpp").touch()
    absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("MPI", "HDF5", "Python3", "GTest", "benchmark")]
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", "-G", "Ninja", *absent)
    targets = run("ninja", "-C", tmp_path / "build", "-t", "targets", "all")
    assert "paretopath_cli" in targets and "paretopath-sweep" not in targets


@pytest.mark.second_toolchain
def test_fetch_content_and_two_ranks_with_the_newest_toolchain_and_mpich(root, repository, tmp_path):
    """One build serves both, since it takes minutes."""
    conda = Path(os.environ.get("PARETOPATH_CONDA", root / "build/conda-newest"))
    made = subprocess.run(
        [root / "scripts/install-packages", "conda"], env=os.environ | {"PARETOPATH_CONDA": str(conda)}
    )
    assert made.returncode in (0, NO_CONDA_TOOL)
    settings = ["-DCMAKE_UNITY_BUILD=ON", "-DPARETOPATH_SWEEP=ON", "-DPARETOPATH_SIMULATE=OFF"]
    if made.returncode == 0:
        settings += [f"-DCMAKE_TOOLCHAIN_FILE={root}/cmake/conda.cmake", f"-DPARETOPATH_CONDA_PREFIX={conda}"]
        settings += ["-DCMAKE_CXX_FLAGS=-Werror=deprecated-declarations --param=ggc-min-heapsize=1000000"]
    tool = conda / "bin/cmake" if made.returncode == 0 else "cmake"
    build_and_run_the_examples(root, tmp_path, fetching_project(root, repository), *settings, tool=tool)
    programs = tmp_path / "build/_deps/paretopath-build/bin"
    assert '"complete"' in run(programs / "paretopath", *QUERY, cwd=root)
    if made.returncode != 0:
        pytest.skip("there is no conda tool, so only the system's toolchain was tried")
    study = root / "tests/data/sweep-v1/study.toml"
    launch = [programs / "paretopath-mpirun", "-pmi-port", "-n", 2]
    run(*launch, programs / "paretopath-sweep", study, "-o", tmp_path / "out.h5", "--threads", 1)
    with h5py.File(tmp_path / "out.h5") as file:
        assert file.attrs["mpi"].startswith("MPICH") and file.attrs["ranks"] == 2
        assert list(file["cases/c/auto/front_size"]) == [3, 0, 1]


@pytest.fixture(scope="module")
def pip(root):
    """A pip beside the system's packages. It is kept, since installing pip takes longer than the tests that use it."""
    run(root / "scripts/venv", root / "build/pip", sys.executable, "--system-site-packages", "pip")
    return root / "build/pip/bin/pip"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_report_installs_with_pip(root, repository, pip, tmp_path, source):
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    offline = ["--no-index", "--no-build-isolation"]
    requirement = f"git+{repository.as_uri()}#subdirectory=analysis"
    if source == "wheel":
        run(pip, "wheel", *offline, "--no-deps", "-w", tmp_path, repository / "analysis")
        [requirement] = tmp_path.glob("*.whl")
    # Without its dependencies: Debian's h5py is there, but pip cannot see it.
    run(pip, "--python", tmp_path / "venv/bin/python", "install", *offline, "--no-deps", requirement)
    results = next((root / "tests/data/sweep-v1").glob("*.h5"))
    run(tmp_path / "venv/bin/paretopath-report", results, "-o", "report.html", cwd=tmp_path)
    assert "image/svg+xml" in (tmp_path / "report.html").read_text()


def test_a_build_names_the_libraries_that_it_lacks(root, tmp_path):
    absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TBB", "pugixml")]
    done = subprocess.run(["cmake", "-S", root, "-B", tmp_path, "-G", "Ninja", *absent], capture_output=True, text=True)
    assert done.returncode != 0 and "not found: TBB, pugixml" in done.stderr
    assert "apt-get install libtbb-dev libpugixml-dev" in done.stderr and "tbb-devel pugixml" in done.stderr
