"""The command as a process: signals, limits, failing outputs, and several inputs."""

import csv
import gzip
import json
import os
import random
import resource
import signal
import subprocess
import sys
import time

import pytest


@pytest.fixture
def points(tmp_path):
    """Too many to prove."""
    dice = random.Random(1)
    rows = "".join(f"{dice.random()},{dice.random()}\n" for _ in range(6000))
    (tmp_path / "points.csv").write_text("x,y\n" + rows)
    return "points.csv"


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")


def limited(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_best_tour_so_far(number, points, command, icosian, tmp_path):
    os.mkfifo(tmp_path / "trace")
    words = [command, "solve", points, "--json", "-o", "best.tour", "--trace", "trace"]
    run = subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE)
    # The trace is opened once signals are caught.
    with (tmp_path / "trace").open() as trace:
        time.sleep(0.2)
        run.send_signal(number)
        trace.read()
    answer = json.loads(run.communicate(timeout=30)[0])
    assert (run.returncode, answer["stopped_by"]) == (128 + number, "interrupt")
    verdict = json.loads(icosian("check", points, "best.tour", "--json").stdout)
    assert verdict["length"] == answer["length"]


def test_the_trace_improves_up_to_the_answer(points, icosian, tmp_path):
    done = icosian("solve", points, "--work-limit", 0.3, "--trace", "trace.csv", "--json")
    answer = json.loads(done.stdout)
    rows = list(csv.DictReader((tmp_path / "trace.csv").read_text().splitlines()))
    assert list(rows[0]) == ["seconds", "work", "length", "bound"]
    lengths = [float(row["length"]) for row in rows if row["length"]]
    assert lengths == sorted(lengths, reverse=True)
    assert lengths[0] > lengths[-1] == answer["length"]
    assert (answer["stopped_by"], float(rows[-1]["bound"])) == ("work", answer["lower_bound"])


@pytest.mark.parametrize("option", ["--output=old.csv", "--certificate=old.csv"])
def test_a_full_disk_leaves_the_old_file_and_no_other(option, points, icosian, tmp_path):
    (tmp_path / "old.csv").write_text("old")
    full = limited(resource.RLIMIT_FSIZE, 1000)
    done = icosian(
        "solve", points, "--work-limit", 0.02, "--json", option, status=4, preexec_fn=full
    )
    assert "cannot write old.csv" in done.stderr
    assert len(json.loads(done.stdout)["tour"]) == 6000
    assert (tmp_path / "old.csv").read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["old.csv", points]


def test_a_closed_pipe_is_an_error_and_files_are_still_written(command, root, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [command, "solve", root / "examples/roads.csv", "-o", tmp_path / "out.sol"]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr) == (
        4,
        "icosian: cannot write standard output: Broken pipe\n",
    )
    assert (tmp_path / "out.sol").read_text().startswith("7\n0 ")


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("no/such.tour", "cannot write"),
        ("out.xyz", "the formats are"),
        ("out.gpx", "needs latitudes"),
        ("points.csv", "is the input"),
    ],
)
def test_a_bad_output_is_refused_before_the_solve(path, words, points, icosian, tmp_path):
    done = icosian("solve", points, "--method", "exact", "-o", path, status=2)
    assert (words in done.stderr, done.stdout, os.listdir(tmp_path)) == (True, "", [points])


def test_a_bad_input_does_not_keep_the_others_from_their_answers(icosian, root):
    inputs = [root / "examples/roads.csv", "absent.csv", root / "examples/ferries.csv"]
    done = icosian("solve", *inputs, "--json", status=2)
    assert [json.loads(line)["length"] for line in done.stdout.splitlines()] == [118, 76]
    assert "absent.csv: No such file" in done.stderr


OVERSIZED = {
    "points": (lambda: b"DIMENSION: 50000001\nNODE_COORD_SECTION\n1 0 0\n", "limit of 50000000"),
    "claimed points": (
        lambda: b"DIMENSION: 50000000\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n1 0 0\n",
        "has 1 node",
    ),
    "claimed matrix": (lambda: b"DIMENSION: 40000\nEDGE_WEIGHT_SECTION\n0\n", "there are 1"),
    "claimed graph": (lambda: b'{"nodes": 50000000, "edges": [[0, 1]]}', "does not fit"),
    "matrix": (lambda: b'{"matrix": [' + b"[]," * 40000 + b"[]]}", "limit of 40000"),
    "hollow matrix": (lambda: b"0," * 30000 + b"\n" + b"0\n" * 29999, "too short"),
    "gzip": (lambda: gzip.compress(b"\n" * 2**20) * 4000, "limit of 200 times"),
    "magnitude": (lambda: b"x,y\n1e101,0\n", "limit of 1e100"),
}


@on_linux
@pytest.mark.parametrize("kind", OVERSIZED)
def test_past_a_limit_the_refusal_takes_little_memory(kind, icosian, tmp_path):
    content, words = OVERSIZED[kind]
    (tmp_path / "input").write_bytes(content())
    cap = limited(resource.RLIMIT_AS, 600 * 2**20)
    assert words in icosian("solve", "input", status=2, preexec_fn=cap, timeout=30).stderr


def test_two_names_for_one_output_are_refused(points, icosian):
    done = icosian("solve", points, "-o", "a.json", "--trace", "./a.json", status=2)
    assert "named twice" in done.stderr


@on_linux
@pytest.mark.parametrize("megabytes", [1.5, 5, 13, 29])
def test_short_of_memory_a_proof_gives_a_tour_and_no_broken_certificate(
    megabytes, points, icosian, command
):
    options = ["--method", "exact", "--work-limit", 1, "--threads", 3, "--certificate", "proof"]
    # The limit covers the program's own code and data too.
    sections = subprocess.check_output(["size", command], text=True).splitlines()[1].split()[:3]
    cap = limited(resource.RLIMIT_AS, sum(map(int, sections)) + int(megabytes * 2**20))
    done = icosian("solve", points, "--json", *options, status=None, preexec_fn=cap)
    answer = json.loads(done.stdout)
    assert (answer["status"], len(answer["tour"])) == ("feasible", 6000)
    assert answer["stopped_by"] in ("memory", "work")
    assert done.returncode in (0, 4)
    icosian("check", points, "proof", status=0 if done.returncode == 0 else 2)
