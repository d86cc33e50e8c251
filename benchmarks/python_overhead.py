"""Prints the time that a call from Python takes on 10 points, where the solve is a small part."""

import statistics
import time

import icosian
import numpy as np


def main() -> None:
    batch = np.random.default_rng(1).random((500, 10, 2))
    for method in ("auto", "heuristic"):
        calls = []
        for points in batch:
            start = time.perf_counter()
            icosian.solve(points, method=method)
            calls.append(time.perf_counter() - start)
        print(f"{method}: a call takes {1e3 * statistics.median(calls):.3f} ms")


if __name__ == "__main__":
    main()
