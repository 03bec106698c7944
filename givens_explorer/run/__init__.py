"""The one execution path.

A `Run` follows a `Course`, which has a `Stepper` make a method's moves in a `Ledger` that measures
them, and then a `Polisher` sweep over the product. A `Guard` keeps all that whole.
`slater` has no square target to step through, and follows the circuit search by itself.
"""

from .driver import DrivenRun, PolishingRun, Run
from .slater import slater
from .to_the_end import complete, factorize, polish

__all__ = ["DrivenRun", "PolishingRun", "Run", "complete", "factorize", "polish", "slater"]
