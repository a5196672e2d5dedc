"""A measure of a sample as a point of a figure, with the marks that a reader needs beside it."""

from collections import Counter

import numpy as np

from . import charts
from .measures import Measure, Sample, pooled, unfinished
from .rows import variants_of


def usual_strategy(sample: Sample) -> str:
    """The one that answered most queries, or nothing if that was not recorded."""
    counts = Counter[str]()
    for variant in (variant for variant in sample if "strategy" in variant.rows):
        codes = np.bincount(pooled([variant], "strategy"))
        counts.update(dict(zip(variant.strategy_names(), codes.tolist(), strict=False)))
    return max(+counts, key=counts.__getitem__, default="")


def point_of(x: float, sample: Sample, measure: Measure) -> charts.Point:
    """A time is taken from the undisturbed runs if there are any, and is marked otherwise."""
    sound = [variant for variant in sample if not (measure.is_time and variant.cell.disturbance)]
    # A query that a rival left unfinished is missing from a mean over the common ones too.
    deciding = variants_of([variant.cell for variant in sample]) if measure.on_common_queries else sample
    left = 0 if measure.counts_unfinished else unfinished(deciding)
    flag = charts.flag_for("" if sound else sample[0].cell.disturbance, left)
    method = usual_strategy(sample) if measure.depends_on_strategy else ""
    return charts.Point(x, measure.compute(sound or sample), flag, method)
