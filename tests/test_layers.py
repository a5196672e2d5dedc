"""The folders of the library include only those below them, as docs/architecture.md lists them."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LIBRARY = ROOT / "src/paretopath"
# From the bottom up. `public` stands for the headers that are installed.
LAYERS = [
    *("kernels", "public", "base", "tasks", "graph", "io", "generate", "search", "model"),
    *("pareto", "ranked", "disjoint", "constrained", "protect", "plan"),
    *("market", "solve", "api", "cluster", "results", "study", "sweep"),
]


def layer_of(file):
    if file.is_relative_to(ROOT / "kernels"):
        return "kernels"
    return "public" if file.parent == LIBRARY else file.relative_to(LIBRARY).parts[0]


def test_includes_point_downward():
    sources = [
        file for folder in (ROOT / "kernels", LIBRARY) for file in folder.rglob("*") if file.suffix in (".h", ".cpp")
    ]
    assert {layer_of(file) for file in sources} == set(LAYERS)
    upward = [
        f"{file.relative_to(ROOT)} includes {name}"
        for file in sources
        for name in re.findall(r'^#include "(.*)"', file.read_text(), re.MULTILINE)
        if LAYERS.index(layer_of((ROOT if name.startswith("kernels/") else LIBRARY.parent) / name))
        > LAYERS.index(layer_of(file))
    ]
    assert upward == []
