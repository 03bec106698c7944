"""Which Example is on show, carried through Reconnect. The address has only its settings."""

from collections.abc import Callable
from typing import Any

from panel.viewable import Viewer

from ..shell.connection.saved_state import SavedState
from ..shell.shapes import among, record
from .examples import EXAMPLES, Example
from .settings import RaceSettings


class KeptExample(Viewer):
    """After Reconnect, calls `on_return` with the lost page's Example, if its race is set."""

    def __init__(self, settings: RaceSettings, on_return: Callable[[Example], None]) -> None:
        super().__init__()
        self._settings, self._on_return = settings, on_return
        self._state = SavedState("example", record(title=among(EXAMPLES)), self._hear)

    def __panel__(self) -> SavedState:
        return self._state

    def remember(self, example: Example | None) -> None:
        titles = [title for title in EXAMPLES if EXAMPLES[title] is example]
        self._state.value = {"title": titles[0]} if titles else {}

    def _hear(self, kept: dict[str, Any]) -> None:
        example = EXAMPLES.get(kept.get("title", ""))
        if example and is_set(example, self._settings):
            self._on_return(example)


def is_set(example: Example, settings: RaceSettings) -> bool:
    """Whether the settings are those of its race, in any view."""
    race = example.target.query(), list(example.methods), example.budget
    is_its_race = race == (settings.target.query(), settings.methods, settings.budget)
    return is_its_race and settings.options.get("exponent", example.exponent) == example.exponent
