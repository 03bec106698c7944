"""A folder that cannot be written, even by root, as Windows presents it."""

import builtins
import errno
import io
import os
import tempfile
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest

ENDLESS = 100  # refusals, after which the caller plainly does not mean to give up


def close_as_on_windows(folder, monkeypatch):
    """Nothing can be made in it, yet `os.access` calls it writable, so `tempfile` tries again."""
    refusals = count()

    def refusing(function, creates):
        def refuse(path, *arguments, **keywords):
            inside = not isinstance(path, int) and Path(os.fsdecode(path)).is_relative_to(folder)
            if inside and creates(path, *arguments):
                if next(refusals) > ENDLESS:
                    pytest.fail("A refusal is retried without end.")
                raise PermissionError(errno.EACCES, "Permission denied", str(path))
            return function(path, *arguments, **keywords)

        return refuse

    def writes(path, mode="r", *_):
        return bool(set(mode) & set("wxa")) and not Path(path).is_dir()

    def is_scratch(path, *_):
        return Path(path).name.startswith(("tmp", "."))

    monkeypatch.setattr(os, "open", refusing(os.open, lambda _, flags, *__: flags & os.O_CREAT))
    monkeypatch.setattr(os, "mkdir", refusing(os.mkdir, is_scratch))
    monkeypatch.setattr(io, "open", refusing(io.open, writes))
    monkeypatch.setattr(builtins, "open", io.open)
    monkeypatch.setattr(tempfile, "_os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(tempfile, "TemporaryFile", tempfile.NamedTemporaryFile)
