"""Living in a visitor's tab, and ending with it."""

import logging
from collections.abc import Callable

import panel as pn
from tornado.websocket import WebSocketClosedError

from ..internals import keep_to_the_loop


def enter_session(on_end: Callable[[], None]) -> None:
    """`on_end` is called some seconds after the tab has closed."""
    keep_to_the_loop()
    logging.getLogger("asyncio").addFilter(_is_news)
    pn.state.on_session_destroyed(lambda context: on_end())


def _is_news(record: logging.LogRecord) -> bool:
    """A tab that closes while a frame is on its way is no error."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))
