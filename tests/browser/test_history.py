"""Back and Forward, and typed numbers: the address and the screen always agree."""

import re

from playwright.sync_api import expect

import givens_explorer as gx
from tests.harness.controls import button, choose, enter, menu, score, shows


def field(page, label):
    return page.get_by_role("textbox", name=re.compile(f"^{label}"))


def walk(page, stops):
    """Make each stop's change. Then go back to the first and forward again, looking at each.

    A stop is a change, the address that it leads to, and a check of the screen.
    """

    def look(address, check):
        expect(page).to_have_url(re.compile(re.escape(address) + "$"))
        check()
        assert page.url.endswith(address) and not page.get_by_role("alert").count()

    for change, *stop in stops:
        change()
        look(*stop)
    page.evaluate("window.sameDocument = true")
    for _, *stop in stops[-2::-1]:
        page.go_back()
        look(*stop)
    for _, *stop in stops[1:]:
        page.go_forward()
        look(*stop)
    assert page.evaluate("window.sameDocument && history.length") == 1 + len(stops)  # and the blank


def test_the_race(server, page):
    def racing(problem, d, seed, budget, view="Residual", labels=("L1 descent",)):
        def check():
            expect(field(page, "Dimension")).to_have_value(str(d))
            expect(field(page, "Seed")).to_have_value(str(seed))
            expect(field(page, "Budget")).to_have_value(str(budget))
            expect(page.get_by_role("radio", name=view)).to_be_checked()
            expect(page.get_by_role("checkbox", checked=True)).to_have_count(len(labels))
            expect(page.locator(".card")).to_have_count(len(labels))
            expect(page.locator(".counter")).to_contain_text(f" of {budget}")
            expect(score(page, labels[0])).to_have_text(
                f"{gx.factorize(problem, budget=0).error:.3f}"
            )

        return check

    first, second = (gx.random_orthogonal(8, seed) for seed in (0, 1))
    graph = gx.graph_fourier(gx.random_graph("barabasi-albert", 8, seed=1))
    drawn, grown = (
        "?page=race&problem=random&d=8&seed=",
        "?page=race&problem=barabasi-albert&d=8&seed=1",
    )
    both = "L1 descent", "Jacobi"
    walk(
        page,
        [
            (
                lambda: page.goto(f"{server.url}?problem=random&d=8&methods=l1"),
                f"{drawn}0&methods=l1",
                racing(first, 8, 0, 24),
            ),
            (lambda: enter(page, "Seed", 1), f"{drawn}1&methods=l1", racing(second, 8, 1, 24)),
            (
                lambda: enter(page, "Budget", 9),
                f"{drawn}1&methods=l1&budget=9",
                racing(second, 8, 1, 9),
            ),
            (
                lambda: choose(page, "Problem", "Graph from a model"),
                f"{grown}&methods=l1&budget=9",
                racing(graph, 8, 1, 9),
            ),
            (
                page.get_by_role("radio", name="Graph").click,
                f"{grown}&methods=l1&budget=9&view=graph",
                racing(graph, 8, 1, 9, "Graph"),
            ),
            (
                lambda: choose(page, "Problem", "Random orthogonal"),
                f"{drawn}1&methods=l1&budget=9",
                racing(second, 8, 1, 9),
            ),
            (
                page.get_by_role("checkbox", name="Jacobi").click,
                f"{drawn}1&methods=l1,jacobi&budget=9",
                racing(second, 8, 1, 9, labels=both),
            ),
        ],
    )


