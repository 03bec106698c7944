"""Refitting the factors of a product V, each in turn, to bring V^H S V nearest to diag(μ).

At a factor's place, let A be S conjugated by the factors before it, and B be diag(μ) conjugated
back by those after it. The best G has the largest tr(G^H A G B). On the pair (i, j) it gains

    p (cos a - 1) + q sin a + r (cos 2a - 1) + t sin 2a,

where p and q are inner products of the two rows of A and B, and r and t come from their 2 x 2
blocks. That costs O(d), so a row is scored only with the partners at which A and B differ most.
"""

import math
from typing import NamedTuple

import numpy as np

from .column_log import Logged, row
from .hermitian import conjugate
from .jit import by_kind, kernel, vector_kernel
from .numbers import Number, squared, unit
from .rotations import overshoot
from .scans import argmax

_NOTHING = 1e-20  # a gain, where S has entries up to 1
_BLOCK = 64


class SpectralFit(NamedTuple):
    a: Logged
    b: Logged
    tops: np.ndarray  # each row's best gain when it was last scanned
    partners: np.ndarray  # the rows that it was scored with, the best first


@kernel
def scan_all(fit: SpectralFit) -> None:
    for i in range(len(fit.tops)):
        _scan(fit, i)


@kernel
def refit(
    fit: SpectralFit, pairs: np.ndarray, turns: np.ndarray, price: float, room: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """As `fit.refit`, for this measure."""
    priced, count = not math.isnan(price), 0
    new_pairs, new_turns = np.empty((room, 2), np.int64), np.empty(room, turns.dtype)
    gains = np.empty(room)
    for n in range(len(turns)):
        a, b = pairs[n, 0], pairs[n, 1]
        conjugate(fit.b, a, b, turns[n])
        _scan(fit, a)
        _scan(fit, b)
        own, own_turn = judge(fit, a, b, turns[n])
        while count < room:
            i, j, gain, turn = _best(fit, max(own, price) if priced else own, 0 * turns[n])
            if gain <= own:
                i, j, gain = a, b, own
                turn = overshoot(turns[n], own_turn) if priced else own_turn
            if priced and gain <= price + _NOTHING:
                break
            conjugate(fit.a, i, j, turn)
            _scan(fit, i)
            _scan(fit, j)
            new_pairs[count, 0], new_pairs[count, 1] = i, j
            new_turns[count], gains[count] = turn, gain
            count, own = count + 1, -1.0
            if not priced:
                break
            if (i, j) != (a, b):
                own, own_turn = judge(fit, a, b, turns[n])
    return new_pairs[:count], new_turns[:count], gains[:count]


@kernel
def retune(fit: SpectralFit, pairs: np.ndarray, turns: np.ndarray, further: bool) -> np.ndarray:
    """Refit the turns alone, in place, and with `further` over-relaxed. Returns their gains."""
    gains = np.empty(len(turns))
    for n in range(len(turns)):
        i, j = pairs[n, 0], pairs[n, 1]
        conjugate(fit.b, i, j, turns[n])
        gains[n], best = judge(fit, i, j, turns[n])
        turns[n] = overshoot(turns[n], best) if further else best
        conjugate(fit.a, i, j, turns[n])
    return gains


@kernel
def _best(fit: SpectralFit, bar: float, zero: Number) -> tuple[int, int, float, Number]:
    """The best rotation known, if it gains more than `bar`. Old scores are checked first."""
    while True:
        k = argmax(fit.tops)
        if fit.tops[k] <= max(bar, _NOTHING):
            return k, k, -1.0, zero
        i, j = min(k, fit.partners[k, 0]), max(k, fit.partners[k, 0])
        gain, turn = judge(fit, i, j, zero)
        if gain >= fit.tops[k]:
            return i, j, gain, turn
        fit.tops[k] = gain


@kernel
def _scan(fit: SpectralFit, i: int) -> None:
    partners, top = fit.partners[i], 0.0
    _choose(row(fit.a, i), row(fit.b, i), partners)
    for n in range(len(partners)):
        k = partners[n]
        gain = 0.0 if k == i else judge(fit, min(i, k), max(i, k), 0 * fit.a.rows[0, 0])[0]
        if gain > top:
            top, partners[0], partners[n] = gain, k, partners[0]
    fit.tops[i] = top


@vector_kernel
def _choose(x: np.ndarray, y: np.ndarray, partners: np.ndarray) -> None:
    """Replace `partners` by the places where x and y differ most. Few beat the old ones."""
    weakest, floor = _weakest(x, y, partners)
    for start in range(0, len(x), _BLOCK):
        u, v, larger = x[start : start + _BLOCK], y[start : start + _BLOCK], False
        for k in range(len(u)):
            larger |= squared(u[k] - v[k]) > floor
        for k in range(len(u) if larger else 0):
            if squared(u[k] - v[k]) > floor:
                known = False
                for n in range(len(partners)):
                    known |= partners[n] == start + k
                if not known:
                    partners[weakest] = start + k
                    weakest, floor = _weakest(x, y, partners)


@kernel
def _weakest(x: np.ndarray, y: np.ndarray, partners: np.ndarray) -> tuple[int, float]:
    weakest, floor = 0, squared(x[partners[0]] - y[partners[0]])
    for n in range(1, len(partners)):
        difference = squared(x[partners[n]] - y[partners[n]])
        if difference < floor:
            weakest, floor = n, difference
    return weakest, floor


@kernel
def judge(fit: SpectralFit, i: int, j: int, hint: Number) -> tuple[float, Number]:
    """A pair's gain and its turn. A complex turn's phase is sought from that of `hint`, if any."""
    a, b = row(fit.a, i), row(fit.b, i)
    along, across = _products(a, row(fit.a, j), b, row(fit.b, j))
    p = 2 * along - 4 * (a[j] * b[j].conjugate()).real
    gaps = fit.a.diagonal[i] - fit.a.diagonal[j], fit.b.diagonal[i] - fit.b.diagonal[j]
    t = 1.0 * (gaps[0] * b[j] - gaps[1] * a[j])
    return _best_turn(t, 2.0 * across, p, gaps[0] * gaps[1] / 2, 1.0 * a[j], 1.0 * b[j], hint)


@vector_kernel
def _products(a: np.ndarray, x: np.ndarray, b: np.ndarray, y: np.ndarray) -> tuple[float, Number]:
    along, across = (a[0] - a[0]).real, a[0] - a[0]  # zeros in the rows' own precision
    for k in range(len(a)):
        along += (a[k] * b[k].conjugate()).real + (x[k] * y[k].conjugate()).real
        across += a[k] * y[k].conjugate() - x[k].conjugate() * b[k]
    return along, across


def _real_turn(
    t: float, q: float, p: float, r: float, a: float, b: float, hint: float
) -> tuple[float, float]:
    return best_angle(p, q, r + 2 * a * b, t)


def _complex_turn(
    t: complex, q: complex, p: float, r: float, a: complex, b: complex, hint: complex
) -> tuple[float, complex]:
    """The angle and the phase take turns, and neither can lose."""
    phase, gain, turn = unit(hint + 0j if hint != 0 else q + 2 * t), 0.0, 0j
    for _ in range(3):
        back = phase.conjugate()
        block = r + 2 * (a * back).real * (b * back).real
        gain, angle = best_angle(p, (q * back).real, block, (t * back).real)
        turn, twice = angle * phase, (math.cos(2 * angle) - 1) * a * b
        once = q * math.sin(angle) + t * math.sin(2 * angle)
        phase = unit(once + 2 * twice * back + 2 * abs(twice) * phase)
    return gain, turn


_best_turn = by_kind(_real_turn, _complex_turn)


@kernel
def best_angle(p: float, q: float, r: float, t: float) -> tuple[float, float]:
    """The most that an angle gains, and that angle.

    From the axis along which the terms in 2a peak, the best angle's tangent τ solves
    τ (|along| + 4 hypot(r, t) / sqrt(1 + τ²)) = across. That is concave, which suits Newton.
    """
    size = math.sqrt(r * r + t * t)
    x, y = (size + r, t) if r >= 0 else (t, size - r)
    x, y = (x, y) if size > 0 else (1.0, 0.0)
    scale = math.copysign(1 / math.sqrt(x * x + y * y), p * x + q * y if p or q else x)
    x, y = x * scale, y * scale
    along, across, tangent = p * x + q * y + 1e-100, q * x - p * y, 0.0
    for _ in range(4):
        cosine = 1 / math.sqrt(1 + tangent * tangent)
        slope = along + 4 * size * cosine**3
        tangent += (across - tangent * (along + 4 * size * cosine)) / slope
    cosine = 1 / math.sqrt(1 + tangent * tangent)
    c, s = cosine * (x - tangent * y), cosine * (y + tangent * x)
    fall = s * s / (1 + c) if c > 0 else 1 - c
    gain = s * (q + 2 * t * c - 2 * r * s) - p * fall
    return (gain, math.atan2(s, c)) if gain > 0 else (0.0, 0.0)
