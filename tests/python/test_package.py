"""The Python package, against brute force and against the command."""

import copy
import itertools
import json
import math
import os
import pickle
import time
from datetime import timedelta

import icosian as tsp
import networkx as nx
import numpy as np
import pandas as pd
import pytest

SQUARE = [(0, 0), (3, 4), (3, 0), (0, 4)]


def cloud(size, seed=1):
    return np.random.default_rng(seed).random((size, 2))


def path_length(matrix, path):
    return sum(matrix[a][b] for a, b in itertools.pairwise(path))


@pytest.mark.parametrize(
    "points",
    [
        SQUARE,
        np.array(SQUARE, dtype=np.int8),
        np.asfortranarray(np.array(SQUARE, dtype=np.float32)),
        [(x, y, 7) for x, y in SQUARE],
        pd.DataFrame(SQUARE),
        pd.DataFrame(SQUARE, columns=["X", "Y"]).assign(note="text"),
    ],
)
def test_points_come_in_many_containers(points):
    solution = tsp.solve(points)
    assert (solution.status, solution.length) == ("optimal", 14)
    assert 0 <= solution.gap <= 1e-6
    assert solution.tour in ([0, 2, 1, 3], [0, 3, 1, 2])


def test_a_directed_path_with_missing_and_constrained_arcs_is_the_shortest():
    matrix = np.random.default_rng(2).integers(1, 100, (7, 7)).astype(float)
    matrix[0, 1:3] = math.inf
    paths = [(0, *middle, 5) for middle in itertools.permutations([1, 2, 3, 4, 6])]
    best = min(
        path_length(matrix, path)
        for path in paths
        if (2, 3) in itertools.pairwise(path) and (6, 5) not in itertools.pairwise(path)
    )
    solution = tsp.solve(
        matrix=matrix, start=0, end=np.int64(5), fix=np.array([[2, 3]]), forbid={(6, 5)}
    )
    assert solution.length == best == path_length(matrix, solution.tour)
    assert isinstance(solution.length, int)
    assert not solution.closed


def test_tables_are_read_by_their_columns_and_keep_their_labels():
    places = pd.DataFrame({"lon": [0, 90, 180], "lat": [0, 0, 0]}, index=["a", "b", "c"])
    solution = tsp.solve(places)
    assert solution.length == pytest.approx(2 * math.pi * 6371.0088)
    assert sorted(solution.labels) == ["a", "b", "c"]

    costs = pd.DataFrame([[0, 1, 9], [9, 0, 1], [1, 9, 0]], index=list("abc"), columns=list("abc"))
    assert tsp.solve(matrix=costs[list("cab")]).labels == ["a", "b", "c"]
    edges = pd.DataFrame({"from": list("abc"), "to": list("bca"), "cost": [1, 2, 3]})
    assert tsp.solve(edges).length == 6


def test_columns_and_the_decimal_mark_can_be_named(tmp_path):
    table = pd.DataFrame(SQUARE, columns=["east", "north"]).assign(height=[5, 60, 7, 80])
    assert tsp.solve(tsp.Problem.from_table(table, columns=["east", "north"])).length == 14
    (tmp_path / "p.csv").write_text("a;b\n0;0\n1,000;0\n")
    problem = tsp.read(tmp_path / "p.csv", columns=["a", "b"], decimal_mark="comma")
    assert problem.cost(0, 1) == 1


def test_strokes_count_only_the_travel_between_them():
    solution = tsp.solve(tsp.Problem.from_strokes([(0, 0, 9, 0), (0, 1, 9, 1)]))
    assert solution.length == 2
    assert sorted(solution.reversed) == [False, True]


def test_a_graph_keeps_its_nodes_and_may_have_no_tour():
    grid = nx.grid_2d_graph(3, 4)
    labels = tsp.solve(grid).labels
    assert nx.is_simple_path(grid, labels)
    assert grid.has_edge(labels[-1], labels[0])
    assert tsp.solve(nx.petersen_graph()).status == "infeasible"
    parallel = nx.MultiGraph([(0, 1, {"weight": 5}), (0, 1, {"weight": 2}), (1, 2), (2, 0)])
    assert tsp.solve(parallel).length == 4


def test_it_serves_as_a_method_of_networkx():
    tree = nx.balanced_tree(2, 3)
    walk = nx.approximation.traveling_salesman_problem(tree, method=tsp.networkx_method)
    assert walk[0] == walk[-1]
    assert set(walk) == set(tree)
    assert nx.is_path(tree, walk)
    assert len(walk) - 1 == 2 * tree.number_of_edges()


@pytest.mark.parametrize("method", tsp.methods())
def test_each_method_gives_what_the_command_gives(icosian, tmp_path, method):
    icosian("generate", "-n", 12, "-o", "p.tsp")
    limits = ["--work-limit", 0.01, "--threads", 1, "--seed", 4]
    answer = json.loads(icosian("solve", "p.tsp", "--json", "--method", method, *limits).stdout)
    ours = tsp.solve(tmp_path / "p.tsp", method=method, work_limit=0.01, threads=1, seed=4)
    for key in ("tour", "length", "lower_bound", "status"):
        assert getattr(ours, key) == answer[key]


