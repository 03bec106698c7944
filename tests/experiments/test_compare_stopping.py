"""`compare`, cut short from inside a user's own code."""

import multiprocessing
import signal
import sys

import networkx as nx
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.run import progress_bar

SEARCHES = {
    "fast_fourier": lambda: gx.fast_fourier(nx.path_graph(12)),
    "slater": lambda: gx.slater(gx.dct(4).matrix[:, :2]),
}


@pytest.mark.parametrize("search", SEARCHES)
def test_ctrl_c_inside_a_search_of_the_targets_stops_the_comparison(search, monkeypatch):
    seeds, handler = [], signal.getsignal(signal.SIGINT)

    def target(seed):
        seeds.append(seed)
        if seed == 2:
            SEARCHES[search]()
        return gx.random_orthogonal(4, seed)

    # The search moves its progress bar while it is listening for Ctrl-C itself.
    press = lambda *_, **__: signal.raise_signal(signal.SIGINT)  # noqa: E731
    monkeypatch.setattr(progress_bar.tqdm, "set_description_str", press)
    with pytest.warns(gx.InputWarning, match="Stopped after 2 of 10 runs"):
        table = gx.compare(target, "l1")
    assert list(table["seed"]) == [0, 1] and seeds == [0, 1, 2]
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize("workers", [None, pytest.param(2, marks=pytest.mark.slow)])
@pytest.mark.parametrize("culprit", ["target", "method"])
def test_sys_exit_returns_the_rows_before_it(culprit, workers, request, tmp_path):
    def target(seed):
        (tmp_path / str(seed)).touch()
        if seed >= 2 and culprit == "target":
            sys.exit("enough")
        return gx.dct(2 + seed)

    def method(R):
        if len(R) >= 4:
            sys.exit("enough")
        yield 0, 1, 0.3

    request.addfinalizer(lambda: METHODS.pop("mine"))
    gx.register_method("mine", method)
    others = set(multiprocessing.active_children())
    with pytest.warns(gx.InputWarning) as warned:
        table = gx.compare(target, "mine", workers=workers)
    assert [str(warning.message) for warning in warned] == [
        "Your target or method called sys.exit('enough').",
        "Stopped after 2 of 10 runs. The table has those.",
    ]
    assert list(table["seed"]) == [0, 1] and list(table["rotations"]) == [1, 1]
    assert len(list(tmp_path.iterdir())) <= 2 + (workers or 1)
    assert set(multiprocessing.active_children()) == others
