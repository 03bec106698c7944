"""What else changes with the varied setting, though the sidebar shows one value of it."""

from collections.abc import Iterator

from ...kernels.rotations import default_budget
from ...problems.parameters import parameters_of
from ...problems.sources import Function
from .question import Question


def what_follows(question: Question) -> Iterator[str]:
    if not isinstance(question.target.source, Function):
        yield from _shares(question)
        yield from _defaults(question)


def _shares(question: Question) -> Iterator[str]:
    """K and the budget, which grow with d."""
    if question.vary != "d":
        return
    d = question.target.dimension
    whole, shares = default_budget(d), []
    if "k" in question.target.values and "k" not in question.pinned:
        shares.append(f"K at {question.target.values['k'] / whole:.2f} d log₂ d")
    if question.budget is None:
        shares.append("the budget at d log₂ d")
    elif "budget" not in question.pinned:
        shares.append(f"the budget at {question.budget / whole:.2f} d log₂ d")
    if shares:
        yield (
            f"As d varies, the page keeps {' and '.join(shares)}. "
            f"The sidebar’s numbers are those for d = {d}."
        )


def _defaults(question: Question) -> Iterator[str]:
    """A model's parameters whose defaults depend on the varied setting."""
    moves = []
    for name in parameters_of(question.target.source.name):
        values = [point.target.value_of(name) for point in question.points]
        if name != question.vary and len(set(values)) > 1:
            moves.append(f"{name} goes from {values[0]:.3g} to {values[-1]:.3g}")
    if moves:
        yield (
            f"As {question.vary} varies, {' and '.join(moves)}, as the model chooses. "
            "A value that you set stays fixed."
        )
