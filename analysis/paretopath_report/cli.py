"""paretopath-report: parses arguments, calls the rest, and prints."""

import argparse
import math
import sys
from pathlib import Path

from . import __version__, charts
from .caveats import caveats
from .compare import Change, compare
from .exports.extra_p import write_extra_p
from .exports.figures import write_figures
from .exports.rows import write_rows
from .exports.tables import write_csv_tables, write_latex_tables
from .files import printable, replacing
from .front import front_figure, front_section, read_answer, read_map
from .inputs import Inputs, read_inputs
from .page import Section, to_html
from .plot import plot
from .reader import InputError
from .reader.results import Result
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

NARROWEST, COLUMN_WIDTH, WIDEST = 2.5, 3.3, 40  # inches
EPILOG = """other commands, each with its own --help:
  paretopath-report plot FILE...            one figure of any measure against any axis
  paretopath-report export FILE...          a row for each query, or measurements for Extra-P
  paretopath-report compare BEFORE AFTER    what got slower; exits with 1 if anything did
  paretopath-report front ANSWER.json       draw one answer of `paretopath pareto --json`

example:
  paretopath-report results/*.h5 kernels.json -o report.html --figures figures --csv tables"""


def _check_output(path: Path, inputs: list[Path]) -> None:
    if path.suffix == ".h5" or path.resolve() in [source.resolve() for source in inputs]:
        raise InputError(f"{path}: a report would overwrite it; -o names the output")


def _write(path: Path, content: bytes, inputs: list[Path]) -> None:
    _check_output(path, inputs)
    with replacing(path) as temporary:
        temporary.write_bytes(content)
    _tell(f"wrote {path}")


def _tell(text: str) -> None:
    print(printable(text), file=sys.stderr)


def _add_width(parser: argparse.ArgumentParser, default: float) -> None:
    def inches(text: str) -> float:
        if not NARROWEST <= float(text) <= WIDEST:
            raise argparse.ArgumentTypeError(f"it takes inches, from {NARROWEST} to {WIDEST}")
        return float(text)

    parser.add_argument(
        "--width", type=inches, default=default, metavar="INCHES", help=f"of figures (default: {default})"
    )


def _read_results(files: list[Path]) -> list[Result]:
    inputs = read_inputs(files)
    if inputs.benchmark_contexts or inputs.projections or inputs.claims:
        raise InputError("this command takes only results of paretopath-sweep")
    for warning in caveats(inputs):
        _tell(f"warning: {warning}")
    return inputs.results


def _sections(inputs: Inputs) -> list[Section]:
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
    return [section for section in sections if section.blocks]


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
    parser.add_argument("--latex", type=Path, metavar="FOLDER", help="also write each table for booktabs")
    _add_width(parser, charts.PAGE_WIDTH)
    parser.add_argument("--version", action="version", version=f"paretopath-report {__version__}")
    options = parser.parse_intermixed_args(words)
    if options.format and not options.figures:
        raise InputError("--format needs --figures")
    inputs = read_inputs(options.files)
    warnings = caveats(inputs)
    for warning in warnings:
        _tell(f"warning: {warning}")
    with charts.of_width(options.width):
        sections = _sections(inputs)
        _write(options.output, to_html(options.title, sections, warnings).encode(), options.files)
        if options.figures:
            write_figures(options.figures, sections, options.format or "svg")
    if options.latex:
        write_latex_tables(options.latex, sections)
    if options.csv:
        write_csv_tables(options.csv, sections)
    if options.csv and inputs.results:
        write_rows(options.csv / "queries.csv", inputs.results)
    return 0


def _plot(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "paretopath-report plot",
        description="Draws the mean of a measure against an axis, with 95% intervals.",
        epilog="example: paretopath-report plot *.h5 --x nodes --y front_size --by model -o fronts.pdf",
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="results")
    axes = "as in a cell's name, or one of algorithm, case, nodes, ranks, threads, workers, commit, cpu and file"
    parser.add_argument("--x", required=True, metavar="AXIS", help=axes)
    parser.add_argument("--y", required=True, metavar="MEASURE", help="a column, or a measure such as rt or recall")
    parser.add_argument("--by", action="append", default=[], metavar="AXIS", help="a line for each value; repeatable")
    parser.add_argument("--where", action="append", default=[], metavar="AXIS=VALUE", help="only these; repeatable")
    parser.add_argument("-o", "--output", type=Path, default=Path("plot.pdf"), help=".pdf (default: plot.pdf) or .svg")
    _add_width(parser, COLUMN_WIDTH)
    options = parser.parse_intermixed_args(words)
    kind = options.output.suffix[1:].lower()
    if kind not in ("svg", "pdf"):
        raise InputError(f"{options.output}: the output must end in .svg or .pdf")
    with charts.of_width(options.width):
        chart = plot(_read_results(options.files), options.x, options.y, options.by, options.where)
        caption = f"{chart.title}. {chart.remark}"
        _write(options.output, charts.render(chart.figure, kind, caption), options.files)
    print(printable(caption))
    return 0


