"""The figures of `docs/graphs.md`: how well each transform smooths, and what finding it costs.

python -m benchmarks.signals [errors] [denoising] [cost] [million]
"""

import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pygsp
from scipy import sparse
from scipy.sparse.linalg import eigsh, splu

import givens_explorer as gx
from givens_explorer.core.smoothing import typical_degree
from givens_explorer.kernels.rotations import default_budget
from givens_explorer.problems.fourier import laplacian_of
from givens_explorer.problems.transform_errors import Smoothing
from givens_explorer.ui.fourier.filters import filter_cost

from .measuring import in_new_process, peak_bytes, timed
from .meshes import nearest_neighbours, scattered

STRENGTHS = 10, 100


class Row(NamedTuple):
    name: str
    graph: Any
    points: np.ndarray | None
    targets: tuple[float, float]  # at each strength


def rows() -> Iterator[Row]:
    def mesh(d: int, k: int = 6, axes: int = 2, power: int = 0) -> tuple[Any, np.ndarray]:
        return nearest_neighbours(points := scattered(d, axes), k, power), points

    roads, grid = pygsp.graphs.Minnesota(), nx.grid_2d_graph(141, 141)
    yield Row("Minnesota", gx.dataset("minnesota"), roads.coords, (0.056, 0.064))
    try:
        yield Row("EMail", gx.dataset("email"), None, (0.041, 0.054))
    except gx.InputError as error:
        print(f"EMail is left out. {error}")
    yield Row("1500 points, six neighbours", *mesh(1500), (0.035, 0.043))
    yield Row("20,000 points, six neighbours", *mesh(20_000), (0.080, 0.123))
    yield Row("20,000 points in 3D, eight neighbours", *mesh(20_000, 8, 3), (0.166, 0.222))
    yield Row("141 × 141 grid", grid, np.array(grid, float), (0.167, 0.232))
    world = nx.watts_strogatz_graph(20_000, 6, 0.02, seed=0)
    yield Row("Watts-Strogatz, 20,000, k = 6, p = 0.02", world, None, (0.090, 0.176))
    hubs = nx.barabasi_albert_graph(20_000, 3, seed=0)
    yield Row("Barabási-Albert, 20,000, m = 3", hubs, None, (0.133, 0.155))
    yield Row("8000 points, weights 1/distance²", *mesh(8000, power=2), (0.084, 0.160))


def haar_tree(points: np.ndarray, laplacian: sparse.csr_array) -> gx.Factorization:
    """Halve the points along their longer side, again and again, and merge the halves' means.

    That is d - 1 rotations. A column's eigenvalue is its Rayleigh quotient.
    """
    d, pairs, angles = len(points), [], []
    values = np.zeros(d)

    def merge(nodes: np.ndarray) -> int:
        """Returns the row that holds these nodes' mean."""
        if len(nodes) == 1:
            return int(nodes[0])
        along = points[nodes, np.ptp(points[nodes], axis=0).argmax()]
        halves = np.array_split(nodes[np.argsort(along, kind="stable")], 2)
        (i, first), (j, second) = sorted((merge(half), len(half)) for half in halves)
        pairs.append((i, j))
        angles.append(np.arctan(np.sqrt(first / second)))
        nodes = np.concatenate(halves)
        column = np.concatenate(
            [np.full(len(h), s / len(h)) for h, s in zip(halves, (1, -1), strict=True)]
        )
        values[i] = column @ (laplacian[nodes][:, nodes] @ column) / (column @ column)
        return j

    merge(np.arange(d))
    order = np.argsort(values, kind="stable")
    return gx.Factorization(pairs, angles, order, np.ones(d), eigenvalues=values[order])


def chebyshev(laplacian: sparse.csr_array, h: Callable[..., Any]) -> Callable[..., Any]:
    """PyGSP's filter, with as many multiplications as d log2 d rotations there and back."""
    d = laplacian.shape[0]
    order = filter_cost(default_budget(d), d) // (laplacian.nnz + d)
    graph = pygsp.graphs.Graph(sparse.diags_array(laplacian.diagonal()) - laplacian)
    graph.estimate_lmax()
    bank = pygsp.filters.Filter(graph, h)
    weights = pygsp.filters.compute_cheby_coeff(bank, m=order, N=4 * order + 200)
    return lambda x: pygsp.filters.cheby_op(graph, weights, x)


