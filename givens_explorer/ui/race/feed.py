"""A race as the browser gets it: a list of entries that only grows.

A player that has the first n entries needs only those after them, and a saved race is all of them.
"""

import time
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any, Literal

import numpy as np

from ...algorithms import METHODS
from ...core.checks import BYTES_PER_ENTRY
from ...core.display import COMPILING
from ...core.metrics import WHY_EIGENSPACE
from ...core.problem import Kind, Problem, is_complex, kind_of, spectrum, symmetric_of
from ...core.result import REBASED
from ...core.trace import EPSILON
from ...problems.targets import Target
from ..shell.charts import charts_for
from ..shell.compiling import compiling
from ..shell.theme import PHASE_COLORS, method_color, method_label
from ..widgets.building import numbers_in
from ..widgets.position import fits_microscope
from .lane import Lane
from .layout import layout_entry, names_of
from .wire import Entry, weight

LOOK = 0.02  # seconds between two looks at whether a race has ended
_BATCH = 2**21  # bytes to a message, so that a slow network shows progress and soon changes races
_ORIGINS = {"paper": "From the paper", "ours": "Ours, not in the paper", "yours": "Registered"}
_STRICTER = (
    "It plays by stricter rules: only neighbouring rows turn, and nothing is permuted. It plans "
    "the whole circuit, so its error may rise before it falls."
)
_ONE_SIZE = 1.001  # at most, the largest entry over the smallest
_numbers = count()


def memory_needed(target: Target, lanes: int, budget: int) -> int:
    """Bytes for each lane's run and its steps, and for S."""
    numbers = numbers_in(target)
    return lanes * (BYTES_PER_ENTRY * numbers + 400 * budget) + 4 * numbers


class Feed:
    """Lanes with no race yet, or no longer, and a `status` that says why."""

    def __init__(
        self,
        methods: Sequence[str],
        phase: Literal["waiting", "idle", "ready"] = "idle",
        status: str = "",
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.number = next(_numbers)
        self.lanes: list[Lane] = []
        lanes = [_introduce(method, options) for method in methods]
        self.lineup: Entry = {"type": "lineup", "phase": phase, "status": status, "lanes": lanes}
        self.lineup["charts"] = charts_for(Kind.MATRIX)
        self.entries = [self.lineup]
        self._compiling = False

    @property
    def busy(self) -> bool:
        """Whether there may soon be news without any command."""
        return any(lane.busy for lane in self.lanes)

    def catch_up(self) -> None:
        """Add what has happened, and let the lanes go on."""
        if self._compiling != compiling():
            self._compiling ^= True
            self.entries.append({"type": "wait", "reason": COMPILING if self._compiling else ""})
        for index, lane in enumerate(self.lanes):
            lane.wake()
            for entry in lane.news():
                if entry.get("rebased"):
                    self.entries += in_rows(f"target {index}", lane.problem.matrix)
                self.entries.append(entry | {"lane": index})

    def after(self, first: int) -> list[Entry]:
        """A batch of entries, from that one on."""
        batch, room = [], _BATCH
        for entry in self.entries[first:]:
            batch.append(entry)
            if (room := room - weight(entry)) <= 0:
                break
        return batch

    def close(self) -> None:
        for lane in self.lanes:
            lane.close()


class RaceFeed(Feed):
    """Methods at work on a problem. `opening` tells the player how to begin: see `Lineup`.

    `graph` is the one behind the problem, if that is known. It may say where its nodes lie.
    Each method is given those of the `options` that it takes.
    """

    def __init__(
        self,
        problem: Problem,
        methods: Sequence[str],
        budget: int,
        graph: Any = None,
        options: Mapping[str, Any] | None = None,
        **opening: object,
    ) -> None:
        d = problem.dimension
        super().__init__(methods, "ready", f"Target: {problem.name}, d\xa0=\xa0{d}", options)
        self.problem, self.budget = problem, budget
        self._graph = graph
        self.lanes = [Lane(problem, method, budget, options) for method in methods]
        self.lineup |= opening | {
            "d": d,
            "budget": budget,
            "charts": charts_for(kind_of(problem)),
            "drawable": kind_of(problem) is Kind.GRAPH,
            "judged_by": "off_diagonal" if kind_of(problem) is Kind.SYMMETRIC else "error",
            "names": names_of(problem),
            "complex": is_complex(problem),
            "flat": _is_flat(problem.matrix),
            "phases": PHASE_COLORS,
            "small": fits_microscope(problem),
            "epsilon": EPSILON,
            "why": {"rebased": REBASED, "eigenspace": WHY_EIGENSPACE},
        }
        self.entries += in_rows("target", problem.matrix)

    def hurry(self, lanes: Sequence[Lane]) -> bool:
        """Send these lanes on to their ends. Returns whether all is there, and in the entries."""
        settled = all(lane.settled for lane in lanes)
        for lane in lanes:
            lane.hurried = not settled
        self.catch_up()
        return settled

    def finish(self) -> None:
        """Wait until every lane has ended."""
        while not self.hurry(self.lanes):
            time.sleep(LOOK)

    def symmetric(self) -> list[Entry]:
        """S over its largest eigenvalue, so that no entry of V^H S V exceeds 1. This takes time."""
        problem, values = self.problem, spectrum(self.problem)
        scale = np.abs(values).max() or 1.0
        single = np.complex64 if is_complex(problem) else np.float32
        if problem.laplacian is not None:
            matrix = (problem.laplacian / scale).astype(single).toarray()
        elif (given := symmetric_of(problem)) is not None:
            matrix = (given / scale).astype(single)
        else:
            basis = problem.matrix.astype(single)
            matrix = (basis * (values / scale).astype(np.float32)) @ basis.conj().T
        return list(in_rows("symmetric", matrix))

    def layout(self) -> list[Entry]:
        """The graph as it is drawn, if there is one. This takes time."""
        laplacian = self.problem.laplacian
        return [] if laplacian is None else [layout_entry(laplacian, self._graph)]


def in_rows(name: str, matrix: np.ndarray) -> Iterator[Entry]:
    """A matrix as entries of a batch each. They are views, and cost no memory until packed."""
    rows = max(_BATCH // matrix[0].nbytes, 1)
    for first in range(0, len(matrix), rows):
        yield {"type": "rows", "name": name, "first": first, "values": matrix[first : first + rows]}


def _is_flat(matrix: np.ndarray) -> bool:
    """Whether all entries have one size. Most matrices show in their first row that they do not."""
    return all(np.abs(row).max() <= _ONE_SIZE * np.abs(row).min() for row in matrix)


def _introduce(method: str, options: Mapping[str, Any] | None) -> dict[str, str]:
    entry = METHODS[method]
    return {
        "name": method,
        "label": method_label(method, options),
        "origin": entry.origin,
        "rules": _STRICTER if entry.neighbours_only else "",
        "credit": _ORIGINS[entry.origin],
        "summary": entry.summary,
        "color": method_color(method),
    }
