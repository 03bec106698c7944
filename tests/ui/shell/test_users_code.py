"""A bug in a user's own method or target is reported with its line, on every page."""

import inspect
import sys

import networkx as nx
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.ui import Compare, GraphFourier, Race
from givens_explorer.ui.race.live import LivePlayer
from givens_explorer.ui.shell.connection.greeter import Greeter
from givens_explorer.ui.shell.workers import explain


def invert(matrix):
    return np.linalg.inv(0 * matrix)


def buggy(residual):
    yield 0, 1, 0.5
    invert(residual)


LINE = inspect.getsourcelines(invert)[1] + 1
REPORT = (
    f"LinAlgError: Singular matrix. It arose at line {LINE} of test_users_code.py, in invert: "
    "return np.linalg.inv(0 * matrix)"
)


@pytest.fixture
def registered():
    gx.register_method("buggy", buggy)
    yield
    del METHODS["buggy"]


def test_the_race_gives_the_users_innermost_line(visit, registered):
    async def steps(tab):
        player = tab.find(LivePlayer)
        tab.send(player, {"type": "have", "value": 0, "feed": -1, "viewer": "test"})
        await tab.until(lambda: player.feed.lanes)
        tab.send(player, {"type": "want", "value": 5, "feed": player.feed.number})
        await tab.until(lambda: player.feed.lanes[0].failure)
        assert player.feed.lanes[0].failure == REPORT

    visit(lambda: Race(gx.dct(4), ["buggy"]), steps)


def test_a_method_that_exits_fails_and_holds_nothing_up(visit, registered):
    gx.register_method("buggy", lambda residual: sys.exit(3))

    async def steps(tab):
        tab.send(tab.find(Greeter), {"dark": False})
        await tab.until(lambda: tab.page.runs and not tab.page.runs.busy)
        assert tab.page.runs.by_method["buggy"].failure.startswith("SystemExit: 3. It arose at")

    visit(lambda: GraphFourier(nx.path_graph(4), methods=["buggy"]), steps)


def test_graph_fourier_gives_it(visit, registered):
    async def steps(tab):
        tab.send(tab.find(Greeter), {"dark": False})
        await tab.until(lambda: tab.page.runs and not tab.page.runs.busy)
        assert tab.page.runs.by_method["buggy"].failure == REPORT

    visit(lambda: GraphFourier(nx.path_graph(4), methods=["buggy"]), steps)


@pytest.mark.parametrize(
    ("target", "method"), [("dct", "buggy"), (lambda seed, d: invert(np.eye(d)), "jacobi")]
)
def test_compare_gives_it_for_a_method_and_for_a_target(visit, registered, target, method):
    async def steps(tab):
        tab.send(tab.find(Greeter), {"dark": False})
        await tab.until(lambda: "error" in tab.page.notices.shown.values())
        assert any(text.endswith(REPORT) for text in tab.page.notices.shown)

    visit(lambda: Compare(target, [method], d=[4, 6], seeds=1), steps)


def test_the_caller_is_not_blamed_for_what_the_package_raises():
    with pytest.raises(gx.InputError) as caught:
        gx.hadamard(3)
    assert explain(caught.value) == str(caught.value)
