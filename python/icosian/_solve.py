"""The functions that solve a problem or check a tour."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _core
from ._core import InputError
from ._nodes import Node, index_of
from ._options import Keywords, Options, engine_options
from ._problem import as_problem, read_instances
from ._reading import ReadOptions, take_read_options
from ._run import run
from ._solution import Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    source: Any = None,
    /,
    *,
    matrix: Any = None,
    metric: str | None = None,
    **options: Unpack[Keywords],
) -> Solution:
    """The best tour and bound that the limits allow. It ends at once on a proof.

    source: points of shape (n, 2) or (n, 3), a table of pandas, polars or Arrow, a NetworkX graph,
        a path or a Problem.
    matrix: instead, the costs from each row to each column. Infinity is no edge.
    metric: for points, `euclidean`, `manhattan`, `chebyshev`, `haversine` or a TSPLIB name.
    no_edge, columns, label, cost and the other options of `read` say how the input is read.

    method: `auto`, `exact`, `heuristic` or another of `methods()`; `set` holds its settings.
    time_limit: seconds for the whole call. The default is 60, or none for `exact` or with a work
        limit.
    work_limit: deterministic units, each about a second of one core.
    gap, target: stop at this proven relative gap, or at a tour this short.
    seed, threads: with one thread, a run that no clock stops repeats exactly.
    open, start, end: a path instead of a closed tour; `start` alone rotates the closed tour.
    fix, forbid: pairs of nodes whose edges the tour must use, or avoid.
    before: pairs of nodes of which the first is visited earlier, counting from the start.
    windows, service, speed: as `Problem.with_times` takes them, or the names of a table's columns.
    revisit: each leg may pass through other nodes; the answer has the whole `walk`.
    initial_tour: the answer is never worse than this.
    progress: shows a progress bar.
    on_progress: gets a Progress at least once a second. Returning False stops the run.
    certificate: a path, for a proof that `icosian check` can verify.
    checkpoint: a path, where the run saves its progress and from which it resumes.

    A node is an index from 0, or a label. A label that is a number is written `Label(17)`.

    Raises InputError, a ValueError, for bad input. Having no tour is a `status`, not an error.
    After Ctrl-C, `last_interrupted()` gives the best answer so far.
    """
    called = time.perf_counter()
    problem = as_problem(source, matrix, take_read_options(options, metric))
    return run([problem], options, called=called)[0]


def solve_many(
    batch: Iterable[Any] | None = None,
    /,
    *,
    matrices: Iterable[Any] | None = None,
    metric: str | None = None,
    **options: Unpack[Keywords],
) -> list[Solution]:
    """Solves each instance on one core, `threads` of them at once, and keeps their order.

    The batch is an array of shape (b, n, 2), a list of anything that `solve` takes, or the path of
    a file with one instance a line. The options are those of `solve`, and each limit is that of one
    instance.
    """
    if (batch is None) == (matrices is None):
        raise InputError("give either a batch of points or matrices=")
    for name in ("certificate", "checkpoint"):
        if options.get(name) is not None:
            raise InputError(f"a {name} is of one instance; use solve")
    workers = options.get("threads") or _core.available_threads()
    if workers < 0:
        raise InputError(f"threads must not be negative, as {workers} is")
    reading = take_read_options(options, metric)
    if isinstance(batch, str | os.PathLike):
        batch, reading = read_instances(batch, reading), {}
    pairs = [(source, None) for source in (() if batch is None else batch)]
    pairs += [(None, matrix) for matrix in (() if matrices is None else matrices)]
    problems = []
    for position, (source, matrix) in enumerate(pairs):
        try:
            problems.append(as_problem(source, matrix, reading))
        except InputError as error:
            raise InputError(f"instance {position}: {error}") from None
    options["threads"] = 1
    return run(problems, options, workers)


def check(
    problem: Any,
    tour: Iterable[Node],
    *,
    metric: str | None = None,
    open: bool = False,
    start: Node | None = None,
    end: Node | None = None,
    fix: Iterable[tuple[Node, Node]] | None = None,
    forbid: Iterable[tuple[Node, Node]] | None = None,
    before: Iterable[tuple[Node, Node]] | None = None,
    revisit: bool = False,
    **reading: Unpack[ReadOptions],
) -> float:
    """The length of a tour. Raises InputError if it is none, or breaks a constraint given.

    The problem is any source that `solve` takes. For a matrix, give `Problem.from_matrix(costs)`.
    """
    checked = as_problem(problem, None, take_read_options(reading, metric))
    for name in reading:
        raise TypeError(f"check() got an unexpected keyword argument {name!r}")
    options = Options(
        open=open, start=start, end=end, fix=fix, forbid=forbid, before=before, revisit=revisit
    )
    nodes = [index_of(node, checked) for node in tour]
    return _core.check(checked._core, nodes, engine_options(options, [checked])[0])
