"""The page and its tables. Results come from the real sweep; times are then overwritten with known ones."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest
from reports import STUDY, benchmarks, figure_texts, table, variation


def test_one_query_has_its_measured_curve_beside_the_simulated_one(report, measured):
    study = STUDY.replace(', "bmt"', "") + 'parallel = "search"\n'
    times = {1: (6, 6, 6), 2: (4, 3, 2), 4: (5, 3.5, 1.5)}  # measured, and simulated for 2 and 4 workers
    source = measured("source", study)
    for threads, (seconds, two, four) in times.items():
        with h5py.File(variation(source, f"{threads}.h5", threads, oversubscribed=threads == 4), "r+") as file:
            rows = file["cases/c/astar"]
            rows["seconds"][:], rows["seconds_simulated_2"][:], rows["seconds_simulated_4"][:] = seconds, two, four
            rows["seconds_cpu"][:] = rows["seconds_work"][:] = seconds
    report("1.h5", "2.h5", "4.h5", "--csv", "csv")
    _, two, four, eight, _ = table("one_query")
    assert [float(row["speed_up"]) for row in (two, four)] == pytest.approx([1.5, 1.2])
    assert [float(row["simulated_speed_up"]) for row in (two, four)] == pytest.approx([2, 4])
    assert (four["note"], eight["speed_up"], eight["simulated_from_threads"]) == ("oversubscribed", "", "4")
    assert {" measured", " simulated"} <= set(figure_texts(Path("report.html").read_text()))


def test_unfinished_queries_are_marked_and_not_averaged(report, measured):
    report(variation(measured("a", STUDY), "b.h5", seconds=[1000] + [2] * 19, status=[3] + [0] * 19), "--csv", "csv")
    row = table("algorithms")[1]
    assert (float(row["mean_seconds"]), row["note"]) == (2, "1 unfinished")
    assert "some queries unfinished" in figure_texts(Path("report.html").read_text())
    assert [row["status"] for row in table("queries")].count("partial") == 1


def test_success_and_hop_ratios_beside_published_figures(report, measured):
    study = STUDY.replace('criteria = ["c1", "c2"]', 'problem = "constrained"\nmax = { c1 = [1000, 2000] }')
    with h5py.File(measured("a", study.replace('"astar", "bmt"', '"exact", "tamcra"')), "r+") as file:
        for cell in file["cases"].values():
            cell["exact/first_value"][:] = [9] * 5 + [4] * 15
            cell["tamcra/first_value"][:] = 5
            cell["tamcra/front_size"][:5] = 0
    claim = (
        '{{ claim = "", cells = "c,*", algorithm = "tamcra", measure = "success_share", published = "", least = {} }}'
    )
    claims = ", ".join(claim.format(least) for least in (0.7, 0.8, 0.99))
    Path("p.toml").write_text(f'format_version = 1\n[[paper]]\nname = "P"\nclaims = [{claims}]')
    report("a.h5", "p.toml", "--csv", "csv")
    assert {(row["success_share"], row["hop_ratio"]) for row in table("quality")} == {("0.75", "1.25")}
    assert [row["verdict"] for row in table("published")] == ["holds", "within noise", "does not hold"]
    assert {"success ratio", "average hop ratio", "limit on c1"} <= set(figure_texts(Path("report.html").read_text()))


def test_a_replay_has_intervals_over_its_streams(report, measured):
    study = '[[case]]\nname = "c"\nproblem = "plan"\ngenerate = { model = "services", nodes = [10, 20] }\n'
    with h5py.File(measured("a", study + "requests = { streams = 2, count = 50 }"), "r+") as file:
        file["cases/c,nodes=10/auto/seconds"][:] = [1] * 50 + [3] * 50
    report("a.h5", "--csv", "csv")
    # Two means, 1 and 3, have a standard error of 1; Student's t with one degree of freedom is 12.706.
    assert float(table("algorithms")[0]["mean_seconds_high"]) == pytest.approx(2 + 12.7062047)
    assert "requests accepted" in figure_texts(Path("report.html").read_text())


def test_version_1_files_benchmarks_and_figures(report, root):
    old = root / "tests/data/sweep-v1"
    kernels = benchmarks("k.json", [10, 10])
    report(old / "results.h5", old / "projection.json", kernels, "--csv", "csv", "--figures", "f", "--format", "pdf")
    assert [row["front_size"] for row in table("queries")] == ["3", "0", "1"]
    assert [row["ranks"] for row in table("projection")] == ["1", "2"]
    assert float(table("benchmarks")[0]["per_second"]) == 1.6e9
    page = Path("report.html").read_text()
    assert {"Efficiency (simulation)", "items a second"} <= set(figure_texts(page))
    assert [path.read_bytes()[:4] for path in Path("f").iterdir()] == [b"%PDF"] * page.count("<img")


def test_names_stay_text_in_a_browser_a_figure_and_a_spreadsheet(report, measured, tmp_path):
    name = "=<img src=x onerror=alert(1)>$x_$&"
    report(measured("a", STUDY.replace('"c"', f'"{name}"') + "# </pre><script>alert(1)</script>"), "--csv", "csv")
    page = Path("report.html").read_text()
    assert name in figure_texts(page)
    assert table("algorithms")[0]["cell"] == table("queries")[0]["cell"] == f"'{name}"
    if not shutil.which("chromium"):
        pytest.skip("chromium is not installed")
    # The page's own policy forbids scripts, so a frame around it looks inside.
    Path("probe.html").write_text(
        '<iframe src="report.html"></iframe><script>onload = () => { const page = frames[0].document; '
        "document.body.textContent = JSON.stringify([[...page.images].map(image => image.naturalWidth), "
        "page.scripts.length, escape(page.querySelector('td').textContent)]) }</script>"
    )
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--dump-dom"]
    options += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command = ["chromium", *options, f"--user-data-dir={tmp_path}/browser", (tmp_path / "probe.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    widths, scripts, first_cell = json.loads(re.search(r"<body>(.*)</body>", dom)[1])
    assert (len(widths), scripts) == (page.count("<img"), 0)
    assert min(widths) > 500
    assert re.sub("%(..)", lambda code: chr(int(code[1], 16)), first_cell) == name


def test_bad_input_is_one_line(report, measured):
    source = measured("a", STUDY)
    Path("cut.h5").write_bytes(source.read_bytes()[:3000])
    Path("odd.json").write_text('{"benchmarks": [{"real_time": 1}]}')
    h5py.File("foreign.h5", "w").close()
    with h5py.File(variation(source, "newer.h5"), "r+") as file:
        file.attrs["format_version"] = 2
    for name in ("cut.h5", "odd.json", "foreign.h5", "newer.h5", "study.toml", "absent.h5"):
        [message] = report(name, code=2).splitlines()
        assert name in message
    assert not Path("report.html").exists()
    assert "overwrite" in report(source, "-o", source, code=2)


@pytest.mark.parametrize(
    ("criteria", "word"), [("delay,cost", "cost (lower is better)"), ("delay,cost,bandwidth", "worst")]
)
def test_front(report, paretopath, criteria, word):
    paretopath("generate", "barabasi", "--nodes", 50, "-o", "g.graphml")
    answer = paretopath("pareto", "g.graphml", "--from", 40, "--to", 49, "--criteria", criteria, "--json").stdout
    Path("a.json").write_text(answer * 2, encoding="utf-16")
    report("front", "a.json", "--map", "g.graphml", "--query", 1)
    page = Path("front.html").read_text()
    assert {word, "40", "49"} <= set(figure_texts(page))
    assert all(" → ".join(path["nodes"]) in page for path in json.loads(answer)["paths"])
    assert "2 answers" in report("front", "a.json", "--query", 2, code=2)
    assert "GraphML" in report("front", "a.json", "--map", "a.json", code=2)


def test_the_page_has_what_repeats_a_run(report, measured, root):
    [configuration, *_] = sorted((root / "inputs").glob("*.conf"))
    Path("g.csv").write_text("source,target,c1,c2\nA,B,0.1234567890123456789,2\nB,C,1000,1\n")
    brite = STUDY.replace('model = "grid", nodes = 36', f'model = "{configuration}", nodes = 400')
    brite = brite.replace('"c1", "c2"', '"delay", "cost"').replace('"c"', '"d"')
    with h5py.File(
        measured("a", STUDY.replace('generate = { model = "grid", nodes = 36 }', 'graph = "g.csv"') + brite)
    ) as file:
        [note, *_] = json.loads(file["cases/c"].attrs["notes"])
        cpu_model = file["runs/0"].attrs["cpu_model"]
    report("a.h5", "--csv", "csv")
    assert note in table("graphs")[0]["on_reading"] and table("builds")[0]["cpu_model"] == cpu_model != ""
    assert "The BRITE configuration of d" in Path("report.html").read_text()
    assert {row["strategy"] for row in table("queries") if row["algorithm"] == "bmt"} == {"bmt"}
