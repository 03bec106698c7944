"""The whole search: levels or one level, whichever smooths better, and then tuning."""

import math
import threading
from collections.abc import Generator, Iterator

import numpy as np
from scipy import sparse

from ...core.smoothing import components_of, is_past_doubles, typical_degree
from ..sparse_jacobi import nearby_order, renumbered
from ..spectral import WIDE, Diagonalising, spread_of
from ..task import Working, working
from .flat import Block
from .levels import Levels, Plan
from .tuning import Tuner, only_smooth

# Levels suit a graph if the first one's kept quarter holds nearly all of the flat vector. On
# meshes and roads it does. Around hubs the lowest modes sit on the leaves, and it does not.
_SURELY_LEVELS = 0.97
_SURELY_ONE = 0.9
_TELLING = 6  # rotations a node, with fewer of which even a mesh's share is low
_CHEAP = 50_000  # rotations, up to which every way is tried and tuned, whatever that share is
_IDLE = 1e-14  # an angle that is only rounding
_FEW = 0.01  # of the rotations


def find(
    laplacian: sparse.csr_array, flat: np.ndarray, budget: int, stopping: threading.Event
) -> Generator[Working, None, Diagonalising]:
    """Rotations for smoothing signals, and an eigenvalue for each of their product's columns.

    On each component, `flat` is the Laplacian's null vector. If the budget allows, that is a column
    with an eigenvalue of exactly 0, even when the search is stopped.
    """
    d, unit = len(flat), typical_degree(laplacian)
    cheap = min(budget, d * d) <= _CHEAP
    nodes = np.arange(d) if cheap else nearby_order(laplacian)
    matrix = laplacian[nodes][:, nodes] / unit
    matrix.eliminate_zeros()
    graph = Block(matrix, flat[nodes], components_of(matrix))
    plans = yield from _plans(graph, budget, cheap, stopping)
    found = yield from _best_tuned(graph, plans, cheap, stopping)
    return renumbered(_without_idle(found._replace(diagonal=found.diagonal * unit)), nodes)


def _without_idle(found: Diagonalising) -> Diagonalising:
    """A few idle rotations stay: without them, a spent budget would look like a stalled search."""
    turned = np.abs(found.turns) > _IDLE
    if np.count_nonzero(~turned) <= _FEW * len(turned):
        return found
    return found._replace(pairs=found.pairs[turned], turns=found.turns[turned])


def _plans(
    graph: Block, budget: int, cheap: bool, stopping: threading.Event
) -> Generator[Working, None, list[Plan]]:
    """The one by levels, the one on one level, or both where either might be the better.

    Where it is cheap, plain Jacobi is tried too: it is exact on some graphs, such as a hypercube.
    """
    plans = []
    levels = Levels(graph, budget, stopping)
    if levels.can_descend:
        telling = not cheap and budget >= _TELLING * len(graph.flat)
        yield from working("Rotating, level by level", _by_levels(levels, _SURELY_ONE * telling))
        if levels.plan:
            plans.append(levels.plan)
            spent = len(levels.plan.bound) > budget / 2
            if stopping.is_set() or (spent and not cheap and levels.held >= _SURELY_LEVELS):
                return plans
    for plainly in (False, True) if cheap else (False,):
        one = Levels(graph, budget, stopping)
        yield from working("Rotating, on one level", one.finish(plainly=plainly))
        plans.extend(filter(None, [one.plan]))
    return plans


def _by_levels(levels: Levels, least_held: float) -> Iterator[float]:
    yield from levels.descend(least_held)
    if levels.given_up:
        return
    while levels.can_descend:
        yield from levels.descend()
    yield from levels.finish()


def _best_tuned(
    graph: Block, plans: list[Plan], cheap: bool, stopping: threading.Event
) -> Generator[Working, None, Diagonalising]:
    if stopping.is_set() or is_past_doubles(graph.matrix):  # then no example can be solved
        return plans[0].found
    matrix = graph.matrix.astype(np.float64 if spread_of(graph.matrix) > WIDE else np.float32)
    tuners = [Tuner(matrix, graph.flat, plan) for plan in plans]
    if not cheap:
        tuners = [_best(tuners)]
    for number, tuner in enumerate(tuners):
        for fraction in tuner.tune(stopping):
            yield Working("Tuning the angles", (number + fraction) / len(tuners))
    return _best(tuners).plan.found


def _best(tuners: list[Tuner]) -> Tuner:
    """Each is judged on the smooth examples of all, since its own flatter it.

    A poor plan's examples are hard for all, and in a sum they would drown the others.
    """
    examples = [only_smooth(tuner.held_out) for tuner in tuners]
    return min(tuners, key=lambda tuner: math.prod(map(tuner.loss, examples)))
