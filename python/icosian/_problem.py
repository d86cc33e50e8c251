"""Problems, from arrays, tables, graphs and files."""

from __future__ import annotations

import contextlib
import numbers
import operator
import os
import pickle
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import MISSING, Reals, first_missing, real_array, reals
from ._core import InputError
from ._graphs import cheapest_edges
from ._messages import warn, with_keywords
from ._reading import NoEdge, ban, read_options
from ._shapes import (
    begins_with_numbers,
    columns_by_position,
    fill_empty_cells,
    has_shape_of_matrix,
    heads_its_rows,
    labelled_matrix,
)
from ._tables import Table, is_instance, is_labelled
from ._times import Service, Windows, has_values

FilePath = str | os.PathLike[str]

_PICKLE_FORMAT = 2


class _MissingFileError(InputError, FileNotFoundError):
    """Callers may expect either."""


class Problem:
    """The nodes to visit and the costs between them. Make one with `read` or a `from_` method."""

    def __init__(
        self, factory: str, arguments: tuple[Any, ...], labels: Iterable[Hashable] | None = None
    ) -> None:
        # A problem pickles as the call that made it.
        self._call: tuple[str, tuple[Any, ...], list[Hashable] | None] = (factory, arguments, None)
        try:
            self._core: _core.Problem = getattr(_core, factory)(*arguments)
        except InputError as error:
            raise InputError(with_keywords(str(error))) from None
        # The user's table, if it has a row for each node. A pickle leaves it as bytes until it is
        # wanted, and so opens without the table's library.
        self._table: Any = None
        self._times: dict[str, Any] = {}
        if labels is not None:
            self._set_labels(list(labels))

    @classmethod
    def from_points(
        cls,
        points: ArrayLike,
        *,
        metric: str | None = None,
        labels: Iterable[Hashable] | None = None,
        input_format: Literal["points"] | None = None,
    ) -> Problem:
        """Two or three coordinates a row. For `haversine`: latitude, then longitude.

        The default metric is `euclidean`. `input_format="points"` says that a shape which might be
        something else is meant: a square, or rows of more than three coordinates.
        """
        if input_format not in (None, "points"):
            raise InputError(f"an array is read as points, not as {input_format}; see Problem")
        array = _coordinates(points, "points")
        height, width = array.shape
        if width < 2 or (width > 3 and not input_format):
            hint = "; pass a table of costs as matrix=" if height == width else ""
            hint += '; for more coordinates, give input_format="points"' if width > 3 else ""
            raise InputError(f"points must have shape (n, 2) or (n, 3), not {array.shape}{hint}")
        problem = cls("from_points", (array, metric or ""), labels)._announced()
        if height == width and not input_format and not array.diagonal().any():
            warn(
                "the rows of this square are read as points; pass a table of costs as matrix=, or "
                'to end this warning give input_format="points"'
            )
        return problem

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        *,
        labels: Iterable[Hashable] | None = None,
        no_edge: NoEdge = None,
    ) -> Problem:
        """Costs from each row to each column, in an array or a table. The diagonal is ignored.

        Infinity is no edge, and so is each value of `no_edge`. NaN there stands for every kind of
        missing value, which is otherwise an error.
        """
        table = Table.of(matrix)
        array, names = (
            (real_array(matrix, "matrix"), None) if table is None else labelled_matrix(table)
        )
        if array.shape[0] != array.shape[1]:
            raise InputError(f"a matrix must be square, not of shape {array.shape}")
        np.fill_diagonal(array, 0)
        ban(array, no_edge)
        if place := first_missing(array):
            raise InputError(
                f"the cost in row {place[0]}, column {place[1]} is {MISSING}; "
                "if there is no such edge, give infinity, or no_edge=math.nan"
            )
        problem = cls("from_matrix", (array,), names if labels is None else labels)._announced()
        _warn_of_triangle(array)
        problem._table = None if table is None else table.snapshot()
        return problem

    @classmethod
    def from_edges(
        cls,
        size: int,
        edges: Iterable[tuple[int, int, float]],
        *,
        directed: bool = False,
        labels: Iterable[Hashable] | None = None,
        no_edge: NoEdge = None,
    ) -> Problem:
        """Each edge is (from, to, cost), between indices. Those that are not listed are banned."""
        try:
            listed = [(operator.index(a), operator.index(b), cost) for a, b, cost in edges]
            costs = np.array(reals([cost for _, _, cost in listed]))
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"each edge must be two node indices and a cost: {error}") from None
        ban(costs, no_edge)
        links = [(a, b, cost) for (a, b, _), cost in zip(listed, costs.tolist(), strict=True)]
        for a, b, cost in links:
            if cost != cost and a != b:
                raise InputError(f"the cost of the edge from index {a} to {b} is {MISSING}")
        try:
            return cls("from_edges", (size, links, directed), labels)._announced()
        except TypeError:
            raise InputError("each edge must be two node indices and a cost") from None

    @classmethod
    def from_strokes(
        cls, strokes: ArrayLike, *, metric: str = "euclidean", directed: bool = False
    ) -> Problem:
        """x1, y1, x2, y2 a row. Each is drawn whole, and only the travel between them counts.

        With `directed`, each is drawn from its first end to its second.
        """
        array = _coordinates(strokes, "strokes")
        if array.shape[1] != 4:
            raise InputError(f"strokes must have shape (n, 4), not {array.shape}")
        return cls("from_strokes", (array, metric, bool(directed)))._announced()

    @classmethod
    def from_graph(cls, graph: Any, *, weight: str = "weight", no_edge: NoEdge = None) -> Problem:
        """A NetworkX graph, whose nodes become the labels. An edge without a weight costs 1."""
        edges = cheapest_edges(graph, weight, no_edge)
        return cls.from_edges(len(graph), edges, directed=graph.is_directed(), labels=graph)

    @classmethod
    def from_table(
        cls,
        table: Any,
        *,
        metric: str | None = None,
        directed: bool = False,
        columns: Sequence[Hashable] = (),
        input_format: str | None = None,
        decimal_mark: str | None = None,
        no_edge: NoEdge = None,
        label: Hashable | None = None,
        cost: Hashable | None = None,
        windows: Windows = None,
        service: Service = None,
        speed: float | None = None,
    ) -> Problem:
        """A table of pandas, polars or Arrow, with the columns that a CSV file would have: points,
        places, edges, strokes or a matrix."""
        given = Table.of(table)
        if given is None:
            kind = type(table).__name__
            raise InputError(f"a table must be of pandas, polars or Arrow, not of the type {kind}")
        options = read_options(
            metric=metric,
            directed=directed,
            columns=columns,
            input_format=input_format,
            decimal_mark=decimal_mark,
            no_edge=no_edge,
            label=label,
            cost=cost,
            windows=windows,
            service=service,
            speed=speed,
        )
        times = _take_times(options, has_values(options))
        problem = _from_table(given, options)
        if problem.metric != "edges" and problem._table is None:
            problem._table = given.snapshot()
        return problem._with_times(times)

    def with_times(
        self, windows: Windows = None, *, service: Service = None, speed: float | None = None
    ) -> Problem:
        """A copy with time windows. The tour then begins at `start`, or else at the first node.

        windows: for each node, the earliest and the latest time at which service may begin, as
            numbers in the unit of the costs, or clock times such as "9:30". None is an open side.
        service: the time spent at each node, or one value for all. With clock times it has a
            unit, as "5min" or a timedelta does.
        speed: cost units an hour, for clock times.
        """
        return self._with_times(read_options(windows=windows, service=service, speed=speed))

    def _with_times(self, times: dict[str, Any]) -> Problem:
        if not times:
            return self
        windows, service = times.get("windows", []), times.get("service", [])
        if windows and isinstance(windows[0], str):
            raise InputError(
                "windows= names columns, which only a table of stops has; give a pair for each node"
            )
        if not windows and (self._core.timed or not service):
            raise InputError("give windows= together with service= and speed=")
        timed = object.__new__(Problem)
        vars(timed).update(vars(self))
        timed._times = times
        try:
            timed._core = self._core.with_times(
                windows, [service] if isinstance(service, str) else service, times.get("speed")
            )
        except InputError as error:
            raise InputError(with_keywords(str(error))) from None
        return timed

    def __reduce__(self) -> tuple[Any, ...]:
        table = self._table if isinstance(self._table, bytes) else None
        if table is None and self._table is not None:
            # A cell that cannot be pickled, such as a function, must not cost the whole answer.
            with contextlib.suppress(pickle.PicklingError, TypeError, AttributeError):
                table = pickle.dumps(self._table)
        return _restore, (_PICKLE_FORMAT, *self._call, table, self._times)

    def __len__(self) -> int:
        return self._core.size

    def __repr__(self) -> str:
        return f"<icosian.Problem: {self._core.description}>"

    @property
    def name(self) -> str:
        return self._core.name

    @property
    def metric(self) -> str:
        """The metric's name, or `matrix` or `edges`."""
        return self._core.metric

    @property
    def directed(self) -> bool:
        return self._core.directed

    @cached_property
    def labels(self) -> Sequence[Hashable]:
        """What each node is called in the input, or else its number from 1, as text."""
        return self._call[2] or [self._core.label(node) for node in range(len(self))]

    def index(self, label: Hashable) -> int:
        """The node with this label. Raises InputError if there is none, or more than one."""
        if not self._has_labels:
            raise InputError(f"no node is called {label!r:.80}: these have only indices, from 0")
        try:
            nodes = self._nodes_by_label.get(label, [])
        except TypeError:
            raise InputError(f"{label!r:.80} is neither an index nor a label") from None
        if len(nodes) > 1:
            raise InputError(f"the label {label!r} is ambiguous: indices {nodes[:2]} both have it")
        if nodes:
            return nodes[0]
        # The library matches text more loosely, and looks in a table's other columns too.
        if self._call[0] in ("read", "from_frame") and isinstance(label, str | numbers.Real):
            return self._core.find(str(label))
        first, last = self.labels[0], self.labels[-1]
        raise InputError(
            f"no node has the label {label!r:.80}; they run from {first!r} to {last!r}"
        )

    def cost(self, origin: int, destination: int) -> float:
        """Infinity where there is no edge."""
        return self._core.cost(origin, destination)

    def write(self, path: FilePath) -> None:
        """Writes .tsp, .atsp, .csv, .json, .geojson or .gpx, losing no digit."""
        for message in self._core.write(os.fspath(path)):
            warn(message)

    def read_tour(self, path: FilePath) -> list[int]:
        """The nodes that a .tour, .sol or .json answer lists."""
        return _core.read_tour(os.fspath(path), self._core)

    @cached_property
    def _has_labels(self) -> bool:
        """A file's nodes are numbered from 1 if they have no names, as for the command. Those of an
        array are not, or "3" would be the node with index 2."""
        return self._call[2] is not None or self._call[0] == "read" or self._core.named

    @cached_property
    def _nodes_by_label(self) -> dict[Hashable, list[int]]:
        nodes: dict[Hashable, list[int]] = {}
        for node, label in enumerate(self.labels):
            nodes.setdefault(label, []).append(node)
        return nodes

    def _set_labels(self, labels: list[Hashable]) -> None:
        if len(labels) != len(self):
            raise InputError(f"there are {len(labels)} labels for {len(self)} nodes")
        self._core.set_labels([str(label) for label in labels])
        self._call = (*self._call[:2], labels)

    def _announced(self) -> Problem:
        """Gives the warnings of the library, which a pickle does not repeat."""
        for message in self._core.warnings:
            warn(message)
        return self


