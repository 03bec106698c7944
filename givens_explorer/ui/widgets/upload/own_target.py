"""An upload on its way to being a page's target."""

from functools import partial
from typing import Any

import panel as pn

from ....core.problem import Problem, symmetric_of
from ....problems.sources import Own
from ....problems.targets import Target
from ...shell.page.address import opening_query
from ...shell.page.notices import Notices, Severity
from ...shell.workers import MEMORY, explain
from ..building import EDGE_BYTES, Builder
from ..settings import TargetSettings
from .inbox import Inbox, Reading
from .meter import set_aside

_PASTED = "pasted matrix"  # in the place of a file's name
_AT_A_GLANCE = 100_000  # bytes: while such a file is read again, a notice would only flicker


class OwnTarget:
    """A file becomes the target only once it has been built.

    So a bad one changes nothing but `notices`, and leaves the file in use with its form.
    An address that names no target stands for the upload that the browser has kept, if any.
    """

    def __init__(
        self, settings: TargetSettings, builder: Builder, notices: Notices, graphs_only: bool
    ) -> None:
        self._settings, self._builder, self._notices = settings, builder, notices
        self._graphs_only = graphs_only
        self._inbox = Inbox(notices, lambda: pn.state.execute(self._read))
        self.upload = self._inbox.upload
        self.upload.pasted_name = "" if graphs_only else _PASTED
        self._opening, self._opened_as = opening_query(), settings.query()
        of_built_ins = {"problem", *settings.target.source.settings} - {"normalized"}
        named = self._opening.texts.keys() & of_built_ins
        self.upload.resumes &= bool(settings.target.query()) and not named
        self._said = ""  # the notice about the last reading
        self._memory = MEMORY.reserve()
        settings.watch(self._show, "target")

    def close(self) -> None:
        self._memory.release()
        self._inbox.close()

    def _show(self) -> None:
        target = self._settings.target
        self._inbox.forget_refusals()
        if not isinstance(own := target.source, Own):
            self._inbox.use(None)
            return
        normalized, is_matrix = target.chosen["normalized"], isinstance(own.content, Problem)
        self._inbox.use({"keywords": own.keywords, "normalized": normalized, "matrix": is_matrix})

    def _say(self, text: str, severity: Severity) -> None:
        """In place of the last such notice. Those about the target in use stay."""
        self._notices.remove(self._said)
        self._notices.add(text, severity)
        self._said = text

    async def _read(self) -> None:
        from .graphs import GRAPH_MENUS, MENUS, form_of, read_upload  # slow to import

        async with self._builder.one_at_a_time:
            if not self._inbox.due or (file := self._inbox.file) is None:
                return
            if file.number != self.upload.form.get("number") or len(file.data) > _AT_A_GLANCE:
                self._say(f"Reading {file.name}…", "info")
            reader = partial(read_upload, graphs_only=self._graphs_only)
            menus = GRAPH_MENUS if self._graphs_only else MENUS
            if (reading := await self._inbox.read(reader, menus)) is None:
                return
        target = await self._built(reading)
        if self._inbox.file is None:  # the page has closed
            self._memory.release()
            self._builder.forget()
            return
        if target is None and file.settings is not None:
            self._say(f"Your upload is not used on this page. {reading.failure}", "warning")
            return
        self._inbox.conclude(reading, form_of(reading, self._graphs_only))
        if target is None:
            self._say(self._inbox.refusal(reading), "error")
            return
        self._notices.clear()
        if file.settings is None:
            self._settings.edit(target=target)
        else:
            self._resume(target)

    def _resume(self, target: Target) -> None:
        """Take back an earlier page's upload, and read the address again with that in use."""
        settings = self._settings
        untouched = self.upload.resumes and settings.query() == self._opened_as
        with settings.amending():
            settings.restore(target)
            if untouched:
                settings.adopt(settings.read(self._opening))

    async def _built(self, reading: Reading[Any]) -> Target | None:
        """The target of what was read; or None, with the reason in `reading.failure`."""
        if reading.content is None:
            return None
        file = reading.file
        text = file.data.decode(errors="replace") if file.name == _PASTED else None
        own = Own(reading.content, file.name, reading.keywords, reading.notes, text=text)
        target = self._settings.target.switched(own)
        if "normalized" in (before := reading.file.settings or {}):
            target = target.changed(normalized=bool(before["normalized"]))
        held = MEMORY.reserve()
        try:
            self._settings.check(self._settings.param.values() | {"target": target})
            set_aside(held, _size(own))
            await self._builder.build(target)
        except Exception as error:
            held.release()
            reading.refuse(explain(error))
            return None
        self._memory.release()
        self._memory = held
        return target


def _size(own: Own) -> int:
    text = len(own.text or "")
    if not isinstance(own.content, Problem):
        return text + EDGE_BYTES * own.edges({})
    copies = 1 if symmetric_of(own.content) is None else 2
    return text + copies * own.content.matrix.nbytes
