"""A connection that is really cut or frozen, and the way back."""

import re

import pytest
from playwright.sync_api import expect

from givens_explorer.ui.shell.assets import bundle
from tests.harness.controls import choose

_LISTEN = """window.heard = []
    addEventListener("givens-connection",
        () => heard.push(document.documentElement.dataset.connection))"""
_STORED = "async () => [(await indexedDB.databases()).length, sessionStorage.length]"
_SAVED_STATE = """async (source) => {
    const file = new Blob([source], {type: "text/javascript"})
    window.store = await import(URL.createObjectURL(file))
}"""


def banner(page):
    return page.locator(".lost-connection")


def open_game(page, url):
    page.goto(f"{url}?page=microscope&problem=hadamard&d=4")
    expect(page.get_by_text("exact after 4")).to_be_visible()


def play(page, moves):
    page.get_by_role("button", name="Show me").click()
    expect(page.get_by_text("L1 descent turns rows")).to_be_visible()
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_text(f"after {moves} rotation").first).to_contain_text("You")


def reconnect(page):
    with page.expect_event("load"):
        page.get_by_role("button", name="Reconnect").click()


def is_dead(control):
    """Whether a click on it would go to something else."""
    return control.evaluate("""(control) => {
        const {x, y, width, height} = control.getBoundingClientRect()
        const hit = control.getRootNode().elementFromPoint(x + width / 2, y + height / 2)
        return !control.contains(hit)
    }""")


def load_saved_state(page):
    """As a component has the module: a copy of its own."""
    page.evaluate(_SAVED_STATE, bundle("shell/connection/state_store.js"))


def test_the_microscope_comes_back_with_its_moves(network, server, page):
    page.add_init_script(_LISTEN)
    open_game(page, network.url)
    play(page, 1)
    play(page, 2)
    residual, address = page.get_by_role("group", name="Now").inner_text(), page.url
    controls = [page.get_by_text("Show me"), page.get_by_label("Rows 0 and 1")]
    controls += [page.get_by_label("angle a"), page.get_by_text("Upload your own")]
    assert not any(map(is_dead, controls))

    network.cut()
    expect(banner(page)).to_contain_text("The connection to the server is lost.")
    assert page.evaluate("heard") == ["lost"]
    assert all(map(is_dead, controls))
    page.get_by_role("button", name="Reconnect").click()
    expect(banner(page)).to_contain_text("still does not answer")
    assert page.get_by_role("group", name="Now").inner_text() == residual
    main = page.locator("main").bounding_box()
    assert main["y"] + main["height"] <= banner(page).bounding_box()["y"] + 1

    network.restore()
    reconnect(page)
    expect(page.get_by_text("after 2 rotations").first).to_contain_text("You")
    assert (page.get_by_role("group", name="Now").inner_text(), page.url) == (residual, address)
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("after 1 rotation.")).to_contain_text("You")
    assert page.evaluate(_STORED) == [0, 1]  # only the game, which lasts as long as the tab
    assert "Traceback" not in server.log()


def test_the_race_plays_on_and_comes_back_to_its_position_and_its_polish(network, page):
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    counter, lane = page.locator(".counter"), page.get_by_role("region", name="L1 descent")
    page.goto(f"{network.url}?problem=random&d=16&seed=3&methods=l1")
    expect(counter).to_have_text("Rotation 0 of 64")
    press("End")
    press("Polish")
    expect(lane).to_contain_text("in 10 sweeps")
    polished = lane.locator(".score").inner_text()
    network.cut()
    expect(banner(page)).to_be_visible()
    press("Reset")
    press("Play")
    expect(counter).to_have_text(re.compile(r"Rotation [1-9] of"))
    press("Pause")
    page.get_by_role("slider", name="Timeline").fill("40")
    page.get_by_role("radio", name="Wiring").click()
    press("Enlarge")
    expect(counter).to_have_text("Rotation 40 of 64")
    score = lane.locator(".score").inner_text()

    network.restore()
    reconnect(page)
    expect(counter).to_have_text("Rotation 40 of 64")
    expect(lane.locator(".score")).to_have_text(score)
    expect(page.get_by_role("radio", name="Wiring")).to_be_checked()
    expect(page.get_by_role("button", name="All lanes")).to_be_visible()
    press("End")
    expect(lane.locator(".score")).to_have_text(polished)


