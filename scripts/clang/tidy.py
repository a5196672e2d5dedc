"""Runs clang-tidy on the files that have changed since they passed, or whose headers have. scripts/lint calls it.

Much of clang-tidy's time goes into parsing the system's headers, once for each translation unit. So the files of one
target are checked as one unit, and a template is read only if it is used.
"""

import sys
import sysconfig
from collections import defaultdict
from pathlib import Path

import nanobind
from sources import BUILD, CONFIGURATION, LLVM, ROOT, Record, Run, Source, configured_sources, digest_of, output_of

# Targets that share the unit of another. Within a unit, a file-local name must be unique in its namespace.
JOINED = {
    **dict.fromkeys(["paretopath_cluster", "paretopath_results", "paretopath_study", "paretopath_sweep"], "paretopath"),
    **dict.fromkeys(["sweep_tests", "test_support"], "library_tests"),
    "paretopath_command_line": "paretopath_cli",
}


def binding_sources() -> list[Source]:
    """Only pip configures the target of the Python binding."""
    flags = ["-std=c++20", "-fopenmp", "-Wall", "-Wextra", "-Wshadow", "-Wno-missing-field-initializers"]
    flags += [f"-I{ROOT}", f"-I{ROOT}/src", f"-isystem{nanobind.include_dir()}"]
    flags += [f"-isystem{sysconfig.get_config_var('INCLUDEPY')}"]
    return [Source(file, tuple(flags), "binding") for file in sorted(ROOT.glob("python/binding/*.cpp"))]


def plugin() -> Path:
    source = Path(__file__).with_name("own_code_only.cpp")
    built = BUILD / f"plugin-{LLVM.name}-{digest_of(source)[:16]}.so"
    if not built.exists():
        output_of("clang++", "-std=c++17", "-shared", "-fPIC", f"-isystem{LLVM}/include", source, "-o", built)
    return built


def unit_of(source: Source) -> str:
    """Highway includes a kernel's file again for each instruction set, so no two of them can share a unit."""
    if "foreach_target.h" in source.file.read_text():
        return source.file.stem
    return JOINED.get(source.target, source.target)


def run_on(name: str, sources: list[Source], folder: Path) -> Run:
    unit = sources[0].file
    if len(sources) > 1:
        unit = folder / f"{name}.cpp"
        unit.write_text("".join(f'#include "{source.file}"\n' for source in sources))
    options = [f"--config-file={CONFIGURATION}", f"--load={plugin()}", "--quiet", "--checks=-clang-analyzer-*"]
    flags = dict.fromkeys(flag for source in sources for flag in source.flags)
    return Run(
        ["clang-tidy", unit, *options, "--", *flags, "-fno-caret-diagnostics", "-fdelayed-template-parsing"], sources
    )


def main() -> bool:
    record = Record("tidy", configured_sources() + binding_sources())
    units = defaultdict(list)
    for source in record.unchecked():
        units[unit_of(source)].append(source)
    largest_first = sorted(units, key=lambda name: -len(units[name]))
    return record.run_all(run_on(name, units[name], record.folder) for name in largest_first)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
