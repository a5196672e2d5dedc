"""The job scripts: on a real two-node Slurm, and without one."""

import json
import os
import shlex
import shutil
import subprocess

import h5py
import pytest
from sweeps import case, wait_until

UNSHARE = ["unshare", "--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"]


class Cluster:
    def __init__(self, process, folder, scripts):
        self.process, self.folder, self.scripts = process, folder, scripts

    def __call__(self, *command, code=0):
        print(shlex.join(map(str, command)), file=self.process.stdin, flush=True)
        status, output = int(self.process.stdout.readline()), (self.folder / "output").read_text()
        assert status == code, output
        return output

    def submit(self, *arguments):
        """The job's number."""
        return self(self.scripts / "submit", *arguments).split()[-1]

    def drain(self):
        wait_until(lambda: self("sh", "-c", "sleep 0.1; squeue -h") == "", 120)

    def logs(self, folder):
        return "".join(path.read_text() for path in (self.folder / folder).glob("*.log"))


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, root, bin_folder):
    for name in ("slurmctld", "slurmd", "sbatch", "unshare", "ip"):
        if not shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin"):
            pytest.skip(f"{name} is not installed")
    if (probe := subprocess.run([*UNSHARE, "true"], capture_output=True, text=True)).returncode != 0:
        pytest.skip(f"the namespace cannot be made: {probe.stderr.strip()}")
    folder = tmp_path_factory.mktemp("slurm")
    # The default partition is down, so a job runs only if the site file was read.
    (folder / "site.sh").write_text(f"PARTITION=work\nBIN={shlex.quote(str(bin_folder))}\n")
    (folder / "short.toml").write_text(case())
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("SLURM_", "SBATCH_"))}
    environment["PARETOPATH_SITE"] = str(folder / "site.sh")
    command = [*UNSHARE, root / "tests/programs/sweep/slurm-cluster", folder]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as process:
        assert process.stdout.readline() == "ready\n"
        yield Cluster(process, folder, root / "jobs/slurm")


def digests(path):
    with h5py.File(path) as file:
        return file["cases/c/auto/digest"][:].tolist()


def test_a_series_goes_through_sbatch_to_a_report(cluster):
    command = [cluster.scripts / "scaling-series", "short.toml", "a\\b 5%j series", "--nodes", "1,2", "--repeat", 1]
    cluster(*command)
    cluster.drain()
    folder = cluster.folder / "a\\b 5%j series"
    assert (folder / "report.html").exists(), cluster.logs(folder)
    assert "wrote" in cluster.logs(folder)
    assert "Strong scaling" in (folder / "report.html").read_text()
    assert digests(folder / "strong-n1-r1-t1-1.h5") == digests(folder / "strong-n2-r1-t1-1.h5")
    with h5py.File(folder / "strong-n2-r1-t1-1.h5") as file:
        assert file.attrs["ranks"] == 2
        assert file.attrs["job"].isdigit() and file.attrs["in_step"]
    assert "sweep.sbatch" not in cluster(*command, "--dry-run")


@pytest.mark.parametrize(("mode", "nodes"), [("strong", 128), ("weak-nodes", 256)])
def test_one_search_spans_the_nodes_of_a_job(cluster, mode, nodes):
    options = ["--benchmark", "one-to-all", "--scale", 7, "--mode", mode, "--nodes", "1,2", "--repeat", 1]
    cluster(cluster.scripts / "scaling-series", mode, *options)
    cluster.drain()
    assert cluster.logs(mode).count(": valid, ") == 2, cluster.logs(mode)
    with h5py.File(cluster.folder / mode / f"{mode}-n2-r1-t1-1.h5") as file:
        assert file["cases/scale-free"].attrs["nodes"] == nodes
        assert set(file["cases/scale-free/auto/search_ranks"]) == {2}
    assert "Each rank&#39;s time" in (cluster.folder / mode / "report.html").read_text()


