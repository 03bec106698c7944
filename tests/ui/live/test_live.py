"""A Live with no browser: its params, its buttons, and its ending."""

import asyncio
import gc
import math
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import panel as pn
import pytest
from bokeh.document import Document

import givens_explorer as gx
from givens_explorer import ui
from givens_explorer.ui.live.controls import Controls

PLANTED = gx.planted(16, 40)


def controls_of(live):
    return live.__panel__().select(Controls)[0]


def press(live, button):
    controls_of(live).receive({"press": button})


def lines(live):
    return [run["text"] for run in controls_of(live).frame["runs"]]


def counts(live):
    return [len(result.factorization.angles) for result in live.results]


def is_over(live):
    return controls_of(live).frame["over"] and not live.playing


@pytest.fixture
def register(registry):
    return gx.register_method


def endless(R):
    while True:
        time.sleep(0.001)
        yield 0, 1, 0.1


@pytest.mark.parametrize(
    ("problem", "methods", "options"),
    [
        (PLANTED, ["l1", "greedy", "jacobi", "l1-two-sided"], {}),
        (gx.hadamard(16), ["l1", "greedy"], {}),  # with ties, and an early end
        (gx.dft(8), ["l1", "greedy"], {"polish": 2}),
        (gx.graph_fourier(gx.random_graph("star", 9)), ["best", "spectral"], {}),
        (np.eye(3), ["l1"], {}),
        (PLANTED, ["l1"], {"budget": 0}),
    ],
)
@pytest.mark.parametrize("speed", [400, math.inf])
def test_it_ends_on_what_factorize_gives(run_async, until, problem, methods, options, speed):
    async def play():
        live = ui.Live(*(gx.Run(problem, m, **options) for m in methods), speed=speed)
        shown = []
        live.param.watch(lambda event: shown.append(event.new), "rotation")
        live.playing = True
        await until(lambda: is_over(live))
        return live, shown

    live, shown = run_async(play())
    for result, method in zip(live.results, methods, strict=True):
        alone = gx.factorize(problem, method, **options)
        assert (result.error, result.stop_reason) == (alone.error, alone.stop_reason)
        assert result.factorization.pairs.tolist() == alone.factorization.pairs.tolist()
    assert live.rotation == max(counts(live)) and shown == sorted(shown)


def test_subscribers_hear_every_event_and_watchers_only_some(run_async, until):
    async def play():
        run, heard, threads = gx.Run(gx.planted(64, 300), budget=2000), [], []
        run.subscribe(heard.append)
        live = ui.Live(run, speed=math.inf)
        live.param.watch(lambda _: threads.append(threading.current_thread()), "results")
        live.playing = True
        await until(lambda: is_over(live))
        steps = [event.index for event in heard if isinstance(event, gx.Step)]
        assert steps == list(range(1, live.rotation + 1)) and isinstance(heard[-1], gx.Finished)
        assert set(threads) == {threading.current_thread()} and len(threads) < len(steps) / 4

    run_async(play())


def test_steps_add_up_and_the_last_one_finishes_the_run(run_async, until):
    async def play():
        live = ui.Live(gx.Run(PLANTED, budget=4), gx.Run(PLANTED, "greedy", budget=5))
        for _ in range(3):
            press(live, "step")
        await until(lambda: counts(live) == [3, 3])
        assert live.rotation == 3 and not live.playing
        press(live, "step")
        await until(lambda: lines(live)[0].endswith("4 rotations: the budget is spent"))
        press(live, "step")
        await until(lambda: is_over(live))
        assert live.rotation == 5
        live.playing = True
        await until(lambda: not live.playing)

    run_async(play())


def test_pausing_leaves_a_slow_and_a_quick_run_level(run_async, until, register):
    register("slow", endless)

    async def play():
        runs = [gx.Run(gx.random_orthogonal(64), m, budget=10**5) for m in ("elimination", "slow")]
        live = ui.Live(*runs, speed=200, playing=True)
        await until(lambda: live.rotation > 10)
        press(live, "pause")
        await until(lambda: not live._frames.busy and len(set(counts(live))) == 1)
        await asyncio.sleep(0.1)
        assert [len(run.result().trace["i"]) for run in runs] == [live.rotation] * 2

    run_async(play())


def test_a_step_that_ends_after_the_pause_is_matched_by_the_other_runs(run_async, until, register):
    register("slow", endless)

    async def play():
        quick, slow = (gx.Run(gx.random_orthogonal(64), m) for m in ("elimination", "slow"))
        quick.subscribe(lambda event: getattr(event, "index", 0) == 7 and press(live, "pause"))
        live = ui.Live(quick, slow, speed=1000, playing=True)
        await until(lambda: not live.playing and not live._frames.busy)
        assert counts(live) == [live.rotation] * 2 and live.rotation >= 7

    run_async(play())


def test_a_subscriber_can_pause_it_on_its_very_step(run_async, until):
    async def play():
        live = ui.Live(run := gx.Run(PLANTED), speed=math.inf)
        run.subscribe(lambda event: getattr(event, "index", 0) == 7 and press(live, "pause"))
        live.playing = True
        await until(lambda: live.rotation >= 7 and not live._frames.busy)
        assert live.rotation == 7
        press(live, "end")
        await until(lambda: is_over(live))

    run_async(play())


