"""These need the installed package. tests/install/test_wheel.py runs them in an environment that has it."""

import importlib.util
import os

import pytest

if importlib.util.find_spec("paretopath") is None:
    collect_ignore_glob = ["test_*.py"]
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture
def europe(root):
    import paretopath

    return paretopath.Graph.read(root / "inputs/europe.csv")
