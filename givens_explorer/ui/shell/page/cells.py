"""Living in a notebook's cell, and ending with it."""

import os
import sys
from typing import Protocol

import panel as pn
from IPython import get_ipython

from ..internals import has_loaded_scripts, running_cell, takes_input

PAGE_CLASS = "givens-page"  # as in browser/dom.js


class Occupant(Protocol):
    def close(self) -> None: ...


_cells: dict[str, tuple[str, list[Occupant]]] = {}  # a cell's latest execution, and what it made
_loading_cells: dict[bool, str | None] = {}  # by whether Material's scripts were among those loaded
_loaded_at_import: dict[bool, bool] = {False: False}  # by the same key


def in_notebook() -> bool:
    return hasattr(get_ipython(), "kernel")


def is_unattended() -> bool:
    """Whether a program runs the notebook, as nbconvert does, so that no browser will connect.

    Voilà runs one in the same way, but then hands its kernel to a browser.
    """
    is_voila = "VOILA_REQUEST_URL" in os.environ
    return in_notebook() and not is_voila and not takes_input(get_ipython().kernel)


def note_import_of_material() -> None:
    """Scripts that the user has loaded before this moment lack Material's."""
    _loaded_at_import[True] = has_loaded_scripts()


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
    by_the_user = has_loaded_scripts() and pn.config.inline and not _loading_cells
    if by_the_user and not _loaded_at_import.get(has_material, True):
        # In an export all scripts run at once, and a second Bokeh would leave plots empty.
        _loading_cells[has_material] = None
    if has_material not in _loading_cells or (cell and cell in _loading_cells.values()):
        _loading_cells[has_material] = cell
        pn.extension(inline=True)
