"""Few electrons in many modes."""

import numpy as np
import pytest
from scipy.linalg import null_space

import givens_explorer as gx
from givens_explorer.algorithms.circuit.goals import State
from givens_explorer.algorithms.circuit.layers import Layers
from givens_explorer.algorithms.circuit.search import Search
from tests import plain

pytestmark = pytest.mark.filterwarnings("error")


def orbitals(d, m, draw=gx.random_orthogonal):
    return draw(d, 1).matrix[:, :m].copy()


def checked(block, **limits):
    state = gx.slater(block, **limits)
    overlap = np.linalg.det(block.conj().T @ plain.rebuild(state.circuit)[:, list(state.occupied)])
    assert state.infidelity == pytest.approx(1 - abs(overlap) ** 2, abs=1e-12)
    assert len(state.circuit.angles) <= limits.get("budget", np.inf)
    assert state.circuit.depth <= limits.get("depth", np.inf)
    return state


@pytest.mark.parametrize("hole", [False, True])
def test_one_particle_in_260_modes_needs_no_search(monkeypatch, hole):
    monkeypatch.setattr(Search, "work", lambda _: pytest.fail("It searched."))
    orbital = orbitals(260, 1)
    state = checked(null_space(orbital.T) if hole else orbital, budget=5)
    assert state.infidelity == pytest.approx(1 - np.convolve(orbital[:, 0] ** 2, np.ones(6)).max())


@pytest.mark.parametrize("draw", [gx.random_orthogonal, gx.random_unitary])
@pytest.mark.parametrize(
    "limits", [{"budget": 0}, {"budget": 3}, {"depth": 0}, {"depth": 2}, {"budget": 4, "depth": 3}]
)
def test_the_search_finds_nothing_better(draw, limits):
    orbital = orbitals(8, 1, draw)
    search = Search(State(orbital), limits.get("budget"), 0, limits.get("depth"))
    list(search.work())
    assert checked(orbital, **limits).infidelity <= 1 - np.exp(-search.best.loss / 2) + 1e-9


def test_one_electron_takes_the_fewest_rotations_also_across_zeros():
    orbital = np.array([[0, 0.1, 0, 0, -0.7j, 0.7, 0.1, 0]]).T
    exact = checked(orbital)
    assert exact.infidelity < 1e-22 and (len(exact.circuit.angles), exact.circuit.depth) == (5, 3)
    counts = [len(checked(orbital, infidelity=x).circuit.angles) for x in (1, 0.03, 0.015, 0.005)]
    assert counts == [0, 1, 2, 5]
    with pytest.warns(gx.InputWarning, match=r"not reached.*0\.02"):
        checked(orbital, budget=1, infidelity=0.005)


def test_no_more_layers_are_fitted_than_the_budget_could_fill(monkeypatch):
    depths, deepen = [], Layers.deepen
    monkeypatch.setattr(Layers, "deepen", lambda self: depths.append(self.depth) or deepen(self))
    checked(orbitals(34, 2), budget=3)
    assert len(depths) == 3
