"""Tuning all of a product's angles and eigenvalues at once, until it smooths examples rightly.

Jacobi chooses each angle for one entry, blind to the rotations that follow. Here the pairs stay,
and Adam (Kingma and Ba, ICLR 2015) moves the angles. A step costs a few transforms of 32 signals.
"""

import threading
from collections.abc import Generator
from itertools import islice

import numpy as np
from scipy import sparse

from ...core.smoothing import refine
from ...kernels.angle_descent import (
    LANES,
    SIGNALS,
    angle_slopes,
    bind,
    misfit,
    transform,
    turn_further,
    visits,
    work_array,
)
from .flat import angles_of, chain_of
from .levels import Plan

# A batch of examples. Each is noise smoothed at one strength, and then to be smoothed at another.
# Those that are hardly smoothed at all hold the rough modes in place.
_SMOOTHNESS, _STRENGTHS, _WEIGHTS = np.array(
    [
        (0, 0.03, 10),
        (0, 0.3, 1.5),
        (0, 2, 0.5),
        (3, 1, 1),
        (10, 3, 1),
        *[(30, 10, 1), (100, 10, 1), (100, 30, 1)] * 2,
        *[(100, 100, 1)] * 3,
        (300, 300, 0.5),
        (1000, 1000, 0.3),
    ],
    np.float32,
).T.copy()
_SOLVER_STEPS = 18  # from the product's own answer, which stands where they do not reach

_FEWEST_STEPS, _MOST_STEPS = 90, 400
_WORK = 30_000_000  # steps times rotations, which sets the count between those two
_STEPS_A_BATCH = 9  # a batch that is seen more often is learned by heart
_ANGLE_RATE = 0.015  # radians a step, at most
_CALMING = (
    0.6  # of that, for each level down: a coarse one has more angles, and fewer modes to go by
)
_VALUE_RATE = 0.06  # and the share of an eigenvalue
_WARMING = 10  # steps
_MOMENTUM, _MEMORY = 0.95, 0.99
_NO_SLOPE = 1e-12
_ROUNDING = 1e-9  # a loss, for each node, that is only single precision's


class Tuner:
    """A plan under tuning. The Laplacian has a typical diagonal entry of 1."""

    def __init__(self, laplacian: sparse.csr_array, flat: np.ndarray, plan: Plan) -> None:
        self.plan = plan
        self._laplacian, self._flat = laplacian, flat
        self._random = np.random.default_rng(1)
        self._work = work_array(len(flat))
        self._slopes = np.zeros(len(plan.bound) + len(flat), np.float32)  # angles, then eigenvalues
        self._order = np.argsort(visits(plan.found.pairs, len(flat)), kind="stable")
        self._rates = (_ANGLE_RATE * _CALMING ** plan.levels[self._order]).astype(np.float32)
        self._load(plan)
        self.held_out = self._examples()

    def loss(self, examples: np.ndarray) -> float:
        """How far the product is from smoothing a batch rightly, for each node."""
        self._work[:, :LANES] = examples
        transform(self._chain, self._work, False)
        slopes = self._slopes[len(self.plan.bound) :]
        return misfit(self._work, self._values, _STRENGTHS, slopes) / len(self._flat)

    def tune(self, stopping: threading.Event) -> Generator[float, None, None]:
        """Yield the share done. The plan changes only if examples held out bear the change out."""
        before, count = self.loss(self.held_out), len(self.plan.bound)
        if before < _ROUNDING or not count:
            return
        steps = min(max(_WORK // count, _FEWEST_STEPS), _MOST_STEPS)
        batches: list[np.ndarray] = []
        total = steps + steps // _STEPS_A_BATCH
        while len(batches) < total - steps and not stopping.is_set():
            batches.append(self._examples())
            yield len(batches) / total
        adam = _Adam(len(self._slopes))
        for step in range(steps):
            if stopping.is_set():
                break
            pace = min((step + 1) / _WARMING, 1) * (1 - step / steps)
            self._step(batches[step % len(batches)], adam, pace)
            yield (len(batches) + step + 1) / total
        bind(self._chain, self._flat.copy())
        if self.loss(self.held_out) < before:
            angles = np.empty(count)
            angles[self._order] = angles_of(self._chain)
            found = self.plan.found._replace(turns=angles, diagonal=self._values)
            self.plan = self.plan._replace(found=found)
        self._load(self.plan)

    def _load(self, plan: Plan) -> None:
        self._chain = chain_of(*(part[self._order] for part in (*plan.found[:2], plan.bound)))
        self._values = plan.found.diagonal.copy()

    def _step(self, examples: np.ndarray, adam: "_Adam", pace: float) -> None:
        count = len(self.plan.bound)
        bind(self._chain, flat := self._flat.copy())
        self.loss(examples)
        angle_slopes(self._chain, self._work, flat, self._slopes[:count])
        moves = adam.downhill(self._slopes)
        turn_further(self._chain.blocks, moves[:count] * self._rates * pace)
        self._values *= np.exp(moves[count:] * (pace * _VALUE_RATE))

    def _examples(self) -> np.ndarray:
        """Random signals that the product takes to be smooth, beside their true smoothings."""
        values = self._values.astype(np.float32)[:, None]
        noise = self._random.standard_normal((len(values), SIGNALS), np.float32) * (values > 0)
        signals = noise / (1 + _SMOOTHNESS * values)
        targets = signals / (1 + _STRENGTHS * values)
        sizes = np.sqrt(np.mean(targets**2, axis=0))
        scales = np.divide(_WEIGHTS, sizes, out=np.zeros_like(sizes), where=sizes > 0)
        self._work[:, :LANES] = np.hstack([signals * scales, targets * scales])
        transform(self._chain, self._work, True)

        dtype = self._laplacian.dtype
        signals, targets = (part.astype(dtype) for part in np.hsplit(self._work[:, :LANES], 2))
        solving = refine(self._laplacian, _STRENGTHS.astype(dtype), signals, targets)
        for _ in islice(solving, _SOLVER_STEPS):
            pass
        return np.hstack([signals, targets], dtype=np.float32)


def only_smooth(examples: np.ndarray) -> np.ndarray:
    """A batch without the examples that only hold the rough modes in place."""
    return examples * np.tile(_SMOOTHNESS > 0, 2)


class _Adam:
    """Each parameter moves by its recent mean slope, over its slopes' root mean square."""

    def __init__(self, size: int) -> None:
        self._mean, self._square = np.zeros((2, size), np.float32)
        self._steps = 0

    def downhill(self, slopes: np.ndarray) -> np.ndarray:
        self._steps += 1
        self._mean += (1 - _MOMENTUM) * (slopes - self._mean)
        self._square += (1 - _MEMORY) * (slopes * slopes - self._square)
        unbiased = (1 - _MEMORY**self._steps) ** 0.5 / (1 - _MOMENTUM**self._steps)
        return -unbiased * self._mean / (np.sqrt(self._square) + _NO_SLOPE)
