"""Stepping a method: what follows from each thing that it yields."""

import threading
from collections.abc import Callable, Generator

from ..algorithms import Method
from ..algorithms.task import Task, Working
from ..core.problem import Problem
from ..core.residual import SETTLED, Measures
from ..core.result import StopReason
from ..events import Event, Progress, Rebased, Step
from ..kernels.rotations import Rotation
from .recording import Recorder
from .settings import Settings
from .stopwatch import Stopwatch


class Stepper:
    """Asks a method for its moves, and makes them in a recorder."""

    def __init__(
        self,
        method: Method,
        recorder: Recorder,
        stopwatch: Stopwatch,
        on_rebase: Callable[[Measures], None],
    ) -> None:
        self._method = method
        self._recorder = recorder
        self._stopwatch = stopwatch
        self._on_rebase = on_rebase

    def events(
        self, settings: Settings, stopping: threading.Event, keeping_plan: threading.Event
    ) -> Generator[Event | None, None, StopReason]:
        """Yield after each move, and return why there are no more.

        Once `stopping` is set, a method that is planning hands over the best sequence that it has,
        and any other stops at once. With `keeping_plan`, a plan is always played to its end.
        """
        method, recorder = self._method, self._recorder
        limits = settings.budget, stopping, settings.tol, settings.options
        moves = method.choose(Task(recorder.problem, recorder.residual, *limits))
        planning = playing = handing_over = False
        while True:
            if stopping.is_set() and not handing_over:
                plays_on = method.plans and keeping_plan.is_set()
                if not (planning or plays_on):
                    return "stopped"
                handing_over = not playing
            with self._stopwatch:
                move = next(moves, StopIteration)
            playing = isinstance(move, Rotation)
            planning = method.plans and not playing
            if isinstance(move, Rotation):
                yield (step := self._make(move))
                if reason := self._verdict(step):
                    return "stopped" if handing_over and reason == "budget" else reason
            elif isinstance(move, Working):
                yield Progress(stage=move.stage, fraction=move.fraction)
            elif isinstance(move, Problem):
                if reason := (yield from self._rebase(move)):
                    return reason
            elif move is None:
                yield None
            else:
                return "stopped" if handing_over else self._why_it_returned()

    def _make(self, rotation: Rotation) -> Step:
        with self._stopwatch:
            self._recorder.residual.apply(rotation)
            if self._method.uses_matching:
                self._recorder.residual.match()
        return self._recorder.record(rotation, self._stopwatch.seconds)

    def _rebase(self, problem: Problem) -> Generator[Event | None, None, StopReason | None]:
        self._recorder.rebase(problem)
        for _ in self._recorder.residual.match_slowly():
            yield None
        measures = self._recorder.residual.measure()
        self._on_rebase(measures)
        yield Rebased(problem=problem, **measures._asdict())
        return self._recorder.verdict(measures.error)

    def _verdict(self, step: Step) -> StopReason | None:
        """A circuit was planned for its tolerance, so it is played to its end."""
        reason = self._recorder.verdict(step.error)
        return None if reason == "tolerance" and self._method.neighbours_only else reason

    def _why_it_returned(self) -> StopReason:
        error = self._recorder.residual.measure().error
        if self._method.neighbours_only:
            return self._recorder.verdict(error) or "budget"
        return "exact" if error < SETTLED else "stalled"
