"""The sizes of the fronts and of the nodes' Pareto sets, how they grow, and one front drawn."""

import numpy as np

from .. import charts
from ..axes import coordinates, is_series, settings_of, title
from ..estimates import Estimate, mean
from ..formats import number, percent
from ..front import Answer, values_figure
from ..inputs import Inputs, grouped
from ..measures import MEASURES, Measure, Sample, mean_over, pooled, unfinished, unit_of
from ..page import Block, Chart, Row, Section, Table
from ..points import point_of, usual_strategy
from ..reader.results import Cell, Style, Values, Variant
from ..rows import left_out_text, remark_on_rows, row_panels, rows_of, unfinished_text
from ..styles import GREY, numbered

WITH_FRONTS = ("pareto", "protect", "plan")
MOST_PANELS = 9
MOST_DRAWN_PATHS = 3000


def _witness(cell: Cell) -> Variant:
    """The algorithm that knows most of the cell's fronts."""
    return max(cell.variants.values(), key=lambda v: (v.exact, int(v.finished().sum()), "set_sizes" in v.rows))


def _set_sizes(sample: Sample) -> Values:
    """A row for each finished query that has any."""
    rows = pooled(sample, "set_sizes")
    return np.asarray(rows[rows.any(axis=1)]) if len(rows) else np.zeros((0, 1))


def _largest_sets(sample: Sample) -> Values:
    rows = _set_sizes(sample)
    return np.asarray(2.0 ** (rows.shape[1] - 1 - np.argmax(rows[:, ::-1] > 0, axis=1)))


def _front_chart(rows: dict[str, list[Variant]]) -> Chart:
    drawing, [axes] = row_panels(list(rows), height=0.3)
    axes.use_sticky_edges = False
    sizes = [pooled(sample, "front_size") for sample in rows.values()]
    for y, found in ((y, found) for y, found in enumerate(sizes) if len(found)):
        least, low, median, high, most = np.percentile(found, [0, 25, 50, 75, 100])
        axes.plot([least, most], [y, y], color=GREY, marker="|", linewidth=1)
        axes.barh(y, high - low, 0.55, low, color="#dddddd", edgecolor=GREY, zorder=3)
        axes.plot([median, median], [y - 0.27, y + 0.27], color="black", linewidth=2, zorder=4)
    remark_on_rows(axes, [left_out_text(sample) for sample in rows.values()])
    ends = [float(pick(found)) for found in sizes if len(found) for pick in (np.min, np.max)]
    charts.scale(axes.xaxis, [max(end, 1) for end in ends] if max(ends) > 20 else ends)
    axes.set_xlabel("paths in an answer")
    remark = "Smallest, quartiles, median and largest, over the queries with a path. Unfinished ones tend to have more."
    return Chart("front sizes", "Front sizes", remark, drawing)


def _set_charts(rows: dict[str, list[Variant]]) -> list[Chart]:
    totals = {name: _set_sizes(sample).sum(axis=0) for name, sample in rows.items()}
    cases = grouped((name for name in rows if totals[name].any()), lambda name: name.split(",")[0])
    if not cases:
        return []
    drawing, panels = charts.panels(min(len(cases), MOST_PANELS))
    for axes, (case, names) in zip(panels, cases.items(), strict=False):
        strategies = {name: usual_strategy(rows[name]) for name in names}
        for index, name in enumerate(names):
            counts = np.trim_zeros(totals[name], "b")
            sample = rows[name]
            text = ", ".join(filter(None, [name.removeprefix(case).lstrip(","), unfinished_text(sample)]))
            text += f" ({strategies[name]})" * (len(set(strategies.values())) > 1)
            at_least = np.cumsum(counts[::-1])[::-1] / counts.sum()
            axes.plot(
                2.0 ** np.arange(len(counts)),
                at_least,
                **charts.look(numbered(index)),
                label=f" {charts.label(text, 30)}",
            )
        if len(names) > 1 or unfinished(rows[names[0]]):
            axes.legend(fontsize="x-small")
        axes.set(title=charts.label(f"{case} ({rows[names[0]][0].label()})", 36), xlabel="labels")
        axes.set(xscale="log", yscale="log", ylabel="nodes with at least so many")
        charts.scale(axes.xaxis, [1, *axes.get_xlim()[1:]], log=True)
        charts.scale(axes.yaxis, axes.get_ylim(), percent, log=True)
    remark = (
        "Of the nodes that a search reached: the labels there that no other dominates. They depend on its strategy."
    )
    return [Chart("sets at the nodes", "Pareto sets at the nodes", remark, drawing)]


def _lines_along(axis: str, witnesses: list[Variant]) -> dict[tuple[str, str], dict[float, list[Variant]]]:
    """By title and axis. Each keeps all other settings fixed."""

    def name(variant: Variant) -> str:
        fixed = (
            item for item in settings_of(variant).items() if title(item[0]) != axis and item[0] in variant.cell.axes
        )
        return variant.cell.case + "".join(f", {key.split('.')[-1]}={text}" for key, text in fixed)

    lines = grouped((v for v in witnesses if v.exact and axis in coordinates(v)), lambda v: (v.cell.study, name(v)))
    steps = {key: grouped(line, lambda variant: coordinates(variant)[axis]) for key, line in lines.items()}
    return {(heading, axis): line for (_, heading), line in steps.items() if len(line) > 1}


def _largest_front(sample: Sample) -> Estimate:
    fronts = pooled(sample, "front_size")
    return Estimate(float(fronts.max())) if len(fronts) else Estimate()


