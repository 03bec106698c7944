"""The upload in use outlasts a bad file, a reload and a change of page."""

import io
import re

import networkx as nx
import numpy as np
from playwright.sync_api import expect

import givens_explorer as gx
from tests.harness.controls import button, choose, score

ROADS = b"from,to,lanes,toll\na,b,1,5\nb,c,2,6\nc,d,3,7\n"
DEBTS = b"from,to,weight\nu,v,1\nv,w,-2\n"
SIGNAL = b"node,warmth\na,279\nb,281\nc,283\nd,285\n"
GRAPH_FIELD, SIGNAL_FIELD = range(2)


def upload(page, name, data, field=GRAPH_FIELD):
    file = {"name": name, "mimeType": "text/plain", "buffer": data}
    page.locator("input[type=file]").nth(field).set_input_files(file)


def form_of(page, name):
    return page.get_by_role("region", name="How the file was read").filter(has_text=name)


def alert(page, text):
    return page.get_by_role("alert").filter(has_text=text)


def hadamard_file():
    np.savetxt(file := io.BytesIO(), gx.hadamard(4).matrix, delimiter=",")
    return file.getvalue()


def test_a_bad_file_leaves_the_good_ones_form_and_can_still_be_mended(server, page):
    status = page.locator(".status")
    page.goto(f"{server.url}?d=8&methods=jacobi")
    for name, data in ("matrix.csv", hadamard_file()), ("roads.csv", ROADS):
        upload(page, name, data)
        expect(status).to_contain_text(name)
        upload(page, "debts.csv", DEBTS)
        expect(alert(page, "debts.csv: ")).to_contain_text(f"Still using {name}.")
        expect(form_of(page, name)).to_contain_text("Read as")
    page.get_by_label("Weights").select_option("toll")
    expect(form_of(page, "roads.csv")).to_contain_text("3 weighted edges")
    expect(page.get_by_text("debts.csv")).to_have_count(0)

    upload(page, "debts.csv", DEBTS)
    page.get_by_text("Read debts.csv another way", exact=True).click()
    page.locator("details").get_by_label("Negatives").select_option("abs")
    expect(status).to_contain_text("debts.csv, d = 3")
    expect(page.get_by_text("roads.csv")).to_have_count(0)


def test_graph_fourier_keeps_its_graph_and_its_signals(server, page):
    signal = page.get_by_text("mean 282")
    page.goto(f"{server.url}?page=fourier&d=8&methods=jacobi")
    upload(page, "roads.csv", ROADS)
    page.get_by_label("Weights").select_option("toll")
    expect(form_of(page, "roads.csv")).to_contain_text("3 weighted edges")
    upload(page, "warmth.csv", SIGNAL, SIGNAL_FIELD)
    expect(signal).to_be_visible()
    upload(page, "short.csv", b"node,x\nu,1\nv,2\n", SIGNAL_FIELD)
    expect(alert(page, "short.csv: ")).to_be_visible()
    expect(form_of(page, "warmth.csv").get_by_label("Nodes")).to_be_visible()
    choose(page, "Problem", "Real graph")
    expect(alert(page, "warmth.csv: ")).to_be_visible()
    page.go_back()
    expect(signal).to_be_visible()

    address, steps = page.url, page.evaluate("history.length")
    page.reload()
    expect(signal).to_be_visible()
    expect(page.get_by_label("Weights").locator(":checked")).to_have_text("toll")
    assert (page.url, page.evaluate("history.length")) == (address, steps)

    button(page, "Remove").click()
    expect(signal).to_be_hidden()
    page.reload()
    expect(page.get_by_text("4 nodes, 3 edges")).to_be_visible()
    expect(page.get_by_text("warmth.csv")).to_have_count(0)


