"""A served page's raw messages, sifted before Bokeh builds anything from them.

Bokeh unpacks compressed bytes and makes arrays and models of whatever size a message declares, all
before any widget hears of it. Our pages send only plain values, and an upload's pieces.
"""

import base64
import gzip
import io
import zlib
from collections.abc import Iterator
from functools import wraps
from typing import Any

from bokeh.core.serialization import Serialized
from bokeh.document import Document

MAX_UNPACKED = 4 * 10**6  # bytes in one message
_PLAIN = None, "map", "event", "number", "bytes"  # of Bokeh's tags, which say what to build


def sift_patches(document: Document) -> None:
    """For a document that holds nothing but our pages: other widgets may need what is dropped."""
    # Panel 1.11 wraps the same method once the page is built, and replaces a wrapper not its own.
    document.add_next_tick_callback(lambda: _wrap(document))


def _wrap(document: Document) -> None:
    apply = document.apply_json_patch

    @wraps(apply)
    def apply_sifted(patch: Any, **options: Any) -> None:
        content = patch.content if isinstance(patch, Serialized) else patch
        events = admitted(content["events"])
        content.clear()
        content["events"] = events
        apply(patch, **options)

    document.apply_json_patch = apply_sifted  # type: ignore[assignment]


def admitted(events: list[Any]) -> list[Any]:
    """The plain ones; or none at all, if together they unpack to more than `MAX_UNPACKED`."""
    plain = [event for event in events if _is_plain(event)]
    room = MAX_UNPACKED
    for part in _dictionaries(plain):
        if part.get("type") == "bytes" and isinstance(part.get("data"), str):
            try:
                packed = io.BytesIO(base64.b64decode(part["data"]))
                room -= len(gzip.GzipFile(fileobj=packed).read(room + 1))
            except (ValueError, OSError, EOFError, zlib.error):
                return []
            if room < 0:
                return []
    return plain


def _is_plain(event: Any) -> bool:
    if not isinstance(event, dict) or event.get("kind") not in ("ModelChanged", "MessageSent"):
        return False
    if event.get("attr") == "data":  # a plot's numbers, or all of a component's parameters
        return False
    return all(part.get("type") in _PLAIN for part in _dictionaries(event))


def _dictionaries(value: Any) -> Iterator[dict[str, Any]]:
    """All that it holds, at any depth."""
    waiting = [value]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict):
            yield item
            waiting += item.values()
        elif isinstance(item, list):
            waiting += item
