"""The Race without a kernel: a saved race."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from typing import Any

from ..shell.workers import compute
from .feed import LOOK, RaceFeed
from .saved import megabytes

_MOST_MEGABYTES = 10  # of a race that is saved with a notebook
_MOST_ROWS, _MOST_SECONDS = 256, 30  # of one that is run only to be saved

Save = Callable[[RaceFeed], bytes]


async def of_shown(shown: RaceFeed, options: Mapping[str, Any], save: Save) -> str | None:
    """The race on show, once it has ended. Until then, a small one is run again, unseen."""
    if megabytes(shown) > _MOST_MEGABYTES:
        return None
    if all(lane.settled for lane in shown.lanes):
        return await when_ended(shown, save)
    if shown.problem.dimension > _MOST_ROWS:
        return None
    methods = [lane.method for lane in shown.lanes]
    unseen = RaceFeed(shown.problem, methods, shown.budget, options=options)
    with closing(unseen), suppress(TimeoutError):
        async with asyncio.timeout(_MOST_SECONDS):
            return await when_ended(unseen, save)
    return None


async def when_ended(feed: RaceFeed, save: Save) -> str:
    while not feed.hurry(feed.lanes):
        await asyncio.sleep(LOOK)
    return (await compute(save, feed)).decode()
