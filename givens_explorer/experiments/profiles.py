"""How large each figure is run, and the trials behind each of its points."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..core.trace import EPSILON
from ..kernels.rotations import default_budget
from ..problems.datasets import DATASETS
from .fixed_greedy import FIXED_GREEDY
from .trials import BARABASI_ALBERT, PLANTED, Trial

FIGURES = (1, 2, 3, 4, 5, 6)
RATIOS = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0)  # K / (d log2 d)
SHARES = (0.25, 0.5)  # of all possible edges
PAPER_GRAPHS = ("minnesota", "human-protein", "email", "facebook")
_GRAPH_METHODS = ("l1", "greedy", FIXED_GREEDY, "jacobi", "best", "spectral")
_BEST_BUDGETS = (0.5, 1, 2)  # times d log2 d; `best` plans for its budget, so each is a run


@dataclass(frozen=True, kw_only=True)
class Profile:
    density_sizes: tuple[int, ...]  # Figure 1
    density_samples: int
    curve_size: int  # Figure 2
    growth_sizes: tuple[int, ...]  # Figures 3 and 4
    graph_sizes: tuple[int, ...]  # Figure 5
    samples: int  # Figures 2 to 5
    datasets: tuple[str, ...]  # Figure 6
    long_samples: int = 10  # at most, in Figures 2 to 4 from d = 1024

    def planted_samples(self, d: int) -> int:
        return min(self.samples, self.long_samples) if d >= 1024 else self.samples


_PAPER = Profile(
    density_sizes=(256, 512, 1024),
    density_samples=100,
    curve_size=1024,
    growth_sizes=(256, 512, 1024),
    graph_sizes=(64, 128, 256, 512, 1024),
    samples=10,
    datasets=PAPER_GRAPHS,
)
PROFILES = {
    "tiny": Profile(
        density_sizes=(32, 64, 128),
        density_samples=3,
        curve_size=48,
        growth_sizes=(16, 32, 64),
        graph_sizes=(16, 32, 64),
        samples=3,
        datasets=("karate",),
    ),
    "quick": Profile(
        density_sizes=(256, 512, 1024),
        density_samples=10,
        curve_size=128,
        growth_sizes=(32, 64, 128),
        graph_sizes=(64, 128, 256),
        samples=5,
        datasets=("karate", "les-miserables"),
    ),
    "standard": replace(_PAPER, curve_size=256, growth_sizes=(64, 128, 256)),
    "large": replace(_PAPER, long_samples=3),
    "paper": _PAPER,
}


class Point(NamedTuple):
    """A place in a figure, and the trials that are its samples."""

    labels: dict[str, Any]
    trials: list[Trial]


def find_profile(name: str) -> Profile:
    if name not in PROFILES:
        raise InputError(f"There is no profile {name!r}. Choose from {', '.join(PROFILES)}.")
    return PROFILES[name]


def plan(profile: str, figure: int) -> list[Point]:
    """The points of a figure. Figure 4 is fitted to those of Figure 3."""
    if figure not in FIGURES:
        raise InputError(f"There is no figure {figure!r}. The paper has figures 1 to 6.")
    points = (_density, _curves, _growth, _growth, _barabasi_albert, _real_graphs)[figure - 1]
    return list(points(find_profile(profile)))


def trials_of(profile: str, figure: int) -> list[Trial]:
    return [trial for point in plan(profile, figure) for trial in point.trials]


def attachments(n: int, share: float) -> int:
    """The m for which a Barabási-Albert graph's m (n - m) edges are about `share` of all pairs.

    The larger root, rounded down, is the paper's Table 1:

    >>> [[attachments(2**p, share) for p in range(6, 11)] for share in SHARES]
    [[54, 109, 218, 437, 874], [36, 69, 136, 267, 528]]
    """
    return int(n / 2 + math.sqrt(n * n / 4 - share * n * (n - 1) / 2))


def _point(first: Trial, samples: int, **labels: Any) -> Point:
    return Point(labels, [replace(first, seed=seed) for seed in range(samples)])


def _density(profile: Profile) -> Iterator[Point]:
    for d, ratio in product(profile.density_sizes, RATIOS):
        k = round(ratio * default_budget(d))
        yield _point(Trial(PLANTED, d, k), profile.density_samples, d=d, ratio=ratio, k=k)


def _curves(profile: Profile) -> Iterator[Point]:
    d = profile.curve_size
    k = default_budget(d)
    runs = [(method, math.comb(d, 2)) for method in ("l1", "greedy", "elimination")]
    for method, budget in runs + [("best", int(times * k)) for times in _BEST_BUDGETS]:
        trial = Trial(PLANTED, d, k, method=method, budget=budget)
        yield _point(trial, profile.planted_samples(d), d=d, method=method, rotations=budget)


def _growth(profile: Profile) -> Iterator[Point]:
    for d, ratio in product(profile.growth_sizes, RATIOS):
        k, budget = round(ratio * default_budget(d)), math.comb(d, 2)
        trial = Trial(PLANTED, d, k, method="l1", budget=budget, tol=EPSILON)
        yield _point(trial, profile.planted_samples(d), d=d, ratio=ratio, k=k, budget=budget)


def _barabasi_albert(profile: Profile) -> Iterator[Point]:
    for share, n in product(SHARES, profile.graph_sizes):
        m = attachments(n, share)
        for method in _GRAPH_METHODS:
            trial = Trial(BARABASI_ALBERT, n, m, method=method, budget=default_budget(n))
            yield _point(trial, profile.samples, share=share, n=n, m=m, method=method)


def _real_graphs(profile: Profile) -> Iterator[Point]:
    for name in profile.datasets:
        n = DATASETS[name].nodes
        for method in _GRAPH_METHODS:
            trial = Trial(name, n, method=method, budget=default_budget(n))
            yield _point(trial, 1, graph=name, n=n, method=method)
