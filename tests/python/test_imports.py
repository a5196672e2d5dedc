"""Dependencies point one way: between the modules of each package, and from the binding to the public headers."""

import ast
import re
from collections.abc import Iterator
from graphlib import TopologicalSorter
from pathlib import Path

import pytest


def imported_by(file: Path) -> Iterator[Path]:
    """The package's own files that this one imports, also lazily or only for type checking."""
    for node in ast.walk(ast.parse(file.read_text())):
        if not isinstance(node, ast.ImportFrom) or node.level == 0:
            continue
        base = file.parents[node.level - 1].joinpath(*(node.module or "").split("."))
        for alias in node.names:
            named = base / alias.name
            choices = [Path(f"{stem}{end}") for stem in (named, base) for end in (".py", ".pyi", "/__init__.py")]
            yield from [choice for choice in choices if choice.exists()][:1]


@pytest.mark.parametrize("package", ["python/paretopath", "analysis/paretopath_report"])
def test_no_import_circle(root: Path, package: str) -> None:
    imports = {file: set(imported_by(file)) for file in (root / package).rglob("*.py")}
    assert sum(map(len, imports.values())) > 20
    TopologicalSorter(imports).prepare()


def test_the_binding_includes_only_public_headers(root: Path) -> None:
    sources = "".join(file.read_text() for file in (root / "python/binding").iterdir())
    headers = re.findall(r'#include "(?!python/binding/)(.*)"', sources)
    assert headers and [name for name in headers if Path(name).parent != Path("paretopath")] == []
