"""How far V h(D) Vᵀ is from smoothing some signals rightly, and its slope in every angle of V.

A rotation is a row (cos a, sin a) of `blocks`. A bound one has no freedom: it moves the flat
vector's entry in its first row wholly into its second, so its angle follows from the earlier ones.

The work is done in one array. A row has a node's value in each signal, then in each target, and
then the loss's gradient in both. The counts are constants, so that a row's loop becomes a few
vector instructions.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .aligned import aligned_empty
from .jit import kernel, vector_kernel
from .tiling import tiles_of

SIGNALS = 16
LANES = 2 * SIGNALS  # the signals and their targets
_STRETCH = 512  # rows


class Chain(NamedTuple):
    """V = G_1 ... G_N."""

    pairs: np.ndarray
    blocks: np.ndarray
    bound: np.ndarray


def work_array(d: int) -> np.ndarray:
    """Its rows begin where cache lines do, which nearly halves the time."""
    work = aligned_empty((d, 2 * LANES), np.float32)
    work.fill(0)
    return work


def visits(pairs: np.ndarray, d: int) -> np.ndarray:
    """For each rotation, the earliest stretch of rows in whose visit it can be made.

    Sorting stably by this keeps the product, and makes the rotations of one stretch together, while
    its rows are in the cache. That needs rows in which neighbours have near numbers.
    """
    return tiles_of(pairs, np.arange(d) // _STRETCH, parts=np.zeros(len(pairs), np.int64))


@kernel
def bind(chain: Chain, flat: np.ndarray) -> None:
    """Replace `flat` by Vᵀ flat, and on the way give each bound rotation its angle."""
    pairs, blocks, bound = chain
    for n in range(len(pairs)):
        i, j, c, s = pairs[n, 0], pairs[n, 1], blocks[n, 0], blocks[n, 1]
        x, y = flat[i], flat[j]
        if bound[n] and (x or y):
            length = math.copysign(math.hypot(x, y), s * x + c * y)  # the nearer of two angles
            blocks[n, 0], blocks[n, 1] = y / length, x / length
            flat[i], flat[j] = 0, length
        else:
            flat[i], flat[j] = _turned(x, y, c, s)


@vector_kernel
def transform(chain: Chain, work: np.ndarray, inverse: bool) -> None:
    """Multiply the signals and the targets by Vᵀ or, for the inverse, by V."""
    pairs, blocks, _ = chain
    for step in range(len(pairs)):
        n = len(pairs) - 1 - step if inverse else step
        i, j = pairs[n, 0], pairs[n, 1]
        c, s = np.float32(blocks[n, 0]), np.float32(-blocks[n, 1] if inverse else blocks[n, 1])
        for m in range(LANES):
            work[i, m], work[j, m] = _turned(work[i, m], work[j, m], c, s)


@vector_kernel
def misfit(
    work: np.ndarray, values: np.ndarray, strengths: np.ndarray, slopes: np.ndarray
) -> float:
    """Half the squared distance from the filtered signals to their targets, all given as spectra.

    Signal m is filtered by 1 / (1 + strengths[m] values). This writes the gradient in the spectra
    to `work`, and that in log(values) to `slopes`.
    """
    total, one = 0.0, np.float32(1)
    for k in range(len(work)):
        value, squares, slope = np.float32(values[k]), np.float32(0), np.float32(0)
        for m in range(SIGNALS):
            gain = one / (one + strengths[m] * value)
            gap = gain * work[k, m] - work[k, SIGNALS + m]
            work[k, LANES + m], work[k, LANES + SIGNALS + m] = gain * gap, -gap
            squares += gap * gap
            slope -= gap * work[k, m] * gain * (one - gain)
        total += float(squares) / 2
        slopes[k] = slope
    return total


@vector_kernel
def angle_slopes(chain: Chain, work: np.ndarray, flat: np.ndarray, slopes: np.ndarray) -> None:
    """After `bind` and `misfit`, write the loss's slope in each free angle.

    Rotations can be undone, so `work` and `flat` are turned back in place, and nothing is stored.
    A bound angle's slope passes, through the flat vector, to the angles on which that one depends.
    """
    pairs, blocks, bound = chain
    pull = np.zeros(len(flat))  # the gradient in the flat vector
    for n in range(len(pairs) - 1, -1, -1):
        i, j, c, s = pairs[n, 0], pairs[n, 1], blocks[n, 0], blocks[n, 1]
        direct = np.float32(0)
        for m in range(LANES):
            direct += work[j, LANES + m] * work[i, m] - work[i, LANES + m] * work[j, m]
        for m in range(2 * LANES):
            work[i, m], work[j, m] = _turned(work[i, m], work[j, m], np.float32(c), np.float32(-s))
        slope = direct + pull[j] * flat[i] - pull[i] * flat[j]
        if bound[n] and flat[j]:
            pull[i] += slope / flat[j]
        slopes[n] = 0 if bound[n] else slope
        flat[i], flat[j] = _turned(flat[i], flat[j], c, -s)
        pull[i], pull[j] = _turned(pull[i], pull[j], c, -s)


@vector_kernel
def turn_further(blocks: np.ndarray, steps: np.ndarray) -> None:
    """Add the arctangent of each step to its angle, which needs no trigonometry."""
    for n in range(len(steps)):
        c, s = _turned(blocks[n, 0], blocks[n, 1], 1.0, steps[n])
        scale = 1 / math.sqrt(c * c + s * s)
        blocks[n, 0], blocks[n, 1] = c * scale, s * scale


@vector_kernel
def _turned(x: Any, y: Any, c: Any, s: Any) -> tuple[Any, Any]:
    """In the precision of its arguments."""
    return c * x - s * y, s * x + c * y
