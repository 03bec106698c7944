"""The server's end of the player: it does as it is asked, and answers with the feed's entries."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar, Literal

import panel as pn
import param

from ...core.errors import InputError
from ..shell.internals import Component, is_connected, scripted
from ..shell.page.address import is_loaded, is_served
from ..shell.page.notices import Notices
from ..shell.shapes import Shape, among, either, optional, record, text, whole
from ..shell.theme import FONT
from ..shell.workers import compute, explain
from .close_up import CloseUp
from .feed import Feed, RaceFeed
from .settings import VIEWS
from .wire import Entry, pack

STYLES = (
    "widgets/controls.css",
    "widgets/transport.css",
    "race/player/player.css",
    "race/player/cards/cards.css",
    "race/player/inspector/inspector.css",
)

_IDLE = 0.5  # seconds between two looks for news that no worker has announced
_GATHER = 0.05  # seconds for the other lanes to take their turns, so that one batch has them all
_MOST_VIEWS = 16  # with a request open: a served page has one, and a notebook one for each output
_VIEWER = text(32)


@scripted("race/player/live.js", *STYLES)
class LivePlayer(Component):
    """Plays `feed`. `on_presence` is told when a browser arrives, and when it has gone.
    `on_news` is called with the feed whenever that may have changed.

    Each view of it in a browser has one request open, which is answered when there is news. So
    nothing queues for a slow or hidden tab, and nothing is sent before it can be heard.
    """

    lineup = param.Dict(doc="The first feed's first entry, to be drawn before any request.")
    view = param.String("residual", doc="What the lanes show.")
    served = param.Boolean()
    examined = param.String(doc="What the Microscope shows, while it is open.")

    editable: ClassVar[dict[str, Shape]] = {"view": among(VIEWS)}

    def __init__(
        self,
        feed: Feed,
        notices: Notices,
        on_presence: Callable[[bool], None],
        on_news: Callable[[Feed], None],
        close_up: CloseUp,
    ) -> None:
        super().__init__(
            lineup=feed.lineup,
            served=is_served(),
            sizing_mode="stretch_width",
            margin=(4, 16),
            styles={"font-family": FONT, "min-width": "0"},
        )
        self._feed, self._notices, self._on_presence = feed, notices, on_presence
        self._on_news = on_news
        self._phase: Literal["unseen", "watched", "deserted", "closed"] = "unseen"
        self._requests: dict[str, tuple[int, int]] = {}  # by view: its feed, and entries had
        self._close_up = close_up
        self._asked: set[str] = set()  # the views for which this feed has been asked for more
        self._woken = asyncio.Event()
        self._loop: asyncio.AbstractEventLoop | None = None

    @property
    def feed(self) -> Feed:
        return self._feed

    def present(self, feed: Feed) -> None:
        """Close the feed on show, and show another."""
        self._feed.close()
        self._feed, self._asked = feed, set()
        self._leave_microscope()
        for lane in feed.lanes:
            lane.after_each_slice(self._announce)
        self._on_news(feed)
        self._woken.set()

    def export_picture(self) -> None:
        """Have the browser save the stage as it stands, which only it knows."""
        if self.examined:
            raise InputError("The picture is of the race. Go back to it first.")
        self.send("picture")

    def close(self, last: Feed) -> None:
        self._phase = "closed"
        self.present(last)

    def expects(self) -> Shape:
        """A `Command` of `player/entries.d.ts`. Only "have" may speak of another feed."""
        feed = self._feed
        about = {
            "feed": whole(feed.number, feed.number),
            "viewer": optional(_VIEWER),
            "value": whole(),
        }
        return either(
            record(type=among(["have"]), feed=whole(-1), viewer=_VIEWER, value=whole()),
            record(type=among(["want", "symmetric", "graph", "return"]), **about),
            record(
                type=among(["polish", "microscope"]), lane=whole(0, len(feed.lanes) - 1), **about
            ),
        )

    def act_on(self, message: dict[str, Any]) -> None:
        try:
            self._obey(message)
        except InputError as error:
            self._notices.add(str(error), "error")
        self._woken.set()
        if self._phase == "unseen":
            self._phase = "deserted"
            pn.state.execute(self._serve)

    def _obey(self, message: dict[str, Any]) -> None:
        feed, kind, value = self._feed, message["type"], message["value"]
        if kind == "have":
            self._requests[message["viewer"]] = message["feed"], value
            if len(self._requests) > _MOST_VIEWS:
                del self._requests[next(iter(self._requests))]
        elif kind == "want":
            for lane in feed.lanes:
                lane.wanted = value
                lane.wake()
        elif kind == "polish":
            feed.lanes[message["lane"]].want_polishings(value)
        elif kind == "microscope":
            self.examined = self._close_up.open(feed.lanes[message["lane"]], value)
        elif kind == "return":
            self._leave_microscope()
        elif isinstance(feed, RaceFeed) and kind not in self._asked:
            self._asked.add(kind)
            make = feed.symmetric if kind == "symmetric" else feed.layout
            pn.state.execute(partial(self._add, feed, make))

    def _leave_microscope(self) -> None:
        self._close_up.hide()
        self.examined = ""

    def _announce(self) -> None:
        """From a worker: there is news, for any view that is waiting."""
        if self._loop and self._requests and not self._woken.is_set():
            with suppress(RuntimeError):  # the loop has closed
                self._loop.call_soon_threadsafe(self._woken.set)

    async def _add(self, feed: Feed, make: Callable[[], list[Entry]]) -> None:
        try:
            feed.entries.extend(await compute(make))
        except Exception as error:
            self._notices.add(explain(error), "error")
        self._woken.set()

    async def _serve(self) -> None:
        while not (is_loaded() or self._phase == "closed"):  # or Panel drops the widgets' changes
            await asyncio.sleep(0.02)
        self._loop = asyncio.get_running_loop()
        while self._phase != "closed":
            if (present := is_connected()) != (self._phase == "watched"):
                self._phase = "watched" if present else "deserted"
                self._on_presence(present)
            self._woken.clear()
            self._answer()
            with suppress(TimeoutError):
                async with asyncio.timeout(_IDLE):
                    await self._woken.wait()
            if self._feed.busy:
                await asyncio.sleep(_GATHER)
        if not self.served:
            with suppress(Exception):  # the output may have gone with its cell
                self._answer()

    def _answer(self) -> None:
        feed = self._feed
        feed.catch_up()
        self._on_news(feed)
        for viewer, (number, have) in list(self._requests.items()):
            first = have if number == feed.number else 0
            if entries := feed.after(first):
                del self._requests[viewer]
                batch = {"viewer": viewer, "feed": feed.number, "first": first, "entries": entries}
                self.send(pack(batch))
