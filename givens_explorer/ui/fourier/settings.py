"""What a visitor sets on Graph Fourier."""

from typing import ClassVar

import param

from ...problems.targets import Target, target_of
from ..shell.page.address import Query, one_of, whole
from ..shell.page.settings import Values
from ..shell.workers import MAX_DIMENSION
from ..widgets.parsing import GRAPHS, MAX_ROTATIONS
from ..widgets.settings import RunSettings
from .filters import FILTERS, STRENGTH

_LARGE_OPENING = 320  # nodes: enough for the fast transform to be faster
_IN_ADDRESS = "show", "mode", "kept", "filter", "strength"


class FourierSettings(RunSettings):
    show = param.String(doc="The method that is drawn.")
    mode = param.Integer()
    kept = param.Integer(None, doc="How many rotations are drawn. None is all there are.")
    filter = param.String()
    strength = param.Integer()
    signal = param.Integer(doc="Which of the visitor's own is drawn.")
    nodes = param.Integer(2, doc="Of a graph that was given in Python, once it has been read.")

    dragged: ClassVar[set[str]] = {"mode", "kept", "strength"}
    sources = GRAPHS
    opening = target_of("random-geometric")

    @property
    def dimension(self) -> int:
        return self.target.dimension if self.target else self.nodes

    def read_target(self, query: Query) -> Target | None:
        target = super().read_target(query)
        if target and not self.own and not query.texts.keys() & {"problem", "d"}:
            return target.changed(d=_LARGE_OPENING)
        return target

    def read(self, query: Query) -> Values:
        values = super().read(query)
        values |= {
            "show": query.read("show", None, one_of(values["methods"])) or values["methods"][0],
            "mode": query.read("mode", 2, whole(0, MAX_DIMENSION)),
            "kept": query.read("kept", None, whole(0, MAX_ROTATIONS)),
            "filter": query.read("filter", "low-pass", one_of(FILTERS)),
            "strength": query.read("strength", STRENGTH, whole(0, 100)),
        }
        if values["target"]:
            values["mode"] = min(values["mode"], values["target"].dimension - 1)
        return values

    def query(self) -> Values:
        if self.target is None:
            return {}
        return super().query() | {name: getattr(self, name) for name in _IN_ADDRESS}

    def implied(self, changes: Values) -> Values:
        changes = super().implied(changes)
        if changes.keys() & {"target", "methods", "budget", "exponent"}:
            changes["kept"] = None
        if self.show not in changes.get("methods", self.methods):
            changes["show"] = changes["methods"][0]
        if d := changes["target"].dimension if "target" in changes else changes.get("nodes"):
            changes["mode"] = min(self.mode, d - 1)
        return changes

    def restore(self, target: Target) -> None:
        self.adopt({"target": target, "mode": min(self.mode, target.dimension - 1)})
