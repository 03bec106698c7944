"""Hand out the course's notebooks."""

import json
import os
from pathlib import Path
from typing import NamedTuple

from .core.errors import InputError


class Handout(NamedTuple):
    """The lessons that were written, and those left alone because a file of that name was there."""

    copied: list[Path]
    kept: list[Path]


def lesson_files() -> list[Path]:
    """The lessons in order. A wheel has them inside the package; a checkout, beside it."""
    package = Path(__file__).resolve().parent
    for folder in package / "notebooks", package.parent / "notebooks":
        if lessons := sorted(folder.glob("[0-9]*.ipynb")):
            return lessons
    raise InputError("This installation has no lessons. Install givens-explorer again.")


def without_solutions(lesson: bytes) -> bytes:
    """The notebook less its cells that are tagged as solutions."""
    notebook = json.loads(lesson)
    notebook["cells"] = [
        cell for cell in notebook["cells"] if "solution" not in cell["metadata"].get("tags", ())
    ]
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def copy_lessons(folder: str | os.PathLike[str], *, solutions: bool = True) -> Handout:
    """Copy the lessons into `folder`, making it if need be. Nothing is ever overwritten."""
    lessons, handout = lesson_files(), Handout([], [])
    try:
        target = Path(folder).expanduser()
        target.mkdir(parents=True, exist_ok=True)
        for lesson in lessons:
            path = target / lesson.name
            content = lesson.read_bytes() if solutions else without_solutions(lesson.read_bytes())
            (handout.copied if _create(path, content) else handout.kept).append(path)
    except FileExistsError:
        raise InputError(f"{folder} is a file. Name a folder for the lessons.") from None
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot copy the lessons to {folder} ({cause}). Name a folder that you can write to."
        ) from None
    return handout


def _create(path: Path, content: bytes) -> bool:
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # or half a lesson would be kept next time, as if it were a student's work
        raise
    return True
