"""Serving the dashboard from an installed package."""

import re
import socket
import webbrowser
from collections.abc import Iterable

import panel as pn
import psutil

from ...core.checks import true_or_false
from ...core.errors import InputError
from .dashboard import build, prepare

_LOOPBACK = "127.0.0.1", "localhost"
_EVERYWHERE = "", "0.0.0.0", "::"


def serve(
    *,
    port: int = 5006,
    address: str = "127.0.0.1",
    show: bool = False,
    allow_origins: Iterable[str] = (),
) -> None:
    """Serve the dashboard at /apps until interrupted.

    With `address="0.0.0.0"`, a room reaches it by this computer's name or any of its addresses.
    `allow_origins` adds other names that visitors use, such as a proxy's, as HOST[:PORT].
    """
    show = true_or_false("show", show)
    hosts = _hosts(address)
    try:
        port = port or _free_port(address)
        server = pn.serve(
            {"apps": build},
            port=port,
            address=address,
            websocket_origin=origins([*(f"{host}:{port}" for host in hosts), *allow_origins]),
            title="Givens Explorer",
            show=False,
            start=False,
            verbose=False,
        )
    except (OSError, OverflowError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot serve on {address}, port {port}: {cause}.") from None
    prepare()
    shown = hosts if address in _EVERYWHERE else hosts[:1]
    for host in shown:
        print(f"Givens Explorer is at http://{host}:{port}/apps", flush=True)
    if show:
        server.io_loop.add_callback(webbrowser.open, f"http://{hosts[0]}:{port}/apps")
    try:
        server.run_until_shutdown()
    finally:
        server.unlisten()


def origins(names: Iterable[str]) -> list[str]:
    """The names as a browser sends them: in lower case, and also without HTTPS's port."""
    bare = (re.sub(r"^\w+://|/.*", "", name.strip().lower()) for name in names)
    return [form for name in bare for form in dict.fromkeys([name, name.removesuffix(":443")])]


def _free_port(address: str) -> int:
    """The allowed origins name the port, so it must be known before the server is made."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    with socket.create_server((address, 0), family=family) as probe:
        return probe.getsockname()[1]


def _hosts(address: str) -> list[str]:
    """The names under which a browser may know a server that listens on `address`."""
    if address in _LOOPBACK:
        return list(dict.fromkeys([address, *_LOOPBACK]))
    if address not in _EVERYWHERE:
        return [address]
    own = [
        entry.address
        for entries in psutil.net_if_addrs().values()
        for entry in entries
        if entry.family == socket.AF_INET
    ]
    name = socket.gethostname().lower()
    return list(dict.fromkeys(["localhost", *own, name, f"{name.partition('.')[0]}.local"]))
