"""The numbers that vary within a case, as coordinates to draw against."""

import math
import re
from collections.abc import Sequence

from .inputs import grouped
from .reader.parameters import as_number, is_seed
from .reader.results import Variant

TITLES = {"generate.nodes": "nodes", "graph": "nodes", "max": "limit", "min": "limit", "sample-paths": "sample"}


def coordinate(variant: Variant, key: str) -> float:
    """NaN if the setting is no number."""
    if key in ("graph", "generate.nodes"):
        return variant.cell.nodes
    if key == "criteria":
        return len(variant.cell.criteria.split(","))
    text = (variant.cell.axes | variant.settings).get(key, "")
    found = re.fullmatch(r"(?:[^=,]*=)?([^=,]*)(?:,.*=.*)?", text)  # 5, or delay=5,loss=5
    number = as_number(found[1] if found else "")
    return math.nan if isinstance(number, str) else number


def title(key: str) -> str:
    return TITLES.get(key, f"limit on {key[4:]}" if key.startswith(("max.", "min.")) else key.split(".")[-1])


def settings_of(variant: Variant) -> dict[str, str]:
    """Those that tell it from the case's other variants. Seeds do not: they give the intervals."""
    return {key: text for key, text in (variant.cell.axes | variant.settings).items() if not is_seed(key)}


def coordinates(variant: Variant) -> dict[str, float]:
    """By the axis's title."""
    numbers = {title(key): coordinate(variant, key) for key in settings_of(variant)}
    return {name: number for name, number in numbers.items() if math.isfinite(number)}


def is_series(variants: Sequence[Variant], axis: str) -> bool:
    """Graphs from different files have numbers of nodes, but nothing lies between them."""
    return axis != "nodes" or all("graph" not in variant.cell.axes for variant in variants)


def by_topology(variants: Sequence[Variant], axis: str) -> dict[str, list[Variant]]:
    """By the file or the model, where that varies and is not the axis."""
    keys = [key for key in ("graph", "generate.model") if title(key) != axis]
    return grouped(variants, lambda v: ", ".join(v.cell.axes[key] for key in keys if key in v.cell.axes))


def line_name(variant: Variant, axis: str, with_cell: bool) -> str:
    """What stays the same along an axis."""
    parts = [variant.family()]
    for key, text in settings_of(variant).items():
        short = key.split(".")[-1]
        if title(key) != axis and (with_cell or key in variant.settings):
            parts.append(f"{short}={text}")
        elif key in variant.settings and short != axis:
            parts.append(short)
    return ", ".join(parts)
