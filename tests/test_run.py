import dataclasses
import math
import os
import pickle
import subprocess
import sys
import threading
from types import SimpleNamespace

import networkx as nx
import numba
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.core.residual import Residual
from givens_explorer.core.trace import DeferredTrace
from givens_explorer.kernels.rotations import Rotation
from tests import plain
from tests.methods import FOR_ANY_TARGET, with_their_targets

PROBLEMS = [
    gx.planted(24, 50),
    gx.random_orthogonal(20),
    gx.hadamard(16),
    gx.graph_fourier(nx.grid_2d_graph(4, 5)),
]


@pytest.mark.slow
@pytest.mark.parametrize(("method", "problem"), with_their_targets(PROBLEMS), ids=str)
def test_every_step_carries_the_measures_by_their_definitions(method, problem):
    run, d = gx.Run(problem, method), problem.dimension
    u = problem.matrix
    s = u * np.arange(1, d + 1) @ u.T if problem.laplacian is None else problem.laplacian.toarray()
    for index, step in enumerate(run, 1):
        r, so_far = run.residual, run.result()
        assert step.index == index
        assert step.i < step.j
        assert step.error == pytest.approx(plain.error(r, method), abs=1e-13)
        assert step.l1 == pytest.approx(np.abs(r).sum() / d)
        assert step.density == np.mean(np.abs(r) > 0.1 / math.sqrt(d))
        f = so_far.factorization.toarray()
        assert np.linalg.norm(f - so_far.problem.matrix) / d**0.5 == pytest.approx(step.error)
        off = np.linalg.norm((f.T @ s @ f)[~np.eye(d, dtype=bool)]) / np.linalg.norm(s)
        assert so_far.off_diagonal == pytest.approx(off, abs=1e-9)
        if not math.isnan(step.off_diagonal):
            assert step.off_diagonal == so_far.off_diagonal
    assert not math.isnan(run.result().trace["off_diagonal"][-1])


def test_the_error_stays_exact_where_searches_run_from_both_ends():
    run = gx.Run(gx.random_orthogonal(300), "jacobi", budget=600)
    for step in run:
        if step.index % 10 == 0:
            assert step.error == pytest.approx(plain.error(run.residual), abs=1e-13)


@pytest.mark.slow
@pytest.mark.parametrize("polish", [0, 2])
@pytest.mark.parametrize(("method", "problem"), with_their_targets(PROBLEMS), ids=str)
@pytest.mark.filterwarnings("ignore:polish=")
def test_a_result_rebuilt_from_its_factors_has_the_reported_error(method, problem, polish):
    result = gx.factorize(problem, method, budget=40, polish=polish)
    gap = plain.rebuild(result.factorization) - result.problem.matrix
    assert np.linalg.norm(gap) / math.sqrt(len(gap)) == pytest.approx(result.error, abs=1e-13)
    assert len(result.factorization.angles) <= 40


def test_events_come_in_order_and_fill_the_trace():
    run, events = gx.Run(gx.dct(8), budget=5, polish=2), []
    run.subscribe(events.append)
    steps = list(run)
    kinds = [type(e).__name__ for e in events if not isinstance(e, gx.Progress)]
    assert kinds == ["Started", *["Step"] * 5, "Sweep", "Sweep", "Finished"]
    assert isinstance(events[1], gx.Progress)
    assert events[-1].error == run.result().error
    for field in dataclasses.fields(gx.Step):
        assert run.result().trace[field.name].tolist() == [getattr(s, field.name) for s in steps]
    assert run.step() is None
    assert isinstance(events[-2], gx.Sweep)


def test_a_subscriber_can_leave_and_its_fault_loses_nothing():
    run, seen = gx.Run(gx.dct(8), budget=5), []
    leave = run.subscribe(seen.append)
    run.step()
    leave()
    leave = run.subscribe(lambda event: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        run.step()
    leave()
    assert [step.index for step in run] == [3, 4, 5]
    assert seen[-1].index == 1


def test_tol_stops_at_the_first_step_under_it():
    result = gx.factorize(gx.planted(32, 60), tol=0.3)
    assert result.stop_reason == "tolerance"
    assert result.error < 0.3 <= result.trace["error"][:-1].min()


@pytest.mark.parametrize("method", FOR_ANY_TARGET)
def test_a_run_stopped_at_a_step_keeps_its_steps(method):
    run = gx.Run(gx.planted(16, 100), method, polish=3)
    run.subscribe(lambda event: isinstance(event, gx.Step) and event.index == 4 and run.stop())
    assert len(list(run)) == len(run.result().factorization.angles) == 4
    assert (run.result().stop_reason, run.result().sweeps) == ("stopped", ())


def test_a_run_stops_while_its_table_is_first_filled():
    run, events = gx.Run(gx.random_orthogonal(128)), []
    run.subscribe(events.append)
    run.subscribe(lambda event: isinstance(event, gx.Progress) and run.stop())
    assert run.step() is None
    assert [type(event) for event in events] == [gx.Started, gx.Progress, gx.Finished]
    assert events[1].fraction < 0.5
    assert run.result().error == pytest.approx(plain.error(run.problem.matrix))


def test_a_run_stops_from_another_thread():
    run, going = gx.Run(gx.random_orthogonal(200), budget=10**9), threading.Event()
    run.subscribe(lambda event: isinstance(event, gx.Step) and going.set())
    worker = threading.Thread(target=list, args=[run])
    worker.start()
    assert going.wait(120)
    run.stop()
    worker.join()
    assert run.result().stop_reason == "stopped"


def test_an_interrupt_inside_a_step_keeps_the_whole_steps(monkeypatch):
    run = gx.Run(gx.dct(16), "l1-two-sided")
    last = [run.step() for _ in range(6)][-1]

    def interrupt(self):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Residual, "measure", interrupt)
        run.step()
    assert len(run.result().factorization.angles) == 6
    assert run.result().error == pytest.approx(last.error)


