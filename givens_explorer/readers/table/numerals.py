"""One number from its text."""

import re
import unicodedata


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
