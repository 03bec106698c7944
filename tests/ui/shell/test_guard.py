"""A page that has been altered can change nothing that its controls could not."""

import base64
import gzip
import math

import panel_material_ui as pmui
import pytest
from bokeh.events import Tap
from panel.custom import ReactiveESM
from panel.reactive import Reactive

import givens_explorer as gx
from givens_explorer.ui import GraphFourier, Microscope, Paper, Race
from givens_explorer.ui.microscope.cells import Cells
from givens_explorer.ui.microscope.game import MAX_MOVES
from givens_explorer.ui.microscope.record import record
from givens_explorer.ui.race.lane import MAX_POLISHINGS
from givens_explorer.ui.race.live import LivePlayer
from givens_explorer.ui.shell.guard import patches
from givens_explorer.ui.shell.workers import MEMORY
from givens_explorer.ui.widgets.controls import Buttons, Slider

PAGES = [Race, Microscope, GraphFourier, Paper]
NONSENSE = [None, True, -1, 10**400, math.nan, math.inf, "9,9", [], [[]], b"x", {"value": "1"}]


def state_of(layout):
    return [
        (widget, name, value)
        for widget in layout.select(Reactive)
        for name, value in widget.param.values().items()
        if isinstance(value, int | float | str | list | dict | None)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_no_property_but_a_controls_value_reaches_the_server(visit, page):
    async def steps(tab):
        before, tried = state_of(tab.layout), 0
        for widget in tab.layout.select(ReactiveESM):
            data = tab.model(widget).data
            for name in data.properties() - {"value", "dark_theme"}:
                for other in 30_000_000, "other", True, False, ["other"], {"other": 1}:
                    if data.lookup(name).property.is_valid(other) and name in widget.param:
                        tab.set(widget, **{name: other})
                        tried += 1
        assert tried > 100
        assert state_of(tab.layout) == before

    visit(page, steps)


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_nonsense_sent_to_any_widget_changes_nothing(visit, page):
    async def steps(tab):
        before = state_of(tab.layout)
        keys = "value", "type", "item", "dark", "keywords", "size", "piece", "moves", "name"
        messages = [*NONSENSE, *({key: odd} for key in keys for odd in NONSENSE[3:-1])]
        assert len(tab.layout.select(ReactiveESM)) > 10
        for widget in tab.layout.select(ReactiveESM):
            for message in messages:
                tab.send(widget, message)
        assert state_of(tab.layout) == before

    visit(page, steps)


@pytest.mark.parametrize(
    ("page", "name", "words"),
    [
        (Race, "k", "Planted K must be a whole number from 0 to 1000000"),
        (Race, "d", "Dimension d must be a whole number from 2 to 4096"),
        (Race, "budget", "Budget must be a whole number from 0 to 1000000"),
        (GraphFourier, "budget", "Budget must be a whole number from 0 to 1000000"),
        (Microscope, "d", "Dimension d must be a whole number from 2 to 16"),
    ],
)
def test_a_field_keeps_the_servers_bounds(visit, page, name, words):
    async def steps(tab):
        before = tab.number(name), tab.address
        for number in 30_000_000, -5:
            assert tab.type(name, number) == f"{words}, not “{number}”."
            assert (tab.number(name), tab.address) == before
        assert not tab.type(name, 8) and tab.number(name)[1] == "8"

    visit(page, steps)


def test_a_select_takes_only_the_options_that_the_server_offers(visit):
    async def steps(tab):
        problem = tab.find(pmui.Select, "Problem")
        for name in "own", "Real graph", "dataset":  # never offered, and greyed out
            tab.set(problem, options=[name], disabled_options=[], value=name)
            assert problem.value == "random"
        tab.set(problem, value="DCT")
        assert problem.value == "dct"

    visit(Microscope, steps)


def test_a_slider_stops_at_the_servers_end(visit):
    async def steps(tab):
        strength = tab.find(Slider, "Strength")
        tab.set(strength, end=10**9, value=10**8)
        assert strength.value == tab.page._settings.strength < 100
        tab.send(strength, {"value": 10**8})
        assert strength.value == tab.page._settings.strength == 100

    visit(GraphFourier, steps)


def test_a_greyed_out_button_that_the_browser_changes_is_shown_as_it_is(visit):
    async def steps(tab):
        export = tab.find(pmui.MenuButton, "Export")
        tab.set(export, disabled=False)
        assert export.disabled and tab.model(export).data.disabled

    visit(Race, steps)


def test_a_menu_takes_only_its_own_items(visit):
    async def steps(tab):
        examples = tab.find(pmui.MenuButton, "Examples")
        for item in -1, len(examples.items), [1], None:
            tab.send(examples, {"type": "click", "item": item})
        assert examples.value is None
        tab.send(examples, {"type": "click", "item": 1})
        assert tab.find(pmui.Select, "Problem").value == "hadamard"

    visit(Race, steps)


def test_polishing_is_bounded_in_number_and_by_memory(visit, monkeypatch):
    async def steps(tab):
        player = tab.find(LivePlayer)
        tab.send(player, {"type": "have", "value": 0, "feed": -1, "viewer": "test"})
        await tab.until(lambda: player.feed.lanes)
        (lane,), notices = player.feed.lanes, tab.page.notices

        def polish(count, lane=0):
            message = {"type": "polish", "value": count, "lane": lane, "feed": player.feed.number}
            tab.send(player, message)

        polish(1, lane=-1)
        polish(1, lane=1)
        polish(10**9)
        assert lane.wanted_polishings == 0
        assert f"at most {MAX_POLISHINGS} times" in "".join(notices.shown)
        monkeypatch.setattr(MEMORY, "limit", MEMORY.used + 10**6)  # a polishing keeps 320 kB
        polish(4)
        assert lane.wanted_polishings == 0 and "MB of memory" in "".join(notices.shown)
        polish(3)
        assert lane.wanted_polishings == 3

    visit(lambda: Race(gx.dct(4), ["l1"], budget=1000), steps)


def test_a_player_has_three_views_and_remembers_few_viewers(visit):
    async def steps(tab):
        player = tab.find(LivePlayer)
        for view in "wiring", "</script>":
            tab.set(player, view=view)
        assert player.view == "wiring"
        for viewer in range(1000):
            tab.send(player, {"type": "have", "value": 9, "feed": -1, "viewer": str(viewer)})
        assert "999" in player._requests and len(player._requests) <= 16

    visit(Race, steps)


def test_the_microscope_takes_only_its_own_pairs_angles_and_buttons(visit):
    async def steps(tab):
        page, buttons = tab.page, tab.find(Buttons)
        gains, plot = tab.find(Cells), page._board._arches.figure
        for pair in "1,3", "2,2", "-1,0", "0,4":
            tab.send(gains, pair)
        for x in 10.0, math.nan, None:
            tab.document.callbacks.trigger_event(Tap(plot, x=x))
        assert page._move[:3] == (1, 3, math.radians(10))
        tab.send(buttons, "Apply")
        tab.set(buttons, locked=[])
        tab.send(buttons, "Apply")  # which is locked until there is an angle
        assert page.game.moves == 1

        kept = record(page.game)
        tab.send(page._saved_state, kept | {"moves": kept["moves"] * (MAX_MOVES + 1)})
        assert page.game.moves == 1
        tab.send(page._saved_state, kept | {"moves": kept["moves"] * MAX_MOVES})
        tab.send(buttons, "Next kink")
        tab.send(buttons, "Apply")
        assert page.game.moves == MAX_MOVES
        assert "at most 2,000 rotations" in "".join(page.notices.shown)

    visit(lambda: Microscope(gx.hadamard(4)), steps)


def sent(value):
    return {"kind": "MessageSent", "msg_data": {"type": "map", "entries": [["piece", value]]}}


def packed(size):
    return {"type": "bytes", "data": base64.b64encode(gzip.compress(bytes(size))).decode()}


def test_a_raw_message_may_unpack_to_only_so_much():
    half = sent(packed(patches.MAX_UNPACKED // 2))
    assert patches.admitted([half, half]) == [half, half]
    assert patches.admitted([half, half, sent(packed(1))]) == []
    assert patches.admitted([sent({"type": "bytes", "data": "not packed"})]) == []


def test_a_raw_message_builds_no_array_and_no_model():
    plain = {"kind": "ModelChanged", "model": {"id": "p1"}, "attr": "value", "new": 3}
    others = [
        sent({"type": "ndarray", "array": ["a"], "dtype": "U999999999", "shape": [1]}),
        plain | {"new": {"type": "object", "name": "Div", "id": "p2"}},
        plain | {"attr": "data"},
        {"kind": "RootRemoved", "model": {"id": "p1"}},
    ]
    assert patches.admitted([*others, plain]) == [plain]
