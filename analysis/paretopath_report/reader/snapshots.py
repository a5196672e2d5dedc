"""An unfinished sweep as a result. Only paretopath-sweep reads checkpoints, so it is asked for a snapshot."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from . import InputError
from .results import Result, read_result

SUFFIX = ".checkpoint"


def unfinished_output(path: Path) -> Path | None:
    """The output of the sweep that this names, itself or by its checkpoints, if that has not finished."""
    if path.suffix == SUFFIX and path.is_dir():
        return path.with_suffix("")
    return path if not path.exists() and Path(f"{path}{SUFFIX}").is_dir() else None


def read_snapshot(output: Path) -> Result:
    program = shutil.which(os.environ.get("PARETOPATH_SWEEP", "paretopath-sweep"))
    if program is None:
        raise InputError(f"{output}: its sweep has not finished; to read its checkpoints, put paretopath-sweep on PATH")
    with tempfile.TemporaryDirectory() as folder:
        snapshot = Path(folder) / "snapshot.h5"
        command = [program, f"--snapshot={output}", "-o", str(snapshot)]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
        if done.returncode != 0:
            cause = done.stderr.strip().removeprefix("paretopath-sweep: ")
            raise InputError(f"{output}: its sweep has not finished, and gives no snapshot: {cause}")
        result = read_result(snapshot)  # an open file outlasts its name
    result.path = output
    return result
