"""A race as one HTML file, which plays with no server and no network."""

import base64
import gzip
import os
from pathlib import Path

from ...core.errors import note
from ..shell.assets import asset, bundle
from ..shell.stills.frames import OFFLINE
from ..shell.theme import FONT, escape
from .feed import RaceFeed
from .layout import layout_bytes
from .live import STYLES
from .wire import pack


def megabytes(feed: RaceFeed) -> float:
    """About the most that the file can come to. A graph's S is sparse, and compresses away."""
    matrix, lanes = feed.problem.matrix.nbytes / 2, len(feed.lanes)
    dense = 2 if feed.problem.laplacian is None or any(x.may_rebase for x in feed.lanes) else 1
    graph = 0 if feed.problem.laplacian is None else layout_bytes(feed.problem.laplacian)
    return (4 / 3 * (dense * matrix + graph + 52 * lanes * feed.budget) + 140_000) / 1e6


def mind_the_name(path: str | os.PathLike[str]) -> None:
    """Warn of a name under which a browser would not open the file as a page."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        note(
            f"A saved race is an HTML page, whatever its name, so {Path(path).name!r} may not "
            "open. End the name in .html. For a picture, use Export PNG on that page."
        )


def race_file(feed: RaceFeed, sentence: str, view: str) -> bytes:
    """Of all the entries so far. `sentence` is HTML."""
    lineup, *rest = feed.entries
    entries = [lineup | {"play": False, "view": view}, *rest]
    if not any(entry.get("name") == "symmetric" for entry in rest):
        entries += feed.symmetric()
    if not any(entry["type"] == "layout" for entry in rest):
        entries += feed.layout()
    data = base64.b64encode(gzip.compress(pack(entries), compresslevel=1, mtime=0)).decode()
    name = escape(feed.problem.name)
    styles = "".join(map(asset, [*STYLES, "race/player/saved.css"]))
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{OFFLINE}
<title>A race on {name} · Givens Explorer</title>
<link rel="icon" href="data:,">
<style>body {{ font-family: {FONT} }}{styles}</style>
</head>
<body>
<h1>Givens Explorer <span>A race on {name}</span></h1>
<p>{sentence}</p>
<main>Unpacking the race… It needs JavaScript.</main>
<script type="application/gzip">{data}</script>
<script type="module">{bundle("race/player/saved.js")}</script>
</body>
</html>
""".encode(errors="replace")
