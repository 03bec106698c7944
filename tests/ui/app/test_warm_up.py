import subprocess
import sys
from types import SimpleNamespace

import panel as pn
import pytest
from bokeh.document import Document
from bokeh.io.doc import patch_curdoc

from givens_explorer.ui.app import warm_up

# In a process of its own, where no other test has loaded a kernel.
_VISIT = """
import gc, time
from numba.core.dispatcher import Dispatcher
from givens_explorer.ui.fourier.comparison import compare
from givens_explorer.ui.fourier.filters import Filter
from givens_explorer.ui.fourier.graph_runs import GraphRuns
from givens_explorer.ui.app.warm_up import _pieces
from givens_explorer.problems.targets import target_of

def loaded():
    return sum(len(k.signatures) for k in gc.get_objects() if issubclass(type(k), Dispatcher))

list(_pieces())
before = loaded()
target = target_of("random-geometric").build()
methods = ["multiscale", "l1", "greedy", "jacobi", "spectral"]
runs = GraphRuns(target.problem, target.graph, methods, 896)
runs.start()
while runs.busy:
    time.sleep(0.05)
for method in runs.by_method:
    for count in None, 100:
        compare(*runs.kept(method, count), runs.noisy, Filter(runs.problem), 2)
print(before, loaded())
"""


@pytest.mark.slow
def test_a_first_visit_to_graph_fourier_needs_no_further_kernel():
    visit = subprocess.run([sys.executable, "-c", _VISIT], capture_output=True, text=True)
    assert "Traceback" not in visit.stderr
    before, after = map(int, visit.stdout.split())
    assert 0 < before == after


def test_a_page_is_imported_apart_from_the_visitor_who_is_being_served(monkeypatch):
    seen = []

    def import_page(*_):
        seen.append(pn.state.curdoc.session_context)
        return SimpleNamespace(warm_up=tuple)

    monkeypatch.setattr(warm_up, "import_module", import_page)
    monkeypatch.setattr(Document, "session_context", property(lambda self: self is served))
    with patch_curdoc(served := Document()):
        list(warm_up._pieces())
    assert seen == [False] * 3
