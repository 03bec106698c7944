"""The visitor's own signals: the upload, how it was read, and fitting it to each new graph."""

from collections.abc import Callable, Sequence
from typing import Any

from ...core.errors import InputError, Keyword, collect_notes, worded
from ...core.problem import Problem
from ...readers import Account
from ...readers.signals import Signals, read_signals
from ..shell.page.notices import Notices
from ..shell.workers import MEMORY, compute, explain
from ..widgets.upload.transfer import File, Upload

_READING = 30  # bytes for each byte of an upload
_MENUS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "nodes": ("Nodes", "Which way the table lies.", {"rows": "rows", "columns": "columns"}),
    "names": ("Names", "Whether a first line names the signals.", {"yes": True, "no": False}),
    "variable": ("Part", "Which of the file's sheets or arrays to read.", {}),
}


class OwnSignals:
    """A file is kept even while it fits no graph, so it may come before its graph or after."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.signals: Signals | None = None
        self.name, self.edition = "", 0  # of their file, and a number that changes with them
        self.notices = Notices()  # which outlast a change of budget, unlike the page's
        self.upload = Upload(self.notices, self._receive, self._overrule)
        self.upload.param.update(label="Upload a signal", holds="a table of values on the nodes")
        self._on_change = on_change
        self._file: File | None = None
        self._keywords: dict[str, Any] = {}
        self._nodes: Sequence[Any] = ()
        self._due = False
        self._memory, self._file_memory = MEMORY.reserve(), MEMORY.reserve()

    def close(self) -> None:
        self._file = self.signals = None
        self._memory.release()
        self._file_memory.release()
        self.upload.drop()

    async def catch_up(self, problem: Problem) -> None:
        """Read the latest file for this graph, if that is due. A bad one changes no picture."""
        if (nodes := problem.labels or range(problem.dimension)) != self._nodes:
            self._nodes, self._due = nodes, True
            self._hold(None)
        if not self._due or (file := self._file) is None:
            return
        self._due, keywords, account, failure = False, self._keywords, Account(), ""
        self.notices.clear()
        try:
            self._file_memory.resize(_READING * len(file.data))
            signals, notes = await compute(_read, file, nodes, {**keywords, "account": account})
            if self._due or self._file is not file:
                return
            self._hold(signals)
            self.name = file.name
            self.upload.in_use = {"number": file.number, "settings": {"keywords": keywords}}
            for text in notes:
                self.notices.add(worded(text, _control))
        except Exception as error:
            failure = worded(error.message, _control) if isinstance(error, InputError) else ""
            self.notices.add(failure := failure or explain(error), "error")
        finally:
            self._file_memory.resize(min(len(file.data), self._file_memory.size))
        choices = {key: values for key, (_, _, values) in _MENUS.items()}
        choices["variable"] = {name: name for name in account.variables}
        self.upload.form = {
            "name": file.name,
            "sentence": "Not read." if failure else account.sentence,
            "failure": failure.removeprefix(f"{file.name}: "),
            "rows": [],
            "menus": [_menu(key, v, keywords) for key, v in choices.items() if len(v) > 1],
        }

    def _hold(self, signals: Signals | None) -> None:
        self._memory.resize(signals.values.nbytes if signals else 0)
        self.signals, self.edition = signals, self.edition + 1

    def _receive(self, file: File) -> None:
        self._file = file
        self._overrule((file.settings or {}).get("keywords", {}))

    def _overrule(self, keywords: dict[str, Any]) -> None:
        self._keywords, self._due = {key: keywords[key] for key in _MENUS if key in keywords}, True
        self._on_change()


def _read(file: File, nodes: Sequence[Any], keywords: dict[str, Any]) -> tuple[Signals, list[str]]:
    with collect_notes() as notes:
        signals = read_signals(file.data, file.name, nodes, **keywords)
    if signals.values.dtype.kind == "c":
        raise InputError(f"{file.name}: This page draws real signals. Use the transform command.")
    return signals, notes


def _menu(key: str, values: dict[str, Any], keywords: dict[str, Any]) -> dict[str, Any]:
    label, tooltip, _ = _MENUS[key]
    rest = {name: value for name, value in keywords.items() if name != key}
    options = [("automatic", rest), *((text, rest | {key: v}) for text, v in values.items())]
    chosen = next((k for k, (_, option) in enumerate(options) if option == keywords), 0)
    return {"label": label, "tooltip": tooltip, "options": options, "chosen": chosen}


def _control(mention: Keyword) -> str:
    if mention.name not in _MENUS:
        return f"The transform command's --{mention.name}"
    label, _, values = _MENUS[mention.name]
    option = "".join(f": {text}" for text, value in values.items() if value == mention.value)
    return f"“{label}{option}”"
