"""One run, and the row that tells of it."""

import math
from collections.abc import Iterator
from typing import Any

from ...core.metrics import EPSILON, eigenspace_error
from ...core.problem import Problem, count_repeated
from ...events import Finished, Rebased, Started, Step
from ...run import DrivenRun

Row = dict[str, Any]
_NUMBERS = "error", "eigenspace_error", "off_diagonal", "n_eps", "rotations", "seconds"
COLUMNS = "seed", "method", *_NUMBERS, "stop_reason"
FAILED = "failed: "  # and the reason, as a `stop_reason`


class RowRun:
    """Exhaust `pieces`, and then ask for the `row`."""

    def __init__(self, problem: Problem, method: str, budget: int | None) -> None:
        self._run = DrivenRun(problem, method, budget=budget)
        self._run.measure_only_first_under(EPSILON)
        self._n_eps = math.nan

    def pieces(self) -> Iterator[None]:
        while not isinstance(event := self._run.advance(), Finished):
            if isinstance(event, Started | Rebased):
                self._n_eps = 0 if event.error < EPSILON else math.nan
            elif isinstance(event, Step) and event.error < EPSILON and math.isnan(self._n_eps):
                self._n_eps = event.index
            yield None

    def row(self) -> Row:
        result = self._run.result()
        in_any_basis = result.error
        if count_repeated(result.problem):
            in_any_basis = eigenspace_error(result.problem, result.factorization)
        return {
            "error": result.error,
            "eigenspace_error": in_any_basis,
            "off_diagonal": result.off_diagonal,
            "n_eps": self._n_eps,
            "rotations": len(result.factorization.angles),
            "seconds": result.seconds,
            "stop_reason": result.stop_reason,
        }

    def abandon(self) -> None:
        """Free its matrices at once. This waits for a piece that is under way."""
        self._run.stop()
        self._run.abandon()


def failed_row(reason: str) -> Row:
    return dict.fromkeys(_NUMBERS, math.nan) | {"stop_reason": FAILED + reason}


def has_failed(row: Row) -> bool:
    return bool(row["stop_reason"].startswith(FAILED))
