"""What the measures are called and how they are drawn, on the pages and in users' plots."""

from typing import Any, NamedTuple

from ...core.problem import Kind
from ...core.trace import EPSILON


class Chart(NamedTuple):
    measure: str
    title: str
    guide: float | None = None  # the height of a dashed line
    least: float = 0  # that the measure can be
    kinds: tuple[Kind, ...] = tuple(Kind)  # of the targets for which it is drawn


# One for each measure of a `Step`. The Race's player draws those that it is sent.
CHARTS = (
    Chart("error", "error (sym-Frobenius)", guide=EPSILON),
    Chart("l1", "L1 objective", guide=1, least=1),
    Chart("density", "density (sparsity)"),
    Chart("off_diagonal", "off-diagonal norm", kinds=(Kind.SYMMETRIC, Kind.GRAPH)),
)

SCORES = {
    "error": "Error",
    "eigenspace_error": "Eigenspace error",
    "off_diagonal": "Off-diagonal norm",
    "n_eps": "Nε",
    "seconds": "Seconds",
}
"""The measures of a finished run by which methods are compared."""


def score_axis(measure: str) -> str:
    return f"Nε, rotations to an error under {EPSILON}" if measure == "n_eps" else SCORES[measure]


def charts_for(kind: Kind) -> list[dict[str, Any]]:
    """As `ChartSpec`s of `player/entries.d.ts`, from left to right."""
    return [chart._asdict() for chart in CHARTS if kind in chart.kinds]
