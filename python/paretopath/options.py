"""Keywords, derived from the descriptions that the command line uses.

A value becomes the text that one would type there, and the library checks it. An option's placeholder in --help says
which Python forms it takes, so a new option needs nothing here.
"""

import datetime
import difflib
import inspect
import os
import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias, TypeVar

import numpy as np

from . import _native
from ._native import InputError
from .cells import cell_text
from .messages import keyword_for, reworded
from .naming import Naming

Settings: TypeAlias = tuple[tuple[str, str], ...]
Documented = TypeVar("Documented", bound=Callable[..., Any])

FLAG, FILE, LIST, NODE, LINK = "", "FILE", "LIST", "NODE", "POSITION"  # placeholders
NODE_VALUES = "node_values"
NODE_VALUES_HELP = "what passing a node adds: names of node attributes, or {criterion: {node: value}}"


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


@dataclass(frozen=True)
class Option:
    name: str
    repeats: bool
    placeholder: str
    help: str

    def texts(self, value: Any, naming: Naming | None) -> list[str]:
        """One for each time that the option would be typed."""
        if self.placeholder == FLAG:
            if not isinstance(value, bool | np.bool_):
                raise TypeError(f"{keyword_for(self.name)} takes True or False, not {value!r}")
            return [""] if value else []
        if naming is not None and self.placeholder == NODE:
            return [naming.topology.name(index) for index in naming.indices(value)]
        if naming is not None and self.placeholder == LINK:
            edges = value if _is_collection(value) and not isinstance(value, tuple) else [value]
            return [str(position) for edge in edges for position in naming.positions(edge)]
        if self.placeholder == LIST and isinstance(value, set | frozenset):
            raise TypeError(f"the order of {keyword_for(self.name)} matters, so give a list and not a set")
        texts = self._parts(value)
        return texts if self.repeats else [",".join(texts)]

    def _parts(self, value: Any) -> list[str]:
        if isinstance(value, list):
            return [item if isinstance(item, str) else self._text(item) for item in value]
        if isinstance(value, str | int | float):
            return [self._text(value)]
        if not hasattr(value, "items"):
            return self._parts(list(value)) if _is_collection(value) else [self._text(value)]
        parts = []
        for column, wanted in value.items():
            alternatives = [wanted] if isinstance(wanted, str | int | float) or not _is_collection(wanted) else wanted
            if len(alternatives) == 0 and self.name != "except":
                raise InputError(f"{keyword_for(self.name)}: no value is given for {column!r}")
            parts += [f"{column}={cell_text(one)}" for one in alternatives]
        return parts

    def _text(self, value: object) -> str:
        if isinstance(value, bool):
            return ("always" if value else "never") if self.placeholder == "WHEN" else str(value)
        if isinstance(value, datetime.timedelta):
            return f"{value.total_seconds():.6f}s"
        return os.fspath(value) if isinstance(value, os.PathLike) else cell_text(value)


@cache
def options_of(job: str) -> dict[str, Option]:
    """By keyword. A job is a search, "read", "generate" or "adjust"."""
    return {keyword_for(row[0]): Option(*row) for row in _native.options(job)}


def settings_for(job: str, keywords: Mapping[str, Any], naming: Naming | None = None) -> Settings:
    known = options_of(job)
    settings = []
    for keyword, value in keywords.items():
        option = known.get(keyword)
        if option is None:
            hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(keyword, known, n=1))
            raise TypeError(f"{job} takes no keyword {keyword!r}{hint}")
        if value is not None:
            for text in option.texts(value, naming):
                settings.append((option.name, text))
    return tuple(settings)


def _listing(title: str, rows: Iterable[tuple[str, str]]) -> str:
    lines = (textwrap.fill(f"{name}: {reworded(text)}", 100, subsequent_indent="    ") for name, text in rows)
    body = textwrap.indent("\n".join(lines), "    ")
    return f"\n\n{title}:\n{body}" if body else ""


def with_keywords_of(job: str) -> Callable[[Documented], Documented]:
    """Adds the job's options to a docstring."""

    def document(function: Documented) -> Documented:
        rows = [(keyword, option.help) for keyword, option in options_of(job).items()]
        if job in _native.problems():
            rows.append((NODE_VALUES, NODE_VALUES_HELP))
        choices = _listing("Models" if job == "generate" else "Algorithms", _native.choices(job))
        function.__doc__ = inspect.cleandoc(function.__doc__ or "") + _listing("Keywords", rows) + choices
        return function

    return document
