"""The lowest error that we know how to reach within a budget. `docs/methods.md` has the evidence.

Half the budget goes to two-sided descent, which finds the coarse structure. Priced polishing
sweeps then grow that product to the full budget, putting each new factor where it gains most.
Other starts compete where they can win, and the best of all is played as ordinary steps.
"""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.metrics import nearest_basis, rebase
from ..core.problem import Problem, count_repeated, eigenspaces
from ..core.residual import SETTLED, Residual
from ..core.trace import factors
from ..kernels.rotations import Rotation, default_budget
from ..kernels.zeros import ZERO
from .elimination import elimination
from .exact import fewest_possible, finish, shorten
from .greedy import greedy
from .jacobi import jacobi
from .l1 import l1
from .peel import peel
from .polish import Draft
from .sorted_l1 import sorted_l1
from .sweeps import SWEEPS
from .task import Moves, Task, Working
from .two_sided import two_sided

_Method = Callable[[Task], Moves]

_SMALL = 256  # up to this dimension, trying every rival takes a few seconds
_NEAR = 0.02  # an error that fitting all the angles at once may take to nothing
_RIVALS: dict[str, _Method] = {
    "L1 descent": l1,
    "Peeling": peel,
    "Longer descent": two_sided,
    "Greedy": greedy,
}
_FOR_TIES: dict[str, _Method] = {"L1 descent, on sorted rows": sorted_l1}
_STEP = np.dtype(list(zip(Rotation._fields, (int, int, float, "U5", float), strict=True)))


class _Candidate(NamedTuple):
    error: float
    problem: Problem
    pairs: np.ndarray
    turns: np.ndarray

    @property
    def rank(self) -> tuple[float, int, float]:
        """By error first, and among exact ones by count."""
        return max(self.error, SETTLED), len(self.turns), self.error


