"""What the tests of paretopath-sweep share. MPI stays on shared memory and the loopback interface."""

import os
import subprocess
import time
from pathlib import Path

import h5py


def case(name="c", nodes=200, queries="{ count = 40, targets = 2 }", more=""):
    return (
        f'[[case]]\nname = "{name}"\ngenerate = {{ model = "barabasi", nodes = {nodes} }}\n'
        f'criteria = ["delay", "cost", "bandwidth"]\nqueries = {queries}\n{more}\n'
    )


class Sweep:
    """Runs study.toml into out.h5 in one folder."""

    def __init__(self, program):
        self.program = program
        self.folder = program.folder
        self.output = self.folder / "out.h5"
        self.checkpoint = self.folder / "out.h5.checkpoint"

    def write(self, text):
        (self.folder / "study.toml").write_text(text)
        return self

    def start(self, *more, ranks=0, threads=1, output="out.h5", **keywords):
        launcher = [self.program.path.with_name("paretopath-mpirun"), "-n", ranks] if ranks else []
        command = [*launcher, self.program.path, "study.toml", "-o", output, "--threads", threads, *more]
        keywords = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True, **keywords}
        keywords["env"] = os.environ | {"OMPI_MCA_odls_base_sigkill_timeout": "0"} | keywords.get("env", {})
        return subprocess.Popen(list(map(str, command)), cwd=self.folder, **keywords)

    def run(self, *more, code=0, **keywords):
        """Standard error."""
        return finish(self.start(*more, **keywords), code)

    def rows(self, group="c/auto", output="out.h5"):
        with h5py.File(self.folder / output) as file:
            return {name: file["cases"][group][name][:].tolist() for name in ("query", "front_size", "digest")}

    def journals(self):
        return sorted(self.checkpoint.glob("*.journal"))

    def pieces(self):
        """How many records have been begun."""
        return sum(path.read_bytes().count(b"PPSWEEP\n") for path in self.journals())


def finish(process, code=0):
    try:
        messages = process.communicate(timeout=120)[1]
    finally:
        process.terminate()
    assert process.returncode == code, messages
    return messages


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return result


def cpu_seconds(process):
    ticks = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")


def children(process):
    """The ranks that this launcher started, itself or through a proxy."""

    def leaves(pid):
        if Path(f"/proc/{pid}/exe").resolve().name == "paretopath-sweep":
            return [pid]
        lists = Path(f"/proc/{pid}/task").glob("*/children")
        below = [int(child) for path in lists for child in path.read_text().split()]
        return [leaf for child in below for leaf in leaves(child)]

    return sorted(leaves(process.pid))


def datasets(path, group):
    """All under a group, as lists."""
    found = {}
    with h5py.File(path) as file:
        file[group].visititems(
            lambda name, item: found.update({name: item[()].tolist()} if hasattr(item, "shape") else {})
        )
    return found
