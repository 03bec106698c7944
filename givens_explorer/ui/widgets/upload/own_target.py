"""An upload on its way to being a page's target."""

from functools import partial
from typing import Any

import panel as pn

from ....core.problem import Problem
from ....problems.sources import Own
from ....problems.targets import Target
from ...shell.page.notices import Notices
from ...shell.workers import MEMORY, explain
from ..building import EDGE_BYTES, Builder
from ..settings import TargetSettings
from .inbox import Inbox, Reading
from .meter import set_aside

_AT_A_GLANCE = 100_000  # bytes: while such a file is read again, a notice would only flicker


class OwnTarget:
    """A file becomes the target only once it has been built.

    So a bad one changes nothing but `notices`, and the form that says how it was read.
    """

    def __init__(
        self, settings: TargetSettings, builder: Builder, notices: Notices, graphs_only: bool
    ) -> None:
        self._settings, self._builder, self._notices = settings, builder, notices
        self._graphs_only = graphs_only
        self._inbox = Inbox(notices, lambda: pn.state.execute(self._read))
        self.upload = self._inbox.upload
        self._form: dict[str, Any] = {}
        self._number = 0  # of the file behind `settings.own`
        self._memory = MEMORY.reserve()
        settings.watch(self._show, "target")

    def close(self) -> None:
        self._memory.release()
        self._inbox.close()

    def _show(self) -> None:
        target = self._settings.target
        if not isinstance(own := target.source, Own):
            self.upload.param.update(in_use={}, form={})
            return
        settings = {"keywords": own.keywords, "normalized": target.chosen["normalized"]}
        in_use = {"number": self._number, "settings": settings}
        self.upload.param.update(in_use=in_use, form=self._form)

    async def _read(self) -> None:
        from .graphs import MENUS, form_of, read_upload  # the readers are slow to import

        async with self._builder.one_at_a_time:
            if not self._inbox.due or (file := self._inbox.file) is None:
                return
            if file.number != self._number or len(file.data) > _AT_A_GLANCE:
                self._notices.clear()
                self._notices.add(f"Reading {file.name}…", "info")
            reader = partial(read_upload, graphs_only=self._graphs_only)
            if (reading := await self._inbox.read(reader, MENUS)) is None:
                return
        target = await self._built(reading)
        if self._inbox.file is None:  # the page has closed
            self._memory.release()
            self._builder.forget()
            return
        self._notices.clear()
        self._form = self.upload.form = form_of(reading, self._graphs_only)
        if target is None:
            self._notices.add(reading.failure, "error")
            return
        self._number = file.number
        if file.settings is None:
            self._settings.edit(target=target)
        else:
            self._settings.restore(target)

    async def _built(self, reading: Reading[Any]) -> Target | None:
        """The target of what was read; or None, with the reason in `reading.failure`."""
        if reading.content is None:
            return None
        own = Own(reading.content, reading.file.name, reading.keywords, reading.notes)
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
    if isinstance(own.content, Problem):
        return own.content.matrix.nbytes
    return EDGE_BYTES * own.edges({})
