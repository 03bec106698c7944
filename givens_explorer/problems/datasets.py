"""Real graphs by name. The command's help and the pages list them, so little is imported here."""

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..core.errors import InputError, collect_notes

if TYPE_CHECKING:
    import networkx as nx

_KONECT = "from KONECT (Kunegis 2013)"


@dataclass(frozen=True)
class Dataset:
    """What is known of a graph before it is loaded."""

    title: str
    nodes: int
    edges: int
    credit: str
    konect: str | None = None
    sha256: str = ""  # of KONECT's file out.<konect>

    @property
    def download(self) -> bool:
        """Whether its first use needs the network."""
        return self.konect is not None


DATASETS = {
    "karate": Dataset("Zachary's karate club", 34, 78, "Zachary 1977, from networkx"),
    "les-miserables": Dataset("Les Misérables", 77, 254, "Knuth 1993, from networkx"),
    "minnesota": Dataset("Minnesota roads", 2642, 3304, "Gleich's MatlabBGL, from PyGSP"),
    "email": Dataset(
        "EMail",
        1133,
        5451,
        f"Guimerà et al. 2003, {_KONECT}",
        "arenas-email",
        "1b15191fed1e3eb923e5032a1fe078485c3ee6f70ef88e3645bbcdcdbc9cec22",
    ),
    "human-protein": Dataset(
        "Human protein",
        3133,
        6149,
        f"Rual et al. 2005, {_KONECT}",
        "maayan-vidal",
        "da08d173c3090b36f6f62d00abc037b42caadab53e0d01d16f8298e8a015cb64",
    ),
    "facebook": Dataset(
        "Facebook",
        2888,
        2981,
        f"McAuley and Leskovec 2012, {_KONECT}",
        "ego-facebook",
        "07d92653876122c9db1c2fb7dceba44b2658765a7dddd4057c35d59869439983",
    ),
}


def dataset(name: str) -> "nx.Graph":
    """A well-known graph from the real world, by name.

    Three of the graphs come with networkx or PyGSP. The other three are from the KONECT collection
    (Kunegis 2013). Such a file is looked for in the folder that the environment variable
    `GIVENS_EXPLORER_DATA` names, and then in the user's cache folder. If it is in neither, it is
    downloaded into the cache.

    Parameters
    ----------
    name : str
        One of these:

        - "karate": Zachary's karate club, with 34 nodes and 78 weighted edges.
        - "les-miserables": the novel's characters, with 77 nodes and 254 weighted edges.
        - "minnesota": a road network, with 2642 nodes and 3304 edges.
        - "email": a network of emails, with 1133 nodes and 5451 edges, from KONECT.
        - "human-protein": protein interactions, with 3133 nodes and 6149 edges, from KONECT.
        - "facebook": friendships, with 2888 nodes and 2981 edges, from KONECT.

    Returns
    -------
    networkx.Graph
        A new undirected graph. `graph_fourier` makes a target of it.

    Raises
    ------
    InputError
        If the name is unknown, if the download fails, or if the file that is found does not hold
        that graph.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> print(gx.dataset("karate"))
    Graph named "Zachary's karate club" with 34 nodes and 78 edges
    """
    import networkx as nx

    if not isinstance(name, str) or name not in DATASETS:
        raise InputError(f"Unknown dataset {name!r}. Choose from {', '.join(DATASETS)}.")
    entry = DATASETS[name]
    bundled = {
        "karate": nx.karate_club_graph,
        "les-miserables": nx.les_miserables_graph,
        "minnesota": _minnesota,
    }
    graph = _from_konect(entry) if entry.download else bundled[name]()
    graph.name = entry.title
    return graph


def _from_konect(entry: Dataset) -> "nx.Graph":
    """The entry's graph, with its counts checked."""
    from ..readers import read_graph
    from . import konect

    path = konect.find(str(entry.konect), entry.sha256, entry.title)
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


def _minnesota() -> "nx.Graph":
    import networkx as nx
    from pygsp.graphs import Minnesota

    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # PyGSP's use of SciPy
        roads = Minnesota()
    graph = nx.Graph()
    graph.add_nodes_from((k, {"pos": tuple(xy)}) for k, xy in enumerate(roads.coords.tolist()))
    graph.add_edges_from(zip(*(index.tolist() for index in roads.W.nonzero()), strict=True))
    return graph
