import csv
import io
import time

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.core.trace import EPSILON
from givens_explorer.problems.targets import target_of
from givens_explorer.ui.race import exports
from givens_explorer.ui.race.examples import EXAMPLES
from givens_explorer.ui.race.feed import RaceFeed
from givens_explorer.ui.race.lane import SWEEPS
from givens_explorer.ui.race.wire import pack


def until(condition):
    for _ in range(30_000):
        if condition():
            return
        time.sleep(0.005)
    raise TimeoutError


def finished(problem, methods, budget):
    feed = RaceFeed(problem, methods, budget)
    until(lambda: feed.hurry(feed.lanes))
    return feed


def told(feed, kind, lane):
    return [entry for entry in feed.entries if (entry["type"], entry.get("lane")) == (kind, lane)]


def column(feed, lane, name):
    return np.concatenate([entry[name] for entry in told(feed, "steps", lane)])


@pytest.mark.slow
def test_every_lane_tells_what_factorize_finds():
    problem = gx.graph_fourier(gx.random_graph("ring", 12))
    feed = finished(problem, list(METHODS), 20)
    for lane, method in enumerate(METHODS):
        result = gx.factorize(problem, method, budget=20)
        for name in "i", "j", "angle", "error", "l1", "density":
            assert np.array_equal(column(feed, lane, name), result.trace[name])
        start, state = told(feed, "start", lane)[-1], told(feed, "state", lane)[-1]
        assert (start["rebased"], state["ending"]) == (result.rebased, result.stop_reason)
        assert state["eigenspace"] == gx.eigenspace_error(result.problem, result.factorization)
        rows = start["matching"].copy()
        np.bitwise_xor.at(rows, *column(feed, lane, "moves").reshape(-1, 2).T)
        assert np.array_equal(rows, result.factorization.permutation)


def test_a_lane_computes_only_as_far_as_is_wanted():
    feed = RaceFeed(gx.random_orthogonal(32), ["l1", "jacobi"], 160)
    for lane in feed.lanes:
        lane.wanted = 9
    feed.catch_up()
    until(lambda: not feed.busy)
    feed.catch_up()
    assert [len(column(feed, lane, "angle")) for lane in (0, 1)] == [9, 9]


def test_a_large_target_comes_in_batches_that_jupyter_can_carry():
    feed, batches = RaceFeed(problem := gx.planted(1500, 100), ["l1"], 10), []
    while batch := feed.after(sum(map(len, batches))):
        batches.append(batch)
    assert len(batches) > 1 and max(len(pack(batch)) for batch in batches) < 5e6
    rows = [entry["values"] for batch in batches for entry in batch if entry["type"] == "rows"]
    assert np.array_equal(np.concatenate(rows), problem.matrix)


def test_n_eps_is_the_first_step_under_the_line():
    problem = gx.hadamard(16)
    n_eps = told(finished(problem, ["l1"], 64), "state", 0)[-1]["n_eps"]
    assert n_eps == len(gx.factorize(problem, "l1", tol=EPSILON).trace["error"])


def test_a_failing_method_says_why_and_spares_the_others(monkeypatch):
    def choose(residual):
        yield 0, 1, 0.5
        raise ZeroDivisionError

    monkeypatch.setitem(METHODS, "mine", METHODS["l1"])
    del METHODS["mine"]  # monkeypatch will now remove what is registered below
    gx.register_method("mine", choose)
    feed = finished(gx.random_orthogonal(8), ["mine", "l1"], 20)
    failed, fine = (told(feed, "state", lane)[-1] for lane in (0, 1))
    assert (failed["phase"], fine["phase"]) == ("failed", "finished")
    assert "ZeroDivisionError" in failed["failure"]
    assert [len(column(feed, lane, "angle")) for lane in (0, 1)] == [1, 20]


def test_exports_agree_with_each_other_after_polishing_twice(tmp_path):
    choice = target_of("watts-strogatz", d=20, seed=3, normalized=True)
    feed = finished(choice.build().problem, ["greedy", "l1"], 40)
    lane = feed.lanes[1]
    lane.wanted_polishings = 2
    until(lambda: feed.hurry(feed.lanes))
    sweeps = told(feed, "sweep", 1)
    assert len(sweeps) == 2 * SWEEPS
    assert sweeps[-1]["error"] == pytest.approx(lane.result.error)
    assert lane.result.error < lane.trace.rows["error"][-1]

    exec(exports.code_file(choice, feed.lanes), script := {})
    (path := tmp_path / "f.npz").write_bytes(exports.factorization_file(lane))
    assert np.array_equal(gx.Factorization.load(path).angles, script["result"].factorization.angles)
    rows = list(csv.DictReader(io.StringIO(exports.trace_file(feed.lanes).decode())))
    assert [row["method"] for row in rows] == ["greedy"] * 40 + ["l1"] * 40
    assert float(rows[-1]["error"]) == lane.trace.rows["error"][-1]


def test_the_examples_show_what_they_say():
    def race(words):
        (example,) = [example for title, example in EXAMPLES.items() if words in title]
        problem = example.target.build().problem
        return {name: gx.factorize(problem, name) for name in example.methods}

    assert race("planted")["l1"].error < 0.01
    hadamard = race("fast Hadamard")["l1"]
    assert (hadamard.stop_reason, len(hadamard.factorization.angles)) == ("exact", 192)
    l1, greedy = (result.factorization.depth for result in race("butterflies").values())
    assert l1 == 4 < greedy / 2
    assert min(result.error for result in race("random").values()) > 0.5
    jacobi, spectral = race("own game").values()
    assert jacobi.off_diagonal > 2 * spectral.off_diagonal
    best, jacobi, spectral = race("fast PCA").values()
    assert best.error < 0.2 and spectral.error > 0.9
    assert 3 * spectral.off_diagonal < min(best.off_diagonal, jacobi.off_diagonal)
    l1, jacobi = race("Jacobi diagonalises").values()
    assert jacobi.off_diagonal < l1.off_diagonal / 2
    assert jacobi.error > 2 * l1.error
