"""Compiled loops over bare arrays, which know nothing of problems, runs or files."""
