"""These need the installed package. scripts/test-package runs them in an environment that has it."""

import importlib.util
import os

import pytest

os.environ["MPLBACKEND"] = "agg"


class ModuleWithoutThePackage(pytest.Module):
    def collect(self):
        pytest.skip("the package paretopath is not installed here; scripts/test-package runs tests/python")


def pytest_pycollect_makemodule(module_path, parent):
    if importlib.util.find_spec("paretopath") is None:
        return ModuleWithoutThePackage.from_parent(parent, path=module_path)
    return None


@pytest.fixture
def europe(root):
    import paretopath

    return paretopath.Graph.read(root / "inputs/europe.csv")
