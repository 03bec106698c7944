"""The watch on a served page's connection."""

from ..internals import Component, scripted
from ..shapes import Shape, among


@scripted("shell/connection/banner.js")
class Connection(Component):
    """Answers the browser's heartbeat. Its script shows the banner when no answer comes."""

    def expects(self) -> Shape:
        return among(["there?"])

    def act_on(self, message: str) -> None:
        self.send("here")
