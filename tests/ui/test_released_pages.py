"""An address opens what it did in release 0.3.0 (16558dd), which made `pages.json`."""

import json
import re
from pathlib import Path

import panel_material_ui as pmui
import pytest

from givens_explorer import ui
from givens_explorer.ui.race.live import LivePlayer
from givens_explorer.ui.shell.connection.greeter import Greeter
from givens_explorer.ui.widgets.downloads import Saver

RELEASED = json.loads((Path(__file__).parents[1] / "data/released/pages.json").read_text("utf-8"))


async def seen_on(tab):
    """The address as the page writes it, its complaints about the one given, and its script."""
    complaints = [text for text in tab.page.notices.shown if "Using" in text]
    for greeter in tab.layout.select(Greeter):
        tab.send(greeter, {"dark": False})
    for player in tab.layout.select(LivePlayer):
        tab.send(player, {"type": "have", "value": 0, "feed": -1, "viewer": "test"})
    script = await script_of(tab) if isinstance(tab.page, ui.Race | ui.Compare) else None
    return {"address": tab.address, "complaints": complaints, "script": script}


async def script_of(tab):
    export, files = tab.find(pmui.MenuButton, "Export"), []
    tab.find(Saver).send = files.append
    await tab.until(lambda: not export.disabled)
    tab.send(export, {"type": "click", "item": len(export.items) - 1})
    await tab.until(lambda: files)
    return files[0]["data"].decode()


def up_to_the_table(script):
    """How Compare's script prints its table is held against the page, in `test_script.py`."""
    return script and re.sub(r"(?ms)(^table = [^\n]*\n).*", r"\1", script)


def fallbacks(seen):
    """What was used for each bad value. The choices that a complaint lists may grow."""
    return [text.rpartition("Using")[2] for text in seen["complaints"]]


@pytest.mark.slow
@pytest.mark.parametrize("case", RELEASED, ids=lambda case: f"{case['page']}?{case['opened']}")
def test_an_address_is_read_written_and_exported_as_it_was(case, at, visit):
    at(case["opened"])

    async def steps(tab):
        seen, released = await seen_on(tab), case["seen"]
        assert seen["address"] == released["address"]
        assert up_to_the_table(seen["script"]) == up_to_the_table(released["script"])
        assert fallbacks(seen) == fallbacks(released)

    visit(getattr(ui, case["page"]), steps)
