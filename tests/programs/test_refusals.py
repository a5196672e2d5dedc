"""Bad input: exit code 2, one message with file, line and cause, and no output file."""

import gzip

import pytest

HEADER = "source,target,cost\n"
CUT_SAMPLES = ["gr", "brite", "sndlib", "xml", "gml", "graphml", "json"]
CUT_SAMPLES += ["mtx", "counted", "inet", "rcsp", "repetita", "tntp", "gexf", "gnpy", "cyjs"]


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
        (HEADER + "1,2,9ms\n2,3,2min\n", ["line 2", "'2min'", "one unit"]),
        (HEADER + "1,2,$5\n2,3,€5\n", ["line 2", "one unit"]),
        (HEADER + "1,2,9ms\n2,3,12\n", ["line 2", "'12'", "one unit"]),
        (HEADER + "1,2,1MBps\n2,3,1Mbps\n", ["line 2", "one unit"]),
        (HEADER + "1,2,5\n2,3,5\n3,,7\n", ["line 4", "'target'", "missing"]),
        (HEADER + "1,2,5\nTotal,,5\n2,3,5\n", ["line 3", "missing"]),
        ("source,target,cost,reverse_cost\n1,2,5ms,1s\n2,3,5ms,-1\n", ["'reverse_cost' in s"]),
        ("0 5 0\n0 0 7\n2 0 0\n", ["adjacency matrix"]),
        ("This is no graph.\nIt is prose.\nThe end.\n", ["many lengths"]),
        ("source,target,cost,cost\n1,2,5,5\n", ["line 1", "two columns"]),
        ("source,target,Cost,COST\n1,2,5,5\n", ["only in case"]),
        ("source,target,cost,oneway\n1,2,5,yes\n2,3,5,yse\n", ["line 3", "'yse'", "--directed"]),
        ("a_end,z_end,cost\n1,2,5\n", ["line 1", "--source-column"]),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 cost 1 cost 2 ] ]", ["line 1", "not a number"]),
        ("1 2 {'cost': [1, 2}\n", ["line 1", "cut off"]),
        ("3 5\n1 2 1\n", ["line 1", "5 links"]),
        ("%%MatrixMarket matrix array real general\n1 1\n5\n", ["line 1", "dense"]),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 5\n", ["line 2", "3 columns"]),
        ("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 5\n", ["line 1", "skew"]),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 5\n", ["line 3", "'0'"]),
        ("%%MatrixMarket matrix coordinate real general\n1999999999 1999999999 1\n1 2 5\n", ["line 2", "isolated"]),
        ("*Vertices 1999999999\n*Arcs\n1 2\n", ["isolated"]),
        ("*Vertices 2\n*Arcs\n1 3\n", ["line 3", "'3'"]),
        ("3 2 1\n2 5\n1 6 3 1\n2 1\n", ["line 2", "other end"]),
        ("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n<END OF METADATA>\nOrigin 1\n", ["line 4", "not a TNTP network"]),
        ("// drawn\nstrict digraph g {\n u -> v\n}\n", ["Graphviz", "gv2gml"]),
        ("graph {\n 1 -- 2\n}\n", ["Graphviz", "gv2gml"]),
        (",u,v,w\nu,0,1,2\nv,1,0,0\nw,2,0,0\n", ["adjacency matrix"]),
        ("0 1 0 4\n1 0 2 0\n0 2 0 3\n5 0 3 0\n", ["adjacency matrix"]),
        ("3\n0 1 4\n1 0 2\n4 2 0\n", ["adjacency matrix"]),
        ("1 2 3 4\n2 3 4\n3 4\n", ["adjacency list"]),
        ("1: 2 3\n2: 3\n", ["adjacency list"]),
        ("1 -> 2\n2 -> 3\n", ["sign between"]),
        ("c a flow\np max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", ["DIMACS", "p max"]),
        ("4 3\na 0 0 1 0 5\na 0 0 0 1 4\na 0 1 1 1 7\n", ["DIMACS"]),
        ("p edge 2 1\ne 1 2\n", ["DIMACS", "p edge"]),
        ("e 1 2\ne 2 3\ne 1 3\n", ["DIMACS"]),
        ('<?xml version="1.0"?>\n<net a="1">\n<link b="2"/>\n</net>\n', ["XML"]),
        ('[{"from": 1, "to": 2}]', ["JSON"]),
        ('{"type": "FeatureCollection", "features": []}', ["JSON"]),
        ("1 2 3\n2 4\n3 4\n", ["adjacency list"]),
        ("a;b;c\nb;d\nc;d\n", ["adjacency list"]),
        ("*Vertices 2\n*Arcs\n1 2 3\n*Edge\n1 2 1\n", ["line 4", "*edges"]),
        ("dl n=2\nformat=edgelist1\ndata:\n1 2\n", ["UCINET"]),
        ("1 one\n2 two\n#\n1 2\n", ["Trivial Graph Format"]),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_the_message_names_file_line_and_cause(paretopath, tmp_path, text, expected):
    (tmp_path / "bad.txt").write_text(text)
    message = paretopath.refuses("pareto", "bad.txt", "--from", 1, "--to", 2, "--criteria", "cost")
    assert all(part in message for part in ["bad.txt", *expected]), message


@pytest.mark.parametrize("extension", CUT_SAMPLES)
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
        "newer": sound[:8] + b"\x7f" + sound[9:],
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
