"""Where a command's results go, settled before the work starts."""

import os
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile

from ..core.errors import InputError


def new_name(stem: str, suffix: str) -> Path:
    names = (Path(f"{stem}-{n}{suffix}" if n > 1 else f"{stem}{suffix}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def check_writable(output: Path, *sources: str | Path) -> None:
    if output.exists():
        if not output.is_file():
            raise InputError(f"Cannot write {output}: it is not an ordinary file.")
        if any(Path(source).exists() and output.samefile(source) for source in sources):
            raise InputError(f"Cannot write {output}: it is the input. Choose another file.")
        if not os.access(output, os.W_OK):
            raise InputError(f"Cannot write {output}: it is read-only.")
    try:
        TemporaryFile(dir=output.resolve().parent).close()
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None