def test_an_example_an_upload_and_the_theme(server, page, give_file):
    def racing(name, dark=False):
        def check():
            expect(page.locator(".status")).to_contain_text(name)
            link = expect(page.get_by_role("link", name="Compare", exact=True))
            link.to_have_attribute("href", "?page=compare&theme=dark" if dark else "?page=compare")

        return check

    def upload():
        give_file(page.locator("input[type=file]"), "mine.csv", b"a,b\nb,c\nc,d\n")

    wired = "problem=hadamard&d=16&methods=l1,greedy&view=wiring"
    walk(
        page,
        [
            (
                lambda: page.goto(f"{server.url}?problem=dct&d=8&methods=l1"),
                "?page=race&problem=dct&d=8&methods=l1",
                racing("DCT"),
            ),
            (upload, "?page=race&methods=l1", racing("mine.csv")),
            (
                lambda: menu(page, "Examples", "The butterflies"),
                f"?page=race&{wired}",
                racing("Hadamard"),
            ),
        ],
    )
    button(page, "Toggle theme").click()
    expect(page).to_have_url(f"{server.url}?page=race&theme=dark&{wired}")
    page.go_back()
    expect(page).to_have_url(f"{server.url}?page=race&theme=dark&methods=l1")
    racing("mine.csv", dark=True)()


def test_compare(server, page):
    def comparing(values, seeds, measure="error"):
        def check():
            expect(field(page, "Values")).to_have_value(", ".join(map(str, values)))
            expect(field(page, "Seeds")).to_have_value(str(seeds))
            expect(page.get_by_role("combobox", name="Measure")).to_have_value(measure)
            table = gx.compare("planted", "jacobi", d=8, k=values, seeds=seeds)
            means = [f"{mean:#.3g}" for mean in table.groupby("k")[measure].mean()]
            expect(page.locator(".dots a")).to_have_count(len(table))
            expect(page.locator("tbody td:not(.winner)")).to_have_text(means)

        return check

    def address(values, seeds):
        return (
            f"?page=compare&problem=planted&d=8&vary=k&values={values}&seeds={seeds}&methods=jacobi"
        )

    measure = page.get_by_role("combobox", name="Measure")
    walk(
        page,
        [
            (
                lambda: page.goto(server.url + address("20,30", 2)),
                address("20,30", 2),
                comparing([20, 30], 2),
            ),
            (
                lambda: enter(page, "Values", "40 20 25"),
                address("20,25,40", 2),
                comparing([20, 25, 40], 2),
            ),
            (
                button(page, "Increase Seeds").click,
                address("20,25,40", 3),
                comparing([20, 25, 40], 3),
            ),
            (
                lambda: measure.select_option("off_diagonal"),
                address("20,25,40", 3) + "&measure=off_diagonal",
                comparing([20, 25, 40], 3, "off_diagonal"),
            ),
        ],
    )
    enter(page, "Values", "500, 1,000")
    expect(page.get_by_role("alert")).to_contain_text("“1,000” could be one number or more")
    expect(field(page, "Values")).to_have_value("20, 25, 40")
    enter(page, "Values", "abc")
    expect(page.get_by_role("alert")).to_contain_text("must each be a whole number")
    expect(field(page, "Values")).to_have_value("20, 25, 40")


def test_the_microscope(server, page):
    def playing(d, method, label):
        def check():
            expect(field(page, "Dimension")).to_have_value(str(d))
            expect(page.get_by_role("group", name="Now").locator(".cell")).to_have_count(d * d)
            expect(page.get_by_role("combobox", name="Opponent")).to_have_text(label)
            count = len(gx.factorize(gx.dct(d), method, budget=4 * d * d, tol=1e-10).trace["i"])
            expect(page.get_by_text(re.compile(f"{label}: .* after {count} rot"))).to_be_visible()

        return check

    start = "?page=microscope&problem=dct&d="
    walk(
        page,
        [
            (
                lambda: page.goto(f"{server.url}{start}4"),
                f"{start}4&method=l1",
                playing(4, "l1", "L1 descent"),
            ),
            (
                lambda: enter(page, "Dimension", 5),
                f"{start}5&method=l1",
                playing(5, "l1", "L1 descent"),
            ),
            (
                lambda: choose(page, "Opponent", "Elimination"),
                f"{start}5&method=elimination",
                playing(5, "elimination", "Elimination"),
            ),
        ],
    )
    choose(page, "Problem", "Hadamard")
    expect(page.get_by_role("alert")).to_contain_text("power of two, such as 4 or 8, not 5")
    expect(page.get_by_role("combobox", name="Problem")).to_have_text("DCT")
    assert page.url.endswith(f"{start}5&method=elimination")


