"""The sizes of a residual's entries, as a picture."""

import math
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import holoviews as hv
import numpy as np
import panel as pn
from bokeh.palettes import interp_palette

from ...core.result import Result
from ..live.live import Live
from ..shell.page.cells import enter_cell
from ..shell.theme import SIZE_COLORS
from ..widgets.legend import keys_of
from .backends import across, framed, side_by_side
from .following import Data, follow
from .sources import checked_source

_PIXELS = 256  # each way, and so the most cells that can be told apart
_SMALLEST = 1e-3  # of the sizes that have a colour
_COLORS = {dark: list(interp_palette(stops, 256)) for dark, stops in SIZE_COLORS.items()}
_TICKS = [(size, f"{size:g}") for size in (_SMALLEST, 0.01, 0.1, 1)]
_BORDERS = {"left": 52, "right": 8, "top": 26, "bottom": 46}  # pixels around the picture
_COLOR_BAR = 72  # pixels
_BAR_LOOK = {"width": 10, "padding": 0, "bar_line_color": None, "title_text_font_style": "normal"}

_pictures: WeakKeyDictionary[Result, np.ndarray] = WeakKeyDictionary()


def residual(*results: Result | Live) -> hv.Layout | hv.Image | hv.DynamicMap:
    """Draw the sizes of the entries of `result.residual`, on a logarithmic scale from 0.001 to 1.

    An exact result leaves only the diagonal. A residual of more than 256 rows is pooled: each cell
    shows the largest entry of a square block, so that no large entry is lost.

    Parameters
    ----------
    *results : Result or Live
        Some results, or one `Live`, which the plot then follows.

    Returns
    -------
    holoviews.Layout, holoviews.Image or holoviews.DynamicMap
        A `Layout` with a panel for each result, or for one result the panel itself. A panel is an
        `Image` with the dimensions "column", "row" and "size". For a `Live`, it is a `DynamicMap`
        of that.

    Raises
    ------
    InputError
        If it is given anything else than results or a Live.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> from givens_explorer import ui
    >>> picture = ui.residual(gx.factorize(gx.hadamard(8), "l1")).opts(cmap="viridis")
    >>> print(picture[3, 3], round(picture[3, 4], 6))
    1.0 0.0
    """
    now, live = checked_source(results)
    enter_cell()
    plots = []
    for place, (result, key) in enumerate(zip(now, keys_of(now), strict=True)):
        title = key.label if live else f"{key.label}: error {result.error:.3g}"
        panel = _Panel(now, place, title, live=live is not None)
        if live:
            plots.append(follow(live, panel.read, panel.draw, _picture))
        else:
            plots.append(panel.draw(panel.read(now)))
    return side_by_side(plots, across(len(plots)), gaps=(0.3, 0.45))


class _Panel:
    def __init__(self, results: Sequence[Result], place: int, title: str, live: bool) -> None:
        self._place, self._title, self._live = place, title, live
        self._d = results[place].problem.dimension
        self._ends_row = (place + 1) % across(len(results)) == 0
        self._dark = pn.config.theme == "dark"

    def read(self, results: Sequence[Result]) -> Data:
        return Data([_picture(results[self._place])])

    def draw(self, data: Data) -> hv.Image:
        d, block = self._d, _block(self._d)
        (sizes,) = data.arrays
        middles = np.arange(len(sizes)) * block + (block - 1) / 2
        far = len(sizes) * block - 0.5
        axes = [hv.Dimension("column"), hv.Dimension("row", label="row, matched")]
        image = hv.Image(
            (middles, middles, sizes),
            axes,
            "size",
            bounds=(-0.5, -0.5, far, far),
            datatype=["grid"],
        )
        ticks = list(range(0, d, 1 << ((d - 1) // 4).bit_length()))
        pooling = f"column, in blocks of {block} × {block}" if block > 1 else "column"
        borders = _BORDERS | ({"right": _COLOR_BAR} if self._ends_row else {})
        return framed(
            image,
            live=self._live,
            title=self._title,
            logz=True,
            clim=(_SMALLEST, 1),
            colorbar=self._ends_row,
            clabel="size of entry",
            xlabel=pooling,
            xticks=ticks,
            yticks=ticks,
            invert_yaxis=True,
            axiswise=True,
            bokeh={
                "cmap": _COLORS[self._dark],
                "width": borders["left"] + _PIXELS + borders["right"],
                "height": borders["top"] + _PIXELS + borders["bottom"],
                "backend_opts": {f"plot.min_border_{side}": borders[side] for side in borders},
                "hover_tooltips": [("row", "$y{0}"), ("column", "$x{0}"), ("size", "@image")],
                "colorbar_opts": _BAR_LOOK,
                "cticks": _TICKS,
            },
            matplotlib={
                "cbar_ticks": _TICKS,
                "interpolation": "none",
                "cmap": _COLORS[False],
                "clipping_colors": {"NaN": _COLORS[False][0]},
            },
        )


def _picture(result: Result) -> np.ndarray:
    if result not in _pictures:
        _pictures[result] = pooled(np.abs(result.residual), _block(result.problem.dimension))
    return _pictures[result]


def _block(d: int) -> int:
    return math.ceil(d / _PIXELS)


def pooled(sizes: np.ndarray, block: int) -> np.ndarray:
    """The largest entry of each block, in single precision. The last blocks may be smaller.

    >>> pooled(np.arange(9).reshape(3, 3), 2).tolist()
    [[4.0, 5.0], [7.0, 8.0]]
    """
    for _ in "rows", "columns":
        largest = sizes[::block].copy()
        for offset in range(1, block):
            rows = sizes[offset::block]
            np.maximum(largest[: len(rows)], rows, out=largest[: len(rows)])
        sizes = largest.T
    return np.ascontiguousarray(sizes, np.float32)
