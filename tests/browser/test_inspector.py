"""Looking closer at a race. What a visitor reads and sees is held against Python."""

import re

import networkx as nx
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import givens_explorer as gx
from givens_explorer.ui import Race
from tests.harness.racing import after, seek

HTML_NAME = "<img src=x onerror=alert(1)>"
_PAINTED = """({ player }) => new Promise((done) => {
    const onFrame = player.onFrame
    player.onFrame = (scene) => {
        if (!player.cards[0].picture.show(scene)) return
        player.onFrame = onFrame
        requestAnimationFrame(() => requestAnimationFrame(done)) // a new size takes a frame more
    }
    player.redraw()
})"""


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).first


def picture(page):
    return page.locator(".frame canvas").first


def settle(page):
    for _ in range(2):
        page.locator(".player").evaluate(_PAINTED)


def pixel_at(page, right, down):
    """Where in the window a point of the whole picture lies, each from 0 to 1."""
    settle(page)
    box = page.locator(".player").evaluate("({player}) => player.cards[0].picture.lens.box")
    corner = picture(page).bounding_box()
    return (
        corner["x"] + box["left"] + right * box["width"],
        corner["y"] + box["top"] + down * box["height"],
    )


def readout(page):
    settle(page)
    return page.locator(".readout").inner_text().replace("−", "-")


def point_at(page, right, down):
    page.mouse.move(*pixel_at(page, right, down))
    return readout(page)


def entry_of(text):
    """A read-out's row, column and value."""
    row, column, value = re.match(r"row (\d+).*, column (\d+).*\n.* = (.*)", text).groups()
    return int(row), int(column), complex(value.replace(" ", "").replace("i", "j"))


def colours(page, points):
    """The canvas's own red, green, blue and alpha, at some points of the picture."""
    corner = picture(page).bounding_box()
    pixels = [np.subtract(pixel_at(page, *point), (corner["x"], corner["y"])) for point in points]
    return np.array(
        picture(page).evaluate(
            """(canvas, pixels) => pixels.map(([x, y]) =>
                [...canvas.getContext("2d").getImageData(x, y, 1, 1).data])""",
            np.array(pixels).tolist(),
        )
    )


def check_entries(page, residual, columns, places):
    d = len(residual)
    for row, place in places:
        *where, value = entry_of(point_at(page, (place + 0.5) / d, (row + 0.5) / d))
        assert where == [row, columns[place]]
        assert abs(value - residual[row, columns[place]]) < 2e-5


@pytest.mark.parametrize("problem", [gx.random_orthogonal(12), gx.random_unitary(12)], ids=str)
def test_a_cell_reads_as_pythons_residual_after_scrubbing(saved, page, problem):
    saved(problem, ["l1-two-sided"], budget=30)
    for count in 30, 11:
        seek(page, count)
        residual, fast = after(problem, "l1-two-sided", 30, count)
        for columns in np.argsort(fast.permutation), range(12):
            check_entries(page, residual, columns, [(0, 11), (7, 2)])
            page.get_by_role("switch", name="Match columns").click()


def test_a_lane_of_1024_rows_zooms_and_pans_down_to_pythons_entries(server, page):
    d, problem = 1024, gx.planted(1024, 5120)
    page.goto(f"{server.url}?d=1024&methods=jacobi,greedy&budget=60")
    expect(page.locator(".counter")).to_have_text("Rotation 0 of 60")
    seek(page, 60)
    seek(page, 25)
    residual, fast = after(problem, "jacobi", 60, 25)
    columns, turned = np.argsort(fast.permutation), int(fast.pairs[-1, 0])

    text = point_at(page, 0.3, 0.6)
    row, column, value = entry_of(text)
    top, left = row // 4 * 4, fast.permutation[column] // 4 * 4
    block = residual[top : top + 4, columns[left : left + 4]]
    assert "largest of 4 × 4" in text and abs(abs(value) - np.abs(block).max()) < 2e-5

    small = picture(page).bounding_box()
    picture(page).dblclick()
    expect(page.get_by_role("region", name="Greedy")).to_be_hidden()
    assert picture(page).bounding_box()["height"] > 1.7 * small["height"]
    middle = (turned + 0.5) / d
    page.mouse.move(*pixel_at(page, middle, middle))
    page.mouse.wheel(0, -1200)
    expect(button(page, "Show all")).to_have_text("32×")
    x, y = pixel_at(page, middle, middle)
    inwards = 1 if turned < d / 2 else -1  # the picture cannot be dragged past its edge
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 30 * inwards, y, steps=3)
    page.mouse.up()
    assert pixel_at(page, middle, middle)[0] == pytest.approx(x - 30 * inwards, abs=1.5)
    places = [(turned, turned), (turned, turned + 2 * inwards), (turned + inwards, turned)]
    check_entries(page, residual, columns, places)
    page.get_by_role("switch", name="Match columns").click()
    check_entries(page, residual, range(d), places)

    button(page, "Play").click()
    expect(page.locator(".counter")).to_have_text("Rotation 60 of 60")
    check_entries(page, after(problem, "jacobi", 60, 60)[0], range(d), places)
    page.keyboard.press("Escape")
    expect(page.get_by_role("region", name="Greedy")).to_be_visible()


