"""What the server lets the list of methods do."""

import panel_material_ui as pmui

from givens_explorer.ui import Race
from givens_explorer.ui.widgets.method_picker import MethodPicker


def test_a_method_that_cannot_take_the_target_cannot_be_ticked(visit, at):
    async def steps(tab):
        for method in "multiscale", "unknown", "peel":
            tab.send(tab.find(MethodPicker), {"method": method, "ticked": True})
        assert tab.address.endswith("methods=l1,peel")

    at("problem=dct&d=8&methods=l1")
    visit(Race, steps)


def test_a_target_that_no_chosen_method_takes_gets_the_usual_ones(visit, at):
    async def steps(tab):
        tab.set(tab.find(pmui.Select, "Problem"), value="DCT")
        assert tab.address == "?problem=dct&d=8&methods=l1,greedy,jacobi"

    at("problem=ring&d=8&methods=multiscale")
    visit(Race, steps)
