import math
import re

import numpy as np
from playwright.sync_api import expect

import givens_explorer as gx


def open_game(server, page, query):
    page.goto(f"{server.url}?page=microscope&{query}")
    expect(page.get_by_text("You: ")).to_be_visible()
    expect(page.get_by_text("is playing…")).to_have_count(0)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_dragging_to_three_kinks_factorizes_a_3x3_matrix(server, page):
    open_game(server, page, "problem=random&d=3&seed=0")
    steps = gx.Run(gx.random_orthogonal(3, 0), "elimination")
    for step in steps:
        press(page, f"Rows {step.i} and {step.j}")
        expect(page.get_by_text(f"G({step.i}, {step.j}, 0.0°)")).to_be_visible()
        # Half a turn changes only signs. A whole degree is near the kink, but never on it.
        rough = round((math.degrees(step.angle) + 90) % 180 - 90)
        page.get_by_role("slider", name="angle a").fill(str(rough))
        expect(page.get_by_role("group", name="After").locator(".zero")).to_have_count(
            int((np.abs(steps.residual) < 1e-12).sum())
        )
        press(page, "Apply")
        expect(page.get_by_text(f"after {step.index} rotation").first).to_be_visible()
    expect(page.get_by_text("You: exact after 3 rotations.")).to_be_visible()
    expect(page.get_by_text("You win!")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("after 2 rotations.")).to_be_visible()
    press(page, "Reset")
    expect(page.get_by_text("after 0 rotations.")).to_be_visible()


def test_show_me_plays_the_opponent_and_the_address_keeps_the_game(server, page):
    open_game(server, page, "problem=hadamard&d=4")
    press(page, "Show me")
    expect(page.get_by_text("L1 descent turns rows 0 and 1 by 45.0°")).to_be_visible()
    press(page, "Apply")
    expect(page.get_by_text("L1 descent: error 0.89 after 1, exact after 4.")).to_be_visible()
    press(page, "Previous kink")
    expect(page.get_by_text("G(0, 1, −90.0°)")).to_be_visible()
    curve = page.locator(".bk-Figure").first
    curve.click(position={"x": curve.bounding_box()["width"] * 0.8, "y": 60})
    expect(page.get_by_text(re.compile(r"G\(0, 1, [3-7]\d\.\d°\)"))).to_be_visible()

    page.get_by_role("combobox", name="Opponent").click()
    page.locator(".MuiMenuItem-root", has_text="Elimination").click()
    expect(page.get_by_text("exact after 6.")).to_be_visible()
    page.wait_for_url("**/*method=elimination*")
    page.reload()
    expect(page.get_by_text(re.compile("Elimination: .* after 1, exact after 6"))).to_be_visible()


def test_only_a_small_problem_is_taken(server, page):
    open_game(server, page, "problem=minnesota")
    expect(page.get_by_role("alert")).to_contain_text("takes 2 to 16 rows, not 2642")

    def upload(matrix):
        text = "\n".join(",".join(map(str, row)) for row in matrix)
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Upload your own").click()
        chooser.value.set_files({"name": "u.csv", "mimeType": "text/csv", "buffer": text.encode()})

    cells = page.get_by_role("group", name="Now").locator(".cell")
    upload(gx.dct(17).matrix)
    expect(page.get_by_role("alert").last).to_contain_text("not 17")
    expect(cells).to_have_count(16)
    upload(gx.dct(5).matrix)
    expect(cells).to_have_count(25)


def test_every_game_comes_to_a_fair_end(server, page):
    def follow_show_me(rotations):
        for count in range(1, rotations + 1):
            press(page, "Show me")
            expect(page.get_by_text(re.compile("turns rows"))).to_be_visible()
            press(page, "Apply")
            expect(page.get_by_text(re.compile(f"You: .* after {count} rot"))).to_be_visible()

    open_game(server, page, "problem=ring&d=4&method=elimination")
    follow_show_me(6)
    page.get_by_role("combobox", name="Opponent").click()
    page.locator(".MuiMenuItem-root", has_text="Jacobi").click()
    expect(page.get_by_text(re.compile("Jacobi: gives up at .* You win!"))).to_be_visible()

    open_game(server, page, "problem=random&d=3&method=greedy")
    errors = gx.factorize(gx.random_orthogonal(3), "greedy", budget=36).trace["error"]
    follow_show_me(1 + int(np.argmax(errors < 1e-3)))
    expect(page.get_by_text("A draw.")).to_be_visible()
    press(page, "Show me")
    expect(page.get_by_text("Greedy has nothing to do")).to_be_visible()


def test_a_lane_that_turns_both_sides_opens_with_all_its_rotations(server, page):
    page.goto(f"{server.url}?problem=random&d=4&methods=l1-two-sided")
    expect(page.locator(".counter")).to_contain_text("Rotation 0 of")
    for count in 1, 2, 3:
        press(page, "Step")
        expect(page.locator(".counter")).to_contain_text(f"Rotation {count} of")
    page.get_by_role("button", name="Microscope", exact=True).press("Enter")
    errors = gx.factorize(gx.random_orthogonal(4), "l1-two-sided").trace["error"]
    expect(page.get_by_text(f"You: error {errors[2]:#.2g} after 3 rotations.")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text(f"You: error {errors[1]:#.2g} after 2 rotations.")).to_be_visible()


def test_a_circuits_lane_says_why_its_error_differs(server, page):
    page.goto(f"{server.url}?problem=random&d=4&methods=circuit")
    page.get_by_role("button", name="Microscope", exact=True).press("Enter")
    expect(page.get_by_text("so the error is not the lane's")).to_be_visible()
