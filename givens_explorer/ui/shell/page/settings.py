"""A page's settings: the one state from which its widgets, its address and its work derive."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

import param

from ....core.errors import InputError
from .address import Query

Values = dict[str, Any]


class PageSettings(param.Parameterized):
    """A subclass declares its settings as params, and how an address gives and takes them.

    Widgets call `edit`, and Back and Forward call `adopt`. Nothing else sets a param, and widgets
    only ever show what the params hold, so a refused change leaves no trace but its `refusal`.
    """

    refusal = param.String(doc="Why the last change was refused, if it was.")

    address_keys: ClassVar[dict[str, str]] = {}  # of the params that an address calls otherwise
    dragged: ClassVar[set[str]] = set()  # the params of sliders: a drag is one step of the history
    is_amending = False

    def read(self, query: Query) -> Values:
        """The settings that an address stands for."""
        return {}

    def query(self) -> Values:
        """The parameters of their address. One that is None is left out."""
        return {}

    def what_is_lost(self, query: Query) -> list[str]:
        """Sentences on what an entry of the history stood for, and cannot be brought back."""
        return []

    def implied(self, changes: Values) -> Values:
        """A visitor's changes, with those that follow from them."""
        return changes

    def check(self, values: Values) -> None:
        """Raise `InputError` if the page cannot take these values of all the params."""

    def edit(self, **changes: Any) -> None:
        if changes := self._differing(changes):
            self.adopt(self.implied(changes))

    def adopt(self, values: Values) -> bool:
        """Take these values at once, or none. Returns whether they were taken."""
        try:
            self.check(self.param.values() | values)
        except InputError as error:
            self.refuse(str(error))
            return False
        self.param.update(self._differing(values | {"refusal": ""}))
        return True

    @contextmanager
    def amending(self) -> Iterator[None]:
        """Changes made within correct the history's present step, and add no other."""
        self.is_amending = True
        try:
            yield
        finally:
            self.is_amending = False

    def refuse(self, reason: str) -> None:
        self.refusal = reason

    def watch(self, callback: Callable[[], object], *names: str) -> None:
        """Call it once for each change of any of these."""
        self.param.watch(lambda *_: callback(), list(names), onlychanged=False)

    def show_with(self, show: Callable[[], object], *names: str) -> None:
        """Have `show` set widgets: now, when these params change, and to put a refusal back."""
        self.watch(show, *names, "refusal")
        show()

    def bind(self, widget: Any, name: str, holder: str = "value") -> None:
        """Have a widget show and edit one param."""
        self.show_with(lambda: setattr(widget, holder, getattr(self, name)), name)
        widget.param.watch(lambda event: self.edit(**{name: event.new}), holder)

    def _differing(self, values: Values) -> Values:
        """Showing a value makes a widget report it, which is no edit."""
        return {name: value for name, value in values.items() if value != getattr(self, name)}
