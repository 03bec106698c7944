"""One graph on the Graph Fourier page: its basis, its drawing and its methods' runs."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from scipy import sparse

from ...algorithms import options_of, warnings_about
from ...core.checks import BYTES_PER_ENTRY
from ...core.errors import collect_notes
from ...core.factorization import Factorization
from ...core.problem import Problem
from ...core.result import Result
from ...problems.fourier import laplacian_in
from ...problems.transform_errors import Smoothing
from ...readers.signals import Signals
from ...run import factorize
from ..shell.workers import MEMORY
from ..widgets.graph_layout import node_positions
from .comparison import compare, noisy_signal, truncated
from .filters import Filter
from .scoreboard import Scoreboard
from .scored_run import ScoredRun, score

_LOOKING = 24  # bytes for each entry of the matrix, to truncate or score one result
_ENDED = 12  # and for a result, which may hold a basis of its own


class GraphRuns:
    """Making one, `kept` and `scoreboard` are too slow for the event loop."""

    def __init__(
        self,
        problem: Problem,
        graph: Any,
        methods: Sequence[str],
        budget: int,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self._memory = MEMORY.reserve(_size(problem, running=len(methods), ended=0))
        self.problem, self.budget, self.noisy = problem, budget, noisy_signal(problem)
        self.positions = node_positions(problem.laplacian, graph)
        self.edges = int(sparse.triu(problem.laplacian, 1).count_nonzero())
        laplacian = laplacian_in(problem)
        self.components = laplacian.components
        with collect_notes() as notes:
            self._smoothing = Smoothing(laplacian)
        self.notes = [*notes, *warnings_about(methods, problem, budget)]
        self.by_method = {
            name: ScoredRun(
                problem, name, budget, self._smoothing, **options_of(name, options or {})
            )
            for name in methods
        }
        self._last: tuple[Result, Factorization] | None = None
        self._board: Scoreboard | None = None

    def start(self) -> None:
        for run in self.by_method.values():
            run.wake()

    def stop(self) -> None:
        for run in self.by_method.values():
            run.stop()

    def run_again(self, method: str) -> None:
        """Start a stopped method afresh. The others keep their results."""
        if not (stopped := self.by_method.get(method)) or not stopped.was_stopped:
            return
        running = 1 + sum(run.score is None for run in self.by_method.values())
        self._memory.resize(_size(self.problem, running, ended=len(self.by_method)))
        self.by_method[method] = fresh = stopped.again()
        fresh.wake()

    def kept(self, method: str, count: int | None) -> tuple[Result, Factorization] | None:
        """What a method has so far, and the first `count` of its rotations, or all."""
        result, last = self.by_method[method].so_far(), self._last
        if result is None:
            return None
        count = len(result.factorization.angles) if count is None else count
        if not (last and last[0] is result and len(last[1].angles) == count):
            self._last = last = result, truncated(result, count)
        return last

    def scoreboard(self, h: Filter, own: Signals | None) -> Scoreboard:
        """The errors of each method that has ended, on the visitor's signals if there are any."""
        board, signals = self._board, own or self.noisy
        if not (board and board.filter.key == h.key and board.signals is signals):
            self._board = board = Scoreboard(self.problem, h, signals, self._smoothing, self.budget)
        board.update(list(self.by_method.values()))
        return board

    @property
    def busy(self) -> bool:
        return not all(run.score or run.failure for run in self.by_method.values())

    def settle(self) -> None:
        """Give back the finished runs' memory."""
        self._memory.resize(_size(self.problem, running=0, ended=len(self.by_method)))

    def close(self) -> None:
        for run in self.by_method.values():
            run.close()
        self._memory.release()


def _size(problem: Problem, running: int, ended: int) -> int:
    return problem.dimension**2 * (_LOOKING + BYTES_PER_ENTRY * running + _ENDED * ended)


def precompile(problem: Problem, method: str) -> Iterator[object]:
    """Call, a piece at a time, every kernel that a method's row and pictures call."""
    yield (result := factorize(problem, method))
    yield (smoothing := Smoothing(laplacian_in(problem)))
    yield score(result, smoothing)
    yield compare(result, truncated(result, 1), noisy_signal(problem), Filter(problem), 0)
    yield (board := Scoreboard(problem, Filter(problem), noisy_signal(problem), smoothing, 1000))
    yield board.error_of(result.factorization)
