"""The one execution path."""

from .driver import Run, abandon, advance, polishing
from .to_the_end import complete, factorize, polish

__all__ = ["Run", "abandon", "advance", "complete", "factorize", "polish", "polishing"]
