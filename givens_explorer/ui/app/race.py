"""The Race, joined to the Microscope that its lanes open."""

# Not on demand: a browser knows only the widgets whose classes existed when its page was sent.
from ..microscope.visit import Visit
from ..race.close_up import Examiner
from ..race.page import RacePage


class Race(RacePage):
    """The Race page: watch several methods factorize one target, side by side.

    Each method has a lane, which shows what is left of the matrix after its rotations so far. End a
    notebook's cell with a `Race` to show it, or call `save` for a file that plays by itself.

    Parameters
    ----------
    problem : Problem, array_like or networkx.Graph, optional
        The target. An array must be orthogonal or unitary. A graph stands for its Fourier basis.
        By default the page opens on a planted product.
    methods : list of str, optional
        A lane for each. By default "l1", "greedy" and "jacobi".
    budget : int, optional
        The most rotations for each method. By default floor(d log₂ d).
    exponent : float, optional
        That of the method "lp", which must then be among the `methods`.

    Attributes
    ----------
    results : list of Result
        A param with the result of each lane that has finished, in the order of the lanes and with
        any polishing. It is emptied when another race begins.

    Raises
    ------
    InputError
        If the target cannot be used, or if a method is unknown or does not take this target.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> race = ui.Race(gx.hadamard(8), methods=["l1", "greedy"])
    >>> race.results  # until End is pressed, or the race is played that far
    []
    """

    def _microscope(self) -> Examiner:
        return Visit()
