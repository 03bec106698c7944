"""The buttons, the timeline and the speed, and the browser's word on what it has painted."""

import math
from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from ..shell.assets import asset
from ..shell.theme import FONT
from .player import SPEEDS, Player

_IN_FLIGHT = 2  # frames: updates queue without limit, and a slow browser would never catch up


def describe(player: Player | None, status: str, heard: int) -> dict[str, Any]:
    """What the transport shows, once the server has heard that many commands."""
    return {
        "ready": player is not None,
        "playing": bool(player and player.moving),
        "position": player.position if player else 0,
        "reach": player.reach if player else 0,
        "end": player.end if player else 0,
        "speed": SPEEDS.index(player.speed) if player else 0,
        "status": status,
        "heard": heard,
    }


class Transport(JSComponent):
    """Sets only text and styles: a Panel pane that changed every frame would redo the layout."""

    state = param.Dict(describe(None, "Loading…", 0) | {"frame": 0})
    speeds = param.List([f"{s} a second" if s < math.inf else "full" for s in SPEEDS])
    served = param.Boolean()

    _esm = asset("race/transport.js")
    _stylesheets = [asset("widgets/controls.css")]  # noqa: RUF012

    def __init__(self, obey: Callable[[str, int, int], None], *, served: bool) -> None:
        super().__init__(
            served=served, sizing_mode="stretch_width", margin=(4, 16), styles={"font-family": FONT}
        )
        self._obey = obey

    @property
    def behind(self) -> bool:
        """Whether no browser is ready for another frame.

        It is polled from a bare Bokeh property. A Panel parameter would cost a callback a frame,
        and in a notebook those crowd out the clicks.
        """
        painted = [model.tags[0] for model, _ in list(self._models.values()) if model.tags]
        return self.state["frame"] - max(painted, default=0) >= _IN_FLIGHT

    def draw(self, state: dict[str, Any]) -> None:
        """End a frame."""
        self.state = state | {"frame": self.state["frame"] + 1}

    def _handle_msg(self, message: Any) -> None:
        self._obey(message["action"], int(message["value"]), int(message["number"]))
