"""Compare, joined to the Race that its dots open."""

from collections.abc import Iterable
from typing import Any

from ...core.problem import Problem
from ..compare.page import ComparePage
from .race import Race


class Compare(ComparePage):
    """The Compare page: see which method wins, over many random targets and as one setting changes.

    It makes the runs of `compare`, and draws them as they arrive. A click on a run opens its race.
    Without arguments, it opens on planted products of several lengths.

    Parameters
    ----------
    target : str, callable, Problem, array_like or networkx.Graph, optional
        As for `compare`: the name of a built-in target such as "planted", a function of `seed` and
        the settings, or one fixed target.
    methods : list of str, optional
        By default "l1", "greedy" and "jacobi".
    seeds : int or list of int, optional
        How many targets to draw at each value, or their seeds. By default 10.
    **settings : number or list of numbers
        The target's settings, such as `d` and `k`, and `budget` or `exponent`. At most one may be a
        list, and that one goes along the axis.

    Raises
    ------
    InputError
        If `compare` would refuse the arguments, or if more than one setting is a list.

    Examples
    --------
    >>> from givens_explorer import ui
    >>> page = ui.Compare("barabasi-albert", d=128, m=[1, 3, 8, 32, 64])  # to end a cell with
    """

    def _new_race(self, problem: Problem, methods: Iterable[str], **settings: Any) -> Race:
        return Race(problem, methods, **settings)
