"""The form in which a visitor sees how a file was read, and overrules it. `form.js` draws it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ....core.errors import Keyword, worded

LONGEST_MENU = 1000  # options, of the columns or parts that a file may have

Keywords = dict[str, Any]


@dataclass(frozen=True)
class Menu:
    """The control for one keyword of a reader. A value of None leaves that keyword out."""

    label: str
    tooltip: str
    values: dict[str, Any] = field(default_factory=dict)  # by their options' text
    from_file: bool = False  # whether the file supplies further values, such as its columns

    def text_of(self, value: Any) -> str | None:
        """The option that stands for a value, if the menu can have one."""
        for text, own in self.values.items():
            if type(own) is type(value) and own == value:
                return text
        if self.from_file and type(value) is int:
            return column_text(value)
        return value if self.from_file and isinstance(value, str) else None

    def drawn(self, options: list[tuple[str, Keywords]], chosen: int) -> dict[str, Any]:
        """As a `Menu` of form.js. An option is its text, and all the keywords that it means."""
        return {"label": self.label, "tooltip": self.tooltip, "options": options, "chosen": chosen}


@dataclass(frozen=True)
class Menus:
    """A reader's menus, by their keywords. `command` has a flag for whatever they cannot say."""

    by_keyword: dict[str, Menu]
    command: str

    def offered(self, keywords: Keywords) -> Keywords:
        """Only those keywords that a menu can have sent."""
        return {
            key: value
            for key, value in keywords.items()
            if key in self.by_keyword and self.by_keyword[key].text_of(value) is not None
        }

    def one_of(
        self,
        key: str,
        keywords: Keywords,
        in_use: Any,
        *,
        values: dict[str, Any] | None = None,
        resets: Iterable[str] = (),
    ) -> dict[str, Any]:
        """A menu whose options each set `key`, forget `resets`, and keep the other `keywords`."""
        menu = self.by_keyword[key]
        values = menu.values | (values or {})
        kept = without(keywords, key, *resets)
        options = [
            (text, kept if value is None else kept | {key: value}) for text, value in values.items()
        ]
        return menu.drawn(options, place(in_use, list(values.values())))

    def worded(self, message: str) -> str:
        """A reader's error or note, with a menu's name in the place of each keyword.

        >>> from givens_explorer.core.errors import keyword
        >>> menus = Menus({"source": Menu("From", "", from_file=True)}, "the command line")
        >>> menus.worded("Use " + keyword("source", 1) + " or " + keyword("max_size") + ".")
        "Use “From: column 2” or the command line's --max-size."
        """
        return worded(message, self._control)

    def _control(self, mention: Keyword) -> str:
        menu = self.by_keyword.get(mention.name)
        if menu and mention.value is None:
            return f"“{menu.label}”"
        if menu and (text := menu.text_of(mention.value)) is not None:
            return f"“{menu.label}: {text}”"
        flag = f"{self.command}'s --{mention.option}"
        return flag if isinstance(mention.value, bool | None) else f"{flag} {mention.value}"


def without(keywords: Keywords, *names: str) -> Keywords:
    return {name: value for name, value in keywords.items() if name not in names}


def place(value: Any, among: list[Any]) -> int:
    """Which option to show as chosen: the first, if the value is none of them."""
    return among.index(value) if value in among else 0


def column_text(position: int) -> str:
    return f"column {position + 1}"
