"""Graphs and matrices from files, as people really save them."""

from .files import read, read_graph, read_matrix
from .options import Account, Options

__all__ = ["Account", "Options", "read", "read_graph", "read_matrix"]
