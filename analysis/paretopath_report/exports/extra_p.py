"""Measurements as JSON Lines for Extra-P, which fits performance models to them."""

import json
from pathlib import Path

from ..files import replacing
from ..measures import column_mean, unfinished
from ..reader import InputError
from ..reader.parameters import Parameter, is_seed, parameters
from ..reader.results import Result, Variant

METRICS = ("seconds", "front_size", "labels_made", "peak_bytes")


def _settings(result: Result, variant: Variant) -> dict[str, Parameter]:
    """Seeds are left out, so that Extra-P takes their cells for repetitions."""
    own = {name: value for name, value in parameters(variant).items() if not is_seed(name)}
    if "nodes" in own:
        own["nodes"] = variant.cell.nodes
    return {"ranks": len(result.runs[-1].threads), "threads": result.runs[-1].threads[0], **own}


def _metrics(result: Result, variant: Variant) -> dict[str, float]:
    means = {f"mean_{column}": column_mean([variant], column) for column in METRICS}
    metrics = {name: mean.value for name, mean in means.items() if mean.known()}
    runs = result.timed_runs(variant.cell)
    if runs and all(run.in_step for run in runs) and len(variant.cell.variants) == 1:
        metrics["search_seconds"] = sum(run.seconds_of([variant.cell.name]) for run in runs)
    return metrics


def write_extra_p(path: Path, results: list[Result]) -> int:
    """Returns how many measurements it has left out as marked, since a model would take them for true."""
    everything = [(result, variant) for result in results for variant in result.variants()]
    sound = [(r, v) for r, v in everything if not (v.cell.disturbance or unfinished([v]) or r.queries_planned)]
    points = [(result, variant, _settings(result, variant)) for result, variant in sound]
    names = dict.fromkeys(name for *_, settings in points for name in settings)
    values = {name: {settings.get(name, "") for *_, settings in points} for name in names}
    varied = [name for name in names if len(values[name]) > 1]
    # Every line must have the same parameters, and the logarithms in a model need them positive.
    modelled = [name for name in varied if all(not isinstance(value, str) and value > 0 for value in values[name])]
    if not modelled:
        raise InputError("Extra-P needs a positive number that varies, such as ranks or nodes, in unmarked runs")
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8") as file:
        for result, variant, settings in points:
            others = [f"{name}={settings[name]}" for name in varied if name in settings and name not in modelled]
            steps = [result.study_name, *[result.scaling] * (result.scaling != "strong"), variant.cell.case]
            place = {
                "params": {name: settings[name] for name in modelled},
                "callpath": "->".join([*steps, *others, variant.family()]),
            }
            for metric, value in _metrics(result, variant).items():
                print(json.dumps(place | {"metric": metric, "value": value}), file=file)
    return len(everything) - len(sound)
