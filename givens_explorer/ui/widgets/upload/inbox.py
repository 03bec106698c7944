"""The files that a visitor has sent, and their reading off the event loop."""

import asyncio
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ....core.errors import InputError, collect_notes
from ...shell.internals import is_connected
from ...shell.page.notices import Notices
from ...shell.workers import MEMORY, Reservation, explain, submit
from .form import Keywords, Menus
from .meter import Meter, set_aside
from .transfer import File, Upload

if TYPE_CHECKING:
    from ....readers import Account

_LOOK = 0.1  # seconds between two looks at whether anyone still waits for a reading

_Content = TypeVar("_Content")
Reader = Callable[[File, Keywords, "Account"], _Content]


@dataclass(eq=False)
class Sent:
    """A file that has arrived, the keywords that it is to be read with, and its last form."""

    file: File
    keywords: Keywords
    memory: Reservation  # which is given back when this is dropped
    form: dict[str, Any] = field(default_factory=dict)


@dataclass
class Reading(Generic[_Content]):
    """What came of a file: `content` and `notes`, or a `failure`. Both name the form's menus."""

    sent: Sent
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
            "number": self.file.number,
            "sentence": self.account.sentence if self.account.counts else "Not read.",
            "failure": self.failure.removeprefix(f"{self.file.name}: "),
            "rows": [],
            "menus": menus,
        } | table


class Inbox:
    """Calls `on_change` when a file arrives or is removed, or a menu overrules its reading.

    It holds the last file that could be used, and a later one that was refused. A menu can have
    either read again.
    """

    def __init__(self, notices: Notices, on_change: Callable[[], None]) -> None:
        self.upload = Upload(notices, self._receive, self._overrule, self._remove)
        self.due = False  # whether the file or its keywords have changed since `read` began
        self._asked: Sent | None = None
        self._used: Sent | None = None
        self._refused: Sent | None = None
        self._good_form: dict[str, Any] = {}  # of the last reading that was not refused
        self._notices, self._on_change = notices, on_change

    @property
    def file(self) -> File | None:
        """The one that is to be read, or that was read last."""
        return self._asked.file if self._asked else None

    async def read(self, reader: Reader[_Content], menus: Menus) -> Reading[_Content] | None:
        """Read the file if that is due; a newer file or choice ends that, and gives None.

        The memory of the reading is set aside here. That of its content is the caller's to hold.
        """
        from ....readers import Account  # slow to import, and few visitors upload

        if not self.due or (sent := self._asked) is None:
            return None
        self.due = False
        reading = Reading[_Content](sent, sent.file, menus.offered(sent.keywords), Account())
        meter = Meter(len(sent.file.data))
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

    def conclude(self, reading: Reading[_Content], form: dict[str, Any]) -> None:
        """Show what came of a reading, once the caller has used it or refused it."""
        sent = reading.sent
        sent.form = form
        if not reading.failure:
            self._used, self._good_form = sent, form
        if sent is not self._used:
            self._refused = sent
        elif sent is self._refused:
            self._refused = None
        self._draw()

    def refusal(self, reading: Reading[_Content]) -> str:
        """Its failure, once concluded. The menus that this names may not be those in view."""
        if self.upload.refused.get("number") != reading.file.number:
            return reading.failure
        used, fold = self.upload.form["name"], f"Read {reading.file.name} another way"
        return f"{reading.failure} Still using {used}. The new file's menus are under “{fold}”."

    def use(self, settings: dict[str, Any] | None) -> None:
        """The last good file is in use with these settings. None says that it is not in use."""
        used = None if settings is None else self._used
        self.upload.in_use = {"number": used.file.number, "settings": settings} if used else {}
        self._draw()

    def forget_refusals(self) -> None:
        """That of a later file, and that of another way to read the one in use."""
        self._refused = None
        if self._used:
            self._used.form = self._good_form

    def read_again(self) -> None:
        """For a reader that has changed, and so may take the file that was refused."""
        if not self.due:
            self._asked, self.due = self._refused or self._asked, True

    def fall_back(self) -> None:
        """After a refusal, have the last good file read again, unless it was the one refused."""
        if self._used and self._asked is not self._used:
            self._asked, self.due = self._used, True

    def clear(self) -> None:
        """Let go of the files that have arrived."""
        for sent in filter(None, [self._asked, self._used, self._refused]):
            sent.memory.release()
        self._asked = self._used = self._refused = None

    def close(self) -> None:
        self.clear()
        self.upload.drop()

    def _draw(self) -> None:
        used = self._used if self.upload.in_use else None
        forms = [sent.form for sent in (used, self._refused) if sent]
        form, refused = [*forms, {}, {}][:2]
        self.upload.param.update(form=form, refused=refused)

    def _receive(self, file: File) -> None:
        memory = MEMORY.reserve()
        try:
            set_aside(memory, len(file.data))
        except InputError as error:
            self._notices.add(f"{file.name}: {error}", "error")
            return
        self._ask(Sent(file, (file.settings or {}).get("keywords", {}), memory))

    def _overrule(self, number: int, keywords: Keywords) -> None:
        for sent in self._used, self._refused:
            if sent and sent.file.number == number:
                sent.file, sent.keywords = sent.file._replace(settings=None), keywords
                self._ask(sent)

    def _ask(self, sent: Sent) -> None:
        if sent is not self._refused:
            self._refused = None
        self._asked, self.due = sent, True
        self._on_change()

    def _remove(self) -> None:
        self.clear()
        self.use(None)
        self._notices.clear()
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
