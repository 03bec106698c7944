"""Targets to factorize: matrices, graphs and their Fourier bases."""
