"""One method's run, as its events tell it. It computes only as far as it is asked to."""

import math
from collections import deque
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from ...algorithms import find_method, options_of
from ...algorithms.aims import MEASURE_NAMES, Measure
from ...core.circuits import infidelity
from ...core.errors import InputError
from ...core.problem import Kind, Problem, count_repeated, kind_of
from ...core.residual import Measures
from ...core.result import Result
from ...core.trace import first_under_epsilon
from ...events import Event, Progress, Rebased, Started, Step, Sweep
from ...run import DrivenRun, PolishingRun
from ...run.harm import judged_by
from ...run.step_table import StepTable
from ..shell.precompile import precompile
from ..shell.run_driver import Driver
from ..shell.theme import method_label
from ..shell.workers import MEMORY, QUICK_DIMENSION, submit
from .wire import Entry

SWEEPS = 10  # for each press of the polish button
MAX_POLISHINGS = 50  # presses

_SWEPT_ROTATION, _SWEPT_ROW = 32, 8  # bytes that the feed keeps of a sweep, for each of these
_AS_GOOD_AS_EXACT = 1e-8  # a method that stalls at the solution leaves up to about this


class _Outcome(NamedTuple):
    """The result of the run, or of a polishing."""

    result: Result
    eigenspace: Future[float] | None  # where eigenvalues repeat
    sweeps: int  # since the run ended

    @property
    def measuring(self) -> bool:
        return self.eigenspace is not None and not self.eigenspace.done()

    def score(self, measure: Measure) -> float | None:
        """None for an eigenspace error that is not known."""
        if measure != "eigenspace_error":
            return float(getattr(self.result, measure))
        future = self.eigenspace
        known = future and future.done() and not future.cancelled() and not future.exception()
        return future.result() if future and known else None


