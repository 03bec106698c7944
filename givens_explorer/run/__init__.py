"""The one execution path.

A `Run` follows a `Course`, which has a `Stepper` make a method's moves in a `Ledger` that measures
them, and then a `Polisher` sweep over the product. A `Guard` keeps all that whole.
"""

from .driver import DrivenRun, PolishingRun, Run
from .to_the_end import complete, factorize, polish

__all__ = ["DrivenRun", "PolishingRun", "Run", "complete", "factorize", "polish"]