def errors() -> None:
    print("| Graph | `multiscale` | `spectral` | Chebyshev | Haar tree | of the target |")
    for row in rows():
        laplacian = laplacian_of(row.graph, False, 2**20)
        matrix = laplacian.matrix * laplacian.scale
        tests = [Smoothing(laplacian, strength) for strength in STRENGTHS]
        found = [gx.fast_fourier(row.graph, method=name) for name in ("multiscale", "spectral")]
        ours, spectral = ([test.error_of(fast) for test in tests] for fast in found)
        polynomial = [test.error(chebyshev(matrix, test.gains)) for test in tests]
        tree = None if row.points is None else haar_tree(row.points, matrix)
        haar = [test.error_of(tree) for test in tests] if tree else []
        columns = ours, spectral, polynomial, haar, np.divide(ours, row.targets)
        cells = (", ".join(f"{figure:.2g}" for figure in column) for column in columns)
        print(f"| {row.name} | {' | '.join(cells)} |", flush=True)


def denoising() -> None:
    """A user's own measures, against a direct solver and ARPACK, on a mesh of 30,000 nodes."""
    points = scattered(30_000)
    graph = nearest_neighbours(points, 6)
    laplacian = sparse.csr_array(sparse.csgraph.laplacian(graph))
    clean = np.sin(5 * points[:, 0]) * np.cos(3 * points[:, 1])
    noise = np.random.default_rng(1).normal(size=len(clean))
    noisy = clean + 0.2 * noise * np.linalg.norm(clean) / np.linalg.norm(noise)
    filtered = {"exact": splu((sparse.eye_array(len(clean)) + laplacian).tocsc()).solve(noisy)}
    lowest = eigsh(laplacian, 100, sigma=-1e-6 * typical_degree(laplacian))[0]
    for method in "multiscale", "spectral":
        fast = gx.fast_fourier(graph, method=method)
        filtered[method] = fast.filter(lambda values: 1 / (1 + values), noisy)
        assert fast.eigenvalues is not None
        ratios = fast.eigenvalues[10:100] / np.sort(lowest)[10:]
        print(
            f"{method}: off-diagonal norm {gx.off_diagonal(graph, fast):.3f}; eigenvalues 10 to 99 "
            f"are {ratios.min():.2f} to {ratios.max():.2f} times the true ones"
        )
    for name, smooth in filtered.items():
        gap = np.linalg.norm(smooth - clean) / np.linalg.norm(clean)
        print(f"{name}: 20% noise becomes {gap:.1%}", flush=True)


def finding(d: int, hubs: bool, method: str) -> float:
    """Print a transform's cost and quality, and return its seconds."""
    gx.fast_fourier(nearest_neighbours(scattered(16_000), 6), method=method)  # compiles
    graph = nx.barabasi_albert_graph(d, 3, seed=0) if hubs else nearest_neighbours(scattered(d), 6)
    found: list[gx.Factorization] = []
    peak, seconds = timed(peak_bytes, lambda: found.append(gx.fast_fourier(graph, method=method)))
    print(
        f"{method}, {'Barabási-Albert' if hubs else 'six neighbours'}, {d:,}: {seconds:.0f} s, "
        f"{peak / 1e9:.2f} GB, smoothing error {gx.smoothing_error(graph, found[0]):.3f}, "
        f"off-diagonal norm {gx.off_diagonal(graph, found[0]):.3f}",
        flush=True,
    )
    return seconds


def cost() -> None:
    for hubs in False, True:
        ours, theirs = (in_new_process(finding, 10**5, hubs, m) for m in ("multiscale", "spectral"))
        print(f"Ratio {ours / theirs:.2f} (target 3, in 2 GB)")


def million() -> None:
    in_new_process(finding, 10**6, False, "multiscale")
    print("(target 8 GB)")


if __name__ == "__main__":
    for part in errors, denoising, cost, million:
        if part.__name__ in (sys.argv[1:] or ["errors", "denoising", "cost"]):
            part()
