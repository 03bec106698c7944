"""The Compare page without a browser, held against `gx.compare`."""

import asyncio
import io
import math

import networkx as nx
import pandas as pd
import pytest

import givens_explorer as gx
from givens_explorer.problems.sources import SOURCES
from givens_explorer.problems.targets import target_of
from givens_explorer.ui import Compare
from givens_explorer.ui.compare import exports, work
from givens_explorer.ui.compare.components import Board, Toolbar
from givens_explorer.ui.compare.variables import parsed_values, sensible_values, variables_of
from givens_explorer.ui.shell.connection.greeter import Greeter
from givens_explorer.ui.shell.workers import MEMORY
from givens_explorer.ui.widgets.method_picker import MethodPicker


async def finish(tab):
    toolbar = tab.find(Toolbar)
    tab.send(tab.find(Greeter), {"dark": False})
    await tab.until(lambda: toolbar.share == 1 and not toolbar.button)
    return tab.find(Board).picture


def tell(tab, kind, value):
    tab.send(tab.find(Toolbar), {"type": kind, "value": value})


def exported(page):
    data = exports.table_file(page._answer.question, page._answer.rows)
    return pd.read_csv(io.BytesIO(data))


def from_script(page, **names):
    exec(exports.code_file(page._answer.question, "error"), names)
    return names["table"]


def expect_same(table, other):
    tables = (each.drop(columns="seconds") for each in (table, other))
    pd.testing.assert_frame_equal(*tables, check_dtype=False, rtol=1e-12)


def test_the_board_the_file_and_the_script_have_the_rows_of_compare(visit):
    arguments = {"d": 16, "m": [1, 8], "normalized": True, "budget": 50, "seeds": 4}
    table = gx.compare("barabasi-albert", **arguments)

    async def steps(tab):
        assert "repeated eigenvalues" in (await finish(tab))["caveat"]
        for measure in "error", "eigenspace_error", "off_diagonal":
            tell(tab, "measure", measure)
            for column, m in zip(tab.find(Board).picture["columns"], (1, 8), strict=True):
                draws = table[table["m"] == m].pivot(index="seed", columns="method", values=measure)
                draws = draws[["l1", "greedy", "jacobi"]]
                assert [float(s["text"]) for s in column["series"]] == pytest.approx(
                    list(draws.mean()), rel=5e-3
                )
                dots = [[height for _, height in s["dots"]] for s in column["series"]]
                assert dots == draws.T.to_numpy().tolist()
                assert column["wins"] == [sum(draws.idxmin(axis=1) == name) for name in draws]
        expect_same(exported(tab.page), table)
        expect_same(from_script(tab.page), table)

    visit(lambda: Compare("barabasi-albert", **arguments), steps)


def test_k_and_the_budget_follow_d_as_shares_unless_python_gave_them(visit, at):
    async def pinned(tab):
        await finish(tab)
        expect_same(exported(tab.page), gx.compare("planted", "l1", d=[4, 8], k=5, seeds=1))

    visit(lambda: Compare("planted", "l1", d=[4, 8], k=5, seeds=1), pinned)

    async def following(tab):
        await finish(tab)
        table = exported(tab.page)
        assert table[["d", "k", "budget"]].to_numpy().tolist() == [[4, 2, 16], [16, 16, 128]]
        (said,) = tab.page.notices.shown
        assert "K at 0.25 d log₂ d and the budget at 2.00" in said and "those for d = 8" in said
        expect_same(from_script(tab.page), table)

    at("d=8&k=6&budget=48&vary=d&values=16,4&seeds=1&methods=l1")
    visit(Compare, following)


def test_adding_a_seed_a_value_or_a_method_keeps_what_is_done(visit, monkeypatch):
    runs, row_run = [], work.RowRun
    monkeypatch.setattr(work, "RowRun", lambda *given: runs.append(given) or row_run(*given))

    async def steps(tab):
        await finish(tab)
        tab.type("seeds", 3)
        await finish(tab)
        tell(tab, "values", "4; 8 6")
        await finish(tab)
        tab.send(tab.find(MethodPicker), {"method": "greedy", "ticked": True})
        picture = await finish(tab)
        assert [column["label"] for column in picture["columns"]] == ["4", "6", "8"]
        assert len(runs) == len(exported(tab.page)) == 3 * 3 * 2

    visit(lambda: Compare("planted", "l1", d=8, k=[4, 8], seeds=2), steps)


def test_the_address_follows_the_page_and_opens_it_again(visit, at):
    at("problem=watts-strogatz&d=12&neighbours=6&seeds=2&methods=greedy")
    pictures, addresses = [], []

    async def change(tab):
        tell(tab, "values", "0.25, 1")
        tell(tab, "measure", "n_eps")
        addresses.append(tab.address)
        pictures.append(await finish(tab))

    async def look(tab):
        pictures.append(await finish(tab))

    visit(Compare, change)
    assert addresses[0] == (
        "?problem=watts-strogatz&d=12&neighbours=6&vary=p&values=0.25,1.0&seeds=2&methods=greedy"
        "&measure=n_eps"
    )
    at(addresses[0][1:])
    visit(Compare, look)
    assert pictures[0] == pictures[1]


