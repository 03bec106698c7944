import asyncio
import socket

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.ui import Race
from givens_explorer.ui.shell.server import serve
from givens_explorer.ui.shell.theme import method_color
from givens_explorer.ui.shell.workers import MEMORY
from givens_explorer.ui.widgets.choice import MATRICES, Choice, read_upload


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"methods": ["l2"]}, "no method 'l2'"),
        ({"methods": []}, "at least one method"),
        ({"budget": -1}, "budget"),
        ({"problem": np.ones((3, 3))}, "not orthogonal"),
    ],
)
def test_bad_arguments_are_refused_at_once(arguments, words):
    with pytest.raises(gx.InputError, match=words):
        Race(**arguments)


def test_closing_a_race_mid_run_stops_it_and_frees_its_memory():
    async def visit():
        before, race = MEMORY.used, Race(gx.random_orthogonal(48), ["elimination"], budget=1000)
        race._stage._obey("greet", 0, 0)
        async with asyncio.timeout(120):
            while not (player := race._stage.player):
                await asyncio.sleep(0.01)
            player.speed = 50
            player.play()
            race._stage.redraw()
            while not player.position:
                await asyncio.sleep(0.01)
            assert MEMORY.used > before
            race.close()
            while len(asyncio.all_tasks()) > 1 or player.lanes[0].busy:
                await asyncio.sleep(0.01)
        assert MEMORY.used <= before
        assert not player.lanes[0].finished

    asyncio.run(visit())


@pytest.mark.parametrize("name", [*MATRICES, "erdos-renyi", "karate"])
def test_the_python_lines_build_the_chosen_problem(name):
    choice = Choice(name, d=16, k=9, seed=4, normalized=True)
    exec(choice.code(), script := {"gx": gx})
    assert np.array_equal(script["problem"].matrix, choice.build().problem.matrix)


def test_a_file_name_stays_text_in_the_python_lines(tmp_path, monkeypatch):
    name, data = "it's a graph'); 1 + ('.txt", b"a b 2\nb c 5\n"
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(data)
    choice = Choice("own", own=read_upload(data, name, False, None))
    exec(choice.code(), script := {"gx": gx})
    assert np.allclose(script["problem"].eigenvalues, [0, 1, 3])


def test_every_method_has_a_colour_of_its_own(monkeypatch):
    for name in "first", "second":
        monkeypatch.setitem(METHODS, name, METHODS["l1"])
    assert len({method_color(name) for name in METHODS}) == len(METHODS)


def test_serving_on_a_taken_port_says_so():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(gx.InputError, match=f"Cannot serve on 127.0.0.1, port {port}"):
            serve(port=port)
