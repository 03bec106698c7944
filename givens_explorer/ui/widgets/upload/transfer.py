"""The button that takes a file from the browser, a piece at a time."""

from collections.abc import Callable
from typing import Any, NamedTuple

import param

from ....core.errors import InputError
from ...shell import shapes
from ...shell.internals import Component, scripted
from ...shell.page.address import is_loaded, is_served
from ...shell.page.notices import Notices
from ...shell.shapes import Shape, either, flag, optional, record, text, whole
from ...shell.theme import FIELD, FONT
from ...shell.workers import MAX_UPLOAD, MEMORY
from .meter import set_aside

_PIECE = 2 * 10**6  # bytes: under the message limits of Bokeh and of Jupyter, also in base 64
_COPIES = 2  # of a file that has arrived: its pieces, and the whole
_NAME = text(1000)  # of a file, a column or a sheet
_KEYWORDS = shapes.dict_of(either(flag, whole(), _NAME), longest=20)
_OFFER = record(
    name=_NAME,
    size=whole(),
    number=whole(),
    settings=optional(record(keywords=_KEYWORDS, normalized=optional(flag), matrix=optional(flag))),
)


class File(NamedTuple):
    """`number` is the browser's name for it, and `settings` those it had on an earlier page."""

    name: str
    data: bytes
    number: int
    settings: dict[str, Any] | None


@scripted("widgets/upload/transfer.js", "widgets/upload/upload.css")
class Upload(Component):
    """Each piece is asked for once the last has come, so that no two are batched into a message."""

    label, holds = param.String("Upload your own"), param.String("a graph or a matrix")
    pasted_name = param.String("", doc="What pasted text is called. Without one, there is no box.")
    slot = param.String("target", doc="The browser keeps one file in each.")
    limit = param.Integer(MAX_UPLOAD // 10**6, doc="In megabytes.")
    form = param.Dict({}, doc="A `Form` of form.js: of the file in use, or else of the last.")
    refused = param.Dict({}, doc="The `Form` of a later file, which could not replace that in use.")
    in_use = param.Dict({}, doc="The `number` and `settings` of the file for the browser to keep.")
    served = param.Boolean()
    resumes = param.Boolean(doc="Whether the browser is to send the file that it has kept.")
    removable = param.Boolean(doc="Whether the form has a button that removes the file.")
    heard = param.Boolean(doc="Whether the browser has said that it lost the file it kept.")

    def __init__(
        self,
        notices: Notices,
        on_file: Callable[[File], None],
        on_choice: Callable[[int, Any], None],
        on_remove: Callable[[], None],
    ) -> None:
        styles = {"font-family": FONT}
        super().__init__(sizing_mode="stretch_width", margin=FIELD["margin"], styles=styles)
        self.served = self.resumes = is_served()
        self._notices, self._on_file = notices, on_file
        self._on_choice, self._on_remove = on_choice, on_remove
        self._offer: dict[str, Any] = {}
        self._arrived = bytearray()
        self._awaited = 0  # bytes: the piece that has been asked for, if any
        self._memory = MEMORY.reserve()

    def expects(self) -> Shape:
        """The offer of a file, which is repeated until answered; a piece of it; or other news."""
        expected = [_OFFER, record(number=whole(), keywords=_KEYWORDS), record(lost=_NAME)]
        if self.removable:
            expected.append(record(remove=flag))
        if self._awaited:
            number = self._offer["number"]
            piece = shapes.binary(self._awaited)
            expected.append(record(number=whole(number, number), piece=piece))
        return either(*expected)

    def act_on(self, message: dict[str, Any]) -> None:
        if "keywords" in message:
            self._on_choice(message["number"], message["keywords"])
        elif "remove" in message:
            self._on_remove()
        elif "lost" in message:
            self._tell_loss(message["lost"])
        elif "piece" in message:
            self._arrived += message["piece"]
            self._go_on()
        elif is_loaded() and message["number"] != self._offer.get("number"):
            self.drop()
            self._offer = message
            self._go_on()

    def drop(self) -> None:
        """Let go of a file that is on its way."""
        self._arrived, self._awaited = bytearray(), 0
        self._memory.release()

    def _tell_loss(self, name: str) -> None:
        if is_loaded() and not self.heard:
            self.heard = True
            self._notices.add(f"The browser has not kept {name}. Upload it again.")

    def _go_on(self) -> None:
        name, size, number = (self._offer[key] for key in ("name", "size", "number"))
        start = len(self._arrived)
        end = min(start + _PIECE, size)
        try:
            _check_size(size)
            # The whole must fit, but a size is only a claim: what is held follows what arrives.
            set_aside(self._memory, _COPIES * size)
            set_aside(self._memory, _COPIES * end)
        except InputError as error:
            self.drop()
            self._notices.add(f"{name}: {error}", "error")
        else:
            if start < size:
                self._awaited = end - start
                self.send({"number": number, "start": start, "end": end})
                return
            file = File(name, bytes(self._arrived), number, self._offer.get("settings"))
            self.drop()
            self._on_file(file)
        self.send({"number": number})


def _check_size(size: int) -> None:
    if size > MAX_UPLOAD:
        raise InputError(
            f"The file has {size / 1e6:,.0f} MB, and an upload at most {MAX_UPLOAD // 10**6}. "
            "Compress it, or use the givens-explorer command."
        )