def test_an_upload_follows_to_each_page_that_can_take_it(server, page):
    def go_to(name):
        with page.expect_event("load"):
            page.get_by_role("link", name=name, exact=True).click()

    page.goto(f"{server.url}?d=8&methods=jacobi")
    upload(page, "matrix.csv", hadamard_file())
    expect(page.locator(".status")).to_contain_text("matrix.csv")
    go_to("Graph Fourier")
    expect(alert(page, "not used on this page. matrix.csv: It holds a matrix")).to_be_visible()
    for name in "Compare", "Microscope":
        go_to(name)
        expect(form_of(page, "matrix.csv")).to_be_visible()
        expect(page.get_by_role("combobox", name="Problem")).to_have_text("Your own")

    choose(page, "Problem", "DCT")
    expect(page).to_have_url(re.compile("problem=dct"))
    expect(form_of(page, "matrix.csv")).to_be_hidden()
    go_to("Race")
    expect(page).to_have_url(re.compile("problem=planted"))


def test_a_page_says_so_if_the_browser_has_lost_the_upload(server, page):
    page.goto(f"{server.url}?d=8&methods=jacobi")
    upload(page, "<b>roads.csv", ROADS)
    expect(page.locator(".status")).to_contain_text("roads.csv")
    page.evaluate("""async () => {
        const [{name}] = await indexedDB.databases()
        await new Promise((deleted) => { indexedDB.deleteDatabase(name).onsuccess = deleted })
    }""")
    page.reload()
    expect(alert(page, "has not kept <b>roads.csv. Upload it again.")).to_be_visible()


def test_the_address_never_names_a_stand_in_and_back_finds_the_upload_again(server, page):
    status = page.locator(".status")
    page.goto(f"{server.url}?d=8&methods=jacobi")
    upload(page, "roads.csv", ROADS)
    expect(status).to_contain_text("roads.csv")
    page.wait_for_function("sessionStorage.length > 0 && !location.search.includes('problem')")
    addresses = []
    page.on("framenavigated", lambda frame: addresses.append(page.url))
    page.reload()
    expect(status).to_contain_text("roads.csv")
    assert set(addresses) == {page.url}

    choose(page, "Problem", "DCT")
    expect(page).to_have_url(re.compile("problem=dct"))
    page.reload()
    expect(status).to_contain_text("DCT")
    page.go_back()
    expect(status).to_contain_text("roads.csv")

    page.go_forward()
    expect(status).to_contain_text("DCT")
    page.evaluate("sessionStorage.clear()")
    page.reload()
    expect(status).to_contain_text("DCT")
    page.go_back()
    expect(alert(page, "no longer kept: upload it again")).to_be_visible()


def test_an_uploads_laplacian_is_a_step_of_the_history(server, page):
    switch = page.get_by_label("Normalized Laplacian")
    graph = nx.from_edgelist(["ab", "bc", "cd"])

    def expect_race(normalized):
        error = gx.factorize(gx.graph_fourier(graph, normalized=normalized), budget=0).error
        expect(page.locator(".status")).to_contain_text("roads.csv")
        expect(score(page, "Jacobi")).to_have_text(f"{error:.3f}")
        expect(switch).to_be_checked(checked=normalized)
        assert ("normalized=1" in page.url) == normalized

    page.goto(f"{server.url}?d=8&methods=jacobi")
    upload(page, "roads.csv", b"from,to\na,b\nb,c\nc,d\n")
    expect_race(False)
    switch.click()
    expect_race(True)
    page.reload()
    expect_race(True)
    page.go_back()
    expect_race(False)
    page.go_forward()
    expect_race(True)
    page.get_by_role("link", name="Compare", exact=True).click()
    expect(page).to_have_url(re.compile("page=compare&normalized=1&"))


def test_back_to_another_page_and_forward_again_keep_the_upload(server, page):
    problem = page.get_by_role("combobox", name="Problem")
    page.goto(f"{server.url}?problem=dct&d=8&methods=jacobi")
    page.get_by_role("link", name="Microscope", exact=True).click()
    expect(page).to_have_url(re.compile("page=microscope&problem=random"))
    upload(page, "matrix.csv", hadamard_file())
    expect(page).to_have_url(re.compile("page=microscope&method="))
    for move, title in [
        (page.go_back, "Random orthogonal"),
        (page.go_back, "DCT"),
        (page.go_forward, "Random orthogonal"),
        (page.go_forward, "Your own"),
    ]:
        move()
        expect(problem).to_have_text(title)
    expect(page.get_by_text("exact after 4")).to_be_visible()
