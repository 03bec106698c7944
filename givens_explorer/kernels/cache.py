"""Numba's cache of compiled code, made so that a fault in it costs only the time to compile.

Numba promises none of these classes. `tests/kernels/test_cache.py` fails if they change.
"""

import pickle
import secrets
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import caching, serialize


def keep_on_disk(dispatcher: Any, function: Callable[..., Any]) -> None:
    """What numba's `cache=True` does. With no folder that can be written, there is no cache."""
    with suppress(RuntimeError, OSError):
        dispatcher._cache = _Cache(function)


class _TriedOnce:
    """Numba tries a folder with `tempfile`, which on Windows retries a refusal without end."""

    get_cache_path: Callable[[], str]

    def ensure_cache_path(self) -> None:
        folder = Path(self.get_cache_path())
        folder.mkdir(parents=True, exist_ok=True)
        probe = folder / f"{secrets.token_hex(6)}.tmp"
        probe.touch(exist_ok=False)
        probe.unlink()


class _Folders(caching.CompileResultCacheImpl):
    """Numba's own choice of folders, in its own order."""

    _locator_classes: Any = [  # noqa: RUF012
        type(locator.__name__, (_TriedOnce, locator), {})
        for locator in caching.CompileResultCacheImpl._locator_classes
    ]


class _CheckedFiles:
    """A kernel's files, in which each entry carries its checksum and its key.

    Damaged machine code would crash the process. So would that of another signature, which the
    index names if a write fails halfway, or if two processes write at once.
    """

    def __init__(self, files: caching.IndexDataCacheFile) -> None:
        self._files = files

    def load(self, key: Any) -> Any:
        try:
            checksum, entry = self._files.load(key)
            if checksum != zlib.crc32(entry):
                return None
            saved_key, code = pickle.loads(entry)
        except Exception:  # there is no entry, or a damaged pickle, which raises nearly any type
            return None
        return code if saved_key == key else None

    def save(self, key: Any, code: Any) -> None:
        entry = serialize.dumps((key, code))
        checked = zlib.crc32(entry), entry
        try:
            self._files.save(key, checked)
        except Exception:  # adding to the index reads it first, and it may be damaged
            self.flush()
            self._files.save(key, checked)

    def flush(self) -> None:
        self._files.flush()


class _Cache(caching.FunctionCache):
    _impl_class = _Folders
    _cache_file: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(self._cache_file)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # a full disk, or a folder that has been closed to us
            super().save_overload(sig, data)
