"""Paths and pairs of paths, in the user's own nodes and edges. They hold nothing of their graph."""

from __future__ import annotations

import json
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from .naming import Naming

if TYPE_CHECKING:
    from ._native import _Route

TIMES = ("start", "end", "next_start")  # the details of a plan that may be dates


def number_text(value: float) -> str:
    return repr(value).removesuffix(".0")


@dataclass(repr=False)
class Path:
    """A simple path.

    Attributes:
        nodes: from the source to the target
        edges: (u, v) in the direction of travel; (u, v, key) in a multigraph; the labels of a table's rows
        links: the edges' positions in the input, from 0
        criteria: the names of the values
        values: one for each criterion
        details: what only some searches report, such as "price" and "start", and the columns that only have a limit
    """

    nodes: list[Any]
    edges: list[Any]
    links: list[int]
    criteria: tuple[str, ...]
    values: tuple[float, ...]
    details: dict[str, Any]
    _digits: list[str | None]

    @property
    def exact(self) -> tuple[Decimal | None, ...]:
        """The values without rounding to floats; None for a product, or where it is infinite."""
        return tuple(None if digits is None else Decimal(digits) for digits in self._digits)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={number_text(v)}" for name, v in zip(self.criteria, self.values, strict=True))
        return f"<Path {self.nodes!r}: {values}>"


@dataclass
class Pair:
    """Two paths that share so many risks, at this total cost. `details["shared_risks"]` names them."""

    shared: int
    cost: float
    paths: tuple[Path, Path]
    details: dict[str, Any]


def with_types(details: dict[str, Any]) -> dict[str, Any]:
    """The library gives dates, and lists of numbers, as text."""
    if "cut_links" in details:
        details["cut_links"] = json.loads(details["cut_links"])
    if "set_sizes" in details:
        details["set_sizes"] = list(map(int, details["set_sizes"]))
    for name in TIMES:
        if isinstance(details.get(name), str):
            details[name] = datetime.fromisoformat(details[name])
    return details


def path_of(route: _Route, criteria: tuple[str, ...], naming: Naming) -> Path:
    indices, links, values, digits, details = route
    known = naming.nodes
    nodes = [known[index] for index in indices]
    edges = naming.edges_along(nodes, links)
    return Path(nodes, edges, links, criteria, tuple(values), details and with_types(details), digits)
