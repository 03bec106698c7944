"""Tables of complex numbers, as NumPy, MATLAB, Octave, Julia and spreadsheets write them."""

import re
from contextlib import suppress

from .numerals import to_float

OPENING = 20_000  # characters, which show whether a table is complex
_NUMBER = r"(?:\d++(?:[.,]\d*+)?+|\.\d++)(?:[eE][-+]?+\d++)?+"
_WRITTEN = re.compile(rf"(?:([-+]?{_NUMBER})(?=[-+]))?([-+]?)({_NUMBER})?\*?(?:im|[ijIJ])")
_SPACED = re.compile(r"(?<=\d) ++([-+])(?: ++(?=[\d.eE+-]++(?:im|[ij])\b)|(?=[\d.eE+-]++j\b))")
_UNIT = re.compile(r"(?<![^\s,;])(?=\d*+[ij](?![^\s,;]))")


def to_complex(text: str) -> complex | None:
    """A real number, or one with an imaginary part.

    >>> [to_complex(text) for text in ("(1+2j)", "1-2i", "0,5+i", "-i", "(1,-2)", "1+-2j", "pi")]
    [(1+2j), (1-2j), (0.5+1j), -1j, (1-2j), (1-2j), None]
    """
    if (real := to_float(text)) is not None:
        return real
    text = text.replace("−", "-").replace("+-", "-").replace(" ", "")
    inner = text.removeprefix("(").removesuffix(")")
    if match := _WRITTEN.fullmatch(inner):
        parts = match[1] or "0", match[2] + (match[3] or "1")
        return complex(*(float(part.replace(",", ".")) for part in parts))
    with suppress(ValueError):
        first, second = inner.split(",")
        return complex(float(first), float(second)) if inner != text else None
    return None


def is_complex(cell: str) -> bool:
    """Whether the cell can only be a complex number. `i` and `2i` may be names."""
    marked = cell.rstrip(")").endswith((*"ijIJ", "im")) and not cell.isalnum()
    return marked and to_complex(cell) is not None


def tidied(text: str) -> str:
    """The text, `without_spaces` if it is a table of complex numbers."""
    return without_spaces(text) if is_complex_table(text) else text


def is_complex_table(text: str) -> bool:
    start = re.sub(r"(?m)^[#%].*", "", text[:OPENING])
    numeric = not re.search(r"(?i)[^\W\deijm]", start)
    return numeric and any(map(is_complex, re.split(r"[\s,;]", _SPACED.sub(r"\1", start))))


def without_spaces(text: str) -> str:
    """With no spaces inside the complex numbers, and with `2i` as `+2i`."""
    return _UNIT.sub("+", _SPACED.sub(r"\1", text))
