"""What a visitor sets on the Race."""

from collections.abc import Callable

import param

from ...core.problem import Kind
from ...problems.targets import target_of
from ..shell.page.address import Query, one_of
from ..shell.page.settings import Values
from ..widgets.settings import RunSettings, rotations_for
from .feed import memory_needed

VIEWS = "residual", "symmetric", "wiring", "graph"


class RaceSettings(RunSettings):
    """`check_memory` raises `InputError` if the page cannot hold a race of that many bytes."""

    view = param.String("residual", doc="What the lanes show.")

    opening = target_of("planted")

    def __init__(self, check_memory: Callable[[int], None]) -> None:
        super().__init__()
        self._check_memory = check_memory

    def read(self, query: Query) -> Values:
        values = super().read(query) | {"view": query.read("view", "residual", one_of(VIEWS))}
        if _lacks_its_graph(values):
            query.complaints.append("In the address, view=graph needs a graph. Using residual.")
            values["view"] = "residual"
        return values

    def query(self) -> Values:
        return super().query() | {"view": None if self.view == "residual" else self.view}

    def implied(self, changes: Values) -> Values:
        if _lacks_its_graph(self.param.values() | changes):
            changes = changes | {"view": "residual"}
        return super().implied(changes)

    def check(self, values: Values) -> None:
        target = values["target"]
        budget = rotations_for(target.dimension, values["budget"])
        self._check_memory(memory_needed(target, len(values["methods"]), budget))


def _lacks_its_graph(values: Values) -> bool:
    return values["view"] == "graph" and values["target"].source.kind is not Kind.GRAPH
