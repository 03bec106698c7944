"""Many visitors on one server, as websocket clients. The benchmark has a whole class."""

import pytest
from playwright.sync_api import expect

from tests.harness.server import PROMPT_CLEANUP, serving
from tests.harness.visitor import arrive, play_out


@pytest.fixture(scope="module")
def room():
    settings = {"NUMBA_THREADING_LAYER": "workqueue", "GIVENS_EXPLORER_MEMORY_GB": "0.2"}
    with serving(*PROMPT_CLEANUP, **settings) as server:
        yield server
        assert "Traceback" not in server.log()


def test_everyone_finishes_while_two_large_races_use_the_parallel_kernels(room, run_async):
    async def lesson():
        large, small = f"{room.url}?d=400&methods=l1&budget=200", f"{room.url}?d=32&budget=100"
        visitors = await arrive(*[large] * 2, *[small] * 4)
        await play_out(visitors)
        return [max(visitor.steps) for visitor in visitors]

    assert run_async(lesson()) == [200] * 2 + [100] * 4


def test_a_tab_that_stops_reading_gets_no_backlog_and_catches_up_in_one_batch(room, run_async):
    async def stall():
        stalled, clock = await arrive(*[f"{room.url}?problem=random&d=64"] * 2)
        stalled.reading, before = False, stalled.batches
        # Use up its last request first, or the answer might hold the whole of a quick race.
        stalled.command("want", max(stalled.steps) + 1)
        await stalled.until(lambda: stalled.batches > before)
        stalled.command("want", 1000)
        await play_out([clock])
        assert stalled.batches - before == 1 and stalled.reach < 384
        stalled.reading, before = True, stalled.batches
        stalled.request()
        await stalled.until(lambda: stalled.batches > before)
        stalled.close()
        return stalled.steps

    assert run_async(stall()) == [384] * 3


def test_a_request_past_the_bound_is_refused_until_a_closed_tab_frees_its_memory(room, page):
    url = f"{room.url}?d=1200&k=10&methods=jacobi"
    other = page.context.new_page()
    other.goto(url)
    expect(other.locator(".counter")).to_contain_text("Rotation 0")
    page.goto(url)
    expect(page.get_by_role("alert")).to_contain_text("MB to spare")
    other.close()
    for seed in range(1, 90):
        if page.get_by_text("Rotation 0").is_visible():
            break
        page.get_by_role("textbox", name="Seed").fill(str(seed))
        page.keyboard.press("Enter")
        page.wait_for_timeout(1000)
    expect(page.locator(".counter")).to_contain_text("Rotation 0")
