"""The plots of a Live show its results at every update, however their user has changed them."""

import math

import holoviews as hv
import numpy as np
import panel as pn
import pytest
from bokeh.document import Document

import givens_explorer as gx
from givens_explorer import ui
from givens_explorer.ui.plots import following
from tests.ui.plots.rendering import each_backend, panels_in, rendered

PROBLEM = gx.planted(24, 100)


def new_live(budget=40):
    return ui.Live(*(gx.Run(PROBLEM, m, budget=budget) for m in ("l1", "greedy")), speed=200)


def shown(plot):
    document = Document()
    document.add_root(root := pn.panel(plot).get_root(document))
    return root


def errors(result):
    return result.to_frame()["error"].to_numpy()


@pytest.fixture
def play(run_async, until):
    """`play(steps)` calls `steps(live)`, and then what that returns at each update."""

    async def to_the_end(steps, budget):
        live, faults = new_live(budget), []
        check = steps(live)

        def watcher(event):
            try:
                check()
            except AssertionError as fault:
                faults.append(fault)

        live.param.watch(watcher, "results")
        live.playing = True
        await until(lambda: not live.playing and not live._frames.busy)
        assert not faults and not live._notices.shown and live.rotation == budget
        return live

    return lambda steps, budget=40: run_async(to_the_end(steps, budget))


def test_plain_plots_follow_and_are_seldom_redrawn(play, monkeypatch):
    redraws, updates, redraw = [], [], following._Follower._redraw
    monkeypatch.setattr(following._Follower, "_redraw", lambda f: redraws.append(f) or redraw(f))

    def steps(live):
        live.speed = 50
        curves, pictures = shown(ui.curves(live)), shown(ui.residual(live))

        def check():
            updates.append(live.rotation)
            for panel, measure in zip(panels_in(curves), ["error", "l1", "density"], strict=True):
                for line, result in zip(panel.lines, live.results, strict=True):
                    assert line[:, 1] == pytest.approx(result.to_frame()[measure].to_numpy())
                    assert (
                        panel.y_limits[0] < line[:, 1].min() <= line[:, 1].max() < panel.y_limits[1]
                    )
                assert panel.dots[0].tolist() == [line[-1].tolist() for line in panel.lines]
            for panel, result in zip(panels_in(pictures), live.results, strict=True):
                assert panel.picture == pytest.approx(np.abs(result.residual), abs=1e-6)

        return check

    play(steps)
    assert len(redraws) < 3 * len(updates)  # and only the curves', as their axes grow
    assert len(set(redraws)) <= 3


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda plot: plot.opts(hv.opts.Curve(line_width=5, hooks=[])), errors),
        (lambda plot: plot * hv.Scatter([(3, 0.5)]), errors),
        (
            lambda plot: plot.map(lambda c: c.transform(error=2 * hv.dim("error")), hv.Curve),
            lambda r: 2 * errors(r),
        ),
        (
            lambda plot: plot.opts(hv.opts.Curve(interpolation="steps-post")),
            lambda r: errors(r).repeat(2)[:-1],
        ),
    ],
    ids=["restyled", "overlaid", "transformed", "stepped"],
)
def test_a_changed_plot_follows_too(play, change, expected):
    def steps(live):
        model = shown(change(ui.curves(live, measures="error")))

        def check():
            for line, result in zip(panels_in(model)[0].lines, live.results, strict=True):
                assert line[:, 1] == pytest.approx(expected(result))

        return check

    play(steps)


def test_what_is_made_from_a_plot_and_laid_over_it_catches_up_at_rest(play):
    def steps(live):
        plot = ui.curves(live, measures="error")
        halved = plot.apply(lambda overlay: hv.Curve(overlay.get(0).array() / 2), per_element=False)
        models.append(shown(plot * halved))
        return lambda: None

    models = []
    live = play(steps)
    assert panels_in(models[0])[0].lines[-1][:, 1] == pytest.approx(errors(live.results[0]) / 2)


@each_backend
def test_a_plot_that_is_drawn_later_has_every_step(play, backend):
    def steps(live):
        live.speed = 5000
        plots.extend([ui.curves(live, measures="error"), ui.residual(live)])
        model = shown(plots[0])

        def check():
            is_going = any(result.stop_reason == "stopped" for result in live.results)
            for line, result in zip(panels_in(model)[0].lines, live.results, strict=True):
                assert line[-1, 1] == result.error and (len(line) <= 401 or not is_going)

        return check

    plots = []
    live = play(steps, budget=500)
    (curves,), pictures = (rendered(plot, backend) for plot in plots)
    for line, picture, result in zip(curves.lines, pictures, live.results, strict=True):
        assert line[:, 1] == pytest.approx(errors(result))
        assert picture.picture == pytest.approx(np.abs(result.residual), abs=1e-6)


def test_a_still_picture_of_it_neither_stops_nor_burdens_it(play):
    def steps(live):
        hv.render(ui.curves(live), backend="matplotlib")
        return lambda: None

    assert not any(follower.is_shown for follower in play(steps)._followers)


def test_a_logarithmic_axis_keeps_up_with_a_falling_line(play):
    def steps(live):
        model = shown(ui.curves(live, measures="error").opts(logy=True))

        def check():
            (panel,) = panels_in(model)
            assert 0 < panel.y_limits[0] < min(result.error for result in live.results)

        return check

    assert min(result.error for result in play(steps, budget=300).results) < 0.03


def test_an_axis_grows_with_its_line_and_is_not_linked_to_another_plots(run_async, until):
    async def play():
        live = ui.Live(gx.Run(gx.planted(32, 40), "greedy"), speed=math.inf)
        still = ui.curves(gx.factorize(gx.hadamard(4)), measures="density") * hv.VLine(1)
        model = shown(pn.Column(ui.curves(live), still))
        first = panels_in(model)[2].y_limits[1]
        live.playing = True
        await until(lambda: not live.playing)
        *_, density, other = panels_in(model)
        assert first < density.lines[0][:, 1].max() < density.y_limits[1] < other.y_limits[1]

    run_async(play())
