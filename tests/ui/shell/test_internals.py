"""Each test fails when a name that `internals` relies on is gone, or no longer does its job."""

import json
import re
from threading import get_ident
from unittest.mock import Mock

import panel as pn
import panel_material_ui as pmui
import pytest
from bokeh.application import Application
from bokeh.core.json_encoder import serialize_json
from bokeh.document import Document
from bokeh.server.contexts import ApplicationContext
from ipykernel.kernelbase import Kernel
from panel.io.state import set_curdoc
from panel.models.esm import DataEvent
from tornado.httputil import HTTPServerRequest, RequestStartLine
from tornado.ioloop import IOLoop

from givens_explorer.ui import Microscope
from givens_explorer.ui.shell import internals
from givens_explorer.ui.shell.assets import asset, bundle


@internals.scripted("widgets/buttons.js", "widgets/controls.css")
class Probe(internals.Component):
    def receive(self, message):
        self.send(["echo", message])


def test_a_component_gets_its_script_and_styles():
    model = Probe().get_root(Document())
    assert model.esm == bundle("widgets/buttons.js")
    assert asset("widgets/controls.css") in model.stylesheets


def test_a_message_reaches_a_component_and_its_answer_leaves():
    probe, document, sent = Probe(), Document(), []
    model = probe.get_root(document)
    document.add_root(model)
    document.on_change(sent.append)
    with set_curdoc(document):
        document.callbacks.trigger_event(DataEvent(model, data="hello"))
    assert [event.msg_data.data for event in sent] == [["echo", "hello"]]


class Large(Probe):
    """Panel 1.11 sends Material's own script apart, so this stands in for it under any Panel."""

    _esm = "export function render() {}\n" + "// a long script\n" * 40_000


def test_a_notebook_gets_a_large_script_once():
    widgets = pn.Row(Probe(), Probe(), Large(), Large(), pmui.Switch(), pmui.Button())
    with pn.config.set(inline=True):
        (document := Document()).add_root(widgets.get_root(document))
    whole = serialize_json(document.to_json())
    before, after = (
        re.findall(r'"esm":"((?:[^"\\]++|\\.)*+)"', html)
        for html in (whole, internals.with_one_bundle(whole))
    )
    assert before[2] == before[3] and len(before[2]) > 600_000
    assert after[:4] == [*before[:3], ""] and after[0] == after[1] != ""
    large = [script for script in after if len(script) > 600_000]
    assert sorted(large) == sorted({script for script in before if len(script) > 600_000})


def test_a_page_no_longer_follows_the_process_being_busy():
    page = pmui.Page()
    with internals.edit_readonly(pn.state):
        pn.state.busy = True
    try:
        assert page.busy
        internals.never_busy(page)
        assert not page.busy
    finally:
        with internals.edit_readonly(pn.state):
            pn.state.busy = False


def test_a_session_counts_its_connections(run_async):
    async def visit():
        context = ApplicationContext(Application(), io_loop=IOLoop.current())
        session = await context.create_session_if_needed("visitor")
        with set_curdoc(session.document):
            before = internals.is_connected()
            session.subscribe(object())
            return before, internals.is_connected()

    assert run_async(visit()) == (False, True)


def test_a_served_page_hears_the_browser_on_the_thread_of_its_coroutines(run_async):
    async def visit():
        context = ApplicationContext(Application(), io_loop=IOLoop.current())
        request = HTTPServerRequest(start_line=RequestStartLine("GET", "/", "HTTP/1.0"))
        session = await context.create_session_if_needed("visitor", request)
        with set_curdoc(session.document):
            Microscope().close()
        threads = []
        patch = Mock(apply_to_document=lambda *_: threads.append(get_ident()))
        await session.patch(patch, Mock(session=session))
        await session.with_document_locked(lambda: threads.append(get_ident()))
        return threads, get_ident()

    threads, loop = run_async(visit())
    assert threads == [loop, loop]


def test_a_bokeh_that_has_renamed_its_executor_is_refused(monkeypatch):
    monkeypatch.setattr(internals.bokeh, "__version__", "3.11.0")
    monkeypatch.delattr(internals.sessions, "_run_in_executor", raising=False)
    with set_curdoc(Document()), pytest.raises(RuntimeError, match=r"Bokeh 3\.11\.0 has no"):
        internals.keep_to_the_loop()


def test_a_kernel_tells_the_running_cell():
    kernel = Kernel()
    request = {"header": {"msg_id": "run"}, "msg_id": "run", "metadata": {"cellId": "cell"}}
    kernel.set_parent([b""], request, channel="shell")
    assert internals.running_cell(kernel) == ("cell", "run")


def test_a_kernel_tells_whether_a_person_runs_the_cell():
    for allowed in True, False:
        kernel = Mock(
            Kernel, get_parent=lambda allowed=allowed: {"content": {"allow_stdin": allowed}}
        )
        assert internals.takes_input(kernel) is allowed


def test_panel_tells_whether_its_scripts_are_loaded(monkeypatch):
    for loaded in True, False:
        monkeypatch.setattr(pn.extension, "_loaded", loaded)
        assert internals.has_loaded_scripts() is loaded


def test_a_users_label_cannot_end_a_notebooks_script():
    label = '"<!--<script></SCRIPT>"'
    html = internals.with_text_as_text(f"<div></div><script type='a'>{label}</script>")
    script = re.fullmatch(r"<div></div><script type='a'>([^<]*)</script>", html)[1]
    assert json.loads(script) == json.loads(label)
