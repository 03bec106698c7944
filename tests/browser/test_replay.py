"""The browser's own matrices, matching and layers, held against Python's."""

import numpy as np
import pytest
from playwright.sync_api import expect

import givens_explorer as gx
from givens_explorer.core.problem import spectrum
from tests.harness.racing import after, seek


def held(page, expression):
    """Something of the first lane's picture, once that is up to date."""
    return np.array(
        page.locator(".player").evaluate(
            f"""async ({{ player }}) => {{
              const {{ picture }} = player.cards[0]
              const onFrame = player.onFrame
              await new Promise((done) => {{
                player.onFrame = (scene) => picture.show(scene) && done()
                player.redraw()
              }})
              player.onFrame = onFrame
              const {{ parts, heatmap }} = picture
              return Array.from({expression})
            }}"""
        )
    )


def product(fast):
    d = fast.shape[0]
    plain = gx.Factorization(fast.pairs, fast.angles, range(d), np.ones(d), phases=fast.phases)
    return plain.toarray()


def flat(matrix):
    """As the browser holds it, with a complex entry as two numbers."""
    return matrix.ravel().view(float)


@pytest.mark.parametrize(
    ("name", "method"), [("random", "l1"), ("random", "l1-two-sided"), ("unitary", "l1-two-sided")]
)
def test_playing_scrubbing_back_and_playing_again_keep_pythons_residual(server, page, name, method):
    problem = gx.random_unitary(24) if name == "unitary" else gx.random_orthogonal(24)

    def check(count):
        residual, fast = after(problem, method, 110, count)
        assert np.abs(held(page, "heatmap.replay.matrix") - flat(residual)).max() < 1e-5
        assert np.array_equal(held(page, "parts.matching.rows"), fast.permutation)

    page.goto(f"{server.url}?problem={name}&d=24&methods={method}")
    page.get_by_role("slider", name="Speed").fill("7")
    for back in 60, 3:
        page.get_by_role("button", name="Play").click()
        expect(page.locator(".counter")).to_have_text("Rotation 110 of 110")
        check(110)
        seek(page, back)
        check(back)

    seek(page, 110)
    page.get_by_role("button", name="Polish").click()
    expect(page.locator(".detail")).to_contain_text("Polished")
    polished = gx.polish(gx.factorize(problem, method).factorization, problem).factorization
    residual = product(polished).conj().T @ problem.matrix
    assert np.abs(held(page, "heatmap.replay.matrix") - flat(residual)).max() < 1e-5


def test_a_lane_that_re_chooses_the_basis_replays_its_own_target(saved, page):
    problem = gx.graph_fourier(gx.random_graph("star", 12))
    saved(problem, ["best"], budget=20)
    seek(page, 5)
    residual, _ = after(problem, "best", 20, 5)
    assert np.abs(held(page, "heatmap.replay.matrix") - flat(residual)).max() < 1e-5
    expect(page.locator(".notes")).to_contain_text("re-chosen")


@pytest.mark.parametrize(
    "problem",
    [gx.graph_fourier(gx.dataset("karate")), gx.random_orthogonal(12), gx.random_unitary(12)],
    ids=["graph", "real", "complex"],
)
def test_the_symmetric_view_is_the_conjugated_matrix_even_after_column_rotations(
    saved, page, problem
):
    assert set(gx.factorize(problem, "l1-two-sided", budget=40).trace["side"]) == {"left", "right"}
    symmetric = (
        problem.matrix * spectrum(problem) / spectrum(problem).max()
    ) @ problem.matrix.conj().T
    saved(problem, ["l1-two-sided"], budget=40)
    page.get_by_role("radio", name="VᵀSV").click()
    for count in 40, 3, 25:
        seek(page, count)
        v = product(after(problem, "l1-two-sided", 40, count)[1])
        shown = held(page, "heatmap.replay.matrix")
        assert np.abs(shown - flat(v.conj().T @ symmetric @ v)).max() < 1e-5


@pytest.mark.parametrize(
    ("d", "block", "unitary"), [(12, 1, False), (261, 2, False), (261, 2, True)]
)
def test_a_pixel_shows_the_largest_entry_of_its_block_in_matched_order(
    saved, page, d, block, unitary
):
    problem, size = gx.planted(d, 4 * d, unitary=unitary), -(-d // block)
    saved(problem, ["l1-two-sided"], budget=30)
    for count in 30, 29, 17, 22:
        seek(page, count)
        residual, fast = after(problem, "l1-two-sided", 30, count)
        padded = np.zeros((size * block, size * block))
        padded[:d, fast.permutation] = np.abs(residual)
        pooled = padded.reshape(size, block, size, block).max(axis=(1, 3))
        expected = 255 * (1 + np.log10(pooled + 1e-30) / 3).clip(0, 1)
        assert (
            np.abs(held(page, "heatmap.levels(parts.matching.rows)") - expected.ravel()).max() < 2
        )


def test_the_wiring_has_pythons_layers_and_says_when_it_shows_only_density(saved, page):
    for d, dense in (12, False), (200, True):
        saved(problem := gx.random_orthogonal(d), ["l1"], budget=30)
        page.get_by_role("radio", name="Wiring").click()
        seek(page, 30)
        layers = held(page, "parts.wiring.layers")
        for number, layer in enumerate(gx.factorize(problem, budget=30).factorization.layers()):
            assert np.array_equal(np.flatnonzero(layers == number), layer)
        assert ("too many to tell apart" in page.locator(".notes").inner_text()) == dense


def test_a_saved_race_plays_from_disk_and_its_name_stays_text(saved, page):
    name = "</title></script><img src=x onerror=alert(1)> & “co”"
    problem, requests = gx.Problem(gx.planted(16, 24).matrix, name=name), []
    page.on("request", lambda request: requests.append(request.url.partition(":")[0]))
    saved(problem, ["l1", "jacobi"], budget=20)
    page.get_by_role("slider", name="Speed").fill("6")
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".counter")).to_have_text("Rotation 20 of 20")
    expect(page.locator(".score").first).to_have_text(
        f"{gx.factorize(problem, budget=20).error:.3f}"
    )
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".counter")).to_have_text("Rotation 19 of 20")
    assert name in page.title() and name in page.locator("h1").inner_text()
    expect(page.locator(".status")).to_contain_text(name)
    expect(page.locator("img")).to_have_count(0)
    expect(page.get_by_role("button", name="Polish")).to_have_count(0)
    assert set(requests) <= {"file", "data"}
