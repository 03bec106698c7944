"""The one execution path."""

from .driver import Run, polishing
from .whole import complete, factorize, polish

__all__ = ["Run", "complete", "factorize", "polish", "polishing"]