def test_settings_take_python_values_and_names(capsys, tmp_path):
    tsp.solve(cloud(30), method="exact", set={"breakdown": False})
    assert capsys.readouterr().err == ""
    tsp.solve(cloud(30), method="exact", set={"breakdown": True})
    assert capsys.readouterr().err != ""
    with pytest.raises(ValueError, match="absent"):
        tsp.solve(cloud(30), method="exact", set={"debug_tour": tmp_path / "absent.tour"})


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: tsp.solve(), "either"),
        (lambda: tsp.solve(np.zeros((5, 5))), "matrix="),
        (lambda: tsp.solve([[0, 0], [1]]), "rectangular"),
        (lambda: tsp.solve([[0, 0], [1, 1j]]), "real numbers"),
        (lambda: tsp.solve([[0, 0], [1, math.nan]]), "."),
        (lambda: tsp.solve(np.zeros((0, 2))), "."),
        (lambda: tsp.solve(matrix=np.zeros((2, 8))), "square"),
        (lambda: tsp.solve(matrix=np.ma.masked_equal(np.eye(3), 0)), "masked"),
        (lambda: tsp.solve(SQUARE, method="magic"), "heuristic"),
        (lambda: tsp.solve(SQUARE, time_limit="soon"), "time_limit"),
        (lambda: tsp.solve(SQUARE, start=4), "."),
        (lambda: tsp.solve(SQUARE, fix=[1, 2]), "fix"),
        (lambda: tsp.solve_many([SQUARE, [1, 2]]), "instance 1"),
        (lambda: tsp.check(SQUARE, [0, 1, 2, 2]), "."),
        (lambda: tsp.check(SQUARE, [0, 1, 2, 3], forbid=[(0, 1)]), "."),
    ],
)
def test_bad_input_is_a_value_error(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()


def test_a_misspelt_option_lists_the_right_ones():
    with pytest.raises(TypeError, match="time_limit"):
        tsp.solve(SQUARE, timelimit=1)


def test_the_time_limit_counts_the_reading_of_the_input():
    class SlowToRead:
        def __array__(self, *_, **__):
            time.sleep(0.2)
            return cloud(500)

    solution = tsp.solve(SlowToRead(), method="heuristic", time_limit=0.1)
    assert solution.seconds >= 0.2
    assert (solution.stopped_by, len(solution.tour)) == ("time", 500)


def test_answers_and_errors_pickle_and_an_answer_still_draws(tmp_path):
    points = cloud(20)
    solution = tsp.solve(points, time_limit=timedelta(minutes=1))
    points[:] = 0
    for twin in (pickle.loads(pickle.dumps(solution)), copy.deepcopy(solution)):
        assert twin == solution
        assert tsp.check(twin.problem, twin.tour) == pytest.approx(solution.length)
        assert twin.plot(tmp_path / "t.svg").svg == solution._repr_svg_()
    assert "<svg" in (tmp_path / "t.svg").read_text()
    assert isinstance(pickle.loads(pickle.dumps(tsp.InputError("bad"))), tsp.InputError)


def test_an_answer_is_written_and_read_back(tmp_path):
    solution = tsp.solve(cloud(20))
    solution.write(tmp_path / "t.tour")
    assert solution.problem.read_tour(tmp_path / "t.tour") == solution.tour
    solution.write_trace(tmp_path / "trace.csv")
    assert pd.read_csv(tmp_path / "trace.csv").length.min() == pytest.approx(solution.length)
    solution.tour[3] = 99
    with pytest.raises(ValueError, match="another problem"):
        solution.render("svg")


def test_the_examples_of_the_manual_run(blocks, checkout):
    names = {}
    for page in ("README.md", "docs/python.md", "docs/stand-ins.md"):
        exec("".join(blocks(page, "python")), names)
    assert names["solution"].status == "optimal"
    assert len(names["lengths"]) == 20
    assert sorted(names["routes"][0]) == list(range(1, 361))


def test_the_stand_ins_are_where_the_package_says():
    assert {path.name for path in tsp.STAND_INS.iterdir()} == {"concorde", "linkern", "LKH"}


def test_the_package_has_the_version_of_the_library(root):
    assert f'\nversion = "{tsp.__version__}"\n' in (root / "pyproject.toml").read_text()


def test_paths_may_be_missing_or_not_text(tmp_path):
    for kind in (FileNotFoundError, tsp.InputError):
        with pytest.raises(kind, match="absent"):
            tsp.solve(tmp_path / "absent.tsp")
    path = tmp_path / os.fsdecode(b"caf\xe9.csv")
    tsp.solve(SQUARE).write(path)
    assert tsp.solve(path).length == 14
    with pytest.raises(TypeError):
        tsp.solve(SQUARE).write(tmp_path / "z.csv\0.tour")