def _export(words: list[str]) -> int:
    parser = argparse.ArgumentParser("paretopath-report export", description="Writes numbers, and no page.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="results")
    kinds = ".csv for a row for each query and algorithm (default: queries.csv), or .jsonl for Extra-P"
    parser.add_argument("-o", "--output", type=Path, default=Path("queries.csv"), help=kinds)
    options = parser.parse_intermixed_args(words)
    kind = options.output.suffix[1:].lower()
    if kind not in ("csv", "jsonl"):
        raise InputError(f"{options.output}: the output must end in .csv or .jsonl")
    _check_output(options.output, options.files)
    results = _read_results(options.files)
    if kind == "csv":
        write_rows(options.output, results)
    elif left_out := write_extra_p(options.output, results):
        _tell(f"warning: {left_out} measurements are left out, as they were disturbed or have unfinished queries")
    _tell(f"wrote {options.output}")
    return 0


def _runs_in(side: Path) -> list[Path]:
    if not side.is_dir() or side.suffix == ".checkpoint":
        return [side]
    return sorted(side.glob("*.h5")) + sorted(side.glob("*.json"))


def _print_changes(changes: list[Change]) -> None:
    width = max((len(change.name) for change in changes), default=0)
    for change in changes:
        ratio = f"{change.ratio.value:.2f}x" if change.ratio.known() else ""
        ratio += f" ({change.ratio.low:.2f} to {change.ratio.high:.3g})" if math.isfinite(change.ratio.low) else ""
        print(printable(f"{change.name:{width}}  {ratio:22}  {change.verdict}"))


def _compare(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "paretopath-report compare",
        description="Sets results or Google Benchmark files against the first side. Exits with 1 if anything got "
        "slower, vanished, ended in an error or could not be compared.",
        epilog="example: paretopath-report compare --side old-*.h5 --side new-*.h5",
    )
    parser.add_argument("sides", nargs="*", type=Path, metavar="SIDE", help="a file, or a folder of repeated runs")
    parser.add_argument("--side", action="append", nargs="+", default=[], type=Path, metavar="FILE", help="its runs")
    noise = "the interval must lie more than this above the old time (default: 10)"
    parser.add_argument("--threshold", type=float, default=10, metavar="PERCENT", help=noise)
    options = parser.parse_intermixed_args(words)
    if not 0 <= options.threshold < math.inf:
        raise InputError("--threshold takes a percentage from 0")
    if options.sides and options.side:
        raise InputError("name all sides with --side, or none")
    first, *others = options.side or [[side] for side in options.sides] or [[]]
    if not others:
        raise InputError("compare takes two sides or more")
    before, *after = (read_inputs(run for path in side for run in _runs_in(path)) for side in (first, *others))
    outcomes = compare(before, after, options.threshold / 100)
    for side, changes in zip(others, outcomes, strict=True):
        if len(others) > 1:
            print(printable(f"== {side[0]} against {first[0]}"))
        _print_changes(changes)
    for side, changes in zip(others, outcomes, strict=True):
        if not any(change.is_compared() for change in changes):
            raise InputError(f"{first[0]} and {side[0]} have nothing that can be compared")
    if any(change.one_run_a_side for changes in outcomes for change in changes):
        _tell("note: one run a side tells nothing of the noise between runs, which only --threshold allows for")
    return int(any(change.failed for changes in outcomes for change in changes))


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
    commands = {"plot": _plot, "export": _export, "compare": _compare, "front": _front}
    try:
        return commands[words[0]](words[1:]) if words and words[0] in commands else _report(words)
    except (InputError, OSError) as error:
        _tell(f"paretopath-report: {error}")
        return 2
