"""generate, bench and report, driven as a user would."""

import csv
import json
import os
import pty
import signal
import subprocess
import time
from xml.etree import ElementTree

import pytest

SMALL = """
work-limit = 0.02
seeds = 2
instances = [{ generate = "uniform", nodes = [30, 40] }]

[[methods]]
method = "heuristic"

[[methods]]
label = "<b>=a|b & c"
method = "auto"
"""


@pytest.fixture
def bench(icosian, tmp_path):
    def run(text, *arguments, status=0):
        (tmp_path / "e.toml").write_text(text)
        return icosian("bench", "e.toml", "-o", "out", *arguments, status=status)

    return run


def records(folder):
    lines = (folder / "results" / "runs.jsonl").read_text().split("\n")[:-1]
    return [json.loads(line) for line in lines]


def table(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_generate_writes_one_instance_in_any_format(icosian, tmp_path):
    text = icosian("generate", "--kind", "clustered", "-n", 25, "--seed", 3).stdout
    icosian("generate", "--kind", "clustered", "-n", 25, "--seed", 3, "-o", "c.tsp")
    assert (tmp_path / "c.tsp").read_text() == text
    assert json.loads(icosian("solve", "-", "--json", input=text).stdout)["nodes"] == 25
    icosian("generate", "--kind", "asymmetric", "-n", 6, "-o", "a.json")
    assert len(json.loads((tmp_path / "a.json").read_text())["matrix"]) == 6
    assert "grid" in icosian("generate", "--kind", "spiral", status=2).stderr


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_campaign_resumes_to_the_same_tours_and_work(command, icosian, tmp_path, how):
    (tmp_path / "e.toml").write_text("""
        work-limit = 0.05
        seeds = 3
        instances = [{ generate = "clustered", nodes = 2000 }]
        methods = [{ method = "heuristic" }, { method = "auto" }, { method = "exact" }]
    """)
    icosian("bench", "e.toml", "-o", "alone")
    journal = tmp_path / "killed" / "results" / "runs.jsonl"
    with subprocess.Popen([command, "bench", "e.toml", "-o", "killed"], cwd=tmp_path) as process:
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") >= 2)
        process.send_signal(how)
    assert process.returncode == (130 if how == signal.SIGINT else -how)
    finished = records(tmp_path / "killed")
    assert 2 <= len(finished) < 9
    with journal.open("a") as file:
        file.write('{"format":1,"key":"a line that the kill cut sh')

    icosian("bench", "e.toml", "-o", "killed", "--jobs", 2)
    resumed = records(tmp_path / "killed")
    assert resumed[: len(finished)] == finished

    def essence(rows):
        return sorted((row["key"], row["status"], row["tour"], row["work"]) for row in rows)

    assert essence(resumed) == essence(records(tmp_path / "alone"))
    assert all(len(row["tour"]) == 2000 for row in resumed)


def test_only_new_or_changed_runs_are_made(bench, tmp_path):
    bench(SMALL)
    bench(SMALL.replace("seeds = 2", "seeds = 3"))
    assert len(records(tmp_path / "out")) == 12
    assert "kept but not used: 12" in bench(SMALL, "--work-limit", 0.01).stderr
    assert len(records(tmp_path / "out")) == 20


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seeds = 2", "seed = 2", "e.toml:3: unknown key 'seed'"),
        ("seeds = 2", "seeds = [1, 1]", "e.toml:3: a seed is given twice"),
        ("seeds = 2", "seeds = = 2", "e.toml:3: "),
        ("seeds = 2", "format = 3", "later version"),
        ("0.02", "-1", "e.toml:2: 'work-limit' must be a positive number"),
        ("work-limit = 0.02", "", "give time-limit or work-limit"),
        ('"uniform"', '"spiral"', "e.toml:4: unknown kind"),
        ("[30, 40]", "[30, 30]", "two instances have the name"),
        ("[{ gen", '["*.tsp", { gen', "e.toml:4: found no instance"),
        ("[{ gen", '["e.toml", { gen', "e.toml:4: e.toml"),
        ('"heuristic"', '"magic"', "e.toml:6: "),
        ('"heuristic"', '"exact"\nset = { tenor = 1 }', "tenor"),
        ('"heuristic"', '"LKH"', "needs a time-limit"),
        ('"heuristic"', '"exact"\nset = { cuts.magic = 1 }', "cuts.magic"),
        ('"heuristic"', '"exact"\nset = { cuts.pool = 1, "cuts.pool" = 0 }', "set twice"),
        ('"heuristic"', '"exact"\npublished = "x"', "e.toml:8: no [published] file"),
        ("[{ gen", '[{ tsplib = ["berlin"] }, { gen', "e.toml:4: 'tsplib' must be names"),
        ("seeds = 2", 'groups = [{ title = "t", methods = ["x"] }]', "e.toml:3: no method has"),
        ("seeds = 2", 'epochs = [{ method = "heuristic", instance = "a" }]', "genetic"),
        ("<b>=a|b & c", "heuristic", "e.toml:9: two methods have the label"),
    ],
)
def test_a_bad_experiment_is_refused_before_anything_runs(bench, tmp_path, old, new, message):
    assert message in bench(SMALL.replace(old, new), status=2).stderr
    assert not (tmp_path / "out").exists()


def test_an_arm_sets_an_engine_parameter_by_a_quoted_or_a_dotted_key(bench, icosian, tmp_path):
    bench("""
        work-limit = 0.05
        instances = [{ generate = "uniform", nodes = 250 }]
        methods = [
          { label = "default", method = "heuristic" },
          { label = "quoted", method = "heuristic", set = { "search.eax" = false } },
          { label = "dotted", method = "heuristic", set = { search.eax = false } },
        ]
    """)
    words = ["--method", "heuristic", "--set", "search.eax=false", "--work-limit", 0.05]
    direct = icosian(
        "solve", "out/instances/uniform250-1.tsp", *words, "--threads", 1, "--json"
    ).stdout
    default, quoted, dotted = (row["work"] for row in records(tmp_path / "out"))
    assert default != quoted == dotted == json.loads(direct)["work"]


