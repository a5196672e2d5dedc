"""The queries that took longest, each with a command that runs it again."""

import shlex

import numpy as np

from ..inputs import Inputs, grouped
from ..page import Code, Row, Section, Table
from ..reader.results import STATUS_NAMES, Variant
from ..rows import variants_of

MOST_QUERIES = 12
FEWEST_OF_AN_ALGORITHM = 3


def _own_limits(variant: Variant, row: int) -> list[str]:
    asked = variant.cell.asked
    return list(asked["limits"][row].decode().splitlines()) if asked is not None and "limits" in asked else []


def rerun_command(variant: Variant, row: int) -> str:
    """Empty for another program, and for rows of version 1.0, which do not name their query."""
    source, targets = variant.cell.ends_of(row)
    if not source or not variant.command or variant.algorithm == "command":
        return ""
    threads = np.nan_to_num(variant.rows["search_threads"][row], nan=1)
    words = [
        *variant.command,
        f"--from={source}",
        *(f"--to={target}" for target in targets),
        *_own_limits(variant, row),
        f"--threads={threads:.0f}",
    ]
    return " && ".join(shlex.join(command) for command in (variant.cell.graph_command, words) if command)


def _slowest(variants: list[Variant], count: int) -> list[tuple[Variant, int]]:
    longest = []
    for variant in variants:
        seconds = variant.rows["seconds"]
        longest += [(float(seconds[row]), variant, int(row)) for row in np.argsort(seconds)[-count:]]
    return [(variant, row) for _, variant, row in sorted(longest, key=lambda entry: -entry[0])[:count]]


def _row(variant: Variant, row: int) -> Row:
    source, targets = variant.cell.ends_of(row)
    return {
        "cell": variant.cell.label(),
        "algorithm": variant.label(),
        "query": int(variant.rows["query"][row]),
        "source": source,
        "targets": " ".join(targets[:5]) + " …" * (len(targets) > 5),
        "seconds": float(variant.rows["seconds"][row]),
        "paths": int(variant.rows["front_size"][row]),
        "labels_made": int(variant.rows["labels_made"][row]),
        "note": "" if variant.finished()[row] else STATUS_NAMES[variant.rows["status"][row]],
        "command": Code(rerun_command(variant, row)),
    }


def slowest_section(inputs: Inputs) -> Section:
    cells = [cell for result in inputs.representatives() for cell in result.cells]
    by_algorithm = grouped((v for v in variants_of(cells) if not v.cell.is_replay()), Variant.family)
    count = max(FEWEST_OF_AN_ALGORITHM, MOST_QUERIES // max(1, len(by_algorithm)))
    rows = [_row(*pair) for variants in by_algorithm.values() for pair in _slowest(variants, count)]
    remark = "In a study, a query may find the graph already contracted by earlier ones; its command starts afresh."
    return Section("Slowest queries", [Table("slowest", "For each algorithm", remark, rows)] if rows else [])
