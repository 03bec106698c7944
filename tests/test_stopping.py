import itertools
import json
import signal
import sys

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.cli import factorize, main
from givens_explorer.run import DrivenRun
from tests.stopping import PLANNERS, PLAYING, judge, phases


@pytest.fixture
def interrupted(tmp_path, monkeypatch, capsys):
    """Run `factorize` with Ctrl-C at the event of some number, and give its status and report."""
    monkeypatch.chdir(tmp_path)

    def run(line, number):
        def listened_to(*arguments, **options):
            run, count = DrivenRun(*arguments, **options), itertools.count()
            run.subscribe(lambda _: next(count) == number and signal.raise_signal(signal.SIGINT))
            return run

        monkeypatch.setattr(factorize, "DrivenRun", listened_to)
        monkeypatch.setattr(sys, "argv", ["givens-explorer", "factorize", *line.split(), "--json"])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code or 0, json.loads(capsys.readouterr().out)

    return run


@pytest.mark.slow
@pytest.mark.parametrize("method", PLANNERS)
def test_ctrl_c_in_any_phase_keeps_a_whole_plan(method, interrupted, tmp_path):
    graph = gx.random_graph("barabasi-albert", 10 if method == "circuit" else 48)
    (tmp_path / "g.csv").write_text(
        "source,target\n" + "".join(f"{a},{b}\n" for a, b in graph.edges)
    )
    graph = gx.read_graph("g.csv")
    whole, middles = phases(gx.graph_fourier(graph), method)
    kept = []
    for phase, number in middles:
        status, report = interrupted(f"g.csv --method {method}", number)
        assert status == 130
        assert report["stop_reason"] == (whole.stop_reason if phase == PLAYING else "stopped")
        kept.append((phase, gx.Factorization.load(report["output"])))
    judge(graph, method, whole, kept)


def test_the_rest_of_a_large_plan_goes_unmeasured_and_gives_the_same_result():
    problem = gx.graph_fourier(gx.random_graph("ring", 256))
    run, errors = DrivenRun(problem, "spectral", budget=100), []
    run.subscribe(lambda event: isinstance(event, gx.Step) and errors.append(event.error))
    run.step()
    run.wind_up()
    list(run)
    kept, whole = run.result(), gx.factorize(problem, "spectral", budget=100)
    assert np.isnan(errors).tolist() == [False] + [True] * 99
    assert kept.factorization.pairs.tolist() == whole.factorization.pairs.tolist()
    assert kept.factorization.angles.tolist() == whole.factorization.angles.tolist()
    # A ring's columns can be matched in several ways that tie, and rounding picks one of them.
    gap = kept.factorization.toarray() - kept.problem.matrix
    assert np.linalg.norm(gap) / np.sqrt(len(gap)) == pytest.approx(whole.error, abs=1e-12)
    assert kept.trace["error"] == pytest.approx(whole.trace["error"])


def test_ctrl_c_while_a_plan_is_played_starts_no_polishing(interrupted):
    whole, middles = phases(gx.graph_fourier(gx.dataset("karate")), "spectral")
    status, report = interrupted("karate --method spectral --polish 50", middles[-1][1])
    assert (status, report["stop_reason"]) == (130, "stopped")
    assert report["off_diagonal"] == pytest.approx(whole.off_diagonal)


@pytest.mark.parametrize(
    ("line", "number", "warning"),
    [
        ("karate --method greedy", 2, "too poor to use as a filter"),
        ("karate --method circuit", 0, "too poor to use in place of the target"),
        ("karate --method l1", 150, None),
    ],
)
def test_a_result_that_is_too_poor_to_use_says_so(interrupted, line, number, warning):
    _, report = interrupted(line, number)
    said = [note for note in report["notes"] if "too poor" in note]
    assert [warning in note for note in said] == ([True] if warning else [])


@pytest.mark.parametrize(("budget", "is_poor"), [(1, True), (172, False)])
def test_so_does_one_that_had_too_small_a_budget(tmp_path, monkeypatch, capsys, budget, is_poor):
    line = f"givens-explorer factorize karate --budget {budget} --output {tmp_path / 'f.npz'}"
    monkeypatch.setattr(sys, "argv", line.split())
    with pytest.raises(SystemExit):
        main()
    assert ("too poor to use" in capsys.readouterr().out) == is_poor
