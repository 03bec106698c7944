"""Who won at one setting, and whether the draws can show it."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr, stdtr

_TIE = 1e-9  # a smaller difference is rounding
_LEVEL = 0.05  # the chance, at most, of parting two methods that are equally good


class Verdict(NamedTuple):
    """Methods go by their columns. `winner` is None unless the best is told from all others."""

    winner: int | None
    contenders: list[int]  # the best on average, and those that cannot be told from it
    wins: list[int]  # for each method, the draws in which it alone was the lowest


def judge(scores: np.ndarray, *, random: bool = True) -> Verdict:
    """`scores` has a row for each draw and a column for each method. Lower is better.

    Without `random`, there is only one draw to be had, and it decides.

    >>> judge(np.array([[0.10, 0.5], [0.12, 0.6], [0.09, 0.5], [0.11, 0.55]]))
    Verdict(winner=0, contenders=[0], wins=[4, 0])
    >>> judge(np.array([[0.1, 0.5], [0.6, 0.2], [0.1, 0.3]]))
    Verdict(winner=None, contenders=[0, 1], wins=[2, 1])
    """
    lowest = scores <= scores.min(axis=1, keepdims=True) + _TIE
    wins = lowest[lowest.sum(axis=1) == 1].sum(axis=0)
    best, *others = np.argsort(scores.mean(axis=0), kind="stable").tolist()
    gaps = {other: scores[:, other] - scores[:, best] for other in others}
    close = [other for other in others if not _is_behind(gaps[other], random)]
    return Verdict(None if close else best, [best, *close], wins.tolist())


def _is_behind(gaps: np.ndarray, random: bool) -> bool:
    """Two paired, two-sided tests share the level: one sees wide gaps, the other steady ones."""
    gaps = np.where(np.abs(gaps) > _TIE, gaps, 0)
    if gaps.mean() <= 0:
        return False
    return not random or min(_t_test(gaps), _sign_test(gaps)) < _LEVEL / 2


def _t_test(gaps: np.ndarray) -> float:
    if len(gaps) < 2:
        return 1.0
    standard_error = max(gaps.std(ddof=1), _TIE) / math.sqrt(len(gaps))
    return float(2 * stdtr(len(gaps) - 1, -gaps.mean() / standard_error))


def _sign_test(gaps: np.ndarray) -> float:
    return float(2 * bdtr(np.sum(gaps < 0), np.count_nonzero(gaps), 0.5))
