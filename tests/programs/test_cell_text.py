"""A cell keeps its text beside its number, and what is written reads back."""

import gzip
import resource
import shutil

import pytest
from sweeps import Sweep

A_TO_B = ["--from", "A", "--to", "B"]


def values(paretopath, *arguments):
    return [path["values"] for path in paretopath.json("pareto", *arguments, "--verify")[0]["paths"]]


def pairs(paretopath, *arguments):
    return [(pair["shared"], pair["cost"]) for pair in paretopath.json("protect", *arguments, "--verify")[0]["pairs"]]


def converted(paretopath, extension):
    if extension:
        paretopath("convert", "g.csv", "-o", f"out.{extension}")
    return f"out.{extension}" if extension else "g.csv"


@pytest.mark.parametrize("extension", ["", "csv", "graphml", "ppg"])
@pytest.mark.parametrize("name", ["srlg", "id", "ducts"])
@pytest.mark.parametrize("cells", [("1.1", "1.10"), ("1e3", "1000"), ("+7", "7"), ("0.5", ".5"), ("1.10", "1.20")])
def test_names_that_look_like_numbers_stay_apart(paretopath, tmp_path, extension, name, cells):
    (tmp_path / "g.csv").write_text(f"source,target,cost,{name}\nA,B,1,{cells[0]}\nA,B,2,{cells[1]}\n")
    words = [converted(paretopath, extension), *A_TO_B, "--decimals", 0]
    [answer] = paretopath.json("protect", *words, "--risks", name)
    assert [(pair["shared_risks"], pair["cost"]) for pair in answer["pairs"]] == [([cells[0]], 2), ([], 3)]
    assert values(paretopath, *words, "--criteria", "cost", "--only", f"{name}={cells[1]}") == [[2]]
    assert values(paretopath, *words, "--criteria", "cost", "--except", f"{name}={cells[0]}") == [[2]]


