"""A real server holds to its own bounds, whatever a page has been changed to say."""

import base64
import gzip
import re

from playwright.sync_api import expect

_CONTROL = """(label) => [...Bokeh.documents[0].all_models].find(
    (model) => model.label?.startsWith(label) && "value" in model)"""
_KEEP_SOCKET = """{
    const send = WebSocket.prototype.send
    WebSocket.prototype.send = function (part) { window.socket = this; send.call(this, part) }
}"""
_PATCH = """(events) => {
    for (const part of [{msgid: "test", msgtype: "PATCH-DOC"}, {}, {events}])
        socket.send(JSON.stringify(part))
}"""


def test_a_menu_that_offers_itself_more_is_refused(server, page):
    page.goto(f"{server.url}?page=microscope")
    expect(page.get_by_text(re.compile("L1 descent: .* after"))).to_be_visible()
    problem = f"({_CONTROL})('Problem')"
    page.evaluate(f"{problem}.setv({{disabled_options: [], value: 'DFT'}})")
    page.wait_for_function(f"{problem}.value != 'DFT'")
    assert "problem=random&" in page.url and not page.get_by_role("alert").count()


def test_a_message_that_unpacks_to_too_much_is_dropped_whole(server, page):
    page.add_init_script(_KEEP_SOCKET)
    page.goto(f"{server.url}?d=8")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 24")

    def send_beside_zeros(problem, zeros):
        field = {"id": page.evaluate(f"({_CONTROL})('Problem').id")}
        change = {"kind": "ModelChanged", "model": field, "attr": "value", "new": problem}
        packed = {"type": "bytes", "data": base64.b64encode(gzip.compress(bytes(zeros))).decode()}
        ballast = {"kind": "MessageSent", "msg_type": "unheard", "msg_data": packed}
        page.evaluate(_PATCH, [change, ballast])

    send_beside_zeros("Hadamard", zeros=10**7)
    send_beside_zeros("DCT", zeros=10**3)
    expect(page).to_have_url(re.compile("problem=dct"))
    page.go_back()
    expect(page).to_have_url(re.compile("problem=planted"))
