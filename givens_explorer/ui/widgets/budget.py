"""The field for the number of rotations that each method may make."""

from collections.abc import Callable

from .number_fields import Number, NumberFields
from .parsing import BUDGET
from .settings import RunSettings


def budget_field(settings: RunSettings, shown: Callable[[], bool] = lambda: True) -> NumberFields:
    def show() -> None:
        budget = Number(BUDGET, settings.rotations, optional=True)
        field.present({"budget": budget} if shown() else {})

    field = NumberFields(lambda _, value: settings.edit(budget=value))
    settings.show_with(show, *settings.param)
    return field
