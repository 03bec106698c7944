"""Living in a notebook's cell, and ending with it."""

import sys
from typing import Protocol

import panel as pn
from IPython import get_ipython

from ..internals import running_cell

PAGE_CLASS = "givens-page"  # as in browser/dom.js


class Occupant(Protocol):
    def close(self) -> None: ...


_cells: dict[str, tuple[str, list[Occupant]]] = {}  # a cell's latest execution, and what it made
_loading_cells: dict[bool, str | None] = {}  # by whether Material's scripts were among those loaded


def in_notebook() -> bool:
    return hasattr(get_ipython(), "kernel")


def enter_cell(*occupants: Occupant) -> None:
    """Close what this cell's last execution made, and load Panel's scripts with no network."""
    if not in_notebook():
        return
    cell, execution = running_cell(get_ipython().kernel)
    previous, earlier = _cells.get(cell or "", ("", []))
    if previous != execution:
        for old in earlier:
            old.close()
        earlier = []
        _load_scripts(cell)
    if cell:
        _cells[cell] = execution, [*earlier, *occupants]


def _load_scripts(cell: str | None) -> None:
    """They live in the output of the cell that loaded them, which running it again has cleared.

    Only the pages import Material, since that restyles all of a user's own widgets.
    """
    has_material = "panel_material_ui" in sys.modules
    if has_material not in _loading_cells or (cell and cell in _loading_cells.values()):
        _loading_cells[has_material] = cell
        pn.extension(inline=True)
