import math

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.kernels.kinks import best_turn
from givens_explorer.kernels.rotations import Rotation
from givens_explorer.ui import Microscope
from givens_explorer.ui.microscope.game import OPPONENTS, Game, Pair, advise, par, score

PROBLEMS = [gx.random_orthogonal(5), gx.planted(6, 7), gx.graph_fourier(gx.random_graph("grid", 6))]


@pytest.mark.parametrize("problem", [*PROBLEMS, gx.hadamard(4)], ids=repr)
def test_the_gains_are_those_that_the_descent_sees(problem):
    for (i, j), gain in Game(problem).gains().items():
        rows = problem.matrix.copy()
        assert gain == pytest.approx(best_turn(rows[i], rows[j], 0.0)[0], abs=1e-12)


def test_each_kink_makes_a_zero():
    game = Game(gx.random_orthogonal(5))
    kinks = Pair(game.residual, 1, 3).kinks(math.pi)
    assert len(kinks) == 4 * 5 and (np.diff(kinks) > 0).all()
    assert all(np.abs(game.after(Rotation(1, 3, kink))).min() < 1e-15 for kink in kinks)


@pytest.mark.parametrize("method", OPPONENTS)
@pytest.mark.parametrize("problem", PROBLEMS, ids=repr)
def test_following_the_advice_repeats_the_methods_own_run(problem, method):
    game = Game(problem)
    for step in gx.Run(problem, method, budget=5):
        move, reason = advise(problem, game.residual, method)
        assert move[:3] == (step.i, step.j, pytest.approx(step.angle))
        assert f"rows {step.i} and {step.j}" in reason
        game.apply(move)
        assert game.error == pytest.approx(step.error)
    assert game.moves == 5


def test_a_method_with_no_move_says_why():
    assert "already a signed permutation" in advise(gx.planted(3, 0), np.eye(3), "l1").reason
    star = gx.graph_fourier(gx.random_graph("star", 6))
    run = gx.Run(star, "jacobi", budget=99)
    list(run)
    assert advise(star, run.residual, "jacobi") == (
        None,
        "has nothing to do: its symmetric matrix is already diagonal.",
    )


def test_undo_and_reset_stop_at_the_start():
    game = Game(problem := gx.dct(3))
    game.apply(Rotation(0, 1, 0.3))
    first = game.residual
    game.apply(Rotation(1, 2, 0.4))
    game.undo()
    assert game.moves == 1 and np.array_equal(game.residual, first)
    game.reset()
    game.undo()
    assert game.moves == 0 and np.array_equal(game.residual, problem.matrix)


@pytest.mark.parametrize(
    ("player", "rival", "verdict"),
    [("l1", "elimination", "You win!"), ("l1", "l1", "A draw."), ("elimination", "l1", "fewer.")],
)
def test_the_score_counts_rotations(player, rival, verdict):
    game = Game(problem := gx.hadamard(4))
    for step in gx.Run(problem, player):
        game.apply(Rotation(step.i, step.j, step.angle))
    yours, theirs = score(game, par(problem, rival), "Rival")
    assert yours.startswith("You: exact") and theirs.endswith(verdict)


@pytest.mark.parametrize(
    ("problem", "method", "message"),
    [
        (np.eye(17), "l1", "2 to 16 rows, not 17"),
        (np.eye(1), "l1", "not 1"),
        (np.ones((3, 3)), "l1", "not orthogonal"),
        (np.eye(3), "best", "method must be one of"),
    ],
)
def test_the_page_refuses_what_it_cannot_show(problem, method, message):
    with pytest.raises(gx.InputError, match=message):
        Microscope(problem, method=method)


def follow_advice(problem, method):
    game = Game(problem)
    while (advice := advise(problem, game.residual, method)).rotation:
        assert " 0.0°" not in advice.reason
        game.apply(advice.rotation)
    return game


@pytest.mark.parametrize("method", OPPONENTS)
@pytest.mark.parametrize("problem", PROBLEMS[:2], ids=repr)
def test_following_the_advice_ends_in_a_draw(problem, method):
    game = follow_advice(problem, method)
    assert score(game, par(problem, method), "Rival")[1].endswith("A draw.")
    assert set(np.abs(game.residual).round(2).ravel()) == {0, 1}


@pytest.mark.parametrize(("d", "seed"), [(4, 6), (6, 0), (12, 0)])
def test_an_opponent_that_leaves_only_rounding_has_not_given_up(d, seed):
    problem = gx.random_orthogonal(d, seed)
    yours, theirs = score(follow_advice(problem, "l1"), par(problem, "l1"), "L1")
    assert yours.startswith("You: exact after")
    assert theirs.startswith("L1: exact after") and theirs.endswith("A draw.")


def test_an_opponent_that_never_finishes_is_beaten_by_any_solution():
    ring = gx.graph_fourier(gx.random_graph("ring", 4))
    rival = par(ring, "jacobi")
    assert score(Game(ring), rival, "Jacobi")[1].endswith("Solve it to win.")
    level = follow_advice(ring, "jacobi")
    assert score(level, rival, "Jacobi")[1].endswith("A draw, unless you solve it.")
    solved = follow_advice(ring, "elimination")
    assert solved.moves > len(rival.factorization.angles)
    assert score(solved, rival, "Jacobi")[1].endswith("You win!")


def test_a_player_who_has_used_up_the_opponents_count_is_told():
    game = Game(problem := gx.hadamard(4))
    for _ in range(4):
        assert "won" not in score(game, par(problem, "l1"), "Rival")[1]
        game.apply(Rotation(0, 1, 0.1))
    assert "It has won" in score(game, par(problem, "l1"), "Rival")[1]
