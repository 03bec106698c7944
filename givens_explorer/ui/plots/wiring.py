"""A factorization's wiring as a still picture. The race's `wiring.js` draws the same."""

from typing import Any

import holoviews as hv
import numpy as np
from holoviews.plotting.util import process_cmap

from ...core.factorization import Factorization
from ...core.metrics import check_is_factorization
from ...core.plurals import counted
from ..shell.page.cells import enter_cell
from ..shell.theme import NEUTRAL, PHASE_COLORS, method_color
from .backends import framed, styled

_MOST_ROWS, _MOST_LAYERS = 128, 100  # past these, links cannot be told apart
_CELLS = 256  # at most, each way, in the picture of where they are dense
_PAPER_WIDTH = 700  # pixels: on paper, it has the shape that it has on a screen this wide
_INCHES = 6.5  # its width there
_POINT = 0.65  # of a point, on paper, for each of those pixels
_LEAD = 0.12  # of a layer's width at either side, where its wires run straight
_BY_PHASE = {
    "color": "phase",
    "cmap": PHASE_COLORS,
    "clim": (-np.pi, np.pi),
    "colorbar": True,
    "clabel": "phase",
}
_PHASES = [(k * np.pi / 2, text) for k, text in enumerate(["−π", "−π/2", "0", "π/2", "π"], -2)]


def wiring(factorization: Factorization) -> hv.Overlay | hv.Image:
    """Draw a factorization as a circuit: a wire for each row, and a cross for each rotation.

    The rotations stand in layers, whose members share no row. A signal passes from left to right in
    `F.H @ x`. A cross is heavier for a larger angle. A complex rotation is coloured by its phase.
    The signed permutation is not drawn.

    Parameters
    ----------
    factorization : Factorization
        Such as `result.factorization`.

    Returns
    -------
    holoviews.Overlay or holoviews.Image
        The wires and crosses. If they are too many to tell apart, an image of where they are dense,
        whose title says so.

    Raises
    ------
    InputError
        If it is given anything else than a `Factorization`.

    Examples
    --------
    >>> import holoviews as hv
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> picture = ui.wiring(gx.factorize(gx.hadamard(8), "l1").factorization)
    >>> print(hv.render(picture).title.text)
    12 rotations in 3 layers
    """
    check_is_factorization(factorization)
    enter_cell()
    layers, (d, _) = factorization.layers(), factorization.shape
    level = np.zeros(len(factorization.angles), int)
    for number, layer in enumerate(layers, 1):
        level[layer] = number
    depth = max(len(layers), 1)
    title = f"{counted(len(level), 'rotation')} in {counted(len(layers), 'layer')}"
    if d <= _MOST_ROWS and depth <= _MOST_LAYERS:
        picture = _links(factorization, level, depth)
    else:
        picture = _density(factorization, level, depth)
        title += ": too many to tell apart, so darker is denser"
    height = min(max(22 * d + 90, 220), 620)
    return framed(
        picture,
        title=title,
        invert_yaxis=True,
        xticks=_ticks(1, depth),
        yticks=_ticks(0, d - 1),
        bokeh={"responsive": True, "height": height},
        aspect=_PAPER_WIDTH / height,
        matplotlib={"fig_inches": _INCHES},
    )


def _links(fast: Factorization, level: np.ndarray, depth: int) -> hv.Overlay:
    d, (i, j), color = fast.shape[0], fast.pairs.T, method_color("l1")
    left, right, axes = level - 0.5 + _LEAD, level + 0.5 - _LEAD, ["layer", "row", "to", "to row"]
    wires = hv.Segments([(0.5, row, depth + 0.5, row) for row in range(d)], axes)
    phases = (fast.phases + np.pi) % (2 * np.pi) - np.pi
    about = np.degrees(fast.angles), phases, _weights(fast), np.arange(len(level))
    crosses = [np.column_stack([left, a, right, b, *about]) for a, b in ((i, j), (j, i))]
    links = hv.Segments(np.concatenate(crosses), axes, ["degrees", "phase", "weight", "rotation"])
    ends = hv.Points(np.concatenate([cross[:, :4].reshape(-1, 2) for cross in crosses]), axes[:2])
    ink: dict[str, Any] = {"color": color}
    tips = ["rotation", "degrees"]
    if fast.dtype.kind == "c":
        ink, tips, color = _BY_PHASE, [*tips, "phase"], NEUTRAL
    scale = min(1.0, 24 / max(d, depth)) ** 0.5
    width, size = (0.4 + 2 * hv.dim("weight")) * scale, 5 * scale
    styled(wires, color=NEUTRAL, alpha=0.6, padding=(0.01, 0.7 / d), matplotlib={"linewidth": 0.6})
    on_screen = {"line_width": width, "hover_tooltips": tips, "cticks": _PHASES}
    on_paper = {"linewidth": _POINT * width, "cbar_ticks": _PHASES}
    styled(links, bokeh=on_screen, matplotlib=on_paper, **ink)
    styled(ends, color=color, bokeh={"size": size}, matplotlib={"s": (_POINT * size) ** 2})
    return wires * links * ends


def _density(fast: Factorization, level: np.ndarray, depth: int) -> hv.Image:
    d = fast.shape[0]
    cells, rows, layers = np.histogram2d(
        fast.pairs.ravel(),
        level.repeat(2),
        bins=(min(d, _CELLS), min(depth, _CELLS)),
        range=((-0.5, d - 0.5), (0.5, depth + 0.5)),
        weights=_weights(fast).repeat(2),
    )
    bounds = layers[0], rows[0], layers[-1], rows[-1]
    shades = process_cmap(["#ffffff", method_color("l1"), "#0b2e4a"], 256)
    return styled(hv.Image(cells[::-1], ["layer", "row"], "links", bounds=bounds), cmap=shades)


def _weights(fast: Factorization) -> np.ndarray:
    """How much of each row a rotation sends to the other."""
    return np.abs(np.sin(fast.angles))


def _ticks(first: int, last: int) -> list[int]:
    return list(range(first, last + 1, 1 << ((last - first) // 16).bit_length()))
