"""Every use of a name that Panel, Bokeh or Jupyter keeps private. A test holds each of them."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

import panel as pn
from panel.custom import JSComponent
from panel.util import edit_readonly

from .assets import asset, bundle

_Class = TypeVar("_Class", bound="type[Component]")
_BUNDLE = 500_000  # characters: more than any script of ours, which is cached by its length


class Component(JSComponent):
    """A widget drawn by a script of ours, which `scripted` names."""

    def send(self, message: Any) -> None:
        """To the script's `model.on("msg:custom")`."""
        self._send_msg(message)

    def receive(self, message: Any) -> None:
        """From the script's `model.send_msg`."""

    def _handle_msg(self, data: Any) -> None:
        self.receive(data)


def scripted(script: str, *styles: str) -> Callable[[_Class], _Class]:
    """Give a component its script and its stylesheets, by their paths under `ui`."""

    def decorate(component: _Class) -> _Class:
        component._esm, component._stylesheets = bundle(script), list(map(asset, styles))
        return component

    return decorate


def never_busy(page: Any) -> None:
    """A Material page's `busy` follows a flag of the whole process, and so tells all visitors."""
    with edit_readonly(page):
        page.busy = False


def with_one_bundle(html: str) -> str:
    """In a notebook, each Material widget's model holds their whole script, of 1.4 MB.

    The browser loads the first that it meets, and keeps it for the others, which can go.
    """
    seen = set[str]()

    def once(found: re.Match[str]) -> str:
        again = len(found[0]) > _BUNDLE and found[0] in seen
        seen.add(found[0])
        return '"esm":""' if again else found[0]

    return re.sub(r'"esm": ?"(?:[^"\\]++|\\.)*+"', once, html)


def is_connected() -> bool:
    """False once the tab is closed, which the server makes final only some seconds later."""
    context = pn.state.curdoc and pn.state.curdoc.session_context
    session = getattr(context, "session", None)
    return session is None or session.connection_count > 0


def running_cell(kernel: Any) -> tuple[str | None, str]:
    """The id of the notebook cell that is running, if the front end tells it, and of this run."""
    request = kernel.get_parent()
    return request.get("metadata", {}).get("cellId"), request.get("msg_id", "")


def notebook_output(picture: Any) -> Any:
    """What a notebook is sent to show a HoloViews picture, and its metadata."""
    return pn.pane.HoloViews(picture, sizing_mode="stretch_width")._repr_mimebundle_()
