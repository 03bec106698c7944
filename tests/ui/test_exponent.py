"""Lp's exponent, as the pages take it from Python and as they draw it."""

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer import ui
from givens_explorer.ui.compare import examples
from givens_explorer.ui.microscope.game import Pair
from givens_explorer.ui.race.examples import EXAMPLES
from tests import plain
from tests.ui.compare.test_page import finish


def test_a_race_runs_lp_with_the_exponent_that_it_is_given(tmp_path):
    race = ui.Race(gx.dct(6), ["l1", "lp"], exponent=3)
    race.save(tmp_path / "race.html")
    assert race.results[1].error == gx.factorize(gx.dct(6), "lp", exponent=3).error
    with pytest.raises(gx.InputError, match="lp, which is not among the methods"):
        ui.Race(exponent=3)
    with pytest.raises(gx.InputError, match="at most 4"):
        ui.Race(methods="lp", exponent=5)


@pytest.mark.parametrize(
    ("settings", "label"),
    [
        ({"exponent": [0.5, 3]}, "Lp descent"),
        ({"exponent": 3, "budget": [4, 9]}, "Lp descent, p = 3"),
    ],
    ids=["varied", "fixed"],
)
def test_the_compare_page_makes_the_runs_of_compare(settings, label, visit):
    arguments = {"target": "random", "methods": ["lp", "greedy"], "d": 6, "seeds": 1} | settings

    async def steps(tab):
        picture = await finish(tab)
        assert picture["methods"][0]["label"] == label
        assert "p =" not in picture["headline"] + picture["columns"][0]["detail"]
        dots = [each["dots"][0][1] for column in picture["columns"] for each in column["series"]]
        assert dots == pytest.approx(gx.compare(**arguments)["error"].tolist(), rel=1e-3)

    visit(lambda: ui.Compare(**arguments), steps)


def test_curves_tell_two_exponents_apart():
    results = [gx.factorize(gx.dct(4), "lp", exponent=exponent) for exponent in (0.5, 2)]
    labels = {curve.label for curve in ui.curves(*results).traverse(lambda x: x, ["Curve"])}
    assert labels == {"Lp descent, p = 0.5", "Lp descent, p = 2"}


@pytest.mark.parametrize("exponent", [0.5, 1, 1.5, 2, 4])
def test_the_microscopes_g_is_the_potential_of_the_turned_rows(exponent):
    matrix = gx.random_orthogonal(5).matrix
    pair, angles = Pair(matrix, 0, 1, exponent), np.linspace(-0.8, 0.8, 3201)
    turned = [plain.givens(2, 0, 1, angle).T @ matrix[:2] for angle in angles]
    expected = plain.power_potential(np.abs(turned), exponent).sum(axis=(1, 2))
    np.testing.assert_allclose(pair.g(angles), expected)
    assert pair.g(pair.lowest()) <= expected.min() + 1e-6


def test_the_trap_example_tells_the_truth():
    example = EXAMPLES["A trap for L1"]
    problem = example.target.build().problem
    assert not len(gx.factorize(problem, "l1").trace["i"])
    assert gx.factorize(problem, "lp", exponent=example.exponent).error < 0.1


@pytest.mark.slow
@pytest.mark.parametrize(("length", "best"), [("short", 0.75), ("long", 2)])
def test_the_best_exponent_is_where_the_examples_say(length, best):
    example = examples.EXAMPLES[f"The best exponent, for a {length} product"]
    d, k = example.target.dimension, example.target.values["k"]
    exponents = [0.5, 0.75, 1, 1.5, 2, 4]
    table = gx.compare("planted", example.methods, d=d, k=k, exponent=exponents, seeds=5)
    assert table.groupby(["method", "exponent"])["error"].mean().idxmin() == ("lp", best)