@pytest.mark.parametrize("name", ["fourier", "paper"])
def test_every_page_says_so(network, new_page, name):
    page = new_page(390, 844)
    page.goto(f"{network.url}?page={name}")
    page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
    network.cut()
    expect(banner(page)).to_be_in_viewport(ratio=1)
    switched_off = page.locator("[inert].needs-server, [inert] .needs-server")
    assert switched_off.count() == page.locator(".needs-server").count() > 0


def test_silence_is_noticed_and_a_late_answer_ends_the_alarm(network, page):
    page.add_init_script(_LISTEN)
    page.clock.install()
    open_game(page, network.url)
    network.freeze()
    page.clock.run_for(16_000)
    expect(banner(page)).to_contain_text("The server is not answering.")
    assert is_dead(page.get_by_text("Show me"))
    network.restore()
    expect(banner(page)).to_have_count(0)
    assert page.evaluate("heard") == ["lost", None]
    play(page, 1)


def test_a_hidden_tab_sends_nothing_and_raises_no_alarm(network, page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda text: sent.append(text)))
    page.clock.install()
    open_game(page, network.url)
    page.evaluate("Object.defineProperty(document, 'hidden', {value: true, configurable: true})")
    network.freeze()
    sent.clear()
    page.clock.run_for(120_000)
    assert not banner(page).count() and "there?" not in str(sent)
    page.evaluate("delete document.hidden")
    page.clock.run_for(16_000)
    assert banner(page).count() and "there?" in str(sent)


def test_saved_state_lasts_for_one_reload_and_a_bad_one_spoils_no_other(network, page):
    open_game(page, network.url)
    load_saved_state(page)
    page.evaluate("""() => {
        store.keep("throws", () => { throw new Error() })
        store.keep("function", () => () => 0)
        store.keep("file", () => ({file: new File(["a,b\\n".repeat(1e6)], "graph.csv")}))
    }""")
    network.cut()
    expect(banner(page)).to_be_visible()
    network.restore()
    reconnect(page)
    expect(page.get_by_text("exact after 4")).to_be_visible()
    assert page.evaluate(_STORED) == [0, 0]
    load_saved_state(page)
    assert page.evaluate("""async () => {
        const {file} = await store.kept("file")
        return [file.name, (await file.text()).length, await store.kept("function")]
    }""") == ["graph.csv", 4_000_000, None]
    page.reload()
    load_saved_state(page)
    assert page.evaluate("store.kept('file')") is None


def test_reconnect_works_where_storage_is_refused(network, page):
    page.add_init_script("""for (const name of ["sessionStorage", "indexedDB"])
        Object.defineProperty(window, name,
            {get() { throw new DOMException("", "SecurityError") }})""")
    open_game(page, network.url)
    play(page, 1)
    network.cut()
    expect(banner(page)).to_be_visible()
    network.restore()
    reconnect(page)
    expect(page.get_by_text("exact after 4")).to_be_visible()
    play(page, 1)


def test_reconnect_says_first_if_the_browser_cannot_keep_an_upload(network, page, give_file):
    page.add_init_script("""const put = IDBObjectStore.prototype.put
        IDBObjectStore.prototype.put = function (value, key) {
            const request = put.call(this, value, key)
            if (value.flat().some((part) => part instanceof File)) this.transaction.abort()
            return request
        }""")
    page.goto(f"{network.url}?d=8&methods=l1")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 24")
    give_file(page.locator("input[type=file]"), "<b>path.csv", b"from,to\na,b\nb,c\n")
    expect(page.locator(".status")).to_contain_text("path.csv")
    network.cut()
    expect(banner(page)).to_be_visible()
    network.restore()
    page.get_by_role("button", name="Reconnect").click()
    expect(banner(page)).to_contain_text("This browser cannot keep <b>path.csv")
    reconnect(page)
    expect(page.locator(".status")).to_contain_text("planted")


def test_a_game_outlasts_a_reload_another_page_and_another_matrix(server, page):
    def expect_moves(count):
        expect(page.get_by_text(re.compile(f"You: .* after {count} rotation"))).to_be_visible()

    open_game(page, server.url)
    play(page, 1)
    page.reload()
    expect_moves(1)
    play(page, 2)
    with page.expect_event("load"):
        page.get_by_role("link", name="Race", exact=True).click()
    page.go_back()
    expect_moves(2)
    choose(page, "Problem", "DCT")
    expect_moves(0)
    page.go_back()
    expect_moves(2)
    page.get_by_role("button", name="Reset").click()
    expect_moves(0)
    page.reload()
    play(page, 1)
