"""Messages on standard error."""

import sys

_FLAGS = {"weighted=False": "--unweighted", "In Python, max_dimension=": "--max-dimension"}


def printable(text: str) -> str:
    """One line, in which a file's own text cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def say(kind: str, message: str) -> None:
    """Print a message of the library, with its keyword arguments named as flags."""
    for keyword, flag in _FLAGS.items():
        message = message.replace(keyword, flag)
    print(f"{kind}: {printable(message)}", file=sys.stderr)
