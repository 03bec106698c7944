"""Every use of a name that Panel, Bokeh or Jupyter keeps private. A test holds each of them."""

import re
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, TypeVar
from weakref import WeakSet

import bokeh
import panel as pn
from bokeh.document import Document
from bokeh.server import session as sessions
from panel.custom import JSComponent
from panel.util import edit_readonly
from param.parameterized import Event

from .assets import asset, bundle
from .shapes import Shape, nothing

_Class = TypeVar("_Class", bound="type[Component]")
_BUNDLE = 500_000  # characters: more than any script of ours, which is cached by its length
_FIRST_THREADED_BOKEH = 3, 10
_on_the_loop = WeakSet[Any]()  # documents
_kept_in_order = WeakSet[Document]()


class Component(JSComponent):
    """A widget drawn by a script of ours, which `scripted` names.

    That script may set only what is `editable`, and send only what `expects` describes.
    """

    editable: ClassVar[dict[str, Shape]] = {}
    was_shown = False

    @property
    def is_shown(self) -> bool:
        """Whether it is part of a page, or of a notebook's output."""
        return bool(self._models)

    def send(self, message: Any) -> None:
        """To the script's `model.on("msg:custom")`."""
        self._send_msg(message)

    def receive(self, message: Any) -> None:
        """From the script's `model.send_msg`."""
        if self.expects()(message):
            self.act_on(message)

    def expects(self) -> Shape:
        """The messages that make sense at this moment."""
        return nothing

    def act_on(self, message: Any) -> None:
        raise NotImplementedError

    def _handle_msg(self, data: Any) -> None:
        self.receive(data)

    def _get_model(
        self, doc: Document, root: Any = None, parent: Any = None, comm: Any = None
    ) -> Any:
        self.was_shown = True
        if comm:
            _hear_changes_first(doc)
        return super()._get_model(doc, root, parent, comm)


def _hear_changes_first(document: Document) -> None:
    """Act on a notebook's changes and messages in the order in which the browser sent them.

    They arrive in batches. Panel holds a batch's changes back until its end, but acts on each
    message at once, and an answer to that discards what is held: a widget's new value is lost.
    """

    def release(_message: object) -> None:
        policy = document.callbacks.hold_value
        if policy:
            document.unhold()
            document.hold(policy)

    if document not in _kept_in_order:
        _kept_in_order.add(document)
        document.callbacks._message_callbacks["bokeh_event"].insert(0, release)


def scripted(script: str, *styles: str) -> Callable[[_Class], _Class]:
    """Give a component its script and its stylesheets, by their paths under `ui`."""

    def decorate(component: _Class) -> _Class:
        component._esm, component._stylesheets = bundle(script), list(map(asset, styles))
        return component

    return decorate


def intercept(
    widget: Any,
    admitted: Callable[[dict[str, Any]], dict[str, Any]],
    may_send: Callable[[Any], bool],
) -> None:
    """Let a widget hear only some of the browser's changes to its properties, and messages."""
    kind = type(widget)

    def change(changes: dict[str, Any]) -> None:
        if changes := admitted(changes):
            kind._process_events(widget, changes)

    def tell(message: Any) -> None:
        if may_send(message):
            kind._handle_msg(widget, message)

    widget._process_events, widget._handle_msg = change, tell


def resend(widget: Any, names: Iterable[str]) -> None:
    """Show the browser these parameters again, and wake no other watcher of them."""
    for name in names:
        value = getattr(widget, name)
        same = {"old": value, "new": value, "type": "triggered"}
        widget._param_change(Event(what="value", name=name, obj=widget, cls=type(widget), **same))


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


def with_text_as_text(html: str) -> str:
    """Panel puts a notebook's models into a script as they are, so a user's label could end it."""
    opening = re.search(r"<script[^>]*>", html)
    if opening is None:
        return html
    start, end = opening.end(), html.rindex("</script>")
    script = re.sub(r"(?i)<(?=/?script|!--)", r"\\u003c", html[start:end])
    return html[:start] + script + html[end:]


def is_connected() -> bool:
    """False once the tab is closed, which the server makes final only some seconds later."""
    context = pn.state.curdoc and pn.state.curdoc.session_context
    session = getattr(context, "session", None)
    return session is None or session.connection_count > 0


def keep_to_the_loop() -> None:
    """Have this visitor's callbacks run on the event loop, as the page's coroutines do.

    From 3.10 on, Bokeh gives them to threads. Our pages have no locks, and Panel then may send two
    changes of one property in the wrong order, so that the browser keeps the older.
    """
    _on_the_loop.add(pn.state.curdoc)
    if tuple(map(int, bokeh.__version__.split(".")[:2])) < _FIRST_THREADED_BOKEH:
        return
    offload = getattr(sessions, "_run_in_executor", None)
    if offload is None:
        raise RuntimeError(
            f"Bokeh {bokeh.__version__} has no bokeh.server.session._run_in_executor, which the "
            "pages replace to keep their callbacks in order. Install Bokeh 3.10."
        )
    if offload.__module__ == __name__:
        return

    async def run(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        if any(map(_is_kept_to_the_loop, arguments)):
            return function(*arguments, **options)
        return await offload(function, *arguments, **options)

    vars(sessions)["_run_in_executor"] = run


def _is_kept_to_the_loop(session: object) -> bool:
    return isinstance(session, sessions.ServerSession) and session.document in _on_the_loop


def running_cell(kernel: Any) -> tuple[str | None, str]:
    """The id of the notebook cell that is running, if the front end tells it, and of this run."""
    request = kernel.get_parent()
    return request.get("metadata", {}).get("cellId"), request.get("msg_id", "")


def has_loaded_scripts() -> bool:
    """Whether `panel.extension` has been called in this process."""
    return bool(pn.extension._loaded)


def takes_input(kernel: Any) -> bool:
    """Whether whoever runs the present cell could answer `input()`, as a person's front end can."""
    return bool(kernel.get_parent().get("content", {}).get("allow_stdin", True))


def notebook_output(picture: Any) -> Any:
    """What a notebook is sent to show a HoloViews picture, and its metadata."""
    return pn.pane.HoloViews(picture)._repr_mimebundle_()
