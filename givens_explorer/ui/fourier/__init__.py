"""Graph Fourier: a factorization at work as a fast transform."""
