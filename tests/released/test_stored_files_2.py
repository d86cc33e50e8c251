"""Certificates, checkpoints, problems and pickles of version 2, and answers with new fields.

Change none of these files. Each checkpoint is of a run that stopped early, and each answer and
certificate of a second run that resumed it.
"""

import json
import pickle
import shutil
from pathlib import Path

import icosian as tsp
import pytest

FORMAT2 = Path(__file__).with_name("format2")
CASES = json.loads((FORMAT2 / "cases.json").read_text())


def problem_of(case):
    name, *options = CASES[case].split()
    return [FORMAT2 / name, *options]


def answer_of(case):
    return json.loads((FORMAT2 / f"{case}.json").read_text())


@pytest.mark.parametrize("case", [case for case in CASES if answer_of(case)["tour"]])
def test_an_answer_stays_valid(case, icosian):
    done = icosian("check", *problem_of(case), FORMAT2 / f"{case}.json", "--json")
    assert json.loads(done.stdout)["length"] == answer_of(case)["length"]


@pytest.mark.parametrize("path", sorted(FORMAT2.glob("*.certificate")), ids=lambda path: path.stem)
def test_a_certificate_stays_valid(path, icosian):
    assert path.read_text().startswith("icosian certificate 2")
    proof = json.loads(icosian("check", *problem_of(path.stem), path, "--json").stdout)
    answer = answer_of(path.stem)
    assert (proof["status"], proof["length"]) == (answer["status"], answer["length"])


@pytest.mark.parametrize("case", CASES)
def test_a_checkpoint_resumes_with_its_proof(case, icosian, tmp_path):
    shutil.copy(FORMAT2 / f"{case}.checkpoint", tmp_path / "state")
    assert (tmp_path / "state").read_bytes().startswith(b"icosian checkpoint 2\n")
    certificate = ["--certificate", "proof"] if (FORMAT2 / f"{case}.certificate").exists() else []
    options = ["--method", "exact", "--checkpoint", "state", *certificate, "--json", "--quiet"]
    done = icosian("solve", *problem_of(case), *options, status=None)
    assert done.stderr == ""
    if certificate:
        done = icosian("check", *problem_of(case), "proof", "--json")
    result, answer = json.loads(done.stdout), answer_of(case)
    assert result["status"] == answer["status"]
    assert result["length"] == pytest.approx(answer["length"])


def test_pickled_solutions_open_whole():
    solutions = pickle.loads((FORMAT2 / "solutions.pickle").read_bytes())
    answers = [json.loads(solution.render("json")) for solution in solutions]
    assert [answer["labels"] for answer in answers] == [each.labels for each in solutions]
    plain, revisiting, ordered, clocked, timed = solutions
    assert (plain.length, ordered.length, timed.length) == (14, 14, 16)
    assert revisiting.length == answer_of("revisit")["length"]
    assert answers[1]["walk"]
    assert clocked.length == pytest.approx(answer_of("windows")["length"])
    assert answers[3]["arrivals"] == answer_of("windows")["arrivals"]


def test_pickles_keep_their_tables_and_their_options_for_reading():
    solutions = pickle.loads((FORMAT2 / "tables.pickle").read_bytes())
    lengths = [14, 15, 10, 10, 14]
    assert [solution.length for solution in solutions] == lengths
    assert [tsp.solve(solution.problem).length for solution in solutions] == lengths
    stops, *_, workbook = solutions
    assert list(stops.table["who"]) == stops.labels
    assert sorted(workbook.labels) == list("wxyz")


@pytest.mark.parametrize(
    ("name", "length"),
    [
        ("../format1/problem-strokes", 192.1648076),
        ("problem-ordered", 14),
        ("problem-scaled", 48),
        ("problem-windows", 20.5172734),
    ],
)
def test_a_converted_problem_stays_the_same(name, length, icosian):
    answer = json.loads(icosian("solve", FORMAT2 / f"{name}.json", "--json").stdout)
    assert answer["length"] == pytest.approx(length)
    assert answer["closed"] == (name != "problem-ordered")
