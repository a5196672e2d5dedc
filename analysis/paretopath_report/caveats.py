"""What a reader must know before believing any figure."""

import numpy as np

from .inputs import Inputs, grouped
from .reader.results import HYPERTHREADED, OVERSUBSCRIBED, SHARED_CORES
from .rows import rows_of

MOST_NAMED = 4
MANY = 0.1


def _listed(names: list[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + f" and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)


def caveats(inputs: Inputs) -> list[str]:
    found = [
        f"{result.path} is unfinished: it has {sum(cell.queries for cell in result.cells):,} of "
        f"{result.queries_planned:,} queries. Those in flight are missing, and they tend to be slow ones."
        for result in inputs.results
        if result.queries_planned
    ]
    disturbed = grouped(inputs.results, lambda result: result.disturbance())
    if results := disturbed.get(SHARED_CORES):
        shares = [f"{r.path} ({min(cell.cpu_share for cell in r.cells):.0%})" for r in results]
        found.append(
            f"CPU time fell well below wall time in {_listed(shares)}. Another program probably shared the cores, so "
            "those times are too long. They are marked, and stand apart from the curves."
        )
    for disturbance, scarce in ((OVERSUBSCRIBED, "CPUs"), (HYPERTHREADED, "cores")):
        if results := disturbed.get(disturbance):
            found.append(f"There were more threads than {scarce} in {_listed([str(r.path) for r in results])}.")
    cells = [cell for result in inputs.representatives() for cell in result.cells if not cell.is_replay()]
    flags = {name: np.concatenate([cell.no_path for cell in some]) for name, some in rows_of(cells).items()}
    pathless = [f"{name} ({own.mean():.0%})" for name, own in flags.items() if own.sum() > MANY * len(own)]
    if pathless:
        found.append(
            f"Many queries have no path in {_listed(pathless)}. They are in no mean of time, work or front size."
        )
    if inputs.broken_benchmarks:
        broken = [f"{benchmark.name} ({benchmark.error})" for benchmark in inputs.broken_benchmarks]
        found.append(f"These benchmarks ended in an error, and are left out: {_listed(broken)}.")
    return found
