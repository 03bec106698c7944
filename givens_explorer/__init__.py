"""See, teach and use Givens factorization: fast orthogonal transforms from plane rotations.

The names in `__all__`, and the pages in `givens_explorer.ui`, are the public interface.
"""

from .algorithms import register_method
from .core.errors import InputError, InputWarning
from .core.factorization import Factorization
from .core.metrics import eigenspace_error, sym_frobenius
from .core.problem import Problem
from .core.result import Result
from .events import Finished, Progress, Rebased, Started, Step, Sweep
from .problems.datasets import dataset
from .problems.fourier import graph_fourier
from .problems.graphs import random_graph
from .problems.matrices import dct, hadamard, planted, random_orthogonal
from .readers import read_graph, read_matrix
from .run import Run, factorize, polish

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
    "dataset",
    "dct",
    "eigenspace_error",
    "factorize",
    "graph_fourier",
    "hadamard",
    "planted",
    "polish",
    "random_graph",
    "random_orthogonal",
    "read_graph",
    "read_matrix",
    "register_method",
    "sym_frobenius",
]
