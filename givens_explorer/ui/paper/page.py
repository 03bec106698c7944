"""The Paper page: the six figures, from the results that come with the package."""

from collections.abc import Iterator
from typing import Any

import panel as pn

from ...experiments.shipped import shipped
from ..shell.page.base import BasePage
from ..shell.page.settings import PageSettings
from .card import PaperCard, words
from .embedded import packed_shipped
from .text import CITATION, overview


class Paper(BasePage):
    """The Paper page: the six figures of Frerix and Bruna's paper, run again.

    Each figure comes with the paper's claims about it, and says whether the data bear them out.
    The data ship with the package, and a button recomputes a figure at a small size.

    Parameters
    ----------
    **params : object
        Those of a Panel `Viewer`, such as `name`.

    Examples
    --------
    >>> from givens_explorer import ui
    >>> page = ui.Paper()  # to end a cell with
    """

    sentence = (
        f'The six figures of <span title="{CITATION}">Frerix and Bruna’s paper (ICML 2019)</span>, '
        "run again: with each, read what the paper claims and whether this data bears it out."
    )

    def __init__(self, **params: object) -> None:
        super().__init__(PageSettings(), None, **params)
        self.cards = {n: PaperCard(figure) for n, figure in shipped().items()}

    def main(self) -> list[Any]:
        shown = [card.param.figure for card in self.cards.values()]
        tally = words(pn.bind(lambda *figures: overview(list(figures)), *shown))
        tally.margin = (4, 16, 6, 16)
        return [tally, *self.cards.values()]

    def close(self) -> None:
        super().close()
        for card in self.cards.values():
            card.close()


def warm_up() -> Iterator[object]:
    """Build the shipped figures' plots, one at a time."""
    return map(packed_shipped, shipped())
