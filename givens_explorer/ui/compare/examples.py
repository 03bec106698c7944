"""Comparisons worth seeing, each with a sentence on what to watch."""

from typing import NamedTuple

from ...problems.targets import Target, target_of

SENTENCE = (
    "One race is one draw. Here every method meets the same draws, at each value of one setting: "
    "see who wins, and where that changes."
)
OPENING = target_of("planted", d=64, k=192)


class Example(NamedTuple):
    """Its values are the sensible ones, and its methods, seeds and budget the defaults."""

    target: Target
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
