"""Precedences and time windows through the command: files in, schedules out, and refusals."""

import csv
import json
import random
import subprocess
import sys

import pytest

CLOCK = ["--windows", "opens,closes", "--service", "service_min", "--speed", "20"]
LINE = [[abs(a - b) * 10 for b in range(4)] for a in range(4)]
SOP = """NAME: small
TYPE: SOP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
4
0 1 5 1000000
-1 0 -1 7
-1 2 0 1
-1 -1 -1 0
EOF
"""
TSPTW = """NAME: small
TYPE: TSPTW
DIMENSION: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 10 0
3 10 10
4 0 10
TIME_WINDOW_SECTION
1 20 30
2 0 100
3 0 10
4 30 40
DEPOT_SECTION
2
-1
EOF
"""


@pytest.fixture
def solve(icosian, tmp_path):
    """Solves text, a path or an object of JSON, and gives the answer."""

    def run(source, *words, status=0):
        if isinstance(source, str | dict):
            (tmp_path / "in").write_text(source if isinstance(source, str) else json.dumps(source))
            source = "in"
        done = icosian("solve", source, "--json", "--quiet", "--threads", 1, *words, status=status)
        return done.stderr if status == 2 else {**json.loads(done.stdout), "stderr": done.stderr}

    return run


@pytest.fixture
def visits(root):
    return root / "examples" / "visits.csv"


