"""The phases of the methods that plan, and a dense judge of what a stop in each of them keeps."""

import itertools

import networkx as nx
import numpy as np

import givens_explorer as gx
from givens_explorer.algorithms import METHODS

PLANNERS = [name for name, method in METHODS.items() if method.plans]
PLAYING = "Step"


def phase_of(event):
    return event.stage if isinstance(event, gx.Progress) else type(event).__name__


def phases(problem, method):
    """The result of a whole run, and the number of an event in the middle of each of its phases."""
    run, events, middles = gx.Run(problem, method), [], []
    run.subscribe(events.append)
    list(run)
    for phase, group in itertools.groupby(range(len(events) - 1), lambda k: phase_of(events[k])):
        numbers = list(group)
        middles.append((phase, numbers[len(numbers) // 2]))
    return run.result(), middles


def own_measure(graph, method, fast):
    """What the method lowers, for a graph on the nodes 0, 1, ... with distinct eigenvalues."""
    laplacian = nx.laplacian_matrix(graph, nodelist=range(len(graph))).toarray()
    f, (values, basis) = fast.toarray(), np.linalg.eigh(laplacian)
    if method == "spectral":
        turned = f.T @ laplacian @ f
        return np.linalg.norm(turned - np.diag(turned.diagonal())) / np.linalg.norm(laplacian)
    if method == "multiscale":
        gains, smooth = 1 / (1 + values), basis[:, 1:] / values[1:]
        return np.linalg.norm((f * gains @ f.T - basis * gains @ basis.T) @ smooth)
    return np.sqrt(max(2 - 2 * np.abs(np.diag(f.T @ basis)).mean(), 0))


def judge(graph, method, whole, kept):
    """`kept` has each phase in order, with the factorization that a stop in it left."""
    measures = [own_measure(graph, method, fast) for _, fast in kept]
    final = own_measure(graph, method, whole.factorization)
    assert len(kept) >= 4 and measures[0] > 1.2 * final
    assert all(later <= earlier + 1e-9 for earlier, later in itertools.pairwise(measures))
    assert measures[-2] < (measures[0] + final) / 2  # the last phase of planning
    phase, played = kept[-1]
    assert phase == PLAYING
    assert np.array_equal(played.toarray(), whole.factorization.toarray())
    if method == "multiscale":
        for _, fast in kept:
            kelvin = fast.filter(lambda x: 1 / (1 + x), np.full(len(graph), 280.0))
            assert np.abs(kelvin - 280).max() < 1e-9
