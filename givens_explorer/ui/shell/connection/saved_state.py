"""A page's state on the server, carried through Reconnect by the browser."""

from collections.abc import Callable
from typing import Any

import param

from ..internals import Component, scripted
from ..page.address import is_loaded
from ..shapes import Shape, either, record


@scripted("shell/connection/saved_state.js")
class SavedState(Component):
    """After Reconnect, calls `on_return` with the `value` that the lost page had, if it had one.

    What returns has been in the visitor's hands, so it must have `shape`, or be empty.
    A `lasting` value also returns after a reload, or after a visit to another page.
    """

    key = param.String()
    value = param.Dict(default={})
    lasting = param.Boolean(default=False)
    heard = param.Boolean(default=False)

    def __init__(
        self, key: str, shape: Shape, on_return: Callable[[Any], None], *, lasting: bool = False
    ) -> None:
        super().__init__(key=key, lasting=lasting, width=0, height=0, margin=0)
        self._shape, self._on_return = shape, on_return

    def expects(self) -> Shape:
        return either(self._shape, record())

    def act_on(self, message: Any) -> None:
        if not self.heard and is_loaded():
            self.heard = True
            self._on_return(message)