def best(task: Task) -> Moves:
    """Work out a whole sequence, then play it."""
    enough = math.comb(task.problem.dimension, 2)  # for elimination to be exact
    search = _Search(replace(task, budget=min(task.budget, enough)))
    yield from search.explore()
    if task.problem.dimension <= _SMALL:
        yield from search.meet_rivals()
    yield from search.conclude()
    if task.problem.dimension <= _SMALL:
        yield from search.tighten()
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
        self._spent: set[_Method] = set()  # have shown all that they can do within the budget

    @property
    def error(self) -> float:
        return self.leader.error

    @property
    def over(self) -> bool:
        return self.error < SETTLED or self.task.stopping.is_set()

    def explore(self, peeling: bool = True) -> Moves:
        given = problem = self.task.problem
        d, budget = problem.dimension, self.task.budget
        if (
            peeling
            and problem.eigenvalues is None
            and np.mean(np.abs(problem.matrix) <= ZERO) > 0.005
        ):
            yield from self.attempt("Peeling", peel, problem, 2 * budget, promising=0.1)
        if count_repeated(problem) > d / 10:
            # Jacobi's own basis of each eigenspace is one that few rotations reach.
            problem = yield from self.attempt("Jacobi", jacobi, problem, budget, promising=0.05)
            if d > _SMALL and self.error < 0.05:
                return
        if self.over:
            return
        ample = budget == math.comb(d, 2)  # then descent only looks for a shorter exact product
        start = min(budget, default_budget(d)) if ample else (budget + 1) // 2
        descent = partial(two_sided, share=_share(problem.matrix))
        draft = yield from self.descend("Two-sided descent", descent, problem, start)
        # At this pace a whole budget of descent would end near a permutation, as for an FFT.
        on_course = draft.residual.measure().l1 < (np.abs(problem.matrix).sum() / d) ** 0.7
        if ample:
            yield from self.attempt("Elimination", elimination, given, budget, promising=0)
        yield from self.refine(draft)
        if on_course and d > _SMALL:
            for stage, method in ("Longer descent", two_sided), ("L1 descent", l1):
                yield from self.attempt(stage, method, given, budget, 1.5 * self.error)

    def meet_rivals(self) -> Moves:
        """Let each plain method try, even against an exact leader: it may need fewer rotations."""
        given, fewest = self.task.problem, fewest_possible(self.task.problem.matrix)
        sizes = np.abs(given.matrix).round(9)
        tied = len(np.unique(sizes)) <= given.dimension
        for stage, method in (_RIVALS | _FOR_TIES if tied else _RIVALS).items():
            exact = self.error < SETTLED
            count = len(self.leader.turns) - 1 if exact else self.task.budget
            if count >= (fewest if exact else 1) and method not in self._spent:
                if self.task.stopping.is_set():
                    return
                bar = 1.5 * self.error
                draft = yield from self.descend(stage, method, given, count)
                if draft.error < bar:
                    yield from self.refine(draft)

    def conclude(self) -> Moves:
        """Make a leader exact if it nearly is, and then as short as it can be."""
        if self.error > _NEAR or self.task.stopping.is_set():
            return
        draft = Draft(*self.leader[1:])
        for stage, move in ("Fitting all angles", finish), ("Taking rotations out", shorten):
            if move is finish or self.error < SETTLED:
                for share in move(draft):
                    self.offer(draft)
                    yield Working(stage, share)
                    if self.task.stopping.is_set():
                        return
                self.offer(draft)

    def tighten(self) -> Moves:
        """Spare room lets sweeps end in a needlessly long exact product: try again with less."""
        fewest, d = fewest_possible(self.task.problem.matrix), self.task.problem.dimension
        while self.error < SETTLED and not self.task.stopping.is_set():
            budget = len(self.leader.turns) * 9 // 10
            if not max(fewest, 1) <= budget <= default_budget(d):
                return
            tighter = _Search(replace(self.task, budget=budget))
            yield from tighter.explore(peeling=False)
            yield from tighter.conclude()
            if tighter.error >= SETTLED:
                return
            self.leader = tighter.leader

    def attempt(
        self, stage: str, method: _Method, problem: Problem, count: int, promising: float
    ) -> Generator[Working, None, Problem]:
        """Try a start, refine it if its error is under `promising`, and return its basis."""
        if self.over:
            return problem
        draft = yield from self.descend(stage, method, problem, count)
        if problem is self.task.problem and len(draft.turns) <= self.task.budget:
            self._spent.add(method)
        if draft.error < promising:
            yield from self.refine(draft)
        return draft.problem

    def descend(
        self, stage: str, method: _Method, problem: Problem, count: int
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
        """More effort takes the usual course too, so that it can only gain."""
        if (effort := self.task.options["effort"]) > 1:
            yield from self._grow(Draft(draft.problem, draft.pairs, draft.turns), 1)
        yield from self._grow(draft, effort)

    def _grow(self, draft: Draft, effort: float) -> Iterator[Working]:
        budget, sweeps = self.task.budget, 0
        # A new basis costs an SVD of each eigenspace: take one about as often as it pays.
        cost = sum((space.stop - space.start) ** 3 for space in eigenspaces(draft.problem))
        every = min(1 + cost // (20 * budget * draft.problem.dimension), SWEEPS // 3)
        for share, ended in () if self.over else draft.grow(budget, effort):
            sweeps += ended
            if ended and cost and sweeps % every == 0:
                _rebase(draft, draft.residual.nearest()[0])
            if ended:
                self.offer(draft)
            yield Working("Growing and polishing", share)
            if self.over:
                return

    def offer(self, draft: Draft) -> None:
        if len(draft.turns) <= self.task.budget:
            rival = _Candidate(draft.error, draft.problem, draft.pairs, draft.turns)
            self.leader = min(self.leader, rival, key=lambda candidate: candidate.rank)


def _share(matrix: np.ndarray) -> float:
    """Of the pairs, for descent to score. Where sizes are even, as in a DCT, any pair may win."""
    d, uneven = len(matrix), (np.abs(matrix) ** 4).sum() > 4  # 3 for a random matrix
    return max(56 / d, 0.05) if d > _SMALL and uneven else 1.0


def _rebase(draft: Draft, rows: np.ndarray) -> None:
    draft.problem = rebase(draft.problem, draft.residual.matrix, rows)
    draft.rewrite(draft.pairs, draft.turns)