def test_a_warned_job_saves_requeues_and_finishes(cluster, bin_folder):
    study = case(nodes=1000, queries="{ count = 5000, targets = 2 }", more="[run]\ncheckpoint_seconds = 0.05")
    (cluster.folder / "long.toml").write_text(study)
    job = cluster.submit("--nodes", 2, "sweep", "long.toml", "long/out.h5")
    wait_until(lambda: list(cluster.folder.glob("long/*/*.journal")))
    cluster("scancel", "--batch", "--signal=USR1", job)  # what --signal sends near the time limit
    wait_until(lambda: cluster("squeue", "-h", "-j", job, "-o", "%T").strip() in ("PENDING", ""))
    assert "requeueing" in cluster.logs("long")
    # Slurm holds it for two minutes, so that its old steps are gone and their credentials differ from the new ones.
    wait_until(lambda: not list(cluster.folder.glob(f"slurm/n?/*_{job}.*")))
    cluster("scontrol", "update", f"JobId={job}", "StartTime=now+2")
    cluster.drain()
    assert "resuming" in cluster.logs("long")
    cluster(bin_folder / "paretopath-sweep", "long.toml", "-o", "whole.h5")
    assert digests(cluster.folder / "long/out.h5") == digests(cluster.folder / "whole.h5")


def test_each_thread_gets_a_whole_core(cluster):
    job = cluster.submit("--threads", 2, "sweep", "short.toml", "5%j cores/out.h5")
    cluster.drain()
    assert "NumCPUs=4" in cluster("scontrol", "show", "job", job)
    assert "wrote" in cluster.logs("5%j cores")


def test_an_array_runs_each_study(cluster):
    (cluster.folder / "other.toml").write_text(case(queries="{ count = 7 }"))
    cluster.submit("--threads", 2, "array", "array", "short.toml", "other.toml", "--", "--weak-queries", 2)
    cluster.drain()
    assert [len(digests(cluster.folder / f"array/{name}.h5")) for name in ("short", "other")] == [80, 14]
    with h5py.File(cluster.folder / "array/other.h5") as file:
        assert file.attrs["threads"] == 2


def test_srun_without_pmix_is_noticed(cluster, bin_folder):
    sweep = [bin_folder / "paretopath-sweep", "short.toml", "-o", "copies.h5"]
    assert cluster("srun", "-p", "work", "--mpi=none", "-N", 2, *sweep).count("2 copies of rank 0") == 1
    assert len(digests(cluster.folder / "copies.h5")) == 40


def test_kernel_benchmarks(cluster, bin_folder):
    if not (bin_folder / "paretopath-bench").exists():
        pytest.skip("paretopath-bench is not built")
    cluster.submit("kernels", "k/out.json", "--benchmark_filter=^load/.*:256$", "--benchmark_min_time=0.001")
    cluster.drain()
    runs = json.loads((cluster.folder / "k/out.json").read_text())["benchmarks"]
    assert [run["run_type"] for run in runs].count("iteration") == 5


def test_a_profile(cluster):
    if not shutil.which("perf") or subprocess.run(["perf", "stat", "true"], capture_output=True).returncode != 0:
        pytest.skip("perf is missing or not allowed")
    cluster.submit("profile", "short.toml", "profile", "--weak-queries", 50)
    cluster.drain()
    assert "paretopath::" in (cluster.folder / "profile/profile.txt").read_text(), cluster.logs("profile")


