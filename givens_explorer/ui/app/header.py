"""The links at the top of every served page."""

import param

from ..shell.internals import Component, scripted


@scripted("app/header.js", "app/header.css")
class Header(Component):
    """Links to the pages. Its script also fits the Material page around it to the screen."""

    links = param.Dict(doc="Each page's title and tooltip, by its name in the address.")
    current = param.String()
    dark = param.Boolean(default=False, allow_refs=True)
