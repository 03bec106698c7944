"""A Live's buttons, its speed, and a line for each of its runs."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import param

from ...core.display import COMPILING
from ...core.factors import made_as_circuit
from ...core.plurals import counted
from ...core.result import why_ended
from ..shell.compiling import compiling
from ..shell.internals import Component, scripted
from ..shell.page.address import is_loaded
from ..shell.page.cells import in_notebook
from ..shell.shapes import Shape, among, either, record, whole
from ..shell.theme import FONT
from ..widgets.legend import Key
from .player import Player

_FULL_SPEED = 0  # as the script has it, since JSON has no infinity


@scripted("live/controls.js", "widgets/controls.css", "widgets/transport.css", "live/controls.css")
class Controls(Component):
    """Shows `frame`. The browser answers with its number once all that came with it is drawn."""

    frame = param.Dict(doc="A `Frame` of `controls.js`.")
    playing = param.Boolean()
    speed = param.Number()
    heard = param.Boolean(doc="Whether the browser's messages get through.")

    def __init__(
        self,
        buttons: Mapping[str, Callable[[], object]],
        on_speed: Callable[[float], object],
        on_drawn: Callable[[], None],
    ) -> None:
        styles = {"font-family": FONT, "min-width": "0"}
        super().__init__(sizing_mode="stretch_width", margin=(4, 10), styles=styles)
        self._buttons, self._on_speed, self._on_drawn = buttons, on_speed, on_drawn
        self._shown = self._drawn = 0
        self._in_notebook = in_notebook()
        self._held_back: dict[str, Any] = {}

    @property
    def backlog(self) -> int:
        """How many frames a browser has yet to draw."""
        return self._shown - self._drawn if self.heard and self.is_shown else 0

    @property
    def is_arriving(self) -> bool:
        """A notebook's output that gets a change before it is drawn may never recover."""
        return self._in_notebook and self.is_shown and not self.heard

    def show_playing(self, playing: bool) -> None:
        self._send(playing=playing)

    def show_speed(self, speed: float) -> None:
        self._send(speed=_FULL_SPEED if speed == math.inf else speed)

    def present(
        self, players: Sequence[Player], keys: Sequence[Key], rotation: int, closed: bool = False
    ) -> None:
        over = all(player.ended for player in players)
        self._shown += 1
        frame = {
            "number": self._shown,
            "rotation": rotation,
            "end": rotation if over else max(p.count if p.ended else p.budget for p in players),
            "over": over or closed,
            "status": "Stopped." if closed else _status(players),
            "runs": [
                {"label": key.label, "color": key.color, "text": _standing(player)}
                for key, player in zip(keys, players, strict=True)
            ],
        }
        self._send(frame=frame)

    def _send(self, **changes: Any) -> None:
        self._held_back |= changes
        if not self.is_arriving:
            changes, self._held_back = self._held_back, {}
            self.param.update(changes)

    def expects(self) -> Shape:
        return either(
            record(press=among(self._buttons)),
            record(speed=whole()),
            record(drawn=whole(0, self._shown)),
        )

    def act_on(self, message: dict[str, Any]) -> None:
        if not is_loaded():
            return
        self.heard = True
        self._send()
        if "press" in message:
            self._buttons[message["press"]]()
        elif "speed" in message:
            self._on_speed(math.inf if message["speed"] == _FULL_SPEED else message["speed"])
        else:
            self._drawn = max(self._drawn, message["drawn"])
            self._on_drawn()


def _status(players: Sequence[Player]) -> str:
    return COMPILING if compiling() and any(player.busy for player in players) else ""


def _standing(player: Player) -> str:
    result, progress = player.result, player.progress
    fast = result.factorization
    standing = f"error {result.error:.3g} after {counted(len(fast.angles), 'rotation')}"
    if player.failure:
        return f"{standing}: it has failed"
    if player.ended:
        return f"{standing}: {why_ended(result.stop_reason, made_as_circuit(fast))}"
    if progress:
        return f"{progress.stage}: {progress.fraction:.0%}"
    return "Planning…" if player.planning and player.busy else standing