def test_graph_fourier(server, page):
    def drawing(d, label, mode):
        def check():
            expect(field(page, "Dimension")).to_have_value(str(d))
            expect(page.get_by_text(f"{d} nodes, {d} edges")).to_be_visible()
            expect(page.get_by_role("combobox", name="Method drawn")).to_have_text(label)
            expect(page.get_by_text(re.compile(rf"{label}, \d+ rotations"))).to_be_visible()
            expect(page.get_by_role("slider", name="Mode")).to_have_value(str(mode))
            expect(page.get_by_text(f"Exact mode {mode}")).to_be_visible()

        return check

    def address(d, methods, show, mode):
        drawn = f"show={show}&mode={mode}&filter=low-pass&strength=50"
        return f"?page=fourier&problem=ring&d={d}&methods={methods}&{drawn}"

    def drag():
        for mode in 5, 9, 14:
            page.get_by_role("slider", name="Mode").fill(str(mode))
            expect(page).to_have_url(re.compile(f"mode={mode}"))

    opening = address(16, "l1,jacobi", "l1", 2)
    walk(
        page,
        [
            (lambda: page.goto(server.url + opening), opening, drawing(16, "L1 descent", 2)),
            (drag, address(16, "l1,jacobi", "l1", 14), drawing(16, "L1 descent", 14)),
            (
                lambda: enter(page, "Dimension", 8),
                address(8, "l1,jacobi", "l1", 7),
                drawing(8, "L1 descent", 7),
            ),
            (
                page.get_by_role("checkbox", name="L1 descent").click,
                address(8, "jacobi", "jacobi", 7),
                drawing(8, "Jacobi", 7),
            ),
        ],
    )


def test_quick_moves_typed_commas_and_coming_back_from_another_page(server, page):
    page.goto(f"{server.url}?d=8&k=5&methods=l1")
    shows(page, "Rotation 0 of 24")
    for typed, k in ("6", 6), ("1,000", 1000), ("8", 8):
        enter(page, "Planted K", typed)
        expect(page).to_have_url(re.compile(f"k={k}&"))
        expect(field(page, "Planted K")).to_have_value(str(k))
    enter(page, "Planted K", "<b>many")
    expect(page.get_by_role("alert")).to_contain_text("from 0 to 1000000, not “<b>many”")
    expect(field(page, "Planted K")).to_have_value("8")

    page.evaluate("""async () => {
        for (const step of [-1, -1, -1, 1]) {
            history.go(step)
            await new Promise((moved) => addEventListener("popstate", moved, {once: true}))
        }
    }""")
    expect(page.locator(".status")).to_contain_text("K = 6,")
    assert "k=6&" in page.url and page.evaluate("history.length") == 5

    page.get_by_role("link", name="Microscope").click()
    expect(page.get_by_text("You: ")).to_be_visible()
    for k in 6, 5:
        page.go_back()
        expect(page.locator(".status")).to_contain_text(f"K = {k},")
        expect(field(page, "Planted K")).to_have_value(str(k))
        assert f"k={k}&" in page.url


def test_text_that_is_only_typed_or_selected_never_becomes_a_wrong_number(server, page):
    page.goto(f"{server.url}?problem=random&d=8&methods=l1")
    shows(page, "Rotation 0 of 24")
    field(page, "Dimension").fill("12")
    field(page, "Budget").select_text()
    expect(field(page, "Budget")).to_have_value("43")
    page.keyboard.type("50\n")
    shows(page, "Rotation 0 of 50")

    field(page, "Seed").fill("77")
    page.go_back()
    shows(page, "Rotation 0 of 43")
    expect(field(page, "Seed")).to_have_value("0")

    field(page, "Budget").fill("1.000")
    page.get_by_role("checkbox", name="Greedy").click()
    expect(page).to_have_url(re.compile("seed=0&methods=l1,greedy$"))
    expect(page.get_by_role("alert")).to_contain_text("not “1.000”")
