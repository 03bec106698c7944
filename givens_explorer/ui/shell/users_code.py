"""Finding the line of a user's own method or target at which an error arose."""

import linecache
import sysconfig
import traceback
from itertools import dropwhile
from pathlib import Path
from types import FrameType

_PACKAGE = Path(__file__).parents[2]
# Of users' methods, targets, subscribers and watchers.
_CALLERS = [_PACKAGE / folder for folder in ("algorithms", "problems", "run", "ui/live")]
_LIBRARIES = _PACKAGE, Path(sysconfig.get_path("stdlib"))
_INSTALLED = {"site-packages", "dist-packages"}


def users_fault(error: BaseException) -> str:
    """An error, with the innermost line of the user's that led to it. Empty if none did."""
    frames = list(traceback.walk_tb(error.__traceback__))
    # Whoever called the package, from a script or a cell, is not to blame for what it then did.
    inside = dropwhile(lambda entry: _file_of(entry[0]).parent not in _CALLERS, frames)
    if users := [entry for entry in inside if _is_the_users(entry[0])]:
        what = f"{type(error).__name__}: {error}".removesuffix(": ").removesuffix(".")
        return f"{what}. It arose at {_described(*users[-1])}"
    return ""


def _file_of(frame: FrameType) -> Path:
    return Path(frame.f_code.co_filename)


def _is_the_users(frame: FrameType) -> bool:
    if (module := frame.f_globals.get("__file__")) is None:
        return frame.f_globals.get("__name__") == "__main__"  # a notebook, or a prompt
    path = Path(module)
    return _INSTALLED.isdisjoint(path.parts) and not any(map(path.is_relative_to, _LIBRARIES))


def _described(frame: FrameType, number: int) -> str:
    code = frame.f_code
    file = _file_of(frame).name if "__file__" in frame.f_globals else "its cell"
    place = f"line {number} of {file}, in {code.co_name}"
    text = linecache.getline(code.co_filename, number).strip()
    return f"{place}: {text}" if text else place
