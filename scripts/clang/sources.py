"""The C++ files with their flags, and a record of those that have passed a check as they are now."""

import functools
import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build/lint"
CONFIGURATION = ROOT / ".clang-tidy"
LLVM = (
    Path(shutil.which("clang++") or sys.exit("clang++ is missing; see scripts/install-packages")).resolve().parents[1]
)
JOBS = len(os.sched_getaffinity(0))


@dataclass(frozen=True)
class Source:
    file: Path
    flags: tuple[str, ...]
    target: str = ""


@dataclass(frozen=True)
class Run:
    """A command that checks these sources."""

    command: Sequence[str | Path]
    sources: Sequence[Source]


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed")
    return done.stdout


def configured_sources() -> list[Source]:
    """Those of the preset `lint`, without the generated ones."""
    output_of("cmake", "--preset", "lint", "--log-level=WARNING")
    sources = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))  # one word a flag
        at = words.index("-o")
        target = words[at + 1].split(".dir/")[0].rpartition("/")[2]
        if not Path(entry["file"]).is_relative_to(BUILD):
            sources.append(Source(Path(entry["file"]), tuple(words[1:at]), target))
    return sources


def included_files(sources: Sequence[Source]) -> dict[Source, list[str]]:
    """Each source's own file, and all that it includes."""
    entries = [
        {
            "directory": str(ROOT),
            "file": str(source.file),
            "arguments": [str(LLVM / "bin/clang++"), *source.flags, "-xc++", "-c", str(source.file), f"-o{i}"],
        }
        for i, source in enumerate(sources)
    ]
    with tempfile.NamedTemporaryFile("w") as database:
        json.dump(entries, database)
        database.flush()
        rules = output_of(LLVM / "bin/clang-scan-deps", f"--compilation-database={database.name}", f"-j={JOBS}")
    included = {}
    for rule in rules.replace("\\\n", "").splitlines():
        number, files = rule.split(":", 1)
        included[sources[int(number)]] = [name.replace("\\ ", " ") for name in re.findall(r"(?:\\ |\S)+", files)]
    return included


@functools.cache
def digest_of(file: str | Path) -> str:
    return hashlib.sha256(Path(file).read_bytes()).hexdigest()


class Record:
    """Has an empty file for each pass, named by a hash of the source, its headers, its flags and the check itself."""

    def __init__(self, check: str, sources: Sequence[Source]) -> None:
        self.folder = BUILD / check
        self.folder.mkdir(exist_ok=True)
        self.included = included_files(sources)
        scripts = sorted(Path(__file__).parent.glob("*.*"))
        tools = [output_of("clang++", "--version"), *map(digest_of, [CONFIGURATION, *scripts])]
        self.marks = {}
        for source in sources:
            facts = [*tools, str(source.file), *source.flags, *map(digest_of, self.included[source])]
            self.marks[source] = self.folder / hashlib.sha256("\n".join(facts).encode()).hexdigest()

    def unchecked(self) -> list[Source]:
        return [source for source, mark in self.marks.items() if not mark.exists()]

    def run_all(self, runs: Iterable[Run]) -> bool:
        """Runs them side by side, prints what they find, and returns whether all passed."""

        def passes(run: Run) -> bool:
            done = subprocess.run(run.command, cwd=ROOT, capture_output=True, text=True, check=False)
            print(done.stdout + done.stderr, end="", flush=True)
            if done.returncode == 0:
                for source in run.sources:
                    self.marks[source].touch()
            return done.returncode == 0

        with ThreadPoolExecutor(JOBS) as pool:
            return all(list(pool.map(passes, runs)))
