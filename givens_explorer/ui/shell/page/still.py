"""Getting a page's still (see `stills`) into a notebook's outputs."""

import asyncio
from collections.abc import Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from IPython.display import display

from ..assets import asset
from ..stills.frames import frame
from ..theme import escape
from .latest import Latest

Draw = Callable[[], Coroutine[Any, Any, str | None]]
"""Gives a page's still, or None if it has none yet."""

_QUIET = 1.5  # seconds without a change, before a still is drawn again
_NOT_YET = (
    "<p><em>This page had not finished when the notebook was saved. Let it finish and save again, "
    "or export with <code>jupyter nbconvert --to html --execute</code>.</em></p>"
)


def drawn_now(title: str, draw: Draw) -> str | None:
    """The HTML of a framed still. The kernel's loop is busy with the cell, so this has its own."""
    with ThreadPoolExecutor(1) as thread:
        content = thread.submit(asyncio.run, draw()).result()
    return content and frame(title, content=content)


class KeptStill:
    """An unseen output beside a live page: saved with the notebook, and shown in an export."""

    def __init__(self, title: str, live_page: str, draw: Draw, latest: Latest) -> None:
        """`live_page` is the id of the element that the still replaces."""
        self._title, self._live_page, self._draw, self._latest = title, live_page, draw, latest
        self._output = display(self._unseen(_NOT_YET), raw=True, display_id=True)

    def renew(self) -> None:
        self._latest.start(self._draw_when_quiet)

    async def _draw_when_quiet(self) -> None:
        await asyncio.sleep(_QUIET)
        content = await self._draw()
        html = frame(self._title, content=content) if content else _NOT_YET
        self._output.update(self._unseen(html), raw=True)

    def _unseen(self, html: str) -> dict[str, str]:
        template = f'<template data-live-page="{escape(self._live_page)}">{html}</template>'
        return {"text/html": f"{template}<script>{asset('shell/stills/exported.js')}</script>"}
