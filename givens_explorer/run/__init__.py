"""The one execution path."""

from .driver import Run, abandon, advance, matched_rows, polishing
from .to_the_end import complete, factorize, polish

__all__ = [
    "Run",
    "abandon",
    "advance",
    "complete",
    "factorize",
    "matched_rows",
    "polish",
    "polishing",
]
