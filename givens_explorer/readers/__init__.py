"""Graphs, matrices and signals from files, as people really save them.

`graphs`, `matrices` and `signals` are the three ways in. Below them, imports point down this list:

- `reading` is the course of one reading. `interpretation`, `assembly`, `simple_graph` and
  `symmetric_tables` make the matrix or the graph of what was found.
- `formats/` has a parser for each format, and their `registry`.
- `rules/` decide how a file is read, and return their `doubts`.
- `records` holds what a parser found.
- `table/` has rows and cells.
- `source/` gets at the bytes, within the limits.
"""

from .formats.registry import TITLES
from .graphs import read_graph
from .matrices import read_matrix
from .options import Account, Options
from .reading import read
from .source.meter import metered

__all__ = ["TITLES", "Account", "Options", "metered", "read", "read_graph", "read_matrix"]
