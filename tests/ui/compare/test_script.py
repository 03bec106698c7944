"""What the Compare page says of its runs, and that the exported script prints the same."""

import re
import sys

import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.ui import Compare
from givens_explorer.ui.compare import exports
from givens_explorer.ui.compare.components import Board, Toolbar
from givens_explorer.ui.shell.charts import SCORES
from tests.ui.compare.test_page import finish, tell


@pytest.fixture
def register():
    """Registers a method called "mine", which makes one rotation by an angle."""
    yield lambda angle: gx.register_method("mine", lambda R: [(0, 1, angle)])
    METHODS.pop("mine", None)


def texts_of(picture):
    return [[series["text"] for series in column["series"]] for column in picture["columns"]]


def printed_by(script, capsys, **names):
    """The cells of the table, without its two lines of headings and its first column."""
    capsys.readouterr()
    exec(script, names)
    lines = capsys.readouterr().out.splitlines()[2:]
    return [re.findall(r"never in \d+ of \d+|\S+", line)[1:] for line in lines]


@pytest.mark.parametrize("measure", SCORES)
def test_the_script_prints_the_pages_table(measure, visit, at, capsys, monkeypatch):
    monkeypatch.setattr("givens_explorer.run.stopwatch.clock", lambda: 0.0)
    methods = "jacobi,multiscale,greedy,l1"
    at(f"problem=random&d=4&vary=budget&values=1,5,60&seeds=6&methods={methods}&measure={measure}")

    async def steps(tab):
        texts = texts_of(await finish(tab))
        script = exports.code_file(tab.page._answer.question, measure)
        assert printed_by(script, capsys) == texts
        assert [row[1] for row in texts] == ["failed"] * 3
        if measure == "n_eps":
            assert texts[0][0] == "never" and re.fullmatch(r"never in \d of 6", texts[1][0])
        elif measure != "seconds":
            assert re.fullmatch(r"\d\.\d\de-0[67]", texts[2][2]) and texts[2][3] == "exact"

    visit(Compare, steps)


@pytest.mark.filterwarnings("ignore::givens_explorer.InputWarning")
@pytest.mark.parametrize("good", [("z",), ()], ids=["some fail", "all fail"])
def test_the_script_keeps_the_order_of_the_values_and_their_failures(good, visit, capsys):
    def target(seed, kind):
        return gx.random_orthogonal(4, seed) if kind in good and seed else None

    async def steps(tab):
        texts = texts_of(await finish(tab))
        script = exports.code_file(tab.page._answer.question, "error")
        assert printed_by(script, capsys, target=target) == texts
        assert (texts[0] == ["failed"]) == (not good) and texts[1] == ["failed"]

    visit(lambda: Compare(target, "l1", kind=["z", None, (1,)], seeds=3), steps)


def test_there_is_no_script_where_nothing_can_run(visit, at):
    at("problem=dct&d=4&methods=multiscale")

    async def steps(tab):
        assert tab.find(Toolbar).status == "Nothing can run with these settings."
        with pytest.raises(gx.InputError, match=r"no script to export.*multiscale needs a graph"):
            await tab.page._export({"kind": "code"})

    visit(Compare, steps)


def test_means_that_read_the_same_tie(visit, register):
    problem = gx.dct(3)
    step = gx.Run(problem, "greedy").step()
    gx.register_method("mine", lambda R: [(step.i, step.j, step.angle + 0.002)])
    best, near = (gx.factorize(problem, name, budget=1).error for name in ("greedy", "mine"))
    assert 1e-8 < near - best < 1e-5

    async def steps(tab):
        (column,) = (await finish(tab))["columns"]
        assert (column["winner"], column["verdict"]) == (None, "A tie")
        assert column["detail"] == "Greedy and mine, to the digits shown"

    visit(lambda: Compare(problem, ["greedy", "mine"], budget=1), steps)


@pytest.mark.parametrize("change", [("values", "2, 3, 4"), ("measure", "eigenspace_error")])
def test_a_method_that_is_registered_again_is_run_again(change, visit, register):
    register(0.1)

    async def steps(tab):
        before = await finish(tab)
        register(0.7)
        tell(tab, *change)
        (remark,) = tab.page.notices.shown
        assert remark == "mine was registered again, so its runs are made again."
        assert [row[0] for row in texts_of(tab.find(Board).picture)[:2]] == [
            row[0] for row in texts_of(before)
        ]
        for column in (await finish(tab))["columns"]:
            now = gx.factorize(gx.planted(4, int(column["label"])), "mine").error
            assert column["series"][1]["dots"] == [[0, pytest.approx(now)]]
        assert texts_of(tab.find(Board).picture)[:2] != texts_of(before)

    visit(lambda: Compare("planted", ["l1", "mine"], d=4, k=[2, 3], seeds=1), steps)


def test_a_method_that_is_registered_again_while_it_runs_is_run_again(visit, register):
    def first(R):
        register(0.7)
        yield 0, 1, 0.1

    gx.register_method("mine", first)

    async def steps(tab):
        dots = (await finish(tab))["columns"][0]["series"][0]["dots"]
        now = [gx.factorize(gx.planted(4, 9, seed), "mine").error for seed in range(3)]
        assert [height for _, height in dots] == pytest.approx(now)

    visit(lambda: Compare("planted", "mine", d=4, k=9, budget=1, seeds=3), steps)


def test_sys_exit_is_a_run_that_fails(visit):
    async def steps(tab):
        assert texts_of(await finish(tab)) == [["failed"]]
        (told,) = tab.page.notices.shown
        assert told.endswith("called sys.exit(3).")

    visit(lambda: Compare(lambda seed: sys.exit(3), "l1", budget=2, seeds=2), steps)
