"""A user's file that runs once, before the dashboard is served."""

import runpy
import sys
import traceback
from pathlib import Path

from ..core.errors import InputError


def run_setup(path: Path) -> None:
    """It may import the files beside it, as a script may."""
    if not path.is_file():
        raise InputError(f"There is no file {path}. --setup takes a Python file.")
    sys.path.append(str(path.resolve().parent))
    try:
        runpy.run_path(str(path), run_name="givens_setup")
    except (Exception, SystemExit) as error:
        what = f"{type(error).__name__}: {error}".removesuffix(": ").removesuffix(".")
        raise InputError(f"{path} failed{_where(error, path)}. {what}.") from None


def _where(error: BaseException, path: Path) -> str:
    """A syntax error names its line itself."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    return f" at line {lines[-1]}" if lines else ""
