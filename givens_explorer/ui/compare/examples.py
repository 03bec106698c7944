"""Comparisons worth seeing, each with a sentence on what to watch."""

from typing import NamedTuple

from ...algorithms import RIVALS
from ...problems.targets import Target, target_of

SENTENCE = (
    "A race uses one random target. Here all methods meet many, at each value of one setting: "
    "see who wins, and where that changes."
)
OPENING = target_of("planted", d=64, k=192)


class Example(NamedTuple):
    """Its values are the sensible ones, and its seeds and budget the defaults."""

    target: Target
    vary: str
    sentence: str
    methods: tuple[str, ...] = RIVALS


EXAMPLES = {
    "Where L1 stops winning": Example(
        OPENING,
        "k",
        "L1 descent undoes a short product of rotations. Watch Greedy overtake it once about "
        "d log₂ d are planted, and the matrix has no sparsity left to follow.",
    ),
    "The best exponent, for a short product": Example(
        OPENING,
        "exponent",
        "These products have K = 192 rotations, half the budget. Watch Lp descent do best near "
        "p = 0.75, which prizes exact zeros. Then raise K, and the best exponent rises too.",
        ("l1", "lp", "greedy"),
    ),
    "The best exponent, for a long product": Example(
        OPENING.changed(k=480),
        "exponent",
        "With K = 480, more than the budget, few zeros are left to find. The best exponent has "
        "moved from 0.75 to 2: watch Lp descent beat both of the paper’s methods there.",
        ("l1", "lp", "greedy"),
    ),
    "The winner changes twice": Example(
        target_of("barabasi-albert", d=128),
        "m",
        "Each new node of these graphs joins m older ones. Watch L1 descent win on trees, lose to "
        "Greedy as the graphs fill in, and win again on the densest.",
    ),
    "From a ring to a random graph": Example(
        target_of("watts-strogatz", d=128),
        "p",
        "Each edge of a ring is moved at random with the chance p. Watch L1 descent win in the "
        "small worlds, between order and chance.",
    ),
}
