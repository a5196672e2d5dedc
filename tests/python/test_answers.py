"""Answers as text, HTML, tables and plots, and a sweep's results."""

import gc
import pickle

import h5py
import pytest

from paretopath import Graph, InputError, PartialAnswerWarning, read_results


def test_a_partial_answer_says_so_everywhere():
    with pytest.warns(PartialAnswerWarning, match="partial"):
        answer = Graph.from_arrays([0] * 5, [1] * 5).pareto(0, 1, criteria="hops", ties=True, max_ties=2)
    assert answer.status == "partial" and not answer.complete
    assert repr(answer).startswith("PARTIAL") and "PARTIAL" in answer._repr_html_()
    assert set(answer.to_pandas()["status"]) == {"partial"}
    assert answer.plot().get_title().startswith("PARTIAL")
    graph = Graph.generate("doubling", stages=40)
    with pytest.warns(PartialAnswerWarning, match="2 of 2 answers.*time limit"):
        graph.batch("pareto", [(graph.nodes[0], graph.nodes[-1])] * 2, criteria=graph.columns, time_limit="1ms")


def test_no_path_is_complete_and_empty():
    answer = Graph.from_arrays([0, 2], [1, 3], x=[1, 1]).pareto(0, 3, criteria=["x", "hops"])
    assert answer.complete and not answer and answer.values.shape == (0, 2)
    assert repr(answer) == "no_path: 0 paths (unreachable: no path leads from '0' to '3')"
    assert list(answer.to_pandas().columns) == ["x", "hops", "nodes", "edges", "status"]
    assert answer.plot().get_title() == "no_path: 0 paths"


def test_the_users_text_stays_text():
    hostile, column = "<script>\x1b[2J", r"<b>$\oops$"
    graph = Graph.from_arrays([hostile], ["B"], node_count=None, **{column: [1]})
    found, none = (graph.pareto(hostile, "B", criteria=column, avoid=avoid) for avoid in ([], hostile))
    for html in (found._repr_html_(), none._repr_html_()):
        assert "&lt;script&gt;" in html and "<script" not in html and "<b>" not in html
    assert "\x1b" not in repr(found)
    found.plot().figure.canvas.draw()


def test_a_long_answer_is_shortened_only_for_the_eye():
    graph = Graph.generate("doubling", stages=6)
    answer = graph.pareto(graph.nodes[0], graph.nodes[-1], criteria=graph.columns)
    assert len(answer.to_pandas()) == 2**6 and len(repr(answer).splitlines()) == 23


def test_pairs_as_a_table():
    answer = Graph.from_arrays(["a", "a"], ["b", "b"], cost=[1, 5], srlg=["north", "south"]).protect("a", "b")
    table = answer.to_pandas()
    assert table["pair_cost"].tolist() == [2, 2, 6, 6] and sorted(table["cost"]) == [1, 1, 1, 5]
    assert table["shared_risks"].tolist() == [["north"], ["north"], [], []]
    with pytest.raises(TypeError, match="pairs"):
        list(answer)


def test_the_plot_shows_the_chosen_criteria(europe):
    answer = europe.pareto("Milan", ["Oslo", "Riga"], criteria=["delay", "cost", "bandwidth"])
    [points] = answer.plot(["cost", "bandwidth", "delay"]).collections
    assert points.get_offsets().tolist() == [[32, 400], [20, 100]] and points.get_array().tolist() == [10.9, 11.3]
    with pytest.raises(InputError, match="one to three"):
        answer.plot(["cost", "km"])


def test_answers_and_iterators_outlive_their_graph():
    graph = Graph.from_arrays(["A", "B"], ["B", "C"], km=[1, 2])
    answer, paths = graph.pareto("A", "C", criteria="km"), graph.ranked("A", "C", criteria="km")
    values = graph.pareto("A", "B", criteria="km").values
    del graph
    gc.collect()
    copy = pickle.loads(pickle.dumps(answer))
    assert values.tolist() == [[1]] and copy.values.tolist() == [[3]] and copy.complete
    assert answer.paths[0].nodes == copy.paths[0].nodes == next(paths).nodes == ["A", "B", "C"]


