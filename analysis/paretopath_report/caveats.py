"""What a reader must know before believing any figure."""

from .inputs import Inputs, grouped
from .reader.results import HYPERTHREADED, OVERSUBSCRIBED, SHARED_CORES

MOST_NAMED = 4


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
    return found
