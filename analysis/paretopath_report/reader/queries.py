"""A result as a table with a row for each query and algorithm: for queries.csv, and for paretopath.read_results."""

from itertools import islice

import numpy as np

from .results import STATUS_NAMES, Group, Values, Variant

FIRST_COLUMNS = ("cell", "algorithm", "query", "seconds", "status", "front_size", "digest")


def _ends(asked: Group) -> dict[str, Values]:
    sources = (name.decode(errors="replace") for name in asked["source"])
    targets = (name.decode(errors="replace") for name in asked["targets"])
    lists = (list(islice(targets, int(count))) for count in asked["target_counts"])
    return {"source": np.fromiter(sources, dtype=object), "targets": np.fromiter(lists, dtype=object)}


def query_columns(variant: Variant) -> dict[str, Values]:
    """Its columns with the status in words, and each query's source and list of targets if they were stored."""
    columns = {name: variant.rows[name] for name in variant.rows.columns()}
    columns["status"] = np.array(STATUS_NAMES, dtype=object)[columns["status"]]
    return columns if variant.cell.asked is None else columns | _ends(variant.cell.asked)
