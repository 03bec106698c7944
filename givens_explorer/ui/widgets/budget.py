"""The field for the number of rotations that each method may make."""

from collections.abc import Callable
from typing import Any

from ...kernels.rotations import default_budget
from ..shell.page.address import Url, whole
from .fields import whole_field
from .parsing import MAX_ROTATIONS


class Budget:
    """`chosen` is None while the budget follows the dimension. Only a hand calls `on_change`."""

    def __init__(self, dimension: int, chosen: int | None, on_change: Callable[[], None]) -> None:
        self.dimension, self.chosen = dimension, chosen
        self._on_change = on_change
        self.field = whole_field(
            "Budget",
            "How many rotations each method may make: d log₂ d unless you change it.",
            0,
            max(MAX_ROTATIONS, self.rotations),
        )
        self.field.value = self.rotations
        self.field.param.watch(self._edit, "value")

    @property
    def rotations(self) -> int:
        return default_budget(self.dimension) if self.chosen is None else self.chosen

    def set(self, dimension: int, chosen: int | None) -> None:
        self.dimension, self.chosen = dimension, chosen
        self.field.value = self.rotations

    def _edit(self, event: Any) -> None:
        if event.new == self.rotations:
            return
        chosen = None if event.new == default_budget(self.dimension) else event.new
        self.set(self.dimension, chosen)
        self._on_change()


def read_budget(url: Url) -> int | None:
    parse: Callable[[str], int | None] = whole(0, MAX_ROTATIONS)
    return url.read("budget", None, parse)
