"""The one execution path."""

from .driver import Run, abandon, advance, checked_limits, matched_rows, polishing
from .to_the_end import complete, factorize, polish

__all__ = [
    "Run",
    "abandon",
    "advance",
    "checked_limits",
    "complete",
    "factorize",
    "matched_rows",
    "polish",
    "polishing",
]
