"""The sidebar's choice of problem, upload included, and its building off the event loop."""

import asyncio
import math
from dataclasses import replace
from typing import Any

import panel as pn
import panel_material_ui as pmui
import param
from panel.viewable import Viewer

from ...core.errors import InputError
from ...problems.datasets import DATASETS
from ...problems.graphs import MODELS
from ..shell.notices import Notices
from ..shell.theme import FIELD, switch
from ..shell.workers import MAX_DIMENSION, MAX_UPLOAD, MEMORY, QUICK_DIMENSION, compute, explain
from .choice import MATRICES, MAX_ROTATIONS, MAX_SEED, Choice, Own, Target, read_upload

_BUILDING, _BUILT = 40, 8  # bytes for each entry of the matrix
_READING = 8  # bytes for each byte of an upload


class Chooser(Viewer):
    """Widgets for `choice`. Watch that, then `await build()`; call `close()` with the page.

    Setting `choice` moves the widgets. An upload becomes the choice only once it has been built,
    so a bad one changes nothing but `notices`.
    """

    choice = param.ClassSelector(class_=Choice, default=Choice(), allow_None=False)

    def __init__(self, choice: Choice, notices: Notices, *, graphs_only: bool = False) -> None:
        super().__init__(choice=choice)
        self._notices, self._graphs_only = notices, graphs_only
        self._own = choice.own
        self._file: tuple[bytes, str] | None = None
        self._built: tuple[Choice, Target] | None = None
        self._memory, self._file_memory = MEMORY.reserve(), MEMORY.reserve()
        self._one_at_a_time = asyncio.Lock()  # so that one visitor holds one thread at most
        self._showing = self._closed = False
        self._widgets = _widgets()
        self._weighted = switch(
            "Use the file's weights",
            "Off reads only which nodes are linked (weighted=False).",
            True,
        )
        self._weighted.visible = False
        self._upload = Upload(notices)
        self._show()
        for widget in self._widgets.values():
            widget.param.watch(self._edit, "value")
        self._upload.param.watch(self._receive, "value")
        self._weighted.param.watch(self._read, "value")

    async def build(self) -> Target:
        """The target for the choice as it stands when its turn comes. May raise `InputError`."""
        async with self._one_at_a_time:
            return await self._build(self.choice)

    def forget(self) -> None:
        """Let go of the built target."""
        self._built = None
        self._memory.release()

    def close(self) -> None:
        self.forget()
        self._closed, self._own, self._file = True, None, None
        with param.discard_events(self):
            self.choice = Choice()
        self._file_memory.release()

    def __panel__(self) -> pn.Column:
        return pn.Column(
            *self._widgets.values(), self._upload, self._weighted, sizing_mode="stretch_width"
        )

    async def _build(self, choice: Choice) -> Target:
        if self._built and self._built[0] == choice:
            return self._built[1]
        d = choice.dimension
        building = MEMORY.reserve(_BUILDING * d * d)
        try:
            long = d > QUICK_DIMENSION or choice.k > 10_000
            target = await compute(choice.build, long=long)
        finally:
            building.release()
        if not self._closed:
            self._memory.resize(_BUILT * d * d)
            self._built = choice, target
        return target

    @param.depends("choice", watch=True)
    def _show(self) -> None:
        choice, widgets = self.choice, self._widgets
        kind = choice.problem
        kind = "model" if kind in MODELS else "dataset" if kind in DATASETS else kind
        kinds = {} if self._graphs_only else {entry[0]: name for name, entry in MATRICES.items()}
        kinds |= {"Graph from a model": "model", "Real graph": "dataset"}
        if self._own:
            kinds["Your file" if self._own.file else "Your problem"] = "own"
        values = {name: getattr(choice, name) for name in choice.settings} | {kind: choice.problem}
        self._showing = True
        try:
            with pn.io.hold():
                widgets["kind"].param.update(options=kinds, value=kind)
                for name, widget in list(widgets.items())[1:]:
                    widget.visible = name in values
                    widget.value = values.get(name, getattr(choice, name, widget.value))
                self._weighted.visible = bool(self._file and choice.own and choice.settings)
                share = choice.k / (choice.d * math.log2(choice.d))
                widgets["k"].label = f"Planted K = {share:.2f} d log₂ d"
        finally:
            self._showing = False

    def _edit(self, event: Any) -> None:
        if self._showing:
            return
        values = {name: widget.value for name, widget in self._widgets.items()}
        if isinstance(event.obj, pmui.IntInput) and not in_bounds(event.obj, self._notices):
            self._show()
            return
        kind = values["kind"]
        self.choice = Choice(
            values.get(kind, kind),
            **{name: values[name] for name in ("d", "k", "seed", "normalized")},
            own=self._own if kind == "own" else None,
        )

    async def _receive(self, event: Any) -> None:
        if event.new is not None:
            self._file = event.new, self._upload.filename
            self._upload.clear()
            self._weighted.visible = True
            await self._read()

    async def _read(self, event: Any = None) -> None:
        async with self._one_at_a_time:
            if self._file is None:
                return
            data, name = self._file
            self._notices.clear()
            self._notices.add(f"Reading {name}…", "info")
            try:
                choice = replace(self.choice, problem="own", own=await self._parse(data, name))
                await self._build(choice)
            except Exception as error:
                self._notices.clear()
                self._notices.add(explain(error), "error")
                return
        if not self._closed:
            self._notices.clear()
            self._own, self.choice = choice.own, choice

    async def _parse(self, data: bytes, name: str) -> Own:
        kind = "graph" if self._graphs_only else None
        try:
            self._file_memory.resize(_READING * len(data))
        except InputError:
            self._file = None
            raise
        try:
            return await compute(read_upload, data, name, self._weighted.value, kind)
        finally:
            self._file_memory.resize(0 if self._closed else 2 * len(data))


