"""What Python's own types are read as: tables, missing values, graphs and labels."""

import itertools
import math
import pickle
import random
import warnings

import icosian as tsp
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SQUARE = {"x": [0, 3, 3, 0], "y": [0, 4, 0, 4]}
RING = [[0, 1, 9, 9], [9, 0, 1, 9], [9, 9, 0, 1], [1, 9, 9, 0]]


@pytest.fixture(params=[pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch])
def table(request):
    """Makes a table of one library from a dictionary of columns."""
    return request.param


def cells(table, name):
    return np.asarray(table[name]).tolist()


def test_column_names_say_what_a_table_holds(table):
    places = table(
        {"lon": [0, 90, 180], "name": list("abc"), "lat": [0.0, 0, 0], "load": [1, 2, 3]}
    )
    solution = tsp.solve(places)
    assert solution.length == pytest.approx(2 * math.pi * 6371.0088)
    assert (solution.metric, solution.labels) == ("haversine", list("abc"))
    edges = table({"from": list("abc"), "to": list("bca"), "cost": [1, 2, 3]})
    assert tsp.solve(edges, directed=True, start="b").labels == list("bca")
    strokes = table({"x1": [0, 0], "y1": [0, 1], "x2": [9, 9], "y2": [0, 1]})
    assert tsp.solve(strokes).length == 2


def test_a_matrix_in_a_table_is_aligned_by_its_labels(table):
    columns = {name: [row[i] for row in RING] for i, name in enumerate("abcd")}
    shuffled = {"place": list("abcd"), **{name: columns[name] for name in "cadb"}}
    for solution in (tsp.solve(table(shuffled)), tsp.solve(matrix=table(shuffled))):
        assert (solution.length, solution.labels) == (4, list("abcd"))
    assert tsp.solve(table(columns)).labels == list("abcd")


def test_sorting_one_side_of_a_numbered_matrix_does_not_change_it():
    frame = pd.DataFrame(RING)
    assert tsp.solve(matrix=frame.iloc[[2, 0, 3, 1]]).labels == [2, 3, 0, 1]
    assert tsp.solve(matrix=frame[[2, 0, 3, 1]]).tour == [0, 1, 2, 3]
    assert tsp.solve(matrix=pd.DataFrame(RING, index=[2, 0, 3, 1])).tour == [0, 1, 2, 3]


def test_numeric_column_names_are_names(table):
    solution = tsp.solve(table({"10": SQUARE["x"], "20": SQUARE["y"]}))
    assert (solution.nodes, solution.length) == (4, 14)
    frame = pd.DataFrame({2: SQUARE["y"], 7: [5, 60, 7, 80], 1: SQUARE["x"]})
    assert tsp.solve(frame, columns=[1, 2]).length == tsp.solve(frame[[1, 2]]).length == 14


def test_unknown_column_names_are_read_by_position_with_a_warning(table):
    with pytest.warns(UserWarning, match="p, q are taken for x, y; .* columns=") as caught:
        solution = tsp.solve(table({"who": list("abcd"), "p": SQUARE["x"], "q": SQUARE["y"]}))
    assert (solution.length, solution.labels[0], caught[0].filename) == (14, "a", __file__)
    with pytest.raises(tsp.InputError, match="columns="):
        tsp.solve(table({name: [1.5, 2, 3] for name in "pqrst"}))


@pytest.mark.parametrize("gap", [math.nan, None])
def test_a_row_without_values_is_an_error(table, gap):
    with pytest.raises(tsp.InputError, match=r"row 1\b.*x is missing"):
        tsp.solve(table({"x": [0.0, gap, 3.0, 0.0], "y": [0.0, gap, 0.0, 4.0]}))
    with pytest.raises(tsp.InputError, match=r"row 2\b.* missing"):
        tsp.solve(table({"from": ["a", "b", None], "to": ["b", "c", None], "cost": [1.0, 2, gap]}))
    with pytest.raises(tsp.InputError, match=r"row 1\b.* missing"):
        tsp.solve(table({"from": list("abc"), "to": list("bca"), "cost": [1.0, gap, 3]}))


