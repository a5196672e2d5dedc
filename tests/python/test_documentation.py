"""The examples run, and the types and docstrings follow the library's options."""

import ast
import doctest
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import paretopath
from paretopath import _native, answers, graph, results


@pytest.mark.parametrize("module", [paretopath, answers, graph, results], ids=lambda module: module.__name__)
def test_the_docstrings_examples(module, root, monkeypatch):
    monkeypatch.chdir(root)
    outcome = doctest.testmod(module, extraglobs={"Graph": paretopath.Graph, "Query": paretopath.Query})
    assert outcome.attempted > 0 and outcome.failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples(page, root, monkeypatch):
    monkeypatch.chdir(root)
    blocks = re.findall(r"^```pycon\n(.*?)^```", (root / page).read_text(), re.M | re.S)
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest("".join(blocks), {}, page, page, 0))
    assert outcome.attempted > 0 and outcome.failed == 0


def test_the_typed_keywords_are_the_librarys_options(root):
    text = runpy.run_path(str(root / "python/tools/write_keywords.py"))["keywords_text"]()
    installed = Path(paretopath.__file__).with_name("keywords.py").read_text()
    assert installed == text, "run: scripts/wheel --reuse build/release --keywords"


@pytest.mark.parametrize("problem", ["pareto", "ranked", "disjoint", "constrained", "protect", "plan"])
def test_every_option_of_the_command_line_is_documented(problem, program):
    """But those of reading, of the queries and of printing, which have other forms here."""
    usage = program("paretopath")(problem, "--help").stdout
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +--?([a-z][a-z-]*)", usage, re.M)}
    documented = getattr(paretopath.Graph, problem).__doc__ + paretopath.Graph.read.__doc__
    keywords = set(re.findall(r"^    (\w+?)_?: ", documented, re.M))
    assert {"max", "algorithm"} < flags
    assert flags - keywords <= {"h", "from", "to", "queries", "json", "csv", "no_paths", "reserve"}


def test_the_compiled_modules_stub_names_what_it_has():
    def public(names):
        return {name for name in names if not name.startswith("_")}

    stub = ast.parse(Path(paretopath.__file__).with_name("_native.pyi").read_text()).body
    assert public(getattr(node, "name", "version") for node in stub) == public(dir(_native))
    for kind in (node for node in stub if isinstance(node, ast.ClassDef) and not node.bases):
        assert public(method.name for method in kind.body) == public(dir(getattr(_native, kind.name)))


def test_mypy_checks_a_users_program(root, tmp_path):
    (tmp_path / "program.py").write_text(
        "import paretopath\n"
        'graph = paretopath.Graph.read("g.csv", directed=True)\n'
        'front = graph.pareto("A", ["B"], criteria=["delay"], max={"delay": 2.5}, time_limit=1)\n'
        'first: paretopath.Path = next(graph.ranked("A", "B", criteria="delay"))\n'
        'done: bool = graph.ranked("A", "B", k=2, criteria="delay").complete\n'
        'graph.pareto("A", "B", critera="delay")\n'
        'graph.disjoint("A", "B", node_disjoint="yes")\n'
    )
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", root / "build/package/mypy", "program.py"]
    found = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r"^(\S+): error", found, re.M) == ["program.py:6", "program.py:7"], found


def test_the_version_is_the_programs(program):
    assert paretopath.__version__ in program("paretopath")("--version").stdout.split()
