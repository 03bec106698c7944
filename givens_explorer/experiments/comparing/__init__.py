"""Methods compared over many draws.

`request` checks the arguments, `rows` measures one run, `table` has them all done, and `verdict`
says who won.
"""

from .table import compare

__all__ = ["compare"]
