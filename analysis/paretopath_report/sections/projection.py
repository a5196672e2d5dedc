"""Simulated runs on more ranks than were measured, checked against those that were."""

import numpy as np

from .. import charts
from ..estimates import Estimate, mean
from ..formats import duration, percent
from ..inputs import Inputs, Projection
from ..page import Block, Chart, Row, Section, Table
from ..reader.results import Style
from ..series import timings
from ..styles import GREY

MOST_CELLS = 6


def _measured(projection: Projection, inputs: Inputs) -> dict[int, Estimate]:
    same = [result for result in inputs.results if result.fingerprint == projection.fingerprint]
    same = [r for r in same if any(c.name == projection.cell and c.queries == projection.queries for c in r.cells)]
    found = timings(same, [projection.cell]).items()
    return {p.ranks: mean(entry.seconds) for p, entry in found if p.threads == projection.threads and not p.flag}


def _figure(projection: Projection, measured: dict[int, Estimate]) -> charts.Figure:
    ranks = np.array(list(projection.seconds))
    seconds, best = (np.array(list(times.values())) for times in (projection.seconds, projection.best_seconds))
    drawing, (left, right) = charts.panels(2)
    left.plot(ranks, best, "--", color=GREY, label="best of any schedule")
    right.plot(ranks, best[0] / best / ranks, "--", color=GREY)
    left.plot(ranks, seconds, color="black", label="simulated")
    right.plot(ranks, best[0] * ranks[0] / seconds / ranks, color="black")
    charts.draw_line(
        left, [charts.Point(count, time) for count, time in measured.items()], Style("#b2182b", dash=""), "measured"
    )
    charts.scale(left.yaxis, seconds, duration, log=True)
    charts.scale(right.yaxis, [0, 1], percent)
    for axes, title in ((left, "Search time (simulation)"), (right, "Efficiency (simulation)")):
        charts.scale_steps(axes.xaxis, ranks[:: 1 + len(ranks) // 8], log=True)
        axes.set(title=title, xlabel="ranks")
    right.set_ylim(0, 1.05)
    charts.add_legend(drawing)
    return drawing


def projection_section(inputs: Inputs) -> Section:
    blocks: list[Block] = []
    drawn = sorted(inputs.projections, key=lambda projection: -projection.seconds.get(1, 0))[:MOST_CELLS]
    for projection in inputs.projections:
        measured = _measured(projection, inputs)
        rows: list[Row] = [
            {
                "ranks": ranks,
                "simulated_seconds": seconds,
                "best_possible_seconds": projection.best_seconds[ranks],
                "reached_share": projection.best_seconds[ranks] / seconds,
                "measured_seconds": measured.get(ranks, Estimate()),
                "measured_over_simulated": measured.get(ranks, Estimate()).value / seconds,
            }
            for ranks, seconds in projection.seconds.items()
        ]
        under = "" if projection.simulator == "paretopath-sweep" else f" under {projection.simulator}"
        remark = (
            f"{projection.queries:,} measured query times, replayed through the sweep's scheduler{under} with "
            f"{duration(projection.latency)} a message (threads a rank: {projection.threads}). Start-up, loading, "
            "checkpoints and contention for memory are not simulated."
        )
        if projection in drawn:
            title = f"Simulation{under}: {projection.cell}"
            blocks.append(Chart(title, title, remark, _figure(projection, measured)))
        bound = "No schedule beats an even share of the work, or the longest query."
        blocks.append(
            Table(
                "projection",
                f"Simulated times of {projection.cell}",
                bound,
                rows,
                {"cell": projection.cell, "simulator": projection.simulator},
                True,
            )
        )
    return Section("Projection (simulation)", blocks)
