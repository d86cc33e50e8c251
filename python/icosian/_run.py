"""Runs the engines. They work without the GIL, on threads of the extension's own, while the calling
thread comes back to Python many times a second, so that Ctrl-C can reach it."""

from __future__ import annotations

import atexit
import os
import sys
import threading
import time
from typing import Any

from . import _core
from ._messages import warn
from ._options import Options, engine_options
from ._problem import Problem
from ._progress import Monitor, ProgressBar
from ._solution import Progress, Solution

# These methods prove so small a problem within milliseconds. Ctrl-C can wait for that, and a thread
# would cost about as much as the proof.
_TINY_NODES = 12
_QUICK_METHODS = ("auto", "exact")

_last_interrupted: Solution | list[Solution | None] | None = None


def last_interrupted() -> Solution | list[Solution | None] | None:
    """What the last call that Ctrl-C stopped had found.

    For `solve` that is a Solution. For `solve_many` it is a list, with None for each instance that
    had not begun.
    """
    return _last_interrupted


class _ExitGuard:
    """Ends the runs of daemon threads before the interpreter goes. Python would kill such a thread
    when it next asked for the GIL, in the middle of C++ code, and the process would abort."""

    def __init__(self) -> None:
        self.waiting: list[None] = []
        """One entry for each call in progress."""
        self._exiting_thread: int | None = None
        atexit.register(self._end_runs)
        if sys.platform != "win32":
            os.register_at_fork(after_in_child=self.waiting.clear)

    def check(self) -> None:
        if self._exiting_thread not in (None, threading.get_ident()):
            raise SystemExit

    def _end_runs(self) -> None:
        self._exiting_thread = threading.get_ident()
        while self.waiting:
            time.sleep(0.01)


_exit_guard = _ExitGuard()


def run(
    problems: list[Problem],
    options: Options,
    workers: int | None = None,
    called: float | None = None,
) -> list[Solution]:
    """Without `workers` there is one problem. With them it is a batch, even if only of one.

    The time limit of one problem runs from `called`, a value of `time.perf_counter`.
    """
    settings = engine_options(options, problems)
    if not problems:
        return []
    if called is not None:
        settings[0].count_as_spent(time.perf_counter() - called)
    certificate = options.get("certificate")
    path = None if certificate is None else os.fspath(certificate)
    monitor = _monitor(options, settings[0], None if workers is None else len(problems))
    threads = min(workers or 1, len(problems))
    tiny = len(problems) == 1 and len(problems[0]) <= _TINY_NODES
    if tiny and not monitor and options.get("method", "auto") in _QUICK_METHODS:
        threads = 0

    def on_wait(done: int) -> bool:
        _exit_guard.check()
        return not monitor or monitor.tick(done)

    cores = [problem._core for problem in problems]
    on_progress = monitor.report if monitor else None
    answers: list[dict[str, Any] | None] = []
    failure = None
    _exit_guard.waiting.append(None)
    try:
        _exit_guard.check()
        answers, failure = _core.solve(cores, settings, threads, on_progress, on_wait, path)
        failure = failure or (monitor.failure if monitor else None)
    finally:
        _exit_guard.waiting.pop()
        if monitor:
            monitor.close(sum(map(bool, answers)), complete=bool(answers) and not failure)
    if failure is None:
        return [_solution(*pair) for pair in zip(problems, filter(None, answers), strict=True)]
    if isinstance(failure, KeyboardInterrupt):
        pairs = zip(problems, answers, strict=True)
        found = [_solution(problem, fields) if fields else None for problem, fields in pairs]
        _keep(found[0] if workers is None else found, failure)
    raise failure


def _monitor(options: Options, settings: _core.Options, batch_size: int | None) -> Monitor | None:
    callback = options.get("on_progress")
    bar = ProgressBar(settings, batch_size) if options.get("progress") else None
    return Monitor(callback, bar) if bar or callback is not None else None


def _keep(found: Solution | list[Solution | None] | None, interrupt: KeyboardInterrupt) -> None:
    global _last_interrupted
    _last_interrupted = found
    vars(interrupt)["solutions" if isinstance(found, list) else "solution"] = found
    if sys.version_info >= (3, 11):
        interrupt.add_note("icosian.last_interrupted() gives the best answer so far.")


def _solution(problem: Problem, fields: dict[str, Any]) -> Solution:
    for message in fields.pop("warnings"):
        warn(message)
    if log := fields.pop("log"):
        print(log, end="", file=sys.stderr)
    fields["history"] = [Progress(*row) for row in fields["history"]]
    return Solution(problem=problem, **fields)
