"""Rotation kernels and the values that every other layer shares."""
