"""One figure of the user's choice: a measure against an axis, with a line for each value of another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from . import charts
from .axes import coordinate
from .formats import format_for
from .inputs import grouped
from .measures import MEASURES, Measure, measure_of_column, unit_of
from .page import Chart
from .points import point_of
from .reader import InputError
from .reader.parameters import Parameter, as_number, is_seed, parameter_names, parameters
from .reader.results import Result, Variant
from .styles import numbered

# These follow from other axes, or tell repeated runs apart. They may differ among the rows of one point.
DERIVED = ("file", "cell", "workers", "graph_nodes", "graph_links")


@dataclass
class Entry:
    """One algorithm's rows of one cell of one file, with all that they can be drawn against."""

    variant: Variant
    axes: dict[str, Parameter]


def _entry(result: Result, variant: Variant) -> Entry:
    run, cell = result.runs[-1], variant.cell
    axes: dict[str, Parameter] = {"case": cell.case, "algorithm": variant.family(), **parameters(variant)}
    axes |= {"ranks": len(run.threads), "threads": run.threads[0], "scaling": result.scaling, "scale": result.scale}
    axes |= {"commit": run.provenance["commit"], "cpu": run.provenance["cpu"], "study": result.study_name}
    axes |= dict(zip(DERIVED, (str(result.path), cell.name, result.workers(), cell.nodes, cell.links), strict=True))
    return Entry(variant, axes | {"nodes": cell.nodes})


def _check_axis(name: str, entries: list[Entry]) -> None:
    known = dict.fromkeys(axis for entry in entries for axis in entry.axes)
    if name not in known:
        raise InputError(f"there is no axis {name!r}, only {', '.join(known)}")


def _chosen(entries: list[Entry], conditions: Sequence[str]) -> list[Entry]:
    for condition in conditions:
        name, equals, text = condition.partition("=")
        if not equals:
            raise InputError(f"--where takes AXIS=VALUE, not {condition!r}")
        _check_axis(name, entries)
        values = dict.fromkeys(str(entry.axes[name]) for entry in entries if name in entry.axes)
        entries = [entry for entry in entries if entry.axes.get(name) == as_number(text)]
        if not entries:
            raise InputError(f"--where {condition}: {name} is only {', '.join(values)}")
    return entries


def _measure(name: str, entries: list[Entry]) -> Measure:
    columns = dict.fromkeys(column for entry in entries for column in entry.variant.rows.columns())
    known = [*MEASURES, *(c for c in columns if c not in ("query", "status", "strategy") and "digest" not in c)]
    if name not in known:
        raise InputError(f"there is no measure {name!r}, only {', '.join(dict.fromkeys(known))}")
    return MEASURES.get(name) or measure_of_column(name)


def _check_alike(point: list[Entry]) -> None:
    """A mean over different settings would be a number of no experiment."""
    names = dict.fromkeys(name for entry in point for name in entry.axes if name not in DERIVED and not is_seed(name))
    if mixed := [name for name in names if len({entry.axes.get(name) for entry in point}) > 1]:
        raise InputError(f"a point would mix several values of {', '.join(mixed)}; add --by or --where for them")


def _position(entries: list[Entry], x: str) -> tuple[Callable[[Entry], float], list[str]]:
    """Where an entry lies along the axis, and the axis's names if its values are no distinct numbers."""

    def numeric(entry: Entry) -> float:
        keys = {name: key for key, name in parameter_names(entry.variant).items()}
        value = entry.axes[x]
        return coordinate(entry.variant, keys.get(x, "")) if isinstance(value, str) else value

    values = {str(entry.axes[x]): numeric(entry) for entry in entries}
    if x != "graph" and len({place for place in values.values() if place == place}) == len(values):
        return numeric, []
    names = list(values)
    return lambda entry: names.index(str(entry.axes[x])), names


def plot(results: list[Result], x: str, y: str, by: Sequence[str], conditions: Sequence[str]) -> Chart:
    entries = _chosen([_entry(result, variant) for result in results for variant in result.variants()], conditions)
    for name in (x, *by):
        _check_axis(name, entries)
    entries = [entry for entry in entries if x in entry.axes]
    measure = _measure(y, entries)
    position, names = _position(entries, x)

    def line_name(entry: Entry) -> str:
        values = ((name, entry.axes[name]) for name in by if name in entry.axes)
        return ", ".join(value if isinstance(value, str) else f"{name} = {value:,}" for name, value in values)

    drawing, [axes] = charts.panels(1)
    points, units = [], []
    for index, (name, line) in enumerate(grouped(entries, line_name).items()):
        steps = grouped(line, position)
        for members in steps.values():
            _check_alike(members)
        samples = {place: [entry.variant for entry in members] for place, members in steps.items()}
        own = [point_of(place, sample, measure) for place, sample in samples.items()]
        charts.draw_line(axes, own, replace(numbered(index), dash="") if names else numbered(index), name)
        points += own
        units += [unit_of(sample, measure.is_time) for sample in samples.values()]
    if not any(point.y.known() for point in points):
        raise InputError(f"no finished query with a path has a value of {y}")
    charts.scale(axes.yaxis, [point.y.value for point in points], format_for(y))
    if names:
        axes.set_xticks(range(len(names)), [charts.label(name, 14) for name in names])
        axes.set_xlim(-0.5, len(names) - 0.5)
    else:
        charts.scale_steps(axes.xaxis, [point.x for point in points])
    axes.set(xlabel=charts.label(x), ylabel=charts.label(measure.title))
    charts.add_legend(drawing)
    remark = f"Bars are 95% intervals over the {' or '.join(dict.fromkeys(units))}."
    return Chart("plot", f"{measure.title.capitalize()} against {x}", remark, drawing)