class Lane(Driver):
    """A worker thread hears the events, and `news` retells them for the browser.

    A polishing that is undone is kept, so that undoing and redoing it costs no work and no memory.
    """

    def __init__(
        self, problem: Problem, method: str, budget: int, options: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__()
        self.problem, self.method, self.budget = problem, method, budget
        self.options = options_of(method, options or {})
        self.label = method_label(method, self.options)
        self.aim = _aim_of(method, problem)
        self.wanted = self.wanted_polishings = 0
        self.hurried = False  # whether to run to the end, whatever is wanted
        self.trace = StepTable()
        self._outcomes: list[_Outcome] = []  # by the number of polishings
        self._sweeps = 0  # heard, in all of them
        self._ending = ""  # why the run stopped, before any polishing
        self._progress: Progress | None = None
        self._start_error = math.inf
        self._matching = np.empty(0, np.int64)
        self._untold: deque[Entry | np.ndarray] = deque()  # an array stands for a step
        self._told_steps = 0
        self._told_state: Entry = {}
        self._sweeps_memory = MEMORY.reserve()

    @property
    def may_rebase(self) -> bool:
        return find_method(self.method).rebases and count_repeated(self.problem) > 0

    @property
    def result(self) -> Result | None:
        """Of the run, with the polishings that are made and not undone."""
        return self._outcome.result if self._outcome else None

    @property
    def _outcome(self) -> _Outcome | None:
        outcomes = self._outcomes[: self.wanted_polishings + 1]
        return outcomes[-1] if outcomes else None

    @property
    def _owes_polishing(self) -> bool:
        return 0 < len(self._outcomes) <= self.wanted_polishings

    @property
    def settled(self) -> bool:
        """Whether it has ended, with all that was asked of it."""
        if self.phase != "finished":
            return self.phase == "failed"
        return not (self._owes_polishing or any(each.measuring for each in self._outcomes))

    def want_polishings(self, count: int) -> None:
        """Polish so many times in all, or undo those past that. It may raise `InputError`."""
        if count and self.aim is None:
            raise InputError(f"Polishing could only harm {self.label}.")
        if count > MAX_POLISHINGS:
            raise InputError(
                f"A lane is polished at most {MAX_POLISHINGS} times. For more, export its "
                "factorization and use gx.polish."
            )
        sweep = _SWEPT_ROTATION * self.budget + _SWEPT_ROW * self.problem.dimension
        self._sweeps_memory.resize(max(count, len(self._outcomes) - 1) * SWEEPS * sweep)
        self.wanted_polishings = count

    def wake(self) -> None:
        if self.phase == "finished" and self._owes_polishing:
            self.phase = "running"
        super().wake()

    def close(self) -> None:
        super().close()
        self._sweeps_memory.release()
        for outcome in self._outcomes:
            if outcome.eigenspace:
                outcome.eigenspace.cancel()

    def is_due(self) -> bool:
        polished = self.wanted_polishings > 0 or bool(self._outcomes)
        return len(self.trace) < self.wanted or self.hurried or polished

    def begin(self) -> DrivenRun:
        if self._outcomes and self.aim:
            latest = self._outcomes[-1].result.factorization
            return PolishingRun(latest, self.problem, SWEEPS, self.aim)
        run = DrivenRun(self.problem, self.method, budget=self.budget, **self.options)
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
            result = run.result()
            fast = result.factorization
            steps = {
                "i": fast.pairs[:, 0],
                "j": fast.pairs[:, 1],
                "angle": fast.angles,
                "phase": fast.phases,
            }
            measures = {"error": event.error, "off_diagonal": event.off_diagonal}
            sweep = {"type": "sweep", "score": result.sweeps[-1], "matching": fast.permutation}
            self._untold.append(sweep | measures | steps)
            self._sweeps += 1
        elif isinstance(event, Started | Rebased) and not self._outcomes:
            self.problem, self._matching = run.problem, run.matched_rows().copy()
            self._start_error = event.error
            measures = {name: getattr(event, name) for name in Measures._fields} | {"seconds": 0}
            start = {"matching": self._matching.copy(), "rebased": isinstance(event, Rebased)}
            self._untold.append({"type": "start", "measures": measures} | start)

    def conclude(self, result: Result) -> None:
        eigenspace = None
        if count_repeated(self.problem):
            long = self.problem.dimension > QUICK_DIMENSION
            eigenspace = submit(lambda: result.eigenspace_error, long=long)
        self._ending = self._ending or result.stop_reason
        self._outcomes.append(_Outcome(result, eigenspace, self._sweeps))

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
        if phase != "failed" and self._outcomes:
            phase = "polishing" if self._owes_polishing else "finished"
        elif phase in ("running", "concluding"):
            plans = find_method(self.method).plans and not len(self.trace)
            phase = "planning" if plans else "running"
        outcome, progress = self._outcome, None if phase == "finished" else self._progress
        is_circuit = find_method(self.method).neighbours_only
        eigenspace = outcome.score("eigenspace_error") if outcome else None
        return {
            "type": "state",
            "phase": phase,
            "ending": self._ending,
            "failure": self.failure,
            "progress": progress and asdict(progress),
            "hurried": self.hurried,
            "n_eps": first_under_epsilon(self._start_error, self.trace.rows["error"]),
            "polishings": self.wanted_polishings,
            "sweeps": outcome.sweeps if outcome and phase != "polishing" else self._sweeps,
            "aim": self._aim_entry(),
            "eigenspace": eigenspace,
            "solved": eigenspace is not None and eigenspace < _AS_GOOD_AS_EXACT,
            "infidelity": infidelity(outcome.result.error) if outcome and is_circuit else None,
        }

    def _aim_entry(self) -> Entry | None:
        """What polishing lowers, once the run has ended, and whether there is any left to lower."""
        if self.aim is None or (outcome := self._outcome) is None:
            return None
        score = outcome.score(self.aim)
        return {
            "measure": self.aim,
            "name": MEASURE_NAMES[self.aim],
            "before": self._outcomes[0].score(self.aim),
            "improvable": len(self.trace) > 0 and score is not None and score > _AS_GOOD_AS_EXACT,
        }


def _aim_of(method: str, problem: Problem) -> Measure | None:
    """Every lane goes by the measure on its card, but for a graph each goes by its own."""
    if kind_of(problem) is Kind.SYMMETRIC:
        return "off_diagonal"
    if kind_of(problem) is Kind.MATRIX:
        return "error"
    return judged_by(find_method(method), problem)
