"""Decoders written in C or Rust, which run in a process of their own.

A damaged file can crash them, hang them, or make them ask for all memory, and a server must
outlive that.
"""

import os
import pickle
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any

from .meter import expect, tick

_SCRIPT = Path(__file__).with_name("decoder_jobs.py")
_SECONDS_PER_MB, _SECONDS = 10, 60
_POLL = 0.05  # seconds between two ticks of the meter


def decode(job: str, data: bytes, memory: int, *arguments: str) -> Any:
    """What a job of `decoder_jobs` makes of the bytes, within `memory` bytes for its own work.

    A failure of the decoder is a ValueError.
    """
    memory += 2 * len(data)
    expect("decoder", memory)
    status, output, errors = _run([job, str(memory), *arguments], data)
    complaint = errors.decode(errors="replace").strip()
    if status and ("MemoryError" in complaint or "memory allocation" in complaint):
        raise MemoryError
    if status:
        raise ValueError(complaint.rpartition("\n")[2].partition(": ")[2] or "its decoder crashed")
    return pickle.loads(output)


def _run(arguments: list[str], data: bytes) -> tuple[int, bytes, bytes]:
    """The exit status and the two outputs. However this ends, the process is gone."""
    command = [sys.executable, "-P", str(_SCRIPT), *arguments]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "OPENBLAS_NUM_THREADS": "1",
    }
    deadline = time.monotonic() + _SECONDS + _SECONDS_PER_MB * len(data) / 1e6
    with (
        Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE, env=environment) as process,
        ThreadPoolExecutor(1) as thread,
    ):
        try:
            exchange = thread.submit(process.communicate, data)
            while not wait([exchange], _POLL).done:
                tick()
                if time.monotonic() > deadline:
                    raise ValueError("its decoder never finished")
        finally:
            process.kill()
    return process.returncode, *exchange.result()
