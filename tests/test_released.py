"""What release 0.3.0 (16558dd) gave, and every later one must. `data/released/` was made by it."""

import hashlib
import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.experiments.profiles import FIGURES, PROFILES, trials_of
from givens_explorer.experiments.trials import Trial, compute

FOLDER = Path(__file__).parent / "data" / "released"
RELEASED = json.loads((FOLDER / "runs.json").read_text())
# No two entries of these tie, so no machine's rounding can change a choice of pair.
TARGETS = {
    "real": lambda: gx.random_orthogonal(9, 1),
    "complex": lambda: gx.random_unitary(6, 2),
    "graph": lambda: gx.graph_fourier(weights()),
}


def weights():
    upper = np.triu(np.random.default_rng(3).random((8, 8)), 1)
    return upper + upper.T


def digest_of_keys(profile):
    keys = [trial.key for figure in FIGURES for trial in trials_of(profile, figure)]
    return hashlib.sha256("\n".join(keys).encode()).hexdigest()


def rotations_of(target, method):
    fast = gx.factorize(TARGETS[target](), method, budget=10).factorization
    return np.column_stack([fast.pairs, fast.angles, fast.phases])


def record_of(settings):
    trial = Trial(*settings)
    record = compute(trial, gx.dataset(trial.target) if trial.needs_dataset else None)
    of_this_machine = "commit", "hardware", "seconds", "total_seconds"
    return {name: value for name, value in record.items() if name not in of_this_machine}


@pytest.mark.parametrize("profile", PROFILES)
def test_the_trials_have_the_same_keys(profile):
    assert digest_of_keys(profile) == RELEASED["keys"][profile]


@pytest.mark.parametrize(("settings", "released"), RELEASED["trials"])
def test_a_trial_gives_the_same_record(settings, released):
    record = record_of(settings)
    assert list(record) == list(released)
    # Rounding decides which entries of a graph's eigenvectors are exactly zero.
    unsteady = {"density"} if "edges" in released else set()
    for name in released.keys() - unsteady:
        value = released[name]
        expected = np.array(value) if name == "curve" else value
        assert record[name] == pytest.approx(expected, abs=1e-7), name


@pytest.mark.parametrize(("target", "method", "released"), RELEASED["rotations"])
def test_a_method_makes_the_same_rotations(target, method, released):
    assert rotations_of(target, method) == pytest.approx(np.array(released), abs=1e-6)


def test_its_pickles_load():
    old = pickle.loads((FOLDER / "objects.pickle").read_bytes())
    for result in old["results"]:
        gap = result.factorization.toarray() - result.problem.matrix
        assert np.linalg.norm(gap) / np.sqrt(len(gap)) == pytest.approx(result.error, abs=1e-12)
        assert result.method in repr(result) and result.method in result._repr_html_()
        assert result.eigenspace_error <= result.error
    again = gx.factorize(gx.planted(8, 5), "l1")
    assert [result.n_eps for result in old["results"][1:]] == [again.n_eps, None, 0, None]
    star = old["results"][0].problem
    assert gx.factorize(star, "multiscale").factorization.labels == star.labels
    started, *steps, sweep, finished = old["events"]
    assert (started.budget, sweep.index, finished.rotations) == (3, 1, 3)
    assert [step.index for step in steps if isinstance(step, gx.Step)] == [1, 2, 3]
    assert old["state"].occupied == (1, 3) and "OPENQASM" in old["state"].to_qasm()
