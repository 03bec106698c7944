"""A fast graph Fourier transform from the Laplacian alone."""

import threading
from collections.abc import Generator
from typing import TYPE_CHECKING

import numpy as np

from ..algorithms.multiscale import check_budget
from ..algorithms.multiscale.search import find
from ..algorithms.sparse_jacobi import diagonalise_sparse
from ..algorithms.spectral import Diagonalising, diagonalise, spread_of
from ..algorithms.task import Working
from ..core.checks import true_or_false, whole_number
from ..core.errors import InputError, keyword, note
from ..core.factorization import Factorization
from ..core.interrupts import on_interrupt
from ..core.limits import MAX_NODES
from ..core.plurals import counted
from ..core.result import TOO_POOR
from ..core.smoothing import mind_the_weights
from ..kernels.rotations import default_budget
from ..run.progress_bar import follow
from .fourier import Laplacian, laplacian_of
from .transform_errors import Smoothing

if TYPE_CHECKING:
    from ..core.aliases import GraphLike

SPARSE_METHODS = "multiscale", "spectral"
_QUICKLY_MEASURED = 20_000  # nodes, up to which the smoothing error takes about a second
_SWEPT = 4096  # nodes, up to which the dense sweeps of "spectral" take a few minutes at most


def fast_fourier(
    graph: "GraphLike",
    budget: int | None = None,
    normalized: bool = False,
    progress: bool = False,
    method: str = "multiscale",
) -> Factorization:
    """A fast approximate Fourier transform for a graph, found without any eigenvector.

    The result is a product F of Givens rotations that stands in for the eigenvectors of the graph's
    Laplacian L::

        L ≈ F diag(eigenvalues) Fᵀ

    So `F.T @ x` transforms a signal x that has a value at each node, and `F.filter` filters it. The
    graph may have up to 2²⁰ nodes. Ctrl-C ends the search, and returns the best transform so far.

    Parameters
    ----------
    graph : graph, array_like, sparse array or DataFrame
        The graph, with d nodes, in any form that `graph_fourier` takes.
    budget : int, optional
        The most rotations. By default it is d log₂ d, rounded down.
    normalized : bool, default False
        Whether L is the normalized Laplacian, which `graph_fourier` defines.
    progress : bool, default False
        Whether to show a progress bar.
    method : {"multiscale", "spectral"}, default "multiscale"
        What to aim at. "multiscale" aims at filtering smooth signals, as `smoothing_error` measures
        it. With a budget of d − 1 or more, the constant vector of each connected component is
        exactly a column of F, with the eigenvalue 0. For the normalized Laplacian, that vector is
        weighted by the square roots of the degrees. "spectral" aims at making FᵀLF diagonal, as
        `off_diagonal` measures it.

    Returns
    -------
    Factorization
        F, with the estimated `eigenvalues` in ascending order, and the nodes as its `labels`.

    Raises
    ------
    InputError
        If `graph_fourier` would refuse the graph for any reason but its size, if it has more than
        2²⁰ nodes, or if another argument is not valid.

    Warns
    -----
    InputWarning
        If the search was stopped, if it used less than half of the budget, or if the budget is too
        small for the constant vectors. Also if the graph had to be repaired, or its weights differ
        so much that rounding hides the small ones.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> import networkx as nx
    >>> F = gx.fast_fourier(nx.path_graph("abcdef"))

    Keeping only the eigenvalue 0 gives the signal's mean.

    >>> F.filter(lambda eigenvalues: eigenvalues == 0, [1, 2, 3, 4, 5, 9]).round(9)
    array([4., 4., 4., 4., 4., 4.])
    """
    budget = None if budget is None else whole_number("budget", budget)
    if isinstance(normalized, str) and normalized in SPARSE_METHODS:
        raise InputError(
            f"normalized must be True or False, not {normalized!r}. To choose the method, write "
            + keyword("method", normalized)
            + "."
        )
    progress = true_or_false("progress", progress)
    if not isinstance(method, str) or method not in SPARSE_METHODS:
        raise InputError(
            f"fast_fourier has the methods 'multiscale' and 'spectral', not {method!r}. The others "
            "need the eigenvectors: use factorize(graph_fourier(graph), method)."
        )
    laplacian = laplacian_of(graph, normalized, MAX_NODES)
    stopping = threading.Event()
    transform = follow(transforming(laplacian, method, budget, stopping), progress, stopping.set)
    if stopping.is_set():
        with on_interrupt(stopping.set):  # a second Ctrl-C must not lose the transform
            count, worth = counted(len(transform.angles), "rotation"), _worth(laplacian, transform)
        note(f"Stopped early, with {count}. {worth}")
    return transform


def _worth(laplacian: Laplacian, stopped: Factorization) -> str:
    if len(laplacian.labels) > _QUICKLY_MEASURED:
        return "It may be too poor to use: check it with smoothing_error(graph, F)."
    error = Smoothing(laplacian).error_of(stopped)
    verdict = ", which is too poor to use as a filter" if error >= TOO_POOR else ""
    return f"Its smoothing error is {error:.2g}{verdict}."


def transforming(
    laplacian: Laplacian, method: str, budget: int | None, stopping: threading.Event
) -> Generator[Working, None, Factorization]:
    """The work of `fast_fourier`, which ends early once `stopping` is set."""
    d, top = len(laplacian.labels), laplacian.matrix.diagonal().max() or 1.0
    budget = default_budget(d) if budget is None else budget
    mind_the_weights(laplacian.matrix)
    if method == "multiscale":
        check_budget(laplacian.components, budget)
        search, top = find(laplacian.matrix, laplacian.flat, budget, stopping), 1.0
    elif d <= _SWEPT:
        matrix = laplacian.matrix / top
        search = diagonalise(matrix.toarray(), budget, stopping, spread=spread_of(matrix))
    else:
        search = diagonalise_sparse(laplacian.matrix / top, budget, stopping)
    found = yield from search

    order = np.argsort(found.diagonal, kind="stable")
    if (count := len(found.turns)) < budget / 2 and not stopping.is_set():
        note(f"Only {count:,} of the {budget:,} rotations were made" + _why_unspent(found))
    return Factorization(
        found.pairs,
        found.turns,
        order,
        np.ones(d),
        labels=laplacian.labels,
        eigenvalues=np.maximum(found.diagonal[order], 0) * top * laplacian.scale,
    )


def _why_unspent(found: Diagonalising) -> str:
    if found.held_up:
        return (
            ": nearly all that is left to gain is at a few hubs, and each pass over the graph "
            "rotates a node only once. A larger " + keyword("budget") + " allows more passes."
        )
    return ": with them the Laplacian is diagonal, but for the rounding of its largest weights."
