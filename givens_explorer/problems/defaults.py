"""The targets' defaults, which suit any number of nodes n."""

import math

CORRELATION = 0.95  # of two neighbouring pixels, as the textbooks on image coding have it
REWIRING = 0.1
DIMENSIONS = 2


def attachments(n: int) -> int:
    return min(3, n - 1)


def edge_chance(n: int, blocks: int = 1) -> float:
    """Twice the threshold at which a block is connected."""
    return min(1, 2 * blocks * math.log(n) / n)


def chance_between(inside: float) -> float:
    return inside / 20


def neighbours(n: int) -> int:
    return min(4, n)


def blocks(n: int) -> int:
    return min(4, n // 2)


def radius(n: int, dim: int) -> float:
    """For about 2.5 log n neighbours in the plane."""
    return (0.8 * math.log(n) / n) ** (1 / dim)


def rows(n: int) -> int:
    """Of the squarest grid with no short row, or failing that, of the squarest."""
    root = math.isqrt(n)
    return next((count for count in range(root, root // 2, -1) if n % count == 0), root)
