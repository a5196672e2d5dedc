"""What got slower from one side to another. A side is one or more runs of a build on a machine."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .estimates import Estimate, independent_ratio, paired_ratio, sign_test
from .inputs import Benchmark, Inputs, grouped
from .reader.results import Values, Variant

FALSE_ALARMS = 0.05  # the most often that equal programs may be called different, in all lines together
NOT_COMPARED = "NOT COMPARED"


@dataclass
class Change:
    name: str
    verdict: str
    ratio: Estimate = Estimate()  # of times, after over before  # noqa: RUF009
    failed: bool = False
    one_run_a_side: bool = False  # so the interval knows nothing of the noise between runs

    def is_compared(self) -> bool:
        return self.ratio.known() or (self.failed and not self.verdict.startswith((NOT_COMPARED, "VANISHED")))


@dataclass(frozen=True)
class Judge:
    threshold: float
    level: float  # the confidence of each interval

    def of_ratio(self, name: str, ratio: Estimate, runs: int) -> Change:
        """Without an interval, the threshold alone decides."""
        low, high = (ratio.low, ratio.high) if math.isfinite(ratio.low) else (ratio.value, ratio.value)
        slower, faster = low > 1 + self.threshold, high < 1 / (1 + self.threshold)
        verdict = "SLOWER" if slower else "faster" if faster else "within noise"
        return Change(name, verdict, ratio, failed=slower, one_run_a_side=runs == 2)

    def of_variants(self, name: str, before: list[Variant], after: list[Variant]) -> Change:
        if objection := _objection(before, after):
            return Change(name, objection, failed=True)
        before, after = ([v for v in side if not v.cell.oversubscribed] for side in (before, after))
        if not before or not after:
            return Change(name, f"{NOT_COMPARED}: oversubscribed", failed=True)
        finished = [np.array([variant.finished() for variant in side]) for side in (before, after)]
        common = finished[0].all(axis=0) & finished[1].all(axis=0)
        if len(before) + len(after) == 2:
            ratio = paired_ratio(after[0].rows["seconds"][common], before[0].rows["seconds"][common], self.level)
        else:
            old, new = ([float(v.rows["seconds"][common].sum()) for v in side] for side in (before, after))
            ratio = independent_ratio(new, old, self.level) if min(old + new) > 0 else Estimate()
        # A query near its limit may fall either way, so a sign test decides.
        lost, gained = (int((a.all(axis=0) & ~b.any(axis=0)).sum()) for a, b in (finished, finished[::-1]))
        if sign_test(lost, gained, self.level):
            return Change(name, f"SLOWER: {lost} more queries are unfinished", ratio, failed=True)
        if not ratio.known():
            return Change(name, f"{NOT_COMPARED}: no query finished in all runs", failed=True)
        change = self.of_ratio(name, ratio, len(before) + len(after))
        change.verdict += " (a run shared its cores)" * any(v.cell.disturbance for v in before + after)
        change.verdict += f" ({int((~common).sum())} unfinished left out)" * (not common.all())
        return change

    def of_benchmarks(self, name: str, before: list[Benchmark], after: list[Benchmark]) -> Change:
        """Repetitions within one process share its luck, so each file counts once where there are several."""
        if error := next((run.error for run in after if run.error), ""):
            return Change(name, f"ERROR: {error}", failed=True)
        before = [run for run in before if not run.error]
        if not before:
            return Change(name, "no longer ends in an error")
        runs = len(before) + len(after)
        old, new = (
            side[0].seconds if runs == 2 else [math.exp(np.mean(np.log(run.seconds))) for run in side]
            for side in (before, after)
        )
        return self.of_ratio(name, independent_ratio(new, old, self.level), runs)


def _workload(variant: Variant) -> object:
    cell = variant.cell
    drawn = {key: text for key, text in cell.settings.items() if key.startswith(("queries.", "requests."))}
    return cell.problem, cell.graph_hash, cell.criteria, cell.queries, drawn, variant.rows["query"].tobytes()


def _failed(side: list[Variant]) -> Values:
    return np.asarray(np.any([variant.failed() for variant in side], axis=0))


def _objection(before: list[Variant], after: list[Variant]) -> str:
    """Why the times do not matter, if they do not."""
    first, *others = runs = before + after
    if any(_workload(other) != _workload(first) for other in others):
        return f"{NOT_COMPARED}: another graph or other queries"
    digests: Any = np.ma.masked_array([run.rows["digest"] for run in runs], mask=[~run.proved() for run in runs])
    if differing := int((digests.min(axis=0) != digests.max(axis=0)).filled(False).sum()):
        return f"ANSWERS DIFFER on {differing} queries"
    broken = int((_failed(after) & ~_failed(before)).sum())
    return f"ERROR on {broken} queries that had none" if broken else ""


def _variants(side: Inputs) -> dict[str, list[Variant]]:
    return grouped((v for result in side.results for v in result.variants()), lambda v: f"{v.cell.name} {v.name}")


def _benchmarks(side: Inputs) -> dict[str, list[Benchmark]]:
    return grouped(side.benchmarks + side.broken_benchmarks, lambda benchmark: benchmark.name)


def compare(before: Inputs, others: Sequence[Inputs], threshold: float) -> list[list[Change]]:
    """Sets each other side against the first. With n lines in all, each has Bonferroni's level, 1 - 0.05 / n."""
    old_variants, old_benchmarks = _variants(before), _benchmarks(before)
    old = [*old_variants, *old_benchmarks]
    judge = Judge(threshold, 1 - FALSE_ALARMS / max(1, len(old) * len(others)))

    def against(after: Inputs) -> list[Change]:
        variants, benchmarks = _variants(after), _benchmarks(after)
        changes = [judge.of_variants(n, runs, variants[n]) for n, runs in old_variants.items() if n in variants]
        changes += [
            judge.of_benchmarks(n, runs, benchmarks[n]) for n, runs in old_benchmarks.items() if n in benchmarks
        ]
        new = [*variants, *benchmarks]
        changes += [Change(name, "VANISHED", failed=True) for name in old if name not in new]
        broken = {run.name: run.error for run in after.broken_benchmarks}
        added = (name for name in new if name not in old)
        return changes + [Change(n, f"ERROR: {broken[n]}" if n in broken else "new", failed=n in broken) for n in added]

    return [against(after) for after in others]
