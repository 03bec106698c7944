"""Bytes as text."""

import codecs
import re
import unicodedata
from contextlib import suppress

from ...core.errors import InputError, note
from .meter import expect

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # begins with the UTF-16 mark, so it comes first
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SPACES = {"\xa0": " ", "\u202f": " ", "\ufeff": "", "\u200b": "", "\f": ""}
_ASCII_COPIES, _WIDE_COPIES = 2, 8  # one letter can make every other take four bytes
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 28))]


def decode(data: bytes) -> str:
    """Text with \\n line ends and plain spaces, from any usual encoding."""
    expect("text", len(data) * (_ASCII_COPIES if data.isascii() else _WIDE_COPIES))
    text = _characters(data).rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    text = plain_letters(text)
    if controls := [at for letter in _CONTROLS if (at := text.find(letter)) >= 0]:
        line = text.count("\n", 0, min(controls)) + 1
        raise InputError(
            f"Line {line}: The file has binary data, and is in no known format. "
            "Export the data as CSV."
        )
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return text


def plain_letters(text: str) -> str:
    """With plain spaces, and one spelling for each accented letter."""
    # A search for each letter is far quicker than one pattern, and lets other threads in between.
    for odd, plain in _SPACES.items():
        text = text.replace(odd, plain)
    return unicodedata.normalize("NFC", text)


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
