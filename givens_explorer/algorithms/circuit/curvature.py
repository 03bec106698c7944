"""The Gauss-Newton matrix H, from each gate's rows a and b of the product of the later gates.

Turning a gate by z moves F by z E - z* E^H in its own frame. There E = a^H b has rank one, so the
inner products of such moves come from those of the rows. Part of a move is free: a matrix's D
absorbs the diagonal, and a state feels only the entries between a filled mode and an empty one.
"""

import numpy as np


def gauss_newton(rows: np.ndarray, others: np.ndarray, filled: np.ndarray | None) -> np.ndarray:
    """H between two sets of gates."""
    if filled is None:
        same, opposite = _off_the_diagonal(rows, others)
    else:
        same, opposite = _between_filled_and_empty(rows, others, filled)
    if rows.dtype.kind == "f":
        return same - opposite
    height, width = same.shape
    matrix = np.empty((height, 2, width, 2))  # by each turn's real and imaginary part
    np.subtract(same.real, opposite.real, out=matrix[:, 0, :, 0])
    np.subtract(-same.imag, opposite.imag, out=matrix[:, 0, :, 1])
    np.subtract(same.imag, opposite.imag, out=matrix[:, 1, :, 0])
    np.add(same.real, opposite.real, out=matrix[:, 1, :, 1])
    return matrix.reshape(2 * height, 2 * width)


def own_curvature(rows: np.ndarray, filled: np.ndarray | None) -> np.ndarray:
    """H's diagonal, as the mean over the parts of each gate's turn."""
    (a, b), real = rows, rows.dtype.kind == "f"
    if filled is None:
        return np.ones(len(a)) if real else 1 - (np.abs(a * b) ** 2).sum(axis=1)
    in_a, in_b = np.abs(rows) ** 2 @ filled
    same = in_a * (1 - in_b) + in_b * (1 - in_a)
    return same + 2 * ((a * b) @ filled) ** 2 if real else same


def _off_the_diagonal(rows: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The inner products of each E with the others' E, and with their E^H."""
    (a, b), (x, y) = rows, others.conj().swapaxes(1, 2)
    same, opposite = (a @ x) * (b @ y).conj(), (a @ y) * (b @ x).conj()
    if rows.dtype.kind == "c":  # a real move has no diagonal
        diagonal = a * b.conj()
        same -= diagonal @ (x * y.conj())
        opposite -= diagonal @ (x.conj() * y)
    return same, opposite


def _between_filled_and_empty(
    rows: np.ndarray, others: np.ndarray, filled: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The same inner products, over the entries that a state feels."""
    others = others.conj().swapaxes(1, 2)
    same = opposite = np.zeros((), rows.dtype)
    for side in filled, ~filled:
        a, (x, y) = rows[0][:, side], others[:, side]
        b, (far_x, far_y) = rows[1][:, ~side].conj(), others[:, ~side].conj()
        same = same + (a @ x) * (b @ far_y)
        opposite = opposite + (a @ y) * (b @ far_x)
    return same, opposite
