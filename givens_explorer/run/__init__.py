"""How every method is run on a square target, for the library, the commands and the pages.

A `Run` advances a `Solver`. That has a `Stepper` ask the method for rotations, a `Recorder` measure
each, and at the end a `Polisher` sweep over the product. `Recovery` undoes half a step.
`slater` has no square target to step through, and follows the circuit search by itself.
"""

from .driver import DrivenRun, PolishingRun, Run
from .slater import slater
from .to_the_end import complete, factorize, polish

__all__ = ["DrivenRun", "PolishingRun", "Run", "complete", "factorize", "polish", "slater"]
