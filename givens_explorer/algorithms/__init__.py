"""The methods, and the registry that names them for every widget and flag."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..core.checks import positive_number, whole_number
from ..core.errors import InputError, collect_notes, keyword, note
from ..core.problem import Problem
from .best import best
from .circuit import circuit
from .custom import adapt, check_name
from .elimination import elimination
from .greedy import greedy
from .jacobi import jacobi
from .l1 import l1
from .multiscale import check_graph, multiscale
from .peel import peel
from .spectral import spectral
from .task import Moves, Task
from .two_sided import two_sided


@dataclass(frozen=True)
class Method:
    choose: Callable[[Task], Moves]
    label: str
    origin: Literal["paper", "ours", "yours"]
    summary: str
    uses_matching: bool = False  # so the matching counts as its own time, not as measuring
    plans: bool = False  # works out its whole sequence before the first rotation
    rebases: bool = False  # may choose another basis of a repeated eigenvalue
    neighbours_only: bool = False  # turns neighbouring rows only, and may not permute
    sweeps: bool = False  # so more effort buys more of them
    check: Callable[[Problem, int], None] | None = None  # refuses or doubts a target and budget


METHODS = {
    "l1": Method(l1, "L1 descent", "paper", "Makes the residual as sparse as one rotation can."),
    "greedy": Method(greedy, "Greedy", "paper", "Lowers the error itself.", uses_matching=True),
    "jacobi": Method(jacobi, "Jacobi", "paper", "Zeroes the largest off-diagonal entry of S."),
    "elimination": Method(elimination, "Elimination", "paper", "Zeroes entries in a fixed order."),
    "l1-two-sided": Method(two_sided, "Two-sided L1", "ours", "Turns columns as well as rows."),
    "peel": Method(peel, "Peeling", "ours", "Undoes an exact product by the zeros it hides."),
    "best": Method(
        best,
        "Best",
        "ours",
        "Plans the lowest error for the budget.",
        plans=True,
        rebases=True,
        sweeps=True,
    ),
    "spectral": Method(
        spectral, "Spectral", "ours", "Plans the lowest off-diagonal norm.", plans=True, sweeps=True
    ),
    "circuit": Method(
        circuit,
        "Circuit",
        "ours",
        "Turns only neighbours, and never permutes.",
        plans=True,
        neighbours_only=True,
    ),
    "multiscale": Method(
        multiscale,
        "Multiscale",
        "ours",
        "Plans a graph's transform for smooth signals.",
        plans=True,
        check=check_graph,
    ),
}
RIVALS = "l1", "greedy", "jacobi"  # those that are compared unless others are asked for
# Programs older than these may use the names for their own.
_REPLACEABLE = "circuit", "spectral", "multiscale"


def find_method(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"There is no method {name!r}. Choose from {', '.join(METHODS)}.")
    return METHODS[name]


def checked_methods(methods: Iterable[str]) -> list[str]:
    """One name or several, as a list with no repeats."""
    if not isinstance(methods, Iterable):
        raise InputError(f"methods must be a list of names, such as ['l1'], not {methods!r}.")
    names = [methods] if isinstance(methods, str) else list(methods)
    for name in names:
        find_method(name)
    if not names:
        raise InputError(f"Choose at least one method, from {', '.join(METHODS)}.")
    return list(dict.fromkeys(names))


def check_target(method: str, problem: Problem, budget: int) -> None:
    """Refuse a target that the method is not for, and note what it cannot do with the budget."""
    if check := find_method(method).check:
        check(problem, budget)


def warnings_about(methods: Iterable[str], problem: Problem, budget: int) -> list[str]:
    """The notes of `check_target`, for a page. A refusal is left for that method's run to make."""
    with collect_notes() as notes:
        for method in methods:
            with suppress(InputError):
                check_target(method, problem, budget)
    return notes


def checked_limits(method: str, depth: Any, effort: Any) -> tuple[int | None, float]:
    """Only a circuit is planned by its depth, and only sweeps are bought with effort."""
    if positive_number("effort", effort) != 1 and not find_method(method).sweeps:
        raise InputError(keyword("effort") + f" is for best and spectral, not for {method}.")
    if depth is not None and not find_method(method).neighbours_only:
        raise InputError(
            keyword("depth")
            + f" is for circuits, not for {method}. Use "
            + keyword("method", "circuit")
            + "."
        )
    return None if depth is None else whole_number("depth", depth), float(effort)


def register_method(
    name: str,
    choose: Callable[
        [np.ndarray], Iterable[tuple[int, int, float] | tuple[int, int, float, float]]
    ],
    *,
    label: str | None = None,
) -> None:
    """Add a method of your own, for `Run`, `factorize` and the pages in this process.

    `choose(R)` is a generator that yields rotations `(i, j, angle)`. R is a live, read-only view
    of the residual: after each yield, it shows that rotation made. Return when nothing gains.
    If R is complex, a rotation may be `(i, j, angle, phase)`.
    Registering a name again replaces your earlier method.
    """
    check_name(name)
    if name in METHODS and METHODS[name].origin != "yours":
        if name not in _REPLACEABLE:
            raise InputError(f"{name!r} is a built-in method. Choose another name.")
        note(f"Your method takes the place of the built-in {name!r} in this process.")
    METHODS[name] = Method(adapt(name, choose), str(label or name), "yours", "Your own method.")