@pytest.mark.parametrize(
    "target", [np.eye(3), np.diag([1, -1]), -np.eye(2), [[0, 1], [1, 0]], [[1]], [[-1.0]]]
)
@pytest.mark.parametrize("method", [name for name in FOR_ANY_TARGET if name != "circuit"])
def test_a_signed_permutation_needs_no_rotation(method, target):
    result = gx.factorize(target, method, polish=1)
    assert (result.stop_reason, len(result.factorization.angles)) == ("exact", 0)
    np.testing.assert_array_equal(result.factorization.toarray(), target)


@pytest.mark.parametrize("method", FOR_ANY_TARGET)
def test_a_tiny_rotation_causes_no_domain_error(method):
    assert gx.factorize(plain.givens(2, 0, 1, 1e-9) * (1 + 2e-16), method).error < 1.1e-9


@pytest.mark.parametrize("method", FOR_ANY_TARGET)
def test_the_callers_array_is_unchanged_and_the_results_are_equal(method):
    array = np.asfortranarray(gx.planted(12, 30).matrix)
    kept = array.copy()
    one, other = (gx.factorize(array, method).factorization for _ in range(2))
    np.testing.assert_array_equal(array, kept)
    np.testing.assert_array_equal(one.toarray(), other.toarray())
    assert array.flags.writeable


@pytest.mark.parametrize("method", METHODS)
def test_the_scale_of_the_weights_does_not_matter(method):
    path = nx.to_numpy_array(nx.path_graph(3))
    one, *others = (gx.factorize(gx.graph_fourier(path * w), method) for w in (1, 1e12, 1e-12))
    for other in others:
        for name in "error", "off_diagonal":
            np.testing.assert_allclose(other.trace[name], one.trace[name], atol=1e-12)