def test_each_way_to_fail_is_a_recorded_result(bench, icosian, tmp_path):
    bodies = {
        "crashed": "kill -SEGV $$",
        "timeout": "sleep 600",
        "failed": "echo no licence >&2; exit 7",
        "invalid": "echo 4 0 1 2 2 > answer",
        "feasible": "echo 4 0 1 2 3 > answer",
    }
    text = 'time-limit = 2\ninstances = [{ generate = "uniform", nodes = 4 }]\n'
    for name, body in bodies.items():
        script(tmp_path / name, body)
        text += f'[[methods]]\nlabel = "{name}"\nmethod = "concorde"\ncommand = "./{name}"\n'
    assert "4 with a fault" in bench(text).stdout
    assert [row["status"] for row in records(tmp_path / "out")] == list(bodies)
    icosian("report", "out")
    assert "exit 7: no licence" in (tmp_path / "out" / "report" / "report.html").read_text()
    assert table(tmp_path / "out" / "report" / "ranking.csv")[0]["method"] == "feasible"


def test_peers_take_part_through_their_own_formats(bench, command, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{command.parent / 'dropin'}:{os.environ['PATH']}")
    bench("""
        time-limit = 60
        instances = [{ generate = "uniform", nodes = 9 }]
        methods = [
          { method = "exact" },
          { method = "concorde", arguments = ["-C", 0] },
          { method = "linkern", arguments = ["-R", 1000] },
          { method = "LKH", set = { MAX_TRIALS = 1000 } },
        ]
    """)
    rows = records(tmp_path / "out")
    assert [row["status"] for row in rows] == ["optimal", "optimal", "feasible", "feasible"]
    assert len({row["length"] for row in rows}) == 1


def test_a_folder_of_instances_is_filtered_by_size(bench, icosian, tmp_path):
    (tmp_path / "set [1]").mkdir()
    for nodes in (10, 20, 30):
        icosian("generate", "-n", nodes, "-o", f"set [1]/n{nodes}.tsp")
    bench("nodes = [15, 25]\n" + SMALL, "--instances", "set [1]")
    assert {row["instance"] for row in records(tmp_path / "out")} == {"n20"}


def test_a_second_campaign_cannot_share_a_folder_and_a_killed_one_leaves_no_solver(
    command, icosian, tmp_path
):
    script(
        tmp_path / "slow",
        f"echo $$ > '{tmp_path}/p'; mv '{tmp_path}/p' '{tmp_path}/pid'; exec sleep 600",
    )
    (tmp_path / "e.toml").write_text("""
        time-limit = 600
        instances = [{ generate = "grid", nodes = 9 }]
        methods = [{ method = "concorde", command = "./slow" }]
    """)
    with subprocess.Popen([command, "bench", "e.toml", "-o", "out"], cwd=tmp_path) as process:
        try:
            wait_until((tmp_path / "pid").exists)
            assert "another campaign" in icosian("bench", "e.toml", "-o", "out", status=2).stderr
        finally:
            process.kill()

    def solver_is_gone():
        try:
            with open(f"/proc/{int((tmp_path / 'pid').read_text())}/stat") as file:
                return ") Z " in file.read()
        except OSError:
            return True

    wait_until(solver_is_gone)


def test_a_terminal_gets_a_progress_bar(command, tmp_path):
    (tmp_path / "e.toml").write_text(SMALL)
    screen, terminal = pty.openpty()
    subprocess.run(
        [command, "bench", "e.toml", "-o", "o"], cwd=tmp_path, stderr=terminal, check=True
    )
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb", buffering=0):
        assert b"] 0/8 runs" in shown.read(4096)


def test_the_report_is_whole_and_keeps_labels_as_text(bench, icosian, tmp_path):
    bench(SMALL)
    assert "\\<b>=a\\|b \\& c" in icosian("report", "out").stdout
    report = tmp_path / "out" / "report"
    assert len(table(report / "runs.csv")) == 8
    charts = list(report.glob("*.svg"))
    assert len(charts) == 3
    for chart in charts:
        assert "<b>=a|b & c" in "".join(ElementTree.parse(chart).getroot().itertext())
    page = (report / "report.html").read_text()
    assert all(chart.read_text() in page for chart in charts)
    assert not any(mark in page for mark in ("<b>", "src=", "href="))


def test_the_report_joins_journals_and_names_missing_runs(bench, icosian, tmp_path):
    bench(SMALL)
    journal = tmp_path / "out" / "results" / "runs.jsonl"
    lines = journal.read_text().splitlines(keepends=True)
    journal.write_text("".join(lines[1:4]))
    journal.with_name("elsewhere.jsonl").write_text("".join(lines[4:]))
    assert "heuristic on uniform30-1, seed 1" in icosian("report", "out").stderr
    assert {row["runs"] for row in table(tmp_path / "out" / "report" / "ranking.csv")} == {"3"}

    journal.write_text(lines[0] + "damaged\n")
    assert "runs.jsonl:2" in icosian("report", "out", status=2).stderr
    journal.write_text(lines[0].replace('"format":2', '"format":3'))
    assert "format 3" in icosian("report", "out", status=2).stderr


def test_results_of_the_first_format_still_give_their_report(icosian, root, tmp_path):
    sample = root / "tests" / "experiments" / "format1"
    icosian("report", sample, "-o", "report")
    assert table(tmp_path / "report" / "ranking.csv") == table(sample / "ranking.csv")
