"""A real server holds to its own bounds, whatever a page has been changed to say."""

import base64
import gzip
import re

from playwright.sync_api import expect

_FIELD = """(label) => [...Bokeh.documents[0].all_models].find(
    (model) => model.label?.startsWith(label) && "end" in model)"""
_KEEP_SOCKET = """{
    const send = WebSocket.prototype.send
    WebSocket.prototype.send = function (part) { window.socket = this; send.call(this, part) }
}"""
_PATCH = """(events) => {
    for (const part of [{msgid: "test", msgtype: "PATCH-DOC"}, {}, {events}])
        socket.send(JSON.stringify(part))
}"""


def test_a_field_that_raises_its_own_end_is_refused(server, page):
    page.goto(f"{server.url}?d=8&k=5")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 24")
    page.evaluate(f"({_FIELD})('Planted K').setv({{end: 1e9, value: 3e7}})")
    expect(page.get_by_text("Planted K must be a whole number from 0 to 1000000.")).to_be_visible()
    expect(page.get_by_role("textbox", name="Planted K")).to_have_value("5")
    assert "k=5&" in page.url


def test_a_message_that_unpacks_to_too_much_is_dropped_whole(server, page):
    page.add_init_script(_KEEP_SOCKET)
    page.goto(f"{server.url}?d=8")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 24")

    def send_beside_zeros(label, number, zeros):
        field = {"id": page.evaluate(f"({_FIELD})({label!r}).id")}
        change = {"kind": "ModelChanged", "model": field, "attr": "value", "new": number}
        packed = {"type": "bytes", "data": base64.b64encode(gzip.compress(bytes(zeros))).decode()}
        ballast = {"kind": "MessageSent", "msg_type": "unheard", "msg_data": packed}
        page.evaluate(_PATCH, [change, ballast])

    send_beside_zeros("Budget", 7, zeros=10**7)
    send_beside_zeros("Seed", 3, zeros=10**3)
    expect(page).to_have_url(re.compile("seed=3"))
    assert "budget" not in page.url
