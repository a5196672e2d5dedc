"""paretopath-report: parses arguments, calls the rest, and prints."""

import argparse
import math
import sys
from pathlib import Path

from . import __version__, charts
from .caveats import caveats
from .compare import compare
from .export import write_figures, write_tables
from .files import printable, replacing
from .front import front_figure, front_section, read_answer, read_map
from .inputs import read_inputs
from .page import to_html
from .reader import InputError
from .sections.algorithms import algorithms_section
from .sections.benchmark import benchmark_section
from .sections.hot_path import hot_path_section
from .sections.kernels import kernels_section
from .sections.one_query import one_query_section
from .sections.pareto_sets import pareto_sets_section
from .sections.projection import projection_section
from .sections.provenance import provenance_section
from .sections.published import published_section
from .sections.ranks import ranks_section
from .sections.scaling import scaling_section
from .sections.slowest import slowest_section
from .sections.whole_graphs import whole_graphs_section

EPILOG = """other commands, each with its own --help:
  paretopath-report compare BEFORE AFTER    what got slower; exits with 1 if anything did
  paretopath-report front ANSWER.json       draw one answer of `paretopath pareto --json`

example:
  paretopath-report results/*.h5 kernels.json -o report.html --figures figures --csv tables"""


def _write(path: Path, content: bytes, inputs: list[Path]) -> None:
    if path.suffix == ".h5" or path.resolve() in [source.resolve() for source in inputs]:
        raise InputError(f"{path}: a report would overwrite it; -o names the output")
    with replacing(path) as temporary:
        temporary.write_bytes(content)
    print(printable(f"wrote {path}"), file=sys.stderr)


def _report(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "paretopath-report",
        description="Writes one self-contained HTML page.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    kinds = "results (finished or not), projections, Google Benchmark JSON, lists of published figures"
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=kinds)
    parser.add_argument("-o", "--output", type=Path, default=Path("report.html"), help="default: report.html")
    parser.add_argument("--title", default="paretopath report")
    parser.add_argument("--figures", type=Path, metavar="FOLDER", help="also write each figure")
    parser.add_argument("--format", choices=("svg", "pdf"), help="of those figures (default: svg)")
    parser.add_argument("--csv", type=Path, metavar="FOLDER", help="also write each table, and a row for each query")
    parser.add_argument("--version", action="version", version=f"paretopath-report {__version__}")
    options = parser.parse_intermixed_args(words)
    if options.format and not options.figures:
        raise InputError("--format needs --figures")
    inputs = read_inputs(options.files)
    sections = [
        benchmark_section(inputs),
        published_section(inputs),
        *map(algorithms_section, inputs.representatives()),
        hot_path_section(inputs),
        pareto_sets_section(inputs),
        whole_graphs_section(inputs),
        scaling_section(inputs),
        one_query_section(inputs),
        projection_section(inputs),
        slowest_section(inputs),
        ranks_section(inputs),
        kernels_section(inputs),
        provenance_section(inputs),
    ]
    sections = [section for section in sections if section.blocks]
    warnings = caveats(inputs)
    for warning in warnings:
        print(printable(f"warning: {warning}"), file=sys.stderr)
    _write(options.output, to_html(options.title, sections, warnings).encode(), options.files)
    if options.figures:
        write_figures(options.figures, sections, options.format or "svg")
    if options.csv:
        write_tables(options.csv, sections, inputs.results)
    return 0


def _compare(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "paretopath-report compare",
        description="Compares two results or two Google Benchmark files. Exits with 1 if anything got slower.",
    )
    parser.add_argument("before", type=Path)
    parser.add_argument("after", type=Path)
    noise = "the 95%% interval must lie more than this above the old time (default: 10)"
    parser.add_argument("--threshold", type=float, default=10, metavar="PERCENT", help=noise)
    options = parser.parse_args(words)
    if not 0 <= options.threshold < math.inf:
        raise InputError("--threshold takes a percentage from 0")
    changes = compare(read_inputs([options.before]), read_inputs([options.after]), options.threshold / 100)
    width = max((len(change.name) for change in changes), default=0)
    for change in changes:
        ratio = f"{change.ratio.value:.2f}x" if change.ratio.known() else ""
        ratio += f" ({change.ratio.low:.2f} to {change.ratio.high:.2f})" if math.isfinite(change.ratio.low) else ""
        print(printable(f"{change.name:{width}}  {ratio:22}  {change.verdict}"))
    if not any(change.ratio.known() or change.failed for change in changes):
        raise InputError(f"{options.before} and {options.after} have nothing that can be compared")
    return int(any(change.failed for change in changes))


def _front(words: list[str]) -> int:
    parser = argparse.ArgumentParser("paretopath-report front", description="Draws one answer of a search.")
    parser.add_argument("answer", type=Path, help="the output of `paretopath pareto --json`; - is standard input")
    parser.add_argument("-o", "--output", type=Path, default=Path("front.html"), help=".html (default), .svg or .pdf")
    parser.add_argument("--map", type=Path, metavar="GRAPHML", help="draw the paths on this graph's coordinates")
    parser.add_argument("--query", type=int, default=0, metavar="N", help="which of several answers, from 0")
    options = parser.parse_args(words)
    kind = options.output.suffix[1:].lower()
    if kind not in ("html", "svg", "pdf"):
        raise InputError(f"{options.output}: the output must end in .html, .svg or .pdf")
    if options.query < 0:
        raise InputError("--query counts from 0")
    answer, chart = read_answer(options.answer, options.query), read_map(options.map) if options.map else None
    if kind == "html":
        content = to_html("paretopath answer", [front_section(answer, chart)]).encode()
    else:
        content = charts.render(front_figure(answer, chart), kind)
    _write(options.output, content, [options.answer])
    return 0


def main() -> int:
    words = sys.argv[1:]
    commands = {"compare": _compare, "front": _front}
    try:
        return commands[words[0]](words[1:]) if words and words[0] in commands else _report(words)
    except (InputError, OSError) as error:
        print(printable(f"paretopath-report: {error}"), file=sys.stderr)
        return 2