def test_the_shared_cases_pass(shared, command):
    cases = shared / "cases"
    words = [sys.executable, cases / "run", "--solver", command, "--folder", cases / "wanted"]
    done = subprocess.run([*words, "order/"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_a_day_without_a_beginning_gets_a_warning(solve, visits):
    assert "midnight" in solve(visits, "--windows", "-,closes", "--speed", 20)["stderr"]
    assert solve(visits, *CLOCK)["stderr"] == ""


def test_waiting_and_service_move_the_clock_but_not_the_length(solve):
    windows = [[5, None], [100, 200], [None, 27], None]
    answer = solve({"matrix": LINE, "windows": windows, "service": [2, 0, 3, 1]})
    assert (answer["tour"], answer["length"]) == ([0, 2, 3, 1], 60)
    assert answer["arrivals"] == [5, 27, 40, 61]


@pytest.mark.parametrize(("latest", "status"), [(0.3, 0), (0.299999999, 3), (0.2999999999999, 3)])
def test_decimals_add_up_as_they_are_written(solve, latest, status):
    matrix = [[0, 0.1, 9], [9, 0, 0.2], [1, 9, 0]]
    solve({"matrix": matrix, "windows": [None, None, [0, latest]]}, status=status)


def test_a_sop_file_is_a_path_that_keeps_its_precedences(solve):
    answer = solve(SOP)
    assert (answer["tour"], answer["length"], answer["closed"]) == ([0, 2, 1, 3], 14, False)
    assert "starts at" in solve(SOP, "--start", 2, status=2)


def test_a_tsptw_file_begins_at_its_depot(solve):
    answer = solve(TSPTW)
    assert (answer["labels"], answer["length"]) == (["2", "3", "1", "4"], 48)
    assert "lacks node 4" in solve(TSPTW.replace("4 30 40\n", ""), status=2)
    assert "TSPTW" in solve(TSPTW.replace("TSPTW", "TSP"), status=2)


@pytest.mark.parametrize("extension", ["json", "tsp"])
@pytest.mark.parametrize(
    "text",
    [
        SOP,
        TSPTW,
        json.dumps({"matrix": LINE, "windows": [None, [40, 50], [0, 21], None], "service": 1}),
    ],
)
def test_converting_keeps_the_constraints(solve, icosian, tmp_path, text, extension):
    before = solve(text)
    icosian("convert", "in", "-o", f"out.{extension}")
    after = solve(tmp_path / f"out.{extension}")
    assert [after.get(key) for key in ("tour", "length", "arrivals")] == [
        before.get(key) for key in ("tour", "length", "arrivals")
    ]


def test_clock_times_survive_json_and_are_never_dropped_in_silence(
    solve, icosian, visits, tmp_path
):
    icosian("convert", visits, *CLOCK, "-o", "out.json")
    assert solve(tmp_path / "out.json")["arrivals"] == solve(visits, *CLOCK)["arrivals"]
    assert "time windows" in icosian("convert", visits, *CLOCK, "-o", "out.csv").stderr
    assert ".json" in icosian("convert", visits, *CLOCK, "-o", "out.tsp", status=2).stderr
    icosian("export", "out.json", "--model", "mtz", "-o", "out.lp", status=2)


def test_the_outputs_show_the_schedule(solve, icosian, visits, tmp_path):
    answer = solve(visits, *CLOCK, "-o", "day.csv", "-o", "day.html", "-o", "day.xlsx")
    with (tmp_path / "day.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert answer["arrivals"][0] == 8 * 3600
    assert [rows[-1][key] for key in ("name", "begin", "departure")] == ["School", "12:00", "12:10"]
    assert rows[-1]["back"] == "12:16"
    assert "12:16" in (tmp_path / "day.html").read_text()
    for name in ("day.csv", "day.xlsx"):
        icosian("check", visits, name, *CLOCK)
        assert solve(tmp_path / name, *CLOCK)["arrivals"] == answer["arrivals"]


@pytest.mark.parametrize(
    ("written", "seconds"),
    [
        ("9:30", 34200),
        ("9h30", 34200),
        ("09:30:15", 34215),
        ("9:30 PM", 77400),
        ("12am", 0),
        ("25:00", 90000),
        ("2024-05-01 09:30", 34200),
    ],
)
def test_clock_times_as_people_write_them(solve, written, seconds):
    answer = solve(
        f"x,y,a,b\n0,0,{written},\n3,4,,\n",
        "--windows",
        "a,b",
        "--speed",
        10,
        "--service",
        "1.5min",
    )
    assert answer["arrivals"] == [seconds, seconds + 90 + 1800]


def test_the_keys_of_json_records_are_columns(solve):
    records = json.dumps(
        [{"x": 0, "y": 0}, {"x": 1, "y": 0, "due": 9}, {"x": 2, "y": 0, "due": 2}, {"x": 0, "y": 1}]
    )
    assert "--windows" in solve(records)["stderr"]
    assert solve(records, "--windows=-,due")["arrivals"][:3] in ([0, 1, 2], [0, 2, 3])


@pytest.mark.parametrize(
    ("cells", "words", "message"),
    [
        ("9:00,10:00", [], "--speed"),
        ("9:00,10:00", ["--speed", 5, "--service", 5], "needs a unit"),
        ("9:00,10:00", ["--speed", 0], "above 0"),
        ("9:00,10", ["--speed", 5], "line 3"),
        ("9:00,9:75", ["--speed", 5], "line 3"),
        ("22:00,1:00", ["--speed", 5], "25:00"),
        ("1,20", ["--speed", 5], "clock times"),
        ("1,20", ["--service", "5min"], "has a unit"),
        ("1,20", ["--service", "-1"], "0 or more"),
        ("1,20", ["--service", "stay"], "no column"),
        ("1,20", ["--method", "2opt"], "2opt"),
        ("1,20", ["--revisit"], "revisit"),
        ("1,20", ["--end", 1], "start"),
    ],
)
def test_what_cannot_be_meant_is_refused(solve, cells, words, message):
    assert message in solve(
        f"x,y,a,b\n0,0,,\n3,4,{cells}\n5,1,,\n", "--windows", "a,b", *words, status=2
    )


def test_costs_that_cannot_be_times_are_refused(solve):
    problem = {"matrix": [[0, -1, 4], [1, 0, 2], [3, 5, 0]], "windows": [None, [0, 50], None]}
    assert "travel time" in solve(problem, status=2)
    assert solve(problem, "--no-edge", -1)["tour"] == [0, 2, 1]
    assert "strokes" in solve(
        {"segments": [[0, 0, 1, 1], [2, 2, 3, 3]], "windows": [None, None]}, status=2
    )
    assert "--windows applies" in solve(SOP, "--windows", "a,b", status=2)


def test_the_reason_names_a_circle_of_precedences(solve):
    reason = solve({"matrix": LINE, "before": [[1, 2], [2, 3], [3, 1], [3, 2]]}, status=3)["reason"]
    assert reason.endswith('"3" before "4" before "3"')


def test_the_reason_names_only_the_stops_that_clash(solve):
    """Any two of three stops on a circle can be reached in time, among many that are no trouble."""
    numbers = random.Random(1)
    points = [[0, 0], *([numbers.randrange(20), numbers.randrange(20)] for _ in range(200))]
    windows = [None, *([1000 * i, 1000 * i + 2500] for i in range(200))]
    for node, point in {70: [100, 0], 90: [-50, 87], 110: [-50, -87]}.items():
        points[node], windows[node] = point, [80_000, 80_200]
    answer = solve({"points": points, "windows": windows}, status=3)
    assert answer["status"] == "infeasible"
    assert answer["reason"].split('"')[1::2] == ["71", "91", "111", "1"]


def test_no_tour_in_time_is_unknown_and_not_infeasible(solve):
    assert solve(TSPTW, "--work-limit", 0, status=3)["status"] == "unknown"


def test_check_names_the_constraint_that_a_tour_breaks(icosian, tmp_path):
    (tmp_path / "in").write_text(TSPTW)
    (tmp_path / "late.sol").write_text("4\n0 1 2 3\n")
    assert (
        '"1" at 40, after its latest time of 30'
        in icosian("check", "in", "late.sol", status=1).stdout
    )
    (tmp_path / "good.sol").write_text("4\n0 3 1 2\n")
    icosian("check", "in", "good.sol")
    assert (
        "must come before" in icosian("check", "in", "good.sol", "--before", 4, 1, status=1).stdout
    )


def test_a_certificate_claims_only_what_the_checker_verifies(solve, icosian):
    answer = solve(TSPTW, "--certificate", "proof")
    assert answer["status"] == "optimal"
    assert "only the lower bound" in answer["stderr"]
    verdict = json.loads(icosian("check", "in", "proof", "--json").stdout)
    assert (verdict["valid"], verdict["status"], verdict["lower_bound"]) == (True, "unknown", 40)
    for pair in ([2, 4], [4, 2]):
        assert not solve("x,y\n0,0\n9,0\n9,9\n0,9\n", "--before", *pair, "--certificate", "proof")[
            "stderr"
        ]
        assert "proven optimal" in icosian("check", "in", "proof", "--before", *pair).stdout


def test_a_checkpoint_resumes_only_the_same_constraints(solve):
    numbers = random.Random(2)
    problem = {
        "matrix": [[numbers.randrange(1000) for _ in range(60)] for _ in range(60)],
        "before": [[i, i + 7] for i in range(1, 40)],
    }
    first = solve(problem, "--work-limit", 0.05, "--checkpoint", "saved")
    again = solve(problem, "--work-limit", 0, "--checkpoint", "saved")
    assert (again["tour"], again["lower_bound"]) == (first["tour"], first["lower_bound"])
    assert "other constraints" in solve(
        problem, "--before", 2, 3, "--checkpoint", "saved", status=2
    )


@pytest.mark.parametrize(
    ("text", "kind", "length", "ids"),
    [(SOP, "SOP", 14, "1 3 2 4"), (TSPTW, "TSPTW", 48, "2 3 1 4")],
)
def test_the_lkh_stand_in_takes_them_and_concorde_does_not(
    command, tmp_path, text, kind, length, ids
):
    (tmp_path / "in").write_text(text)
    (tmp_path / "par").write_text("PROBLEM_FILE = in\nSPECIAL\nTOUR_FILE = out\n")
    folder = command.with_name("dropin")
    done = subprocess.run(
        [folder / "LKH", "par"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert f"Cost.min = {length}," in done.stdout
    assert f"Best {kind} solution:\n  Cost = 0_{length}" in done.stdout
    assert (tmp_path / "out").read_text().split("TOUR_SECTION")[1].split() == [
        *ids.split(),
        "-1",
        "EOF",
    ]
    assert (
        subprocess.run([folder / "concorde", "in"], cwd=tmp_path, capture_output=True).returncode
        == 2
    )
