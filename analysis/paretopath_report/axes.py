"""The numbers that vary within a case, as coordinates to draw against."""

import math
import re
from collections.abc import Sequence

from .inputs import grouped
from .reader.results import Variant

TITLES = {"generate.nodes": "nodes", "graph": "nodes", "max": "limit", "min": "limit", "sample-paths": "sample"}


def _number(key: str, text: str, variant: Variant) -> float:
    if key in ("graph", "generate.nodes"):
        return variant.cell.nodes
    if key == "criteria":
        return len(variant.cell.criteria.split(","))
    found = re.fullmatch(r"(?:[^=,]*=)?([0-9.]+(?:e[-+]?[0-9]+)?)(?:,.*=.*)?", text)  # 5, or delay=5,loss=5
    try:
        return float(found[1]) if found else math.nan
    except ValueError:
        return math.nan


def title(key: str) -> str:
    return TITLES.get(key, f"limit on {key[4:]}" if key.startswith(("max.", "min.")) else key.split(".")[-1])


def settings_of(variant: Variant) -> dict[str, str]:
    """Those that tell it from the case's other variants. Seeds do not: their rows are pooled."""
    return {key: text for key, text in (variant.cell.axes | variant.settings).items() if not key.endswith("seed")}


def coordinates(variant: Variant) -> dict[str, float]:
    """By the axis's title."""
    numbers = {title(key): _number(key, text, variant) for key, text in settings_of(variant).items()}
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
