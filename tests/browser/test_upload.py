"""An upload's way to the server, and the form that says how it was read."""

import math

import pytest
from playwright.sync_api import expect

import givens_explorer as gx

TRIPS = b"gene,partner,score,km\n<i>a</i>,b,1,5\nb,c,2,6\nc,d,3,-7\nd,e,4,8\n"


def upload(page, name, data):
    file = {"name": name, "mimeType": "text/plain", "buffer": data}
    page.locator("input[type=file]").first.set_input_files(file)


def test_the_form_shows_the_reading_and_overrules_it(server, page, tmp_path, monkeypatch):
    page.goto(f"{server.url}?d=8")
    upload(page, "<b>trips.csv", TRIPS)
    form = page.get_by_role("region", name="How the file was read")
    expect(form).to_contain_text("<b>trips.csv Read as an edge list split at commas")
    expect(form.get_by_role("cell", name="<i>a</i>")).to_be_visible()
    expect(page.get_by_role("alert").filter(has_text="“Weights: score”")).to_be_visible()

    form.get_by_label("Weights").select_option("km")
    expect(page.get_by_role("alert").filter(has_text="“Negatives: drop”")).to_be_visible()
    expect(form).to_contain_text("Not read")
    expect(page.locator(".status")).to_contain_text("<b>trips.csv, d = 5")
    form.get_by_label("Negatives").select_option("drop")
    expect(form).to_contain_text("5 nodes and 3 weighted edges")
    form.get_by_label("To", exact=True).select_option("score")
    expect(page.locator(".status")).to_contain_text("d = 8")

    with page.expect_download() as download:
        page.get_by_role("button", name="Export").click()
        page.get_by_role("menuitem", name="Python").click()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "<b>trips.csv").write_bytes(TRIPS)
    with pytest.warns(gx.InputWarning):
        exec(download.value.path().read_text(), script := {})
    assert sorted(script["graph"].edges(data="weight")) == [
        ("<i>a</i>", "1", 5),
        ("b", "2", 6),
        ("d", "4", 8),
    ]


def test_the_note_on_distances_names_a_menu_and_the_script_repeats_it(
    server, page, tmp_path, monkeypatch
):
    roads = b"from,to,km\na,b,1\nb,c,2\nc,d,3\n"
    page.goto(f"{server.url}?d=8&methods=l1")
    upload(page, "roads.csv", roads)
    note = page.get_by_role("alert").filter(has_text="“Numbers: distances”")
    expect(note).to_be_visible()
    page.get_by_label("Numbers").select_option("distances")
    expect(note).to_be_hidden()
    expect(page.get_by_role("button", name="Export")).to_be_enabled()

    with page.expect_download() as download:
        page.get_by_role("button", name="Export").click()
        page.get_by_role("menuitem", name="Python").click()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.csv").write_bytes(roads)
    exec(download.value.path().read_text(), script := {})
    weights = [weight for *_, weight in script["graph"].edges(data="weight")]
    assert weights == pytest.approx([math.exp(-((km / 2) ** 2)) for km in (1, 2, 3)])

    page.get_by_label("Weights").select_option("pattern only")
    expect(page.get_by_label("Numbers")).to_be_hidden()
    expect(page.get_by_text("Not read")).to_be_hidden()


def test_the_header_can_be_turned_off(server, page):
    page.goto(f"{server.url}?page=fourier&d=16")
    upload(page, "genes.csv", b"TF,Target\ng1,g2\ng2,g3\n")
    expect(page.get_by_text("3 nodes, 2 edges")).to_be_visible()
    page.get_by_label("Header").select_option("no")
    expect(page.get_by_text("5 nodes, 3 edges")).to_be_visible()


def test_an_empty_file_and_too_large_a_one_are_named(server, page, tmp_path):
    page.goto(f"{server.url}?d=8")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 24")
    upload(page, "nothing.csv", b"")
    expect(page.get_by_text("nothing.csv: The file is empty.")).to_be_visible()
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(201 * 10**6)
    page.locator("input[type=file]").set_input_files(tmp_path / "huge.csv")
    expect(page.get_by_text("huge.csv: The file has 201 MB")).to_be_visible()
    expect(page.get_by_role("button", name="Upload your own")).to_be_visible()


def test_reconnect_brings_back_the_upload_its_reading_and_the_position(network, page):
    page.goto(f"{network.url}?d=8&methods=l1")
    upload(page, "trips.csv", TRIPS)
    page.get_by_label("Weights").select_option("score")
    expect(page.get_by_text("4 weighted edges")).to_be_visible()
    page.get_by_role("switch", name="Normalized").click()
    expect(page.get_by_role("switch", name="Normalized")).to_be_checked()
    page.get_by_role("textbox", name="Budget").fill("7")
    page.keyboard.press("Enter")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 7")
    page.get_by_role("slider", name="Timeline").fill("3")
    expect(page.locator(".counter")).to_have_text("Rotation 3 of 7")
    error = page.locator(".score").inner_text()

    network.cut()
    expect(page.get_by_role("button", name="Reconnect")).to_be_visible()
    network.restore()
    with page.expect_event("load"):
        page.get_by_role("button", name="Reconnect").click()
    expect(page.locator(".counter")).to_have_text("Rotation 3 of 7")
    expect(page.locator(".score")).to_have_text(error)
    expect(page.get_by_text("4 weighted edges")).to_be_visible()
