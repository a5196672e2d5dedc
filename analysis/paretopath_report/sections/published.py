"""Published figures beside ours."""

import math
from fnmatch import fnmatchcase

import numpy as np

from ..axes import coordinates
from ..estimates import Estimate
from ..formats import format_for
from ..inputs import Claim, Inputs, grouped
from ..measures import MEASURES, Sample, time_ratio, unfinished
from ..page import Block, Row, Section, Table
from ..reader import InputError

DERIVED = ("time_saved", "growth")


def growth(sample: Sample, axis: str) -> Estimate:
    """The exponent of the power law that fits mean time best."""
    steps = grouped((v for v in sample if coordinates(v).get(axis, 0) > 0), lambda v: coordinates(v)[axis])
    times = {x: MEASURES["mean_seconds"].compute(some).value for x, some in steps.items() if not unfinished(some)}
    return Estimate(
        float(np.polyfit(np.log(list(times)), np.log(list(times.values())), 1)[0]) if len(times) > 1 else math.nan
    )


def _ours(claim: Claim, sample: Sample) -> Estimate:
    if claim.measure == "growth":
        return growth(sample, claim.against)
    if claim.measure == "time_saved":
        ratio = time_ratio(sample, claim.against)
        return Estimate(1 - ratio.value, 1 - ratio.high, 1 - ratio.low)
    return MEASURES[claim.measure].compute(sample)


def _verdict(claim: Claim, ours: Estimate) -> str:
    if not ours.known():
        return "not measured"
    if claim.least == -math.inf and claim.most == math.inf:
        return ""
    if claim.least <= ours.value <= claim.most:
        return "holds"
    return "within noise" if ours.low <= claim.most and ours.high >= claim.least else "does not hold"


def _row(claim: Claim, where: str, sample: Sample) -> Row:
    ours = _ours(claim, sample) if sample else Estimate()
    show = format_for(claim.measure)
    bounds = [f"{word} {show(b)}" for word, b in (("≥", claim.least), ("≤", claim.most)) if math.isfinite(b)]
    notes = ["stand-in graph"] * any(variant.cell.stand_in for variant in sample)
    notes += dict.fromkeys(variant.cell.disturbance for variant in sample if variant.cell.disturbance)
    notes += [f"{unfinished(sample)} unfinished"] * (unfinished(sample) > 0)
    return {
        "claim": claim.claim,
        "where": where,
        "published": claim.published,
        "ours": show(ours.value) if ours.known() else "",
        "interval": f"{show(ours.low)} to {show(ours.high)}" if math.isfinite(ours.low) else "",
        "holds_if": ", ".join(bounds),
        "verdict": _verdict(claim, ours),
        "note": ", ".join(notes),
    }


def published_section(inputs: Inputs) -> Section:
    variants = [variant for result in inputs.representatives() for variant in result.variants()]
    blocks: list[Block] = []
    for paper, claims in grouped(inputs.claims, lambda claim: claim.paper).items():
        rows = []
        for claim in claims:
            if claim.measure not in (*MEASURES, *DERIVED):
                raise InputError(f"there is no measure {claim.measure!r}, only {', '.join((*MEASURES, *DERIVED))}")
            sample = [
                v for v in variants if fnmatchcase(v.cell.name, claim.cells) and fnmatchcase(v.name, claim.algorithm)
            ]
            parts = grouped(sample, lambda v: v.cell.name) if claim.each and sample else {claim.cells: sample}
            rows += [_row(claim, where, some) for where, some in parts.items()]
        blocks.append(Table("published", paper, "Intervals are 95%.", rows, {"paper": paper}, folded=False))
    return Section("Published figures beside ours", blocks)
