"""Graphs and matrices from files, as people really save them."""

from .files import read_any, read_graph, read_matrix

__all__ = ["read_any", "read_graph", "read_matrix"]
