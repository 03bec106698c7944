"""The visitor's own signals: the upload, how it was read, and fitting it to each new graph."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from ...core.errors import InputError
from ...core.problem import Problem
from ...readers import Account
from ...readers.signals import Signals, read_signals
from ..shell.page.notices import Notices
from ..shell.workers import MEMORY
from ..widgets.upload.form import LONGEST_MENU, Keywords, Menu, Menus
from ..widgets.upload.inbox import Inbox, Reading
from ..widgets.upload.meter import set_aside
from ..widgets.upload.transfer import File

_TITLE = 60  # bytes for each of the signals' names, beside its letters
_MENUS = Menus(
    {
        "nodes": Menu(
            "Nodes",
            "Which way the table lies.",
            {"automatic": None, "rows": "rows", "columns": "columns"},
        ),
        "names": Menu(
            "Names",
            "Whether the first row or column holds names, not values.",
            {"automatic": None, "yes": True, "no": False},
        ),
        "variable": Menu(
            "Part",
            "Which of the file's sheets or arrays to read.",
            {"automatic": None},
            from_file=True,
        ),
    },
    "The transform command",
)


class OwnSignals:
    """A file is kept even while it fits no graph, so it may come before its graph or after."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.signals: Signals | None = None
        self.name = ""  # of their file
        self.notices = Notices()  # which outlast a change of budget, unlike the page's
        self._inbox = Inbox(self.notices, on_change)
        self.upload = self._inbox.upload
        self.upload.param.update(label="Upload a signal", holds="a table of values on the nodes")
        self.upload.param.update(slot="signals", removable=True)
        self._notes: tuple[str, ...] = ()  # of the reading behind `signals`
        self._nodes: Sequence[Any] = ()
        self._memory = MEMORY.reserve()

    def close(self) -> None:
        self.signals = None
        self._memory.release()
        self._inbox.close()

    async def catch_up(self, problem: Problem) -> bool:
        """Read the latest file for this graph, if that is due. Tell whether `signals` changed."""
        before = self.signals
        if (nodes := problem.labels or range(problem.dimension)) != self._nodes:
            self._nodes = nodes
            self._inbox.read_again()
            self._hold(None)
        if self._inbox.file is None:
            self._hold(None)
        while reading := await self._inbox.read(partial(_read, nodes), _MENUS):
            self.notices.clear()
            self._take(reading)
            if self.signals is None:
                self._inbox.fall_back()
        return self.signals is not before

    def _take(self, reading: Reading[Signals]) -> None:
        try:
            if reading.content:
                self._hold(reading.content)
        except InputError as error:
            reading.refuse(str(error))
        self._inbox.conclude(reading, reading.form(list(_menus(reading))))
        if reading.failure:
            self.notices.add(self._inbox.refusal(reading), "error")
        else:
            self.name, self._notes = reading.file.name, reading.notes
            self._inbox.use({"keywords": reading.keywords})
        for text in self._notes if self.signals else ():
            self.notices.add(text)

    def _hold(self, signals: Signals | None) -> None:
        set_aside(self._memory, _size(signals) if signals else 0)
        self.signals = signals


def _read(nodes: Sequence[Any], file: File, keywords: Keywords, account: Account) -> Signals:
    signals = read_signals(file.data, file.name, nodes, account=account, **keywords)
    if signals.values.dtype.kind == "c":
        raise InputError(f"{file.name}: This page draws real signals. Use the transform command.")
    return signals


def _size(signals: Signals) -> int:
    titles = sum(_TITLE * len(line) + sum(map(len, line)) for line in signals.titles)
    return signals.values.nbytes + titles


def _menus(reading: Reading[Signals]) -> Iterator[dict[str, Any]]:
    keywords, parts = reading.keywords, reading.account.variables[:LONGEST_MENU]
    for key in "nodes", "names":
        yield _MENUS.one_of(key, keywords, keywords.get(key))
    if len(parts) > 1:
        values = {name: name for name in parts}
        yield _MENUS.one_of("variable", keywords, keywords.get("variable"), values=values)
