"""The browser's word that a page is on screen."""

from collections.abc import Callable

import param

from ..internals import Component, scripted
from ..page.address import is_loaded
from ..shapes import Shape, flag, record


@scripted("shell/connection/greeter.js")
class Greeter(Component):
    """Calls `on_greeting` once, with whether the page is in a dark JupyterLab.

    A notebook, too, loses changes until its channel is open. So a page's work starts only here.
    """

    heard = param.Boolean(default=False)

    def __init__(self, on_greeting: Callable[[bool], None]) -> None:
        super().__init__(width=0, height=0, margin=0)
        self._on_greeting = on_greeting

    def expects(self) -> Shape:
        return record(dark=flag)

    def act_on(self, message: dict[str, bool]) -> None:
        if not self.heard and is_loaded():
            self.heard = True
            self._on_greeting(message["dark"])