def test_read_results(root):
    file = root / "tests/data/sweep-v1/results.h5"
    table = read_results(file)
    assert table["status"].tolist() == ["complete", "no_path", "complete"]
    with h5py.File(file) as stored:
        for column in ("query", "seconds", "front_size", "digest"):
            assert table[column].tolist() == stored[f"cases/c/auto/{column}"][()].tolist()
    with pytest.raises(InputError, match=r"europe\.csv"):
        read_results(root / "inputs/europe.csv")


def test_read_results_of_a_new_sweep(program, root, tmp_path):
    (tmp_path / "q.txt").write_text("Milan Oslo Riga\nParis Frankfurt\n")
    case = f'name = "e"\ngraph = "{root}/inputs/europe.csv"\ncriteria = ["delay", "cost"]\nalgorithms = ["auto", "bmt"]'
    (tmp_path / "study.toml").write_text(f'[[case]]\n{case}\nqueries = {{ file = "q.txt" }}\n')
    program("paretopath-sweep")("study.toml", "-o", "out.h5")
    rows = read_results(tmp_path / "out.h5")[["algorithm", "source", "targets", "front_size"]].to_numpy().tolist()
    asked = [["Milan", ["Oslo", "Riga"], 2], ["Paris", ["Frankfurt"], 2]]
    assert [[name, source, sorted(targets), size] for name, source, targets, size in rows] == [
        [name, *query] for name in ("auto", "bmt") for query in asked
    ]


def test_read_results_of_several_files_has_their_axes_as_numbers(program, root, tmp_path):
    case = 'name = "c"\ngenerate = { model = "grid", nodes = [16, 1024] }\ncriteria = ["c1"]\nqueries = { count = 1 }'
    (tmp_path / "study.toml").write_text(f"[[case]]\n{case}\n")
    for threads in (1, 2):
        program("paretopath-sweep")("study.toml", "-o", f"{threads}.h5", "--threads", threads)
    files = [tmp_path / "1.h5", tmp_path / "2.h5"]
    table = read_results(files)
    assert table[["nodes", "threads"]].to_numpy().tolist() == [[16, 1], [1024, 1], [16, 2], [1024, 2]]
    assert table.equals(read_results(*files))
    with_old = read_results(files[0], root / "tests/data/sweep-v1/results.h5")
    assert with_old["nodes"].isna().tolist() == [False] * 2 + [True] * 3


def test_details_are_numbers_and_lists():
    details = Graph.from_arrays([0, 0, 1], [1, 1, 2]).disjoint(0, 2, criteria="hops").details
    assert (details["available"], details["cut_links"]) == (1, [2])


def test_a_search_to_all_nodes_gives_values_paths_or_counts():
    graph = Graph.from_arrays(["A", "B", "A"], ["B", "C", "C"], x=[1, 2, 9], p=[0.5, 0.5, 0.9], directed=True)
    listed = graph.pareto("A", criteria=["x", "p:prod"], to_all=True)
    counted = graph.pareto("A", criteria=["x", "p:prod"], to_all=True, counts=True)
    del graph
    gc.collect()
    for answer in (listed, pickle.loads(pickle.dumps(listed))):
        assert answer.values.tolist() == [[0, 1], [1, 0.5], [3, 0.25], [9, 0.9]]
        assert answer.targets == ["A", "B", "C", "C"] and answer.sets is None
        assert ["".join(path.nodes) for path in answer] == ["A", "AB", "ABC", "AC"]
    for answer in (counted, pickle.loads(pickle.dumps(counted))):
        assert answer.sets.by_node == {"A": 1, "B": 1, "C": 2} and answer.paths == []
        assert repr(answer) == "complete: counted 4 paths to all nodes"