def _restore(
    version: int, factory: str, arguments: tuple[Any, ...], labels: Any, *later: Any
) -> Problem:
    """Stored pickles name this function and the factories of `_core`, so those names must stay."""
    if version > _PICKLE_FORMAT:
        raise InputError(f"a pickle of format {version} needs a later release of icosian")
    if factory == "parse":
        names = ("input_format", "metric", "directed", "columns", "decimal_mark")
        options = dict(zip(names, arguments[2:], strict=True))
        factory, arguments = "read", (*arguments[:2], options)
    problem = Problem(factory, arguments, labels)
    problem._table = later[0] if later else None
    return problem._with_times(later[1] if len(later) > 1 else {})


def _take_times(options: dict[str, Any], wanted: bool) -> dict[str, Any]:
    """Removes the options of `with_times`, and gives them."""
    names = options.keys() & {"windows", "service", "speed"} if wanted else ()
    return {name: options.pop(name) for name in names}


def read(
    path: FilePath,
    *,
    metric: str | None = None,
    input_format: str | None = None,
    directed: bool = False,
    columns: Sequence[Hashable] = (),
    decimal_mark: str | None = None,
    no_edge: NoEdge = None,
    label: Hashable | None = None,
    cost: Hashable | None = None,
    sheet: str | int | None = None,
    windows: Windows = None,
    service: Service = None,
    speed: float | None = None,
) -> Problem:
    """Reads any file that the command can, with the command's options for reading."""
    options = read_options(
        metric=metric,
        input_format=input_format,
        directed=directed,
        columns=columns,
        decimal_mark=decimal_mark,
        no_edge=no_edge,
        label=label,
        cost=cost,
        sheet=sheet,
        windows=windows,
        service=service,
        speed=speed,
    )
    times = _take_times(options, has_values(options))
    return Problem("read", (*_load(path), options))._announced()._with_times(times)


