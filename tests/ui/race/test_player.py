import csv
import io
import time

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.ui.race import exports
from givens_explorer.ui.race.examples import EXAMPLES
from givens_explorer.ui.race.lane import EPSILON, SWEEPS
from givens_explorer.ui.race.player import Player
from givens_explorer.ui.widgets.choice import Choice


def settle(player, seconds=0.0):
    """Tick until nothing more happens."""
    for _ in range(30_000):
        player.tick(seconds)
        if not player.busy:
            return player
        time.sleep(0.005)
    raise TimeoutError


def finished(problem, methods, budget):
    player = Player(problem, methods, budget)
    player.seek(budget)
    return settle(player)


@pytest.fixture
def own_method():
    yield "mine"
    METHODS.pop("mine")


def test_every_lane_holds_what_factorize_finds():
    problem = gx.graph_fourier(gx.random_graph("ring", 12))
    player = finished(problem, list(METHODS), 20)
    assert player.over
    for lane in player.lanes:
        result = gx.factorize(problem, lane.method, budget=20)
        assert np.array_equal(lane.trace.rows["angle"], result.trace["angle"])
        assert lane.rebased == result.rebased
        assert lane.eigenspace_error == gx.eigenspace_error(result.problem, result.factorization)


def test_a_paused_race_computes_only_just_ahead():
    player = settle(Player(gx.random_orthogonal(32), ["l1", "jacobi"], 160))
    assert player.position == 0
    assert all(0 < len(lane.trace) < 5 for lane in player.lanes)


def test_stepping_and_seeking_stay_within_the_race():
    player = Player(gx.hadamard(8), ["l1"], 24)
    player.step(-1)
    assert settle(player).position == 0
    player.seek(1000)
    assert (settle(player).position, player.end) == (12, 12)
    player.step(-1)
    assert (player.position, player.over) == (11, False)


def test_playing_follows_the_clock_stops_at_the_end_and_starts_over():
    player = finished(gx.random_orthogonal(16), ["l1"], 64)
    player.speed = 10
    player.play()
    for _ in range(10):
        player.tick(0.25)
    assert (player.position, player.playing) == (25, True)
    player.tick(60)
    assert (player.position, player.playing) == (64, False)


def test_n_eps_is_the_first_step_under_the_line():
    problem = gx.hadamard(16)
    (lane,) = finished(problem, ["l1"], 64).lanes
    assert lane.crossed == len(gx.factorize(problem, "l1", tol=EPSILON).trace["error"])


def test_a_failing_method_does_not_hold_up_the_others(own_method):
    def choose(residual):
        yield 0, 1, 0.5
        raise ZeroDivisionError

    gx.register_method(own_method, choose)
    player = finished(gx.random_orthogonal(8), [own_method, "l1"], 20)
    assert player.position == 20
    assert [lane.failure is None for lane in player.lanes] == [False, True]


def test_exports_agree_with_each_other_after_polishing(tmp_path):
    choice = Choice("watts-strogatz", d=20, seed=3, normalized=True)
    player = finished(choice.build().problem, ["greedy", "l1"], 40)
    lane = player.lanes[1]
    lane.polish()
    settle(player, 1.0)
    assert len(lane.sweeps) == SWEEPS
    assert lane.result.error < lane.trace.rows["error"][-1]

    exec(exports.code_file(choice, player.lanes), script := {})
    (path := tmp_path / "f.npz").write_bytes(exports.factorization_file(lane))
    assert np.array_equal(gx.Factorization.load(path).angles, script["result"].factorization.angles)
    rows = list(csv.DictReader(io.StringIO(exports.trace_file(player.lanes).decode())))
    assert [row["method"] for row in rows] == ["greedy"] * 40 + ["l1"] * 40
    assert float(rows[-1]["error"]) == lane.trace.rows["error"][-1]


def test_the_examples_show_what_they_say():
    def race(words):
        (example,) = [example for title, example in EXAMPLES.items() if words in title]
        problem = example.choice.build().problem
        return {name: gx.factorize(problem, name) for name in example.methods}

    assert race("planted")["l1"].error < 0.01
    hadamard = race("Hadamard")["l1"]
    assert (hadamard.stop_reason, len(hadamard.factorization.angles)) == ("exact", 192)
    assert min(result.error for result in race("random").values()) > 0.5
    l1, jacobi = race("Jacobi").values()
    assert jacobi.off_diagonal < l1.off_diagonal / 2
    assert jacobi.error > 2 * l1.error
