"""`compare`, held against `factorize` alone, in one process and in many."""

import math
import multiprocessing
import signal
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.experiments.comparing import runner
from givens_explorer.experiments.comparing.verdict import judge

MEASURES = ["error", "eigenspace_error", "off_diagonal", "n_eps", "rotations"]


def alone(problem, method, budget=None):
    result = gx.factorize(problem, method, budget=budget)
    start = gx.factorize(problem, "l1", budget=0).error
    under = np.flatnonzero(np.append(start, result.trace["error"]) < 0.1)
    return [
        result.error,
        gx.eigenspace_error(result.problem, result.factorization),
        result.off_diagonal,
        under[0] if under.size else math.nan,
        len(result.factorization.angles),
    ], result.stop_reason


def expect_rows(table, problem_of):
    assert len(table)
    for _, row in table.iterrows():
        numbers, reason = alone(problem_of(row), row["method"], row.get("budget"))
        assert list(row[MEASURES]) == pytest.approx(numbers, abs=1e-12, nan_ok=True)
        assert row["stop_reason"] == reason


@pytest.fixture
def own_method():
    """One that exists only in this process."""
    angle = 0.3

    def neighbours(R):
        for i in range(len(R) - 1):
            yield i, i + 1, angle

    gx.register_method("neighbours", neighbours)
    yield "neighbours"
    del METHODS["neighbours"]


def test_seconds_are_those_of_the_method_alone(own_method, monkeypatch):
    now = [0.0]

    def a_second_a_step(R):
        while True:
            now[0] += 1
            yield 0, 1, 0.3

    def slow_target(seed):
        now[0] += 100
        return gx.dct(4)

    monkeypatch.setattr("givens_explorer.run.stopwatch.clock", lambda: now[0])
    gx.register_method(own_method, a_second_a_step)
    assert list(gx.compare(slow_target, own_method, budget=[2, 5], seeds=1)["seconds"]) == [2, 5]


def test_every_combination_has_its_row_as_factorize_gives_it():
    table = gx.compare("planted", d=16, k=[0, 12], budget=(5, 60), seeds=2)
    assert list(table) == [
        "d",
        "k",
        "budget",
        "seed",
        "method",
        *MEASURES,
        "seconds",
        "stop_reason",
    ]
    assert list(table[["k", "budget", "seed", "method"]].itertuples(index=False, name=None)) == [
        (k, budget, seed, method)
        for k in (0, 12)
        for budget in (5, 60)
        for seed in (0, 1)
        for method in ("l1", "greedy", "jacobi")
    ]
    assert set(table["n_eps"].isna()) == {True, False}
    expect_rows(table, lambda row: gx.planted(16, row["k"], row["seed"]))


def test_a_graph_models_parameters_reach_it_and_repeated_eigenvalues_count():
    methods = ["jacobi", "best", "multiscale"]
    table = gx.compare(
        "watts-strogatz",
        methods,
        d=12,
        neighbours=6,
        p=np.array([0, 0.5]),
        normalized=True,
        seeds=[7],
    )
    assert (table["eigenspace_error"] < table["error"] - 0.01).any()

    def problem_of(row):
        return gx.graph_fourier(nx.watts_strogatz_graph(12, 6, row["p"], 7), normalized=True)

    expect_rows(table, problem_of)


@pytest.mark.parametrize("name", ["planted", "planted-unitary"])
def test_n_eps_is_exact_where_the_steps_go_unmeasured(name):
    methods = ["jacobi", "l1-two-sided"]
    table = gx.compare(name, methods, d=256, k=40, budget=90, seeds=1)
    assert table["n_eps"].between(5, 89).all()
    expect_rows(table, lambda row: gx.planted(256, 40, unitary=name != "planted"))


def test_a_function_is_called_once_a_draw_and_may_return_any_target():
    calls = []

    def target(seed, kind, weights):
        calls.append((seed, kind))
        return made(seed, kind)

    def made(seed, kind):
        problem = gx.random_orthogonal(6, seed)
        return {"graph": nx.path_graph(4 + seed), "array": problem.matrix, "problem": problem}[kind]

    kinds = ["graph", "array", "problem"]
    table = gx.compare(target, kind=kinds, weights=np.eye(2), seeds=2)
    assert calls == [(seed, kind) for seed in range(2) for kind in kinds]
    graphs = table["kind"] == "graph"
    expect_rows(table[graphs], lambda row: gx.graph_fourier(made(row["seed"], "graph")))
    expect_rows(table[~graphs], lambda row: made(row["seed"], "problem"))