def test_no_text_in_a_cell_changes_the_rows(table, tmp_path):
    names = ["# note", 'a,"b"\nc', "x", "=1+1"]
    solution = tsp.solve(table({"name": names, **SQUARE}))
    assert (solution.length, list(solution.problem.labels)) == (14, names)
    solution.write(tmp_path / "t.csv")
    written = pd.read_csv(tmp_path / "t.csv")["name"].tolist()
    assert written == [*solution.labels[:3], "'=1+1"]


def test_a_whole_number_names_one_node_in_any_type_of_column(table):
    edges = table({"from": [1, 2, 3], "to": [2.0, 3.0, 1.0], "cost": [1, 2, 3]})
    assert tsp.solve(edges).labels == ["1", "2", "3"]


def test_a_cost_a_label_and_no_edge_can_be_chosen(table):
    edges = {"from": list("abca"), "to": list("bcac"), "km": [1, 2, 3, -1], "min": [5, 5, 5, -1]}
    problem = tsp.Problem.from_table(table(edges), cost="km", directed=True, no_edge=-1)
    assert (tsp.solve(problem).length, problem.cost(0, 2)) == (6, math.inf)
    stops = table({"id": [7, 8, 9, 6], "town": list("abcd"), **SQUARE})
    assert tsp.solve(stops, label="town").labels[0] == "a"
    assert tsp.solve(stops, start="c").labels[0] == tsp.solve(stops, start=tsp.Label(9)).labels[0]


def test_empty_cells_of_a_loaded_matrix_are_read_as_in_its_file(table):
    triangle = {"a": [0.0, 1, 2, 3], "b": [None, 0.0, 4, 5], "c": [None, None, 0.0, 6]}
    assert tsp.solve(table({**triangle, "d": [None, None, None, 0.0]})).length == 14
    with pytest.warns(UserWarning, match="no edge"):
        problem = tsp.Problem.from_table(table({**triangle, "d": [1.0, 1, 1, 0]}))
    assert problem.cost(0, 1) == math.inf


def with_gap(gap, dtype=None):
    rows = [list(row) for row in RING]
    rows[2][1] = gap
    return rows if dtype is None else np.array(rows, dtype=object).astype(dtype)


MASKED = np.ma.masked_equal(with_gap(-5), -5)


@pytest.mark.parametrize(
    "matrix",
    [
        *map(with_gap, [math.nan, None, pd.NA, pd.NaT, np.timedelta64("NaT"), np.ma.masked]),
        [
            [0.0, *row[1:]] if i == 0 else row
            for i, row in enumerate(with_gap(np.timedelta64("NaT")))
        ],
        with_gap("NaT", "timedelta64[s]"),
        list(with_gap("NaT", "timedelta64[s]")),
        pd.DataFrame(with_gap("NaT", "timedelta64[s]")),
        pd.DataFrame(with_gap(None), dtype="Int64"),
        pl.DataFrame(with_gap(None), orient="row"),
        pl.DataFrame(with_gap("NaT", "timedelta64[ms]")),
        MASKED,
        list(MASKED),
    ],
)
def test_a_missing_value_is_never_a_cost(matrix):
    with pytest.raises(tsp.InputError, match="row 2, column 1 is missing"):
        tsp.solve(matrix=matrix)
    problem = tsp.Problem.from_matrix(matrix, no_edge=math.nan)
    assert (problem.cost(2, 1), tsp.solve(problem).length) == (math.inf, 4)


