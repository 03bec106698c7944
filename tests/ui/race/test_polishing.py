"""A lane is polished for its own measure, that can be undone, and the exports follow."""

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.problems.targets import target_of
from givens_explorer.ui import Race
from givens_explorer.ui.race import exports
from givens_explorer.ui.race.feed import RaceFeed
from tests.ui.race.test_feed import finished, told, until


def polish(feed, times):
    """Have the first lane polished so many times in all, and return what the browser is told."""
    feed.lanes[0].want_polishings(times)
    until(lambda: feed.hurry(feed.lanes))
    return told(feed, "state", 0)[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "method", "measure"),
    [
        ("ring", "l1", "eigenspace_error"),
        ("ring", "best", "eigenspace_error"),
        ("ring", "jacobi", "off_diagonal"),
        ("ring", "circuit", "error"),
        ("random-geometric", "spectral", "off_diagonal"),
        ("random", "jacobi", "error"),
    ],
)
def test_the_lane_its_file_and_its_script_agree_through_undo(source, method, measure, tmp_path):
    target = target_of(source, d=20)
    feed = finished(target.build().problem, [method], 30)
    (lane,), scores = feed.lanes, {}
    rough = getattr(gx.factorize(feed.problem, method, budget=30), measure)
    for times in 2, 1, 0, 2:
        state = polish(feed, times)
        exec(exports.code_file(target, feed.lanes), script := {})
        (path := tmp_path / "f.npz").write_bytes(exports.factorization_file(lane))
        result, saved = script["result"], gx.Factorization.load(path)
        assert np.array_equal(saved.toarray(), result.factorization.toarray())
        assert (state["aim"]["measure"], state["aim"]["before"]) == (measure, rough)
        assert (state["polishings"], state["sweeps"]) == (times, 10 * times)
        shown = [rough, *(sweep["score"] for sweep in told(feed, "sweep", 0))]
        scores[times] = shown[state["sweeps"]]
        assert scores[times] == pytest.approx(getattr(result, measure))
    assert scores[2] <= scores[1] <= scores[0]
    assert len(told(feed, "sweep", 0)) == 20  # what was undone is not made again


def test_polishing_is_not_offered_where_it_can_only_harm():
    star = gx.graph_fourier(gx.random_graph("star", 38), normalized=True)
    feed = finished(star, ["jacobi", "l1", "best", "multiscale"], 199)
    jacobi, l1, best, multiscale = (told(feed, "state", lane)[-1]["aim"] for lane in range(4))
    assert [aim["improvable"] for aim in (jacobi, l1, best)] == [False, True, False]
    assert multiscale is None
    with pytest.raises(gx.InputError, match="only harm Multiscale"):
        feed.lanes[3].want_polishings(1)
    assert polish(feed, 1)["eigenspace"] < 1e-12  # even if a browser asks


def test_a_polishing_asked_for_before_the_end_is_made_and_exported():
    """As after Reconnect, in the middle of the race."""
    target = target_of("random", d=12)
    feed = RaceFeed(target.build().problem, ["l1"], 30)
    feed.lanes[0].want_polishings(1)
    assert b"gx.polish" in exports.code_file(target, feed.lanes)
    until(lambda: feed.catch_up() or len(told(feed, "sweep", 0)) == 10)


@pytest.mark.filterwarnings("error::givens_explorer.InputWarning")
def test_a_race_saved_under_another_suffix_says_that_it_is_html(tmp_path):
    race = Race(gx.hadamard(4), ["l1"])
    for name in "race.html", "RACE.HTM":
        race.save(tmp_path / name)
    for name in "race.svg", "race.html.png", "race":
        with pytest.warns(gx.InputWarning, match=f"HTML page.*'{name}'"):
            race.save(str(tmp_path / name))
        assert (tmp_path / name).read_text("utf-8").startswith("<!DOCTYPE html>")


def test_the_script_leaves_out_a_lane_that_cannot_run():
    target = target_of("hadamard", d=8)
    feed = finished(target.build().problem, ["l1", "multiscale"], 30)
    exec(code := exports.code_file(target, feed.lanes), script := {})
    assert script["result"].method == "l1"
    assert b"# 'multiscale' is left out: it needs a graph." in code