def in_bounds(field: pmui.IntInput, notices: Notices) -> bool:
    """Whether a typed number is allowed; if not, say so. The field bounds only its own arrows."""
    if field.value is not None and (field.start or 0) <= field.value <= (field.end or 0):
        return True
    name = field.label.partition(" =")[0]
    notices.add(f"{name} must be a whole number from {field.start} to {field.end}.")
    return False


def _widgets() -> dict[str, Any]:
    def number(label: str, tooltip: str, least: int, most: int) -> pmui.IntInput:
        return pmui.IntInput(
            label=label, description=tooltip, value=least, start=least, end=most, **FIELD
        )

    datasets = {
        f"{entry.title} ({entry.nodes}{', download' if entry.download else ''})": name
        for name, entry in DATASETS.items()
    }
    return {
        "kind": pmui.Select(label="Problem", description="The matrix to factorize.", **FIELD),
        "model": pmui.Select(
            label="Graph model",
            description="The target is this graph's Fourier basis.",
            options={title: name for name, title in MODELS.items()},
            **FIELD,
        ),
        "dataset": pmui.Select(
            label="Graph",
            description="The target is this graph's Fourier basis. In brackets, its nodes.",
            options=datasets,
            **FIELD,
        ),
        "d": number("Dimension d", "The number of rows, or of nodes.", 2, MAX_DIMENSION),
        "k": number("Planted K", "How many random rotations make the target.", 0, MAX_ROTATIONS),
        "seed": number("Seed", "The same seed gives the same problem.", 0, MAX_SEED),
        "normalized": switch("Normalized Laplacian", "Scale the Laplacian by the degrees."),
    }


class Upload(pmui.FileInput):
    """A file input that reports a refusal, and holds the size limit on the server too."""

    def __init__(self, notices: Notices) -> None:
        label = "Upload your own"
        super().__init__(
            label=label,
            uploaded_label=label,
            description=f"Upload a graph or an orthogonal matrix, up to {MAX_UPLOAD // 10**6} MB.",
            variant="outlined",
            max_file_size=MAX_UPLOAD,
            chunk_size=4 * 10**6,  # under the message limits of Bokeh and of Jupyter
            sizing_mode="stretch_width",
            margin=FIELD["margin"],
        )
        self._notices, self._received = notices, 0

    def _handle_msg(self, msg: Any) -> None:
        if msg["status"] == "initializing":
            self._received = 0
        self._received += len(msg.get("data", b""))
        if msg["status"] != "error" and self._received <= MAX_UPLOAD:
            super()._handle_msg(msg)
            return
        self._file_buffer.clear()
        self._notices.add(
            f"The file was not uploaded. It must be readable, and at most {MAX_UPLOAD // 10**6} "
            "MB: compress it, or use the givens-explorer factorize command.",
            "error",
        )
