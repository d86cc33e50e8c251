"""Tries an installed wheel, with nothing but what it depends on: python smoke.py"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import icosian

with tempfile.TemporaryDirectory() as name:
    folder = Path(name, "Zürich 東京")
    folder.mkdir()
    square = [(0, 0), (3, 4), (3, 0), (0, 4)]
    solution = icosian.solve(square, metric="EUC_2D", checkpoint=folder / "state")
    assert (solution.length, solution.status) == (14, "optimal")
    assert icosian.solve(square, seed=100_000).seed == 100_000
    solution.problem.write(folder / "square.tsp")

    words = [sys.executable, "-m", "icosian", "solve", str(folder / "square.tsp"), "--json"]
    assert json.loads(subprocess.check_output(words))["length"] == 14
    words = [str(icosian.STAND_INS / "linkern"), str(folder / "square.tsp")]
    assert b"Best cycle length: 14" in subprocess.check_output(words)
print("The wheel solves with Python", sys.version.split()[0])
