"""The rotation of two rows that puts the most on the diagonal of their block [[a, b], [c, d]].

Real: turning by an angle makes the diagonal sum to t cos + u sin, with t = a + d and u = b - c.
The most is hypot(t, u), at atan2(u, t).

Complex: the phases of the diagonal are free, so its sizes are summed. The most is the block's
nuclear norm, sqrt(|a|² + |b|² + |c|² + |d|² + 2 |det|), reached by its polar factor. That factor's
first row lies along (a + δ d*, b - δ c*), where δ is the phase of det, and it is a rotation times
two phases.
"""

import math

from .jit import by_kind
from .numbers import size, squared, unit


def _real_gain(a: float, b: float, c: float, d: float) -> float:
    t, u = a + d, b - c
    return abs(math.sqrt(t * t + u * u) - t)


def _complex_gain(a: complex, b: complex, c: complex, d: complex) -> float:
    squares = squared(a) + squared(b) + squared(c) + squared(d)
    return abs(math.sqrt(squares + 2 * size(a * d - b * c)) - size(a) - size(d))


def _real_turn(a: float, b: float, c: float, d: float) -> float:
    return math.atan2(b - c, a + d)


def _complex_turn(a: complex, b: complex, c: complex, d: complex) -> complex:
    delta = unit(a * d - b * c)
    p, q = a + delta * d.conjugate(), b - delta * c.conjugate()
    return math.atan2(size(q), size(p)) * unit(p) * unit(q) * delta.conjugate()


block_gain = by_kind(_real_gain, _complex_gain)
block_turn = by_kind(_real_turn, _complex_turn)
