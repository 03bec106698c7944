"""The Microscope's six pictures of one rotation, and the slider for its angle."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from ...kernels.rotations import Rotation
from ..shell.page.text import Text
from ..widgets.controls import Slider
from ..widgets.position import rotation_matrix
from ..widgets.strips import NARROW, drawing, framed, picture, strip
from .arches import MARGINS, Arches
from .cells import ACCENT, Cells
from .game import Game, Pair, degrees
from .objective import costs, look_of
from .plane import Plane

# On a phone the curve goes last, so that the hand on its slider hides neither picture.
_LAST = f"{NARROW} {{ :host(.framed) {{ order: 1; min-width: 100%; --height: 275px }} }}"
_TWO_LINES = f"{NARROW} {{ :host(*) {{ min-height: 2.7em }} }}"  # so that a drag moves nothing


class Board:
    """A click on a pair calls `on_pair`; the slider and a click on g report degrees."""

    def __init__(
        self,
        on_pair: Callable[[int, int], None],
        on_drag: Callable[[float], None],
        on_click: Callable[[float], None],
    ) -> None:
        self.reach = math.pi / 2
        self._exponent: float | None = None
        self._gains: dict[tuple[int, int], float] = {}
        self._table = Cells("Gains", on_pair)
        self._rotation, self._before, self._after = map(Cells, ("Rotation", "Now", "After"))
        self._plane, self._arches = Plane(), Arches(on_click)
        self._panes = picture(self._plane.figure), picture(self._arches.figure)
        self._captions = {name: Text() for name in ("arches", "after")} | {
            name: Text(stylesheets=[_TWO_LINES])
            for name in ("table", "plane", "rotation", "before")
        }
        self._slider = Slider(
            on_drag,
            label="angle a",
            tooltip="Drag to turn the two rows. The angle snaps to a kink that is near.",
            step=0.5,
            show_value=False,
            margin=(0, MARGINS[1] - 7, 4, MARGINS[0] - 7),  # less half the handle
            styles={"text-align": "center"},
            stylesheets=[f":host .controls {{--accent: {ACCENT}}}"],
        )
        captions, (plane, arches) = self._captions, self._panes
        self._tables = [
            framed(captions["table"], self._table),
            framed(captions["rotation"], self._rotation),
            framed(captions["before"], self._before, extra=18, css=_operator("×")),
            framed(captions["after"], self._after, extra=18, css=_operator("=")),
        ]
        self._plots = [
            framed(captions["arches"], arches, self._slider, share=1.2, least=240, css=_LAST),
            framed(captions["plane"], plane, share=0.9, least=180),
        ]

    def rows(self, height: str) -> list[Any]:
        """`height` is the most that each of the two rows takes."""
        table, *product = self._tables
        return [
            strip(table, *self._plots, height=f"max(215px, min({height}, 38cqw))"),
            strip(*product, height=f"max(190px, min({height}, 33cqw))"),
        ]

    def drawing(self) -> AbstractContextManager[None]:
        return drawing(self._panes[0])

    def show_position(self, game: Game, exponent: float | None) -> None:
        """The pictures are of Lp's potential if there is an `exponent`, or else of the L1 norm."""
        self._exponent, self._gains = exponent, game.gains(exponent)
        name = look_of(exponent).name
        self._captions["table"].html = f"<b>1. Click a pair</b> by its best {name} gain"
        for frame in self._tables:  # a number needs about 20 pixels
            frame.styles = {"--least": f"{max(160, 20 * game.problem.dimension)}px"}
        self._captions["before"].html = f"<b>R, what is left.</b> {self._total(game.residual)}"

    def show_pair(self, game: Game, i: int, j: int, reach: float) -> None:
        pair, self.reach = Pair(game.residual, i, j, self._exponent), reach
        self._table.show_gains(self._gains, (i, j), look_of(self._exponent).color)
        self._before.show_matrix(game.residual, (i, j))
        self._plane.show_pair(pair, i, j)
        self._arches.show_pair(pair, reach)
        self._slider.param.update(
            start=-round(math.degrees(reach)), end=round(math.degrees(reach)), value=0
        )
        self._captions["plane"].html = f"<b>Rows {i} and {j}</b> as points"

    def show_move(self, game: Game, move: Rotation) -> None:
        i, j, angle = move[:3]
        pair, after = Pair(game.residual, i, j, self._exponent), game.after(move)
        self._plane.show_angle(pair, angle)
        self._arches.show_angle(pair, angle)
        self._rotation.show_matrix(rotation_matrix(len(after), move), (i, j))
        self._after.show_matrix(after, (i, j))
        shown, gain = degrees(angle), pair.g(0) - pair.g(angle)
        effect = f"{'gains' if gain > -0.005 else 'loses'} {abs(gain):.2f}"
        for name, caption in {
            "arches": f"<b>2. Drag the angle.</b> {shown} {effect}",
            "rotation": f"<b>The rotation</b> G({i}, {j}, {shown})ᵀ",
            "after": f"<b>3. Apply it</b> to get this. {self._total(after)}",
        }.items():
            self._captions[name].html = caption

    def place_slider(self, angle: float) -> None:
        self._slider.value = math.degrees(angle)

    def _total(self, matrix: Any) -> str:
        name = look_of(self._exponent).objective.capitalize()
        return f"{name} {costs(matrix, self._exponent).sum():z.2f}"


def _operator(sign: str) -> str:
    """The style of a frame with a sign on its left."""
    return f"""
    :host(.framed) {{ position: relative; padding-left: 18px }}
    :host(.framed)::before {{ content: "{sign}"; position: absolute; left: 2px; top: 52%;
      font-size: 24px }}"""
