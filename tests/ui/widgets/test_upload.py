"""An upload's way in, and the memory that it takes, for graphs and for signals."""

import gzip
import io
import threading

import networkx as nx
import numpy as np
import pytest
from scipy.io import savemat

from givens_explorer.readers import Account, metered
from givens_explorer.ui import GraphFourier, Race
from givens_explorer.ui.shell.connection.greeter import Greeter
from givens_explorer.ui.shell.workers import MEMORY
from givens_explorer.ui.widgets.upload import inbox
from givens_explorer.ui.widgets.upload.graphs import read_upload
from givens_explorer.ui.widgets.upload.meter import Meter
from givens_explorer.ui.widgets.upload.transfer import File, Upload

PATH = b"a,b\nb,c\nc,d\n"
SIGNALS = b"node,x\na,1\nb,2\nc,3\nd,4\n"
UNPACKS_TO_60_MB = gzip.compress(PATH * 5_000_000)


def fourier():
    return GraphFourier(nx.path_graph("abcd"), methods=["jacobi"])


GRAPHS = Race, "Upload your own"
BOTH = [(*GRAPHS, PATH), (fourier, "Upload a signal", SIGNALS)]


def send_file(tab, label, name, data, number=1, settings=None):
    for greeter in tab.layout.select(Greeter):
        tab.send(greeter, {"dark": False})
    upload = tab.find(Upload, label)
    tab.send(upload, {"name": name, "size": len(data), "number": number, "settings": settings})
    tab.send(upload, {"number": number, "piece": data})
    return upload


@pytest.fixture
def held_up(monkeypatch):
    """Keeps the first reading at its first call of the meter until it is stopped."""
    meters, count = [], Meter.__call__

    def wait(meter, needed):
        if not meters:
            meters.append(meter)
            for _ in range(6000):
                if not meter.stopped:
                    threading.Event().wait(0.01)
        count(meter, needed)

    monkeypatch.setattr(Meter, "__call__", wait)
    return meters


@pytest.mark.slow
@pytest.mark.parametrize(("page", "label", "good"), BOTH)
@pytest.mark.parametrize(
    ("spare", "words"),
    [(10**8, "which the server cannot spare"), (10**10, "an upload of its size may take 729 MB.")],
)
def test_a_small_file_that_unpacks_past_a_bound_is_refused(
    visit, monkeypatch, page, label, good, spare, words
):
    async def steps(tab):
        before = MEMORY.used
        monkeypatch.setattr(MEMORY, "limit", before + spare)
        upload = send_file(tab, label, "small.csv.gz", UNPACKS_TO_60_MB)
        await tab.until(lambda: upload.form)
        assert words in upload.form["failure"]
        assert MEMORY.used < before + 5 * 10**6
        send_file(tab, label, "good.csv", good, number=2)
        await tab.until(lambda: upload.in_use)
        assert upload.form["name"] == "good.csv" and not upload.form["failure"]

    assert len(UNPACKS_TO_60_MB) < 120_000
    visit(page, steps)


@pytest.mark.parametrize(("page", "label", "good"), BOTH)
def test_a_visitor_who_leaves_ends_the_reading(visit, monkeypatch, held_up, page, label, good):
    async def steps(tab):
        upload = send_file(tab, label, "good.csv", good)
        await tab.until(lambda: held_up)
        monkeypatch.setattr(inbox, "is_connected", lambda: False)
        await tab.until(lambda: upload.form)
        assert "The reading was ended" in upload.form["failure"] and not upload.in_use

    visit(page, steps)


@pytest.mark.parametrize(("page", "label", "good"), BOTH)
def test_a_newer_file_ends_the_reading_of_the_last(visit, held_up, page, label, good):
    async def steps(tab):
        upload = send_file(tab, label, "first.csv", good)
        await tab.until(lambda: held_up)
        send_file(tab, label, "second.csv", good, number=2)
        await tab.until(lambda: held_up[0].stopped and upload.form)
        assert upload.form["name"] == "second.csv" and not upload.form["failure"]

    visit(page, steps)


@pytest.mark.slow
def test_the_largest_adjacency_is_allowed_however_well_it_packs():
    ring = np.roll(np.eye(4096), 1, axis=0)
    savemat(file := io.BytesIO(), {"A": ring + ring.T}, do_compression=True)
    upload, meter = File("ring.mat", file.getvalue(), 1, None), Meter(file.tell())
    with metered(meter):
        assert read_upload(upload, {}, Account()).number_of_edges() == 4096
    meter.release()


def test_a_graphs_edges_stay_counted_until_its_page_closes(visit):
    edges = "".join(f"n{i},n{j}\n" for i in range(200) for j in range(i)).encode()

    async def steps(tab):
        before = MEMORY.used
        upload = send_file(tab, GRAPHS[1], "complete.csv", edges)
        await tab.until(lambda: upload.in_use)
        assert tab.page._chooser._own._memory.size == 300 * 19_900
        tab.page.close()
        assert MEMORY.used <= before

    visit(Race, steps)


def test_a_claimed_size_holds_no_more_than_a_piece_and_other_pieces_are_dropped(visit):
    async def steps(tab):
        upload, before = tab.find(Upload), MEMORY.used
        tab.send(upload, {"name": "claim.csv", "size": 200 * 10**6, "number": 1})
        assert MEMORY.used <= before + 4 * 10**6
        tab.send(upload, {"name": "path.csv", "size": len(PATH), "number": 2})
        for number, piece in (1, PATH), (2, PATH * 2), (2, PATH[1:]), (2, [97] * len(PATH)):
            tab.send(upload, {"number": number, "piece": piece})
        assert tab.page._chooser._own._inbox.file is None
        tab.send(upload, {"number": 2, "piece": PATH})
        await tab.until(lambda: upload.in_use)
        assert tab.page._settings.target.dimension == 4

    visit(Race, steps)


def test_only_keywords_that_a_menu_has_reach_the_reader_and_the_script(visit):
    async def steps(tab):
        keywords = {"max_dimension": 10**9, "weighted": "x", "header": 7, "negative": "abs"}
        upload = send_file(tab, GRAPHS[1], "path.csv", PATH, settings={"keywords": keywords})
        await tab.until(lambda: upload.in_use)
        assert "gx.read_graph('path.csv', negative='abs')" in tab.page._settings.target.code()

    visit(Race, steps)
