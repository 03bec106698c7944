"""What comes of a job, wherever it is done, and how its work gets there."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

import cloudpickle

from ..core.errors import InputError

Job = TypeVar("Job")
Record = dict[str, Any]
"""What is known of a finished job. It has a `failure` if it has no measures."""


def failure(reason: str | Exception) -> Record:
    if isinstance(reason, Exception):
        reason = f"{type(reason).__name__}: {reason}"
    return {"failure": reason}


def exited(request: SystemExit) -> Record:
    """Of a job whose code called `sys.exit`. No later job should be started."""
    status = "" if request.code is None else repr(request.code)
    return failure(f"Your target or method called sys.exit({status}).") | {"exited": True}


def attempt(work: Callable[[Job], Record], job: Job) -> Record:
    try:
        return work(job)
    except Exception as error:  # one job's fault must not sink the rest
        return failure(error)


def packed(work: Callable[[Any], Record]) -> bytes:
    """For another process, with any function that exists only in this one."""
    try:
        return cloudpickle.dumps(work)
    except Exception as error:
        raise InputError(
            f"Your target or method cannot be sent to another process: {error}. Leave out workers "
            "and scheduler, to run it in this one."
        ) from error


def attempt_packed(work: bytes, job: Any) -> Record:
    """Unpacking may fail too, as where a worker lacks a module."""
    return attempt(lambda job: _unpacked(work)(job), job)


@lru_cache(maxsize=1)
def _unpacked(work: bytes) -> Callable[[Any], Record]:
    return cloudpickle.loads(work)