def read_instances(path: FilePath, options: dict[str, Any]) -> list[Problem]:
    """For a file that may have one instance a line. Any other file gives one."""
    arguments = (*_load(path), options)
    metric = options.get("metric", "euclidean")
    instances = [np.reshape(numbers, (-1, 2)) for numbers in _core.instances_in(*arguments)]
    problems = [Problem("from_points", (points, metric)) for points in instances]
    return problems or [Problem("read", arguments)._announced()]


def _load(path: FilePath) -> tuple[bytes, str]:
    """The bytes of a file, and its name for messages."""
    name = os.fsencode(path).decode(errors="replace")
    try:
        return Path(path).read_bytes(), name
    except OSError as error:
        kind = _MissingFileError if isinstance(error, FileNotFoundError) else InputError
        raise kind(f"{name}: {error.strerror}") from None


def as_problem(source: Any, matrix: Any, reading: dict[str, Any]) -> Problem:
    """What the arguments of `solve` stand for. `reading` has the options of `read`."""
    if (source is None) == (matrix is None):
        raise InputError("give either points (or a problem, table, graph or path) or matrix=")
    given = dict(reading)
    has_columns = isinstance(source, str | os.PathLike) or (
        not isinstance(source, np.ndarray) and Table.of(source) is not None
    )
    if times := _take_times(given, not has_columns):
        return as_problem(source, matrix, given)._with_times(times)

    def only(kind: str, *names: str) -> dict[str, Any]:
        for name in given.keys() - names:
            raise InputError(f"{name}= does not apply to {kind}")
        return given

    if matrix is not None:
        return Problem.from_matrix(matrix, **only("a matrix, which has its costs", "no_edge"))
    if isinstance(source, Problem):
        only("a Problem, which has its costs")
        return source
    if isinstance(source, str | os.PathLike):
        return read(source, **given)
    if is_instance(source, "networkx", "Graph"):
        only("a graph, which has its costs", "cost", "no_edge")
        return Problem.from_graph(source, weight=given.pop("cost", "weight"), **given)
    if not isinstance(source, np.ndarray) and Table.of(source) is not None:
        return Problem.from_table(source, **only("a table", *given.keys() - {"sheet"}))
    return Problem.from_points(source, **only("an array of points", "metric", "input_format"))


