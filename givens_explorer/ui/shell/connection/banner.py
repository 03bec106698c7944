"""The watch on a served page's connection."""

from ..internals import Component, scripted


@scripted("shell/connection/banner.js")
class Connection(Component):
    """Answers the browser's heartbeat. Its script shows the banner when no answer comes."""

    def receive(self, message: object) -> None:
        self.send("here")
