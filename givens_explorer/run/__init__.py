"""The one execution path."""

from .driver import Run, polishing
from .to_the_end import complete, factorize, polish

__all__ = ["Run", "complete", "factorize", "polish", "polishing"]
