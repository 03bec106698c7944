"""Where a command's results go, settled before the work starts."""

import os
from itertools import count
from pathlib import Path

from ..core.errors import InputError
from ..core.storage import check_can_write


def new_name(stem: str, suffix: str) -> Path:
    names = (Path(f"{stem}-{n}{suffix}" if n > 1 else f"{stem}{suffix}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def check_writable(output: Path, *sources: str | Path) -> None:
    if output.is_file() and any(Path(path).exists() and output.samefile(path) for path in sources):
        raise InputError(f"Cannot write {output}: it is the input. Choose another file.")
    check_can_write(output)
