"""The dashboard's pages. Each is a Panel `Viewer`: serve it, or end a notebook cell with it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .fourier.page import GraphFourier
    from .microscope.page import Microscope
    from .paper.page import Paper
    from .race.page import Race

__all__ = ["GraphFourier", "Microscope", "Paper", "Race"]

_MODULES = {"Race": "race", "Microscope": "microscope", "GraphFourier": "fourier", "Paper": "paper"}


def __getattr__(name: str) -> Any:
    # On demand, so that the race does not wait for HoloViews to be imported.
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}.page", __name__), name)


def __dir__() -> list[str]:
    return __all__
