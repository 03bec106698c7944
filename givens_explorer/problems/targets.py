"""Targets by name and settings, as an address has them."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.checks import check_dimension, whole_number
from ..core.errors import InputError
from ..core.problem import Problem, as_problem, is_graph
from ..kernels.rotations import default_budget
from . import matrices
from .datasets import DATASETS, dataset
from .graphs import MODELS, random_graph
from .parameters import Values, as_keywords, parameters_of

if TYPE_CHECKING:  # networkx and the readers load only once a graph is asked for
    import networkx as nx

MATRICES: dict[str, tuple[str, Callable[..., Problem], tuple[str, ...]]] = {
    "planted": ("Planted product", matrices.planted, ("d", "k", "seed")),
    "random": ("Random orthogonal", matrices.random_orthogonal, ("d", "seed")),
    "hadamard": ("Hadamard", matrices.hadamard, ("d",)),
    "dct": ("DCT", matrices.dct, ("d",)),
    "dft": ("DFT", matrices.dft, ("d",)),
    "unitary": ("Random unitary", matrices.random_unitary, ("d", "seed")),
    "planted-unitary": ("Planted unitary", matrices.planted, ("d", "k", "seed")),
}
"""Each one's title, its builder and its settings."""

NAMES = *MATRICES, *MODELS, *DATASETS
COMPLEX = "dft", "unitary", "planted-unitary"
DIMENSION = 128  # unless another is asked for
_UNSEEDED = "grid", "ring", "star"


def settings_of(name: str) -> tuple[str, ...]:
    """The names of all that a target depends on.

    >>> settings_of("barabasi-albert")
    ('d', 'm', 'seed', 'normalized')
    """
    if name in MATRICES:
        return MATRICES[name][2]
    if name in MODELS:
        seed = () if name in _UNSEEDED else ("seed",)
        return "d", *parameters_of(name), *seed, "normalized"
    if name in DATASETS:
        return ("normalized",)
    raise InputError(f"There is no target {name!r}. Choose from {', '.join(NAMES)}.")


def default_k(d: int) -> int:
    """How many rotations are planted unless another number is asked for."""
    return default_budget(d) // 2


def dimension_of(name: str, settings: Values) -> int:
    return DATASETS[name].nodes if name in DATASETS else settings.get("d", DIMENSION)


def check_settings(name: str, settings: Values) -> None:
    """Refuse what could not be built, without building it."""
    known = settings_of(name)
    for setting in settings.keys() - known:
        takes = ", ".join(other for other in known if other != "seed")
        raise InputError(f"The target {name!r} has no setting {setting!r}. It takes {takes}.")
    d = check_dimension(whole_number("d", dimension_of(name, settings), 2))
    whole_number("k", settings.get("k", 0))
    check_normalized(settings)
    if name == "hadamard":
        matrices.check_power_of_two(d)
    for setting, parameter in parameters_of(name).items():
        if setting in settings:
            try:
                parameter.checked(settings[setting], d)
            except ValueError as error:
                raise InputError(
                    f"With d = {d}, {setting} {error}, not {settings[setting]!r}."
                ) from None


def check_normalized(settings: Values) -> None:
    if not isinstance(normalized := settings.get("normalized", False), bool | np.bool_):
        raise InputError(f"normalized must be True or False, not {normalized!r}.")


def matrix_arguments(name: str, settings: Values) -> dict[str, Any]:
    """Of a matrix's builder."""
    d = dimension_of(name, settings)
    given = {"d": d, "k": default_k(d), "seed": 0, **settings}
    arguments = {setting: given[setting] for setting in settings_of(name)}
    return arguments | {"unitary": True} if name == "planted-unitary" else arguments


def model_arguments(name: str, settings: Values) -> dict[str, Any]:
    """Of `random_graph`, after the model."""
    drawn = {"n": dimension_of(name, settings), "seed": settings.get("seed", 0)}
    return drawn | as_keywords(name, settings)


def source_of(name: str, settings: Values) -> "Problem | nx.Graph":
    """The matrix, or the graph whose Fourier basis is the target."""
    if name in MATRICES:
        return MATRICES[name][1](**matrix_arguments(name, settings))
    if name in MODELS:
        return random_graph(name, **model_arguments(name, settings))
    return dataset(name)


def is_any_graph(source: Any) -> bool:
    """Whether it is a graph of networkx or of PyGSP."""
    return is_graph(source) or hasattr(source, "n_vertices")


def problem_of(source: Any, normalized: bool = False) -> Problem:
    """A graph's Fourier basis, or else the `Problem` of a matrix."""
    if not is_any_graph(source):
        return as_problem(source)
    from .fourier import graph_fourier

    return graph_fourier(source, normalized=bool(normalized))