def python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.slow
def test_threads_change_no_rotation_and_concurrent_runs_are_safe():
    code = """
from concurrent.futures import ThreadPoolExecutor
import givens_explorer as gx
problem = gx.graph_fourier(gx.random_graph("grid", 256))
with ThreadPoolExecutor(3) as pool:
    for result in pool.map(lambda _: gx.factorize(problem, budget=300), range(3)):
        print(result.factorization.pairs.tolist(), result.factorization.angles.tolist())
"""
    one = python(code, NUMBA_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    two = python(
        code, NUMBA_NUM_THREADS="2", OPENBLAS_NUM_THREADS="2", NUMBA_THREADING_LAYER="workqueue"
    )
    assert one == two
    assert len(set(two.splitlines())) == 1


@pytest.mark.slow
def test_importing_the_package_loads_no_plotting_library():
    loaded = python("import sys, givens_explorer.cli.factorize; print(*sys.modules)").split()
    assert "givens_explorer.run" in loaded
    assert not {"panel", "holoviews", "bokeh", "matplotlib"} & set(loaded)


@pytest.mark.parametrize("method", ["jacobi", "l1-two-sided", "best"])
@pytest.mark.parametrize("problem", [gx.planted(24, 100), gx.hadamard(16)], ids=["dense", "exact"])
@pytest.mark.filterwarnings("ignore:polish=")
def test_steps_that_nobody_watched_are_measured_when_the_trace_is_read(
    method, problem, monkeypatch
):
    eager = gx.factorize(problem, method, polish=1)
    monkeypatch.setattr("givens_explorer.run.solver._COSTLY", 0)
    lazy = gx.factorize(problem, method, polish=1)
    assert isinstance(vars(lazy)["trace"], DeferredTrace)
    assert lazy.stop_reason == eager.stop_reason
    assert lazy.error == pytest.approx(eager.error)
    trace = pickle.loads(pickle.dumps(lazy)).trace
    assert type(trace) is dict and lazy.trace is lazy.trace and list(trace) == list(eager.trace)
    for name in "i", "j", "angle", "l1", "error", "density", "off_diagonal":
        np.testing.assert_allclose(trace[name], eager.trace[name], atol=1e-12)


def test_a_result_with_a_deferred_trace_is_a_plain_frozen_dataclass(monkeypatch):
    eager = gx.factorize(gx.dct(8), "jacobi")
    monkeypatch.setattr("givens_explorer.run.solver._COSTLY", 0)
    lazy = gx.factorize(gx.dct(8), "jacobi")
    renamed = dataclasses.replace(lazy, method="mine")
    assert type(renamed.trace) is dict and renamed.method == "mine"
    np.testing.assert_allclose(renamed.trace["error"], eager.trace["error"])
    np.testing.assert_array_equal(renamed.trace["seconds"], lazy.trace["seconds"])
    assert dataclasses.replace(lazy, trace={}).trace == {}
    with pytest.raises(dataclasses.FrozenInstanceError):
        lazy.trace = {}


def test_an_interrupt_inside_a_sweep_keeps_the_whole_sweeps(monkeypatch):
    run = gx.Run(gx.dct(16), budget=20, polish=3)

    def interrupt(self, matrix):
        self.rows[:] = 0
        raise KeyboardInterrupt

    def arm(event):
        if isinstance(event, gx.Sweep):
            monkeypatch.setattr(Residual, "replace", interrupt)

    run.subscribe(arm)
    with pytest.raises(KeyboardInterrupt):
        list(run)
    result = run.result()
    assert (result.stop_reason, len(result.sweeps)) == ("stopped", 1)
    gap = result.factorization.toarray() - result.problem.matrix
    assert result.error == pytest.approx(np.linalg.norm(gap) / 4)


def test_seconds_leave_out_compiling(monkeypatch):
    now = [0.0]

    def compiles(task):
        with numba.core.compiler_lock.global_compiler_lock:
            now[0] += 100
        now[0] += 1
        yield Rotation(0, 1, 0.1)

    monkeypatch.setitem(METHODS, "l1", dataclasses.replace(METHODS["l1"], choose=compiles))
    monkeypatch.setattr(
        "givens_explorer.kernels.jit.time", SimpleNamespace(perf_counter=lambda: now[0])
    )
    assert gx.factorize(gx.dct(4), budget=1).seconds == pytest.approx(1)


def plain_n_eps(problem, method, **options):
    """From the product itself, after each step of a run that is measured throughout."""
    run = gx.Run(problem, method, **options)
    errors = [run.result().error, *(step.error for step in run)]
    return next((count for count, error in enumerate(errors) if error < 0.1), None)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["l1", "jacobi", "elimination", "l1-two-sided", "circuit"])
@pytest.mark.parametrize("problem", [gx.planted(12, 0), gx.planted(12, 9), gx.dct(12)], ids=str)
def test_n_eps_is_the_first_count_under_epsilon(problem, method):
    expected = plain_n_eps(problem, method, budget=40)
    assert gx.factorize(problem, method, budget=40).n_eps == expected


def test_n_eps_in_compare_leaves_a_deferred_trace_unmeasured(monkeypatch):
    problem = gx.planted(24, 20)
    expected = plain_n_eps(problem, "l1")
    monkeypatch.setattr("givens_explorer.run.solver._COSTLY", 0)
    assert gx.factorize(problem).n_eps == expected > 0
    monkeypatch.setattr("givens_explorer.run.solver.measured", lambda *_: pytest.fail("measured"))
    assert list(gx.compare(problem, "l1")["n_eps"]) == [expected]
    assert math.isnan(gx.compare(problem, "l1", budget=3)["n_eps"][0])


def test_n_eps_counts_all_the_rotations_if_only_polishing_gets_under_epsilon():
    problem = gx.random_orthogonal(6)
    rough = gx.factorize(problem, "greedy", budget=11)
    assert rough.n_eps is None
    polished = gx.factorize(problem, "greedy", budget=11, polish=30)
    again = gx.polish(rough.factorization, problem, sweeps=30)
    assert polished.error < 0.1 and polished.n_eps == again.n_eps == 11


def test_the_eigenspace_error_accepts_any_basis_of_a_repeated_eigenvalue():
    star = gx.graph_fourier(gx.random_graph("star", 8))
    result = gx.factorize(star, "jacobi", budget=100)
    basis = result.factorization.toarray()
    assert np.allclose(star.laplacian @ basis, basis * star.eigenvalues)
    assert result.error > 0.1 and result.eigenspace_error < 1e-9
    distinct = gx.factorize(gx.dct(8), "circuit", budget=5)
    assert distinct.eigenspace_error == distinct.error


def test_a_keyword_that_no_method_takes_is_a_type_error():
    with pytest.raises(TypeError, match="no keyword 'efort'"):
        gx.factorize(gx.dct(4), "best", efort=2)
    assert gx.factorize(gx.dct(4), "l1", effort=1, depth=None).stop_reason == "exact"
