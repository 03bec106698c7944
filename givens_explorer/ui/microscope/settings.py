"""What a visitor sets on the Microscope, and the widgets for a target that fits under it."""

from dataclasses import replace
from typing import ClassVar

import param

from ...core.errors import InputError
from ...problems.sources import SOURCES
from ...problems.targets import Target, target_of
from ..shell.page.address import Query, one_of
from ..shell.page.notices import Notices
from ..shell.page.settings import Values
from ..widgets.chooser import Chooser
from ..widgets.parsing import Field
from ..widgets.settings import OptionSettings
from .game import OPPONENTS, SIZES, check_fits


class MicroscopeSettings(OptionSettings):
    method = param.String("l1", doc="The opponent.")

    dragged: ClassVar[set[str]] = {"exponent"}
    opening = target_of("random", d=4)

    @property
    def in_play(self) -> list[str]:
        return [self.method]

    def read(self, query: Query) -> Values:
        values: Values = {"target": self.read_target(query)}
        try:
            self.check(values)
        except InputError as error:
            query.complaints.append(f"{error} Using the default.")
            values["target"] = self.opening
        values["method"] = query.read("method", self.method, one_of(OPPONENTS))
        return values | self.read_options(query)

    def query(self) -> Values:
        return self.target_query() | {"method": self.method} | self.options if self.target else {}

    def check(self, values: Values) -> None:
        """The game on show stays until there is another, so no target may fail to build."""
        if target := values["target"]:
            check_fits(target.dimension, target.source.unitary)
            target.check()


class SmallChooser(Chooser):
    def __init__(self, settings: MicroscopeSettings, notices: Notices) -> None:
        super().__init__(settings, notices)
        self._menus["problem"].param.update(
            disabled_options=[*(name for name in SOURCES if SOURCES[name].unitary), "dataset"],
            description="The matrix to factorize. Here it is small and real; the Race takes any.",
        )

    def _field(self, target: Target, name: str) -> Field:
        field = super()._field(target, name)
        small = replace(field.parameter, most=lambda d: SIZES[-1])
        return replace(field, parameter=small) if name == "d" else field
