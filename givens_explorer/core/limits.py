"""The size limits. This imports nothing, since the command's help shows them."""

MAX_DIMENSION = 8192  # of a dense matrix
MAX_NODES = 2**20  # of a graph that stays sparse
MAX_PLANTED = 10**9  # rotations in a planted product: drawing them takes minutes to hours
