"""Many ranks, their nodes and their cores."""

import contextlib
import json
import os
import random
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest
from sweeps import Sweep, case, children, datasets, finish, wait_until

RUN = "[run]\ncheckpoint_seconds = 0.05\n"
ENDLESS = case(queries="{ count = 100000000 }") + RUN
# Its front has 2^40 paths.
MONSTER = "source,target,a,b\n" + "".join(f"{i},{i + 1},{2**i},0\n{i},{i + 1},0,{2**i}\n" for i in range(40))
MONSTERS = '[[case]]\nname = "m"\ngraph = "g.csv"\ncriteria = ["a", "b"]\nqueries = { file = "q.txt" }\n'


@pytest.fixture
def sweep(program, tmp_path):
    (tmp_path / "g.csv").write_text(MONSTER)
    (tmp_path / "q.txt").write_text("0 40\n")
    return Sweep(program("paretopath-sweep"))


def answers(path):
    kept = ("query", "digest", "front_size", "values", "source", "targets")
    return [
        {name: v for name, v in datasets(path, group).items() if name.split("/")[-1] in kept}
        for group in ("cases", "queries")
    ]


def test_ranks_in_several_nodes_give_the_rows_of_one_through_kills(sweep):
    """PARETOPATH_MANY_RANKS=128 runs it at full size."""
    most = int(os.environ.get("PARETOPATH_MANY_RANKS", 12))
    cells = case("a", nodes=[50, 60], queries="{ count = 70000, targets = 2 }") + case(
        "b", nodes=60, more='store = "fronts"'
    )
    sweep.write(cells + RUN).run(output="one.h5", threads=2)
    rng = random.Random(1)
    for run, ranks in enumerate((most, most // 2 + 1)):
        before = sweep.pieces()
        process = sweep.start("--ranks-per-node", most // 4, ranks=ranks)
        wait_until(lambda: sweep.pieces() > before, 300)  # noqa: B023
        time.sleep(rng.uniform(0, 0.3))
        os.kill(rng.choice(children(process)), signal.SIGKILL)
        assert "damaged" not in process.communicate(timeout=120)[1]
        assert 1 <= len(list(sweep.checkpoint.glob(f"{run}-*"))) <= 4
    assert "resuming" in sweep.run("--ranks-per-node", 2, ranks=5)
    assert answers(sweep.output) == answers(sweep.folder / "one.h5")
    with h5py.File(sweep.output) as file:
        assert list(file["runs/2/leader"]) == [0, 0, 2, 2, 4]
    shared = list(Path("/dev/shm").glob("paretopath-*"))  # those of other tests are there only for a moment
    wait_until(lambda: not any(path.exists() for path in shared))


@pytest.mark.parametrize("in_step", [False, True])
def test_a_rank_goes_on_to_the_next_cell_unless_they_are_in_step(sweep, in_step):
    sweep.write(MONSTERS + "time_limit = 0.7\n" + case()).run(*["--in-step"] * in_step, ranks=2)
    with h5py.File(sweep.output) as file:
        slow, later = (file["runs/0/cells"][name] for name in "mc")
        slow_ended = (slow["began"][:] + slow["compute"][:]).max()
        assert (later["began"][:][later["queries"][:] > 0].min() > slow_ended - 0.1) == in_step == file.attrs["in_step"]


def test_in_step_what_a_killed_run_left_untimed_is_redone(sweep):
    sweep.write(case(queries="{ count = 15000, targets = 2 }") + RUN)
    for sign, code in ((signal.SIGTERM, 75), (signal.SIGKILL, -9)):
        before = sweep.pieces()
        process = sweep.start("--in-step")
        wait_until(lambda: sweep.pieces() > before)  # noqa: B023
        process.send_signal(sign)
        finish(process, code)
    assert "redone" in sweep.run("--in-step")
    with h5py.File(sweep.output) as file:
        assert set(file["schedule/c/run"]) == {0, 2}
        assert file["runs/0/cells/c/queries"][0] + file["runs/2/cells/c/queries"][0] == 15000


def test_the_ranks_of_a_node_share_one_contraction(sweep):
    study = '[[case]]\nname = "c"\ngenerate = { model = "grid", nodes = 40000 }\n'
    study += 'criteria = ["c1"]\ncontract = "always"\nqueries = { count = 100 }\n'
    sweep.write(study.replace("100", "100000000") + RUN)
    process = sweep.start(ranks=2)
    try:
        wait_until(lambda: sweep.pieces() > 10)
        maps = [Path(f"/proc/{rank}/maps").read_text().splitlines() for rank in children(process)]
    finally:
        process.terminate()
        process.communicate(timeout=60)
    first, second = (
        {line.split()[2] for line in lines if "/dev/shm/paretopath-" in line and "r--s" in line} for lines in maps
    )
    assert first == second and len(first) == 3  # the graph, the model and the contraction
    sweep.write(study).run("--overwrite", ranks=2)
    sweep.run(output="alone.h5")
    assert sweep.rows() == sweep.rows(output="alone.h5")


@pytest.mark.skipif(not {0, 1} <= os.sched_getaffinity(0), reason="it needs the CPUs 0 and 1")
def test_hyperthreads_are_told_from_cores(sweep):
    def run(topology, *more):
        environment = os.environ | {"HWLOC_SYNTHETIC": topology, "HWLOC_THISSYSTEM": "1"}
        done = sweep.write(case()).program("study.toml", "-o", "out.h5", "--overwrite", *more, env=environment)
        with h5py.File(sweep.output) as file:
            hardware = [file["runs/0"][name][0] for name in ("threads", "cores", "sockets", "numa_nodes")]
            assert ("hyperthreads" in done.stderr) == file.attrs["hyperthreaded"]
            return *hardware, file.attrs["hyperthreaded"]

    assert run("pack:1 core:1 pu:2") == (1, 1, 1, 1, 0)
    assert run("pack:1 core:1 pu:2", "--threads", 2) == (2, 1, 1, 1, 1)
    assert run("pack:2 numa:1 core:1 pu:1") == (2, 2, 2, 2, 0)


def test_omp_proc_bind_pins_no_thread_that_searches(sweep):
    process = sweep.write(ENDLESS.replace("200", "60000")).start(threads=2, env={"OMP_PROC_BIND": "true"})
    try:
        wait_until(sweep.pieces)

        def busy_threads():
            tasks = Path(f"/proc/{process.pid}/task").iterdir()
            with contextlib.suppress(FileNotFoundError):
                running = [int(task.name) for task in tasks if ") R " in (task / "stat").read_text()]
                return len(running) >= 2 and [os.sched_getaffinity(thread) for thread in running]

        time.sleep(0.2)
        assert all(cpus == os.sched_getaffinity(0) for cpus in wait_until(busy_threads))
    finally:
        process.terminate()
        process.communicate(timeout=60)


def places_for_a_memory_group():
    """Yields each folder under which a cgroup can limit memory, with the name of the file that holds the limit."""
    for line in Path("/proc/self/cgroup").read_text().splitlines():
        _, controllers, own = line.split(":", 2)
        if "memory" in controllers.split(","):
            yield Path(f"/sys/fs/cgroup/memory{own}"), "memory.limit_in_bytes"
        elif not controllers:
            # In version 2 a group that holds processes, as ours does, gives its children no controller. Only the root
            # may do both. So the new group goes below the nearest one that does.
            ours = Path(f"/sys/fs/cgroup{own}")
            for folder in (ours, *ours.parents):
                control = folder / "cgroup.subtree_control"
                if control.exists() and "memory" in control.read_text().split():
                    yield folder, "memory.max"
                    break


@pytest.fixture
def memory_group():
    """A cgroup of our own, of version 1 or 2, with a limit of 700 MiB."""
    for parent, limit in places_for_a_memory_group():
        folder = parent / f"paretopath-test-{os.getpid()}"
        try:
            folder.mkdir()
        except OSError:
            continue
        (folder / limit).write_text(str(700 << 20))
        break
    else:
        pytest.skip("no memory cgroup can be made here")
    yield folder
    wait_until(lambda: not (folder / "cgroup.procs").read_text())
    folder.rmdir()


def test_many_ranks_under_one_limit_give_partial_rows(sweep, memory_group):
    (sweep.folder / "q.txt").write_text("0 40\n" * 24)
    sweep.write(MONSTERS).run(ranks=12, preexec_fn=lambda: (memory_group / "cgroup.procs").write_text("0"))
    assert datasets(sweep.output, "cases/m/auto")["status"] == [3] * 24


def test_mpi_can_be_forced_on_and_off(sweep):
    def library(*more, **variables):
        sweep.write(case()).run("--overwrite", *more, env=variables)
        with h5py.File(sweep.output) as file:
            return file.attrs["mpi"]

    assert (
        library() == library("--mpi", "off", PMI_PORT="127.0.0.1:1", PMI_ID="1", PMI_SIZE="2", PMI_RANK="1") == "none"
    )
    assert (
        library(
            "--mpi=on", OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_btl="self", OMPI_MCA_pml="ob1", UCX_TLS="self,sm"
        )
        != "none"
    )
    assert "--mpi" in sweep.run("--mpi", "perhaps", code=2)


def test_hydra_with_a_port_in_place_of_a_descriptor(sweep):
    launcher = sweep.program.path.with_name("paretopath-mpirun")
    if "HYDRA" not in subprocess.run([launcher, "--version"], capture_output=True, text=True).stdout:
        pytest.skip("the build's MPI is not MPICH")
    sweep.write(case())
    subprocess.run(
        [launcher, "-pmi-port", "-n", "2", sweep.program.path, "study.toml", "-o", "out.h5"],
        cwd=sweep.folder,
        check=True,
        timeout=60,
    )
    with h5py.File(sweep.output) as file:
        assert file.attrs["ranks"] == 2


def test_the_projection_agrees_with_the_real_code_under_simgrid(sweep, program, bin_folder):
    if not shutil.which(bin_folder / "paretopath-simulate"):
        pytest.skip("SimGrid was not found")
    sweep.write(case(queries="{ count = 200 }")).run()
    with h5py.File(sweep.output, "r+") as file:
        file["schedule/c/seconds"][:] = [0.0005, 0.001, 0.001, 0.0015] * 50
    options = ["--ranks", 64, "--ranks-per-node", 8, "--queries", 10000]
    [simulated] = json.loads(program("paretopath-simulate")("out.h5", *options).stdout)["cells"]
    [projected] = json.loads(sweep.program("out.h5", "--project", *options).stdout)["cells"]
    for one, other in zip(simulated["points"], projected["points"], strict=True):
        assert 10 / one["ranks"] <= one["seconds"] * 1.00001 < 10 / one["ranks"] / 0.95
        assert one["seconds"] == pytest.approx(other["seconds"], rel=0.02)
    [last] = json.loads(program("paretopath-simulate")("out.h5", *options, "--from-ranks", 64).stdout)["cells"]
    assert last["points"] == simulated["points"][-1:]
