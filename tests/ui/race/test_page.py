import asyncio
import re
import socket

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.problems.sources import SOURCES, Dataset, Own
from givens_explorer.problems.targets import target_of
from givens_explorer.readers import Account
from givens_explorer.ui import Race
from givens_explorer.ui.app.server import serve
from givens_explorer.ui.shell.theme import method_color
from givens_explorer.ui.shell.workers import MEMORY
from givens_explorer.ui.widgets.upload.graphs import read_upload
from givens_explorer.ui.widgets.upload.transfer import File


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"methods": ["l2"]}, "no method 'l2'"),
        ({"problem": gx.dct(4), "methods": ["multiscale"]}, "multiscale needs a graph"),
        ({"methods": []}, "at least one method"),
        ({"budget": -1}, "budget"),
        ({"problem": np.ones((3, 3))}, "not orthogonal"),
    ],
)
def test_bad_arguments_are_refused_at_once(arguments, words):
    with pytest.raises(gx.InputError, match=words):
        Race(**arguments)


def test_closing_a_race_mid_run_stops_it_and_frees_its_memory(run_async):
    async def visit():
        before, race = MEMORY.used, Race(gx.random_orthogonal(48), ["elimination"], budget=1000)
        player = race._player
        player.receive({"type": "have", "value": 0, "feed": -1, "viewer": "test"})
        async with asyncio.timeout(120):
            while not (feed := player.feed).lanes:
                await asyncio.sleep(0.01)
            player.receive({"type": "want", "value": 50, "feed": feed.number})
            while len(feed.lanes[0].trace) < 50:
                await asyncio.sleep(0.01)
            assert MEMORY.used > before
            race.close()
            while len(asyncio.all_tasks()) > 1 or feed.busy:
                await asyncio.sleep(0.01)
        assert MEMORY.used <= before
        assert (feed.lanes[0].phase, feed.lanes[0].run) == ("closed", None)

    run_async(visit())


@pytest.mark.parametrize(
    "name", [*(n for n in SOURCES if not isinstance(SOURCES[n], Dataset)), "karate"]
)
def test_the_python_lines_build_the_chosen_problem(name):
    choice = target_of(name).changed(d=16, k=9, seed=4, normalized=True)
    exec(choice.code(), script := {"gx": gx})
    assert np.array_equal(script["problem"].matrix, choice.build().problem.matrix)


def test_a_file_name_stays_text_in_the_python_lines(tmp_path, monkeypatch):
    name, data = "it's a graph'); 1 + ('.txt", b"a b 2\nb c 5\n"
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(data)
    keywords = {"weighted": False}
    graph = read_upload(File(name, data, 1, None), keywords, Account())
    choice = target_of(Own(graph, name, keywords))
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


@pytest.mark.slow
def test_the_default_race_saves_small_and_a_large_one_says_its_size_first(tmp_path, capsys):
    Race().save(path := tmp_path / "race.html")
    assert path.stat().st_size < 1e6 and not capsys.readouterr().err
    Race(gx.random_orthogonal(1500), ["elimination"], budget=3).save(path)
    said = float(re.findall(r"about (\d+) MB", capsys.readouterr().err)[0])
    assert 0.8 * said < path.stat().st_size / 1e6 < said


def test_saving_to_a_missing_folder_says_so(tmp_path):
    with pytest.raises(gx.InputError, match=r"Cannot write .*No such file"):
        Race().save(tmp_path / "missing" / "race.html")


def test_results_are_those_of_the_finished_lanes_until_another_race_begins(visit):
    problem = gx.hadamard(8)

    async def steps(tab):
        race, player, told = tab.page, tab.page._player, []
        race.param.watch(lambda event: told.append([each.method for each in event.new]), "results")
        player.receive({"type": "have", "value": 0, "feed": -1, "viewer": "test"})
        await tab.until(lambda: player.feed.lanes)
        for wanted, finished in (13, 1), (25, 2):  # L1 descent is exact after 12
            player.receive({"type": "want", "value": wanted, "feed": player.feed.number})
            await tab.until(lambda finished=finished: len(race.results) == finished)
        errors = [gx.factorize(problem, method).error for method in ("greedy", "l1")]
        assert [result.error for result in race.results] == errors
        player.receive({"type": "polish", "lane": 0, "value": 1, "feed": player.feed.number})
        await tab.until(lambda: race.results[0].sweeps)
        tab.type("budget", 5)
        assert told == [["l1"], ["greedy", "l1"], ["polish", "l1"], []]

    visit(lambda: Race(problem, ["greedy", "l1"]), steps)


def test_a_saved_race_has_its_results(tmp_path):
    (race := Race(gx.dct(4), ["l1"])).save(tmp_path / "race.html")
    assert [result.error for result in race.results] == [gx.factorize(gx.dct(4)).error]
