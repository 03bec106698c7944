"""`spectral` against Jacobi, `fast_fourier` on large graphs, and pyfaust's `eigtj` beside it.

python -m benchmarks.graphs [models] [real] [large] [faust]
"""

import sys
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse, spatial

import givens_explorer as gx
from givens_explorer.kernels.rotations import default_budget
from givens_explorer.problems.graphs import MODELS

from .measuring import in_new_process, peak_bytes, sequential_eigtj, timed, warm_up
from .methods import SEEDS


def models() -> None:
    warm_up()
    ratios = {}
    for model in (name for name in MODELS if name != "star"):  # on which both are exact
        seeds = SEEDS[:1] if model in ("grid", "ring") else SEEDS
        problems = [gx.graph_fourier(gx.random_graph(model, 256, seed=seed)) for seed in seeds]
        ours, jacobi = (
            np.mean([gx.factorize(problem, method).off_diagonal for problem in problems])
            for method in ("spectral", "jacobi")
        )
        ratios[model] = ours / jacobi
        print(f"{model}: {ours:.3f} against Jacobi's {jacobi:.3f}: {ratios[model]:.2f}", flush=True)
    print(f"Mean ratio {np.mean(list(ratios.values())):.3f} (target 0.6)")


def real() -> None:
    warm_up()
    for name, target in ("email", 0.042), ("minnesota", 0.033):
        problem = gx.graph_fourier(gx.dataset(name))
        (ours, seconds), (_, best) = (timed(gx.factorize, problem, m) for m in ("spectral", "best"))
        print(
            f"{name}: {ours.off_diagonal:.4f} (target {target}) in {seconds:.1f} s, against "
            f"{best:.1f} s for best: {seconds / best:.2f} (target 1)",
            flush=True,
        )


def six_neighbours(d: int) -> sparse.csr_array:
    points = np.random.default_rng(0).random((d, 2))
    nearest = spatial.KDTree(points).query(points, 7)[1][:, 1:]
    ends = np.repeat(np.arange(d), 6), nearest.ravel()
    arcs = sparse.csr_array((np.ones(6 * d), ends), shape=(d, d))
    return arcs.maximum(arcs.T)


def cost(d: int, hubs: bool = False, rival: bool = False) -> float:
    """Print a transform's quality and cost, and return its seconds."""
    gx.fast_fourier(nx.path_graph(5000), budget=100)
    graph = nx.barabasi_albert_graph(d, 3, seed=0) if hubs else six_neighbours(d)
    found: list[Any] = []
    if not rival:
        peak, seconds = timed(peak_bytes, lambda: found.append(gx.fast_fourier(graph)))
        off = gx.off_diagonal(graph, found[0])
    elif eigtj := sequential_eigtj():
        dense = sparse.csgraph.laplacian(graph).toarray()
        peak, seconds = timed(peak_bytes, lambda: found.append(eigtj(dense, default_budget(d))))
        values, v = found[0]  # each factor is a d x d matrix, so only a few probes are affordable
        x = np.asfortranarray(np.random.default_rng(0).choice([-1.0, 1.0], (d, 4)))
        gap = dense @ (v @ x) - v @ np.asfortranarray(values[:, None] * x)
        off = float(np.linalg.norm(gap) / 2 / np.linalg.norm(dense))
    else:
        return np.nan
    kind, who = "Barabási-Albert" if hubs else "six neighbours", "eigtj" if rival else "ours"
    print(f"{who}, {kind}, {d:,}: {off:.4f} in {seconds:.1f} s and {peak / 1e9:.2f} GB", flush=True)
    return seconds


def large() -> None:
    small, big = (in_new_process(cost, d) for d in (10_000, 100_000))
    print(f"Ten times the nodes take {big / small:.1f} times as long (target 15; 0.06 in 2 GB)")
    eigh = timed(np.linalg.eigh, sparse.csgraph.laplacian(six_neighbours(8192)).toarray())[1]
    print(f"That is {big / eigh:.2f} of the {eigh:.1f} s of eigh at d = 8192 (target 1)")
    in_new_process(cost, 100_000, True)
    print("(target 4 GB)")


def faust() -> None:
    """`eigtj` takes about 400 d² bytes, so this is the most that 16 GB hold."""
    for rival in False, True:
        in_new_process(cost, 6000, False, rival)


if __name__ == "__main__":
    for part in models, real, large, faust:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
