"""The latest file that a visitor has sent, and its reading off the event loop."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ....core.errors import InputError, collect_notes
from ...shell.page.notices import Notices
from ...shell.workers import MEMORY, compute, explain
from .form import Keywords, Menus
from .transfer import File, Upload

if TYPE_CHECKING:
    from ....readers import Account

_READING = 30  # bytes for each byte of an upload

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
        """Read the file if that is due. None if it is not, or is again by the time that it ends."""
        from ....readers import Account  # slow to import, and few visitors upload

        if not self.due or self.file is None:
            return None
        self.due = False
        reading = Reading[_Content](self.file, menus.offered(self._keywords), Account())
        working = MEMORY.reserve()
        try:
            working.resize(_READING * len(reading.file.data))
            await compute(_fill, reading, reader, menus)
        except InputError as error:
            reading.failure = menus.worded(error.message)
        except Exception as error:
            reading.failure = explain(error)
        finally:
            working.release()
        return None if self.due or self.file is None else reading

    def close(self) -> None:
        self.file = None
        self._file_memory.release()
        self.upload.drop()

    def _receive(self, file: File) -> None:
        try:
            self._file_memory.resize(len(file.data))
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


def _fill(reading: Reading[_Content], reader: Reader[_Content], menus: Menus) -> None:
    with collect_notes() as notes:
        reading.content = reader(reading.file, reading.keywords, reading.account)
    reading.notes = tuple(map(menus.worded, notes))
