"""Runs of the fixed benchmark, with their figures of merit."""

from ..inputs import Inputs
from ..page import Block, Row, Section, Table
from ..reader.results import Result, Verdict

MERIT = (
    "Reference Pareto paths a second, as the workloads' geometric mean. "
    "For one-to-all, Pareto labels a second, as the sources' harmonic mean."
)


def _class_of(result: Result, verdict: Verdict) -> str:
    """Figures can be compared only within one of these."""
    if verdict.scale is None:
        return verdict.name
    return f"{verdict.name} at scale {verdict.scale}" + f", times {result.scale}" * (result.scale > 1)


def benchmark_section(inputs: Inputs) -> Section:
    runs = [(result, result.benchmark) for result in inputs.results if result.benchmark]
    merits: list[Row] = [
        {
            "file": str(result.path),
            "class": _class_of(result, verdict),
            "version": verdict.version,
            "layout": result.runs[-1].layout(),
            "cpu": result.runs[-1].provenance["cpu"],
            "merit": verdict.merit,
            **verdict.quartiles,
            "verdict": "valid" if verdict.valid else "invalid",
            "note": result.disturbance() if verdict.valid else "the figure does not count",
        }
        for result, verdict in runs
    ]
    workloads: list[Row] = [
        {
            "file": str(result.path),
            "workload": name,
            "reference_paths": paths,
            "seconds": seconds,
            "paths_per_second": paths / seconds,
            "note": fault,
        }
        for result, verdict in runs
        for name, (paths, seconds, fault) in verdict.workloads.items()
    ]
    blocks: list[Block] = [Table("merit", "Figure of merit", MERIT, merits)]
    blocks += [Table("workloads", "Workloads", "", workloads)] if workloads else []
    findings = [f"The benchmark run in {result.path} is invalid." for result, verdict in runs if not verdict.valid]
    best = {_class_of(r, v): (r, v) for r, v in sorted(runs, key=lambda run: run[1].merit) if v.valid}
    findings += [
        f"Benchmark {name}, version {verdict.version}: valid, with {verdict.merit:,.0f} {verdict.unit()} "
        f"on {result.runs[-1].layout()}."
        for name, (result, verdict) in best.items()
    ]
    return Section("The benchmark", blocks if runs else [], findings)
