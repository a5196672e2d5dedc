"""Installing, and using the library and the report from outside the checkout, as docs/library.md describes it."""

import json
import re
import shutil
import subprocess
import sys

import pytest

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
    shutil.copytree(root, folder, ignore=shutil.ignore_patterns(".git", "build", "results", "*_cache", "__pycache__"))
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


def build_and_run_the_examples(root, folder, cmake, *settings):
    program, *snippets = blocks(root, "cpp")
    opening, closing = program.rsplit("}", 1)
    (folder / "main.cpp").write_text(opening + "".join(f"{{\n{snippet}}}\n" for snippet in snippets) + "}" + closing)
    (folder / "CMakeLists.txt").write_text(cmake)
    run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", *settings)
    run("cmake", "--build", folder / "build")
    assert run(folder / "build/example", cwd=root) == "".join(blocks(root, "text"))


def test_the_examples_build_with_find_package(root, prefix, tmp_path):
    build_and_run_the_examples(root, tmp_path, blocks(root, "cmake")[0], f"-DCMAKE_PREFIX_PATH={prefix}")


def test_they_build_with_fetch_content_and_clang_and_without_mpi_or_hdf5(root, repository, tmp_path):
    project, fetch = blocks(root, "cmake")
    cmake = project.replace("find_package(paretopath REQUIRED)", fetch.replace("REPOSITORY_URL", repository.as_uri()))
    absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("MPI", "HDF5", "Python3", "GTest", "benchmark")]
    build_and_run_the_examples(root, tmp_path, cmake, "-DCMAKE_CXX_COMPILER=clang++", "-DCMAKE_UNITY_BUILD=ON", *absent)
    assert '"complete"' in run(tmp_path / "build/_deps/paretopath-build/bin/paretopath", *QUERY, cwd=root)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_report_installs_with_pip(root, repository, tmp_path, source):
    run(sys.executable, "-m", "venv", "--system-site-packages", tmp_path / "venv")
    pip, offline = tmp_path / "venv/bin/pip", ["--no-index", "--no-build-isolation"]
    requirement = f"git+{repository.as_uri()}#subdirectory=analysis"
    if source == "wheel":
        run(pip, "wheel", *offline, "--no-deps", "-w", tmp_path, repository / "analysis")
        [requirement] = tmp_path.glob("*.whl")
    run(pip, "install", *offline, "--no-deps", requirement)  # Debian's h5py is there, but pip cannot see it
    results = next((root / "tests/data/sweep-v1").glob("*.h5"))
    run(tmp_path / "venv/bin/paretopath-report", results, "-o", "report.html", cwd=tmp_path)
    assert "image/svg+xml" in (tmp_path / "report.html").read_text()
