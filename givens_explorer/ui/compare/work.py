"""Making a question's runs on the shared workers."""

from collections.abc import Callable, Generator, Hashable, Iterator
from concurrent.futures import Future
from functools import partial
from time import monotonic
from typing import Any, TypeVar

from ...core.errors import InputError, collect_notes
from ...core.problem import Problem
from ...experiments.comparing.rows import Row, RowRun, failed_row
from ...experiments.jobs import exited, failure
from ..shell.precompile import precompile
from ..shell.users_code import users_fault
from ..shell.workers import MEMORY, QUICK_DIMENSION, SlicedWork, submit, withdraw
from ..widgets.building import is_slow_to_build
from .question import PlannedRun, Question

_Value = TypeVar("_Value")
_Pieces = Generator[bool, None, _Value]  # it yields whether it has more to do for now
_MOST_ROWS = 20_000
_TRUSTED = 1.0  # expected seconds of work, from which the pace so far outweighs the expected one


class Work:
    """Makes the runs that `rows` lacks, a piece at a time, from now until `end`.

    It may raise `InputError`, if the server has no memory for them.
    """

    def __init__(self, question: Question, rows: dict[Hashable, Row]) -> None:
        self.notes: dict[str, None] = {}  # of the targets, in order and each once
        self._rows = rows
        if len(rows) > _MOST_ROWS:
            for key in rows.keys() - {planned.key for planned in question.runs}:
                del rows[key]
        self._memory = MEMORY.reserve(question.memory_needed())
        self._started, self._expected = monotonic(), 0.0
        self._long_call: Future[Any] | None = None
        self._sliced = SlicedWork(partial(next, self._pieces(missing(question, rows)), False))
        self._sliced.wake()

    @property
    def slowness(self) -> float:
        """How much longer the runs take than expected: for this machine, and its other visitors."""
        return (monotonic() - self._started + _TRUSTED) / (self._expected + _TRUSTED)

    async def end(self) -> None:
        """Make no more, and give the memory back once no thread is using it."""
        await self._sliced.end()
        if self._long_call:
            await withdraw(self._long_call)
        self._memory.release()

    def _pieces(self, runs: list[PlannedRun]) -> Iterator[bool]:
        drawn: tuple[Hashable, Problem] | None = None
        for planned in runs:
            try:
                if drawn is None or drawn[0] != planned.key[:2]:
                    drawn = None  # so that two are never held
                    drawn = planned.key[:2], (yield from self._build(planned))
                row = yield from self._run(drawn[1], planned)
            except Exception as error:  # a user's own target or method may raise anything
                reason = str(error) if isinstance(error, InputError) else failure(error)["failure"]
                row = failed_row(users_fault(error) or reason)
            except SystemExit as request:
                row = failed_row(exited(request)["failure"])
            self._rows[planned.key] = row
            self._expected += planned.expected_seconds
            yield True

    def _build(self, planned: PlannedRun) -> _Pieces[Problem]:
        target = planned.target
        built = yield from self._call(target.build, long=is_slow_to_build(target))
        self.notes.update(dict.fromkeys(built.notes))
        return built.problem

    def _run(self, problem: Problem, planned: PlannedRun) -> _Pieces[Row]:
        with collect_notes() as notes:
            run = RowRun(problem, planned.method, planned.point.budget, **planned.options)
        self.notes.update(dict.fromkeys(notes))
        precompile(planned.method, problem)
        try:
            for _ in run.pieces():
                yield True
        finally:
            run.abandon()
        return (yield from self._call(run.row, long=problem.dimension > QUICK_DIMENSION))

    def _call(self, function: Callable[[], _Value], *, long: bool) -> _Pieces[_Value]:
        """Long work must not keep a thread on which the visitors take turns."""
        if not long:
            return function()
        self._long_call = future = submit(function)
        future.add_done_callback(lambda _: self._sliced.wake())
        while not future.done():
            yield False
        self._long_call = None
        return future.result()


def missing(question: Question, rows: dict[Hashable, Row]) -> list[PlannedRun]:
    return [planned for planned in question.runs if planned.key not in rows]