def _draw_growth(axes: charts.Axes, steps: dict[float, list[Variant]], joined: bool) -> None:
    largest_set = Measure("", lambda sample: mean_over(sample, _largest_sets), depends_on_strategy=True)
    lines = {
        "largest front": (Measure("", _largest_front), Style("#444444", "^", ":")),
        "mean front": (MEASURES["front_size"], Style("#000000", "o")),
        "a query's largest set at a node, at least": (largest_set, Style("#b2182b", "s", "--")),
    }
    values = []
    for name, (measure, style) in lines.items():
        points = [point_of(x, sample, measure) for x, sample in steps.items()]
        charts.draw_line(axes, points, style if joined else Style(style.colour, style.marker, ""), name)
        values += [point.y.value for point in points]
    charts.scale(axes.yaxis, values, log=True)


def _growth(cells: list[Cell]) -> tuple[list[Block], list[str]]:
    witnesses = list(map(_witness, cells))
    lines = _lines_along("nodes", witnesses) | _lines_along("criteria", witnesses)
    if not lines:
        return [], []
    drawing, panels = charts.panels(min(len(lines), MOST_PANELS))
    findings: dict[str, str] = {}
    for axes, ((name, axis), steps) in zip(panels, lines.items(), strict=False):
        everything = [variant for sample in steps.values() for variant in sample]
        _draw_growth(axes, steps, is_series(everything, axis))
        charts.scale_steps(axes.xaxis, steps)
        axes.set(title=charts.label(name, 36), xlabel=axis, ylabel="paths")
        ends = min(steps), max(steps)
        means = [MEASURES["front_size"].compute(steps[x]) for x in ends]
        if is_series(everything, axis) and not unfinished(everything) and all(mean.known() for mean in means):
            small, large = (number(mean.value) for mean in means)
            span = f"{number(ends[0])} to {number(ends[1])} {axis}"
            findings.setdefault(axis, f"from {small} to {large} paths for {span} on {name}")
    charts.add_legend(drawing)
    rest = f" {MOST_PANELS} of {len(lines)} are drawn." if len(lines) > MOST_PANELS else ""
    units = " or ".join(dict.fromkeys(unit_of(sample) for steps in lines.values() for sample in steps.values()))
    remark = f"Bars are 95% intervals over the {units}. Where the strategy changes, a line breaks and names it.{rest}"
    chart = Chart("growth", "Growth with nodes and criteria", remark, drawing)
    return [chart], [f"The mean front goes {', and '.join(findings.values())}."] if findings else []


def _drawn_front(cells: list[Cell]) -> list[Chart]:
    """The largest stored one that can still be seen."""
    stored = [w for w in map(_witness, cells) if "fronts/values" in w.rows and w.cell.problem == "pareto"]
    sizes = {
        w: np.where(w.finished() & (w.rows["front_size"] <= MOST_DRAWN_PATHS), w.rows["front_size"], 0) for w in stored
    }
    stored = [witness for witness in stored if sizes[witness].max() > 1 and "," in witness.cell.criteria]
    if not stored:
        return []
    witness = max(stored, key=lambda w: (w.cell.nodes, sizes[w].max()))
    row, cell = int(sizes[witness].argmax()), witness.cell
    first = int(witness.rows["front_size"][:row].sum())
    values = witness.rows.group["fronts/values"][first : first + int(sizes[witness][row])]
    names, kinds = zip(
        *(criterion.rsplit(":", 1) for criterion in cell.criteria.split(",") if ":" in criterion), strict=True
    )
    answer = Answer("", "", list(names), [kind in ("min", "prod") for kind in kinds], values, [], {})
    source, targets = cell.ends_of(row)
    ends = f", from {source} to {' or '.join(targets[:8])}" if source and targets else ""
    remark = f"The {len(values):,} paths of query {int(witness.rows['query'][row])} of {cell.label()}{ends}."
    return [Chart("one front", "One front", remark, values_figure(answer))]


def _table_row(witness: Variant) -> Row:
    fronts, sets = pooled([witness], "front_size"), _set_sizes([witness])
    quantiles = np.percentile(fronts, [0, 50, 100]).tolist() if len(fronts) else [np.nan] * 3
    return {
        "cell": witness.cell.label(),
        "algorithm": witness.label(),
        "mean_front": mean(fronts),
        **dict(zip(("smallest_front", "median_front", "largest_front"), quantiles, strict=True)),
        "links_a_path": mean(pooled([witness], "mean_links")).value,
        "nodes_reached": float(sets.sum(axis=1).mean()) if len(sets) else np.nan,
        "largest_set_at_least": float(_largest_sets([witness]).max()) if len(sets) else np.nan,
        "note": left_out_text([witness]),
    }


def pareto_sets_section(inputs: Inputs) -> Section:
    cells = [cell for result in inputs.representatives() for cell in result.cells if cell.problem in WITH_FRONTS]
    cells = [cell for cell in cells if "hop_levels" not in _witness(cell).rows]  # counted sets have a section
    if all(pooled([_witness(cell)], "front_size").max(initial=0) <= 1 for cell in cells):
        return Section("", [])
    rows = {name: list(map(_witness, members)) for name, members in rows_of(cells).items()}
    growth, findings = _growth(cells)
    table = Table(
        "pareto_sets",
        "Sizes",
        "Over the finished queries with a path.",
        [_table_row(_witness(c)) for c in cells],
        folded=True,
    )
    return Section(
        "Pareto sets", [*_drawn_front(cells), _front_chart(rows), *_set_charts(rows), *growth, table], findings
    )
