"""What a run was asked for, and when that is reached."""

import math
from dataclasses import dataclass, field
from typing import Any

from ..algorithms import checked_options, find_method
from ..core.checks import positive_number, whole_number
from ..core.residual import EXACT
from ..core.result import StopReason
from ..kernels.rotations import default_budget


@dataclass(frozen=True)
class Settings:
    """The arguments of `Run`, checked and with their defaults filled in."""

    budget: int
    tol: float = 0.0
    polish: int = 0
    options: dict[str, Any] = field(default_factory=dict)  # the method's own

    def verdict(self, error: float, steps: int) -> StopReason | None:
        """Why a run ends with this error after this many steps, if it does."""
        if error < EXACT:
            return "exact"
        if error < self.tol:
            return "tolerance"
        return "budget" if steps >= self.budget else None


def checked_settings(
    method: str, d: int, *, budget: Any, tol: Any, polish: Any, options: dict[str, Any]
) -> Settings:
    tol = 0.0 if tol is None else positive_number("tol", tol)
    options = checked_options(method, options)
    if budget is not None:
        budget = whole_number("budget", budget)
    elif find_method(method).neighbours_only and (tol or options["depth"] is not None):
        budget = _room_on_a_line(d, options["depth"])
    else:
        budget = default_budget(d)
    return Settings(budget, tol, whole_number("polish", polish), options)


def _room_on_a_line(d: int, depth: int | None) -> int:
    """As many rotations as the layers hold, and no more than an exact circuit needs."""
    layers = d if depth is None else depth
    return min(math.comb(d, 2), layers * (d // 2))
