"""Throughput by instruction set, from Google Benchmark files."""

import math
import re
from dataclasses import dataclass

import numpy as np

from .. import charts
from ..estimates import mean
from ..formats import prefixed
from ..inputs import Benchmark, Inputs, grouped
from ..page import Block, Chart, Row, Section, Table
from ..styles import numbered

ISAS = ("avx512", "avx2", "sse4", "ssse3", "neon", "scalar")
MOST_PANELS = 12


@dataclass
class Kernel:
    """A benchmark whose name holds an instruction set, such as scan/isa:avx2/size:64. The last number is its size."""

    benchmark: Benchmark
    family: str
    isa: str
    size_name: str
    size: float


def _kernel(benchmark: Benchmark) -> Kernel | None:
    parts = [p for p in benchmark.name.split("/") if not re.match(r"(real|manual|min)_time|repeats:|iterations:", p)]
    named = next((part for part in parts if re.sub("^isa[:=]", "", part.lower()) in ISAS), None)
    if named is None:
        return None
    parts.remove(named)
    isa = re.sub("^isa[:=]", "", named.lower())
    sizes = [found for part in parts if (found := re.fullmatch(r"(?:(.+)[:=])?(\d+)", part))]
    if not sizes:
        return Kernel(benchmark, "/".join(parts), isa, "", 0)
    parts.remove(sizes[-1][0])
    return Kernel(benchmark, "/".join(parts), isa, sizes[-1][1] or "size", float(sizes[-1][2]))


def _draw_family(axes: charts.Axes, kernels: list[Kernel]) -> None:
    by_isa = dict(sorted(grouped(kernels, lambda kernel: kernel.isa).items(), key=lambda item: ISAS.index(item[0])))
    rates = [float(np.mean(kernel.benchmark.rates)) for kernel in kernels]
    if len({kernel.size for kernel in kernels}) > 1:
        for isa, some in by_isa.items():
            charts.draw_line(
                axes, [charts.Point(k.size, mean(k.benchmark.rates)) for k in some], numbered(ISAS.index(isa)), isa
            )
        charts.scale_steps(axes.xaxis, [kernel.size for kernel in kernels])
        axes.set_xlabel(charts.label(kernels[0].size_name))
        charts.scale(axes.yaxis, rates, prefixed)
    else:
        for isa, some in by_isa.items():
            rate = mean(some[0].benchmark.rates)
            axes.bar(isa, rate.value, color=numbered(ISAS.index(isa)).colour)
            axes.plot([isa, isa], [rate.low, rate.high], color="black")
        charts.scale(axes.yaxis, rates, prefixed, log=False)
    axes.set(
        title=charts.label(kernels[0].family.split("/", 1)[-1].replace("/", ", "), 36),
        ylabel=f"{kernels[0].benchmark.unit} a second",
    )


def _chart(name: str, kernels: list[Kernel]) -> Chart:
    families = list(grouped(kernels, lambda kernel: kernel.family).values())
    stride = math.ceil(len(families) / MOST_PANELS)
    shown = families[stride - 1 :: stride]
    drawing, panels = charts.panels(len(shown))
    for axes, some in zip(panels, shown, strict=True):
        _draw_family(axes, some)
    charts.add_legend(drawing)
    rest = f" {len(shown)} of {len(families)} are drawn; the table has all." if len(shown) < len(families) else ""
    remark = f"Bars are 95% intervals over the repetitions, if there were any.{rest}"
    return Chart(f"throughput {name}", f"Throughput of {name} by instruction set", remark, drawing)


def kernels_section(inputs: Inputs) -> Section:
    blocks: list[Block] = []
    for path, benchmarks in grouped(inputs.benchmarks, lambda benchmark: benchmark.path).items():
        kernels = [kernel for kernel in map(_kernel, benchmarks) if kernel]
        for name, some in grouped(kernels, lambda kernel: kernel.family.split("/")[0]).items():
            blocks.append(_chart(name, some))
        rows: list[Row] = [
            {
                "benchmark": b.name,
                "runs": len(b.rates),
                "seconds": mean(b.seconds),
                "unit": b.unit,
                "per_second": mean(b.rates),
            }
            for b in benchmarks
        ]
        blocks.append(
            Table("benchmarks", f"All of {path}", "In wall time, with 95% intervals.", rows, {"file": str(path)})
        )
    return Section("Benchmarks", blocks)
