"""Random and regular graphs by name."""

import inspect
from typing import TYPE_CHECKING

import numpy as np

from ..core.checks import MAX_DIMENSION, check_dimension, whole_number
from ..core.errors import InputError

if TYPE_CHECKING:
    import networkx as nx

MODELS: dict[str, str] = {
    "barabasi-albert": "Barabási-Albert",
    "erdos-renyi": "Erdős-Rényi",
    "watts-strogatz": "Watts-Strogatz",
    "stochastic-block": "Stochastic block",
    "random-geometric": "Random geometric",
    "grid": "Grid",
    "ring": "Ring",
    "star": "Star",
}
"""Each model's title. Its builder in `models` has its name, with underscores."""


def random_graph(
    model: str, n: int, *, seed: int = 0, max_dimension: int = MAX_DIMENSION, **keywords: object
) -> "nx.Graph":
    """A graph from a random model, or a regular one such as a grid.

    Parameters
    ----------
    model : str
        One of the following, each with the keywords that it takes. Most are those of networkx.

        - "barabasi-albert": each new node joins `m=3` older ones, and prefers those with many
          edges. It may grow from an `initial_graph`.
        - "erdos-renyi": two nodes are joined with the probability `p`, by default 2 ln(n) / n. It
          may be `directed`.
        - "watts-strogatz": a ring on which each node joins its `k=4` nearest. Each edge is then
          moved with the probability `p=0.1`.
        - "stochastic-block": `blocks=4` equal groups, or groups of the given `sizes`. Two nodes of
          one group are joined with the probability `p`, by default 2 × blocks × ln(n) / n. Two of
          different groups are joined with `q`, by default p / 20. Instead, `p` may be a table with
          a probability for each pair of groups. `sparse` goes to networkx.
        - "random-geometric": random points in a unit cube with `dim=2` dimensions, or the points
          `pos`. Two are joined if they are within `radius` in the Minkowski distance with `p=2`.
          The default radius is (0.8 ln(n) / n)^(1 / dim).
        - "grid": a grid with `m` rows, by default about √n. The last row may be short. With
          `periodic=True`, opposite sides are joined.
        - "ring" and "star", which take no keywords.
    n : int
        The number of nodes, 2 or more. The defaults shrink to fit a very small n.
    seed : int, default 0
        The seed of the random numbers, 0 or more. It has no effect on a grid, a ring or a star.
    max_dimension : int, default 8192
        The most that n may be. Raise it to make a large graph for `fast_fourier`.
    **keywords : object
        The model's own parameters, as listed above.

    Returns
    -------
    networkx.Graph
        A graph with the nodes 0 to n − 1, in that order. Where the model has a natural layout, each
        node has its coordinates in the attribute `pos`.

    Raises
    ------
    InputError
        If the model or one of the keywords is unknown, or if a value is out of its range.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> print(gx.random_graph("barabasi-albert", 10, m=2))
    Graph named 'Barabási-Albert graph (n=10, m=2)' with 10 nodes and 16 edges
    """
    import networkx as nx  # the pages list the models long before they build one

    from . import models

    if not isinstance(model, str) or model not in MODELS:
        raise InputError(f"Unknown graph model {model!r}. Choose from {', '.join(MODELS)}.")
    title, build = MODELS[model], getattr(models, model.replace("-", "_"))
    n = check_dimension(whole_number("n", n, 2), max_dimension)
    known = list(inspect.signature(build).parameters)[2:]
    if unknown := sorted(keywords.keys() - known):
        takes = ", ".join(known) or "no keywords"
        raise InputError(f"The {model} model has no keyword {unknown[0]!r}. It takes {takes}.")
    try:
        built = build(n, whole_number("seed", seed), **keywords)
    except InputError:
        raise
    except (nx.NetworkXException, TypeError, ValueError, LookupError, ArithmeticError) as error:
        raise InputError(f"Cannot build the {model} graph with {keywords}: {error}") from None
    if set(built) != set(range(n)):
        raise InputError(f"With {keywords}, the {model} graph's nodes are not 0 to {n - 1}.")
    shown = "".join(f", {key}={value!s}" for key, value in keywords.items() if np.isscalar(value))
    built.name = f"{title} graph (n={n}{shown})"
    if list(built) == list(range(n)):
        return built
    graph = type(built)()
    graph.add_nodes_from(range(n))
    graph.update(built)
    return graph