@pytest.mark.parametrize("gap", [math.nan, None, pd.NaT, np.timedelta64("NaT"), np.ma.masked])
def test_a_missing_value_is_no_coordinate_and_no_weight(gap):
    with pytest.raises(tsp.InputError, match="row 1 .* missing"):
        tsp.solve([[0, 0], [gap, 1], [2, 2]])
    with pytest.raises(tsp.InputError, match="index 1 to 2 is missing"):
        tsp.Problem.from_edges(3, [(0, 1, 1), (1, 2, gap), (2, 0, 1)])
    with pytest.raises(tsp.InputError, match="'b' to 'c' is missing"):
        tsp.solve(nx.Graph([("a", "b"), ("b", "c", {"weight": gap}), ("c", "a")]))


def test_durations_in_two_units_are_refused():
    with pytest.raises(tsp.InputError, match="different units"):
        tsp.solve(matrix=[[0.0, np.timedelta64(1, "h")], [np.timedelta64(60, "s"), 0.0]])


def test_doubtful_arrays_get_the_warnings_of_the_command(tmp_path):
    with pytest.warns(UserWarning, match="one triangle is all 0"):
        tsp.solve(matrix=np.triu(RING))
    with pytest.warns(UserWarning, match="matrix="):
        tsp.solve([[0, 1, 2], [1, 0, 3], [2, 3, 0]])
    with pytest.warns(UserWarning, match="no_edge=-1"):
        assert tsp.solve(matrix=with_gap(-1)).problem.cost(2, 1) == -1
    assert tsp.solve(matrix=with_gap(-1), no_edge=[-1, 9]).problem.cost(0, 2) == math.inf
    np.savetxt(tmp_path / "m.txt", with_gap(-1))
    with pytest.raises(tsp.InputError, match="edge"):
        tsp.check(tmp_path / "m.txt", [0, 3, 2, 1], no_edge=-1)


def test_an_option_that_cannot_apply_is_refused():
    with pytest.raises(tsp.InputError, match="no_edge= does not apply"):
        tsp.solve([(0, 0), (1, 1), (2, 0)], no_edge=-1)
    with pytest.raises(tsp.InputError, match="metric= does not apply"):
        tsp.solve(matrix=RING, metric="manhattan")
    labelled = pd.DataFrame([[0, 2], [3, 0]], index=list("ab"), columns=list("ab"))
    with pytest.warns(UserWarning, match="metric= is not used"):
        assert tsp.Problem.from_table(labelled, metric="euclidean").cost(1, 0) == 3


def test_a_graph_without_weights_names_the_numbers_that_it_has():
    streets = nx.cycle_graph(4)
    assert tsp.solve(streets).length == 4
    nx.set_edge_attributes(
        streets, {e: {"osmid": 7, "length": 2.5, "oneway": True} for e in streets.edges}
    )
    with pytest.warns(UserWarning, match="have 'length', 'osmid'; .* cost='length'"):
        assert tsp.solve(streets).length == 4
    assert tsp.solve(streets, cost="length").length == 10


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_networkx_gets_the_shortest_open_path(kind):
    for seed in range(25):
        rng = random.Random(seed)
        graph = nx.complete_graph(6, kind)
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 60) for edge in graph.edges}, "km")
        far = dict(nx.all_pairs_dijkstra_path_length(graph, weight="km"))
        orders = itertools.permutations(graph)
        best = min(sum(far[a][b] for a, b in itertools.pairwise(order)) for order in orders)
        options = {"weight": "km", "cycle": False, "method": tsp.networkx_method}
        walk = nx.approximation.traveling_salesman_problem(graph, **options)
        assert (set(walk), nx.path_weight(graph, walk, "km")) == (set(graph), best)


def test_constraints_take_labels():
    problem = tsp.Problem.from_matrix(RING, labels=["a", ("b", 2), 0, "3"])
    assert tsp.solve(problem, start=("b", 2)).tour == [1, 2, 3, 0]
    assert tsp.solve(problem, start=0).tour[0] == 0
    assert tsp.solve(problem, start=tsp.Label(0)).tour[0] == 2
    path = tsp.solve(problem, start="3", end=1, fix=[("a", tsp.Label(0))], forbid=[("a", 1)])
    assert path.tour == [3, 0, 2, 1]
    labels = ["a", ("b", 2), tsp.Label(0), "3"]
    assert tsp.solve(problem, initial_tour=labels).length == tsp.check(problem, labels) == 4


