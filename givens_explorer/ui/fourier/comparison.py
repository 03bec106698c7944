"""A fast transform beside the exact one: a Fourier mode, and a filtered signal."""

import math
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...core.factorization import Factorization
from ...core.metrics import residual_of
from ...core.problem import Problem, eigenspaces, spectrum
from ...core.residual import Residual
from ...core.result import Result
from ...core.smoothing import components_of, flat_part
from ...problems.filters import around_the_means
from ...readers.signals import Signals
from .filters import Filter

_NOISE = 0.6  # against a clean signal of size 1
_LONGEST_NAME = 24
_FLAT = 1e-12  # of a signal's size: a smaller variation is rounding


class Mode(NamedTuple):
    """A Fourier mode and its approximation, of whose energy `share` lies in the eigenspace."""

    number: int
    eigenvalue: float
    multiplicity: int
    exact: np.ndarray
    approximate: np.ndarray
    share: float


class Signal(NamedTuple):
    """A visitor's own has a `name`. The page's is noise on a `clean` one."""

    values: np.ndarray
    name: str = ""
    clean: np.ndarray | None = None

    @property
    def level(self) -> float:
        """The middle of its colour scale, which its spectrum leaves out."""
        return float(self.values.mean()) if self.clean is None else 0.0


class Comparison(NamedTuple):
    """`filtered` and `spectra` are first the exact ones, then the fast. `means` go unfiltered."""

    method: str
    kept: int
    mode: Mode
    signal: Signal
    filter: Filter
    filtered: tuple[np.ndarray, ...]
    spectra: tuple[np.ndarray, ...]
    means: np.ndarray | float


def truncated(result: Result, kept: int) -> Factorization:
    """The first rotations of a result, with the signed permutation that suits them."""
    whole = result.factorization
    if kept >= len(whole.angles):
        return whole
    pairs, angles = whole.pairs[:kept], whole.angles[:kept]
    residual = Residual(residual_of(pairs, angles, result.problem))
    names: dict[str, Any] = {"labels": whole.labels, "eigenvalues": whole.eigenvalues}
    return Factorization(pairs, angles, *residual.nearest(), **names)


def noisy_signal(problem: Problem) -> Signal:
    """White noise on a signal that lies in the lowest eighth of the modes."""
    d, modes, random = problem.dimension, Filter(problem).passed, np.random.default_rng(0)
    weights = random.choice([-1, 1], modes) / np.sqrt(np.arange(modes) + 1)
    weights[0] /= 4  # the first mode is flat, and would tint the whole picture
    clean = problem.matrix[:, :modes] @ weights
    clean *= math.sqrt(d) / np.linalg.norm(clean)
    return Signal(clean + _NOISE * random.standard_normal(d), clean=clean)


def mode(problem: Problem, fast: Factorization, k: int) -> Mode:
    space = next((s for s in eigenspaces(problem) if s.start <= k < s.stop), slice(k, k + 1))
    approximate = fast @ (np.arange(problem.dimension) == k)
    share = float(np.sum((approximate @ problem.matrix[:, space]) ** 2))
    exact = problem.matrix[:, k].copy()
    return Mode(k, spectrum(problem)[k], space.stop - space.start, exact, approximate, share)


def compare(result: Result, fast: Factorization, signal: Signal, h: Filter, k: int) -> Comparison:
    """`fast`, which is some of `result`, against the basis that `result` aimed at."""
    bases = result.problem.matrix, fast
    spectra = tuple(basis.T @ (signal.values - signal.level) for basis in bases)
    components = components_of(result.problem.laplacian)
    is_own = signal.clean is None
    means = flat_part(signal.values, np.ones(len(components)), components) if is_own else 0.0
    rest = signal.values - means
    filtered = tuple(means + basis @ (h.gains * (basis.T @ rest)) for basis in bases)
    shown = mode(result.problem, fast, k)
    return Comparison(result.method, len(fast.angles), shown, signal, h, filtered, spectra, means)


def relative_gap(x: np.ndarray, reference: np.ndarray, means: np.ndarray | float) -> float:
    """Against the reference's variation about the means, which any method passes unchanged."""
    return float(relative(*distances(x, reference, means)))


def distances(x: np.ndarray, reference: np.ndarray, means: np.ndarray | float) -> np.ndarray:
    """How far a signal, or each column, of the reference is from x, from the means, and from 0."""
    return np.linalg.norm([x - reference, reference - means, reference], axis=1)


def relative(gap: np.ndarray, variation: np.ndarray, size: np.ndarray) -> np.ndarray:
    """A gap as a share of the variation, or of the size where nothing varies."""
    unit = np.where(variation > _FLAT * size, variation, size)
    return gap / np.where(unit > 0, unit, 1)


def shortened(name: str) -> str:
    """A signal's name, for a caption."""
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def filtered_file(
    fast: Factorization, h: Filter, signals: Signals | Signal, components: np.ndarray
) -> bytes:
    """A visitor's table, every signal filtered; or the page's one signal, before and after."""
    if isinstance(signals, Signals):
        smooth = around_the_means(partial(fast.filter, h), signals.values, components)
        return replace(signals, values=smooth).csv()
    rows, values = range(fast.shape[0]), [signals.values, fast.filter(h, signals.values)]
    titles = [["node", "noisy", "filtered"]]
    return Signals(np.transpose(values), fast.labels or rows, titles, rows).csv()
