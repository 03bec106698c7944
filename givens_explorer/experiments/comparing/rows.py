"""One run, and the row that tells of it."""

import math
from collections.abc import Iterator
from typing import Any

from ...core.problem import Problem
from ...events import Finished
from ...run import DrivenRun

Row = dict[str, Any]
_NUMBERS = "error", "eigenspace_error", "off_diagonal", "n_eps", "rotations", "seconds"
COLUMNS = "seed", "method", *_NUMBERS, "stop_reason"
FAILED = "failed: "  # and the reason, as a `stop_reason`


class RowRun:
    """Exhaust `pieces`, and then ask for the `row`."""

    def __init__(self, problem: Problem, method: str, budget: int | None, **options: Any) -> None:
        self._run = DrivenRun(problem, method, budget=budget, **options)
        self._run.defer_measuring(keep_n_eps=True)

    def pieces(self) -> Iterator[None]:
        while not isinstance(self._run.advance(), Finished):
            yield None

    def row(self) -> Row:
        result = self._run.result()
        n_eps = result.n_eps
        return {
            "error": result.error,
            "eigenspace_error": result.eigenspace_error,
            "off_diagonal": result.off_diagonal,
            "n_eps": math.nan if n_eps is None else n_eps,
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
