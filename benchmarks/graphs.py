"""The off-diagonal norm: `spectral` against Jacobi, and against pyfaust's `eigtj`.

python -m benchmarks.graphs [models] [real] [faust]
"""

import sys
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

import givens_explorer as gx
from givens_explorer.kernels.rotations import default_budget
from givens_explorer.problems.graphs import MODELS

from .measuring import in_new_process, peak_bytes, sequential_eigtj, timed, warm_up
from .meshes import nearest_neighbours, scattered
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


def cost(d: int, rival: bool) -> None:
    """Print a transform's quality and cost."""
    graph = nearest_neighbours(scattered(d), 6)
    ours = partial(gx.fast_fourier, graph, method="spectral")
    ours(budget=100)  # compiles
    found: list[Any] = []
    if not rival:
        peak, seconds = timed(peak_bytes, lambda: found.append(ours()))
        off = gx.off_diagonal(graph, found[0])
    elif eigtj := sequential_eigtj():
        dense = sparse.csgraph.laplacian(graph).toarray()
        peak, seconds = timed(peak_bytes, lambda: found.append(eigtj(dense, default_budget(d))))
        values, v = found[0]  # each factor is a d x d matrix, so only a few probes are affordable
        x = np.asfortranarray(np.random.default_rng(0).choice([-1.0, 1.0], (d, 4)))
        gap = dense @ (v @ x) - v @ np.asfortranarray(values[:, None] * x)
        off = float(np.linalg.norm(gap) / 2 / np.linalg.norm(dense))
    else:
        return
    who = "eigtj" if rival else "ours"
    print(f"{who}, {d:,}: {off:.4f} in {seconds:.1f} s and {peak / 1e9:.2f} GB", flush=True)


def faust() -> None:
    """`eigtj` takes about 400 d² bytes, so this is the most that 16 GB hold."""
    for rival in False, True:
        in_new_process(cost, 6000, rival)


if __name__ == "__main__":
    for part in models, real, faust:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
