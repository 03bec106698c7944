"""What surrounds every served page: the header's links, and the watch on the connection."""

import param

from .internals import Component, scripted


@scripted("shell/header.js", "shell/header.css")
class Header(Component):
    """Links to the pages. Its script also fits the Material page around it to the screen."""

    links = param.Dict(doc="Each page's title and tooltip, by its name in the address.")
    current = param.String()
    dark = param.Boolean(default=False, allow_refs=True)


@scripted("shell/connection.js")
class Connection(Component):
    """Answers the browser's heartbeat. Its script shows the banner when no answer comes."""

    def receive(self, message: object) -> None:
        self.send("here")
