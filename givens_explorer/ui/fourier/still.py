"""Graph Fourier without a kernel: its answer, its pictures of the graph, and its table."""

from typing import Any

import numpy as np
from bokeh.palettes import interp_palette

from ..shell.assets import asset
from ..shell.stills.frames import document
from ..shell.theme import NEUTRAL
from .answer import STYLE
from .comparison import Comparison
from .modes import captions_of, signal_limit
from .network import PALETTES, drawn_edges

_CAPTION = (
    "A picture of the Graph Fourier page. To change the filter or the mode, run the notebook."
)
_SIDE = 1000  # of a drawing, in its own units
_COLORS = interp_palette(PALETTES[False], 129)
_STYLE = """
button { all: unset }
.details button { display: none }
.table { overflow-x: auto }
.table table { table-layout: auto }
figure { display: flex; flex-direction: column; justify-content: space-between }
"""


def still(answer: str, table: str, seen: Comparison, positions: np.ndarray, laplacian: Any) -> str:
    """`answer` and `table` are HTML."""
    mode, given, level = seen.mode, seen.signal.values, seen.signal.level
    modes = [values / np.abs(mode.exact).max() for values in (mode.exact, mode.approximate)]
    signals = [(values - level) / signal_limit(seen) for values in (given, *seen.filtered)]
    places = _fitted(positions)
    edges = _edges(places, laplacian)
    figures = [
        f"<figure><div>{caption}</div>{_drawing(places, edges, values)}</figure>"
        for caption, values in zip(captions_of(seen), [*modes, *signals], strict=False)
    ]
    rows = (f'<div class="pictures">{"".join(row)}</div>' for row in (figures[:2], figures[2:]))
    body = f'{answer}{"".join(rows)}<div class="table">{table}</div>'
    return document(_CAPTION, body, [STYLE, asset("fourier/scores.css"), _STYLE])


def _fitted(positions: np.ndarray) -> np.ndarray:
    """In the middle of the drawing, with y downwards."""
    middle = (positions.max(axis=0) + positions.min(axis=0)) / 2
    shares = (positions - middle) / (np.ptp(positions, axis=0).max() or 1.0) * [1, -1]
    return np.round(_SIDE * (0.5 + 0.92 * shares)).astype(int)


def _edges(places: np.ndarray, laplacian: Any) -> str:
    ends = drawn_edges(laplacian)
    path = "".join(f"M{x} {y}L{u} {v}" for x, y, u, v in places[ends].reshape(-1, 4).tolist())
    return f'<path d="{path}" stroke-width="2" opacity=".4"/>'


def _drawing(places: np.ndarray, edges: str, values: np.ndarray) -> str:
    """`values` from -1 to 1 span the colours."""
    shades = np.round((np.clip(values, -1, 1) + 1) / 2 * (len(_COLORS) - 1)).astype(int)
    radius = round(min(0.25 * _SIDE / len(places) ** 0.5, 0.035 * _SIDE))
    nodes = "".join(
        f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{_COLORS[shade]}"/>'
        for (x, y), shade in zip(places.tolist(), shades.tolist(), strict=True)
    )
    return f'<svg viewBox="0 0 {_SIDE} {_SIDE}" stroke="{NEUTRAL}">{edges}{nodes}</svg>'
