"""One graph on the Graph Fourier page: its basis, its drawing and its methods' runs."""

from collections.abc import Iterator, Sequence
from typing import Any

from scipy import sparse

from ...core.checks import BYTES_PER_ENTRY
from ...core.factorization import Factorization
from ...core.problem import Problem
from ...core.result import Result
from ...run import factorize
from ..shell.workers import MEMORY
from .positions import given_positions, stress_layout
from .scored_run import ScoredRun, score
from .spectral import Comparison, Denoising, compare, truncated

_LOOKING = 24  # bytes for each entry of the matrix, to truncate or score one result


class GraphRuns:
    """Making one starts the runs. That and `look` take time: call them off the event loop."""

    def __init__(self, problem: Problem, graph: Any, methods: Sequence[str]) -> None:
        size = problem.dimension**2 * (_LOOKING + BYTES_PER_ENTRY * len(methods))
        self._memory = MEMORY.reserve(size)
        self.problem, self._denoising = problem, Denoising(problem)
        given = given_positions(graph)
        self.positions = stress_layout(problem.laplacian) if given is None else given
        self.edges = int(sparse.triu(problem.laplacian, 1).count_nonzero())
        self.entries = {method: ScoredRun(problem, method) for method in methods}
        self._last: tuple[Result, Factorization] | None = None

    def look(self, method: str, kept: int | None, mode: int) -> Comparison:
        """One mode and the filter, through the first `kept` of a method's rotations, or all."""
        result, last = self.entries[method].so_far(), self._last
        kept = len(result.factorization.angles) if kept is None else kept
        if not (last and last[0] is result and len(last[1].angles) == kept):
            self._last = last = result, truncated(result, kept)
        return compare(*last, self._denoising, mode)

    @property
    def busy(self) -> bool:
        return not all(entry.score or entry.failure for entry in self.entries.values())

    def settle(self) -> None:
        """Give back the finished runs' memory. A result may still hold a basis of its own."""
        self._memory.resize(self.problem.dimension**2 * (_LOOKING + 8 * len(self.entries)))

    def close(self) -> None:
        for entry in self.entries.values():
            entry.close()
        self._memory.release()


def rehearse(problem: Problem, method: str) -> Iterator[object]:
    """Call, a piece at a time, every kernel that a method's row and pictures call."""
    yield (result := factorize(problem, method))
    yield score(result)
    yield compare(result, truncated(result, 1), Denoising(problem), 0)
