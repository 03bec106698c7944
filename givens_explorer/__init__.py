"""See, teach and use Givens factorization: fast orthogonal transforms from plane rotations.

The names in `__all__`, and the pages in `givens_explorer.ui`, are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .algorithms import register_method, register_potential
    from .core.errors import InputError, InputWarning
    from .core.factorization import Factorization
    from .core.metrics import eigenspace_error, sym_frobenius
    from .core.problem import Problem
    from .core.result import Result
    from .events import Finished, Progress, Rebased, Started, Step, Sweep
    from .experiments.comparing import compare
    from .problems.datasets import dataset
    from .problems.fast_fourier import fast_fourier
    from .problems.fourier import graph_fourier
    from .problems.graphs import random_graph
    from .problems.matrices import (
        dct,
        dft,
        hadamard,
        planted,
        random_orthogonal,
        random_unitary,
        weighing,
    )
    from .problems.symmetric import markov, symmetric
    from .problems.transform_errors import off_diagonal, smoothing_error
    from .problems.updating import update
    from .readers import read_graph, read_matrix
    from .run import Run, factorize, polish, slater

__all__ = [
    "Factorization",
    "Finished",
    "InputError",
    "InputWarning",
    "Problem",
    "Progress",
    "Rebased",
    "Result",
    "Run",
    "Started",
    "Step",
    "Sweep",
    "compare",
    "dataset",
    "dct",
    "dft",
    "eigenspace_error",
    "factorize",
    "fast_fourier",
    "graph_fourier",
    "hadamard",
    "markov",
    "off_diagonal",
    "planted",
    "polish",
    "random_graph",
    "random_orthogonal",
    "random_unitary",
    "read_graph",
    "read_matrix",
    "register_method",
    "register_potential",
    "slater",
    "smoothing_error",
    "sym_frobenius",
    "symmetric",
    "update",
    "weighing",
]

_NAMES = {
    ".algorithms": ("register_method", "register_potential"),
    ".core.errors": ("InputError", "InputWarning"),
    ".core.factorization": ("Factorization",),
    ".core.metrics": ("eigenspace_error", "sym_frobenius"),
    ".core.problem": ("Problem",),
    ".core.result": ("Result",),
    ".events": ("Finished", "Progress", "Rebased", "Started", "Step", "Sweep"),
    ".experiments.comparing": ("compare",),
    ".problems.datasets": ("dataset",),
    ".problems.fast_fourier": ("fast_fourier",),
    ".problems.fourier": ("graph_fourier",),
    ".problems.graphs": ("random_graph",),
    ".problems.matrices": (
        "dct",
        "dft",
        "hadamard",
        "planted",
        "random_orthogonal",
        "random_unitary",
        "weighing",
    ),
    ".problems.symmetric": ("markov", "symmetric"),
    ".problems.transform_errors": ("off_diagonal", "smoothing_error"),
    ".problems.updating": ("update",),
    ".readers": ("read_graph", "read_matrix"),
    ".run": ("Run", "factorize", "polish", "slater"),
}

if not TYPE_CHECKING:  # so that a type checker still refuses a mistyped name

    def __getattr__(name: str) -> Any:
        # On first use, since numba, SciPy and networkx take seconds to import.
        for module, names in _NAMES.items():
            if name in names:
                globals()[name] = getattr(import_module(module, __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
