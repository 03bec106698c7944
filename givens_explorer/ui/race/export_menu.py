"""The menu of things to download."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any

from ...algorithms import find_method
from ...problems.targets import Target
from ..shell.page.notices import Notices
from ..shell.workers import compute
from ..widgets.downloads import Download, Downloads, method_in_a_name
from . import exports, saved
from .feed import RaceFeed
from .lane import Lane


class ExportMenu:
    """Downloads are of whole runs, so one that is still under way is first taken to its end."""

    def __init__(
        self,
        notices: Notices,
        race_file: Callable[[RaceFeed], bytes],
        export_picture: Callable[[], None],
    ) -> None:
        self._race_file = race_file
        self._export_picture = export_picture
        self._offer: tuple[Target, RaceFeed] | None = None
        tooltip = "Export a picture, the race, a factorization, the trace, or Python to repeat it."
        self._downloads = Downloads(notices, tooltip, self._make)
        self.layout = self._downloads.layout

    def offer(self, target: Target, feed: RaceFeed) -> None:
        self._offer, size = (target, feed), saved.megabytes(feed)
        size_text = f"{size:,.{1 if size < 10 else 0}f} MB"
        items: list[dict[str, Any]] = [
            {"label": "The stage, as a picture (.png)", "kind": "picture"},
            {"label": f"This race, to play offline (.html, up to {size_text})", "kind": "race"},
            *(
                {"label": f"Factorization by {lane.label} (.npz)", "lane": index}
                for index, lane in enumerate(feed.lanes)
            ),
            *(
                {"label": "Circuit, as OpenQASM 3 (.qasm)", "kind": "circuit", "lane": index}
                for index, lane in enumerate(feed.lanes)
                if find_method(lane.method).neighbours_only
            ),
            {"label": "Trace (.csv)", "kind": "trace"},
            {"label": "Python lines (.py)", "kind": "code"},
        ]
        self._downloads.menu.items = items
        self._downloads.enable(True)

    def withdraw(self) -> None:
        self._offer = None
        self._downloads.enable(False)

    def close(self) -> None:
        self._offer = None

    async def _make(self, item: dict[str, Any]) -> Download | None:
        if not self._offer:
            return None
        (target, feed), kind = self._offer, item.get("kind")
        lanes = [feed.lanes[item["lane"]]] if "lane" in item else feed.lanes
        if kind == "picture":
            self._export_picture()
            return None
        if kind == "code":
            return "race.py", exports.code_file(target, lanes)
        if not await self._finish(feed, lanes):
            return None
        if kind == "race":
            return "race.html", await compute(self._race_file, feed)
        if kind == "trace":
            return "trace.csv", await compute(exports.trace_file, lanes, long=False)
        if kind == "circuit":
            return "circuit.qasm", await compute(exports.circuit_file, lanes[0], long=False)
        data = await compute(exports.factorization_file, lanes[0], long=False)
        name = method_in_a_name(lanes[0].method, lanes[0].options)
        return f"factorization-{name}.npz", data

    async def _finish(self, feed: RaceFeed, lanes: Sequence[Lane]) -> bool:
        """False if the race is replaced first."""
        while self._offer and self._offer[1] is feed:
            if feed.hurry(lanes):
                return True
            await asyncio.sleep(0.1)
        return False