def _coordinates(values: Any, name: str) -> Reals:
    table = Table.of(values)
    array = (
        real_array(values, name) if table is None else table.array(range(len(table.names)), name)
    )
    if place := first_missing(array):
        raise InputError(f"row {place[0]} of the {name} has a coordinate that is {MISSING}")
    return array


def _warn_of_triangle(costs: Reals) -> None:
    """Half of a symmetric matrix, as `np.triu` gives it, is another problem."""
    if len(costs) < 3:
        return
    for fill, name in ((0.0, "0, and 0 is a cost"), (np.inf, "infinite, which is no edge")):
        if fill in (costs[0, 1], costs[1, 0]):
            others = costs != fill
            if np.tril(others, -1).any() != np.triu(others, 1).any():
                warn(f"one triangle is all {name}; for a symmetric matrix, mirror the other")


def _from_table(table: Table, options: dict[str, Any]) -> Problem:
    """The library knows what column names mean. Only a table whose names say nothing is told by its
    shape, here."""
    names = [str(name) for name in table.names]
    kind = options.get("input_format")
    if kind == "matrix" or (not kind and "columns" not in options and heads_its_rows(table)):
        return _matrix_from_table(table, options)
    if "columns" not in options and not _core.recognises(names, options):
        if not kind and has_shape_of_matrix(table):
            return _matrix_from_table(table, options)
        if (
            not is_labelled(table.names)
            and options.keys() <= {"metric"}
            and begins_with_numbers(table)
        ):
            return Problem.from_points(table.original, labels=table.index(), **options)
        options = {**columns_by_position(table, options), **options}
    cells = [table.column(position) for position in range(len(names))]
    problem = Problem("from_frame", (names, cells, options))._announced()
    # A column of names prevails over the index, which may be only what filtering has left.
    if problem.metric != "edges" and not problem._core.named and (index := table.index()):
        problem._set_labels(index)
    return problem


def _matrix_from_table(table: Table, options: dict[str, Any]) -> Problem:
    if "metric" in options:
        warn("metric= is not used, since this table is a matrix")
    for name in options.keys() - {"input_format", "no_edge", "directed", "metric"}:
        raise InputError(f"{name}= does not apply to a matrix, which this table is")
    costs, labels = labelled_matrix(table)
    ban(costs, options.get("no_edge"))
    if table.index() is None and is_labelled(table.names):
        fill_empty_cells(costs)
    return Problem.from_matrix(costs, labels=labels)
