"""A card for each method: its name, its heatmap, and in words and figures how it stands."""

from collections.abc import Callable
from typing import Any

import param
from panel.custom import Children, JSComponent

from ...algorithms import METHODS
from ...core.residual import EXACT
from ..shell.assets import asset
from ..shell.theme import FONT, method_color
from .heatmap import RAMPS
from .lane import EPSILON, Lane
from .player import Player
from .replay import DECADES

_ORIGINS = {"paper": "From the paper", "ours": "Ours, not in the paper", "yours": "Registered"}
_ENDINGS = {"exact": "Exact", "budget": "Budget spent", "stalled": "Stalled", "stopped": "Stopped"}
_CLOSE = 5e-4  # errors nearer than this look the same on the cards


class Lanes(JSComponent):
    heatmaps = Children()
    scale = param.Dict({"title": "", "colors": ""})
    ticks = param.List([f"{10.0**-k:g}" for k in range(DECADES + 1)])

    _esm = asset("race/lanes.js")
    _stylesheets = [asset("race/lanes.css")]  # noqa: RUF012

    def __init__(self, polish: Callable[[int], None], height: str) -> None:
        styles = {"font-family": FONT, "--height": height}
        super().__init__(sizing_mode="stretch_width", margin=(2, 16), styles=styles)
        self._polish = polish

    def draw(self, cards: list[dict[str, Any]]) -> None:
        """Through a bare Bokeh property: for a parameter, Panel would walk all the heatmaps."""
        for model, _ in list(self._models.values()):
            model.tags = cards

    def set_scale(self, symmetric: bool, dark: bool) -> None:
        self.scale = {"title": "|VᵀSV|" if symmetric else "|R|", "colors": ",".join(RAMPS[dark])}

    def _handle_msg(self, message: Any) -> None:
        self._polish(int(message))


def blank_card(method: str, across: str = "column") -> dict[str, Any]:
    entry = METHODS[method]
    return {
        "label": entry.label,
        "origin": entry.origin,
        "summary": f"{entry.summary} {_ORIGINS[entry.origin]}.",
        "color": method_color(method),
        "across": across,
        "score": "…",
        "progress": 0,
        "polishable": False,
    } | dict.fromkeys(("rank", "seconds", "detail"), "")


def describe_cards(player: Player, across: str) -> list[dict[str, Any]]:
    position, lanes = player.position, player.lanes
    errors = [_error(lane, position) for lane in lanes]
    cards = [blank_card(lane.method, across) for lane in lanes]
    for card, lane, error in zip(cards, lanes, errors, strict=True):
        rows, progress = lane.trace.rows[:position], lane.progress
        if error is not None:
            seconds = float(rows["seconds"][-1]) if len(rows) else 0.0
            card |= {"score": _number(error), "seconds": f"took {_duration(seconds)}"}
        card["detail"] = _detail(lane, position)
        card["progress"] = round(progress.fraction, 2) if progress else 0
        inexact = error is not None and error >= EXACT and len(rows) > 0
        card["polishable"] = (
            inexact and lane.is_over(position) and not (lane.polishing or lane.failure)
        )
    ranked = sorted((error, n) for n, error in enumerate(errors) if error is not None)
    if len(ranked) > 1 and ranked[1][0] - ranked[0][0] > _CLOSE:
        cards[ranked[0][1]]["rank"] = "wins" if player.over else "leads"
    return cards


def _error(lane: Lane, position: int) -> float | None:
    if lane.sweeps and lane.is_over(position):
        return lane.sweeps[-1].error
    return measures.error if (measures := lane.measures(position)) else None


def _detail(lane: Lane, position: int) -> str:
    if lane.failure:
        return "This method failed."
    if lane.sweeps and lane.is_over(position):
        before = _number(lane.trace.rows["error"][-1])
        word = "Polishing" if lane.polishing else "Polished"
        parts = [f"{word}: down from {before} in {len(lane.sweeps)} sweeps"]
    elif progress := lane.progress:
        return f"{progress.stage}: {progress.fraction:.0%}"
    elif lane.hurried:
        return f"Finishing for the export: {len(lane.trace)} of {lane.budget}"
    elif lane.start is None:
        return "Matching the columns…"
    elif lane.result and lane.is_over(position):
        parts = [f"{_ENDINGS[lane.result.stop_reason]} after {len(lane.trace)} rotations"]
    elif len(rows := lane.trace.rows[:position]):
        i, j, side = rows[["i", "j", "side"]][-1].item()
        parts = [f"Turned {'rows' if side == 'left' else 'columns'} {i} and {j}"]
    else:
        return METHODS[lane.method].summary
    if lane.is_over(position) and (eigenspace := lane.eigenspace_error) is not None:
        parts.insert(0, f"Eigenspace error {_number(eigenspace)}")
    elif lane.crossed is not None and lane.crossed <= position:
        parts.append(f"Under {EPSILON} at {lane.crossed}")
    return ". ".join(parts) + "."


def _number(value: float) -> str:
    return f"{value:.3f}" if value >= 1e-3 or value == 0 else f"{value:.0e}"


def _duration(seconds: float) -> str:
    return f"{1000 * seconds:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"
