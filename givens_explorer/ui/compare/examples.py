"""Comparisons worth seeing, each with a sentence on what to watch."""

from typing import NamedTuple

from ..widgets.choice import Choice

SENTENCE = (
    "One race is one draw. Here every method meets the same draws, at each value of one setting: "
    "see who wins, and where that changes."
)
OPENING = Choice("planted", 64, 192)


class Example(NamedTuple):
    """Its values are the sensible ones, and its methods, seeds and budget the defaults."""

    choice: Choice
    vary: str
    sentence: str


EXAMPLES = {
    "Where L1 stops winning": Example(
        OPENING,
        "k",
        "L1 descent undoes a short product of rotations. Watch Greedy overtake it once about "
        "d log₂ d are planted, and the matrix has no sparsity left to follow.",
    ),
    "The winner changes twice": Example(
        Choice("barabasi-albert", 128),
        "m",
        "Each new node of these graphs joins m older ones. Watch L1 descent win on trees, lose to "
        "Greedy as the graphs fill in, and win again on the densest.",
    ),
    "From a ring to a random graph": Example(
        Choice("watts-strogatz", 128),
        "p",
        "Each edge of a ring is moved at random with the chance p. Watch L1 descent win in the "
        "small worlds, between order and chance.",
    ),
}
