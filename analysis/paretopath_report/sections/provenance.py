"""Where every number came from."""

from ..inputs import Inputs, grouped
from ..page import Block, Listing, Row, Section, Table

BUILD = ("version", "commit", "compiler", "flags", "cpu", "cpu_model", "isa", "mpi")


def provenance_section(inputs: Inputs) -> Section:
    runs = [(result, run) for result in inputs.results for run in result.runs]
    builds = list(dict.fromkeys(tuple(run.provenance[name] for name in BUILD) for _, run in runs))
    build_rows: list[Row] = [{"build": i + 1, **dict(zip(BUILD, build, strict=True))} for i, build in enumerate(builds)]
    run_rows: list[Row] = [
        {
            "file": str(result.path),
            "run": run.number,
            "build": 1 + builds.index(tuple(run.provenance[name] for name in BUILD)),
            "started": run.provenance["started"],
            "job": run.provenance["job"],
            "ranks": len(run.threads),
            "threads": run.threads[0],
            "fingerprint": result.fingerprint,
        }
        for result, run in runs
    ]
    cells = {(cell.name, cell.graph_hash): cell for result in inputs.results for cell in result.cells}.values()
    graph_rows: list[Row] = [
        {
            "cell": c.label(),
            "nodes": c.nodes,
            "links": c.links,
            "criteria": c.criteria,
            "graph_hash": f"0x{c.graph_hash}",
            "on_reading": " ".join(c.notes),
        }
        for c in cells
    ]
    machine_rows: list[Row] = [
        {"file": str(path), "property": name, "value": str(value)}
        for path, context in inputs.benchmark_contexts.items()
        for name, value in context.items()
        if not isinstance(value, list)
    ]
    blocks: list[Block] = [
        Table("builds", "Builds and machines", "", build_rows),
        Table("runs", "Runs", "A result that was resumed has several.", run_rows, folded=True),
        Table("graphs", "Graphs", "", graph_rows, folded=True),
        Table("benchmark_machines", "Benchmark machines", "", machine_rows),
    ]
    studies = grouped(inputs.results, lambda result: result.study)
    blocks += [Listing(f"The text of the study {results[0].study_name}", text) for text, results in studies.items()]
    configurations = grouped((cell for cell in cells if cell.configuration), lambda cell: cell.configuration)
    blocks += [Listing(f"The BRITE configuration of {some[0].case}", text) for text, some in configurations.items()]
    return Section("Provenance", blocks if runs or machine_rows else [])
