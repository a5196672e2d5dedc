"""What got slower between two results, or two benchmark files."""

import math
from dataclasses import dataclass

from .estimates import Estimate, independent_ratio, paired_ratio
from .inputs import Inputs
from .reader.results import Variant


@dataclass
class Change:
    name: str
    ratio: Estimate  # of times, after over before
    verdict: str
    failed: bool = False


def _judge(name: str, ratio: Estimate, threshold: float) -> Change:
    """Without an interval, the threshold alone decides."""
    low, high = (ratio.low, ratio.high) if math.isfinite(ratio.low) else (ratio.value, ratio.value)
    if low > 1 + threshold:
        return Change(name, ratio, "SLOWER", failed=True)
    return Change(name, ratio, "faster" if high < 1 / (1 + threshold) else "within noise")


def _workload(variant: Variant) -> object:
    cell = variant.cell
    drawn = {key: text for key, text in cell.settings.items() if key.startswith(("queries.", "requests."))}
    return cell.problem, cell.graph_hash, cell.criteria, cell.queries, drawn


def _compare_variant(name: str, before: Variant, after: Variant, threshold: float) -> Change:
    if _workload(before) != _workload(after) or (before.rows["query"] != after.rows["query"]).any():
        return Change(name, Estimate(), "not compared: another graph or other queries")
    proved = before.proved() & after.proved()
    if differing := int((before.rows["digest"] != after.rows["digest"])[proved].sum()):
        return Change(name, Estimate(), f"ANSWERS DIFFER on {differing} queries", failed=True)
    if before.cell.oversubscribed or after.cell.oversubscribed:
        return Change(name, Estimate(), "not compared: oversubscribed")
    both = before.finished() & after.finished()
    ratio = paired_ratio(after.rows["seconds"][both], before.rows["seconds"][both])
    # A query near its limit may fall either way, so a sign test decides.
    lost, gained = int((before.finished() & ~both).sum()), int((after.finished() & ~both).sum())
    if lost - gained > 1.96 * math.sqrt(lost + gained):
        return Change(name, ratio, f"SLOWER: {lost} more queries are unfinished", failed=True)
    change = _judge(name, ratio, threshold) if ratio.known() else Change(name, ratio, "not compared: none finished")
    change.verdict += " (a run shared its cores)" * bool(before.cell.disturbance or after.cell.disturbance)
    change.verdict += f" ({int((~both).sum())} unfinished left out)" * (not both.all())
    return change


def compare(before: Inputs, after: Inputs, threshold: float) -> list[Change]:
    old, new = (
        {f"{cell.name} {v.name}": v for r in inputs.results for cell in r.cells for v in cell.variants.values()}
        for inputs in (before, after)
    )
    changes = [_compare_variant(name, old[name], new[name], threshold) for name in old if name in new]
    old_times, new_times = ({b.name: b.seconds for b in inputs.benchmarks} for inputs in (before, after))
    changes += [
        _judge(name, independent_ratio(new_times[name], old_times[name]), threshold)
        for name in old_times
        if name in new_times
    ]
    lonely = sorted((old.keys() ^ new.keys()) | (old_times.keys() ^ new_times.keys()))
    return changes + [Change(name, Estimate(), "not compared: in one file only") for name in lonely]
