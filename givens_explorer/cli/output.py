"""Messages on the terminal, in the command line's own words."""

import io
import shlex
import sys

from ..core.errors import Keyword, worded


def tolerate_any_text() -> None:
    """A redirected stream on Windows has a code page that lacks most of the world's letters."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def printable(text: str) -> str:
    """One line, in which a file's own text cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def flag(mention: Keyword) -> str:
    """The flag that stands for a keyword argument.

    >>> flag(Keyword("header", False)), flag(Keyword("weight", "travel time"))
    ('--no-header', "--weight 'travel time'")
    """
    name = mention.option
    if mention.value is False:
        return "--unweighted" if name == "weighted" else f"--no-{name}"
    if mention.value is None or mention.value is True:
        return f"--{name}"
    return f"--{name} {shlex.quote(str(mention.value))}"


def say(kind: str, message: str) -> None:
    """Print a message of the library on standard error."""
    print(printable(f"{kind}: {worded(message, flag)}"), file=sys.stderr)
