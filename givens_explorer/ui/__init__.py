"""The dashboard's pages, and the parts for an app or a figure of your own.

Each page is a Panel `Viewer`, and so is `Live`: serve it, or end a notebook cell with it.
`curves`, `residual`, `comparison` and `wiring` give HoloViews objects.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .app.compare import Compare
    from .app.race import Race
    from .fourier.page import GraphFourier
    from .live.live import Live
    from .microscope.page import Microscope
    from .paper.page import Paper
    from .plots.comparison import comparison
    from .plots.curves import curves
    from .plots.residual import residual
    from .plots.wiring import wiring

__all__ = [
    "Compare",
    "GraphFourier",
    "Live",
    "Microscope",
    "Paper",
    "Race",
    "comparison",
    "curves",
    "residual",
    "wiring",
]

_MODULES = {
    "Race": "app.race",
    "Compare": "app.compare",
    "Microscope": "microscope.page",
    "GraphFourier": "fourier.page",
    "Paper": "paper.page",
    "Live": "live.live",
    "comparison": "plots.comparison",
    "curves": "plots.curves",
    "residual": "plots.residual",
    "wiring": "plots.wiring",
}


def __getattr__(name: str) -> Any:
    # On demand, so that the race does not wait for HoloViews to be imported.
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
