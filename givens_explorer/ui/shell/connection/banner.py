"""The watch on a served page's connection."""

from ..guard.shapes import Shape, among
from ..internals import Component, scripted


@scripted("shell/connection/banner.js")
class Connection(Component):
    """Answers the browser's heartbeat. Its script shows the banner when no answer comes."""

    def expects(self) -> Shape:
        return among(["there?"])

    def act_on(self, message: str) -> None:
        self.send("here")
