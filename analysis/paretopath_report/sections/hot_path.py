"""Where a query's time goes: its phases, the dominance checks, and what each instruction set gains."""

import math
from dataclasses import dataclass

import numpy as np

from .. import charts
from ..estimates import Estimate
from ..formats import duration, format_for, number, percent
from ..inputs import Inputs, grouped
from ..measures import common, pooled, time_ratio, unfinished
from ..page import Block, Chart, Row, Section, Table
from ..points import usual_strategy
from ..reader.results import Cell, Result, Variant
from ..rows import MOST_ROWS, remark_on_rows, row_panels, rows_of, unfinished_text, variants_of
from ..styles import GREY
from .profiles import compared

PHASES = ("contract", "bounds", "search", "paths")
EVENTS = ("cycles", "instructions", "cache_misses", "branch_misses")
CHECKS = "dominance checks"
PARTS = {
    "contraction": "#c7b299",
    "lower bounds": "#9ecae1",
    CHECKS: "#b2182b",
    "other search": "#4d6a86",
    "paths": "#a1d99b",
    "untimed": "#d9d9d9",
}
HATCHES = {"contraction": "///", "lower bounds": "...", "paths": "xxx"}  # the light colours are alike in grey
PANELS = {
    "checks_a_label": "checks a label",
    "lanes_a_check": "lanes a check",
    "a_check_seconds": "time a check",
    "peak_bytes": "peak memory",
}


@dataclass
class Profile:
    """One algorithm on one row of cells, over the common queries."""

    row: str
    sample: list[Variant]
    result: Result

    def name(self) -> str:
        """With the usual strategy, on which the phases and the counts depend."""
        strategy = usual_strategy(self.sample)
        has_strategies = strategy not in ("", self.sample[0].algorithm)
        return f"{self.row}: {self.sample[0].label()}" + f" ({strategy})" * has_strategies

    def total(self, column: str) -> float:
        values = pooled(self.sample, column, common)
        return float(np.nansum(values, dtype=float)) if np.isfinite(values).any() else math.nan

    def ratio(self, top: str, bottom: str) -> float:
        return self.total(top) / self.total(bottom) if self.total(top) > 0 and self.total(bottom) > 0 else math.nan

    def shares(self) -> dict[str, float]:
        """With repetitions the phases are the last one's, and need not add up to the median."""
        contract, bounds, search, paths = (self.total(f"seconds_{phase}") for phase in PHASES)
        checks = float(np.nan_to_num(self.total("seconds_dominance")))
        untimed = max(0.0, self.total("seconds") - contract - bounds - search - paths)
        parts = (contract, bounds, checks, search - checks, paths, untimed)
        return {name: part / sum(parts) for name, part in zip(PARTS, parts, strict=True)}

    def figures(self) -> dict[str, float]:
        return {
            "checks_a_label": self.ratio("checks", "labels_made"),
            "lanes_a_check": self.ratio("lanes_compared", "checks"),
            "a_check_seconds": self.ratio("seconds_dominance", "checks"),
            "load_limit_seconds": self.ratio("bytes_compared", "checks") / self.result.cached_bytes_per_second,
            "peak_bytes": float(pooled(self.sample, "peak_bytes", common).max()),
        }


