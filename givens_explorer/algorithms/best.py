"""The lowest error that we know how to reach within a budget. `docs/methods.md` has the evidence.

Half the budget goes to two-sided descent, which finds the coarse structure. Priced polishing
sweeps then grow that product to the full budget, putting each new factor where it gains most.
Other starts compete where they can win, and the best of all is played as ordinary steps.
"""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.metrics import nearest_basis, rebase
from ..core.problem import Problem, count_repeated, eigenspaces
from ..core.residual import EXACT, Residual
from ..core.trace import factors
from ..kernels.rotations import Rotation, default_budget
from ..kernels.zeros import ZERO
from .elimination import elimination
from .jacobi import jacobi
from .l1 import l1
from .peel import peel
from .polish import Draft
from .sweeps import SWEEPS
from .task import Moves, Task, Working
from .two_sided import two_sided

_SMALL = 256  # up to this dimension, trying more starts takes under a second
_STEP = np.dtype(list(zip(Rotation._fields, (int, int, float, "U5", float), strict=True)))


class _Candidate(NamedTuple):
    error: float
    problem: Problem
    pairs: np.ndarray
    turns: np.ndarray


def best(task: Task) -> Moves:
    """Work out a whole sequence, then play it."""
    enough = math.comb(task.problem.dimension, 2)  # for elimination to be exact
    search = _Search(replace(task, budget=min(task.budget, enough)))
    yield from search.explore()
    _, problem, pairs, turns = search.leader
    if problem is not task.problem:
        yield problem
    for (i, j), turn in zip(pairs.tolist(), turns.tolist(), strict=True):
        if turn:
            yield Rotation.by(i, j, turn)


class _Search:
    def __init__(self, task: Task) -> None:
        self.task = task
        nothing = np.empty((0, 2), np.int64), np.empty(0)
        self.leader = _Candidate(task.residual.measure().error, task.problem, *nothing)

    @property
    def error(self) -> float:
        return self.leader.error

    @property
    def over(self) -> bool:
        return self.error < EXACT or self.task.stopping.is_set()

    def explore(self) -> Moves:
        given = problem = self.task.problem
        d, budget = problem.dimension, self.task.budget
        if problem.eigenvalues is None and np.mean(np.abs(problem.matrix) <= ZERO) > 0.005:
            yield from self.attempt("Peeling", peel, problem, 2 * budget, promising=0.1)
        if count_repeated(problem) > d / 10:
            # Jacobi's own basis of each eigenspace is one that few rotations reach.
            problem = yield from self.attempt("Jacobi", jacobi, problem, budget, promising=0.05)
            if d > _SMALL and self.error < 0.05:
                return
        if self.over:
            return
        ample = budget == math.comb(d, 2)  # then descent only looks for a shorter exact product
        half = min(budget, default_budget(d)) if ample else (budget + 1) // 2
        draft = yield from self.descend("Two-sided descent", two_sided, problem, half)
        # At this pace a whole budget of descent would end near a permutation, as for an FFT.
        on_course = draft.residual.measure().l1 < (np.abs(problem.matrix).sum() / d) ** 0.7
        if ample:
            yield from self.attempt("Elimination", elimination, given, budget, promising=0)
        yield from self.refine(draft)
        if on_course:
            yield from self.attempt("Longer descent", two_sided, given, budget, 1.5 * self.error)
        if on_course or d <= _SMALL:
            yield from self.attempt("L1 descent", l1, given, budget, 1.2 * self.error)

    def attempt(
        self,
        stage: str,
        method: Callable[[Task], Moves],
        problem: Problem,
        count: int,
        promising: float,
    ) -> Generator[Working, None, Problem]:
        """Try a start, refine it if its error is under `promising`, and return its basis."""
        if self.over:
            return problem
        draft = yield from self.descend(stage, method, problem, count)
        if draft.error < promising:
            yield from self.refine(draft)
        return draft.problem

    def descend(
        self, stage: str, method: Callable[[Task], Moves], problem: Problem, count: int
    ) -> Generator[Working, None, Draft]:
        """Up to `count` steps of another method, with no measuring on the way."""
        residual, steps = Residual(problem.matrix.copy()), list[Rotation]()
        for move in method(replace(self.task, problem=problem, residual=residual, budget=count)):
            if isinstance(move, Rotation):
                residual.apply(move)
                steps.append(move)
            if len(steps) == count or self.task.stopping.is_set():
                break
            if not isinstance(move, Rotation) or len(steps) % 16 == 0:
                yield Working(stage, len(steps) / count)
        for _ in residual.match_slowly():
            yield Working(stage, 1.0)
        rows = np.array(steps, _STEP)
        draft = Draft(problem, *factors(rows, *residual.nearest()))
        for _ in draft.residual.match_slowly():
            yield Working(stage, 1.0)
        if eigenspaces(problem) and not self.task.stopping.is_set():
            _rebase(draft, nearest_basis(problem, draft.residual.matrix)[1])
        self.offer(draft)
        return draft

    def refine(self, draft: Draft) -> Iterator[Working]:
        budget, sweeps = self.task.budget, 0
        # A new basis costs an SVD of each eigenspace: take one about as often as it pays.
        cost = sum((space.stop - space.start) ** 3 for space in eigenspaces(draft.problem))
        every = min(1 + cost // (20 * budget * draft.problem.dimension), SWEEPS // 3)
        for share, ended in () if self.over else draft.grow(budget):
            sweeps += ended
            if ended and cost and sweeps % every == 0:
                _rebase(draft, draft.residual.nearest()[0])
            if ended:
                self.offer(draft)
            yield Working("Growing and polishing", share)
            if self.over:
                return

    def offer(self, draft: Draft) -> None:
        if len(draft.turns) <= self.task.budget and draft.error < self.error:
            self.leader = _Candidate(draft.error, draft.problem, draft.pairs, draft.turns)


def _rebase(draft: Draft, rows: np.ndarray) -> None:
    draft.problem = rebase(draft.problem, draft.residual.matrix, rows)
    draft.rewrite(draft.pairs, draft.turns)
