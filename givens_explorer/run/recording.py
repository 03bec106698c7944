"""Making a method's rotations, and measuring what each leaves of the target."""

import math
from dataclasses import replace

import numpy as np

from ..core.metrics import residual_of
from ..core.problem import Problem, spectrum
from ..core.residual import DiagonalResidual, Measures, Residual, off_diagonal
from ..core.result import StopReason
from ..core.trace import EPSILON, Columns, factors
from ..events import Step
from ..kernels.rotations import Rotation
from .settings import Settings
from .step_table import StepTable
from .watching import Watch

_CHECKPOINTS = 16  # of `off_diagonal` within the budget, once a column has been turned
_UNMEASURED = Measures(*[math.nan] * len(Measures._fields))


class Recorder:
    """A product that grows a step at a time: its residual, and its trace.

    While `measures_steps` is off, only a step that may have ended the run is measured, or one
    that may be the first under EPSILON, if there is a `watch`.
    """

    def __init__(
        self, problem: Problem, settings: Settings, *, neighbours_only: bool = False
    ) -> None:
        self.problem = problem
        self.neighbours_only = neighbours_only
        self.trace = StepTable()
        self.measures_steps = True
        self.watch: Watch | None = None
        self._settings = settings
        self._two_sided = False
        self.residual = self._untouched()

    def record(self, rotation: Rotation, seconds: float) -> Step:
        """Measure a rotation that has just been applied to `residual`, and add it to the trace."""
        due = self.measures_steps or self._may_matter(rotation)
        measures = self.residual.measure() if due else _UNMEASURED
        if self.watch and measures.error < EPSILON:
            self.watch = None
        self._two_sided |= rotation.side == "right"
        if self._two_sided:
            measures = measures._replace(off_diagonal=math.nan)
        index = len(self.trace) + 1
        step = Step(index=index, seconds=seconds, **rotation._asdict(), **measures._asdict())
        self.trace.append(step)
        if due and self._two_sided and self._at_checkpoint(step.error):
            step = replace(step, off_diagonal=self.measures().off_diagonal)
            self.trace.rows["off_diagonal"][-1] = step.off_diagonal
        return step

    def rebase(self, problem: Problem) -> None:
        """Aim at another basis of the same eigenspaces, before the first step."""
        self.problem = problem
        self.residual.replace(problem.matrix.copy())

    def verdict(self, error: float) -> StopReason | None:
        return self._settings.verdict(error, len(self.trace))

    def factors(self) -> tuple[np.ndarray, np.ndarray]:
        """The pairs and turns of the product."""
        return factors(self.trace.rows, *self.residual.nearest())

    def measures(self) -> Measures:
        """The measures with `off_diagonal`, which needs the whole product once columns turn."""
        measures = self.residual.measure()
        if not self._two_sided:
            return measures
        residual = residual_of(*self.factors(), self.problem)
        return measures._replace(off_diagonal=off_diagonal(residual, spectrum(self.problem)))

    def columns(self, measures: Measures) -> Columns:
        """A copy of the trace, whose last step has the `off_diagonal` of the final `measures`."""
        columns = self.trace.columns()
        columns["off_diagonal"][-1:] = measures.off_diagonal
        return columns

    def restore(self) -> None:
        """Make the residual anew from the steps that were recorded whole."""
        self.residual = self._untouched()
        for rotation in self.trace.rows[list(Rotation._fields)].tolist():
            self.residual.apply(Rotation(*rotation))

    def _may_matter(self, last: Rotation) -> bool:
        if self.watch and self.watch.may_be_under(self.residual, last):
            return True
        return self.residual.may_be_exact(last)

    def _untouched(self) -> Residual:
        kind = DiagonalResidual if self.neighbours_only else Residual
        return kind(self.problem.matrix.copy(), spectrum(self.problem))

    def _at_checkpoint(self, error: float) -> bool:
        spacing = self._settings.budget // _CHECKPOINTS + 1
        return len(self.trace) % spacing == 0 or self.verdict(error) is not None


def measured(problem: Problem, settings: Settings, steps: Columns) -> Columns:
    """The trace of steps that were not measured at the time, from making their rotations again."""
    recorder = Recorder(problem, settings)
    for _ in recorder.residual.match_slowly():
        pass
    rotations = map(Rotation, *(steps[name].tolist() for name in Rotation._fields))
    for rotation, seconds in zip(rotations, steps["seconds"].tolist(), strict=True):
        recorder.residual.apply(rotation)
        recorder.record(rotation, seconds)
    return recorder.columns(recorder.measures())
