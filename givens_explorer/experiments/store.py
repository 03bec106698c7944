"""An output folder: a file per finished trial, and one per figure asked for."""

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.storage import atomic_write
from .jobs import Record
from .profiles import FIGURES
from .trials import Trial

VERSION = 1


class Store:
    """Every file appears whole or not at all, so a run may be killed at any moment."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)

    def load(self, trial: Trial) -> Record | None:
        return read_json(self._path(trial), "trial")

    def save(self, trial: Trial, record: Record) -> None:
        write_json(self._path(trial), "trial", {"settings": asdict(trial), **record})

    def request(self, figure: int, profile: str, command: str) -> None:
        """Put a figure in this folder's report, in place of the same figure in another profile."""
        write_json(self._request_path(figure), "request", {"profile": profile, "command": command})

    def requests(self) -> dict[int, dict[str, Any]]:
        """The `profile` and `command` of each figure that has been asked for here."""
        found = {figure: read_json(self._request_path(figure), "request") for figure in FIGURES}
        return {figure: request for figure, request in found.items() if request}

    def _path(self, trial: Trial) -> Path:
        return self.folder / "trials" / f"{trial.key}.json"

    def _request_path(self, figure: int) -> Path:
        return self.folder / "requests" / f"figure-{figure}.json"


def write_text(path: Path, text: str) -> None:
    """Write a file atomically, making its folder if need be."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {path.parent}: {error.strerror}.") from error
    with atomic_write(path) as file:
        file.write(text.encode(errors="replace"))


def write_json(path: Path, kind: str, content: dict[str, Any], indent: int | None = None) -> None:
    stamped = {"format": f"givens-explorer {kind}", "version": VERSION, **content}
    write_text(path, json.dumps(stamped, indent=indent) + "\n")


def read_json(path: Path, kind: str) -> dict[str, Any] | None:
    """A file's content, or None if it is missing or damaged, and so has to be made again."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
    if not isinstance(content, dict) or content.pop("format", None) != f"givens-explorer {kind}":
        return None
    if (version := content.pop("version", None)) != VERSION:
        raise InputError(
            f"{path} has format version {version}, and this release reads version {VERSION}. "
            "Choose another output folder, or use the release that wrote this one."
        )
    return content
