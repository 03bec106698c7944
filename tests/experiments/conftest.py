import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest


@pytest.fixture
def cluster(tmp_path):
    """A scheduler's address, and its two workers' processes by name."""
    pytest.importorskip("distributed")
    card = tmp_path / "scheduler.json"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    common += ["--scheduler-file", str(card)]
    settings = os.environ | {"NUMBA_NUM_THREADS": "1", "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
    with ExitStack() as stack:

        def start(role, *options):
            command = [sys.executable, "-m", "dask", role, *common, *options]
            process = subprocess.Popen(command, env=settings, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = {n: start("worker", "--name", n, "--nthreads", "1", "--no-nanny") for n in "ab"}
        for _ in range(2400):
            if card.exists() and card.read_text().endswith("}"):
                break
            time.sleep(0.05)
        yield json.loads(card.read_text())["address"], workers