def test_the_keys_read_enlarge_and_zoom_but_after_a_click_they_step(saved, page):
    saved(problem := gx.random_orthogonal(40), ["l1"], budget=20)
    seek(page, 9)
    residual, fast = after(problem, "l1", 20, 9)
    settle(page)
    for key in "Tab", "ArrowDown", "Enter":
        page.keyboard.press(key)
    settle(page)
    for key in "+", "+", *3 * ["Shift+ArrowRight"], "Shift+ArrowDown", "ArrowLeft":
        page.keyboard.press(key)
    row, column, value = entry_of(readout(page))
    assert (row, fast.permutation[column]) == (11, 29) and abs(value - residual[11, column]) < 2e-5
    expect(page.locator(".voice")).to_contain_text(f"row 11, column {column}")
    expect(button(page, "Show all")).to_have_text("4×")
    assert entry_of(point_at(page, 29.5 / 40, 11.5 / 40))[:2] == (11, column)  # it is in sight
    expect(page.locator(".counter")).to_have_text("Rotation 9 of 20")
    picture(page).click()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".counter")).to_have_text("Rotation 10 of 20")


def test_a_finger_reads_a_cell_and_two_pinch(new_page, tmp_path):
    Race(problem := gx.random_orthogonal(32), ["l1"], budget=1).save(path := tmp_path / "race.html")
    page = new_page(390, 844, has_touch=True)
    page.goto(path.as_uri())
    button(page, "Enlarge").tap()
    page.touchscreen.tap(*pixel_at(page, 0.11, 0.89))
    row, column, value = entry_of(readout(page))
    assert row == 28 and abs(value - problem.matrix[row, column]) < 2e-5
    (x, y), touch = pixel_at(page, 0.5, 0.5), page.context.new_cdp_session(page).send
    for kind, apart in ("touchStart", 30), ("touchMove", 60), ("touchMove", 91):
        fingers = [{"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1)]
        touch("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    expect(button(page, "Show all")).to_have_text("3×")


def test_signs_and_phases_show_from_the_start_where_all_entries_have_one_size(saved, page):
    def kinds(values):
        return np.unique(values, axis=0, return_inverse=True)[1].ravel().tolist()

    cells = [(row, column) for row in (1, 3) for column in range(4)]
    for problem, name in (gx.hadamard(4), "Signs"), (gx.dft(4), "Phases"):
        saved(problem, ["l1"], budget=1)
        expect(page.get_by_role("switch", name=name)).to_be_checked()
        page.get_by_role("switch", name="Match columns").click()
        points = [((column + 0.5) / 4, (row + 0.5) / 4) for row, column in cells]
        entries = [problem.matrix[cell].round(6) + 0 for cell in cells]
        pairs = set(zip(kinds(colours(page, points)), kinds(entries), strict=True))
        assert len(pairs) == len({a for a, _ in pairs}) == len(set(entries)) > 1
    page.get_by_role("switch", name="Phases").click()
    assert len(set(kinds(colours(page, points)))) == 1
    saved(gx.dct(4), ["l1"], budget=1)
    expect(page.get_by_role("switch", name="Signs")).not_to_be_checked()
    expect(page.get_by_role("radio", name="Graph")).to_be_hidden()


def test_a_rotation_in_the_wiring_reads_as_pythons_step(saved, page):
    saved(problem := gx.random_unitary(6), ["l1"], budget=7)
    page.get_by_role("radio", name="Wiring").click()
    seek(page, 7)
    result = gx.factorize(problem, budget=7)
    layers, trace = result.factorization.layers(), result.trace
    for depth, layer in enumerate(layers):
        n = layer[0]
        text = point_at(page, (depth + 0.12) / len(layers), (trace["i"][n] + 0.5) / 6)
        assert text == (
            f"Rotation {n + 1}: rows {trace['i'][n]} and {trace['j'][n]}\n"
            f"angle {np.degrees(trace['angle'][n]):z.1f}°, phase {trace['phase'][n] / np.pi:z.3f} π"
        )


def test_the_graph_has_its_nodes_in_place_and_their_names_stay_text(saved, page):
    grid = nx.grid_2d_graph(5, 3)
    nx.set_node_attributes(grid, {node: node for node in grid}, "pos")
    grid.add_edge((0, 0), (3, 1), weight=0.37)  # so that no eigenvalue repeats
    graph = nx.relabel_nodes(grid, {(0, 0): HTML_NAME})
    names, problem = list(graph), gx.graph_fourier(graph)
    saved(graph, ["l1-two-sided"], budget=30)
    assert point_at(page, 0.02, 0.02).startswith(f"row 0 ({HTML_NAME}), column")
    page.get_by_role("radio", name="Graph").click()
    seek(page, 12)
    settle(page)
    before = picture(page).evaluate("canvas => canvas.toDataURL()")
    for count in 30, 12:
        seek(page, count)
        pairs = after(problem, "l1-two-sided", 30, count)[1].pairs
        hops = [nx.shortest_path_length(graph, names[i], names[j]) for i, j in pairs]
        expect(page.locator(".frame .across")).to_have_text(
            f"pairs {np.mean(hops):.1f} edges apart"
        )
        assert point_at(page, 0, 1) == (
            f"node 0 ({HTML_NAME})\n3 neighbours, in {(pairs == 0).sum()} rotations so far"
        )
    assert picture(page).evaluate("canvas => canvas.toDataURL()") == before
    assert point_at(page, 0.75, 0).startswith("node 11 ((3, 2))")
    expect(page.locator("img")).to_have_count(0)

    seek(page, 1)
    ((i, j),) = after(problem, "l1-two-sided", 30, 1)[1].pairs
    ends = np.array([graph.nodes[names[node]]["pos"] for node in (i, j)]) / (4, 2)
    right, up = 0.7 * ends[0] + 0.3 * ends[1]
    assert colours(page, [(right, 1 - up)])[0, 3] > 200
    assert f"{nx.shortest_path_length(graph, names[i], names[j])} edge" in point_at(
        page, right, 1 - up
    )


def test_a_click_on_a_curve_goes_to_that_rotation(saved, page):
    saved(gx.random_orthogonal(24), ["l1"], budget=100)
    chart, tip = page.locator(".charts canvas").first, page.locator("output").first
    for share, words, (least, most) in (0.8, "Go to", (70, 90)), (0.3, "L1 descent:", (5, 45)):
        position = {"x": share * chart.bounding_box()["width"], "y": 40}
        chart.hover(position=position)
        expect(tip).to_contain_text(words)
        rotation = int(tip.inner_text().split()[-1])
        chart.click(position=position)
        expect(page.locator(".counter")).to_have_text(f"Rotation {rotation} of 100")
        assert least < rotation < most


def test_the_png_is_the_stage_at_twice_the_screens_resolution(saved, page):
    saved(gx.planted(16, 24), ["l1", "greedy"], budget=20)
    seek(page, 9)
    settle(page)
    with page.expect_download() as download:
        button(page, "Export PNG").click()
    assert download.value.suggested_filename == "race-9.png"
    image, field = Image.open(download.value.path()), page.locator(".field").bounding_box()
    assert image.width == 2 * (field["width"] + 24)
    page.locator(".field").screenshot(path=(path := download.value.path().with_suffix(".png")))
    screen = Image.open(path).convert("L")
    copy = image.crop((24, 72, 24 + 2 * screen.width, 72 + 2 * screen.height)).convert("L")
    coarse = [np.asarray(x.resize((120, 36), Image.Resampling.BOX), float) for x in (screen, copy)]
    assert np.corrcoef(*(x.ravel() for x in coarse))[0, 1] > 0.98


def test_a_paused_lane_opens_the_microscope_and_comes_back(server, page):
    problem = gx.random_orthogonal(5)
    page.goto(f"{server.url}?problem=random&d=5&methods=greedy&view=graph")
    expect(page.get_by_role("alert")).to_contain_text("view=graph needs a graph")
    expect(page.locator(".counter")).to_contain_text("Rotation 0 of")
    seek(page, 3)
    button(page, "Microscope").press("Enter")
    trace = gx.factorize(problem, "greedy").trace
    move = f"rows {trace['i'][3]} and {trace['j'][3]} by {np.degrees(trace['angle'][3]):.1f}°"
    expect(page.get_by_text(f"Greedy turns {move}".replace("-", "−"))).to_be_visible()
    expect(button(page, "← Back to the race")).to_be_focused()
    page.keyboard.press("ArrowRight")  # is not the race's while it is away
    button(page, "Apply").click()
    expect(page.get_by_text(f"You: error {trace['error'][3]:#.2g} after 4")).to_be_visible()
    button(page, "← Back to the race").click()
    expect(button(page, "Apply")).to_be_hidden()
    expect(page.locator(".counter")).to_contain_text("Rotation 3 of")

    button(page, "Microscope").click()
    expect(button(page, "Apply")).to_be_visible()
    button(page, "Increase Seed").click()
    expect(button(page, "Apply")).to_be_hidden()
    expect(page.locator(".counter")).to_contain_text("Rotation 0 of")
    expect(page.get_by_role("heading")).to_have_text(["Givens Explorer"])

    page.get_by_role("button", name="Examples").click()
    page.get_by_role("menuitem", name="grid’s symmetry").click()
    expect(page.locator(".frame .across").first).to_contain_text("edges apart")
    expect(page).to_have_url(re.compile("problem=grid.*view=graph"))
    expect(button(page, "Microscope")).to_be_hidden()
