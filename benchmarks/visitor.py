"""A visitor without a browser: a websocket that says to the race what its transport would."""

import asyncio
import json
import re
from collections.abc import Callable, Iterator
from time import perf_counter
from typing import Any

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import WebSocketClientConnection, websocket_connect

PATIENCE = 120  # seconds


class Visitor:
    """`state` is the transport's latest. With `painting` off it is like a hidden tab."""

    def __init__(self) -> None:
        self.state: dict[str, Any] = {"frame": 0, "ready": False}
        self.frames, self.painting = 0, True
        self._sent, self._acknowledged = 0, False
        self._transport = self._data = ""
        self._socket: WebSocketClientConnection

    async def open(self, url: str) -> "Visitor":
        """Load the page, and wait until its race is ready to play."""
        page = await AsyncHTTPClient().fetch(url, request_timeout=PATIENCE)
        token = re.findall(r'"token":\s*"([^"]+)"', page.body.decode())[0]
        origin = url.partition("/apps")[0]
        request = HTTPRequest(
            f"ws{origin[4:]}/apps/ws", headers={"Origin": origin}, request_timeout=PATIENCE
        )
        self._socket = await websocket_connect(
            request, subprotocols=["bokeh", token], on_message_callback=self._receive
        )
        await self.until(lambda state: self._acknowledged)
        self._send("PULL-DOC-REQ", {})
        await self.until(lambda state: bool(self._transport))
        self._event("document_ready", {})
        for _ in range(PATIENCE * 20):
            self._message("greet", 0, 0)
            await asyncio.sleep(0.05)
            if self.frames:
                break
        await self.until(lambda state: state["ready"])
        return self

    async def command(self, action: str, value: int = 0) -> float:
        """Send a command. Returns the seconds until a frame showed it obeyed."""
        start, self._sent = perf_counter(), self._sent + 1
        self._message(action, value, self._sent)
        if self.painting:
            await self.until(lambda state: state["heard"] >= self._sent)
        return perf_counter() - start

    async def until(self, condition: Callable[[dict[str, Any]], bool]) -> None:
        async with asyncio.timeout(PATIENCE):
            while not condition(self.state):
                await asyncio.sleep(0.02)

    async def finish(self) -> None:
        await self.until(lambda state: state["position"] == state["end"] and not state["playing"])

    def acknowledge(self) -> None:
        change = {"model": {"id": self._transport}, "attr": "tags", "new": [self.state["frame"]]}
        self._send("PATCH-DOC", {"events": [{"kind": "ModelChanged"} | change]})

    def close(self) -> None:
        self.painting = False
        self._socket.close()

    def _receive(self, text: str | bytes | None) -> None:
        if isinstance(text, str) and '"ACK"' in text[:100]:
            self._acknowledged = True
        if not isinstance(text, str) or '"heard"' not in text:
            return
        content = json.loads(text)
        if "doc" in content:
            for model in _objects(content):
                if model.get("attributes", {}).get("class_name") == "Transport":
                    self._transport, self._data = model["id"], model["attributes"]["data"]["id"]
        for event in content.get("events", []):
            if event.get("attr") == "state" and event["model"]["id"] == self._data:
                self.state, self.frames = dict(event["new"]["entries"]), self.frames + 1
                if self.painting:
                    self.acknowledge()

    def _message(self, action: str, value: int, number: int) -> None:
        data = _map({"action": action, "value": value, "number": number})
        self._event("data_event", {"model": {"id": self._transport}, "data": data})

    def _event(self, name: str, values: dict[str, Any]) -> None:
        data = {"type": "event", "name": name, "values": _map(values)}
        event = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}
        self._send("PATCH-DOC", {"events": [event]})

    def _send(self, kind: str, content: dict[str, Any]) -> None:
        for part in {"msgid": "visitor", "msgtype": kind}, {}, content:
            self._socket.write_message(json.dumps(part))


def _map(values: dict[str, Any]) -> dict[str, Any]:
    return {"type": "map", "entries": list(values.items())}


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _objects(item)
