"""The menu of things to download."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any

import panel_material_ui as pmui

from ...algorithms import find_method
from ..shell.internals import Component, scripted
from ..shell.notices import Notices
from ..shell.theme import FIELD, method_label
from ..shell.workers import compute, explain
from ..widgets.choice import Choice
from . import exports, saved
from .feed import RaceFeed
from .lane import Lane


@scripted("race/saver.js")
class Saver(Component):
    """Send it a file's `name` and `data`."""


class ExportMenu:
    """Downloads are of whole runs, so one that is still under way is first taken to its end."""

    def __init__(self, notices: Notices, race_file: Callable[[RaceFeed], bytes]) -> None:
        self._notices, self._race_file = notices, race_file
        self._offer: tuple[Choice, RaceFeed] | None = None
        self._saver = Saver(width=0, height=0, margin=0)
        self._menu = pmui.MenuButton(
            label="Export",
            description="Export the race, a factorization, the trace, or Python that repeats this.",
            variant="outlined",
            disabled=True,
            sizing_mode="stretch_width",
            margin=FIELD["margin"],
            on_click=self._export,
        )
        self.layout = [self._menu, self._saver]

    def offer(self, choice: Choice, feed: RaceFeed) -> None:
        self._offer, size = (choice, feed), saved.megabytes(feed)
        size_text = f"{size:,.{1 if size < 10 else 0}f} MB"
        items: list[dict[str, Any]] = [
            {"label": f"This race, to play offline (.html, up to {size_text})", "kind": "race"},
            *(
                {"label": f"Factorization by {method_label(lane.method)} (.npz)", "lane": index}
                for index, lane in enumerate(feed.lanes)
            ),
            *(
                {"label": "Circuit, as OpenQASM 3 (.qasm)", "kind": "circuit", "lane": index}
                for index, lane in enumerate(feed.lanes)
                if find_method(lane.method).on_line
            ),
            {"label": "Trace (.csv)", "kind": "trace"},
            {"label": "Python lines (.py)", "kind": "code"},
        ]
        self._menu.param.update(items=items, disabled=False)

    def withdraw(self) -> None:
        self._offer, self._menu.disabled = None, True

    def close(self) -> None:
        self._offer = None

    async def _export(self, item: dict[str, Any]) -> None:
        if not self._offer:
            return
        choice, feed = self._offer
        lanes = [feed.lanes[item["lane"]]] if "lane" in item else feed.lanes
        self._menu.loading = True
        try:
            if item.get("kind") == "code":
                self._save("race.py", exports.code_file(choice, lanes))
            elif not await self._finish(feed, lanes):
                return
            elif item.get("kind") == "race":
                self._save("race.html", await compute(self._race_file, feed))
            elif item.get("kind") == "trace":
                self._save("trace.csv", await compute(exports.trace_file, lanes, long=False))
            elif item.get("kind") == "circuit":
                self._save(
                    "circuit.qasm", await compute(exports.circuit_file, lanes[0], long=False)
                )
            else:
                data = await compute(exports.factorization_file, lanes[0], long=False)
                self._save(f"factorization-{lanes[0].method}.npz", data)
        except Exception as error:
            self._notices.add(explain(error), "error")
        finally:
            self._menu.loading = False

    async def _finish(self, feed: RaceFeed, lanes: Sequence[Lane]) -> bool:
        """False if the race is replaced first."""
        while self._offer and self._offer[1] is feed:
            if feed.hurry(lanes):
                return True
            await asyncio.sleep(0.1)
        return False

    def _save(self, name: str, data: bytes) -> None:
        self._saver.send({"name": name, "data": data})
