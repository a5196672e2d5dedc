"""Runs the built programs as a user would. PARETOPATH_BUILD names the build folder."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Whatever uses the Slurm cluster is marked so, and goes to one worker, which starts the cluster once."""
    for item in items:
        if "cluster" in item.fixturenames:
            item.add_marker("slurm")
            item.add_marker(pytest.mark.xdist_group("slurm"))


class Program:
    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def __call__(self, *arguments, code=0, **keywords):
        command = [self.path, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, cwd=self.folder, timeout=240, **keywords)
        assert done.returncode == code, done.stderr
        return done

    def json(self, *arguments, code=0):
        return [json.loads(line) for line in self(*arguments, "--json", code=code).stdout.splitlines()]

    def refuses(self, *arguments):
        """The one line of a refusal."""
        done = self(*arguments, code=2)
        assert done.stdout == ""
        [message] = [line for line in done.stderr.splitlines() if not line.startswith("note:")]
        return message


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def bin_folder():
    return Path(os.environ.get("PARETOPATH_BUILD", ROOT / "build/release")).resolve() / "bin"


@pytest.fixture
def program(bin_folder, tmp_path):
    """program(NAME) runs that program in the test's own folder."""
    return lambda name: Program(bin_folder / name, tmp_path)


@pytest.fixture
def paretopath(program):
    return program("paretopath")
