"""Which code and which machine computed a result. Neither names a path, a host or a user."""

import os
import platform
import re
import subprocess
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


@cache
def commit() -> str:
    """The checkout's commit, marked if the package has been edited; or else the release."""
    if (_PACKAGE.parent / ".git").exists():
        with suppress(OSError, subprocess.SubprocessError):
            edited = _git("status", "--porcelain", "--untracked-files=no", ".")
            return _git("rev-parse", "--short=10", "HEAD") + ("-modified" if edited else "")
    return f"release {version('givens-explorer')}"


@cache
def hardware() -> str:
    """The processor, its number of cores, the system and the Python."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            processor = model[1]
    python = platform.python_version()
    return f"{processor}, {cores()} cores, {platform.system()}, Python {python}"


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", *arguments]
    done = subprocess.run(command, cwd=_PACKAGE, capture_output=True, check=True, timeout=30)
    return done.stdout.decode(errors="replace").strip()
