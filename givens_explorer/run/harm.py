"""The warning for `polish=`, which lowers the error even where another measure matters more."""

from ..algorithms import Method
from ..algorithms.aims import MEASURE_NAMES, Measure
from ..core.errors import keyword, note
from ..core.metrics import nearest_basis
from ..core.problem import Problem, count_repeated
from ..core.residual import SETTLED, Residual

_NOTICEABLE = 1.01  # times its value before, from which a measure counts as raised


def judged_by(method: Method, problem: Problem) -> Measure | None:
    """The measure that tells how well the method did, or None if polishing can aim at no such."""
    if method.aim == "error" and count_repeated(problem) and not method.neighbours_only:
        return "eigenspace_error"
    return method.aim


class HarmWatch:
    """Made before the sweeps, with their residual. `warn` then says what they have cost."""

    def __init__(self, name: str, method: Method, problem: Problem, residual: Residual) -> None:
        self._name, self._problem, self._residual = name, problem, residual
        self._measure = judged_by(method, problem)
        self._before = self._score()

    def warn(self) -> None:
        if self._measure is None:
            note(
                keyword("polish") + f" aims at the eigenvectors, but {self._name} aims at "
                "filtering smooth signals. Polishing undoes that tuning, and filters no longer "
                "keep a constant signal exactly. Leave it out: no measure of gx.polish suits this "
                "method either."
            )
        elif (after := self._score()) > max(_NOTICEABLE * self._before, SETTLED):
            note(
                keyword("polish") + " lowers the error, and has raised the "
                f"{MEASURE_NAMES[self._measure]} of {self._name} from {self._before:.3g} to "
                f"{after:.3g}. To lower that measure instead, run without polishing, and then "
                f"call Python's gx.polish(..., measure={self._measure!r})."
            )

    def _score(self) -> float:
        if self._measure == "eigenspace_error":
            return nearest_basis(self._problem, self._residual.matrix)[0]
        measures = self._residual.measure()
        return measures.off_diagonal if self._measure == "off_diagonal" else measures.error
