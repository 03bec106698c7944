"""The menu of things to download."""

import asyncio
import base64
from collections.abc import Callable
from typing import Any

import panel_material_ui as pmui
from panel.custom import JSComponent

from ..shell.assets import asset
from ..shell.notices import Notices
from ..shell.theme import FIELD, method_label
from ..shell.workers import compute, explain
from ..widgets.choice import Choice
from . import exports
from .lane import Lane


class Saver(JSComponent):
    _esm = asset("race/saver.js")


class ExportMenu:
    """Downloads are of whole runs, so one that is still under way is first taken to its end."""

    def __init__(self, notices: Notices, redraw: Callable[[], None]) -> None:
        self._notices, self._redraw = notices, redraw
        self._choice = Choice()
        self._lanes: list[Lane] = []
        self._saver = Saver(width=0, height=0, margin=0)
        self._menu = pmui.MenuButton(
            label="Export",
            description="Export a factorization, the trace, or the Python that repeats this.",
            variant="outlined",
            disabled=True,
            sizing_mode="stretch_width",
            margin=FIELD["margin"],
            on_click=self._export,
        )
        self.layout = [self._menu, self._saver]

    def offer(self, choice: Choice, lanes: list[Lane]) -> None:
        self._choice, self._lanes = choice, lanes
        items: list[dict[str, Any]] = [
            {"label": f"Factorization by {method_label(lane.method)} (.npz)", "lane": index}
            for index, lane in enumerate(lanes)
        ]
        items += [{"label": "Trace (.csv)"}, {"label": "Python lines (.py)", "code": True}]
        self._menu.param.update(items=items, disabled=not lanes)

    def close(self) -> None:
        self._choice, self._lanes = Choice(), []

    async def _export(self, item: dict[str, Any]) -> None:
        lanes = self._lanes
        try:
            if not lanes:
                return
            if "code" in item:
                self._save("race.py", exports.code_file(self._choice, lanes))
            elif "lane" not in item:
                if await self._finish(lanes):
                    self._save("trace.csv", await compute(exports.trace_file, lanes, long=False))
            elif await self._finish([lane := lanes[item["lane"]]]):
                data = await compute(exports.factorization_file, lane, long=False)
                self._save(f"factorization-{lane.method}.npz", data)
        except Exception as error:
            self._notices.add(explain(error), "error")

    async def _finish(self, needed: list[Lane]) -> bool:
        """False if the race is replaced first."""
        lanes = self._lanes
        for lane in needed:
            lane.hurried = lane.polishing or not lane.finished
        self._redraw()
        while lanes is self._lanes and any(x.polishing or not x.finished for x in needed):
            await asyncio.sleep(0.05)
        return lanes is self._lanes

    def _save(self, name: str, data: bytes) -> None:
        self._saver._send_msg({"name": name, "base64": base64.b64encode(data).decode()})
