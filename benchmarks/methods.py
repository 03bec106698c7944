"""The table of `docs/methods.md`: every method's error, off-diagonal norm and seconds.

Words on the command line keep only the rows whose names hold one of them.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.core.problem import Kind, spectrum
from givens_explorer.core.residual import off_diagonal
from givens_explorer.kernels.rotations import default_budget

from .measuring import sequential_eigtj, spread, timed, warm_up

SEEDS = range(1000, 1005)  # none of them was used to design or tune a method
POLISH = 10
Scores = tuple[float, float, float]


def targets() -> Iterator[tuple[str, list[gx.Problem]]]:
    yield "planted, K = N/2", [gx.planted(256, 1024, seed) for seed in SEEDS]
    yield "planted, K = N", [gx.planted(256, 2048, seed) for seed in SEEDS]
    graphs = (gx.random_graph("barabasi-albert", 256, seed=seed, m=136) for seed in SEEDS)
    yield "Barabási-Albert, m = 136", [gx.graph_fourier(graph) for graph in graphs]
    yield "Hadamard", [gx.hadamard(256)]


def ours(problem: gx.Problem, method: str, polish: int = 0) -> Scores:
    result, seconds = timed(gx.factorize, problem, method, polish=polish)
    return result.error, result.off_diagonal, seconds


def theirs(problem: gx.Problem, eigtj: Callable[[np.ndarray, int], Any]) -> Scores:
    u, d = problem.matrix, problem.dimension
    s = u * spectrum(problem) @ u.T if problem.laplacian is None else problem.laplacian.toarray()
    (_, product), seconds = timed(eigtj, (s + s.T) / 2, default_budget(d))
    v = product @ np.eye(d, order="F")
    return gx.sym_frobenius(u, v) / d**0.5, off_diagonal(v.T @ u, spectrum(problem)), seconds


def cell(scores: list[Scores]) -> str:
    errors, norms, seconds = zip(*scores, strict=True)
    return f"{spread(errors)} / {np.mean(norms):.3f} / {np.mean(seconds):.2f}"


def main() -> None:
    warm_up()
    rows: dict[str, Callable[[gx.Problem], Scores]] = {
        f"`{name}` ({method.origin})": partial(ours, method=name)
        for name, method in METHODS.items()
        if Kind.MATRIX in method.kinds and not method.neighbours_only
    }
    rows[f"`l1`, polish={POLISH} (ours)"] = partial(ours, method="l1", polish=POLISH)
    if eigtj := sequential_eigtj():
        rows["pyfaust `eigtj`"] = partial(theirs, eigtj=eigtj)
    columns = dict(targets())
    print("| method | " + " | ".join(columns) + " |\n" + "|---" * (len(columns) + 1) + "|")
    for name, score in rows.items():
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
        cells = (cell([score(p) for p in problems]) for problems in columns.values())
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
