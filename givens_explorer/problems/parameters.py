"""The targets' own parameters that are one number or one switch, by their names in an address."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from . import defaults

Values = Mapping[str, Any]
_MOST_DIMENSIONS = 8
_MOST_BLOCKS = 64  # networkx visits every pair of them


@dataclass(frozen=True)
class Parameter:
    """`most` is a function of the number of nodes; `default`, of that and the parameters before."""

    label: str
    meaning: str
    kind: type
    default: Callable[[int, Values], Any]
    least: float = 0
    most: Callable[[int], float] = lambda n: 1
    keyword: str | None = None  # of `random_graph`, where that differs
    above_least: bool = False  # whether `least` itself is refused

    def checked(self, value: Any, n: int) -> Any:
        """The value as its kind; or raise ValueError("must ...")."""
        if self.kind is bool:
            fits = isinstance(value, bool | np.bool_)
        else:
            number = isinstance(value, Integral if self.kind is int else Real)
            fits = number and not isinstance(value, bool) and self.least <= value <= self.most(n)
            fits = fits and not (self.above_least and value == self.least)
        if not fits:
            raise ValueError(f"must be {self.allowed(n)}")
        return self.kind(value)

    def allowed(self, n: int) -> str:
        if self.kind is bool:
            return "True or False"
        number = "a whole number" if self.kind is int else "a number"
        if self.above_least:
            return f"{number} above {self.least:.15g} and at most {self.most(n):.15g}"
        return f"{number} from {self.least:.15g} to {self.most(n):.15g}"


PARAMETERS: dict[str, dict[str, Parameter]] = {
    "markov": {
        "rho": Parameter(
            "Correlation ρ",
            "How strongly neighbours are correlated. Entry (i, j) of the covariance is ρ to the "
            "power |i − j|.",
            float,
            lambda n, _: defaults.CORRELATION,
            least=-1,
        ),
    },
    "barabasi-albert": {
        "m": Parameter(
            "Edges per new node m",
            "How many older nodes each new one joins.",
            int,
            lambda n, _: defaults.attachments(n),
            least=1,
            most=lambda n: n - 1,
        ),
    },
    "erdos-renyi": {
        "p": Parameter(
            "Chance of an edge p",
            "The chance that two nodes are joined.",
            float,
            lambda n, _: defaults.edge_chance(n),
        ),
    },
    "watts-strogatz": {
        "p": Parameter(
            "Chance of rewiring p",
            "The chance that an edge of the ring is moved to a random node.",
            float,
            lambda n, _: defaults.REWIRING,
        ),
        "neighbours": Parameter(
            "Neighbours",
            "How many nodes each joins on the ring, half to a side. An odd number is rounded down.",
            int,
            lambda n, _: defaults.neighbours(n),
            least=2,
            most=lambda n: n,
            keyword="k",
        ),
    },
    "stochastic-block": {
        "blocks": Parameter(
            "Blocks",
            "How many groups of equal size.",
            int,
            lambda n, _: defaults.blocks(n),
            least=1,
            most=lambda n: min(n, _MOST_BLOCKS),
        ),
        "p": Parameter(
            "Chance inside a block p",
            "The chance that two nodes of one block are joined.",
            float,
            lambda n, before: defaults.edge_chance(n, before["blocks"]),
        ),
        "q": Parameter(
            "Chance between blocks q",
            "The chance that two nodes of different blocks are joined.",
            float,
            lambda n, before: defaults.chance_between(before["p"]),
        ),
    },
    "random-geometric": {
        "dim": Parameter(
            "Dimensions of space",
            "The points lie in a unit square, a unit cube, and so on.",
            int,
            lambda n, _: defaults.DIMENSIONS,
            least=2,
            most=lambda n: _MOST_DIMENSIONS,
        ),
        "radius": Parameter(
            "Radius",
            "Points that are nearer than this are joined.",
            float,
            lambda n, before: defaults.radius(n, before["dim"]),
            least=0.001,
            most=lambda n: 3,  # past the diagonal of every cube
        ),
    },
    "grid": {
        "m": Parameter(
            "Rows m",
            "How many rows the grid has. The last may be short.",
            int,
            lambda n, _: defaults.rows(n),
            least=1,
            most=lambda n: n,
        ),
        "periodic": Parameter(
            "Periodic", "Join opposite sides, to make a torus.", bool, lambda n, _: False
        ),
    },
}


def parameters_of(model: str) -> dict[str, Parameter]:
    return PARAMETERS.get(model, {})


def with_defaults(model: str, n: int, chosen: Values) -> dict[str, Any]:
    """Every parameter's value.

    >>> with_defaults("watts-strogatz", 64, {"p": 0.5})
    {'p': 0.5, 'neighbours': 4}
    """
    values: dict[str, Any] = {}
    for name, parameter in parameters_of(model).items():
        values[name] = chosen[name] if name in chosen else parameter.default(n, values)
    return values


def as_keywords(model: str, chosen: Values) -> dict[str, Any]:
    """For `random_graph`."""
    known = parameters_of(model)
    return {known[name].keyword or name: chosen[name] for name in known if name in chosen}


def expected_edges(model: str, n: int, chosen: Values) -> int:
    """About how many edges a draw has, or somewhat more: what its memory depends on."""
    values, pairs = with_defaults(model, n, chosen), n * (n - 1) / 2
    match model:
        case "barabasi-albert":
            edges = values["m"] * (n - values["m"])
        case "erdos-renyi":
            edges = values["p"] * pairs
        case "watts-strogatz":
            edges = values["neighbours"] * n / 2
        case "stochastic-block":
            edges = (values["p"] / values["blocks"] + values["q"]) * pairs
        case "random-geometric":
            edges = (2 * values["radius"]) ** values["dim"] * pairs
        case _:
            edges = 2 * n
    return round(min(max(edges, 0), pairs))
