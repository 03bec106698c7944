"""One of the paper's figures with its claims, and a button that recomputes a small version."""

from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn
import param
from panel.viewable import Viewer

from ...experiments.jobs import Record, attempt
from ...experiments.profiles import trials_of
from ...experiments.summary import Figure, tabulate
from ...experiments.trials import Trial, compute
from ...problems.datasets import dataset
from ..shell import workers
from ..shell.page.notices import Notices
from ..shell.page.text import Text
from . import text
from .embedded import Embedded, packed, packed_shipped
from .switch import Switch

_LIVE = "tiny"
_RECOMPUTE = {
    "label": "Recompute a small version",
    "tooltip": "Recompute a small version of this figure now. It takes a few seconds.",
}
_RESTORE = {
    "label": "Show the shipped results",
    "tooltip": "Show the shipped results again, which have larger sizes.",
}


class PaperCard(Viewer):
    """It shows the shipped figure until the button is pressed, and again after a second press."""

    figure: Figure = param.Parameter(doc="What is shown.")  # type: ignore[assignment]

    def __init__(self, shipped: Figure, **params: Any) -> None:
        super().__init__(figure=shipped, **params)
        self._shipped, self._closed = shipped, False
        self._notices = Notices()
        self._plots = Embedded(**packed_shipped(shipped.number))
        self._button = Switch(self.switch, **_RECOMPUTE)

    async def switch(self) -> None:
        """Recompute the figure, or go back to the shipped one."""
        if self._button.locked:
            return
        self._notices.clear()
        self._button.locked = True
        try:
            live = self.figure is not self._shipped
            self.figure = self._shipped if live else await self._recompute()
        except Exception as error:
            self._notices.add(workers.explain(error), "error")
        finally:
            offer = _RECOMPUTE if self.figure is self._shipped else _RESTORE
            self._button.param.update(locked=False, **offer)

    def close(self) -> None:
        """Start no further trial."""
        self._closed = True

    async def _recompute(self) -> Figure:
        number, records = self._shipped.number, {}
        trials = trials_of(_LIVE, number)
        # A trial at a time, so that visitors take turns and a closed tab frees its thread.
        for done, trial in enumerate(trials):
            if self._closed:
                return self._shipped
            self._button.label = f"Computing: {10 * (10 * done // len(trials))}%"
            records[trial] = await workers.compute(_run, trial)
        return tabulate(number, _LIVE, "", records.get)

    @param.depends("figure", watch=True)
    def _draw(self) -> None:
        live = self.figure is not self._shipped
        content = packed(self.figure) if live else packed_shipped(self.figure.number)
        self._plots.param.update(**content)

    def _words(self, write: Callable[[Figure], str], **styles: str) -> Text:
        return words(pn.bind(write, self.param.figure), **styles)

    def __panel__(self) -> pn.Column:
        left = pn.Column(
            self._words(text.heading),
            self._plots,
            self._words(text.caption),
            styles={"flex": "2 1 650px", "min-width": "0"},
        )
        right = self._words(text.findings, flex="1 1 300px")
        footer = self._words(text.source, flex="1 1 300px"), self._button
        return pn.Column(
            pn.FlexBox(left, right, gap="12px 32px", align_items="flex-start"),
            self._notices,
            pn.FlexBox(*footer, gap="8px 32px", align_items="center", margin=(12, 0, 0, 0)),
            sizing_mode="stretch_width",
            margin=(8, 16),
            styles=text.CARD,
            css_classes=[f"figure-{self._shipped.number}"],
        )


def words(html: Any, **styles: str) -> Text:
    """Shows HTML that `text` wrote, or a binding that gives it."""
    return Text(html, stylesheets=[text.CSS], styles=styles, margin=0)


def _run(trial: Trial) -> Record:
    graph = dataset(trial.target) if trial.needs_dataset else None
    return attempt(partial(compute, graph=graph), trial)
