"""KONECT's graphs: from the user's folder, from the cache, or from the first address that works."""

import os
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import networkx as nx

from ..core.errors import InputError, collect_notes
from ..readers import read_graph
from ..readers.source.archives import tar_member
from ..readers.source.limits import check_bytes

if TYPE_CHECKING:
    from .datasets import Dataset

_COPY = "https://raw.githubusercontent.com/{}/k-terminal-cut/{}/data/konect/out.{{}}"
ADDRESSES = (
    _COPY.format("marvel2010", "0b587a1ab4ff7c74ceab0c8f873e47e43b7027a4"),
    _COPY.format("shuaiwangvu", "f2f084d840424da4af7fbeaee9e4ff382789a680"),
    "http://konect.cc/files/download.tsv.{}.tar.bz2",  # last, as its maintainer says it is shut
)


def cache_folder() -> Path:
    """Where downloaded graphs are kept."""
    import pooch

    return Path(pooch.os_cache("givens_explorer"))


def load(entry: "Dataset") -> nx.Graph:
    """The entry's graph, with its counts checked."""
    cached = cache_folder() / f"out.{entry.konect}"
    own = os.environ.get("GIVENS_EXPLORER_DATA")
    places = [Path(own).expanduser() / cached.name, cached] if own else [cached]
    # Path.is_file raises on an unreadable folder.
    path = next(filter(os.path.isfile, places), None) or _fetch(entry, cached)
    try:
        with collect_notes():  # the simple graph is the dataset, so its repairs are no news
            graph = read_graph(path)
    except InputError as error:
        raise InputError(f"{error} Replace or delete {path}.") from None
    if (len(graph), graph.number_of_edges()) != (entry.nodes, entry.edges):
        raise InputError(
            f"{path.name} has {len(graph)} nodes and {graph.number_of_edges()} edges, "
            f"not {entry.nodes} and {entry.edges}. Replace or delete {path}."
        )
    return graph


def _fetch(entry: "Dataset", cached: Path) -> Path:
    failures = []
    for url in (address.format(entry.konect) for address in ADDRESSES):
        try:
            return _download(entry, url, cached)
        except (OSError, HTTPException, ValueError) as error:
            cause = error if isinstance(error, InputError) else type(error).__name__
            failures.append(f"{url} ({cause})")
    raise InputError(
        f"Could not fetch the {entry.title} graph from {' or '.join(failures)}. Get a copy, and "
        f"put {cached.name} in {cached.parent} or in a folder named by GIVENS_EXPLORER_DATA."
    )


def _download(entry: "Dataset", url: str, cached: Path) -> Path:
    """Only a file with the known checksum enters the cache. KONECT's archive itself has none."""
    import pooch

    cached.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=cached.parent) as scratch:
        file = Path(scratch, cached.name)
        pooch.HTTPDownloader(timeout=20, chunk_size=1 << 16)(url, str(file), None)
        check_bytes(file.stat().st_size)
        if url.endswith(".tar.bz2"):
            file.write_bytes(tar_member(file.read_bytes(), f"{entry.konect}/{cached.name}"))
        if pooch.file_hash(str(file)) != entry.sha256:
            raise InputError("wrong checksum")
        return file.replace(cached)