def test_a_plans_progress_is_shown_while_the_others_wait(run_async, until):
    async def play():
        planner, going_on = gx.Run(gx.dct(24), "best"), threading.Event()
        planner.subscribe(lambda event: stages.append(event) or len(stages) < 3 or going_on.wait())
        live = ui.Live(planner, gx.Run(gx.dct(24)), speed=1000, playing=True)
        await until(lambda: len(stages) == 3)
        progress = stages[1]
        await until(lambda: lines(live)[0] == f"{progress.stage}: {progress.fraction:.0%}")
        assert counts(live) == [0, 0]
        going_on.set()
        await until(lambda: is_over(live))

    stages = []
    run_async(play())


def test_a_failing_method_is_reported_and_the_other_goes_on(run_async, until, register):
    def broken(R):
        yield 0, 1, 0.3
        yield 0, 1, 1 / 0

    register("broken", broken, label="<b>Mine</b>")

    async def play():
        live = ui.Live(gx.Run(PLANTED, "broken"), gx.Run(PLANTED), speed=500, playing=True)
        await until(lambda: is_over(live))
        return live

    live = run_async(play())
    (notice,) = live._notices.shown
    assert notice.startswith("<b>Mine</b> has failed. ZeroDivisionError: division by zero.")
    assert notice.endswith("in broken: yield 0, 1, 1 / 0")
    assert counts(live) == [1, 64] and lines(live)[0].endswith("after 1 rotation: it has failed")


@pytest.mark.parametrize("culprit", ["subscriber", "watcher"])
def test_a_bug_in_the_users_own_callback_is_shown_with_its_line(run_async, until, culprit):
    def callback(event):
        return event.no_such_field

    async def play():
        live = ui.Live(run := gx.Run(PLANTED, budget=10**4), speed=100)
        run.subscribe(callback) if culprit == "subscriber" else live.param.watch(
            callback, "rotation"
        )
        live.playing = True
        await until(lambda: live._notices.shown and not live.playing)
        return next(iter(live._notices.shown))

    assert run_async(play()).endswith("in callback: return event.no_such_field")


@pytest.mark.parametrize("shown", [lambda live: live, ui.curves], ids=["controls", "plot alone"])
def test_off_its_page_it_stops_and_is_freed(run_async, until, register, shown):
    register("endless", endless)

    def start(page, heard):
        run = gx.Run(PLANTED, "endless", budget=10**6)
        run.subscribe(heard.append)
        live = ui.Live(run, speed=math.inf, playing=True)
        page[:] = [shown(live)]
        return weakref.ref(live)

    async def play():
        page, document, heard = pn.Column(), Document(), []
        document.add_root(page.get_root(document))
        live = start(page, heard)
        await until(lambda: len(heard) > 5)
        document.to_json()  # until it has been sent, a document keeps every model
        page[:] = ["Something else"]
        await until(lambda: not live() or not (live().playing or live()._frames.busy))
        count = len(heard)
        await asyncio.sleep(0.1)
        gc.collect()
        assert len(heard) == count and live() is None

    run_async(play())


def test_closing_ends_the_runs_and_keeps_their_results(run_async, until, register):
    register("endless", endless)

    async def play():
        live = ui.Live(run := gx.Run(PLANTED, "endless", budget=10**6), speed=500, playing=True)
        await until(lambda: live.rotation > 3)
        live.close()
        await until(lambda: run.step() is None)
        live.playing = True
        assert not live.playing and counts(live)[0] > 3
        again = ui.Live(run)
        assert "had already ended" in next(iter(again._notices.shown)) and is_over(again)

    run_async(play())


def test_in_a_plain_script_it_plays_in_the_background_from_where_the_run_is():
    run, done = gx.Run(PLANTED), threading.Event()
    run.step()
    with ThreadPoolExecutor(1) as thread:  # Playwright may have left its loop in this one
        live = thread.submit(ui.Live, [run], speed=math.inf).result()
    assert live.rotation == 1
    live.param.watch(lambda event: event.new or done.set(), "playing")
    live.playing = True
    assert done.wait(120) and live.results[0].error == gx.factorize(PLANTED).error


def test_it_waits_for_a_browser_that_is_behind(run_async, until, monkeypatch):
    monkeypatch.setattr("givens_explorer.ui.live.live._DRAWING", 60)

    async def play():
        live = ui.Live(gx.Run(PLANTED, budget=10**4), speed=100)
        controls = controls_of(live)
        pn.panel(live).get_root(Document())
        controls.receive({"drawn": controls.frame["number"]})
        live.playing = True
        await until(lambda: controls.backlog == 2)
        await asyncio.sleep(0.2)
        assert controls.backlog == 2
        controls.receive({"drawn": (last := controls.frame["number"])})
        await until(lambda: controls.frame["number"] > last)
        live.close()

    run_async(play())


def test_bad_arguments_are_refused():
    run = gx.Run(PLANTED)
    for arguments, message in [
        ((), "at least one run"),
        ((PLANTED,), "not a Problem"),
        ((gx.factorize(PLANTED),), "not a Result"),
        ((run, run), "one run twice"),
    ]:
        with pytest.raises(gx.InputError, match=message):
            ui.Live(*arguments)
    for speed in 0, -1, math.nan, "fast":
        with pytest.raises(ValueError, match="speed"):
            ui.Live(run, speed=speed)
    with pytest.raises(TypeError, match="rotation"):
        ui.Live(run).rotation = 5


def test_a_widget_may_be_the_speed():
    live = ui.Live(gx.Run(PLANTED), speed=(slider := pn.widgets.IntSlider(start=1, end=9, value=3)))
    slider.value = 7
    assert live.speed == controls_of(live).speed == 7
