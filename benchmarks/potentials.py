"""`lp`: the best exponent, its errors on graphs, and its speed and memory beside `l1`'s.

Name one of `exponents`, `graphs` and `speed` to run only that.
"""

import sys
from typing import Any

import numpy as np

import givens_explorer as gx
from givens_explorer.experiments.shipped import shipped
from givens_explorer.kernels.rotations import default_budget
from givens_explorer.problems.targets import target_of

from .descent import planted
from .measuring import in_new_process, peak_bytes, timed, vector_width, warm_up

SHARES = 0.25, 0.5, 0.75, 1, 1.25  # of d log2 d rotations, which are planted
WITHIN = 0.05
# The errors to reach at each share, and then on a random matrix.
EXPONENTS = {
    ("greedy", None): (0.046, 0.314, 0.506, 0.616, 0.670, 0.712),
    ("lp", 0.5): (0.000, 0.105, 0.464, 0.986, 1.074, 1.114),
    ("lp", 0.75): (0.002, 0.060, 0.281, 0.843, 1.028, 1.083),
    ("l1", None): (0.006, 0.093, 0.250, 0.635, 0.958, 1.020),
    ("lp", 1.25): (0.012, 0.122, 0.277, 0.431, 0.790, 0.916),
    ("lp", 1.5): (0.016, 0.148, 0.302, 0.431, 0.613, 0.764),
    ("lp", 2): (0.022, 0.178, 0.338, 0.454, 0.522, 0.574),
    ("lp", 4): (0.035, 0.254, 0.405, 0.510, 0.576, 0.691),
}
# Each target, the error that `lp` must stay within 3% of, and the one to aim for.
GRAPHS = [
    (target_of("email"), 0.445, 0.431),
    (target_of("minnesota"), 0.667, 0.618),
    (target_of("human-protein"), 0.628, None),
    (target_of("facebook"), 0.828, None),
    (target_of("barabasi-albert", d=256, m=3), 0.478, 0.462),
    (target_of("barabasi-albert", d=256, m=16), 0.529, 0.521),
    (target_of("watts-strogatz", d=256), 0.597, 0.574),
    (target_of("random-geometric", d=256), None, 0.349),
    (target_of("planted", d=1024, k=10240, seed=1), 0.80, None),
]


def exponents(d: int = 64) -> None:
    print(f"Mean error of ten seeds at d = {d}, for K / N = {SHARES} and a random matrix")
    lengths = [round(share * default_budget(d)) for share in SHARES]
    for (method, exponent), targets in EXPONENTS.items():
        options: dict[str, Any] = {"exponent": exponent} if exponent else {}
        products = gx.compare("planted", method, d=d, k=lengths, **options)
        random = gx.compare("random", method, d=d, **options)
        means = np.array([*products.groupby("k")["error"].mean(), random["error"].mean()])
        print(
            f"{method:6} {exponent or '':<4}",
            *(f"{mean:.3f}" for mean in means),
            f" at worst {max(means - targets):+.3f} (target +{WITHIN})",
        )


def graphs() -> None:
    print("Error with d log2 d rotations")
    for target, bar, aim in GRAPHS:
        problem = target.build().problem
        rivals = []
        for method in "l1", "greedy":
            rows = shipped()[6].where(graph=target.source.name, method=method)
            error = rows[0]["error"] if rows else gx.factorize(problem, method).error
            rivals.append(f"{method} {error:.3f}")
        result, seconds = timed(gx.factorize, problem, "lp")
        verdict = f"; {result.error / bar:.2f} of {bar} (target 1.03)" if bar else ""
        verdict += f"; aim {aim}" if aim else ""
        print(
            f"{problem.name}, d = {problem.dimension}: {', '.join(rivals)}, "
            f"lp {result.error:.3f} in {seconds:.1f} s{verdict}"
        )


def memory(method: str) -> int:
    warm_up()
    problem = planted(1024)
    return peak_bytes(lambda: gx.factorize(problem, method))


def speed(turns: int = 3) -> None:
    gx.register_potential("own", lambda x: np.log1p(30 * x))
    problem = planted(1024)
    seconds: dict[str, list[float]] = {method: [] for method in ("l1", "lp", "own")}
    for _ in range(turns):  # since a shared machine's speed drifts
        for method, times in seconds.items():
            times.append(timed(gx.factorize, problem, method)[1])
    print(f"l1, d = 1024: {np.median(seconds['l1']):.1f} s")
    for method, target in ("lp", 0.5), ("own", 1):
        ratios = np.divide(seconds[method], seconds["l1"])
        print(
            f"{method}: {np.median(seconds[method]):.1f} s, from {ratios.min():.2f} to "
            f"{ratios.max():.2f} of l1's time in {turns} turns (target {target})"
        )
    step = {d: timed(gx.factorize, planted(d), "lp")[1] / default_budget(d) for d in (512, 2642)}
    growth = np.log(step[2642] / step[512]) / np.log(2642 / 512)
    print(
        f"A step takes {1e3 * step[512]:.2f} ms at d = 512 and {1e3 * step[2642]:.2f} ms at 2642: "
        f"d^{growth:.2f} (target 1.3)"
    )
    ours, papers = (in_new_process(memory, method) for method in ("lp", "l1"))
    print(
        f"Memory at d = 1024, without the target: {ours / 1024**2:.1f} d² bytes, "
        f"{ours / papers:.2f} of l1's (target 1.5)"
    )


if __name__ == "__main__":
    print(vector_width())
    warm_up()
    for part in exponents, graphs, speed:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
