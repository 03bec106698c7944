"""The other figures of `docs/methods.md`: peeling's reach, `best` at its limits, and updating."""

import sys
from typing import Any

import networkx as nx
import numpy as np

import givens_explorer as gx
from givens_explorer.problems.graphs import MODELS

from .measuring import spread, timed, warm_up
from .methods import SEEDS


def peeling() -> None:
    """Raise K until fewer than four draws of five come out exact within 1.5 K rotations."""
    for k in range(1024, 2049, 128):
        results = [gx.factorize(gx.planted(256, k, s), "peel", budget=3 * k // 2) for s in SEEDS]
        counts = [len(r.factorization.angles) for r in results if r.error < 1e-8]
        print(f"peel, d = 256, K = {k}: {len(counts)} of 5 exact, with {counts} rotations")
        if len(counts) < 4:
            return


def families() -> None:
    d = 256
    problems = {
        "random orthogonal": [gx.random_orthogonal(d, seed) for seed in SEEDS],
        "DCT": [gx.dct(d)],
    }
    for model in MODELS:
        seeds = SEEDS[:1] if model in ("grid", "ring", "star") else SEEDS
        problems[model] = [gx.graph_fourier(gx.random_graph(model, d, seed=s)) for s in seeds]
    for name, draws in problems.items():
        l1, best = (
            spread([gx.eigenspace_error(p, gx.factorize(p, method).factorization) for p in draws])
            for method in ("l1", "best")
        )
        print(f"| {name} | {l1} | {best} |")


def exactness() -> None:
    def show(name: str, target: object, **limits: Any) -> None:
        result = gx.factorize(target, "best", **limits)
        print(f"{name}, {limits}: {result.error:.2g} in {len(result.factorization.angles)}")

    rng = np.random.default_rng(0)
    for d in 16, 64, 128:
        shuffled = rng.permutation(rng.permutation(gx.hadamard(d).matrix), axis=1)
        show(f"shuffled Hadamard {d}", shuffled * rng.choice([-1, 1], (d, 1)))
        show(f"DCT {d}", gx.dct(d))
    for budget in 384, 441, 480:
        show("DCT 64", gx.dct(64), budget=budget, effort=10)
    for d in 16, 32, 64:
        show(f"planted {d}, K = N", gx.planted(d, int(d * np.log2(d))), effort=100)
    for effort in 1, 10:
        runs = [gx.factorize(gx.planted(256, 2048, s), "best", effort=effort) for s in SEEDS]
        error = spread([run.error for run in runs])
        seconds = np.mean([run.seconds for run in runs])
        print(f"planted 256, K = N, effort {effort}: {error} in {seconds:.1f} s")
    print("(target 0.16 at effort 10)")


def rewired(graph: nx.Graph, seed: int) -> nx.Graph:
    """A copy with 1% of the edges moved to random free places."""
    rng, changed = np.random.default_rng(seed), graph.copy()
    count = round(graph.number_of_edges() / 100)
    changed.add_edges_from(rng.choice(list(nx.non_edges(graph)), count, replace=False).tolist())
    changed.remove_edges_from(rng.choice(list(graph.edges), count, replace=False).tolist())
    return changed


def updating() -> None:
    for model in "random-geometric", "barabasi-albert":
        rows: dict[str, list[tuple[float, float]]] = {}
        for seed in SEEDS:
            graph = gx.random_graph(model, 256, seed=seed)
            old = gx.factorize(gx.graph_fourier(graph), "best").factorization
            new = gx.graph_fourier(rewired(graph, seed))
            for name, (result, seconds) in {
                "the old factorization": timed(gx.polish, old, new, sweeps=0),
                "updated by 10 sweeps": timed(gx.polish, old, new, sweeps=10),
                "`l1` afresh": timed(gx.factorize, new, "l1"),
                "`best` afresh": timed(gx.factorize, new, "best"),
            }.items():
                error = gx.eigenspace_error(new, result.factorization)
                rows.setdefault(name, []).append((error, seconds))
        for name, scores in rows.items():
            errors, times = zip(*scores, strict=True)
            print(f"{model}, {name}: error {spread(errors)} in {np.mean(times):.2f} s")


if __name__ == "__main__":
    warm_up()
    for part in peeling, families, exactness, updating:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
