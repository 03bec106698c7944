"""A run's steps as columns of numbers, and what follows from them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..kernels.numbers import turns_of

EPSILON = 0.1  # the paper's N_eps counts the rotations until the error is under this

Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class DeferredTrace:
    """The trace of a large run that nobody watched. `measure` works out its columns.

    If there are `errors`, they may be NaN at any step but the first that is under EPSILON.
    """

    measure: Callable[[], Columns]
    errors: np.ndarray | None = None


def first_under_epsilon(start: float, errors: np.ndarray) -> int | None:
    """N_eps, from the error at the start and after each rotation.

    >>> first_under_epsilon(0.9, np.array([0.5, 0.09, 0.2, 0.01]))
    2
    """
    if start < EPSILON:
        return 0
    under = np.flatnonzero(errors < EPSILON)
    return int(under[0]) + 1 if under.size else None


def factors(
    rows: np.ndarray, permutation: np.ndarray, signs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The pairs and turns of F = G_1 ... G_N P, from steps on either side and their residual's P.

    The steps give U ~ G_1 ... G_m P H_n^T ... H_1^T, and P H^T = (P H^T P^H) P, where the bracket
    is a rotation of the permuted pair.
    """
    pairs, right = np.column_stack([rows["i"], rows["j"]]), rows["side"] == "right"
    turns = turns_of(rows["angle"], rows["phase"])
    turned = pairs[right][::-1]
    moved, (upper, lower) = permutation[turned], signs[turned].T
    tail = upper.conj() * lower * turns[right][::-1]
    return (
        np.concatenate([pairs[~right], np.sort(moved, axis=1)]),
        np.concatenate([turns[~right], np.where(moved[:, 0] < moved[:, 1], -tail.conj(), tail)]),
    )
