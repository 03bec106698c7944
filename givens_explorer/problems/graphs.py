"""Random and regular graphs by name."""

import inspect
from typing import TYPE_CHECKING, Any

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
    model: str, n: int, *, seed: int = 0, max_dimension: int = MAX_DIMENSION, **keywords: Any
) -> "nx.Graph":
    """A graph on the nodes 0 to n - 1 from one of `MODELS`, which take networkx's keywords.

    >>> print(random_graph("barabasi-albert", 10, m=2))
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
