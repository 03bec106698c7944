"""The dashboard's pages, and `wiring`, a picture of a factorization.

Each page is a Panel `Viewer`: serve it, or end a notebook cell with it.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .app.compare import Compare
    from .app.race import Race
    from .fourier.page import GraphFourier
    from .microscope.page import Microscope
    from .paper.page import Paper
    from .race.wiring import wiring

__all__ = ["Compare", "GraphFourier", "Microscope", "Paper", "Race", "wiring"]

_MODULES = {
    "Race": "app.race",
    "Compare": "app.compare",
    "Microscope": "microscope.page",
    "GraphFourier": "fourier.page",
    "Paper": "paper.page",
    "wiring": "race.wiring",
}


def __getattr__(name: str) -> Any:
    # On demand, so that the race does not wait for HoloViews to be imported.
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
