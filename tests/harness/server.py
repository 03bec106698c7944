"""A real `panel serve` on loopback."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]
PROMPT_CLEANUP = "--check-unused-sessions", "1000", "--unused-session-lifetime", "5000"


@dataclass
class Server:
    url: str
    process: subprocess.Popen[bytes]
    log_file: Path

    def log(self) -> str:
        return self.log_file.read_text(errors="replace")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(*options: str, app: str = "apps/", **environment: str) -> Iterator[Server]:
    """Run `panel serve` on `app`, with further options and environment variables."""
    port = free_port()
    command = [sys.executable, "-m", "panel", "serve", app, "--address", "127.0.0.1"]
    command += ["--port", str(port), "--allow-websocket-origin", f"127.0.0.1:{port}", *options]
    with TemporaryDirectory() as folder, (log := Path(folder, "log")).open("wb") as output:
        process = subprocess.Popen(
            command, cwd=ROOT, env=os.environ | environment, stdout=output, stderr=output
        )
        server = Server(f"http://127.0.0.1:{port}/{Path(app).stem}", process, log)
        try:
            for _ in range(6000):
                if process.poll() is not None or "app running at" in server.log():
                    break
                time.sleep(0.02)
            if "app running at" not in server.log():
                raise RuntimeError(f"The server did not start:\n{server.log()}")
            yield server
        finally:
            process.kill()
            process.wait()
