"""Runs of the fixed benchmark, with their figures of merit."""

from ..inputs import Inputs
from ..page import Block, Row, Section, Table


def benchmark_section(inputs: Inputs) -> Section:
    runs = [(result, result.benchmark) for result in inputs.results if result.benchmark]
    merits: list[Row] = [
        {
            "file": str(result.path),
            "class": verdict.name,
            "version": verdict.version,
            "layout": result.runs[-1].layout(),
            "cpu": result.runs[-1].provenance["cpu"],
            "merit": verdict.merit,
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
    blocks: list[Block] = [
        Table("merit", "Figure of merit", "Reference Pareto paths a second: the workloads' geometric mean.", merits),
        Table("workloads", "Workloads", "", workloads),
    ]
    findings = [f"The benchmark run in {result.path} is invalid." for result, verdict in runs if not verdict.valid]
    best = {v.name: (r, v) for r, v in sorted(runs, key=lambda run: run[1].merit) if v.valid}
    findings += [
        f"Benchmark {name}, version {verdict.version}: valid, with {verdict.merit:,.0f} reference Pareto paths "
        f"a second on {result.runs[-1].layout()}."
        for name, (result, verdict) in best.items()
    ]
    return Section("The benchmark", blocks if runs else [], findings)
