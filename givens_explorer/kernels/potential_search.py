"""A good rotation of two rows, real or complex, under a tabulated potential.

The search compares a few starting turns, and refines the best. One start is the turn that most
raises the sum of |x|⁴, which has a closed form and suits a smooth potential. Others are kinks,
turns that make an entry zero, which suit a sharp one.
"""

import math
from typing import NamedTuple

import numpy as np

from . import axes, kinks
from .jit import by_kind, kernel, vector_kernel
from .numbers import Number, polar, squared, unit
from .potential_table import potential_after
from .scans import largest, lowest

ROUNDING = 1e-13  # of the potential of two rows: a smaller fall is no reason to prefer a turn
_FIRST_STRIDE = 0.12  # radians
_SHRINKING = 2.5  # of the stride, from one round to the next

_kink = by_kind(lambda x, y: kinks.kink(x, y), lambda x, y: axes.kink(x, y))
_directions = by_kind(lambda turn: (1.0,), lambda turn: (1.0 + 0.0j, 1.0j))


class Search(NamedTuple):
    """How hard to look."""

    kinks: int  # how many are starts
    grid: np.ndarray  # turns that are starts too
    refined: int  # how many of the best starts
    rounds: int  # of refining each


@kernel
def best_turn(
    x: np.ndarray, y: np.ndarray, before: float, table: np.ndarray, search: Search
) -> tuple[float, Number]:
    """The largest fall from the rows' potential, `before`, that is found, and its turn."""
    squares = np.empty(2 * len(x))
    starts = _starts(x, y, search)
    values = np.empty(len(starts))
    values[0] = before
    best, least = starts[0], before
    for n in range(1, len(starts)):
        values[n] = potential_after(x, y, starts[n], table, squares)
        if values[n] < least - ROUNDING:
            best, least = starts[n], values[n]
    for _ in range(search.refined):
        n = lowest(values)
        turn, value = _refined(x, y, starts[n], values[n], table, squares, search.rounds)
        values[n] = math.inf
        if value < least - ROUNDING:
            best, least = turn, value
    return before - least, _folded(best)


@kernel
def _starts(x: np.ndarray, y: np.ndarray, search: Search) -> np.ndarray:
    """No turn, the kinks of the columns whose smaller entry is largest, and then the others."""
    count = min(search.kinks, len(x))
    starts = np.empty(2 + count + len(search.grid), x.dtype)
    starts[0] = 0
    if count:
        smaller = np.empty(len(x), np.float32)
        for k in range(len(x)):
            upper, lower = squared(x[k]), squared(y[k])
            smaller[k] = upper if upper < lower else lower
        for n, k in enumerate(largest(smaller, count, 0)):
            starts[1 + n] = _kink(x[k], y[k])
    starts[1 + count] = quartic_turn(x, y)
    for n, turn in enumerate(search.grid):
        starts[2 + count + n] = turn
    return starts


@vector_kernel
def quartic_turn(x: np.ndarray, y: np.ndarray) -> Number:
    """The turn that most raises the sum of |x|⁴ + |y|⁴. Of complex rows, only two phases are tried.

    With u = |x|² - |y|² and w = 2 x y*, the angle a and the phase e make u into
    u cos 2a - Re(e* w) sin 2a. The sum of its squares is to be largest.
    """
    u_u = w_size = 0.0
    u_w = w_w = 0 * x[0]
    for k in range(len(x)):
        u, w = squared(x[k]) - squared(y[k]), 2 * x[k] * y[k].conjugate()
        u_u += u * u
        u_w += u * w
        w_w += w * w
        w_size += squared(w)
    best, most = 0 * x[0], -math.inf
    for phase in unit(np.sqrt(w_w)), unit(u_w):
        mixed = (phase.conjugate() * u_w).real
        across = (w_size + (phase.conjugate() ** 2 * w_w).real) / 2
        reached = across + math.hypot(u_u - across, 2 * mixed)
        if reached > most:
            best, most = phase * math.atan2(-2 * mixed, u_u - across) / 4, reached
    return best


@kernel
def _refined(
    x: np.ndarray,
    y: np.ndarray,
    turn: Number,
    value: float,
    table: np.ndarray,
    squares: np.ndarray,
    rounds: int,
) -> tuple[Number, float]:
    """Try a stride to either side, and the bottom of the parabola through the three values."""
    stride = _FIRST_STRIDE
    for _ in range(rounds):
        for direction in _directions(turn):
            middle, step = turn, stride * direction
            left = potential_after(x, y, middle - step, table, squares)
            right = potential_after(x, y, middle + step, table, squares)
            bend = left + right - 2 * value
            bottom = (left - right) / (2 * bend) if bend > 0 else math.copysign(2, left - right)
            bottom = min(max(bottom, -2.0), 2.0)
            at_bottom = potential_after(x, y, middle + bottom * step, table, squares)
            for strides, found in (bottom, at_bottom), (-1.0, left), (1.0, right):
                if found < value - ROUNDING:
                    turn, value = middle + strides * step, found
        stride /= _SHRINKING
    return turn, value


@kernel
def _folded(turn: Number) -> Number:
    """The turn of at most 45° that gives the same sizes. A quarter turn only swaps the rows."""
    angle, direction = polar(turn)
    if abs(angle) <= math.pi / 4 + 1e-12:
        return turn
    return (angle - math.pi / 2 * round(angle / (math.pi / 2))) * direction
