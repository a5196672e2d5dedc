"""Bad input: exit code 2, one message with file, line and cause, and no output file."""

import gzip

import pytest

HEADER = "source,target,cost\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEADER + "1,2,5\n2,3,-1\n", ["line 3", "'cost'", "negative"]),
        (HEADER + "1,2,5\n2,3,\n", ["line 3", "'cost'", "missing"]),
        (HEADER + "1,2,five\n", ["line 2", "'five'"]),
        (HEADER + "1,2,NaN\n", ["line 2", "'NaN'"]),
        (HEADER + "1,2,1e30\n", ["line 2", "64 bits"]),
        (HEADER + '1,2,"5\n', ["line 2", "cut off"]),
        (HEADER + "1,2,5,6\n", ["line 2"]),
        (HEADER + "1," + "x" * 5000 + ",1\n", ["line 2", "4096"]),
        ("source,target,cots\n1,2,5\n", ["did you mean 'cots'"]),
        ("p sp 2 2\na 1 2 5\n", ["2 arcs", "has 1"]),
        ("p sp 2 1\na 1 7 5\n", ["line 2", "'7'"]),
        ("p sp 1999999999 1\na 1 2 5\n", ["line 1", "isolated"]),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", ["line 1", "not among"]),
        ("graph [ " + "a [ " * 100_000, ["nest"]),
        ('{"nodes": ' + "[" * 100_000, ["nest"]),
        ("", ["empty"]),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_the_message_names_file_line_and_cause(paretopath, tmp_path, text, expected):
    (tmp_path / "bad.txt").write_text(text)
    message = paretopath.refuses("pareto", "bad.txt", "--from", 1, "--to", 2, "--criteria", "cost")
    assert all(part in message for part in ["bad.txt", *expected]), message


@pytest.mark.parametrize("extension", ["gr", "brite", "sndlib", "xml", "gml", "graphml", "json"])
def test_a_cut_off_file_leaves_no_output(paretopath, root, tmp_path, extension):
    text = (root / f"tests/data/formats/square.{extension}").read_text()
    (tmp_path / "cut").write_text(text[: text.rindex("\n", 0, text.rindex("2.25"))])
    assert "cut" in paretopath.refuses("convert", "cut", "-o", "out.csv")
    assert [file.name for file in tmp_path.iterdir()] == ["cut"]


def test_a_stray_byte_in_utf_8_is_not_taken_for_a_code_page(paretopath, tmp_path):
    (tmp_path / "g.csv").write_bytes(HEADER.encode() + b"\xe9,b,1\n" + "Zürich,Genève,1\n".encode())
    assert "g.csv, line 2" in paretopath.refuses("info", "g.csv")


def test_damage_to_binary_files_is_noticed(paretopath, root, tmp_path):
    sound = (root / "tests/data/graph-v1.ppg").read_bytes()
    damaged = {
        "flipped": sound[:200] + bytes([sound[200] ^ 1]) + sound[201:],
        "short": sound[:-9],
        "newer": sound[:8] + b"\x02" + sound[9:],
        "gzip": gzip.compress(HEADER.encode() * 50)[:-12],
        "bomb": gzip.compress(b"\n" * 100_000_000),
    }
    for name, content in damaged.items():
        (tmp_path / name).write_bytes(content)
        assert f"{name}:" in paretopath.refuses("info", name)


def test_files_of_different_graphs_are_not_joined(paretopath, tmp_path):
    (tmp_path / "a.gr").write_text("p sp 3 2\na 1 2 5\na 2 3 5\n")
    (tmp_path / "b.gr").write_text("p sp 3 2\na 1 2 5\na 3 2 5\n")
    assert "b.gr, line 3" in paretopath.refuses("info", "a.gr", "b.gr")


def test_a_bad_query_line_leaves_no_half_answer(paretopath, root, tmp_path):
    (tmp_path / "q.txt").write_text("Lisbon Oslo\nLisbon Olso\n")
    message = paretopath.refuses("pareto", root / "inputs/europe.csv", "--criteria", "cost", "--queries", "q.txt")
    assert "q.txt, line 2" in message and "'Oslo'" in message


def test_names_stay_text(paretopath, tmp_path):
    (tmp_path / "g.csv").write_text(HEADER + "=1+1,x\x1b[2J,1\nx\x1b[2J,@cmd,1\n")
    query = ["pareto", "g.csv", "--from", "=1+1", "--to", "@cmd", "--criteria", "cost"]
    assert "\x1b" not in paretopath(*query).stdout
    assert paretopath(*query, "--csv").stdout.splitlines()[1].startswith("0,'=1+1,")
    paretopath("convert", "g.csv", "-o", "g.csv")
    assert (tmp_path / "g.csv").read_text().splitlines()[1].startswith("'=1+1,")
    assert paretopath.json(*query)[0]["paths"][0]["nodes"] == ["=1+1", "x\x1b[2J", "@cmd"]
