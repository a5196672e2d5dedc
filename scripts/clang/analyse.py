"""Compiles C++ files one by one and runs Clang's static analyser on each. scripts/analyse calls it.

One pass does both, since most of its time goes into parsing, and since the analyser skips the files that a unity
source includes. Code in a header is analysed where the file at hand calls it.
"""

import functools
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from sources import BUILD, CONFIGURATION, ROOT, Record, Run, Source, configured_sources, output_of

# Calls are followed only into small functions, and a function's paths only for so many steps. This adds about a
# second to each file, where the default depth would take longer than all other checks together.
DEPTH = "mode=shallow,max-nodes=6000"

# Sets of headers that many files include, and that are parsed only once. A file is given the last set of which it
# includes every header anyway, so a missing #include still shows.
BASIC = ("algorithm", "array", "functional", "memory", "optional", "span", "string", "vector")
WITH_FILES = (*BASIC, "chrono", "filesystem")
PRECOMPILED = [
    ("optional", "string"),
    ("optional", "span", "string", "vector"),
    BASIC,
    (*BASIC, "fmt/format.h"),
    WITH_FILES,
    (*WITH_FILES, "fmt/format.h"),
    (*WITH_FILES, "any", "atomic", "mutex"),
    (*WITH_FILES, "any", "atomic", "mutex", "fmt/format.h"),
]


def compiled_alone_by_its_source(header: Path) -> bool:
    source = header.with_suffix(".cpp")
    first = re.search(r"^#include.*", source.read_text(), re.M) if source.exists() else None
    return first is not None and first[0].endswith(f'/{header.name}"')


def every_file() -> list[Path]:
    """But the tests, which GoogleTest makes slow to parse."""
    files = sorted(file for folder in ("drivers", "examples", "kernels", "src") for file in (ROOT / folder).rglob("*"))
    return [f for f in files if f.suffix == ".cpp" or (f.suffix == ".h" and not compiled_alone_by_its_source(f))]


def flags_for_any_file() -> tuple[str, ...]:
    words = (word for source in configured_sources() for word in source.flags)
    flags = [word for word in dict.fromkeys(words) if re.fullmatch(r"-isystem.+|-I.+|-D[\w=]+|-W.+", word)]
    flags += ["-std=c++20", "-fopenmp", "-fdelayed-template-parsing"]
    flags += ["-Werror", "-Wno-pragma-once-outside-header", "-Wno-unused-const-variable"]
    return (*flags, "-Xclang", "-setup-static-analyzer")  # defines __clang_analyzer__


@functools.cache
def precompiled(headers: tuple[str, ...], flags: tuple[str, ...]) -> Path:
    header = BUILD / f"common-{PRECOMPILED.index(headers)}.h"
    header.write_text("".join(f"#include <{name}>\n" for name in headers))
    result = header.with_suffix(".pch")
    output_of("clang++", *flags, "-fpch-instantiate-templates", "-xc++-header", header, "-o", result)
    return result


def precompiled_flags(source: Source, included: Sequence[str]) -> list[str]:
    names = {found[1] for file in included if (found := re.search(r"/(?:c\+\+/\d+/|(?=fmt/))([^/]+|fmt/.+)$", file))}
    fitting = [headers for headers in PRECOMPILED if names.issuperset(headers)]
    return ["-include-pch", str(precompiled(fitting[-1], source.flags))] if fitting else []


def main(arguments: Sequence[str]) -> bool:
    flags = flags_for_any_file()
    files = [Path(name).resolve() for name in arguments] or every_file()
    record = Record("analyse", [Source(file, flags) for file in files])
    checks = output_of("clang-tidy", f"--config-file={CONFIGURATION}", "--list-checks")
    checkers = ",".join(re.findall(r"clang-analyzer-(\S+)", checks))
    analyser = ["-analyze", f"-analyzer-checker={checkers}", "-analyzer-output=text", "-analyzer-werror"]
    analyser += ["-analyzer-config", DEPTH]
    command = ["clang++", *flags, "-xc++", "-fsyntax-only", *(word for flag in analyser for word in ("-Xclang", flag))]
    return record.run_all(
        Run([*command, *precompiled_flags(source, record.included[source]), source.file], [source])
        for source in record.unchecked()
    )


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1:]) else 1)
