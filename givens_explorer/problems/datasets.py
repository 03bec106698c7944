"""Real graphs by name."""

import os
import warnings
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx

from ..core.errors import InputError, collect_notes
from ..readers import read_any
from ..readers.archives import MAX_BYTES, tar_member

KONECT_URL = "http://konect.cc/files/download.tsv.{}.tar.bz2"
_KONECT = "from KONECT (Kunegis 2013)"


@dataclass(frozen=True)
class Dataset:
    """What is known of a graph before it is loaded."""

    title: str
    nodes: int
    edges: int
    credit: str
    konect: str | None = None

    @property
    def download(self) -> bool:
        """Whether its first use needs the network."""
        return self.konect is not None


DATASETS = {
    "karate": Dataset("Zachary's karate club", 34, 78, "Zachary 1977, from networkx"),
    "les-miserables": Dataset("Les Misérables", 77, 254, "Knuth 1993, from networkx"),
    "minnesota": Dataset("Minnesota roads", 2642, 3304, "Gleich's MatlabBGL, from PyGSP"),
    "email": Dataset("EMail", 1133, 5451, f"Guimerà et al. 2003, {_KONECT}", "arenas-email"),
    "human-protein": Dataset(
        "Human protein", 3133, 6149, f"Rual et al. 2005, {_KONECT}", "maayan-vidal"
    ),
    "facebook": Dataset(
        "Facebook", 2888, 2981, f"McAuley and Leskovec 2012, {_KONECT}", "ego-facebook"
    ),
}


def dataset(name: str) -> nx.Graph:
    """One of `DATASETS`, as a networkx graph.

    A KONECT graph is looked for in the folder that GIVENS_EXPLORER_DATA names, then in the cache,
    and is otherwise downloaded.

    >>> print(dataset("karate"))
    Graph named "Zachary's karate club" with 34 nodes and 78 edges
    """
    if not isinstance(name, str) or name not in DATASETS:
        raise InputError(f"Unknown dataset {name!r}. Choose from {', '.join(DATASETS)}.")
    entry = DATASETS[name]
    bundled = {
        "karate": nx.karate_club_graph,
        "les-miserables": nx.les_miserables_graph,
        "minnesota": _minnesota,
    }
    graph = _konect(entry) if entry.download else bundled[name]()
    graph.name = entry.title
    return graph


def cache_folder() -> Path:
    """Where downloaded graphs are kept."""
    import pooch

    return Path(pooch.os_cache("givens_explorer"))


def _minnesota() -> nx.Graph:
    from pygsp.graphs import Minnesota

    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # PyGSP's use of SciPy
        roads = Minnesota()
    graph = nx.Graph()
    graph.add_nodes_from((k, {"pos": tuple(xy)}) for k, xy in enumerate(roads.coords.tolist()))
    graph.add_edges_from(zip(*(index.tolist() for index in roads.W.nonzero()), strict=True))
    return graph


def _konect(entry: Dataset) -> nx.Graph:
    file = f"out.{entry.konect}"
    cached = cache_folder() / file
    own = os.environ.get("GIVENS_EXPLORER_DATA")
    for path in [Path(own).expanduser() / file, cached] if own else [cached]:
        if os.path.isfile(path):  # noqa: PTH113  (Path.is_file raises on an unreadable folder)
            try:
                return _checked(entry, path)
            except InputError as error:
                raise InputError(f"{error} Replace or delete {path}.") from None
    url = KONECT_URL.format(entry.konect)
    try:
        return _download(entry, url, cached)
    except (OSError, HTTPException, ValueError) as error:
        cause = error if isinstance(error, InputError) else type(error).__name__
        raise InputError(
            f"Could not fetch the {entry.title} graph ({cause}). Download {url}, unpack it, and "
            f"put {file} in {cached.parent} or in a folder named by GIVENS_EXPLORER_DATA."
        ) from error


def _download(entry: Dataset, url: str, cached: Path) -> nx.Graph:
    """Only a whole file with the right counts enters the cache, as no checksum is published."""
    import pooch

    cached.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=cached.parent) as scratch:
        archive, member = Path(scratch, "archive"), Path(scratch, cached.name)
        pooch.HTTPDownloader(timeout=20, chunk_size=1 << 16)(url, str(archive), None)
        if archive.stat().st_size > MAX_BYTES:
            raise InputError("the download is far too large")
        member.write_bytes(tar_member(archive.read_bytes(), f"{entry.konect}/{cached.name}"))
        graph = _checked(entry, member)
        member.replace(cached)
    return graph


def _checked(entry: Dataset, path: Path) -> nx.Graph:
    with collect_notes():  # the simple graph is the dataset, so its repairs are no news
        graph = read_any(path, kind="graph")
    assert isinstance(graph, nx.Graph)
    counts = len(graph), graph.number_of_edges()
    if counts != (entry.nodes, entry.edges):
        raise InputError(
            f"{path.name} has {counts[0]} nodes and {counts[1]} edges, "
            f"not {entry.nodes} and {entry.edges}."
        )
    return graph
