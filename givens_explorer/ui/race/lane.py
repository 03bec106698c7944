"""One method's run, as its events tell it. It computes only as far as it is asked to."""

import math
from collections import deque
from concurrent.futures import Future
from dataclasses import asdict
from typing import Any

import numpy as np

from ...algorithms import find_method
from ...core.circuits import infidelity
from ...core.errors import InputError
from ...core.problem import Problem, count_repeated
from ...core.residual import Measures
from ...core.result import Result
from ...core.trace import first_under_epsilon
from ...events import Event, Progress, Rebased, Started, Step, Sweep
from ...run import DrivenRun, PolishingRun
from ...run.step_table import StepTable
from ..shell.precompile import precompile
from ..shell.run_driver import Driver
from ..shell.workers import MEMORY, QUICK_DIMENSION, submit
from .wire import Entry

SWEEPS = 10  # for each press of the polish button
MAX_POLISHINGS = 50  # presses

_SWEPT_ROTATION, _SWEPT_ROW = 32, 8  # bytes that the feed keeps of a sweep, for each of these


class Lane(Driver):
    """A worker thread hears the events, and `news` retells them for the browser."""

    def __init__(self, problem: Problem, method: str, budget: int) -> None:
        super().__init__()
        self.problem, self.method, self.budget = problem, method, budget
        self.wanted = self.wanted_polishings = self.polishings = 0
        self.hurried = False  # whether to run to the end, whatever is wanted
        self.trace = StepTable()
        self.result: Result | None = None  # of the run, and then of its latest polishing
        self._ending = ""  # why the run stopped, before any polishing
        self._progress: Progress | None = None
        self._start_error = math.inf
        self._eigenspace: Future[float] | None = None
        self._matching = np.empty(0, np.int64)
        self._untold: deque[Entry | np.ndarray] = deque()  # an array stands for a step
        self._told_steps = 0
        self._told_state: Entry = {}
        self._sweeps_memory = MEMORY.reserve()

    @property
    def may_rebase(self) -> bool:
        return find_method(self.method).rebases and count_repeated(self.problem) > 0

    @property
    def settled(self) -> bool:
        """Whether it has ended, with all that was asked of it."""
        measuring = self._eigenspace is not None and not self._eigenspace.done()
        done = self.polishings >= self.wanted_polishings and not measuring
        return self.phase == "failed" or (self.phase == "finished" and done)

    def want_polishings(self, count: int) -> None:
        """Polish so many times in all; or raise `InputError`, if that is past a bound."""
        if count <= self.wanted_polishings:
            return
        if count > MAX_POLISHINGS:
            raise InputError(
                f"A lane is polished at most {MAX_POLISHINGS} times. For more, export its "
                "factorization and use gx.polish."
            )
        sweep = _SWEPT_ROTATION * self.budget + _SWEPT_ROW * self.problem.dimension
        self._sweeps_memory.resize(count * SWEEPS * sweep)
        self.wanted_polishings = count

    def wake(self) -> None:
        if self.phase == "finished" and self.polishings < self.wanted_polishings:
            self.polishings += 1
            self.phase, self._eigenspace = "running", None
        super().wake()

    def close(self) -> None:
        super().close()
        self._sweeps_memory.release()
        if self._eigenspace:
            self._eigenspace.cancel()

    def is_due(self) -> bool:
        return len(self.trace) < self.wanted or self.hurried or self.polishings > 0

    def begin(self) -> DrivenRun:
        if self.result:
            return PolishingRun(self.result.factorization, self.problem, SWEEPS)
        run = DrivenRun(self.problem, self.method, budget=self.budget)
        precompile(self.method, self.problem)
        return run

    def hear(self, event: Event) -> None:
        self._progress = event if isinstance(event, Progress) else None
        if (run := self.run) is None:
            return
        if isinstance(event, Step):
            self.trace.append(event)
            self._untold.append(self._rematch(run.matched_rows()))
        elif isinstance(event, Sweep):
            fast = run.result().factorization
            steps = {
                "i": fast.pairs[:, 0],
                "j": fast.pairs[:, 1],
                "angle": fast.angles,
                "phase": fast.phases,
            }
            self._untold.append(
                {"type": "sweep", "error": event.error, "matching": fast.permutation} | steps
            )
        elif isinstance(event, Started | Rebased) and not self.polishings:
            self.problem, self._matching = run.problem, run.matched_rows().copy()
            self._start_error = event.error
            measures = {name: getattr(event, name) for name in Measures._fields} | {"seconds": 0}
            start = {"matching": self._matching.copy(), "rebased": isinstance(event, Rebased)}
            self._untold.append({"type": "start", "measures": measures} | start)

    def conclude(self, result: Result) -> None:
        if count_repeated(self.problem):
            long = self.problem.dimension > QUICK_DIMENSION
            self._eigenspace = submit(lambda: result.eigenspace_error, long=long)
        self.result = result
        if not self.polishings:
            self._ending = result.stop_reason

    def news(self) -> list[Entry]:
        """What has happened since the last call."""
        state = self._state()  # first, so that "finished" never overtakes the last step
        heard = [self._untold.popleft() for _ in range(len(self._untold))]
        entries = [item for item in heard if isinstance(item, dict)]
        if moves := [item for item in heard if isinstance(item, np.ndarray)]:
            entries.append(self._steps(moves))
        if state != self._told_state:
            entries.append(state)
        self._told_state = state
        return entries

    def _rematch(self, rows: np.ndarray) -> np.ndarray:
        """A (column, old row XOR new row) for each change, which also undoes that change."""
        columns = (rows != self._matching).nonzero()[0]
        if not len(columns):
            return columns
        moves = np.empty(2 * len(columns), np.int64)
        moves[::2], moves[1::2] = columns, (rows ^ self._matching)[columns]
        self._matching[:] = rows
        return moves

    def _steps(self, moves: list[np.ndarray]) -> Entry:
        rows = self.trace.rows[self._told_steps :][: len(moves)]
        self._told_steps += len(moves)
        names = "i", "j", "angle", "phase", *Measures._fields, "seconds"
        return {name: rows[name].copy() for name in names} | {
            "type": "steps",
            "right": rows["side"] == "right",
            "moved": np.array([len(step) // 2 for step in moves]),
            "moves": np.concatenate(moves),
        }

    def _state(self) -> Entry:
        phase: Any = self.phase
        if phase in ("running", "concluding"):
            plans = find_method(self.method).plans and not len(self.trace)
            phase = "polishing" if self.polishings else "planning" if plans else "running"
        future, progress, result = self._eigenspace, self._progress, self.result
        neighbours_only = find_method(self.method).neighbours_only
        known = future and future.done() and not future.cancelled() and not future.exception()
        return {
            "type": "state",
            "phase": phase,
            "ending": self._ending,
            "failure": self.failure,
            "progress": progress and asdict(progress),
            "hurried": self.hurried,
            "n_eps": first_under_epsilon(self._start_error, self.trace.rows["error"]),
            "polishings": self.polishings,
            "eigenspace": future.result() if future and known else None,
            "infidelity": infidelity(result.error) if result and neighbours_only else None,
        }