def test_a_number_matches_where_no_cell_is_written_so(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,cost,toll\nA,B,1,2.0\nA,B,2,2\nA,B,3,1.50\nA,B,4,1.5e1\n")
    words = ["g.csv", *A_TO_B, "--criteria", "cost"]
    assert values(paretopath, *words, "--except", "toll=2") == [[3]]
    assert values(paretopath, *words, "--only", "toll=1.5") == [[3]]
    assert values(paretopath, *words, "--only", "toll=15") == [[4]]


@pytest.mark.parametrize("extension", ["", "csv", "graphml", "ppg"])
@pytest.mark.parametrize("name", ["srlg", "ducts"])
@pytest.mark.parametrize("cells", [("7,8", "8,9"), ("101,102", "102,103"), ("7,8", "8,9,10")])
def test_risks_between_commas_are_no_decimals(paretopath, tmp_path, extension, name, cells):
    (tmp_path / "g.csv").write_text(f'source,target,cost,{name}\nA,B,1.500,"{cells[0]}"\nA,B,2.250,"{cells[1]}"\n')
    words = [converted(paretopath, extension), *A_TO_B, "--risks", name, "--risk-separators", ","]
    assert pairs(paretopath, *words) == [(2, 3), (1, 3.75)]


@pytest.mark.parametrize(
    ("table", "length"),
    [
        ('source,target,x,length\nA,B,"7,05",1.500\n', 1500),
        ("source;target;x;length\nA;B;7,8;1.500\n", 1500),
        ('source,target,x,length\nA,B,"7,8",1.500\n', 1.5),
        ("source\ttarget\tx\tlength\nA\tB\t7,8\t1.500\n", None),
    ],
)
def test_only_a_comma_that_is_no_list_sets_the_decimal_mark(paretopath, tmp_path, table, length):
    (tmp_path / "g.csv").write_text(table)
    words = ["g.csv", *A_TO_B, "--criteria", "length"]
    if length is None:
        assert "--decimal-mark" in paretopath.refuses("pareto", *words)
    else:
        assert values(paretopath, *words) == [[length]]
        assert ("--decimal-mark" in paretopath("pareto", *words).stderr) == (length == 1.5)


def test_convert_writes_decimal_commas_as_points_and_leaves_names(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text("source;target;x;srlg;id;label\nA;B;1,5;7,8;5m;9 ms\n")
    assert paretopath("convert", "g.csv", "-o", "-").stdout.splitlines()[1] == 'A,B,1.5,"7,8",5m,9'
    assert values(paretopath, "g.csv", *A_TO_B, "--criteria", "label") == [[9]]
    (tmp_path / "g.csv").write_text("source;target;x\nA;B;1,5\nA;B;inf\n")
    assert values(paretopath, converted(paretopath, "graphml"), *A_TO_B, "--criteria", "x") == [[1.5]]


def test_a_time_with_a_unit_is_not_taken_for_minutes(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,bandwidth,cost,delay,start,end\nA,B,1,1,1,1h,2h\n")
    request = ["--bandwidth", 1, "--duration", 1, "--earliest", 1]
    assert "'start'" in paretopath.refuses("plan", "g.csv", *A_TO_B, *request)


@pytest.mark.parametrize("mark", "#%")
def test_a_row_may_start_with_the_mark_of_a_comment(paretopath, tmp_path, mark):
    rows = ['#1,A,"C, Main",1,', '#remark,"with a stray quote', "#filled up,,,,", "# 4,A,B,0,", '#2,"C, Main","B",1,x']
    table = "\n".join(["id,source,target,delay,note", *rows, "#3,A,B,9,y\n"])
    (tmp_path / "g.csv").write_text(table.replace("#", mark))
    assert values(paretopath, "g.csv", *A_TO_B, "--criteria", "delay") == [[2]]
    assert paretopath.json("info", "g.csv")[0]["links"] == 3


def test_awkward_names_read_back_from_convert_and_from_a_list_of_queries(paretopath, program, tmp_path):
    names = ["% a", "%b", "# c", "#d", "two\nlines", "a\ttab", "e, f"]
    rows = "".join(f'"{u}","{v}",\n' for u, v in zip(names, names[1:] + names[:1], strict=True))
    (tmp_path / "g.csv").write_text("source,target,note\n" + rows)
    paretopath("convert", "g.csv", "-o", "out.csv")
    assert paretopath.json("info", "out.csv")[0]["links"] == len(names)
    study = '[[case]]\nname = "c"\ngraph = "out.csv"\ncriteria = ["hops"]\nqueries = { all_pairs = true }\n'
    (tmp_path / "study.toml").write_text(study)
    (tmp_path / "q.txt").write_text(program("paretopath-sweep")("study.toml", "--list-queries", "c").stdout)
    answers = paretopath.json("pareto", "out.csv", "--criteria", "hops", "--queries", "q.txt")
    asked = [(answer["source"], answer["paths"][0]["target"]) for answer in answers]
    assert asked == [(u, v) for u in names for v in names if u != v]


def test_a_column_may_have_a_comma_in_its_name(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text('source,target,"delay, one way",delay,"a,b"\nA,B,1,5,9\nA,B,2,6,3\n')
    words = ["g.csv", *A_TO_B]
    assert values(paretopath, *words, "--criteria", "Delay, one way,delay,a,b:max") == [[1, 5, 9], [2, 6, 3]]
    assert values(paretopath, *words, "--criteria", "delay,a,b", "--pick", "delay=1,a,b=9") == [[6, 3]]
    assert values(paretopath, *words, "--criteria", "delay", "--max", "a,b=3") == [[6]]
    assert paretopath.json("constrained", *words, "--minimize", "a,b")[0]["paths"][0]["values"] == [3]
    assert pairs(paretopath, *words, "--cost", "delay, one way") == [(1, 2), (0, 3)]
    assert "pareto takes several" in paretopath.refuses("constrained", *words, "--minimize", "delay,hops")


def limited(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


@pytest.mark.parametrize(
    ("start", "piece"), [("source,target,c1\nA,B,", "11"), ("source;target;c1\nA;B;1,", "11"), ("", "a,"), ("", "a ")]
)
def test_a_huge_number_or_line_is_refused_quickly(paretopath, tmp_path, start, piece):
    (tmp_path / "g.csv").write_text(start + piece * 25_000_000)
    paretopath("pareto", "g.csv", *A_TO_B, "--criteria", "c1", code=2, preexec_fn=limited(resource.RLIMIT_CPU, 2))
    (tmp_path / "g.csv").unlink()


def test_many_gzip_members_are_read_quickly(paretopath, tmp_path):
    (tmp_path / "g.gz").write_bytes(gzip.compress(b"source,target\n") + gzip.compress(b"A,B\n") * 200_000)
    assert "200000" in paretopath("info", "g.gz", preexec_fn=limited(resource.RLIMIT_CPU, 2)).stdout


@pytest.mark.parametrize("output", ["g.csv", "g.ppg"])
def test_a_file_size_limit_leaves_no_file(paretopath, tmp_path, output):
    limit = limited(resource.RLIMIT_FSIZE, 1000)
    done = paretopath("generate", "barabasi", "--nodes", 1000, "-o", output, code=2, preexec_fn=limit)
    assert "File too large" in done.stderr and list(tmp_path.iterdir()) == []


@pytest.fixture
def sweep(program):
    return Sweep(program("paretopath-sweep"))


def test_a_checkpoint_of_version_1_1_resumes_though_more_is_kept(sweep, root):
    """Version 1.1 forgot the spelling of most of this table's columns, and read `srlg` and `name` in its own way."""
    shutil.copytree(root / "tests/data/sweep-v2-spellings", sweep.folder, dirs_exist_ok=True)
    assert "resuming: 60 of 60" in sweep.run()
    sweep.run(output="fresh.h5")
    for case in ("front", "floats", "only", "risks", "rounded"):
        assert sweep.rows(f"{case}/auto") == sweep.rows(f"{case}/auto", output="fresh.h5")


@pytest.mark.parametrize("use", ['problem = "protect"\nrisks = "duct"', 'criteria = ["cost"]\nexcept = ["duct=1.1"]'])
def test_a_study_notices_a_spelling_that_it_depends_on(sweep, use):
    table = "source,target,cost,duct\nA,B,1,1.1\nA,B,2,{}\n"
    sweep.write(f'[[case]]\nname = "c"\ngraph = "g.csv"\n{use}\nqueries = {{ count = 1 }}\n')
    (sweep.folder / "g.csv").write_text(table.format("1.1"))
    sweep.run()
    (sweep.folder / "g.csv").write_text(table.format("1.10"))
    assert "another study" in sweep.run(code=2)
    sweep.run(output="fresh.h5")
    assert sweep.rows(output="fresh.h5")["digest"] != sweep.rows()["digest"]


def test_a_study_takes_an_infinite_limit(sweep):
    (sweep.folder / "g.csv").write_text("source,target,cost\nA,B,1\n")
    case = '[[case]]\nname = "c"\ngraph = "g.csv"\nproblem = "protect"\nmax = ["cost=inf"]\nmax_cost = inf\n'
    sweep.write(case + "queries = { count = 1 }\n").run()
    assert sweep.rows()["front_size"] == [1]
