"""Writes paretopath/keywords.py from the installed package's options. `scripts/wheel --keywords` runs it."""

import sys
from pathlib import Path

from paretopath import _native
from paretopath.options import NODE_VALUES, Option, options_of

OPENING = '''"""The keywords of each job, for type checkers. Written by `scripts/wheel --keywords`; do not edit."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from os import PathLike
from typing import Any, SupportsFloat, TypeAlias, TypedDict

File: TypeAlias = str | PathLike[str]
Number: TypeAlias = SupportsFloat | str
Names: TypeAlias = str | Iterable[str]
Numbers: TypeAlias = Mapping[str, Number] | Names
'''
TYPES_BY_PLACEHOLDER = {
    "": "bool",
    "FILE": "File",
    "NODE": "Any",
    "POSITION": "Any",
    "NAME=V": "Numbers",
    "COLUMN=TEXT": "Mapping[str, Any] | Names",
    "LIST": "Names",
    "WHEN": "bool | str",
    "SECONDS": "Number | timedelta",
    "D": "Number | timedelta",
    "T": "Number | date",
    **dict.fromkeys(["SIZE", "PRICE", "KM"], "Number"),
}
WEIGHTS = ("pick", "weights")


def type_of(option: Option) -> str:
    if option.name in WEIGHTS:
        return "Numbers"
    if option.placeholder in TYPES_BY_PLACEHOLDER:
        return TYPES_BY_PLACEHOLDER[option.placeholder]
    return "Number" if len(option.placeholder) == 1 else "Names" if option.repeats else "str"


def types_of(job: str) -> dict[str, str]:
    return {name: kind if (kind := type_of(o)) == "Any" else f"{kind} | None" for name, o in options_of(job).items()}


def class_text(name: str, base: str, types: dict[str, str]) -> str:
    return f"\n\nclass {name}({base}, total=False):\n" + "".join(f"    {key}: {kind}\n" for key, kind in types.items())


def keywords_text() -> str:
    searches = {problem: types_of(problem) for problem in _native.problems()}
    del searches["ranked"]["k"]  # a parameter of its own, since it decides what is returned
    shared = {key: kind for key, kind in searches["pareto"].items() if all(key in own for own in searches.values())}
    classes = [class_text(job.title(), "TypedDict", types_of(job)) for job in ("read", "generate", "adjust")]
    classes.append(class_text("Search", "TypedDict", shared | {NODE_VALUES: "Mapping[str, Any] | Names | None"}))
    for problem, types in searches.items():
        classes.append(class_text(problem.title(), "Search", {k: kind for k, kind in types.items() if k not in shared}))
    return OPENING + "".join(classes)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(keywords_text())
