"""Back and Forward without a browser: what no address can say, and what is refused."""

import networkx as nx

import givens_explorer as gx
from givens_explorer.ui import Compare, Race
from givens_explorer.ui.race.live import LivePlayer
from givens_explorer.ui.shell.workers import MEMORY


def test_arguments_overrule_the_first_address_but_not_back(visit, at):
    async def steps(tab):
        own = tab.page._settings.target.source
        assert tab.address == "?methods=jacobi&view=wiring" and not tab.page.notices.shown
        tab.go("?problem=dct&d=8&methods=l1")
        assert tab.number("d")[1] == "8" and tab.address == "?problem=dct&d=8&methods=l1"
        tab.go("?methods=jacobi")
        assert tab.page._settings.target.source is own and tab.number("d")[1] is None

    at("problem=ring&d=99999&methods=no&view=wiring")
    visit(lambda: Race(gx.dct(4), ["jacobi"]), steps)


def test_a_bad_entry_of_the_history_falls_back_and_is_replaced(visit):
    async def steps(tab):
        tab.go("?problem=hadamard&d=12")
        (complaint,) = tab.page.notices.shown
        assert "power of two" in complaint and tab.page.history.address["replace"]
        assert tab.address.startswith("?problem=hadamard&d=128&")

    visit(Race, steps)


def test_values_and_seeds_that_only_python_can_give_outlast_back(visit):
    def target(seed, shape):
        return getattr(nx, shape)(6)

    async def steps(tab):
        first = tab.address
        tab.page._settings.edit(vary="budget")
        tab.go(first)
        question = tab.page._answer.question
        assert (question.values, question.seeds) == (["path_graph", "cycle_graph"], [5, 3])
        assert tab.address == first and not tab.page.notices.shown

    visit(lambda: Compare(target, "l1", shape=["path_graph", "cycle_graph"], seeds=[5, 3]), steps)


def test_a_race_past_the_servers_memory_leaves_the_last_one_and_its_settings(visit, monkeypatch):
    async def steps(tab):
        player = tab.find(LivePlayer)
        tab.send(player, {"type": "have", "value": 0, "feed": -1, "viewer": "test"})
        await tab.until(lambda: player.feed.lanes)
        feed, address = player.feed, tab.address
        monkeypatch.setattr(MEMORY, "limit", MEMORY.used + 10**7)
        for change in lambda: tab.type("d", 2000), lambda: tab.go("?problem=dct&d=2000"):
            change()
            assert "MB to spare" in "".join(tab.page.notices.shown)
            assert (player.feed, tab.address, tab.number("d")[1]) == (feed, address, "128")

    visit(Race, steps)
