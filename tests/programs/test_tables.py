"""Units, totals, and what a table or a name leaves in doubt."""

import pytest


@pytest.fixture
def ask(paretopath, tmp_path):
    """The front's values from a file of this text, and the notes on that file."""

    def run(text, source, target, criteria, *options, reading=()):
        (tmp_path / "g").write_text(text)
        query = ["--from", source, "--to", target, "--criteria", criteria]
        [answer] = paretopath.json("pareto", "g", *query, *options, *reading)
        return [path["values"] for path in answer["paths"]], paretopath("info", "g", *reading).stderr

    return run


@pytest.mark.parametrize(
    ("rows", "total", "noted"),
    [
        ("x\na;b;$12\nb;c;$1,000.50", 1012.5, "in $"),
        ("x\na;b;1,5 €\nb;c;2 EUR", 3.5, "in €"),
        ("x\na;b;0\nb;c;9 ms", 9, "in ms"),
        ("x\na;b;1s\nb;c;9ms", 1009, "converted"),
        ("x\na;b;100Mbps\nb;c;2.5Gbps", 2600, "in Mbps"),
        ("x (km)\na;b;500 m\nb;c;2", 2.5, "in km"),
        ("x\na;b;\uff11\uff12\nb;c;\uff13\uff0e\uff15", 15.5, "full-width"),
        ("x\n;;ms\na;b;1\nb;c;2", 3, "line 2"),
        ("x\n-;-;[km]\na;b;1\nb;c;2", 3, "line 2"),
        ("x\na;b;1\nb;c;2\nGrand total;;3", 3, "totals"),
        ("x\na;b;1\nb;c;2\n;;3", 3, "totals"),
        ("x;id\na;b;1;1\nb;c;2;2\na;c;3;Total", 3, "totals"),
    ],
)
def test_units_and_totals_are_read_with_a_note(ask, rows, total, noted):
    values, notes = ask("source;target;" + rows, "a", "c", "x")
    assert values == [[total]] and noted in notes


@pytest.mark.parametrize("rows", ["a,b,90%\nb,c,50%", ",,%\na,b,90\nb,c,50"])
def test_percentages_multiply_as_fractions(ask, rows):
    assert ask("source,target,availability\n" + rows, "a", "c", "availability")[0] == [[pytest.approx(0.45)]]


def test_a_cell_with_a_unit_is_still_matched_as_text(ask):
    text = "source,target,speed,x\na,b,1Gbps,5\na,b,100Mbps,1\n"
    assert ask(text, "a", "b", "x", "--only", "speed=1Gbps")[0] == [[5]]


def test_infinity_in_json_closes_a_link(ask):
    links = '{"source": 1, "target": 2, "x": Infinity, "y": 1}, {"source": 1, "target": 2, "x": 5, "y": 5}'
    assert ask('{"nodes": [{"id": 1}, {"id": 2}], "links": [' + links + "]}", 1, 2, "x,y")[0] == [[5, 5]]


@pytest.mark.parametrize(("twin", "cause"), [("2.0", "decimals"), ("\uff12", "full-width")])
def test_a_respelled_name_is_noted_and_can_be_merged(ask, twin, cause):
    text = f"source,target,x\n1,2,1\n{twin},3,1\n1,3,7\n"
    values, notes = ask(text, 1, 3, "x")
    assert values == [[7]] and cause in notes and "--node-names plain" in notes
    assert ask(text, 1, 3, "x", reading=["--node-names", "plain"]) == ([[2]], "")


def test_a_label_that_is_another_id_is_noted_and_can_be_chosen(ask):
    nodes = "".join(f'node [ id {i} label "{i + 1}" ] ' for i in range(3))
    text = f"graph [ {nodes} edge [ source 0 target 1 x 5 ] edge [ source 1 target 2 x 7 ] ]"
    values, notes = ask(text, 1, 2, "x")
    assert values == [[7]] and "--node-names label" in notes
    assert ask(text, 1, 2, "x", reading=["--node-names", "label"]) == ([[5]], "")


def test_two_pairs_of_ends_are_noted_and_can_be_chosen(ask):
    text = "src,dst,from,to,x\n1,2,2,3,5\n2,3,1,2,7\n"
    values, notes = ask(text, 1, 2, "x")
    assert values == [[7]] and "'src'" in notes and "--source-column" in notes
    assert ask(text, 1, 2, "x", reading=["--source-column", "src", "--target-column", "dst"]) == ([[5]], "")


@pytest.mark.parametrize("text", ["u v 1\nv w 1\nw u 5\n", "w u 5\nv u 1\nv w 1\n", "u v\nv w\nx u\n"])
def test_a_link_between_u_and_v_is_no_header(ask, text):
    assert ask(text, "u", "v", "hops")[0] == [[1]]


def test_a_header_stays_one_though_a_node_has_its_name(ask):
    assert ask("source,target\nsource,a\na,sink\n", "source", "sink", "hops") == ([[2]], "")
    assert ask("u,v,x\nu,v,3\n", "u", "v", "x") == ([[3]], "")


@pytest.mark.parametrize(
    "text",
    [
        "source,target,Weight,weight\n1,2,5,7\n",
        "1 2 {'Weight': 5, 'weight': 7}\n",
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 Weight 5 weight 7 ] ]",
    ],
)
def test_columns_that_differ_in_case_stay_apart(ask, text):
    assert [ask(text, 1, 2, name)[0] for name in ("Weight", "weight")] == [[[5]], [[7]]]


@pytest.mark.parametrize(("text", "noted"), [("u v 1\n1 2 5\n", "header"), ("3 3 2\n1 2 5\n2 3 5\n", "MatrixMarket")])
def test_a_doubtful_first_row_is_noted(ask, text, noted):
    values, notes = ask(text, 1, 2, "hops")
    assert values == [[1]] and noted in notes


def test_a_first_row_that_could_be_counts_is_noted(ask):
    text = "3 2\n1 2\n1 3\n"
    values, notes = ask(text, 2, 3, "hops")
    assert values == [[1]] and "--format counted-edge-list" in notes
    assert ask(text, 2, 3, "hops", reading=["--format", "counted-edge-list"]) == ([[2]], "")
