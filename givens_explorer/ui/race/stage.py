"""The race's moving part: the views of a player, and the loop that draws their frames."""

import asyncio
import weakref
from collections.abc import Callable
from time import monotonic
from typing import Any

import panel as pn
import panel_material_ui as pmui

from ...core.metrics import WHY_EIGENSPACE
from ...core.result import REBASED
from ..shell.compiling import COMPILING, compiling
from ..shell.notices import Notices
from ..shell.theme import method_color, method_label, switch
from ..shell.workers import QUICK_DIMENSION, compute, explain
from .curves import Curves
from .heatmap import Heatmap
from .lanes import Lanes, blank_card, describe_cards
from .player import SPEEDS, Player
from .replay import Gallery, Picture
from .transport import Transport, describe

_POLL = 0.015  # seconds
_FRAME_RATE = 20
_LEAN_FRAME_RATE = 11.5  # for large problems, which need the cores, and for a notebook's channel
_SERVER_FRAME_RATE = 75  # shared by everyone who is playing, so that clicks are still heard

_moving: "weakref.WeakSet[Stage]" = weakref.WeakSet()


class Stage:
    """Shows `player`. `on_presence` is told when a browser arrives, and when it has gone."""

    def __init__(self, notices: Notices, on_presence: Callable[[bool], None], served: bool) -> None:
        self.player: Player | None = None
        self.status, self.dark = "", False
        self._notices, self._on_presence, self._served = notices, on_presence, served
        self._methods: list[str] = []
        self._speed: float | None = None  # once the visitor has chosen one
        self._heard = 0
        self._stale = self._greeted = self._running = self._closed = False
        self._gallery = Gallery()
        self._told: set[str] = set()
        self._heatmaps: dict[str, Heatmap] = {}
        self._curves: Curves | None = None
        self._curve_settings: dict[str, Any] = {}
        self._transport = Transport(self._obey, served=served)
        # What the header, the sentence, the transport and the options leave of the window.
        room = "max(100vh - 200px, 520px)" if served else "540px"
        self._lanes = Lanes(self._polish, f"calc(0.6 * {room})")
        height = {"min-height": f"calc(0.4 * {room})"}
        self._charts = pn.Row(sizing_mode="stretch_width", height=200, margin=(0, 8), styles=height)
        self._options = _options()
        for widget in self._options.values():
            widget.param.watch(self.redraw, "value")

    def layout(self) -> list[Any]:
        matched, symmetric, *axes = self._options.values()
        options = pn.Row(
            matched,
            symmetric,
            pn.HSpacer(),
            *axes,
            sizing_mode="stretch_width",
            margin=(2, 10, 0, 10),
        )
        return [self._transport, self._lanes, options, self._charts]

    def present(self, methods: list[str], player: Player | None, status: str) -> None:
        """Close the race on show, and show another, or empty lanes while one is being built."""
        if self.player:
            self.player.close()
        self._methods, self.player, self.status = methods, player, status
        self._gallery, self._told = Gallery(), set()
        if player and self._speed:
            player.speed = self._speed
        if not self._running:
            self._arrange()
        self.redraw()

    def redraw(self, *events: Any) -> None:
        self._stale = True

    def close(self) -> None:
        self._closed = True
        self.present(self._methods, None, "Stopped. Run the cell again for a new race.")

    def _obey(self, action: str, value: int, number: int) -> None:
        self._heard = max(self._heard, number)
        self.redraw()
        if action == "greet":
            if self._served and not pn.state.loaded:
                return  # Panel would drop what is drawn now, and the browser will greet again
            self._greeted = True
            if not (self._running or self._closed):
                self._running = True
                self.dark |= bool(value)  # a notebook's theme
                pn.state.execute(self._animate)
        elif player := self.player:
            if action == "speed":
                player.speed = self._speed = SPEEDS[min(max(value, 0), len(SPEEDS) - 1)]
            elif action in ("step", "back"):
                player.step(1 if action == "step" else -1)
            elif action in ("seek", "reset", "end"):
                player.seek({"seek": value, "reset": 0, "end": player.budget}[action])
            elif action == "play":
                player.play()
            else:
                player.pause()

    def _polish(self, index: int) -> None:
        if self.player and 0 <= index < len(self.player.lanes):
            self.player.lanes[index].polish()
            self.redraw()

    async def _animate(self) -> None:
        ticked = drawn = monotonic()
        busy = present = False
        while not self._closed:
            await asyncio.sleep(max(drawn + self._pace()[0] - monotonic(), _POLL))
            if present != _is_connected():
                self._on_presence(present := not present)
                self._greeted = True  # frames lost with a connection are never acknowledged
            if not present:
                _moving.discard(self)
                continue
            now, player = monotonic(), self.player
            if player and (self._stale or busy):
                player.tick(now - ticked if busy else 0)
            # Read before the frame is made, so that the last change is always followed by a frame.
            was_busy, busy, ticked = busy, bool(player and player.busy) or compiling(), now
            self._stale |= busy or was_busy
            (_moving.add if player and player.moving else _moving.discard)(self)
            if self._stale and (self._greeted or not self._transport.behind):
                self._stale = self._greeted = False
                drawn = now
                try:
                    await self._draw(player)
                except Exception as error:
                    self._notices.add(explain(error), "error")
                    self.present(self._methods, None, "")
                    self._stale = player is not None
        _moving.discard(self)
        if not self._served:
            await self._draw(None)

    def _pace(self) -> tuple[float, int]:
        """The seconds between frames, and the frames between updates of the charts."""
        large = self.player and self.player.problem.dimension > QUICK_DIMENSION
        rate = _FRAME_RATE if self._served and not large else _LEAN_FRAME_RATE
        return max(1 / rate, len(_moving) / _SERVER_FRAME_RATE), 6 if large else 2

    async def _draw(self, player: Player | None) -> None:
        matched, symmetric = self._options["matched"].value, self._options["symmetric"].value
        across = "column, in matched order" if matched and not symmetric else "column"
        state = describe(player, self.status, self._heard)
        pictures: list[Picture | None] = [None] * len(self._methods)
        cards = [blank_card(method, across) for method in self._methods]
        if player:
            cards = describe_cards(player, across)
            pictures = await self._pictures(player, matched, symmetric)
        if player is not self.player or (self._closed and self._served):
            return
        with pn.io.hold():
            curves = self._arrange()
            # Charts cost the browser most and change least, so in motion they skip frames.
            if not state["playing"] or self._transport.state["frame"] % self._pace()[1] == 0:
                curves.show(player, state["position"])
            for heatmap, picture in zip(self._heatmaps.values(), pictures, strict=True):
                heatmap.show(picture, player.problem.dimension if player else 1)
            self._lanes.draw(cards)
            self._tell(player)
            # In a notebook, this also pushes the changes made above to Bokeh's own models.
            self._transport.draw(state | {"status": COMPILING} if compiling() else state)

    async def _pictures(self, player: Player, matched: bool, symmetric: bool) -> list:
        work = compute(
            self._gallery.pictures, player.lanes, player.position, matched, symmetric, long=False
        )
        task = asyncio.ensure_future(work)
        while not (await asyncio.wait([task], timeout=0.5))[0]:
            if compiling() and self._transport.state["status"] != COMPILING:
                self._transport.state = self._transport.state | {"status": COMPILING}
        return task.result()

    def _arrange(self) -> Curves:
        """Make the views that the methods and options need, keeping any that still serve."""
        if list(self._heatmaps) != self._methods:
            self._heatmaps = {method: Heatmap(method_color(method)) for method in self._methods}
            self._lanes.heatmaps = [heatmap.pane for heatmap in self._heatmaps.values()]
        for heatmap in self._heatmaps.values():
            heatmap.set_theme(self.dark)
        self._lanes.set_scale(self._options["symmetric"].value, self.dark)
        graph = self._curve_settings.get("graph", False)
        settings = {
            "methods": self._methods,
            "graph": self.player.problem.eigenvalues is not None if self.player else graph,
            "seconds": self._options["along"].value == "Seconds",
            "log": self._options["scale"].value == "Log",
        }
        if self._curves is None or settings != self._curve_settings:
            self._curve_settings = settings
            self._curves = Curves(**settings)
            self._charts.objects = self._curves.panes
        return self._curves

    def _tell(self, player: Player | None) -> None:
        """Say, once each, what the lanes have come upon."""
        for lane in player.lanes if player else []:
            label = method_label(lane.method)
            if lane.failure and self._is_news(f"{lane.method} failed"):
                self._notices.add(f"{label}: {explain(lane.failure)}", "error")
            if lane.rebased and self._is_news(f"{lane.method} rebased"):
                self._notices.add(f"{label}: {REBASED}", "info")
            if player and player.over and lane.eigenspace_error is not None and self._is_news(""):
                self._notices.add(WHY_EIGENSPACE, "info")

    def _is_news(self, key: str) -> bool:
        news = key not in self._told
        self._told.add(key)
        return news


def _options() -> dict[str, Any]:
    def either(tooltip: str, *options: str) -> pmui.RadioButtonGroup:
        sx = {"& .MuiToggleButton-root": {"py": "2px", "px": "10px"}}
        return pmui.RadioButtonGroup(
            options=list(options), description=tooltip, size="small", margin=(2, 6), sx=sx
        )

    return {
        "matched": switch(
            "Match columns", "Order the columns so that success looks like a diagonal.", True
        ),
        "symmetric": switch(
            "Show VᵀSV", "Show how well the product V diagonalises S, which is what Jacobi sees."
        ),
        "along": either("What the x axis counts.", "Rotations", "Seconds"),
        "scale": either("The scale of the y axis.", "Linear", "Log"),
    }


def _is_connected() -> bool:
    """False once the tab is closed, which the server makes final only some seconds later."""
    context = pn.state.curdoc and pn.state.curdoc.session_context
    session = getattr(context, "session", None)
    return session is None or session.connection_count > 0
