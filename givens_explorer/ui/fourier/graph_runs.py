"""One graph on the Graph Fourier page: its basis, its drawing and its methods' runs."""

from collections.abc import Iterator, Sequence
from typing import Any

from scipy import sparse

from ...algorithms import warnings_about
from ...core.checks import BYTES_PER_ENTRY
from ...core.errors import collect_notes
from ...core.factorization import Factorization
from ...core.problem import Problem
from ...core.result import Result
from ...problems.fourier import laplacian_in
from ...problems.transform_errors import Smoothing
from ...run import factorize
from ..shell.workers import MEMORY
from ..widgets.graph_layout import node_positions
from .comparison import compare, noisy_signal, truncated
from .filters import Filter, Polynomial, chebyshev, filter_cost, filter_error
from .scored_run import ScoredRun, score

_LOOKING = 24  # bytes for each entry of the matrix, to truncate or score one result


class GraphRuns:
    """Making one, `kept` and `errors` are too slow for the event loop."""

    def __init__(self, problem: Problem, graph: Any, methods: Sequence[str], budget: int) -> None:
        size = problem.dimension**2 * (_LOOKING + BYTES_PER_ENTRY * len(methods))
        self._memory = MEMORY.reserve(size)
        self.problem, self.budget, self.noisy = problem, budget, noisy_signal(problem)
        self.positions = node_positions(problem.laplacian, graph)
        self.edges = int(sparse.triu(problem.laplacian, 1).count_nonzero())
        laplacian = laplacian_in(problem)
        self.components = laplacian.components
        with collect_notes() as notes:
            self._smoothing = Smoothing(laplacian)
        self.notes = [*notes, *warnings_about(methods, problem, budget)]
        self.by_method = {
            name: ScoredRun(problem, name, budget, self._smoothing) for name in methods
        }
        self._last: tuple[Result, Factorization] | None = None
        self._errors: tuple[object, dict[str, float], Polynomial | None] | None = None

    def start(self) -> None:
        for run in self.by_method.values():
            run.wake()

    def kept(self, method: str, count: int | None) -> tuple[Result, Factorization]:
        """What a method has so far, and the first `count` of its rotations, or all."""
        result, last = self.by_method[method].so_far(), self._last
        count = len(result.factorization.angles) if count is None else count
        if not (last and last[0] is result and len(last[1].angles) == count):
            self._last = last = result, truncated(result, count)
        return last

    def errors(self, h: Filter) -> tuple[dict[str, float], Polynomial | None]:
        """The filter error of each method that has finished, and of the polynomial rival."""
        if not self._errors or self._errors[0] != h.key:
            cost = filter_cost(self.budget, self.problem.dimension)
            self._errors = h.key, {}, chebyshev(self.problem, h, self._smoothing, cost)
        _, errors, polynomial = self._errors
        for method, run in self.by_method.items():
            if run.score and method not in errors:
                errors[method] = filter_error(run.score.leaks, h)
        return errors, polynomial

    @property
    def busy(self) -> bool:
        return not all(run.score or run.failure for run in self.by_method.values())

    def settle(self) -> None:
        """Give back the finished runs' memory. A result may still hold a basis of its own."""
        self._memory.resize(self.problem.dimension**2 * (_LOOKING + 12 * len(self.by_method)))

    def close(self) -> None:
        for run in self.by_method.values():
            run.close()
        self._memory.release()


def precompile(problem: Problem, method: str) -> Iterator[object]:
    """Call, a piece at a time, every kernel that a method's row and pictures call."""
    yield (result := factorize(problem, method))
    yield (smoothing := Smoothing(laplacian_in(problem)))
    yield score(result, smoothing)
    yield compare(result, truncated(result, 1), noisy_signal(problem), Filter(problem), 0)
    yield chebyshev(problem, Filter(problem), smoothing, 10**4)
