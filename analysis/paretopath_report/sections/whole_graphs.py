"""Searches that count every node's Pareto set: the sets' sizes, and where the ranks' time went."""

import numpy as np

from .. import charts
from ..formats import duration, number, percent, prefixed
from ..inputs import Inputs, grouped
from ..page import Block, Chart, Row, Section, Table
from ..reader.results import Result, Values, Variant
from ..rows import unfinished_text
from ..styles import numbered

MOST_CURVES = 8
MOST_RANK_PANELS = 6
ACTIVITIES = {"computing": "#34495e", "exchanging": "#e08214", "waiting": "#d9d9d9"}


def _counted(result: Result) -> list[Variant]:
    """Those that have finished a search with any label."""
    variants = (variant for cell in result.cells for variant in cell.variants.values())
    return [variant for variant in variants if "hop_levels" in variant.rows and _useful(variant).any()]


def _useful(variant: Variant) -> Values:
    return np.asarray(variant.finished() & (variant.rows["front_size"] > 0))


def _pieces(variant: Variant, name: str, lengths: str) -> list[Values]:
    """A dataset that another column splits, as a piece for each useful query."""
    pieces = np.split(variant.rows[name], np.cumsum(variant.rows[lengths].astype(int))[:-1])
    return [piece for piece, useful in zip(pieces, _useful(variant), strict=True) if useful]


def size_distribution(variant: Variant) -> tuple[Values, Values]:
    """Each size of a set, and the share of the reached nodes whose set is at least so large."""
    pairs = np.concatenate(_pieces(variant, "sets/sizes", "distinct_set_sizes")).astype(int)
    sizes, places = np.unique(pairs[:, 0], return_inverse=True)
    nodes = np.bincount(places, pairs[:, 1])
    return sizes, np.cumsum(nodes[::-1])[::-1] / nodes.sum()


def by_hops(variant: Variant) -> Values:
    """A row of nodes and labels for each number of hops, summed over the sources."""
    pieces = _pieces(variant, "sets/by_hops", "hop_levels")
    totals = np.zeros((max(map(len, pieces)), 2))
    for piece in pieces:
        totals[: len(piece)] += piece
    return totals


def _sets_chart(variants: list[Variant]) -> Chart:
    drawing, (sizes, growth, spread) = charts.panels(3)
    drawn = variants[:MOST_CURVES]
    for index, variant in enumerate(drawn):
        look = charts.look(numbered(index)) | {"markevery": 0.15}
        name = " " + charts.label(f"{variant.cell.label()} ({variant.cell.nodes:,} nodes)")
        sizes.plot(*size_distribution(variant), drawstyle="steps-pre", label=name, **look)
        nodes, labels = by_hops(variant).T
        hops = np.flatnonzero(nodes)
        growth.plot(hops, labels[hops] / nodes[hops], **look)
        spread.plot(hops, nodes[hops] / nodes.sum(), **look)
    sizes.set(title="Sizes of the sets", xlabel="labels", ylabel="nodes with at least so many")
    growth.set(title="Growth with distance", xlabel="hops from the source", ylabel="labels of a node, on average")
    spread.set(title="Where the nodes are", xlabel="hops from the source", ylabel="nodes")
    charts.scale(sizes.xaxis, [x for line in sizes.lines for x in line.get_xdata()])
    charts.scale(sizes.yaxis, [y for line in sizes.lines for y in line.get_ydata()], percent)
    charts.scale(growth.yaxis, [0])
    charts.scale(spread.yaxis, [0], percent)
    for axes in (growth, spread):
        axes.xaxis.get_major_locator().set_params(integer=True)
    charts.add_legend(drawing)
    rest = f" {MOST_CURVES} of {len(variants)} cells are drawn." if len(variants) > MOST_CURVES else ""
    return Chart(
        "whole graph sets", "Every node's Pareto set", f"Exact counts, over the finished sources.{rest}", drawing
    )


