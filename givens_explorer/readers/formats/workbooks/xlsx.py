"""Excel's .xlsx and .xlsm.

calamine gives an error and an uncomputed formula as empty cells, and allocates the whole rectangle
up to a sheet's farthest cell.
"""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cached_property, lru_cache, partial
from typing import Any
from zipfile import ZipFile

from ...source.meter import PACE, expect
from ...table.cells import CELL_BYTES, UNCOMPUTED
from .tabs import Cell, Tab, error_text, spelled
from .xml_parts import TEXT, events

_BUILT_IN = dict.fromkeys(map(str, (*range(14, 23), 45, 47)), "date") | {"46": "duration"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]')  # in a number format
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900
_MILLISECONDS_A_DAY = 86_400_000
_YES = "1", "true"


def tabs(archive: ZipFile) -> list[Tab]:
    """The worksheets, of which none is decoded yet."""
    book = _Book(archive)
    found = []
    for sheet in book.sheets:
        link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
        kind, part = book.links.get(link, ("", ""))
        if kind == "worksheet":
            hidden = sheet.get("state", "visible") != "visible"
            size = archive.getinfo(part).file_size
            found.append(Tab(sheet["name"], hidden, partial(book.cells, part), size))
    return found


class _Book:
    """What the sheets share."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self.sheets: list[dict[str, str]] = []
        self._from_1904 = self._asks_to_compute = False
        self._all_zero: dict[str, bool] = {}  # by sheet, of its formulas
        for tag, attributes in self._events("xl/workbook.xml"):
            if tag == "sheet":
                self.sheets.append(attributes)
            elif tag == "workbookPr":
                self._from_1904 |= attributes.get("date1904") in _YES
            elif tag == "calcPr":
                self._asks_to_compute = attributes.get("fullCalcOnLoad") in _YES
        self.links: dict[str, tuple[str, str]] = {}  # by id, the kind of a part and its name
        for tag, link in self._events("xl/_rels/workbook.xml.rels"):
            if tag == "Relationship":
                path = posixpath.normpath(posixpath.join("xl", link["Target"])).lstrip("/")
                kind = link["Type"].rpartition("/")[2]
                self.links[link["Id"]] = kind, self._parts.get(path.lower(), path)

    def cells(self, part: str) -> Iterator[Cell]:
        for row, column, attributes, value, is_formula in self._stored(part):
            kind = attributes.get("t", "n")
            is_blank = value is None or (not value and kind != "str")
            if is_formula and (is_blank or (value == "0" and self._has_placeholders(part))):
                yield row, column, UNCOMPUTED
            elif value and (text := self._text(value, kind, attributes.get("s", "0"))):
                yield row, column, text

    def _has_placeholders(self, part: str) -> bool:
        """XlsxWriter, and so pandas, stores 0 for each formula, and asks Excel to compute them."""
        if self._asks_to_compute and part not in self._all_zero:
            results = (value for *_, value, is_formula in self._stored(part) if is_formula)
            self._all_zero[part] = all(value in ("0", "", None) for value in results)
        return self._all_zero.get(part, False)

    def _stored(self, part: str) -> Iterator[tuple[int, int, dict[str, str], str | None, bool]]:
        """Each cell's row, column and attributes, and its `_content`."""
        row = column = -1
        stream = events(self._archive, part)
        for tag, attributes in stream:
            if tag == "row":
                row = int(attributes["r"]) - 1 if "r" in attributes else row + 1
                column = -1
            elif tag == "c":
                letters = attributes.get("r", "").rstrip("0123456789")
                row = int(attributes["r"][len(letters) :]) - 1 if letters else row
                column = _column(letters) if letters else column + 1
                yield row, column, attributes, *_content(stream, "/c")

    def _text(self, value: str, kind: str, style: str) -> str:
        match kind:
            case "n":
                return self._number(value, style)
            case "s":
                return self._strings[int(value)]
            case "b":
                return str(value in _YES)
            case "e":
                return error_text(value)
            case "d":
                return value.replace("T", " ")
        return _string(value)

    def _number(self, value: str, style: str) -> str:
        try:
            number = float(value)
        except ValueError:
            return _string(value)
        if meaning := self._time_styles.get(style):
            with suppress(OverflowError, ValueError):
                return self._time(number, meaning)
        return spelled(number)

    def _time(self, days: float, meaning: str) -> str:
        span = timedelta(milliseconds=round(days * _MILLISECONDS_A_DAY))
        if meaning == "duration":
            return str(span)
        if self._from_1904:
            moment = datetime(1904, 1, 1) + span
        else:
            moment = datetime(1899, 12, 31 if days < _FALSE_LEAP_DAY else 30) + span
        return str(moment.time() if days < 1 else moment.date() if days.is_integer() else moment)

    @cached_property
    def _strings(self) -> list[str]:
        strings = []
        stream = self._events("xl/sharedstrings.xml")
        for tag, _ in stream:
            if tag == "si":
                strings.append(_string(_content(stream, "/si")[0] or ""))
                if len(strings) % PACE == 0:
                    expect("strings", CELL_BYTES * len(strings))
        return strings

    @cached_property
    def _time_styles(self) -> dict[str, str]:
        """The styles under which a number is a "date" or a "duration"."""
        meanings = dict(_BUILT_IN)
        formats: list[str] = []
        of_cells = False
        for tag, attributes in self._events("xl/styles.xml"):
            if tag == "numFmt":
                meanings[attributes["numFmtId"]] = _meaning(attributes.get("formatCode", ""))
            elif tag == "cellXfs":
                of_cells = True
            elif tag == "xf" and of_cells:
                formats.append(attributes.get("numFmtId", "0"))
            elif tag == "/cellXfs":
                break
        return {str(k): meanings[id] for k, id in enumerate(formats) if meanings.get(id)}

    def _events(self, path: str) -> Iterator[tuple[str, Any]]:
        return events(self._archive, self._parts[path]) if path in self._parts else iter(())


def _content(stream: Iterator[tuple[str, Any]], end: str) -> tuple[str | None, bool]:
    """Up to the tag `end`: the stored text, if there is any, and whether a formula made it."""
    pieces: list[str] = []
    is_stored = is_formula = is_wanted = is_phonetic = False
    for tag, text in stream:
        if tag == TEXT:
            if is_wanted:
                pieces.append(text)
        elif tag == end:
            break
        else:
            is_wanted = tag in ("v", "t") and not is_phonetic
            is_stored |= is_wanted
            is_formula |= tag == "f"
            is_phonetic |= tag == "rPh"  # the pronunciations follow the text
    return "".join(pieces) if is_stored else None, is_formula


def _string(text: str) -> str:
    return spelled(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


def _meaning(number_format: str) -> str:
    """
    >>> [_meaning(code) for code in ("d/m/yy", "[h]:mm", '0.0 "days"', "[Red]0.0", "General")]
    ['date', 'duration', '', '', '']
    """
    code = _LITERAL.sub("", number_format.lower()).partition(";")[0]
    return "duration" if "[" in code else "date" if re.search("[dmyhs]", code) else ""


@lru_cache(maxsize=1 << 14)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("a cell has no valid address")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
