"""The latest file that a visitor has sent, and its reading off the event loop."""

import asyncio
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ....core.errors import InputError, collect_notes
from ...shell.internals import is_connected
from ...shell.page.notices import Notices
from ...shell.workers import MEMORY, explain, submit
from .form import Keywords, Menus
from .meter import Meter, set_aside
from .transfer import File, Upload

if TYPE_CHECKING:
    from ....readers import Account

_LOOK = 0.1  # seconds between two looks at whether anyone still waits for a reading

_Content = TypeVar("_Content")
Reader = Callable[[File, Keywords, "Account"], _Content]


@dataclass
class Reading(Generic[_Content]):
    """What came of a file: `content` and `notes`, or a `failure`. Both name the form's menus."""

    file: File
    keywords: Keywords
    account: "Account"
    content: _Content | None = None
    notes: tuple[str, ...] = ()
    failure: str = ""

    def refuse(self, reason: str) -> None:
        """Give up what was read, for a reason that may already start with the file's name."""
        prefix = f"{self.file.name}: "
        self.content, self.failure = None, prefix + reason.removeprefix(prefix)

    def form(self, menus: list[dict[str, Any]], **table: Any) -> dict[str, Any]:
        """As a `Form` of form.js."""
        return {
            "name": self.file.name,
            "sentence": self.account.sentence if self.account.counts else "Not read.",
            "failure": self.failure.removeprefix(f"{self.file.name}: "),
            "rows": [],
            "menus": menus,
        } | table


class Inbox:
    """Calls `on_change` when a file arrives, or a menu of the form overrules its reading."""

    def __init__(self, notices: Notices, on_change: Callable[[], None]) -> None:
        self.upload = Upload(notices, self._receive, self._overrule)
        self.file: File | None = None
        self.due = False  # whether the file or its keywords have changed since `read` began
        self._keywords: Keywords = {}
        self._notices, self._on_change = notices, on_change
        self._file_memory = MEMORY.reserve()

    async def read(self, reader: Reader[_Content], menus: Menus) -> Reading[_Content] | None:
        """Read the file if that is due; a newer file or choice ends that, and gives None.

        The memory of the reading is set aside here. That of its content is the caller's to hold.
        """
        from ....readers import Account  # slow to import, and few visitors upload

        if not self.due or self.file is None:
            return None
        self.due = False
        reading = Reading[_Content](self.file, menus.offered(self._keywords), Account())
        meter = Meter(len(self.file.data))
        work = asyncio.wrap_future(submit(_fill, reading, reader, menus, meter))
        try:
            while not (work.done() or self._outdated) and is_connected():
                await asyncio.wait([work], timeout=_LOOK)
        except asyncio.CancelledError:
            self.due = True  # for whoever comes next
            raise
        finally:
            meter.stopped = True
            await work  # so that one visitor holds one thread at most
        return None if self._outdated else reading

    @property
    def _outdated(self) -> bool:
        return self.due or self.file is None

    def close(self) -> None:
        self.file = None
        self._file_memory.release()
        self.upload.drop()

    def _receive(self, file: File) -> None:
        try:
            set_aside(self._file_memory, len(file.data))
        except InputError as error:
            self._notices.add(f"{file.name}: {error}", "error")
            return
        self.file = file
        self._ask((file.settings or {}).get("keywords", {}))

    def _overrule(self, keywords: Keywords) -> None:
        if self.file:
            self.file = self.file._replace(settings=None)
            self._ask(keywords)

    def _ask(self, keywords: Keywords) -> None:
        self._keywords, self.due = keywords, True
        self._on_change()


def _fill(reading: Reading[_Content], reader: Reader[_Content], menus: Menus, meter: Meter) -> None:
    """On a worker."""
    from ....readers import metered

    try:
        with collect_notes() as notes, metered(meter):
            reading.content = reader(reading.file, reading.keywords, reading.account)
        reading.notes = tuple(map(menus.worded, notes))
    except Exception as error:
        reason = error.message if isinstance(error, InputError) else explain(error)
        reading.refuse(menus.worded(reason))
        _clear_frames(error)
    finally:
        meter.release()


def _clear_frames(error: BaseException | None) -> None:
    """They hold all that was unpacked, in circles that would wait for the garbage collector."""
    while error:
        traceback.clear_frames(error.__traceback__)
        error = error.__context__
