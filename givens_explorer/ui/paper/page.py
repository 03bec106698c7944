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
    """The paper's figures, each with its claims and whether the data bears them out."""

    sentence = (
        f'The six figures of <span title="{CITATION}">Frerix and Bruna’s paper (ICML 2019)</span>, '
        "run again: with each, read what the paper claims and whether this data bears it out."
    )

    def __init__(self, **params: Any) -> None:
        super().__init__(PageSettings(), **params)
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
