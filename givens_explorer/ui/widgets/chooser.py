"""The sidebar's choice of problem, upload included, and its building off the event loop."""

import asyncio
import math
from functools import partial
from typing import Any

import panel as pn
import panel_material_ui as pmui
import param
from panel.viewable import Viewer

from ...core.problem import Problem
from ...problems.datasets import DATASETS
from ...problems.graphs import MODELS
from ...problems.sources import SOURCES, Matrix, Own
from ...problems.targets import Built, Target, target_of
from ..shell.guard.gate import bounds_of
from ..shell.page.notices import Notices
from ..shell.theme import FIELD, switch
from ..shell.workers import MAX_DIMENSION, MEMORY, explain
from .building import EDGE_BYTES, build, memory_once_built
from .fields import whole_field
from .parameter_fields import ParameterFields
from .parsing import MAX_ROTATIONS, MAX_SEED
from .upload.inbox import Inbox, Reading
from .upload.meter import set_aside

_AT_A_GLANCE = 100_000  # bytes: while such a file is read again, a notice would only flicker


class Chooser(Viewer):
    """Widgets for `choice`. Watch that, then `await build()`; call `close()` with the page.

    Setting `choice` moves the widgets. An upload becomes the choice only once it has been built,
    so a bad one changes nothing but `notices`, and the form that says how it was read.
    """

    choice = param.ClassSelector(
        class_=Target, default=target_of("planted"), instantiate=False, allow_None=False
    )
    hidden = param.List(doc="The settings that the page sets in another way.")

    def __init__(self, choice: Target, notices: Notices, *, graphs_only: bool = False) -> None:
        super().__init__(choice=choice)
        self._notices, self._graphs_only = notices, graphs_only
        self.returning = False  # true while `choice` is set to an upload from before Reconnect
        self._own = choice.source if isinstance(choice.source, Own) else None
        self._form: dict[str, Any] = {}
        self._number = 0  # of the file behind `_own`
        self._built: tuple[Target, Built] | None = None
        self._memory, self._own_memory = MEMORY.reserve(), MEMORY.reserve()
        self._one_at_a_time = asyncio.Lock()  # so that one visitor holds one thread at most
        self._showing = self._closed = False
        self._widgets = _widgets()
        self._parameters = ParameterFields(self._edit_parameter)
        self._inbox = Inbox(notices, lambda: pn.state.execute(self._read))
        self._upload = self._inbox.upload
        self._show()
        for widget in self._widgets.values():
            widget.param.watch(self._edit, "value")

    async def build(self) -> Built:
        """The target for the choice as it stands when its turn comes. May raise `InputError`."""
        async with self._one_at_a_time:
            return await self._build(self.choice)

    def forget(self) -> None:
        """Let go of the built target."""
        self._built = None
        self._memory.release()

    def close(self) -> None:
        self.forget()
        self._closed, self._own = True, None
        with param.discard_events(self):
            self.choice = target_of("planted")
        self._own_memory.release()
        self._inbox.close()

    def __panel__(self) -> pn.Column:
        *first, seed, normalized = self._widgets.values()
        fields = [*first, *self._parameters.widgets, seed, normalized]
        return pn.Column(*fields, self._upload, sizing_mode="stretch_width")

    async def _build(self, choice: Target) -> Built:
        if self._built and self._built[0] == choice:
            return self._built[1]
        target = await build(choice)
        if not self._closed:
            self._memory.resize(memory_once_built(choice))
            self._built = choice, target
        return target

    @param.depends("choice", "hidden", watch=True)
    def _show(self) -> None:
        choice, widgets = self.choice, self._widgets
        kind = choice.source.name
        kind = "model" if kind in MODELS else "dataset" if kind in DATASETS else kind
        kinds = (
            {}
            if self._graphs_only
            else {s.title: name for name, s in SOURCES.items() if isinstance(s, Matrix)}
        )
        kinds |= {"Graph from a model": "model", "Real graph": "dataset"}
        if self._own:
            kinds["Your own"] = "own"
        values = choice.values | {kind: choice.source.name}
        self._showing = True
        try:
            with pn.io.hold():
                widgets["kind"].param.update(options=kinds, value=kind)
                for name, widget in list(widgets.items())[1:]:
                    widget.visible = name in values and name not in self.hidden
                    widget.value = values.get(name, choice.chosen.get(name, widget.value))
                self._parameters.show(choice, self.hidden)
                self._show_upload()
                share = choice.chosen["k"] / (choice.chosen["d"] * math.log2(choice.chosen["d"]))
                widgets["k"].label = f"Planted K = {share:.2f} d log₂ d"
        finally:
            self._showing = False

    def _show_upload(self) -> None:
        own = self._own if self.choice.source is self._own else None
        normalized = self.choice.chosen["normalized"]
        settings = own and {"keywords": own.keywords, "normalized": normalized}
        self._upload.in_use = {"number": self._number, "settings": settings} if own else {}
        self._upload.form = self._form if own else {}

    def _edit(self, event: Any) -> None:
        if self._showing:
            return
        values = {name: widget.value for name, widget in self._widgets.items()}
        if event.new is None:  # a field was emptied
            self._notices.add(bounds_of(event.obj))
            self._show()
            return
        kind = values["kind"]
        problem = values.get(kind, kind)
        source = self._own if kind == "own" and self._own else SOURCES[problem]
        fields = {name: values[name] for name in ("d", "k", "seed", "normalized")}
        self.choice = self.choice.switched(source).changed(**fields)

    def _edit_parameter(self, name: str, value: Any) -> None:
        if not self._showing:
            self.choice = self.choice.changed(**{name: value})
            self._show()  # an emptied field may leave the choice as it was

    async def _read(self) -> None:
        from .upload.graphs import MENUS, form_of, read_upload  # the readers are slow to import

        async with self._one_at_a_time:
            if not self._inbox.due or (file := self._inbox.file) is None:
                return
            if file.number != self._number or len(file.data) > _AT_A_GLANCE:
                self._notices.clear()
                self._notices.add(f"Reading {file.name}…", "info")
            reader = partial(read_upload, graphs_only=self._graphs_only)
            if (reading := await self._inbox.read(reader, MENUS)) is None:
                return
            choice = await self._build_upload(reading)
            if self._closed:
                return
            self._notices.clear()
            self._form = self._upload.form = form_of(reading, self._graphs_only)
        if choice is None:
            self._notices.add(reading.failure, "error")
            return
        self.returning = file.settings is not None
        assert isinstance(choice.source, Own)
        self._own, self._number = choice.source, file.number
        self.choice = choice
        self.returning = False

    async def _build_upload(self, reading: Reading[Any]) -> Target | None:
        """The choice of what was read; or None, with the reason in `reading.failure`."""
        if reading.content is None:
            return None
        own = Own(reading.content, reading.file.name, reading.keywords, reading.notes)
        normalized = (reading.file.settings or {}).get(
            "normalized", self.choice.chosen["normalized"]
        )
        choice = self.choice.switched(own).changed(normalized=bool(normalized))
        held = MEMORY.reserve()
        try:
            set_aside(held, _size(own))
            await self._build(choice)
        except Exception as error:
            held.release()
            reading.refuse(explain(error))
            return None
        if not self._closed:
            self._own_memory.release()
            self._own_memory = held
        return choice


def _size(own: Own) -> int:
    if isinstance(own.content, Problem):
        return own.content.matrix.nbytes
    return EDGE_BYTES * own.edges({})


def _widgets() -> dict[str, Any]:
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
        "d": whole_field("Dimension d", "The number of rows, or of nodes.", 2, MAX_DIMENSION),
        "k": whole_field(
            "Planted K", "How many random rotations make the target.", 0, MAX_ROTATIONS
        ),
        "seed": whole_field("Seed", "The same seed gives the same problem.", 0, MAX_SEED),
        "normalized": switch("Normalized Laplacian", "Scale the Laplacian by the degrees."),
    }
