"""A visitor without a browser: a websocket that says to the race what its player would."""

import asyncio
import json
import re
from collections.abc import Callable, Iterator
from time import perf_counter
from typing import Any

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import WebSocketClientConnection, websocket_connect

PATIENCE = 240  # seconds
_AHEAD_SECONDS, _AHEAD_STEPS, _REST = 2, 16, 0.06  # as in playhead.js and live.js


class Visitor:
    """`steps` counts what each lane has sent. With `reading` off it asks for no more."""

    component = "LivePlayer"  # the one that it speaks to

    def __init__(self) -> None:
        self.lineup: dict[str, Any] = {}
        self.steps: list[int] = []
        self.batches, self.reading = 0, True
        self._ended: set[int] = set()
        self._feed, self._have = -1, 0
        self._acknowledged, self._player = False, ""
        self._news = asyncio.Event()
        self._socket: WebSocketClientConnection

    @property
    def reach(self) -> float:
        running = [count for lane, count in enumerate(self.steps) if lane not in self._ended]
        return min(running, default=float("inf"))

    async def open(self, url: str) -> "Visitor":
        """Load the page, and wait until its race is ready to play."""
        await self._load(url)
        self.request()
        await self.until(lambda: self.lineup.get("phase") == "ready")
        await self.seek(2 * _AHEAD_STEPS)
        return self

    async def _load(self, url: str) -> None:
        page = await AsyncHTTPClient().fetch(url, request_timeout=PATIENCE)
        token = re.findall(r'"token":\s*"([^"]+)"', page.body.decode())[0]
        origin = url.partition("/apps")[0]
        request = HTTPRequest(
            f"ws{origin[4:]}/apps/ws", headers={"Origin": origin}, request_timeout=PATIENCE
        )
        self._socket = await websocket_connect(
            request, subprotocols=["bokeh", token], on_message_callback=self._receive
        )
        await self.until(lambda: self._acknowledged)
        self._send("PULL-DOC-REQ", {})
        await self.until(lambda: bool(self._player))
        self._event("document_ready", {})

    async def seek(self, rotation: int) -> float:
        """Ask for a rotation. Returns the seconds until it had arrived."""
        start = perf_counter()
        self.command("want", rotation)
        await self.until(lambda: self.reach >= rotation)
        return perf_counter() - start

    async def play(self, speed: float = 100) -> None:
        """Move a playhead, asking ahead of it, until the last step has arrived."""
        position, asked, lead = 0.0, 0.0, speed * _AHEAD_SECONDS + _AHEAD_STEPS
        async with asyncio.timeout(PATIENCE):
            while len(self._ended) < len(self.steps):
                if asked < position + lead:
                    self.command("want", int(asked := position + 2 * lead))
                start = perf_counter()
                await asyncio.sleep(0.2)
                position = min(position + speed * (perf_counter() - start), self.reach)

    async def until(self, condition: Callable[[], bool]) -> None:
        async with asyncio.timeout(PATIENCE):
            while not condition():
                self._news.clear()
                await self._news.wait()

    def command(self, kind: str, value: int) -> None:
        data = _map({"type": kind, "value": value, "feed": self._feed, "viewer": "visitor"})
        self._event("data_event", {"model": {"id": self._player}, "data": data})

    def request(self) -> None:
        if self.reading:
            self.command("have", self._have)

    def close(self) -> None:
        self.reading = False
        self._socket.close()

    def _receive(self, part: str | bytes | None) -> None:
        self._news.set()
        if isinstance(part, bytes):
            self._take(json.loads(part[4 : 4 + int.from_bytes(part[:4], "little")]))
        elif part and '"ACK"' in part[:100]:
            self._acknowledged = True
        elif part and not self._player and f'"{self.component}"' in part:
            for model in _objects(json.loads(part)):
                if model.get("attributes", {}).get("class_name") == self.component:
                    self._player = model["id"]

    def _take(self, batch: dict[str, Any]) -> None:
        self._feed, self._have = batch["feed"], batch["first"] + len(batch["entries"])
        self.batches += 1
        for entry in batch["entries"]:
            if entry["type"] == "lineup":
                self.lineup, self.steps, self._ended = entry, [0] * len(entry["lanes"]), set()
            elif entry["type"] == "steps":
                self.steps[entry["lane"]] += entry["angle"]["length"]
            elif entry["type"] == "state" and entry["ending"]:
                self._ended.add(entry["lane"])
        asyncio.get_running_loop().call_later(_REST, self.request)

    def _event(self, name: str, values: dict[str, Any]) -> None:
        data = {"type": "event", "name": name, "values": _map(values)}
        event = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}
        self._send("PATCH-DOC", {"events": [event]})

    def _send(self, kind: str, content: dict[str, Any]) -> None:
        for part in {"msgid": "visitor", "msgtype": kind}, {}, content:
            self._socket.write_message(json.dumps(part))


class Comparer(Visitor):
    """A visitor of the Compare page, whose runs start when it greets."""

    component = "Greeter"
    started = finished = False

    async def open(self, url: str) -> "Comparer":
        await self._load(url)
        return self

    async def greet(self) -> None:
        while not self.started:
            self._event(
                "data_event", {"model": {"id": self._player}, "data": _map({"dark": False})}
            )
            await asyncio.sleep(0.2)

    async def finish(self) -> None:
        await self.until(lambda: self.finished)

    def _receive(self, part: str | bytes | None) -> None:
        if self._player and isinstance(part, str):
            self.started |= '"heard"' in part
            self.finished |= "runs, done in" in part
        super()._receive(part)


async def arrive(*urls: str) -> list[Visitor]:
    return [await Visitor().open(url) for url in urls]


async def play_out(visitors: list[Visitor]) -> float:
    """Play until all have their last step, and leave. Returns the seconds that took."""
    start = perf_counter()
    await asyncio.gather(*(visitor.play() for visitor in visitors))
    seconds = perf_counter() - start
    for visitor in visitors:
        visitor.close()
    return seconds


def _map(values: dict[str, Any]) -> dict[str, Any]:
    return {"type": "map", "entries": list(values.items())}


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _objects(item)