def test_a_label_is_found_in_each_instance_of_a_batch():
    batch = [tsp.Problem.from_matrix(RING, labels=names) for names in ("abcd", "dcba")]
    solutions = tsp.solve_many(batch, forbid=iter([("a", "c")]), start="b")
    assert [solution.tour[0] for solution in solutions] == [1, 2]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (np.eye(5, 2), {"start": "3"}, "only indices"),
        (pd.DataFrame(SQUARE), {"fix": [("1", "2")]}, "only indices"),
        (nx.cycle_graph(5), {"start": "3"}, "no node has the label '3'"),
        (nx.cycle_graph(5), {"start": 3.0}, r"Label\(3.0\)"),
        (nx.cycle_graph([10, 20, 30]), {"end": 20}, r"end: .* Label\(20\)"),
        (nx.cycle_graph("abc"), {"fix": ["ab"]}, "not a valid value of fix"),
        (pd.DataFrame(SQUARE, index=list("aabc")), {"start": "a"}, "ambiguous"),
        (np.eye(5, 2), {"seed": "3"}, "seed"),
    ],
)
def test_a_label_and_an_index_are_never_confused(source, options, message):
    with pytest.raises(tsp.InputError, match=message):
        tsp.solve(source, **options)


def test_a_solution_gives_the_table_back_in_travel_order(table):
    stops = table({**SQUARE, "parcels": [5, 6, 7, 8]})
    solution = tsp.solve(stops, start=1)
    for answer in (solution, pickle.loads(pickle.dumps(solution))):
        assert type(answer.table) is type(stops)
        assert cells(answer.table, "parcels") == [6, 7, 5, 8]
    assert solution.render("csv").startswith("x,y,parcels,leg,total")


def test_any_rows_can_be_put_in_travel_order():
    stops = pd.DataFrame({**SQUARE, "action": [lambda: None] * 4}, index=list("abcd"))
    solution = tsp.solve(stops)
    stops.loc["a", "x"] = 99
    assert (list(solution.table.index), solution.table.x.iloc[0]) == (list("acbd"), 0)
    assert solution.reorder("pqrs") == list("prqs")
    assert solution.reorder(np.arange(8).reshape(4, 2))[1].tolist() == [4, 5]
    assert list(solution.reorder(stops.y).index) == solution.labels
    with pytest.raises(tsp.InputError, match="3 rows for 4 nodes"):
        solution.reorder([1, 2, 3])
    twin = pickle.loads(pickle.dumps(solution))
    assert twin == solution
    with pytest.raises(AttributeError, match="reorder"):
        _ = twin.table


def test_a_pickle_repeats_no_warning():
    with pytest.warns(UserWarning, match="triangle"):
        problem = tsp.Problem.from_matrix(np.triu(RING))
    with warnings.catch_warnings(record=True) as caught:
        assert len(pickle.loads(pickle.dumps(problem))) == 4
    assert caught == []


def test_a_file_with_one_instance_a_line_is_a_batch(tmp_path):
    (tmp_path / "set.txt").write_text(
        "0 0 3 4 3 0 0 4 output 1 3 2 4 1\n0 0 1 1 1 0 0 1 output 1 3 2 4 1\n"
    )
    assert [solution.length for solution in tsp.solve_many(tmp_path / "set.txt")] == [14, 4]


def test_a_walk_may_pass_through_a_node_again():
    star = nx.star_graph(3)
    solution = tsp.solve(star, revisit=True)
    assert solution.length == tsp.check(star, solution.tour, revisit=True) == 6
    assert (len(solution.walk), nx.is_path(star, solution.walk)) == (7, True)