def test_a_target_that_is_not_random_runs_once_unless_asked():
    karate = gx.dataset("karate")
    for target in "karate", karate:
        table = gx.compare(target, "greedy", budget=[10, 20])
        assert len(table) == 2
        expect_rows(table, lambda row: gx.graph_fourier(karate))
    with pytest.warns(gx.InputWarning, match="not random"):
        assert len(gx.compare("hadamard", "l1", d=4, seeds=3)) == 3
    assert len(gx.compare("random", "l1", d=4)) == 10


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ("plated", {}, "no target 'plated'"),
        ("planted", {"m": 3}, "no setting 'm'. It takes d, k"),
        ("planted", {"k": [4, -1]}, "k must be a whole number"),
        ("planted", {"k": []}, "empty list"),
        ("planted", {"d": [8, 10**5]}, "past the limit"),
        ("planted", {"budget": [4, 2.5]}, "budget must be a whole number"),
        ("planted", {"methods": ["l1", "l2"]}, "no method 'l2'"),
        (
            "planted",
            {"methods": ["multiscale"]},
            "'planted' is a matrix, and multiscale needs a graph",
        ),
        ("planted", {"seed": 3}, "Use seeds="),
        ("planted", {"seeds": 0}, "seeds must be"),
        ("planted", {"seeds": [1, -1]}, "A seed must be"),
        ("planted", {"seeds": 10**9}, "Give fewer"),
        ("planted", {"workers": 0}, "workers must be"),
        ("planted", {"workers": 2, "scheduler": "tcp://127.0.0.1:0"}, "cannot go with"),
        ("hadamard", {"d": [8, 12]}, "power of two"),
        ("barabasi-albert", {"d": [64, 8], "m": 8}, "With d = 8, m must be .* from 1 to 7, not 8"),
        ("erdos-renyi", {"p": [0.5, math.nan]}, "p must be a number from 0 to 1"),
        ("grid", {"periodic": "no"}, "True or False"),
        ("karate", {"normalized": "no"}, "True or False"),
        (np.eye(3), {"d": [3, 4]}, "a fixed matrix or graph"),
        (np.ones((3, 3)), {}, "not orthogonal"),
        (lambda size: None, {"size": 4}, r"called as <lambda>\(seed=\.\.\., size=\.\.\.\)"),
        (lambda seed, error: None, {"error": 4}, "a column of the results"),
    ],
)
def test_bad_arguments_are_refused_before_any_work(target, options, message, monkeypatch):
    monkeypatch.setattr(runner, "RowRun", lambda *_: pytest.fail("work began"))
    with pytest.raises(gx.InputError, match=message):
        gx.compare(target, **options)


def test_a_run_that_fails_is_a_row_with_its_reason():
    def target(seed, size):
        return gx.dct(size // seed)

    with pytest.warns(gx.InputWarning, match="1 of 2 runs failed"):
        table = gx.compare(target, "l1", size=4, seeds=2)
    assert table["stop_reason"][0].startswith("failed: ZeroDivisionError")
    assert table[MEASURES].iloc[0].isna().all()
    expect_rows(table[1:], lambda row: gx.dct(4))


@pytest.mark.parametrize("swallowed", [False, True])
def test_ctrl_c_returns_the_seeds_that_are_done(swallowed, capsys):
    def target(seed, size):
        try:
            if seed == 2:
                signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt as error:
            raise SystemError("as a kernel may") if swallowed else error from None
        return gx.random_orthogonal(size, seed)

    with pytest.warns(gx.InputWarning, match="Stopped after 4 of 20 runs"):
        table = gx.compare(target, "l1", size=[4, 5], progress=True)
    assert table[["size", "seed"]].to_numpy().tolist() == [[4, 0], [4, 1], [5, 0], [5, 1]]
    assert "4/20" in capsys.readouterr().err


@pytest.mark.slow
def test_one_process_two_workers_and_a_cluster_give_the_same_rows(own_method, cluster):
    def target(seed, size):
        return nx.barabasi_albert_graph(size, 2, seed)

    def rows(**where):
        table = gx.compare(target, ["greedy", own_method], size=[8, 12], seeds=3, **where)
        return table.drop(columns="seconds")

    here, others = rows(), set(multiprocessing.active_children())
    assert len(here) == 12 and here["error"].notna().all()
    pd.testing.assert_frame_equal(rows(workers=2), here, check_exact=True)
    assert set(multiprocessing.active_children()) == others
    pd.testing.assert_frame_equal(rows(scheduler=cluster[0]), here, check_exact=True)


@pytest.mark.slow
def test_a_script_needs_no_main_guard_for_its_workers(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import givens_explorer as gx\n"
        "def target(seed): return gx.hadamard(4)\n"
        "print(*gx.compare(target, 'elimination', seeds=2, workers=1)['stop_reason'])"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "exact exact\n"


def test_what_cannot_be_sent_to_a_worker_is_refused():
    lock = threading.Lock()
    with pytest.raises(gx.InputError, match="cannot be sent to another process"):
        gx.compare(lambda seed: lock, workers=2)


def test_a_winner_is_named_when_scipys_tests_part_it_from_the_rest():
    random, named = np.random.default_rng(0), []
    for _ in range(200):
        scores = random.normal([0, 1], 1, (10, 2))
        gaps = scores[:, 1] - scores[:, 0]
        ahead = int(np.sum(gaps * gaps.mean() > 0))
        signs = stats.binomtest(ahead, 10).pvalue if ahead > 5 else 1
        sure = min(stats.ttest_rel(*scores.T).pvalue, signs) < 0.025
        verdict = judge(scores)
        assert verdict.winner == (int(gaps.mean() < 0) if sure else None)
        assert verdict.wins == [np.sum(gaps > 0), np.sum(gaps < 0)]
        named.append(sure)
    assert 20 < sum(named) < 180


def test_equal_methods_are_seldom_parted_and_rounding_never():
    random = np.random.default_rng(0)
    assert sum(judge(random.random((10, 2))).winner is not None for _ in range(1000)) <= 50
    assert judge(np.array([[1e-16, 3e-16, 0.5]] * 10)) == (None, [0, 1], [0, 0, 0])
    assert judge(np.array([[0.1, 0.9]])).winner is None
    assert judge(np.array([[0.1, 0.9]]), random=False).winner == 0