def seconds_by_rank(variant: Variant) -> dict[str, Values]:
    """Of each activity, summed over the searches that had the most ranks. A resumed run may have had fewer."""
    pieces = {name: _pieces(variant, f"by_rank/seconds_{name}", "search_ranks") for name in ACTIVITIES}
    ranks = max(map(len, pieces["computing"]))
    return {name: np.sum([piece for piece in some if len(piece) == ranks], axis=0) for name, some in pieces.items()}


def _ranks_chart(searches: list[tuple[Result, Variant]]) -> Chart:
    drawing, panels = charts.panels(len(searches))
    for axes, (result, variant) in zip(panels, searches, strict=True):
        seconds = seconds_by_rank(variant)
        count = len(seconds["computing"])
        edges, below = np.arange(count + 1) - 0.5, np.zeros(count)
        for name, colour in ACTIVITIES.items():
            axes.stairs(below + seconds[name], edges, baseline=below, fill=True, color=colour, label=name)
            below = below + seconds[name]
        title = charts.label(f"{variant.cell.label()} in {result.path.name}", 36)
        axes.set(title=title, xlabel="rank", xlim=(edges[0], edges[-1]), ylim=(0, None))
        axes.set_xticks(range(0, count, max(1, count // 8)))
        charts.scale(axes.yaxis, [0], duration)
    charts.add_legend(drawing)
    remark = "Exchanging is packing and moving messages. Waiting is for ranks that have not begun to send."
    return Chart("whole graph ranks", "Each rank's time in the searches", remark, drawing)


def _rate(variant: Variant) -> float:
    """The harmonic mean of the labels a second."""
    return float(1 / np.mean(1 / variant.rows["labels_per_second"][_useful(variant)]))


def _search_row(result: Result, variant: Variant) -> Row:
    def mean_of(column: str) -> float:
        return float(variant.rows[column][_useful(variant)].mean()) if column in variant.rows else np.nan

    seconds = seconds_by_rank(variant) if variant.cell.across_ranks() else {}
    total = sum(float(by_rank.sum()) for by_rank in seconds.values())
    return {
        "file": str(result.path),
        "cell": variant.cell.label(),
        "algorithm": variant.label(),
        "layout": result.runs[-1].layout(),
        "labels": mean_of("front_size"),
        "largest_set": int(size_distribution(variant)[0][-1]),
        "labels_per_second": _rate(variant),
        "buckets": mean_of("buckets"),
        "supersteps": mean_of("supersteps"),
        "sent_bytes": mean_of("bytes_sent"),
        **{f"{name}_share": float(by_rank.sum()) / total for name, by_rank in seconds.items()},
        "note": variant.cell.disturbance or unfinished_text([variant]),
    }


def _finding(variant: Variant) -> str:
    nodes, labels = by_hops(variant).sum(axis=0)
    return (
        f"On {variant.cell.label()}, a node's Pareto set has {number(labels / nodes)} labels on average and "
        f"{size_distribution(variant)[0][-1]:,} at most, found at {prefixed(_rate(variant))} labels a second."
    )


def whole_graphs_section(inputs: Inputs) -> Section:
    counted = [variant for result in inputs.representatives() for variant in _counted(result)]
    witnesses = [some[0] for some in grouped(counted, lambda variant: variant.cell).values()]
    if not witnesses:
        return Section("", [])
    searches = [(result, variant) for result in inputs.results for variant in _counted(result)]
    spread = [(r, v) for r, v in searches if v.cell.across_ranks() and v.rows["search_ranks"].max() > 1]
    series = grouped(spread, lambda pair: (pair[0].study, pair[0].scaling, pair[1].cell.name))
    widest = [max(some, key=lambda pair: pair[0].workers()) for some in series.values()]
    blocks: list[Block] = [_sets_chart(witnesses), *([_ranks_chart(widest[:MOST_RANK_PANELS])] if widest else [])]
    remark = "Means over the finished sources; that of the labels a second is harmonic."
    blocks.append(Table("whole_graphs", "Searches", remark, [_search_row(*pair) for pair in searches]))
    return Section("Whole graphs", blocks, [_finding(max(witnesses, key=lambda variant: variant.cell.nodes))])
