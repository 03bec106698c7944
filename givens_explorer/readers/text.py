"""Bytes to text, and text to numbers."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress

from ..core.errors import InputError, note

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # begins with the UTF-16 mark, so it comes first
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SPACES = {"\xa0": " ", "\u202f": " ", "\ufeff": "", "\u200b": "", "\f": ""}
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 28))]


def decode(data: bytes) -> str:
    """Text with \\n line ends and plain spaces, from any usual encoding."""
    text = _characters(data).rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    # A search for each letter is far quicker than one pattern, and lets other threads in between.
    for odd, plain in _SPACES.items():
        text = text.replace(odd, plain)
    text = unicodedata.normalize("NFC", text)
    if controls := [at for letter in _CONTROLS if (at := text.find(letter)) >= 0]:
        line = text.count("\n", 0, min(controls)) + 1
        raise InputError(
            f"Line {line}: The file has binary data, and is in no known format. "
            "Export the data as CSV."
        )
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return text


def _characters(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return _strictly(data, encoding)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) // 8:
        return _strictly(data, "utf-16-be" if even > odd else "utf-16-le")
    with suppress(UnicodeError):
        return data.decode("utf-8")
    data = data.removeprefix(codecs.BOM_UTF8)
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data[:200]):
        with suppress(UnicodeError, LookupError):
            return data.decode(declared[1].decode())
    mixed = data.decode("utf-8", "surrogateescape")
    strays = re.compile("[\udc80-\udcff]")
    if len(re.findall(r"[^\0-\x7f]", mixed)) >= 2 * len(strays.findall(mixed)):
        note("The text is UTF-8 but for a few bytes, which were read as cp1252.")
        return strays.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
    # Detectors guess wildly from a few accents. Only runs of high bytes suggest another script.
    encoding = "cp1252"
    if re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data):
        from charset_normalizer import from_bytes

        guess = from_bytes(data).best()
        encoding = guess.encoding if guess and not guess.encoding.startswith("utf") else "latin-1"
    note(f"The text is not UTF-8, and was read as {encoding}. If names look wrong, save as UTF-8.")
    return data.decode(encoding)


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError:
        raise InputError(f"The file is damaged {encoding} text, or binary data.") from None


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped, with their numbers."""
    for number, match in enumerate(re.finditer(r"(?m)^.*", text), 1):
        if line := match[0].strip():
            yield number, line


def to_float(text: str) -> float | None:
    """A number, perhaps with a decimal comma, a typeset minus or a Fortran exponent."""
    if "_" in text:  # Python would read the name 1_2 as twelve
        return None
    try:
        return float(text)
    except ValueError:
        text = unicodedata.normalize("NFKC", text).strip().replace("−", "-")
        if re.fullmatch(r"[-+]?\d+([.,]\d+)?([eEdD][-+]?\d+)?", text):
            return float(text.replace(",", ".").lower().replace("d", "e"))
        return None


def to_integer(text: str) -> int | None:
    """A whole number, also as pandas and NumPy print one (3.0, 3.0e+00), but not the name 3e1."""
    if text.isdecimal() and len(text) <= 40:
        return int(text)
    if match := re.fullmatch(r"([-+]?\d{1,40})([.,]0+)?", text):
        return int(match[1])
    if re.fullmatch(r"-?\d([.,]\d+)?[eE]\+\d\d", text) and (number := to_float(text)) is not None:
        return int(number) if number.is_integer() and abs(number) < 2**53 else None
    return None


def shown(value: object) -> str:
    """A piece of a file, short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:40] + "…")


def listed(values: Iterable[object], most: int = 6) -> str:
    """Some pieces of a file, as a list in a sentence."""
    return joined(list(map(shown, values)), most)


def joined(items: list[str], most: int = 6) -> str:
    """
    >>> joined(["a", "b", "c"]), joined(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    if len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
