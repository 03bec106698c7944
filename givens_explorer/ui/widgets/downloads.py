"""A menu of files to download."""

import io
from collections.abc import Awaitable, Callable, Mapping
from typing import Any

import panel_material_ui as pmui

from ...core import storage
from ...core.factorization import Factorization
from ..shell.internals import Component, scripted
from ..shell.page.notices import Notices
from ..shell.theme import FIELD
from ..shell.workers import explain

Download = tuple[str, bytes]
"""A file's name and content."""


@scripted("widgets/saver.js")
class Saver(Component):
    """Send it a file's `name` and `data`."""


class Downloads:
    """`make` is given the item that was clicked. It may give up, by returning None."""

    def __init__(
        self,
        notices: Notices,
        tooltip: str,
        make: Callable[[dict[str, Any]], Awaitable[Download | None]],
    ) -> None:
        self._notices, self._make = notices, make
        self._saver = Saver(width=0, height=0, margin=0)
        self.menu = pmui.MenuButton(
            label="Export",
            description=tooltip,
            variant="outlined",
            disabled=True,
            sizing_mode="stretch_width",
            margin=FIELD["margin"],
            on_click=self._export,
        )
        self.layout = [self.menu, self._saver]

    def enable(self, enabled: bool) -> None:
        self.menu.disabled = not enabled

    async def _export(self, item: dict[str, Any]) -> None:
        if self.menu.loading:  # two clicks may pass the gate before the first gets here
            return
        self.menu.loading = True
        try:
            if made := await self._make(item):
                self._saver.send({"name": made[0], "data": made[1]})
        except Exception as error:
            self._notices.add(explain(error), "error")
        finally:
            self.menu.loading = False


def method_in_a_name(method: str, options: Mapping[str, Any]) -> str:
    """For the name of a file.

    >>> method_in_a_name("lp", {"exponent": 2.0})
    'lp-2'
    """
    return "-".join([method, *(f"{value:g}" for value in options.values())])


def npz(factorization: Factorization) -> bytes:
    storage.write(file := io.BytesIO(), factorization)
    return file.getvalue()
