"""Getting the kernels ready before the first visitor."""

import os
import subprocess
import sys
import time
from concurrent.futures import Future, wait
from functools import cache

from ...algorithms import RIVALS, find_method
from ...core.problem import Kind, Problem, is_complex
from ...problems.graphs import random_graph
from ...problems.matrices import planted
from ...run import factorize
from . import compile_l1
from .compiling import compiling, compiling_elsewhere
from .workers import submit

_YIELD = 0.6  # seconds for a browser that opens at once to get its page, which it is slow to draw
_under_way: list[Future[None]] = []


def warm_up() -> Future[None]:
    """Load or compile, in the background, what the opening race needs."""
    _under_way[:] = [submit(_prepare)]
    return _under_way[0]


def precompile(method: str, problem: Problem) -> None:
    """Load or compile a built-in method's kernels, which must not count as its time in a race."""
    wait(_under_way)
    if find_method(method).origin != "yours":
        d = 8 if problem.dimension <= 128 else 256  # larger ones use the parallel kernels
        _precompile(method, d, is_complex(problem))


@cache
def _precompile(method: str, d: int, unitary: bool) -> None:
    if Kind.MATRIX not in find_method(method).kinds:
        from ...problems.fourier import graph_fourier  # networkx is slow to import

        factorize(graph_fourier(random_graph("ring", 16)), method)
    else:
        factorize(planted(d, 3 * d, unitary=unitary), method, budget=24)


def _prepare() -> None:
    time.sleep(_YIELD)
    planted(8, 1)  # the first kernel tells whether the cache is empty
    helper = _start_helper() if compiling() and (os.cpu_count() or 1) > 1 else None
    for method in reversed(RIVALS):
        if helper and method == "l1":
            with compiling_elsewhere():
                helper.wait()
        _precompile(method, 8, False)


def _start_helper() -> subprocess.Popen[bytes] | None:
    """Numba compiles one kernel at a time, so another process takes on some meanwhile."""
    paths = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    try:
        return subprocess.Popen([sys.executable, "-P", "-m", compile_l1.__name__], env=paths)
    except OSError:
        return None