@pytest.fixture
def series(root, tmp_path, bin_folder):
    site = f"ACCOUNT='my lab'\nBIN={shlex.quote(str(bin_folder))}\n"
    (tmp_path / "site.sh").write_text(site)
    (tmp_path / "s.toml").write_text(case())

    def run(*arguments, code=0):
        command = [root / "jobs/slurm/scaling-series", *map(str, arguments)]
        environment = os.environ | {"PARETOPATH_SITE": "site.sh"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return done

    return run


def test_a_dry_run_shows_the_sbatch_lines(series, tmp_path):
    layout = ["--nodes", "4,1", "--ranks-per-node", 2, "--threads", 8, "--repeat", 1]
    output = series("s.toml", "out", "--mode", "weak-nodes", *layout, "--dry-run").stdout
    _, large, report = map(shlex.split, output.splitlines())
    assert {"sbatch", "--account=my lab", "--nodes=4", "--ntasks=8", "--cpus-per-task=8"} <= set(large)
    assert "--signal=B:USR1@120" in large
    assert large[-2:] == ["--weak-nodes", "64"]
    assert "--dependency=afterany:JOB1:JOB2" in report
    assert not (tmp_path / "out").exists()


def test_layouts_pair_ranks_with_threads(series):
    output = series("s.toml", "out", "--layouts", "8x8,1x64", "--nodes", 2, "--repeat", 1, "--dry-run").stdout
    threaded, mixed, _ = map(shlex.split, output.splitlines())
    assert {"--ntasks=2", "--cpus-per-task=64", "out/strong-n2-r1-t64-1.h5"} <= set(threaded)
    assert {"--ntasks=16", "--cpus-per-task=8", "out/strong-n2-r8-t8-1.h5"} <= set(mixed)
    assert "does not go with" in series("s.toml", "out", "--layouts", "1x2", "--threads", 2, code=2).stderr
    assert "not '8'" in series("s.toml", "out", "--layouts", "1x2,8", code=2).stderr


def test_a_projection_comes_only_when_asked_for(series):
    assert "--project" not in series("s.toml", "out", "--dry-run").stdout
    assert " --project 4 " in series("s.toml", "out", "--threads", "8,4", "--project", "--dry-run").stdout
    assert "strong series" in series("s.toml", "out", "--mode", "weak-nodes", "--project", "--dry-run", code=2).stderr


def test_a_dry_run_checks_every_point_against_the_memory_of_a_node(series, tmp_path):
    with (tmp_path / "site.sh").open("a") as site:
        site.write("NODE_MEMORY=1G\n")
    weak = ["s.toml", "out", "--mode", "weak-nodes", "--threads", 64, "--dry-run"]
    series(*weak, "--nodes", "1,256")
    refused = series(*weak, "--nodes", "1,1024", code=2)
    assert "13107200 nodes" in refused.stderr and "sbatch" not in refused.stdout
    (tmp_path / "s.toml").write_text(case(more="algoritm = 1"))
    assert "line 6" in series("s.toml", "out", "--dry-run", code=2).stderr


def test_a_weak_series_without_slurm(series, tmp_path):
    series("s.toml", "out", "--mode", "weak-queries", "--ranks-per-node", "1,2", "--repeat", 1, "--local")
    assert len(digests(tmp_path / "out/weak-queries-n1-r2-t1-1.h5")) == 80
    assert "queries per worker fixed" in (tmp_path / "out/report.html").read_text()


def test_mistakes_are_found_before_anything_is_submitted(series, tmp_path):
    assert "whole numbers" in series("s.toml", "out", "--nodes", "1,x", "--local", code=2).stderr
    (tmp_path / "s.toml").write_text(case(more="algoritm = 1"))
    assert "line 6" in series("s.toml", "out", "--local", code=2).stderr
    assert not (tmp_path / "out").exists()


def test_the_login_node_checks_only_what_is_cheap_and_holds_on_any_cpu(series, program, tmp_path):
    sweep = program("paretopath-sweep")
    for isa in ("neon", "avx512"):
        (tmp_path / "s.toml").write_text(
            case(nodes=900_000_000, more=f'isa = "{isa}"') + case("d", more=f'isa = "{isa}"')
        )
        sweep("s.toml", "--check", "--node-memory", "512G")
    for study, word in (
        (case(more='isa = "avx3"'), "avx3"),
        (case(nodes=10**9, queries='{ file = "no.txt" }'), "no.txt"),
        (case().replace("cost", "cots"), "cots"),
    ):
        (tmp_path / "s.toml").write_text(study)
        assert word in series("s.toml", "out", "--local", code=2).stderr


def test_a_series_refuses_old_results_of_another_study_and_a_report_that_cannot_run(
    series, program, tmp_path, bin_folder
):
    (tmp_path / "old").mkdir()
    program("paretopath-sweep")("s.toml", "-o", "old/strong-n1-r1-t1-1.h5")
    (tmp_path / "s.toml").write_text(case(nodes=100))
    assert "another study" in series("s.toml", "old", "--local", code=2).stderr
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/paretopath-sweep").symlink_to(bin_folder / "paretopath-sweep")
    (tmp_path / "bin/paretopath-report").symlink_to(shutil.which("false"))
    (tmp_path / "site.sh").write_text(f"BIN={shlex.quote(str(tmp_path))}/bin")
    assert "paretopath-report does not run" in series("s.toml", "out", "--local", code=2).stderr
    assert not (tmp_path / "out").exists()


def test_the_benchmark_is_submitted_like_a_study(series, root, tmp_path):
    first, *_ = map(shlex.split, series("--benchmark", "huge", "out", "--nodes", 64, "--dry-run").stdout.splitlines())
    assert first[-4:] == ["--benchmark=huge", "-o", "out/strong-n64-r1-t1-1.h5", "--in-step"]
    command = [root / "jobs/slurm/submit", "--dry-run", "benchmark", "large", "out.h5"]
    environment = os.environ | {"PARETOPATH_SITE": "site.sh"}
    assert {"--exclusive", "--benchmark=large"} <= set(
        subprocess.check_output(command, text=True, cwd=tmp_path, env=environment).split()
    )
