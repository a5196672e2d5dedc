"""How the ranks spent their time."""

import numpy as np

from .. import charts
from ..formats import duration, percent
from ..inputs import Inputs, grouped
from ..page import Block, Chart, Row, Section, Table
from ..reader.results import Result, Run, Values

BINS = 240
MOST_TIMELINES = 4


def busy_shares(begins: Values, lengths: Values, edges: Values) -> Values:
    """How many of the intervals cover each bin, on average."""

    def time_since(moments: Values) -> Values:
        ordered = np.sort(moments)
        passed = np.searchsorted(ordered, edges)
        return np.asarray(passed * edges - np.concatenate([[0], np.cumsum(ordered)])[passed])

    return np.asarray(np.diff(time_since(begins) - time_since(begins + lengths)) / np.diff(edges))


def _total(run: Run, name: str) -> Values:
    return np.asarray(np.sum([times[name] for times in run.cells.values()], axis=0))


def _timeline(result: Result, run: Run) -> tuple[Values, float]:
    """The busy share of each rank's threads in each bin, and the time that the bins span."""
    parts = []
    for cell in (cell for cell in result.cells if cell.name in run.cells):
        times, own = run.cells[cell.name], cell.schedule["run"] == run.number
        ranks, lengths = cell.schedule["rank"][own], cell.schedule["seconds"][own].astype(float)
        # Where all threads work on one query, each query counts for that many.
        together = round(float(times["compute"].sum() / lengths.sum())) if lengths.sum() > 0 else 1
        part = np.array([ranks, cell.schedule["began"][own] + times["began"][ranks], lengths])
        parts += [part] * max(1, together)
    ranks, begins, lengths = np.concatenate(parts, axis=1)
    end = max(float((times["began"] + times["elapsed"]).max()) for times in run.cells.values())
    edges = np.linspace(0, end, BINS + 1)
    order = np.argsort(ranks, kind="stable")
    by_rank = np.split(order, np.searchsorted(ranks[order], np.arange(1, len(run.threads))))
    rows = [busy_shares(begins[own], lengths[own], edges) / n for own, n in zip(by_rank, run.threads, strict=True)]
    return np.array(rows), end


def _chart(result: Result, run: Run) -> Chart:
    count = len(run.threads)
    drawing, (left, right) = charts.panels(2, min(4.5, 1.5 + 0.22 * count))
    shares, end = _timeline(result, run)
    extent = (0, end, count - 0.5, -0.5)
    image = left.imshow(shares, "Blues", vmin=0, vmax=1, aspect="auto", interpolation="none", extent=extent)
    drawing.colorbar(image, ax=left, format=lambda share, _: percent(share), aspect=12)
    left.set(title="Threads busy", xlabel="time since the start", ylabel="rank", xlim=(0, end))
    compute, wait = (_total(run, name) / run.threads for name in ("compute", "wait"))
    edges = np.arange(count + 1) - 0.5
    right.stairs(compute, edges, orientation="horizontal", fill=True, color="#4d6a86", label="compute")
    right.stairs(
        compute + wait,
        edges,
        baseline=compute,
        orientation="horizontal",
        fill=True,
        color="#d9d9d9",
        label="wait",
    )
    right.set(xlabel="time of a thread", xlim=(0, None), ylim=(count - 0.5, -0.5))
    for axes in (left, right):
        axes.grid(visible=False)
        axes.set_yticks(range(0, count, max(1, count // 8)))
        charts.scale(axes.xaxis, [0], duration)
        if count <= 32:
            axes.hlines(edges[1:-1], *axes.get_xlim(), color="white", linewidth=2)
    charts.add_legend(drawing)
    remark = f"{run.layout()}{', oversubscribed' * run.oversubscribed}. White is loading a graph, or waiting."
    return Chart(f"timeline {result.scaling} {result.study_name}", f"Timeline of {result.path.name}", remark, drawing)


def _balance(result: Result, run: Run) -> Row:
    compute = _total(run, "compute") / run.threads
    return {
        "file": str(result.path),
        "run": run.number,
        "ranks": len(run.threads),
        "threads": run.threads[0],
        "imbalance": float(compute.max() / compute.mean()) if compute.any() else np.nan,
        "busy_share": float(compute.mean() / run.seconds_of(run.cells)) if compute.any() else 0.0,
        "merge_seconds": result.merge_seconds if run is result.runs[-1] else np.nan,
        "note": "oversubscribed" if run.oversubscribed else result.disturbance(),
    }


def _rank_rows(result: Result, run: Run) -> list[Row]:
    totals = {f"{name}_seconds": _total(run, name) for name in ("setup", "compute", "wait", "communication", "io")}
    queries = _total(run, "queries")
    return [
        {
            "file": str(result.path),
            "run": run.number,
            "rank": rank,
            "host": host,
            "affinity": run.affinity[rank],
            **{name: counts[rank] or "" for name, counts in run.hardware.items()},
            "queries": int(queries[rank]),
            **{name: float(values[rank]) for name, values in totals.items()},
        }
        for rank, host in enumerate(run.hosts)
    ]


def ranks_section(inputs: Inputs) -> Section:
    runs = [(result, run) for result in inputs.results for run in result.runs if run.cells]
    series = grouped(
        ((r, run) for r, run in runs if sum(run.threads) > 1 and not r.extended and not r.queries_planned),
        lambda p: (p[0].study, p[0].scaling),
    )
    widest = [max(pairs, key=lambda p: (not p[1].oversubscribed, len(p[1].threads))) for pairs in series.values()]
    # A search across ranks keeps them all busy at once, and has a figure of its own.
    widest = [(result, run) for result, run in widest if not any(cell.across_ranks() for cell in result.cells)]
    blocks: list[Block] = [_chart(*pair) for pair in widest[:MOST_TIMELINES]]
    balance = "Imbalance is the busiest rank's compute time over the mean; 1 is perfect."
    each = "Compute and wait are summed over a rank's threads; communication and I/O run beside them."
    blocks.append(Table("balance", "Balance", balance, [_balance(*pair) for pair in runs]))
    blocks.append(Table("ranks", "Each rank", each, [row for pair in runs for row in _rank_rows(*pair)], folded=True))
    return Section("Ranks", blocks if runs else [])