def test_bad_values_and_messages_change_nothing(visit):
    async def steps(tab):
        before = await finish(tab)
        for text, said in [
            ("2, x", "must each be a whole number from 1 to 7"),
            ("8", "must each be a whole number from 1 to 7"),
            ("1, 1,000", "“1,000” could be one number or more"),
            ("1,000", "“1,000” could be one number or more"),
            ("", "must list from 1 to 24"),
            ("1," * 25, "must list from 1 to 24"),
        ]:
            tell(tab, "values", text)
            (refusal,) = tab.page.notices.shown
            assert said in refusal and tab.find(Toolbar).values == "1, 2"
        tell(tab, "vary", "k")
        tell(tab, "measure", "stop_reason")
        tab.send(tab.find(Board), {"column": 2, "draw": 0})
        tab.type("seeds", 10**6)
        await asyncio.sleep(0.05)
        assert tab.find(Board).picture == before and tab.page._race.race is None

    visit(lambda: Compare("barabasi-albert", "l1", d=8, m=[1, 2], seeds=1), steps)


def test_a_long_question_says_so_waits_for_start_and_can_be_stopped(visit):
    async def steps(tab):
        toolbar, used = tab.find(Toolbar), MEMORY.used
        tab.send(tab.find(Greeter), {"dark": False})
        assert toolbar.button == "Start" and "400 runs will take about" in toolbar.status
        tell(tab, "press", "Start")
        assert toolbar.button == "Stop"
        await tab.until(lambda: MEMORY.used > used)
        tell(tab, "press", "Stop")
        assert toolbar.status.startswith("Stopped at")
        await tab.until(lambda: MEMORY.used <= used)

    visit(lambda: Compare("random", "l1", d=64, budget=[10**5, 10**6], seeds=200), steps)


def test_settings_that_do_not_go_together_are_told_at_once(visit):
    async def steps(tab):
        await finish(tab)
        tab.type("d", 4)
        await tab.until(lambda: tab.page.notices.shown)
        assert list(tab.page.notices.shown) == [
            "With d = 4, m must be a whole number from 1 to 3, not 5."
        ]
        assert tab.find(Toolbar).button == ""

    visit(lambda: Compare("barabasi-albert", "l1", d=8, m=[2, 5], seeds=1), steps)


def test_a_question_past_the_servers_memory_is_refused(visit, monkeypatch):
    monkeypatch.setattr(MEMORY, "limit", MEMORY.used + 10**7)

    async def steps(tab):
        tab.send(tab.find(Greeter), {"dark": False})
        await tab.until(lambda: "MB to spare" in "".join(tab.page.notices.shown))
        assert tab.find(Toolbar).button == "Start"

    visit(lambda: Compare("erdos-renyi", "jacobi", d=256, p=[0.01, 1], seeds=1), steps)


def test_a_users_function_is_compared_its_failures_told_and_its_dots_raced(visit):
    def target(seed, kind):
        return {"=tree": nx.random_labeled_tree, "matrix": gx.random_orthogonal}[kind](9, seed=seed)

    arguments = {"methods": ["greedy", "multiscale"], "kind": ["=tree", "matrix"], "seeds": [5, 3]}

    async def steps(tab):
        picture = await finish(tab)
        assert picture["columns"][1]["series"][1]["text"] == "failed"
        assert [text[:18] for text in tab.page.notices.shown] == ["Multiscale failed:"]
        assert set(exported(tab.page)["kind"]) == {"'=tree", "matrix"}
        with pytest.warns(gx.InputWarning, match="2 of 8 runs failed"):
            table = from_script(tab.page, target=target)
        assert list(table["error"]) == pytest.approx(list(exported(tab.page)["error"]), nan_ok=True)
        tab.send(tab.find(Board), {"column": 0, "draw": 1})
        await tab.until(lambda: tab.find(Board).opened)
        raced = tab.page._race.race._settings.target.build().problem
        assert (
            gx.factorize(raced, "greedy").error == picture["columns"][0]["series"][0]["dots"][1][1]
        )

    visit(lambda: Compare(target, **arguments), steps)


def test_a_users_graph_runs_once_at_each_budget(visit):
    graph = nx.path_graph(8)

    async def steps(tab):
        picture = await finish(tab)
        assert picture["seeds"] is None and picture["columns"][0]["detail"] == "one run"
        table = gx.compare(graph, budget=[6, 12, 24, 36, 48])
        expect_same(exported(tab.page), table)
        expect_same(from_script(tab.page, target=graph), table)

    visit(lambda: Compare(graph), steps)


def test_two_lists_are_refused_in_the_cell():
    with pytest.raises(gx.InputError, match="d and k are lists"):
        Compare("planted", d=[4, 8], k=[1, 2])


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("d", [2, 64, 4096])
def test_every_variable_has_sensible_values_that_its_own_field_accepts(name, d):
    choice = target_of(name).changed(d=d)
    for variable in variables_of(choice):
        values = sensible_values(choice, variable, None)
        text = ",".join(str(int(value) if isinstance(value, bool) else value) for value in values)
        assert parsed_values(choice, variable, text) == values
        assert len(values) > 1 or d == 2


def test_a_default_that_follows_the_varied_setting_is_said():
    page = Compare("random-geometric", d=128, dim=[2, 6])
    flat, deep = ((0.8 * math.log(128) / 128) ** (1 / dim) for dim in (2, 6))
    (said,) = page.notices.shown
    assert f"As dim varies, radius goes from {flat:.3g} to {deep:.3g}" in said
    assert not Compare("random-geometric", d=128, dim=[2, 6], radius=0.3).notices.shown
