"""A small matrix with its numbers written in the cells."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from ..shell.page.address import is_loaded
from ..shell.page.text import Text
from ..shell.shapes import Shape, among
from ..shell.theme import FONT, NEEDS_SERVER
from .objective import ZERO

ACCENT = "#d6336c"  # whatever is being turned, in all of the Microscope's pictures
_SIGN_COLORS = {True: "#5b8def", False: "#e8824a"}

STYLE = f"""
:host {{ container-type: size; }}
.grid {{
  --high: calc(100cqh / (var(--n) + .6));
  --wide: min(100cqw / (var(--n) + .6), 1.7 * var(--high));
  display: grid; justify-content: center; align-content: center; height: 100cqh;
  grid-template: calc(.6 * var(--high)) repeat(var(--n), min(var(--high), var(--wide)))
    / calc(.6 * var(--wide)) repeat(var(--n), var(--wide));
  font: min(22px, var(--wide) / var(--letters), var(--high) / 1.3) {FONT};
  font-variant-numeric: tabular-nums;
}}
.grid > * {{
  display: flex; align-items: center; justify-content: center; min-width: 0; min-height: 0;
  margin: .5px; padding: 0; border: 0; border-radius: .2em; font: inherit; color: inherit;
}}
.index {{ font-size: min(13px, 1em); opacity: .6; }}
.index.turned {{ color: {ACCENT}; font-weight: 700; opacity: 1; }}
.zero {{ background: #8882; opacity: .4; }}
.cell.turned:not(.zero) {{ font-weight: 600; }}
button {{ cursor: pointer; }}
button:hover, button[aria-pressed=true] {{ outline: 2px solid {ACCENT}; z-index: 1; }}
"""


class Cells(Text):
    """Shows a matrix, or a table of gains whose pairs can be clicked. Its text fits its size."""

    def __init__(self, name: str, on_pair: Callable[[int, int], Any] | None = None) -> None:
        super().__init__(sizing_mode="stretch_both", margin=(2, 6), stylesheets=[STYLE])
        self._title, self._on_pair = name, on_pair
        self._pairs: dict[str, tuple[int, int]] = {}  # on offer, by their buttons' values
        self.css_classes = [NEEDS_SERVER] if on_pair else []

    def show_matrix(self, matrix: np.ndarray, turned: Collection[int]) -> None:
        self.html = matrix_grid(self._title, matrix, turned)

    def show_gains(
        self, gains: dict[tuple[int, int], float], chosen: tuple[int, int], color: str
    ) -> None:
        d, best = max(gains)[1] + 1, max(*gains.values(), 0.01)
        self._pairs = {f"{i},{j}": (i, j) for i, j in gains}

        def cell(i: int, j: int) -> str:
            if j <= i:
                return "<span></span>"
            shade = _shade(color, 0.1 + 0.9 * gains[i, j] / best)
            return (
                f'<button value="{i},{j}" aria-label="Rows {i} and {j}" {shade} '
                f'aria-pressed="{str((i, j) == chosen).lower()}" '
                f'title="Rows {i} and {j} can gain {gains[i, j]:.3g}">'
                f"{_number(gains[i, j], d) if gains[i, j] > ZERO else 0}</button>"
            )

        rows = [
            _index(i, chosen[:1]) + "".join(cell(i, j) for j in range(1, d)) for i in range(d - 1)
        ]
        self.html = _grid(self._title, [_index(j, chosen[1:]) for j in range(1, d)], rows)

    def expects(self) -> Shape:
        return among(self._pairs)

    def act_on(self, button: str) -> None:
        if self._on_pair and is_loaded():
            self._on_pair(*self._pairs[button])


def matrix_grid(title: str, matrix: np.ndarray, turned: Collection[int]) -> str:
    d = len(matrix)
    rows = [
        _index(i, turned) + "".join(_entry(value, d, i in turned) for value in matrix[i])
        for i in range(d)
    ]
    return _grid(title, [_index(k, ()) for k in range(d)], rows)


def _grid(title: str, header: list[str], rows: list[str]) -> str:
    style = f"--n:{len(rows)};--letters:{3.7 if len(rows) <= 8 else 2.3}"
    return (
        f'<div class="grid" role="group" aria-label="{title}" style="{style}">'
        f"<span></span>{''.join(header)}{''.join(rows)}</div>"
    )


def _index(k: int, turned: Collection[int]) -> str:
    return f'<span class="index {"turned" if k in turned else ""}">{k}</span>'


def _entry(value: float, d: int, turned: bool) -> str:
    if abs(value) <= ZERO:
        return '<span class="cell zero">0</span>'
    shade = _shade(_SIGN_COLORS[bool(value > 0)], 0.08 + 0.92 * abs(value))
    return (
        f'<span class="cell {"turned" if turned else ""}" title="{value:.6g}" {shade}>'
        f"{_number(value, d)}</span>"
    )


def _shade(color: str, strength: float) -> str:
    """Translucent, so that the theme's own text stays legible on it."""
    return f'style="background:{color}{round(170 * min(strength, 1)):02x}"'


def _number(value: float, d: int) -> str:
    """Only an exact 1 is written without decimals. Large tables drop the leading zero."""
    text = f"{value:.0f}" if abs(abs(value) - 1) <= ZERO else f"{value:.2f}"
    if d > 8:
        text = text.replace("0.", ".").replace("1.00", "1.0")
    return text.replace("-", "−")
