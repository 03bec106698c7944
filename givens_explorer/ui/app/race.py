"""The Race, joined to the Microscope that its lanes open."""

# Not on demand: a browser knows only the widgets whose classes existed when its page was sent.
from ..microscope.visit import Visit
from ..race.close_up import Examiner
from ..race.page import RacePage


class Race(RacePage):
    """Watch methods factorize one target: `Race(gx.hadamard(64), methods=["l1", "greedy"])`.

    `problem` is a `Problem`, an orthogonal or unitary array or a networkx graph; without one, the
    race opens on a planted product. `budget` counts rotations, floor(d log2 d) unless given.
    `exponent` is that of "lp", which must then be among the `methods`.

    Attributes
    ----------
    results : list of Result
        A param with the result of each lane that has finished, in the order of the lanes and with
        any polishing. It is emptied when another race begins.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> race = Race(gx.hadamard(8), methods=["l1", "greedy"])
    >>> race.results  # until End is pressed, or the race is played that far
    []
    """

    def _microscope(self) -> Examiner:
        return Visit()