def _profiles(results: list[Result]) -> list[Profile]:
    result_of = {cell: result for result in results for cell in result.cells}
    drawn = {variant for result in results for variant in compared(result.cells)}
    most = max(1, 2 * MOST_ROWS * len(result_of) // max(1, len(drawn)))
    profiles = [
        Profile(row, sample, result_of[sample[0].cell])
        for row, cells in rows_of(list(result_of), min(most, MOST_ROWS)).items()
        for sample in grouped((v for v in variants_of(cells) if v in drawn), Variant.label).values()
    ]
    return [profile for profile in profiles if profile.total("seconds_search") > 0]


def _phase_chart(profiles: list[Profile]) -> Chart:
    drawing, [axes] = row_panels([profile.name() for profile in profiles])
    shares = [profile.shares() for profile in profiles]
    left = np.zeros(len(profiles))
    for part, colour in PARTS.items():
        widths = np.array([own[part] for own in shares])
        if widths.max() > 0.002:
            fill = {"facecolor": colour, "hatch": HATCHES.get(part), "edgecolor": GREY, "linewidth": 0.3}
            bars = axes.barh(range(len(profiles)), widths, 0.72, left, label=part, **fill)
            texts = [f"{width:.0%}" if part == CHECKS and width >= 0.05 else "" for width in widths]
            axes.bar_label(bars, texts, label_type="center", color="white", size="small")
        left += widths
    means = [duration(float(pooled(profile.sample, "seconds", common).mean())) for profile in profiles]
    remark_on_rows(axes, [f"{m}  {unfinished_text(p.sample)}" for m, p in zip(means, profiles, strict=True)])
    charts.scale(axes.xaxis, [0, 1], percent)
    axes.set(xlim=(0, 1), xlabel="share of a query's time")
    axes.grid(visible=False)
    charts.add_legend(drawing)
    remark = "With the mean time of a query. The checks' share is sampled, where a Pareto algorithm ran with stats."
    return Chart("phases", "Time by phase", remark, drawing)


def _check_chart(profiles: list[Profile]) -> Chart:
    drawing, panels = row_panels([profile.name() for profile in profiles], len(PANELS))
    figures = [profile.figures() for profile in profiles]
    limits = [own["load_limit_seconds"] for own in figures]
    for axes, (column, title) in zip(panels, PANELS.items(), strict=True):
        values = [own[column] for own in figures]
        for y, (profile, value) in enumerate(zip(profiles, values, strict=True)):
            flag = charts.flag_for("", unfinished(profile.sample))
            charts.draw_in_row(axes, charts.Point(y, Estimate(value), flag), profile.sample[0].style)
        if column == "a_check_seconds" and np.isfinite(limits).any():
            axes.plot(limits, range(len(values)), "|", color="black", markersize=9, label="the load limit")
            values += limits
        charts.scale(axes.xaxis, values, format_for(column))
        axes.set_xlabel(title)
    charts.add_legend(drawing)
    remark = "A lane is one stored value. Where a check takes far longer than the limit, loads are not what counts."
    return Chart("checks", "The cost of a check", remark, drawing)


def _row(profile: Profile) -> Row:
    shares = {f"{part.replace(' ', '_')}_share": share or math.nan for part, share in profile.shares().items()}
    row: Row = {"cell": profile.row, "algorithm": profile.sample[0].label()}
    row["strategy"] = usual_strategy(profile.sample)
    return row | shares | profile.figures() | {"note": unfinished_text(profile.sample)}


def _limit_text(result: Result) -> str:
    cached, uncached = (
        number(rate / 1e9) for rate in (result.cached_bytes_per_second, result.uncached_bytes_per_second)
    )
    return (
        f"One core of this machine loads {cached} GB a second from its first cache, and {uncached} from 64 MiB. "
        "The load limit is the time of a check's lanes, as wide as the search kept them, at the first rate."
    )


def _event_blocks(profiles: list[Profile]) -> list[Block]:
    rows: list[Row] = []
    for profile, phase in ((profile, phase) for profile in profiles for phase in PHASES):
        if profile.total(f"cycles_{phase}") > 0:
            counted = int(np.isfinite(pooled(profile.sample, f"cycles_{phase}", common)).sum())
            row: Row = {"cell": profile.row, "algorithm": profile.sample[0].label(), "phase": phase}
            row |= {event: profile.total(f"{event}_{phase}") / counted for event in EVENTS}
            rows.append(row | {"instructions_a_cycle": profile.ratio(f"instructions_{phase}", f"cycles_{phase}")})
    if rows:
        return [Table("hardware_counters", "Hardware counters", "Means of the queries that ran on one thread.", rows)]
    refusal = profiles[0].result.hardware_counters_refused or "they are counted for queries on one thread"
    return [f"There are no counts of cycles, instructions, cache misses or branch misses: {refusal}."]


def _rivals_of_scalar(cell: Cell, best_isa: str) -> list[tuple[Variant, Variant, str]]:
    def isa(variant: Variant) -> str:
        chosen = (cell.settings | variant.settings).get("isa", "auto").lower()
        return best_isa if chosen == "auto" else chosen

    alike = grouped(cell.variants.values(), lambda v: (v.family(), *(i for i in v.settings.items() if i[0] != "isa")))
    return [
        (scalar, other, isa(other))
        for variants in alike.values()
        for scalar in [variant for variant in variants if isa(variant) == "scalar"][:1]
        for other in variants
        if isa(other) != "scalar"
    ]


def _isa_blocks(results: list[Result]) -> tuple[list[Block], list[str]]:
    found = [
        (cell, other, isa, time_ratio([scalar], other.name), unfinished([scalar, other]))
        for result in results
        for cell in result.cells
        for scalar, other, isa in _rivals_of_scalar(cell, result.runs[-1].provenance["isa"])
    ]
    found = [entry for entry in found if entry[3].known()]
    if not found:
        return [], []
    drawn = found[: 2 * MOST_ROWS]
    drawing, [axes] = row_panels([f"{cell.label()}: {variant.family()}, {isa}" for cell, variant, isa, *_ in drawn])
    axes.axvline(1, color="black", linewidth=0.8)
    for y, (cell, variant, _, gain, left) in enumerate(drawn):
        charts.draw_in_row(axes, charts.Point(y, gain, charts.flag_for(cell.disturbance, left)), variant.style)
    remark_on_rows(axes, [number(gain.value) + f"  {left} unfinished" * (left > 0) for *_, gain, left in drawn])
    axes.set(xlabel="speed of whole queries over scalar code", xlim=(0, None))
    charts.add_legend(drawing)
    rows: list[Row] = [
        {
            "cell": c.label(),
            "algorithm": v.family(),
            "isa": isa,
            "gain": gain,
            "note": f"{left} unfinished" * (left > 0),
        }
        for c, v, isa, gain, left in found
    ]
    remark = "Ratios of total times over the queries that both finished, with 95% intervals."
    blocks: list[Block] = [
        Chart("instruction sets", "Gain from each instruction set", remark, drawing),
        Table("instruction_sets", "Gains", remark, rows, folded=True),
    ]
    own = [entry for entry in found if entry[1].family() == found[0][1].family()]
    (cell, variant, isa, most, _), least = max(own, key=lambda e: e[3].value), min(e[3].value for e in own)
    finding = (
        f"With {isa}, whole queries of {variant.family()} are {number(most.value)} times as fast as in scalar code"
    )
    return blocks, [
        f"{finding} on {cell.label()}" + f"; the least gain of all cells is {number(least)}" * (len(own) > 1) + "."
    ]


def _share_finding(profiles: list[Profile]) -> list[str]:
    ranges = []
    for name, some in grouped((p for p in profiles if not p.sample[0].settings), lambda p: p.sample[0].label()).items():
        ends = (f"{pick(profile.shares()[CHECKS] for profile in some):.0%}" for pick in (min, max))
        ranges.append(f"{' to '.join(dict.fromkeys(ends))} of the time of {name}")
    return [f"Over all cells with stats, dominance checks take {', and '.join(ranges[:3])}."] if ranges else []


def hot_path_section(inputs: Inputs) -> Section:
    results = inputs.representatives()
    profiles = _profiles(results)
    counted = [profile for profile in profiles if profile.total("seconds_dominance") > 0]
    isa_blocks, isa_findings = _isa_blocks(results)
    blocks: list[Block] = [_phase_chart(profiles[: 2 * MOST_ROWS])] if profiles else []
    if counted:
        blocks += [_check_chart(counted[: 2 * MOST_ROWS]), _limit_text(counted[0].result)]
    elif profiles:
        blocks.append("With stats = true, a study of Pareto paths also tells the share and the cost of the checks.")
    if profiles:
        remark = "Over the queries that all algorithms of a cell finished."
        blocks.append(Table("hot_path", "Phases and checks", remark, list(map(_row, profiles)), folded=True))
    blocks += isa_blocks + (_event_blocks(counted) if counted else [])
    return Section("The hot path", blocks, _share_finding(counted) + isa_findings)
